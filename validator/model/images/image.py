"""Images, in streams of their own and inline (PDF Reference 1.4, 4.8)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from validator.cos.filters import HARMLESS_FAULTS, IMAGE_CODECS, decode
from validator.cos.stream import Stream, sound_size, stream_at
from validator.faults import Fault, Place
from validator.grammar.inline_image import InlineImage
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.colour.spaces import ColourSpace, colour_space
from validator.model.content.use import content_use
from validator.model.graphics.listed import attached_images, listed
from validator.model.graphics.places import painted_place
from validator.model.images.codecs import CodecHeader, Cursor, FaxHeader, HeaderError, Jbig2Header, JpegHeader
from validator.model.images.jpeg2000 import Jpeg2000Header
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.content.records import InlineImageUse, Site
    from validator.model.document import Document

_HEADERS: dict[str, type[CodecHeader]] = {
    "DCTDecode": JpegHeader,
    "JPXDecode": Jpeg2000Header,
    "JBIG2Decode": Jbig2Header,
    "CCITTFaxDecode": FaxHeader,
}


class Image(DictSubject):
    """An image that resources list or content holds, or the mask, soft mask or alternate of one."""

    def __init__(self, document: Document, dictionary: Dict, inline_data: bytes = b"") -> None:
        super().__init__(document, dictionary)
        self.inline_data = inline_data
        """The data of an inline image, still filtered."""
        if inline_data.startswith(b"\n\xff\xd8") and self.codec == "DCTDecode":  # after ID and a two-byte line end
            self.inline_data = inline_data[1:]
        self._is_inline_damaged = False

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        yield from (cls(document, stream) for stream in listed(document).images)
        yield from (cls._of_inline(document, use) for use in content_use(document).inline_images)

    @classmethod
    def _of_inline(cls, document: Document, use: InlineImageUse) -> Self:
        image = cls(document, use.image.dict, use.image.data)
        image.space = colour_space(document, use.space.value, use.space.resources) if use.space else None
        return image

    def place(self) -> Place:
        if not self.sites:
            return Place(self.dict)
        site = self.sites[0]
        if self.is_inline:
            return painted_place(self.document, site, (site.stream, site.offset))
        return painted_place(self.document, site, _drawn(self.document)[self.dict][0], self.dict)

    def faults(self) -> Iterator[Fault]:
        if self.document.options.decode_images and self.header and not self.header.problem:
            from validator.model.images.samples import decoding_problem

            if problem := decoding_problem(self):
                yield Fault("image/data-damaged", self.place(), format=self.header.format, problem=problem)

    @property
    def sites(self) -> list[Site]:
        """Where each page first paints it, or the image that it belongs to."""
        drawn = _drawn(self.document).get(self.dict)
        return drawn[1] if drawn else []

    @fact
    def is_inline(self) -> bool:
        """Whether it is written inside a content stream."""
        return type(self.dict) is not Stream

    @fact
    def is_stencil(self) -> bool:
        """Whether it is an image mask."""
        return self.dict.boolean("ImageMask") is True

    @fact
    def space(self) -> ColourSpace | None:
        """Its colour space, before any default space is applied."""
        return colour_space(self.document, self.dict.get("ColorSpace"))

    @fact
    def components(self) -> int | None:
        """The numbers in one sample, according to its dictionary."""
        return 1 if self.is_stencil else (self.space.components or None) if self.space else None

    @fact
    def depth(self) -> int | None:
        """The bits in one component, according to its dictionary; null if that is no depth that PDF has."""
        depth = 1 if self.is_stencil else self.dict.integer("BitsPerComponent")
        return depth if depth in (1, 2, 4, 8, 16) else None

    @fact
    def greatest_sample(self) -> int | None:
        """The greatest value that this depth can hold."""
        return (1 << self.depth) - 1 if self.depth else None

    @fact
    def soft_mask(self) -> Dict | None:
        """The image in its SMask entry."""
        return stream_at(self.dict, "SMask")

    @lazy
    def filters(self) -> list[tuple[str, Dict | None]]:
        return (self.dict if type(self.dict) is Stream else InlineImage(self.dict, self.inline_data)).filters

    @fact
    def codec(self) -> str | None:
        """DCTDecode, JPXDecode, JBIG2Decode or CCITTFaxDecode; null if its data is plain samples."""
        return next((name for name, _ in self.filters if name in IMAGE_CODECS), None)

    @property
    def codec_parameters(self) -> Dict:
        return dict(self.filters).get(self.codec or "") or Dict()

    def pieces(self) -> Iterator[bytes]:
        """Yield its data, decoded up to the codec."""
        return self.dict.pieces() if type(self.dict) is Stream else self._inline_pieces()

    def _inline_pieces(self) -> Iterator[bytes]:
        def note(fault: Fault) -> None:  # `InlineImageData` is what the rules judge it by
            self._is_inline_damaged |= fault.rule not in HARMLESS_FAULTS

        allowance = self.document.file.allowance
        for piece in decode(iter([self.inline_data]), self.filters, note, allowance):
            allowance.spend("decoded_bytes", len(piece))
            yield piece

    @property
    def is_damaged(self) -> bool:
        """Whether a filter ahead of the codec has failed so far."""
        return self.dict.is_damaged if type(self.dict) is Stream else self._is_inline_damaged

    @fact
    def header(self) -> CodecHeader | None:
        """What its compressed data says about itself; null for plain samples, or if the data cannot be had."""
        if self.codec not in _HEADERS or (not self.is_inline and self.dict.has("F")):
            return None
        header = _HEADERS[self.codec]()
        try:
            header.read(Cursor(self.pieces(), self.document.limits), self.codec_parameters)
        except HeaderError as error:
            header.problem = str(error)
        return None if header.problem and self.is_damaged else header

    @fact
    def jpeg_2000(self) -> Jpeg2000Header | None:
        """That header, if the data is JPEG 2000."""
        return self.header if self.codec == "JPXDecode" and isinstance(self.header, Jpeg2000Header) else None

    @fact
    def needed_bytes(self) -> int | None:
        """The size of its samples, with each row padded to a whole byte."""
        width, height = self.dict.integer("Width") or 0, self.dict.integer("Height") or 0
        if width < 1 or height < 1 or not self.components or not self.depth:
            return None
        return (width * self.components * self.depth + 7) // 8 * height

    @fact
    def data_bytes(self) -> int | None:
        """The size of its plain samples; null if it is inline, has a codec or cannot be decoded."""
        return None if self.codec else sound_size(self.dict)


class UsedImage(Image):
    """An image that a page paints, or the mask, soft mask or alternate of one."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        yield from (cls(document, image) for image in _drawn(document) if type(image) is Stream)
        yield from (cls._of_inline(document, use) for use in content_use(document).inline_images)

    @fact
    def is_mask(self) -> bool:
        """Whether it is an image mask, or serves as one in another image's Mask entry."""
        return self.is_stencil or _drawn(self.document)[self.dict][0].value("Mask") is self.dict


@per_document
def _drawn(document: Document) -> dict[Dict, tuple[Dict, list[Site]]]:
    """Map each image in use to the painted image that it is or belongs to, and that one's sites."""
    use = content_use(document)
    drawn: dict[Dict, tuple[Dict, list[Site]]] = {}
    for record, sites in use.xobjects.items():
        if record.xobject.name("Subtype") == "Image":
            drawn.setdefault(record.xobject, (record.xobject, sites))
    pending = list(drawn)
    for image in pending:
        for part in attached_images(image):
            if part not in drawn:
                drawn[part] = drawn[image]
                pending.append(part)
    for inline, sites in use.inline_images.items():
        drawn.setdefault(inline.image.dict, (inline.image.dict, sites))
    return drawn
