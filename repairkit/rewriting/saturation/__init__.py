"""From the Horn part of the normal form to a datalog program, by following what existentials imply.

Start with `program`. `saturate` has the main inferences, and `lowering` turns the result into clauses.
"""
