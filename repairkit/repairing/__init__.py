"""From the rules that a reasoner misses to the fewest axioms that mend them, and to a verdict."""
