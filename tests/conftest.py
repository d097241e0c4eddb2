import os
import signal
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from repairkit.probing.execution.adapter_script import remember_names
from tests.generating.seeds import how_many

pytest.register_assert_rewrite("tests.judging.claims")
# Many tests run owlrl in this process, which this makes as fast as in its own.
remember_names()

# A shell ignores Ctrl-C in a background job, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

ROOT = Path(__file__).parent.parent

# For fixtures that outlive a test. Each test also gets a cache of its own.
_CACHE = tempfile.TemporaryDirectory()
os.environ["REPAIRKIT_CACHE"] = _CACHE.name

# Cases come from a seed, which cannot be shrunk.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
    max_examples=how_many(16),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def cache_folder(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("REPAIRKIT_CACHE", str(folder))
    return folder


@pytest.fixture
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("../shared, with the public ontologies and recorded cases, is absent")
    return folder


@pytest.fixture
def university():
    return ROOT / "corpora" / "university.ttl"
