"""Terms, class expressions, axioms and rules: immutable values, with no input or output.

Start with `terms`, `expressions`, `axioms` and `rules`. `fixpoints` and `minimal` are the two searches that all share.
"""
