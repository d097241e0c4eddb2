"""Asking a reasoner, as a black box, whether it applies a rule.

Start with `probes`, then `prober`, which decides what shares a run. `runner` makes the runs.
"""
