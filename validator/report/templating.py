"""Fills the HTML templates. Every value is escaped, so that a document's text stays text."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from validator import __version__
from validator.phrases import counted
from validator.printable import printable
from validator.report.html_room import clip, prose
from validator.report.terminal import cell_text


def fill(template: str, **values: object) -> Iterator[str]:
    """Yield the page in pieces."""
    return environment().get_template(template).generate(values)


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=FunctionLoader(_read),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    jinja.globals.update(version=__version__, asset=_asset, script_hash=_script_hash)
    jinja.filters.update(
        printable=printable, clip=clip, prose=prose, cell_text=cell_text, counted=counted, data_url=data_url
    )
    return jinja


def data_url(data: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(data).decode()}"


def _read(name: str) -> str:
    return files("validator.templates").joinpath(name).read_text(encoding="utf-8")


def _asset(name: str) -> Markup:
    """Return one of our own style sheets or scripts, to be put in the page as it is."""
    return Markup(_read(name))


def _script_hash(name: str) -> Markup:
    """Return what lets this script, and no other, past the content security policy."""
    return Markup(f"'sha256-{b64encode(sha256(_read(name).encode()).digest()).decode()}'")
