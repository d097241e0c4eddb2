"""A page as one HTML file that needs nothing else. Its policy lets only its own style and script run."""

from __future__ import annotations

import base64
import hashlib
from importlib.resources import files

from repairkit.reporting.lines import printable
from repairkit.reporting.pages.page import Page
from repairkit.reporting.pages.pictures import picture
from repairkit.version import VERSION


def to_html(page: Page) -> str:
    # Most runs write no page, and would wait for these.
    from jinja2 import Environment, StrictUndefined
    from markupsafe import Markup

    template, style, script = (
        files(__package__).joinpath(f"page.{end}").read_text("utf-8") for end in ("html", "css", "js")
    )
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, finalize=_plain
    )
    return environment.from_string(template).render(
        page=page,
        picture=picture,
        places={iri: place for place, (iri, *_) in enumerate(page.heat_map.rows)},
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; style-src '{_hash(style)}'; script-src '{_hash(script)}'",
        version=VERSION,
    )


def _plain(value: object) -> object:
    return printable(value) if type(value) is str else value


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
