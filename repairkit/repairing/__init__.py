"""From the rules that a reasoner misses to the fewest axioms that mend them.

Start with `job.repair_for`, which has a line for each step.
"""
