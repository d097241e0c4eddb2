"""Deciding a class that the bounds leave open: guaranteed, mended by more rules, or shown to lose a fact.

Start with `decide`, which has the loop. `search` asks a SAT solver for data on which the rules fall short. It works on
a `frame` of a few individuals, each of which has the clauses of `types` and `witnesses`. `guards` says when finding no
data for one individual proves that there is none for any number. `missing` makes clauses of what is found.
"""
