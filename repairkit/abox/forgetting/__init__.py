"""Optimal repairs of quantified ABoxes (Baader, Koopmann, Kriegel and Nuradiansyah, 2021).

Start with `job`.
"""
