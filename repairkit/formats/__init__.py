"""Between files and logic.

Start with `loading.ontology`. It has `syntax` turn bytes into triples, and `mapping` turn triples into axioms.
"""
