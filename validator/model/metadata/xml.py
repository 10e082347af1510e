"""Parses untrusted XML: no entities, no network, bounded depth."""

from __future__ import annotations

import codecs
import re
from typing import TYPE_CHECKING, TypeAlias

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


class XmlError(Exception):
    """The data is not XML that can be read. The message says why, in words for the user."""


def sniff_encoding(data: bytes) -> str:
    """Return the Unicode encoding that the first bytes announce."""
    return next((name for starts, name in _SIGNATURES if data.startswith(starts)), "UTF-8")


def parse_xml(data: bytes, limits: Limits, encoding: str | None = None) -> Element:
    """Return the tree of elements alone. `encoding` overrides what the data declares."""
    from lxml import etree

    parser = etree.XMLParser(
        encoding=encoding,
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
        huge_tree=True,  # a thumbnail is one long text node
    )
    # Entities can only be declared in a document type, so refusing that rules out expansion.
    if "<!DOCTYPE".encode(encoding or sniff_encoding(data)) in _prolog(data):
        raise XmlError("it has a document type declaration, which can define entities")
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in str(error):
            raise limits.exceeded("nesting", "the depth of XML elements") from None
        raise XmlError(_explain(str(error.msg))) from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise XmlError("it has a document type declaration, which can define entities")
    return root


def _prolog(data: bytes) -> bytes:
    """Return what comes before the first start tag, where that is plain to see; else all."""
    start = re.search(rb"<[A-Za-z]", data)
    return data[: start.start()] if start else data


def _explain(message: str) -> str:
    message = " ".join(message.split()).replace(" ,", ",")
    return message[:1].lower() + message[1:] if message[1:2].islower() else message
