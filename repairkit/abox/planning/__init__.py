"""Query-driven repairing of inconsistent data (Bienvenu, Bourgaux and Goasdoué, 2016).

Start with `job`, then `dialogue`.
"""
