"""What follows from an ontology and much data, and why.

Start with `knowledge`. It runs the rewriter's clauses in a `materialisation`.
"""
