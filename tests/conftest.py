import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

pytest.register_assert_rewrite("tests.claims")

ROOT = Path(__file__).parent.parent

# Cases come from a seed, which cannot be shrunk.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
    max_examples=int(os.environ.get("REPAIRKIT_EXAMPLES", "25")),
)
settings.load_profile("seeded")


@pytest.fixture
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("../shared, with the public ontologies and recorded cases, is absent")
    return folder


@pytest.fixture
def university():
    return ROOT / "corpora" / "university.ttl"
