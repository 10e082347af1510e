"""The XML form that an interactive form can carry (ISO 32000-1, 12.7.8)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.grammar.objects import Dict
from validator.model.metadata.xml import XmlError, parse_xml

if TYPE_CHECKING:
    from validator.model.document import Document


def dynamic_render(document: Document, form: Dict) -> str | None:
    """Return the text of config/acrobat/acrobat7/dynamicRender, or None if there is no such element to read."""
    parts = form.one_or_many("XFA")
    # An array pairs each packet's name with its stream; a lone stream holds all packets.
    config = parts[parts.index(b"config") + 1 :][:1] if b"config" in parts else parts[:1]
    if not config or type(config[0]) is not Stream:
        return None
    try:
        root = parse_xml(config[0].data("parsed_bytes"), document.limits)
    except XmlError:
        return None  # a viewer cannot read the setting either
    setting = root.findtext(".//{*}acrobat/{*}acrobat7/{*}dynamicRender")
    return None if setting is None else setting.strip()
