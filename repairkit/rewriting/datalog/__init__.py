"""Clauses, and a small engine that says what they derive from the body of one rule.

Start with `clauses`, then `engine`. The engine for real data is in `abox.engine`.
"""
