"""REPAIRKIT_EXAMPLES makes each random test longer, and REPAIRKIT_SEED starts it elsewhere."""

import os

FIRST, EXAMPLES = (int(os.environ.get(f"REPAIRKIT_{name}") or 0) for name in ("SEED", "EXAMPLES"))


def seeds(usual):
    return range(FIRST, FIRST + (EXAMPLES or usual))
