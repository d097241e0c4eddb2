"""`repairkit why-not`: whether the reasoner lost an answer or the data lacks it.

Start with `job`. `missed` finds the axioms that bring an answer back, and `abduction` the facts that would.
"""
