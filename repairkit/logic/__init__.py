"""Terms, class expressions, axioms and rules: immutable values, with no input or output."""
