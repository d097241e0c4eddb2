"""Axioms that are not Horn. Proved lemmas bound them from below, and a Horn strengthening bounds them from above.

Start with `refine`. `cases` finds lemmas, and `bound` chooses among the `upper` bounds. The classes that are left
between them go to the package `deciding`.
"""
