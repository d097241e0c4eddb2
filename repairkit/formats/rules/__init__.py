"""Writing rules for Jena, SPARQL Update and N3.

Start with `rule_files`. Each syntax has a module that spells the productions of `rule_patterns`.
"""
