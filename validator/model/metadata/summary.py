"""What the document says about itself, in XMP and in the Info dictionary (ISO 32000-1, 14.3)."""

from __future__ import annotations

from datetime import UTC, datetime

from validator.cos.stream import stream_at
from validator.cos.text import decode_text, name_text, parse_date
from validator.faults import Place, Quoted
from validator.grammar.objects import Dict
from validator.model.file.frame import Info
from validator.model.metadata.dates import parse_xmp_date
from validator.model.metadata.packet import XmpPacket, is_labelled, main_packet
from validator.model.metadata.rdf import XmpValue
from validator.model.subject import Subject, fact, query


class DocumentMetadata(Subject):
    """The catalog's Metadata, present or not."""

    def place(self) -> Place:
        return Place(self.document.catalog if self.stream is None else self.stream)

    @fact
    def stream(self) -> Dict | None:
        """The stream that Metadata leads to."""
        return stream_at(self.document.catalog, "Metadata")

    @fact
    def packet(self) -> XmpPacket | None:
        """The XMP in that stream, if its Type and Subtype say that it holds any."""
        packet = main_packet(self.document)
        return packet if packet and is_labelled(packet.stream) else None

    @query
    def get(self, name: str) -> XmpValue | None:
        """The property called "dc:title", or "{namespace}name"."""
        return self.packet.get(name) if self.packet else None


class DocumentInfo(Info):
    """The Info dictionary, beside the document's XMP."""

    @fact
    def catalog(self) -> Dict:
        """The document catalog."""
        return self.document.catalog

    @fact
    def has_xmp(self) -> bool:
        """Whether the document has XMP metadata that can be read."""
        packet = main_packet(self.document)
        return packet is not None and packet.error is None

    @query
    def stated(self, key: str) -> str | None:
        """The entry as text, without a NUL at its end."""
        value = self.dict.value(key)
        if type(value) is bytes:
            return Quoted(decode_text(value).removesuffix("\0"))
        return None if value is None else Quoted(name_text(value) if type(value) is str else value)

    @query
    def xmp(self, name: str) -> XmpValue | None:
        """The document's XMP property called "dc:title", or "{namespace}name"."""
        packet = main_packet(self.document)
        return packet.get(name) if packet else None

    @query
    def describe_xmp(self, name: str, form: str) -> str:
        """What a message calls that property's value, where the form text, Seq or Alt is due."""
        value = self.xmp(name)
        if value is None:
            return "missing"
        if value.form != form:
            return Quoted(f"{value.description}, not {'text' if form == 'text' else f'an rdf:{form} array'}")
        if form == "Seq" and len(value.items) != 1:
            return f"a list of {len(value.items)} items"
        return "empty" if value.default_text is None else Quoted(f'"{value.default_text}"')

    @query
    def is_date(self, key: str) -> bool:
        """Whether the entry can be read as a date."""
        return self._instant(key) is not None

    @query
    def is_same_instant(self, key: str, name: str) -> bool | None:
        """Whether the date under this key is that XMP date, in any time zone; null unless both are given."""
        value = self.xmp(name)
        in_info, in_xmp = self._instant(key), parse_xmp_date(value.text or "") if value else None
        if in_xmp is None or not self.dict.has(key):
            return None
        return in_info is not None and _zoned(in_info) == _zoned(in_xmp)

    def _instant(self, key: str) -> datetime | None:
        # An apostrophe after Z is a fault of form, which leaves the instant plain.
        return parse_date((self.stated(key) or "").replace("Z'", "Z", 1))


def _zoned(instant: datetime) -> datetime:
    """Take a time without a zone as GMT (7.9.4)."""
    return instant if instant.tzinfo else instant.replace(tzinfo=UTC)
