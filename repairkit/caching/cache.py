"""Results kept on disk under a digest of all that they depend on.

Each entry is one file, which is put in place whole and carries a checksum. So processes can share a cache without
locks, an interrupt loses no finished entry, and a damaged entry is a miss. No fault of the cache is ever an error.
"""

from __future__ import annotations

import hashlib
import os
import re
import time
import uuid
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import rdflib
from platformdirs import user_cache_path

from repairkit.caching.packing import pack, unpack
from repairkit.errors import InputError
from repairkit.version import VERSION

MEGABYTES = 1000
BLOCK = 4096
SLACK = 8
"""The cache is trimmed each time that this fraction of its limit has been written. No entry is larger."""

_ENTRY = re.compile(r"[0-9a-f]{38}(\.[0-9a-f]{32})?")
T = TypeVar("T")


def cache_folder() -> Path:
    return Path(os.environ.get("REPAIRKIT_CACHE") or user_cache_path("repairkit"))


def digest(*parts: object) -> str:
    """Of values whose `repr` is the same in every run."""
    return hashlib.blake2b(repr(parts).encode(errors="surrogatepass"), digest_size=20).hexdigest()


def files_digest(paths: Iterable[Path]) -> str:
    found = hashlib.blake2b(digest_size=20)
    for path in sorted(paths):
        with suppress(OSError), path.open("rb") as stream:
            found.update(hashlib.file_digest(stream, "blake2b").digest())
    return found.hexdigest()


@cache
def _release() -> str:
    """The code counts as well as the version, which stays the same between the commits of a checkout."""
    return digest(VERSION, rdflib.__version__, files_digest(Path(__file__).parent.parent.rglob("*.py")))


class Cache:
    """With no folder, it keeps nothing. A key of None stands for what cannot be cached."""

    def __init__(self, folder: Path | None = None, most_bytes: int = MEGABYTES * 10**6) -> None:
        self._folder, self._most_bytes = folder, most_bytes

    def get(self, key: str | None) -> Any:
        """The value, or None."""
        if (path := self._path(key)) is None:
            return None
        try:
            checksum, _, content = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != _checksum(path, content):
            return None
        with suppress(OSError):
            os.utime(path)
        return unpack(content)

    def put(self, key: str | None, value: object) -> None:
        if (path := self._path(key)) is None or (content := pack(value)) is None:
            return
        if len(content) > self._most_bytes // SLACK:
            return
        draft = path.with_suffix(f".{uuid.uuid4().hex}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_checksum(path, content) + b"\n" + content)
            draft.replace(path)
            self._account_for(len(content), path.parent.parent)
        except OSError:
            with suppress(OSError):
                draft.unlink()

    def remember(self, key: str | None, compute: Callable[[], T]) -> T:
        if (value := self.get(key)) is None:
            self.put(key, value := compute())
        found: T = value
        return found

    def _path(self, key: str | None) -> Path | None:
        if self._folder is None or key is None:
            return None
        name = digest(_release(), key)
        return self._folder / name[:2] / name[2:]

    def _account_for(self, size: int, folder: Path) -> None:
        """The ledger grows by a byte for each block written, by whichever process."""
        ledger = folder / "ledger"
        with ledger.open("ab") as stream:
            stream.write(b"." * _blocks(size))
            is_due = stream.tell() * BLOCK > self._most_bytes // SLACK
        if is_due:
            ledger.unlink(missing_ok=True)
            self._trim(folder)

    def _trim(self, folder: Path) -> None:
        """Removes the entries that were used longest ago, and no other file."""
        entries, now = [], time.time()
        for path in folder.glob("[0-9a-f][0-9a-f]/*"):
            with suppress(OSError):
                if _ENTRY.fullmatch(path.name):
                    entries.append((now - (status := path.stat()).st_mtime, _blocks(status.st_size), path))
        room = (self._most_bytes - self._most_bytes // SLACK) // BLOCK
        for _, blocks, path in sorted(entries):
            if (room := room - blocks) < 0:
                path.unlink(missing_ok=True)


NO_CACHE = Cache()


def open_cache(is_wanted: bool) -> Cache:
    if not is_wanted:
        return NO_CACHE
    limit = os.environ.get("REPAIRKIT_CACHE_MB") or str(MEGABYTES)
    if not re.fullmatch(r"[0-9]{1,9}", limit):
        raise InputError(f"REPAIRKIT_CACHE_MB is {limit!r}.", "Set it to a whole number of megabytes.")
    return Cache(cache_folder() / "results", int(limit) * 10**6)


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.blake2b(content, digest_size=20, key=path.name.encode()).hexdigest().encode()


def _blocks(size: int) -> int:
    return (size + 64) // BLOCK + 1
