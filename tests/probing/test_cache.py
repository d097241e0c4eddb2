import os
import pickle
import signal
import subprocess
import sys
from functools import partial
from itertools import pairwise
from pathlib import Path

import pytest
from rdflib import XSD, Literal

import repairkit
from repairkit.caching.cache import Cache
from repairkit.caching.packing import pack, unpack
from repairkit.logic.axioms import ObjectPropertyDomain
from repairkit.logic.terms import Class, ObjectProperty
from repairkit.probing.execution.registry import find_adapter
from repairkit.reporting.json_report import repair_report
from tests.budgeted import AS_IF_LARGE, repair_within
from tests.faulty_adapters import eventually
from tests.notation import chain, graph, names, some, sub

PROGRAM = Path(sys.executable).with_name("repairkit")


def chains(count):
    """Unconnected parts, each of which needs one axiom, and has a shape of its own."""
    axioms = []
    for n in range(count):
        start, end, filler = names(Class, f"Start{n} End{n} Filler{n}")
        roles = names(ObjectProperty, " ".join(f"r{n}_{k}" for k in range(n + 1)))
        axioms += [sub(start, some(roles[0], filler)), ObjectPropertyDomain(roles[-1], end)]
        axioms += [chain(*pair) for pair in pairwise(roles)]
    return axioms


def saved(path, axioms):
    graph(*axioms).serialize(path)
    return path


def report(result):
    found = repair_report(result)
    del found["counts"]["reasoner_runs"]
    return found


def entries(folder):
    return [path for path in folder.rglob("*") if path.is_file() and path.name != "ledger"]


def test_the_same_command_again_runs_nothing_and_says_the_same(university):
    first, again = repairkit.repair(university), repairkit.repair(university)
    assert first.reasoner_runs > 0 == again.reasoner_runs
    assert report(first) == report(again) and set(first.merged) == set(again.merged)


def test_a_gate_and_the_conformance_suite_run_nothing_again(university, log):
    for work in (
        lambda: repairkit.gate(university, log.reasoner()).checks.keys(),
        lambda: repairkit.conformance(log.reasoner()),
    ):
        first, runs = work(), len(log.runs())
        assert (work(), len(log.runs())) == (first, runs)


def test_without_the_cache_nothing_is_read_or_written(university, cache_folder):
    assert repairkit.repair(university, cache=False).reasoner_runs and not entries(cache_folder)
    assert repairkit.repair(university).reasoner_runs == repairkit.repair(university, cache=False).reasoner_runs


def test_an_edit_runs_only_what_it_touches_and_gives_what_a_cold_run_gives(tmp_path, log):
    repair = partial(repair_within, AS_IF_LARGE, reasoner=log.reasoner())
    axioms = chains(12)
    before = repair(saved(tmp_path / "a.ttl", axioms))
    cold = log.runs()
    after = repair(saved(tmp_path / "a.ttl", axioms[1:]))
    warm = log.runs()[len(cold) :]
    assert len(after.axioms) < len(before.axioms)
    assert len(warm) < len(cold) / 4 and max(size for *_, size in warm) < len(graph(*axioms)) / 2
    assert report(after) == report(repair(tmp_path / "a.ttl", cache=False))


@pytest.mark.parametrize(
    ("one", "other", "is_cached"),
    [
        ({}, {}, True),
        ({}, {"version": "2"}, False),
        ({}, {"seconds": 0.0001}, False),
        ({"version": "unknown"}, {"version": "unknown"}, False),
        ({"is_shared": True}, {"is_shared": True}, False),
        ({"is_shared": True, "stated": "7"}, {"is_shared": True, "stated": "7"}, True),
        ({"version": "unknown", "stated": "7"}, {"version": "unknown", "stated": "8"}, False),
    ],
)
def test_results_are_kept_only_for_the_same_known_reasoner(tmp_path, log, one, other, is_cached):
    path = saved(tmp_path / "a.ttl", chains(1))
    runs = [repairkit.repair(path, log.reasoner(**settings)).reasoner_runs for settings in (one, other)]
    assert runs[1] == (0 if is_cached else runs[0])


