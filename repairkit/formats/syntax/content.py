"""The bytes of an input: from a file or standard input, unpacked, and within the limit on size."""

from __future__ import annotations

import codecs
import gzip
import io
import sys
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from repairkit.errors import InputError, unreadable
from repairkit.formats import limits

MEND = "Mend the file there, or check that it was not cut off."
"""The remedy for a syntax error."""
STANDARD_INPUT = Path("-")
WIDE_MARKS = codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE


@dataclass(frozen=True)
class Content:
    name: str
    data: bytes
    base: str
    """The IRI against which relative ones are resolved."""
    path: Path | None = None

    def text(self, errors: str = "strict") -> str:
        """As UTF-8, or as UTF-16 after a byte-order mark."""
        try:
            text = self.data.decode("utf-16" if self.data.startswith(WIDE_MARKS) else "utf-8-sig", errors)
        except UnicodeDecodeError as error:
            line = error.object[: error.start].count(b"\n") + 1
            raise InputError(f"{self.name}, line {line}: the text is not UTF-8.", "Save the file as UTF-8.") from None
        # Few parsers take a lone carriage return for the end of a line.
        return text if "\n" in text else text.replace("\r", "\n")


def read_content(path: Path) -> Content:
    if path == STANDARD_INPUT:
        name = "standard input"
        if sys.stdin is None:
            raise InputError("There is no standard input.", "Name a file instead of -.")
        return Content(name, unpack(name, _limited(name, sys.stdin.buffer)), Path.cwd().as_uri() + "/")
    try:
        with path.open("rb") as stream:
            return Content(str(path), unpack(str(path), _limited(str(path), stream)), path.resolve().as_uri(), path)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.", "Check the path and its spelling.") from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder.", "Name the ontology files in it.") from None
    except OSError as error:
        raise unreadable(path, error) from None


def unpack(name: str, data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _limited(name, gzip.GzipFile(fileobj=io.BytesIO(data)))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name} cannot be unpacked: {error}.", "Check that the file was not cut off.") from None


def _limited(name: str, stream: IO[bytes] | gzip.GzipFile) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(2**20):
        chunks.append(chunk)
        if (size := size + len(chunk)) > limits.MOST_BYTES:
            raise limits.too_large(name)
    return b"".join(chunks)
