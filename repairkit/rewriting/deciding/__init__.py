"""Deciding a term that the bounds leave open: guaranteed, mended by more rules, or shown to lose a fact.

Start with `decide`, which has the loop. `search` asks a SAT solver for data on which the rules fall short. It works on
a `frame` of a few individuals, each with the clauses of `types` and `witnesses`. `missing` makes clauses of that data.
`waves` proves that there is no such data of any size, by changes to a model that the `guards` allow.
"""
