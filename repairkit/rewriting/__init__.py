"""From an ontology to datalog rules that entail the same facts about named individuals, for any data."""
