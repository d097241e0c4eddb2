"""Holding a reasoner to account: `compare`, `gate`, `verify` and the `conformance` suite.

`probe_set` has the probes that the first two share.
"""
