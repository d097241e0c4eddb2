"""How a writer of rules declines one that it cannot write exactly."""

UNTESTED = "a data range in it cannot be tested exactly"


class UnwritableError(Exception):
    """A syntax cannot say something. The message completes "Left out, because"."""
