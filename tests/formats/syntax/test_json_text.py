import json
import re
from pathlib import Path

import pytest

from repairkit.errors import InputError
from repairkit.formats.stored.answers import read_answers
from repairkit.formats.stored.baselines import read_baseline
from repairkit.formats.stored.toml_files import read_toml
from repairkit.formats.syntax.json_text import MOST_DEPTH, TooDeepError, load_json

DEEP = "[" * 60_000 + "]" * 60_000
BASELINE = (Path(__file__).parents[2] / "auditing" / "gate" / "format-1.baseline").read_text(encoding="utf-8")


def test_depth_is_bounded_exactly():
    deepest = "[" * MOST_DEPTH + "]" * MOST_DEPTH
    assert load_json(deepest) == json.loads(deepest)
    with pytest.raises(TooDeepError):
        load_json(f'{{"a": {deepest}}}')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_brackets_in_strings_and_side_by_side_do_not_count(encoding):
    value = {"é\\": ['"' + "[{" * 1000, *[[]] * 1000]}
    assert load_json(json.dumps(value, ensure_ascii=False).encode(encoding)) == value


def test_closing_brackets_in_strings_hide_no_depth():
    with pytest.raises(TooDeepError):
        load_json('["]", ' * 1000 + "1" + "]" * 1000)


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_answers, DEEP, "too deep"),
        (read_baseline, re.sub(r"(?m)^reasoner .*", f"reasoner {DEEP}", BASELINE), "damaged at line 2"),
        (read_toml, f"jobs = {DEEP}", "too deep"),
        (read_toml, "jobs = " + "9" * 5000, "not TOML"),
    ],
    ids=["answers", "baseline", "settings", "long number"],
)
def test_an_outsized_value_in_a_stored_file_is_bad_input(tmp_path, read, text, cause):
    (path := tmp_path / "stored").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read(path)
