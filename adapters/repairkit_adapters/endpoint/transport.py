"""HTTP requests to a store. http.client follows no redirect and uses no proxy, so credentials go nowhere else."""

from __future__ import annotations

import re
import time
from dataclasses import dataclass
from email.message import Message
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from urllib.parse import SplitResult, parse_qsl, urlsplit

from repairkit_adapters.common import settings
from repairkit_adapters.endpoint.credentials import Credentials

FIRST_PAUSE, LONGEST_PAUSE = 0.5, 8
LONGEST_QUOTE = 300
_BUSY, _GATEWAY = (429, 503), (502, 504)
_SECRET_KEY = re.compile(r"(?i)pass|pwd|secret|token|key|auth|user|credential|signature")


class EndpointError(Exception):
    """A run whose result says nothing about the store's reasoning."""


class UnansweredError(EndpointError):
    """The store may or may not have done what it was asked."""


class RefusedError(EndpointError):
    def __init__(self, message: str, status: int, body: str) -> None:
        super().__init__(message)
        self.status, self.body = status, body


@dataclass(frozen=True)
class Answer:
    status: int
    headers: Message
    body: bytes

    @property
    def is_partial(self) -> bool:
        """Virtuoso ends an "anytime" query at its time limit, and calls what it has by then a success."""
        return self.status == 206 or self.headers.get("X-SQL-State", "").strip() == "S1TAT"


def address(key: str, value: object) -> SplitResult:
    written = settings.text(key, value)
    try:
        url = urlsplit(written)
        is_http = url.scheme in ("http", "https") and url.hostname and url.port != 0
    except ValueError:
        is_http = False
    if "@" in written.partition("?")[0] or (is_http and any(_SECRET_KEY.search(k) for k, _ in parse_qsl(url.query))):
        raise ValueError(f"`{key}` holds credentials. Put them in the environment, and set `auth`")
    if not (is_http and re.fullmatch("[!-~]+", written)):
        raise ValueError(f"`{key}` must be an http or https URL, with spaces and letters beyond ASCII percent-encoded")
    return url


class Transport:
    def __init__(self, credentials: Credentials, seconds: float, retries: int) -> None:
        self._credentials, self._seconds, self._retries = credentials, seconds, retries

    def send(self, method: str, url: SplitResult, body: str, media: str, *, repeatable: bool) -> Answer:
        """What is not `repeatable` is sent again only if the store surely did nothing."""
        place, attempt = f"{url.scheme}://{url.netloc}{url.path}", 0
        while True:
            error: EndpointError
            try:
                answer = self._signed(method, url, body.encode(), media)
            except ConnectionRefusedError:
                error, may_retry = EndpointError(f"{place} accepts no connection."), True
            except (OSError, HTTPException) as cause:
                reason = self.quote(f"{type(cause).__name__}: {cause}")
                error, may_retry = UnansweredError(f"{place} gave no whole answer ({reason})."), repeatable
            else:
                if answer.status // 100 == 2 and not answer.is_partial:
                    return answer
                error = self._fault(place, answer)
                may_retry = answer.status in _BUSY or (repeatable and isinstance(error, UnansweredError))
            if not may_retry or attempt == self._retries:
                raise error
            time.sleep(min(FIRST_PAUSE * 2**attempt, LONGEST_PAUSE))
            attempt += 1

    def quote(self, words: str) -> str:
        """The store's own words, fit for a message."""
        return " ".join(self._credentials.hide(words).split())[:LONGEST_QUOTE]

    def _fault(self, place: str, answer: Answer) -> EndpointError:
        if answer.is_partial:
            return UnansweredError(f"{place} gave a partial result. Raise the store's time limit for queries.")
        if answer.status // 100 == 3:
            return EndpointError(f"{place} redirects, which is never followed. Give the final URL.")
        if answer.status == 401:
            return EndpointError(f"{place} answered 401. Check `auth` and the variables that hold the credentials.")
        body = answer.body.decode(errors="replace")
        message = f"{place} answered {answer.status}: {self.quote(body)}"
        return UnansweredError(message) if answer.status in _GATEWAY else RefusedError(message, answer.status, body)

    def _signed(self, method: str, url: SplitResult, body: bytes, media: str) -> Answer:
        answer = self._once(method, url, body, media)
        if answer.status == 401 and self._credentials.accept(answer.headers.get_all("WWW-Authenticate", [])):
            return self._once(method, url, body, media)
        return answer

    def _once(self, method: str, url: SplitResult, body: bytes, media: str) -> Answer:
        target = (url.path or "/") + (url.query and f"?{url.query}")
        headers = {"Content-Type": media, "Accept": "application/sparql-results+json, */*;q=0.1"}
        connection = (HTTPSConnection if url.scheme == "https" else HTTPConnection)(url.netloc, timeout=self._seconds)
        try:
            connection.request(method, target, body, {**headers, **self._credentials.headers(method, target)})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()
