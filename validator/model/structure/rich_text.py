"""The plain text of a rich text string (ISO 32000-1, 12.7.3.4)."""

from __future__ import annotations

from validator.cos.stream import Stream
from validator.cos.text import decode_text
from validator.grammar.objects import Object
from validator.limits import Limits
from validator.model.metadata.xml import XmlError, parse_xml


def plain_text(value: Object) -> str | None:
    """Return a text string or text stream, decoded."""
    data = value.data("parsed_bytes") if type(value) is Stream else value
    return decode_text(data) if type(data) is bytes else None


def text_without_markup(value: Object, limits: Limits) -> str | None:
    """Return the text of XHTML. What is not XML counts as text already."""
    data = value.data("parsed_bytes") if type(value) is Stream else value
    if type(data) is not bytes:
        return None
    # Writers put UTF-8 here without the mark that a text string needs.
    for source in (data, decode_text(data).encode()):
        try:
            return "".join(map(str, parse_xml(source, limits, "UTF-8").itertext()))
        except XmlError:
            continue
    return decode_text(data)


def says_the_same(first: str | None, second: str | None) -> bool:
    """Compare without white space, as markup stands in for line breaks."""
    return first is not None and second is not None and "".join(first.split()) == "".join(second.split())
