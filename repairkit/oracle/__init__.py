"""HermiT, a complete OWL 2 reasoner, behind two questions: can this class have a member, and what is one model like?

Start with `hermit`. `prover` answers the rewriter, and `stand_ins` keeps datatypes from HermiT.
"""
