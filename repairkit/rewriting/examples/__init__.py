"""Data on which the rules that a reasoner applies lose a fact of a given term.

Start with `candidates`, which lists the entailed rules that are not applied. `spreading` puts the body of each in the
ontology's own terms, and adds facts until the loss reaches the term. `equalities` has such rules for owl:sameAs.
"""
