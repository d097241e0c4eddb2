import hashlib
import runpy

import pytest

from tests.conftest import ROOT

SCRIPT = runpy.run_path(str(ROOT / "corpora" / "fetch.py"))


def test_a_download_is_kept_only_if_its_checksum_is_right(tmp_path):
    (source := tmp_path / "source").write_text("right")
    row = "one", "a/one.ttl", "main", hashlib.sha256(b"right").hexdigest(), source.as_uri()
    (manifest := tmp_path / "list.tsv").write_text("name\tfile\trole\tsha256\turl\n" + "\t".join(row))
    SCRIPT["fetch"](tmp_path / "first", (), manifest)
    source.write_text("wrong")
    with pytest.raises(SystemExit, match="is not the file"):
        SCRIPT["fetch"](tmp_path / "second", (), manifest)
    assert (tmp_path / "first/a/one.ttl").read_text() == "right" and not (tmp_path / "second").exists()


def test_the_manifest_has_the_checksums_of_the_public_files(shared):
    for each in SCRIPT["entries"]():
        (path,) = (path for name in ("ontologies", "field") if (path := shared / name / each["file"]).exists())
        assert hashlib.sha256(path.read_bytes()).hexdigest() == each["sha256"]
