"""Between files and logic: RDF syntaxes, and the mapping of OWL 2 to RDF graphs."""
