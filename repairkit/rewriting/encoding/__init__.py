"""From a rule to the OWL 2 RL axioms that state it.

Start with `encodings`, which lists a rule's forms, plainest first.
"""
