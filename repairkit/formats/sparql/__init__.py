"""Reading SPARQL queries.

`patterns` reads one to answer it, and `queries` to tell which terms it depends on.
"""
