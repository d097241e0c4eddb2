"""Between triples and axioms, by the W3C mapping of OWL 2 to RDF.

Start with `read_axioms` or `write_axioms`. `kinds` decides what an undeclared property is.
"""
