"""The default values of options. The command line shows them without importing anything that is slow."""

REASONER = "owlrl"
TIMEOUT = 1800.0
"""The seconds for one run of a reasoner."""
SECONDS_TO_START = 120.0
"""For an adapter, or the time for a run if that is longer."""
REWRITE_TIMEOUT = 1800.0
ORACLE_TIMEOUT = 60.0
"""HermiT's seconds for one command."""
VERIFY_TIMEOUT = 300.0
"""The same for `verify`, whose work is mostly HermiT's."""
SEARCH_TIMEOUT = 30.0
"""For the solutions of `why-not`."""
PROGRAM_TIMEOUT = 300.0
SOLUTIONS = 10
FORGET_LIMIT = 20
