"""Axioms that are not Horn. Proved lemmas bound them from below, and a Horn strengthening bounds them from above.

Start with `refine`. `cases` and `proving` find lemmas, and `bound` chooses among the `upper` bounds.
"""
