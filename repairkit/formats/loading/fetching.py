"""Fetching a document over HTTP, within limits on time and size, and keeping it for a day."""

from __future__ import annotations

import hashlib
import time
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from urllib import request
from urllib.parse import quote, urldefrag

from repairkit.caching.cache import cache_folder
from repairkit.errors import InputError
from repairkit.formats import limits
from repairkit.formats.files import write_files
from repairkit.formats.syntax.content import Content, unpack
from repairkit.version import VERSION

SILENCE_SECONDS, TOTAL_SECONDS = 30.0, 300.0
FRESH_SECONDS = 24 * 3600
_ACCEPT = "application/rdf+xml, text/turtle, application/ld+json;q=0.9, application/owl+xml;q=0.9, */*;q=0.1"


class FetchError(Exception):
    """The document is not to be had from the network."""


def cache_file(iri: str) -> Path:
    folder = cache_folder()
    return folder / "imports-1" / hashlib.sha256(iri.encode(errors="replace")).hexdigest()


def fetch(iri: str) -> Content:
    cached = cache_file(iri)
    with suppress(OSError):
        digest, _, data = cached.read_bytes().partition(b"\n")
        if time.time() - cached.stat().st_mtime < FRESH_SECONDS and digest == _digest(data):
            return Content(f"<{iri}>", data, iri)
    data = unpack(f"<{iri}>", _download(iri))
    # A cache that cannot be written costs only another download.
    with suppress(OSError, InputError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        write_files({cached: _digest(data) + b"\n" + data})
    return Content(f"<{iri}>", data, iri)


def forget(iri: str) -> None:
    with suppress(OSError):
        cache_file(iri).unlink()


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


def _download(iri: str) -> bytes:
    # No handler for file: or ftp:, so that a redirect cannot lead there.
    opener = request.OpenerDirector()
    handlers = request.HTTPHandler, request.HTTPSHandler, request.HTTPRedirectHandler, request.HTTPErrorProcessor
    for handler in (request.ProxyHandler, request.UnknownHandler, request.HTTPDefaultErrorHandler, *handlers):
        opener.add_handler(handler())
    deadline, chunks, size = time.monotonic() + TOTAL_SECONDS, [], 0
    try:
        url = quote(urldefrag(iri).url, safe="%/:=&?~+!$,;'@()*[]")
        headers = {"Accept": _ACCEPT, "User-Agent": f"repairkit/{VERSION}"}
        with opener.open(request.Request(url, headers=headers), timeout=SILENCE_SECONDS) as response:
            while chunk := response.read1(2**20):
                chunks.append(chunk)
                if (size := size + len(chunk)) > limits.MOST_BYTES:
                    raise limits.too_large(f"<{iri}>")
                if time.monotonic() > deadline:
                    raise FetchError(f"it took over {TOTAL_SECONDS:g} s")
            if response.length:
                raise FetchError("the download was cut off")
    except (OSError, HTTPException, ValueError) as error:
        raise FetchError(str(error)) from None
    return b"".join(chunks)
