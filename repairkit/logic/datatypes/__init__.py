"""The OWL 2 datatype map: what a literal's value is, and which data ranges hold it.

Start with `values`. `regions` cuts the values into the parts that an ontology's ranges can tell apart.
"""
