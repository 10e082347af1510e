"""The properties of a packet, against the schemas that define them (ISO 19005-2, 6.6.2.3.1)."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from validator.data import load_data
from validator.faults import Place
from validator.model.metadata.dates import has_date_form, parse_xmp_date
from validator.model.metadata.extensions import CONTAINER, extension_schemas
from validator.model.metadata.packet import XmpPacket, expand, main_packet, packets
from validator.model.metadata.rdf import XmpValue
from validator.model.metadata.value_types import (
    Mismatch,
    ValueTypes,
    by_name,
    in_edition,
    is_known,
    mismatch,
    predefined_types,
)
from validator.model.subject import Subject, fact, query

if TYPE_CHECKING:
    from validator.model.document import Document


@cache
def predefined_properties(edition: int) -> dict[tuple[str, str], str]:
    """Return the type of each property that the XMP Specification of this year, or PDF/A itself, defines."""
    return {
        (schema["namespace"], name): value_type
        for schema in load_data("xmp")["schema"]
        if in_edition(schema, edition)
        for name, value_type in by_name(schema["properties"]).items()
    }


class XmpProperty(Subject):
    """A top-level property of any packet, other than the list of extension schemas."""

    packet: XmpPacket
    """The metadata stream that holds it."""
    value: XmpValue
    """Its name and value."""

    def __init__(self, packet: XmpPacket, value: XmpValue) -> None:
        super().__init__(packet.document)
        self.packet = packet
        self.value = value

    @classmethod
    def find(cls, document: Document) -> Iterable[XmpProperty]:
        container = expand(CONTAINER)
        return [
            cls(packet, value)
            for packet in packets(document)
            for key, value in packet.properties.items()
            if key != container
        ]

    def place(self) -> Place:
        return self.packet.place()

    @query
    def value_type(self, edition: int) -> str | None:
        """Its type under an extension schema, or else under the XMP Specification of 2004 or 2005."""
        definition = self._definition(edition)
        return definition[0] if definition else None

    @query
    def type_mismatch(self, edition: int) -> Mismatch | None:
        """Where its value departs from that type; null if it does not, or has no type."""
        definition = self._definition(edition)
        return mismatch(self.value, *definition, self.value.name) if definition else None

    @fact
    def is_real_date(self) -> bool | None:
        """For text laid out as a date, whether it names a day and time that exist; null for any other value."""
        text = self.value.text
        return parse_xmp_date(text) is not None if text is not None and has_date_form(text) else None

    @fact
    def languages(self) -> list[str]:
        """The xml:lang of each item of an Alt array, in lower case."""
        return [(item.language or "").lower() for item in self.value.items] if self.value.form == "Alt" else []

    @fact
    def document_has_language(self) -> bool:
        """Whether the catalog has a Lang entry."""
        return self.document.catalog.string("Lang") is not None

    def _definition(self, edition: int) -> tuple[str, ValueTypes] | None:
        namespace, name = self.value.namespace, self.value.local_name
        for packet in (self.packet, main_packet(self.document)):
            schema = extension_schemas(self.document, packet).get(namespace)
            value_type = schema.property_types.get(name) if schema else None
            if schema and value_type is not None and is_known(value_type, types := schema.types(edition)):
                return value_type, types
        if value_type := predefined_properties(edition).get((namespace, name)):
            return value_type, predefined_types(edition)
        return None
