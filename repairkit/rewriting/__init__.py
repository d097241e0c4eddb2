"""From an ontology to datalog rules that entail the same facts about named individuals, for any data.

Start with `rewriter`. It runs the steps of `to_datalog` once, and then the list of `passes`.
"""
