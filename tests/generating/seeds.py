"""REPAIRKIT_EXAMPLES makes each random test longer, and REPAIRKIT_SEED starts it elsewhere."""

import os

FIRST, EXAMPLES = (int(os.environ.get(f"REPAIRKIT_{name}") or 0) for name in ("SEED", "EXAMPLES"))


def how_many(thorough):
    """CI runs so many cases, and a run at the desk a third of them."""
    return EXAMPLES or (thorough if os.environ.get("REPAIRKIT_THOROUGH") else -(-thorough // 3))


def seeds(thorough):
    return range(FIRST, FIRST + how_many(thorough))
