"""What a reasoner misses and invents on small cases, a few for each OWL 2 RL rule about data.

Start with `suite`. The cases are in the TOML files.
"""
