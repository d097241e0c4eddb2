"""`repairkit verify`: a reasoner's facts on the user's data, held against HermiT's.

Start with `job`. `reference` asks HermiT, about the parts that `splitting` finds.
"""
