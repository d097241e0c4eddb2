"""The normal form: the few kinds of clause that every axiom is broken into, over integers.

Start with `normal_form`, then `normalise`.
"""
