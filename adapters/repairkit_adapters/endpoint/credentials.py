"""Signing requests with secrets from the environment, and keeping those secrets out of messages."""

from __future__ import annotations

import hashlib
import json
import os
import re
import secrets
from base64 import b64encode
from html import escape
from urllib.parse import quote, quote_plus
from urllib.request import parse_http_list, parse_keqv_list

from repairkit_adapters.common import settings

_NEEDS = {
    "none": (),
    "basic": ("user_env", "password_env"),
    "digest": ("user_env", "password_env"),
    "bearer": ("token_env",),
}
_HASHES = {"MD5": "md5", "SHA-256": "sha256"}


class Credentials:
    def __init__(self, auth: str, **variables: str) -> None:
        self._scheme = settings.choice("auth", auth, *_NEEDS)
        if {key for key, name in variables.items() if name} != set(_NEEDS[auth]):
            raise ValueError(f'`auth = "{auth}"` goes with {" and ".join(_NEEDS[auth]) or "no variable"}')
        values = {key: _from_environment(key, variables[key]) for key in _NEEDS[auth]}
        self._user, self._password = values.get("user_env", ""), values.get("password_env", "")
        self._token = values.get("token_env") or b64encode(f"{self._user}:{self._password}".encode()).decode()
        if not self._token.isascii():
            raise ValueError("the variable that `token_env` names holds more than ASCII")
        self._secrets = [*values.values(), self._token] if values else []
        self._challenge: dict[str, str] = {}
        self._count = 0

    def headers(self, method: str, target: str) -> dict[str, str]:
        if self._scheme in ("basic", "bearer"):
            return {"Authorization": f"{self._scheme.title()} {self._token}"}
        return {"Authorization": self._digest(method, target)} if self._challenge else {}

    def accept(self, challenges: list[str]) -> bool:
        """Takes up a challenge of a 401 answer, if another try may then succeed."""
        for scheme, _, rest in (each.partition(" ") for each in challenges):
            if self._scheme == scheme.lower() == "digest":
                fields = parse_keqv_list([each for each in parse_http_list(rest) if each.partition("=")[2]])
                if "nonce" in fields and fields.get("algorithm", "MD5").upper() in _HASHES:
                    self._challenge, self._count = fields, 0
                    return True
        return False

    def hide(self, words: str) -> str:
        """A server may repeat what it was sent."""
        words = re.sub(r"Digest username=.*", "Digest ***", words)
        forms = {
            form
            for each in self._secrets
            for form in (each, quote(each, safe=""), quote_plus(each), escape(each), json.dumps(each)[1:-1])
        }
        for form in sorted(forms, key=len, reverse=True):
            words = words.replace(form, "***")
        return words

    def _digest(self, method: str, target: str) -> str:
        """https://www.rfc-editor.org/rfc/rfc7616#section-3.4"""
        challenge = self._challenge
        algorithm, realm, nonce = challenge.get("algorithm", "MD5"), challenge.get("realm", ""), challenge["nonce"]

        def digest(*parts: str) -> str:
            return hashlib.new(_HASHES[algorithm.upper()], ":".join(parts).encode()).hexdigest()

        self._count += 1
        count, own = f"{self._count:08x}", secrets.token_hex(8)
        middle = (nonce, count, own, "auth") if "qop" in challenge else (nonce,)
        response = digest(digest(self._user, realm, self._password), *middle, digest(method, target))
        user = self._user.encode().decode("latin-1")
        fields = {"username": user, "realm": realm, "nonce": nonce, "uri": target, "response": response}
        fields.update({"opaque": challenge["opaque"]} if "opaque" in challenge else {})
        quoted = ", ".join(key + '="' + re.sub(r'["\\]', r"\\\g<0>", value) + '"' for key, value in fields.items())
        protection = f', qop=auth, nc={count}, cnonce="{own}"' if "qop" in challenge else ""
        return f"Digest {quoted}, algorithm={algorithm}{protection}"


def _from_environment(key: str, name: str) -> str:
    if not (value := os.environ.get(settings.text(key, name), "")):
        raise ValueError(f"the environment variable that `{key}` names is not set")
    if not value.isprintable():
        raise ValueError(f"the environment variable that `{key}` names holds a line break or control character")
    return value
