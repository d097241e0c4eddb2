"""The lines of an OBO file: https://owlcollab.github.io/oboformat/doc/obo-syntax.html

The maintained parsers reject real files over stray characters in cross-references, and drop property chains.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from repairkit.errors import InputError
from repairkit.formats.syntax.content import MEND

_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_BEFORE_COMMENT = re.compile(rf"(?:{_QUOTED}|\\.|[^!]|(?<=\S)!)*+")
_QUALIFIER = re.compile(rf"([^\s=,{{}}]+)\s*=\s*({_QUOTED}|[^\s,}}]+)")
_QUALIFIERS = re.compile(rf"(?<=\s)\{{((?:{_QUOTED}|[^\"{{}}])*+)\}}\Z")


def unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)


@dataclass(frozen=True)
class Line:
    tag: str
    value: str
    qualifiers: dict[str, str]
    number: int

    @property
    def words(self) -> list[str]:
        """The value's parts. A quoted text is one part, and loses its quotes."""
        return [_unquoted(word) for word in re.findall(rf"{_QUOTED}|(?:\\.|\S)+", self.value)]


@dataclass
class Stanza:
    kind: str
    number: int
    lines: list[Line] = field(default_factory=list)

    def having(self, tag: str) -> list[Line]:
        return [line for line in self.lines if line.tag == tag]

    def value(self, tag: str) -> str | None:
        return next((unescape(line.value) for line in self.lines if line.tag == tag), None)


def fault(name: str, number: int, cause: str) -> InputError:
    return InputError(f"{name}, line {number}: not valid OBO: {cause}.", MEND)


def read_stanzas(name: str, text: str) -> list[Stanza]:
    """The header, then each stanza."""
    stanzas = [Stanza("", 1)]
    for number, whole in enumerate(text.split("\n"), start=1):
        line = whole.strip()
        if not line or line.startswith("!"):
            continue
        if heading := re.fullmatch(r"\[(Term|Typedef|Instance)\]\s*(!.*)?", line):
            stanzas.append(Stanza(heading[1], number))
        elif tagged := re.fullmatch(r"([\w-]+):\s*(.*)", line, re.DOTALL):
            stanzas[-1].lines.append(_line(tagged[1], tagged[2], number))
            if tagged[1] in ("def", "synonym") and not re.match(_QUOTED, tagged[2]):
                raise fault(name, number, f"{tagged[1]} needs a text in quotes")
        else:
            raise fault(name, number, "expected a tag and its value, or [Term], [Typedef] or [Instance]")
    return stanzas


def _line(tag: str, rest: str, number: int) -> Line:
    if tag == "owl-axioms":
        return Line(tag, rest, {}, number)
    value = found[0].rstrip() if (found := _BEFORE_COMMENT.match(rest)) else rest
    if (block := _QUALIFIERS.search(value)) and (pairs := _QUALIFIER.findall(block[1])):
        return Line(tag, value[: block.start()].rstrip(), {key: _unquoted(word) for key, word in pairs}, number)
    return Line(tag, value, {}, number)


def _unquoted(word: str) -> str:
    return unescape(word[1:-1] if re.fullmatch(_QUOTED, word) else word)
