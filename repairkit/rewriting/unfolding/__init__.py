"""From clauses with fresh names to rules over the ontology's own terms, with helper classes where that cannot be.

Start with `unfold`. `consequences` makes the rules that are probed.
"""
