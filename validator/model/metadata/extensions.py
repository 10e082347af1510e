"""PDF/A extension schemas, which describe a packet's own properties (ISO 19005-2, 6.6.2.3)."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, ClassVar, Self

from validator.faults import Place, Quoted
from validator.lazy import lazy
from validator.model.metadata.packet import NAMESPACES, XmpPacket, main_packet, packets
from validator.model.metadata.rdf import XmpValue
from validator.model.metadata.value_types import Simple, Structure, ValueTypes, is_known, predefined_types, split_type
from validator.model.subject import Subject, fact, per_document, query

if TYPE_CHECKING:
    from validator.model.document import Document

CONTAINER = "pdfaExtension:schemas"


class ExtensionPart(Subject):
    """The description of a schema, a property, a value type or a field."""

    PREFIX: ClassVar[str]
    ENTRIES: ClassVar[tuple[str, ...]]
    """The first gives its name."""
    KIND: ClassVar[str]

    packet: XmpPacket
    """The metadata stream that holds it."""

    def __init__(self, packet: XmpPacket, value: XmpValue, schema: ExtensionSchema | None) -> None:
        super().__init__(packet.document)
        self.packet = packet
        self.value = value
        self.schema = schema

    @classmethod
    def find(cls, document: Document) -> Iterable[Self]:
        return [part for part in _all_parts(document) if isinstance(part, cls)]

    def place(self) -> Place:
        return self.packet.place()

    @query
    def entry(self, name: str) -> XmpValue | None:
        """Its field of this name, in the namespace that PDF/A gives it."""
        return self.value.fields.get((NAMESPACES[self.PREFIX], name))

    @query
    def describe(self, name: str) -> str:
        """What it has under this name, for a message: "none", or the name as written and its value."""
        entry = self.entry(name)
        return Quoted(f"{entry.name} as {entry.description}") if entry else "none"

    @query
    def is_type_defined(self, name: str | None, edition: int) -> bool:
        """Whether the XMP Specification of this year, or this extension schema, defines the value type."""
        return name is not None and self.schema is not None and is_known(name, self.schema.types(edition))

    @fact
    def label(self) -> str:
        """What a message calls it."""
        name = self.text_of(self.ENTRIES[0])
        return f'the extension {self.KIND} "{name}"' if name else f"an extension {self.KIND}"

    @fact
    def unknown_entries(self) -> list[str]:
        """Its fields that PDF/A does not define for it."""
        known = {(NAMESPACES[self.PREFIX], name) for name in self.ENTRIES}
        return [field.name for key, field in self.value.fields.items() if key not in known]

    def text_of(self, name: str) -> str | None:
        entry = self.entry(name)
        return entry.text if entry else None

    def items_of(self, name: str) -> list[XmpValue]:
        entry = self.entry(name)
        return entry.items if entry else []


class ExtensionProperty(ExtensionPart):
    """The description of a property in an extension schema."""

    PREFIX, ENTRIES, KIND = "pdfaProperty", ("name", "valueType", "category", "description"), "property"


class ExtensionField(ExtensionPart):
    """The description of a field of an extension value type."""

    PREFIX, ENTRIES, KIND = "pdfaField", ("name", "valueType", "description"), "field"


class ExtensionType(ExtensionPart):
    """The description of a value type in an extension schema."""

    PREFIX, ENTRIES, KIND = "pdfaType", ("type", "namespaceURI", "prefix", "description", "field"), "value type"

    @lazy
    def fields(self) -> list[ExtensionField]:
        return [ExtensionField(self.packet, item, self.schema) for item in self.items_of("field")]


class ExtensionSchema(ExtensionPart):
    """The description of one extension schema."""

    PREFIX, ENTRIES, KIND = "pdfaSchema", ("schema", "namespaceURI", "prefix", "property", "valueType"), "schema"

    def __init__(self, packet: XmpPacket, value: XmpValue) -> None:
        super().__init__(packet, value, self)
        self.namespace = self.text_of("namespaceURI")
        self.properties = [ExtensionProperty(packet, item, self) for item in self.items_of("property")]
        self.value_types = [ExtensionType(packet, item, self) for item in self.items_of("valueType")]
        self.property_types = _types_by_name(self.properties)

    def parts(self) -> Iterator[ExtensionPart]:
        yield from (self, *self.properties, *self.value_types)
        yield from (field for value_type in self.value_types for field in value_type.fields)

    def types(self, edition: int) -> ValueTypes:
        """Return the types that its properties can have: its own, those that the document gives it, and XMP's."""
        general = extension_schemas(self.document, main_packet(self.document)).get(self.namespace)
        inherited = general._own_types if general else {}
        return ChainMap(self._own_types, inherited, predefined_types(edition))  # type: ignore[arg-type]  # only read

    @lazy
    def _own_types(self) -> ValueTypes:
        types: dict[str, Structure | Simple] = {}
        for value_type in self.value_types:
            name, namespace = value_type.text_of("type"), value_type.text_of("namespaceURI")
            fields = _types_by_name(value_type.fields)
            if name is not None and namespace is not None:
                # A type without fields is a kind of text.
                types[split_type(name)[1]] = Structure(namespace, fields) if fields else Simple()
        return types


def _types_by_name(parts: Iterable[ExtensionPart]) -> dict[str, str]:
    pairs = [(part.text_of("name"), part.text_of("valueType")) for part in parts]
    return {name: value_type for name, value_type in reversed(pairs) if name is not None and value_type is not None}


@per_document
def _schemas(document: Document) -> dict[XmpPacket, list[ExtensionSchema]]:
    containers = {packet: packet.get(CONTAINER) for packet in packets(document)}
    return {packet: [ExtensionSchema(packet, item) for item in bag.items] for packet, bag in containers.items() if bag}


@per_document
def _all_parts(document: Document) -> list[ExtensionPart]:
    return [part for schemas in _schemas(document).values() for schema in schemas for part in schema.parts()]


@per_document
def _by_namespace(document: Document) -> dict[XmpPacket | None, dict[str | None, ExtensionSchema]]:
    return {
        packet: {schema.namespace: schema for schema in schemas if schema.properties}
        for packet, schemas in _schemas(document).items()
    }


def extension_schemas(document: Document, packet: XmpPacket | None) -> dict[str | None, ExtensionSchema]:
    """Return the packet's extension schemas by namespace."""
    return _by_namespace(document).get(packet, {})