@pytest.mark.parametrize("words", ["--rules=own/rules.n3", "sh 'own/rules.n3' | sort", "own", "other.jar:own/*"])
def test_a_file_that_the_settings_name_is_part_of_the_reasoner(tmp_path, log, words):
    path, runs = saved(tmp_path / "a.ttl", chains(1)), []
    (tmp_path / "own").mkdir()
    for text in ("a", None, "bb"):
        if text:
            (tmp_path / "own" / "rules.n3").write_text(text)
        runs.append(repairkit.repair(path, log.reasoner(rules=words)).reasoner_runs)
    assert runs[0] == runs[2] > runs[1] == 0


@pytest.mark.parametrize("damage", [lambda data: data[:-1], lambda data: b"", lambda data: data[:-2] + b"\x89."])
def test_a_damaged_entry_is_a_miss(university, cache_folder, damage):
    first = repairkit.repair(university)
    for path in entries(cache_folder):
        path.write_bytes(damage(path.read_bytes()))
    again = repairkit.repair(university)
    assert again.reasoner_runs and report(again) == report(first)


def test_an_entry_under_another_name_is_a_miss(tmp_path):
    cache = Cache(tmp_path)
    cache.put("yes", True)
    cache.put("no", False)
    one, other = entries(tmp_path)
    one.write_bytes(other.read_bytes())
    assert {cache.get("yes"), cache.get("no")} in ({None, True}, {None, False})


def test_a_cache_that_cannot_be_written_is_no_error(university, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("REPAIRKIT_CACHE", str(tmp_path / "file"))
    assert repairkit.repair(university).verdict == "complete"


def test_the_size_is_bounded_and_what_is_in_use_stays(tmp_path):
    (tmp_path / "ab").mkdir()
    (tmp_path / "ab" / "mine").write_text("kept")
    cache = Cache(tmp_path, most_bytes=400_000)
    cache.put("used", "value")
    for number in range(300):
        cache.put(str(number), bytes(5000))
        assert cache.get("used") == "value"
        assert sum(path.stat().st_size for path in entries(tmp_path)) <= 400_000
    assert (cache.get("0"), cache.get("299"), (tmp_path / "ab" / "mine").read_text()) == (None, bytes(5000), "kept")


def test_an_entry_keeps_spellings_and_cannot_name_code():
    assert str(unpack(pack(Literal("01", datatype=XSD.integer, normalize=False)))) == "01"
    assert unpack(pickle.dumps(os.getcwd)) is None and unpack(pickle.dumps(Cache())) is None


def test_two_processes_share_a_cache(university, tmp_path):
    commands = [[PROGRAM, "repair", university, "-o", tmp_path / f"{name}.ttl"] for name in "ab"]
    assert [each.wait(300) for each in list(map(subprocess.Popen, commands))] == [0, 0]
    assert (tmp_path / "a.ttl").read_bytes() == (tmp_path / "b.ttl").read_bytes()
    assert repairkit.repair(university).reasoner_runs == 0


def test_a_run_goes_on_from_where_it_was_interrupted(university, log):
    reasoner = log.reasoner(seconds=0.05)
    process = subprocess.Popen([PROGRAM, "repair", university, "-r", reasoner], stderr=subprocess.PIPE, text=True)
    assert eventually(lambda: len(log.runs()) >= 12)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=60)[1] and process.returncode == 130
    resumed, cold = repairkit.repair(university, reasoner), repairkit.repair(university, reasoner, cache=False)
    assert 0 < resumed.reasoner_runs <= cold.reasoner_runs - 8 and report(resumed) == report(cold)


def test_a_file_with_a_space_in_its_name_is_part_of_the_reasoner(tmp_path, log):
    identities = set()
    for text in "ab":
        (tmp_path / "my rules.n3").write_text(text)
        identities.add(find_adapter(log.reasoner(rules="--rules=my rules.n3")).identity(None))
    assert len(identities) == 2
