"""What PDF/X has a file declare: its edition, its printing condition and its trapping (PDF Reference 1.4, 9.10)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.cos.text import text_at
from validator.faults import Place, Quoted
from validator.grammar.objects import Dict
from validator.model.colour.intents import PRINT, OutputIntent
from validator.model.interactive.annotations import Annotation, page_annotations
from validator.model.interactive.optional_content import Layer
from validator.model.metadata.claims import claimed_edition
from validator.model.metadata.packet import main_packet, xmp_text
from validator.model.prepress.boxes import PrintPage, print_pages
from validator.model.subject import DictSubject, fact, per_document, query

if TYPE_CHECKING:
    from validator.model.document import Document

_EARLY_EDITIONS = ("2001", "2002")


class PrintIntent(OutputIntent):
    """The document's PDF/X output intent."""

    @classmethod
    def find(cls, document: Document) -> Iterator[PrintIntent]:
        for entry in document.catalog.dictionaries("OutputIntents"):
            if entry.name("S") == PRINT:
                yield cls(document, entry, None, None)

    @fact
    def condition(self) -> str:
        """OutputConditionIdentifier as text; empty if there is none."""
        return Quoted((text_at(self.dict, "OutputConditionIdentifier") or "").strip())

    @fact
    def names_icc_registry(self) -> bool:
        """Whether RegistryName is the ICC's registry of printing conditions."""
        return bool(
            re.fullmatch(r"https?://(www\.)?color\.org(/.*)?", (text_at(self.dict, "RegistryName") or "").strip())
        )

    @fact
    def model(self) -> str | None:
        """Gray, RGB or CMYK: that of its profile. The registry's conditions are CMYK."""
        if self.profile is None:
            return "CMYK" if self.names_icc_registry else None
        return "Gray" if self.profile.space == "GRAY" else self.profile.space


class PrintExchange(DictSubject):
    """The document as a PDF/X file. Its dictionary is the catalog."""

    @classmethod
    def find(cls, document: Document) -> Iterator[PrintExchange]:
        yield exchange(document)

    def place(self) -> Place:
        return Place(self.dict)

    @fact
    def info(self) -> Dict:
        """The Info dictionary; empty if there is none."""
        return self.document.info

    @query
    def stated(self, key: str) -> str:
        """An Info entry that is a string, without white space around it; else empty."""
        return (text_at(self.info, key) or "").strip(" \t\r\n\0")

    @query
    def xmp(self, name: str) -> str:
        """The text of an XMP property, such as "pdf:Trapped"; empty if there is none."""
        return (xmp_text(self.document, name) or "").strip()

    @query
    def xmp_names(self, prefix: str) -> list[str]:
        """The local names of the XMP properties in the namespace that usually has this prefix."""
        packet = main_packet(self.document)
        return packet.names_in(prefix) if packet else []

    @fact
    def edition(self) -> str | None:
        """The edition claimed, such as PDF/X-1a:2001."""
        return claimed_edition(self.document, "PDF/X")

    @fact
    def is_early_edition(self) -> bool:
        """Whether that is of 2001 or 2002, and so rests on PDF 1.3."""
        return (self.edition or "").endswith(_EARLY_EDITIONS)

    @fact
    def intents(self) -> list[PrintIntent]:
        """The output intents with the subtype GTS_PDFX."""
        return list(PrintIntent.find(self.document))

    @fact
    def intent(self) -> PrintIntent | None:
        """The first of them."""
        return self.intents[0] if self.intents else None

    @fact
    def bleed_box_count(self) -> int:
        """The pages that have a BleedBox."""
        return sum(sheet.box("BleedBox") is not None for sheet in print_pages(self.document))

    @fact
    def page_count(self) -> int:
        """The pages really found."""
        return len(self.document.pages)

    @fact
    def layers(self) -> list[Layer]:
        """The optional content groups."""
        return list(Layer.find(self.document))


@per_document
def exchange(document: Document) -> PrintExchange:
    return PrintExchange(document, document.catalog)


class InExchange(DictSubject):
    """A dictionary whose rules depend on the PDF/X edition or intent."""

    @fact
    def exchange(self) -> PrintExchange:
        """The document as a PDF/X file."""
        return exchange(self.document)


