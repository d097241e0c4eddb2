"""Probes of what the guarantee assumes of a reasoner, and of the false facts that it derives.

Start with `observe`, which gathers what the verdict needs. `whole_run` and `chaining` test the assumptions.
"""
