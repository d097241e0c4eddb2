"""`repairkit gate`: whether an upgrade or an edit loses answers.

Start with `job`, which decides what is a regression. `checks` runs the reasoner.
"""