class NestedBox(InExchange):
    """Two boxes of a page, of which the first belongs inside the second."""

    inner: str
    """TrimBox, ArtBox, BleedBox or CropBox."""
    outer: str
    """BleedBox, CropBox or MediaBox."""
    overhang: float
    """The points by which the first sticks out."""

    def __init__(self, sheet: PrintPage, inner: str, outer: str, overhang: float) -> None:
        super().__init__(sheet.document, sheet.dict)
        self.sheet, self.inner, self.outer, self.overhang = sheet, inner, outer, overhang

    @classmethod
    def find(cls, document: Document) -> Iterator[NestedBox]:
        pairs = [(inner, outer) for inner in ("TrimBox", "ArtBox") for outer in ("BleedBox", "CropBox", "MediaBox")]
        for sheet in print_pages(document):
            for inner, outer in (*pairs, ("BleedBox", "CropBox"), ("BleedBox", "MediaBox")):
                if (overhang := sheet.overhang(inner, outer)) is not None:
                    yield cls(sheet, inner, outer, overhang)

    def place(self) -> Place:
        return Place(self.dict, self.sheet.page.number, self.sheet.box(self.inner))


class PlacedAnnotation(InExchange):
    """An annotation, against the boxes of its page."""

    annotation: Annotation
    """The annotation itself."""
    sheet: PrintPage
    """Its page."""

    def __init__(self, annotation: Annotation, sheet: PrintPage) -> None:
        super().__init__(annotation.document, annotation.dict)
        self.annotation, self.sheet = annotation, sheet

    @classmethod
    def find(cls, document: Document) -> Iterator[PlacedAnnotation]:
        sheets = print_pages(document)
        return (cls(entry, sheets[entry.page.number - 1]) for entry in page_annotations(document).values())

    def place(self) -> Place:
        return self.annotation.place()

    @query
    def reach_into(self, box: list[float] | None) -> float:
        """The points that its Rect would have to move to clear this box. A Rect with no area is clear of any."""
        rect = self.annotation.rect
        if rect is None or box is None or not (self.annotation.width and self.annotation.height):
            return 0.0
        depth = min(rect[2] - box[0], box[2] - rect[0], rect[3] - box[1], box[3] - rect[1])
        return max(0.0, depth) * self.sheet.page.user_unit


class EmbeddedInExchange(InExchange):
    """A file specification that embeds its file."""

    name: str
    """The file's name."""

    @classmethod
    def find(cls, document: Document) -> Iterator[EmbeddedInExchange]:
        from validator.model.interactive.files import FileSpecification

        for specification in FileSpecification.find(document):
            if specification.is_embedded:
                found = cls(document, specification.dict)
                found.name = specification.name
                yield found


class StreamInExchange(InExchange):
    """A stream, used or not."""

    def __init__(self, document: Document, stream: Stream) -> None:
        super().__init__(document, stream)
        self.stream = stream

    @classmethod
    def find(cls, document: Document) -> Iterator[StreamInExchange]:
        return (cls(document, stream) for stream in document.file.streams)

    @fact
    def filters(self) -> list[str]:
        """The names of its filters."""
        return [name for name, _ in self.stream.filters]


class IdleResource(DictSubject):
    """A graphics state, image or form that the file holds and no page uses."""

    kind: str
    """graphics state, image or form."""

    @classmethod
    def find(cls, document: Document) -> Iterator[IdleResource]:
        from validator.model.content.use import content_use
        from validator.model.graphics.listed import listed
        from validator.model.images.image import UsedImage

        use = content_use(document)
        used: set[Dict] = {*use.ext_gstates, *(drawn.xobject for drawn in use.xobjects)}
        used.update(image.dict for image in UsedImage.find(document))
        kinds: dict[str | None, str] = {"Image": "image", "Form": "form", "PS": "form"}
        held: dict[Dict, str | None] = dict.fromkeys(listed(document).states, "graphics state")
        held.update((stream, kinds.get(stream.name("Subtype"))) for stream in document.file.streams)
        for dictionary, kind in held.items():
            if kind and dictionary not in used:
                found = cls(document, dictionary)
                found.kind = kind
                yield found
