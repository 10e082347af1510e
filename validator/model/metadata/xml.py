"""Parses untrusted XML: no entities, no network, bounded depth."""

from __future__ import annotations

import codecs
import re
from typing import TYPE_CHECKING, TypeAlias

from validator.grammar.possessive import portable
from validator.limits import Limits

if TYPE_CHECKING:
    from lxml import etree

Element: TypeAlias = "etree._Element"

# Longer marks first. Without a mark, the zero bytes around the first "<" tell (XML 1.0, Appendix F).
_SIGNATURES = (
    ((codecs.BOM_UTF32_BE, b"\0\0\0"), "UTF-32BE"),
    ((codecs.BOM_UTF32_LE, b"<\0\0\0"), "UTF-32LE"),
    ((codecs.BOM_UTF16_BE, b"\0<"), "UTF-16BE"),
    ((codecs.BOM_UTF16_LE, b"<\0"), "UTF-16LE"),
)
_DOCUMENT_TYPE = portable(r"(?s)(?:[^<]|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE")


class XmlError(Exception):
    """The data is not XML that can be read. The message says why, in words for the user."""


def sniff_encoding(data: bytes) -> str:
    """Return the Unicode encoding that the first bytes announce."""
    return next((name for starts, name in _SIGNATURES if data.startswith(starts)), "UTF-8")


def parse_xml(data: bytes, limits: Limits, encoding: str | None = None) -> Element:
    """Return the tree of elements alone. Without `encoding` the first bytes tell it, whatever the data declares."""
    from lxml import etree

    encoding = encoding or sniff_encoding(data)
    try:
        text = data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        raise XmlError(f"the bytes at offset {error.start} are not {encoding}") from None
    if not text.strip():
        raise XmlError("it is empty")
    # Entities can only be declared in a document type, so refusing that rules out expansion.
    if "<!DOCTYPE" in text and re.match(_DOCUMENT_TYPE, text):
        raise XmlError("it has a document type declaration, which can define entities")
    parser = _parser(recover=False)
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError:
        # libxml2 refuses a namespace name that is no URI, though the XML is well formed.
        errors = [entry for entry in parser.error_log.filter_from_errors() if entry.type_name != "WAR_NS_URI"]
    if not errors:
        return etree.fromstring(text.encode(), _parser(recover=True))
    if "Excessive depth" in errors[0].message:
        raise limits.exceeded("nesting", "the depth of XML elements")
    raise XmlError(f"line {errors[0].line}, column {errors[0].column}: {_explain(errors[0].message)}")


def _parser(recover: bool) -> etree.XMLParser:
    from lxml import etree

    return etree.XMLParser(
        encoding="UTF-8",
        recover=recover,
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
        huge_tree=True,  # a thumbnail is one long text node
    )


def _explain(message: str) -> str:
    message = " ".join(message.split())
    return message[:1].lower() + message[1:] if message[1:2].islower() else message
