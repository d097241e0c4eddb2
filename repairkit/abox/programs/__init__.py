"""Repairs of DL-programs (Eiter, Fink and Stepanova, 2016).

Start with `job`.
"""
