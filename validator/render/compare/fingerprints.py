"""A digest of all that decides a page's look. Two pages with the same one need not be rendered.

It does not depend on object numbers, compression or encryption. When in doubt it differs, which costs only time.
"""

from __future__ import annotations

import os
from hashlib import sha256
from typing import TYPE_CHECKING

from validator.cos.filters import IMAGE_CODECS
from validator.cos.stream import Stream
from validator.errors import UndecidableError
from validator.grammar.objects import Dict, Object, resolve
from validator.render.view import visible_box

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.pages import Page

_UNSEEN_IN_STREAM = {"Length", "Filter", "DecodeParms", "DL", "Metadata", "PieceInfo", "LastModified", "StructParents"}
_UNSEEN_IN_ANNOTATION = {"P", "Parent", "Popup", "IRT", "Dest", "A", "AA", "M", "NM", "CreationDate", "StructParent"}
_FROM_FIELD = ("FT", "Ff", "V", "DV", "DA", "DR", "Q", "Opt", "I", "TI", "MaxLen", "RV")
_FROM_FORM = ("NeedAppearances", "DA", "DR", "Q")
_MAX_DEPTH = 100


class Fingerprints:
    """Digests the pages of one document, and what they share only once."""

    def __init__(self, document: Document) -> None:
        self._limits = document.limits
        self._catalog = document.catalog
        self._known: dict[int, bytes] = {}
        self._kept: list[object] = []
        """Holds what `_known` names by identity."""
        self._depths: dict[int, int] = {}
        self._in_loops: set[int] = set()
        """Objects whose digest leaves out something above them, to which they lead back."""
        self._loops_met = 0
        layers = (self._catalog.dictionary("OCProperties") or Dict()).dictionaries("OCGs")
        # Two layers may be alike in all but their state.
        self._layer_numbers = {id(layer): number for number, layer in enumerate(layers)}

    def of(self, page: Page) -> bytes:
        try:
            return self._page(page)
        except UndecidableError:
            return os.urandom(32)  # nothing is proved, so the page is rendered

    def _page(self, page: Page) -> bytes:
        geometry = [*map(float, visible_box(page, "crop")), page.rotation, float(page.user_unit)]
        digest = sha256(repr(geometry).encode())
        for shared in (self._catalog.get("OCProperties"), page.resources, page.dict.get("Group")):
            digest.update(self._whole(shared))
        for annotation in page.dict.dictionaries("Annots"):
            digest.update(self._whole(self._annotation(annotation)))
        for stream in page.dict.one_or_many("Contents"):
            digest.update(self._whole(stream))
        return digest.digest()

    def _annotation(self, annotation: Dict) -> Object:
        seen = Dict({key: value for key, value in annotation.items() if key not in _UNSEEN_IN_ANNOTATION})
        if annotation.name("Subtype") != "Widget":
            return seen
        form = self._catalog.dictionary("AcroForm") or Dict()
        parts: list[Object] = [seen, [form.get(key) for key in _FROM_FORM]]
        field = annotation.dictionary("Parent")
        while field is not None:
            if len(parts) > self._limits.nesting:
                raise self._limits.exceeded("nesting", "the depth of a form field")
            parts.append([field.get(key) for key in _FROM_FIELD])
            field = field.dictionary("Parent")
        return parts

    def _whole(self, value: Object) -> bytes:
        """Digest an object, then complete the digests of the loops inside it with that, which covers them all."""
        digest = os.urandom(32)
        try:
            digest = self._digest(value)
        finally:
            for identity in self._in_loops:
                self._known[identity] = sha256(self._known[identity] + digest).digest()
            self._in_loops.clear()
            self._depths.clear()
        return digest

    def _digest(self, value: Object) -> bytes:
        value = resolve(value)
        if not isinstance(value, Dict | list):
            return sha256(repr(int(value) if type(value) is float and value.is_integer() else value).encode()).digest()
        identity = id(value)
        if identity in self._known:
            self._loops_met += identity in self._in_loops
            return self._known[identity]
        if identity in self._depths:
            self._loops_met += 1
            return sha256(b"back to %d" % self._depths[identity]).digest()
        if len(self._depths) > _MAX_DEPTH:
            raise UndecidableError("the objects are nested too deeply to digest")
        self._depths[identity] = len(self._depths)
        loops_before = self._loops_met
        parts = [b"[", *map(self._digest, value)] if isinstance(value, list) else self._entries(value)
        del self._depths[identity]
        if self._loops_met > loops_before:
            self._in_loops.add(identity)
        self._kept.append(value)
        self._known[identity] = sha256(b"".join(parts)).digest()
        return self._known[identity]

    def _entries(self, dictionary: Dict) -> list[bytes]:
        if dictionary is self._catalog or ("Parent" in dictionary and dictionary.name("Type") == "Page"):
            return [b"a link"]  # a signature or a rich annotation may point at these; it does not draw them
        parts = [b"<%d>" % self._layer_numbers.get(id(dictionary), -1)]
        unseen = _UNSEEN_IN_STREAM if isinstance(dictionary, Stream) else ()
        for key in sorted(dictionary):
            if key not in unseen and dictionary.has(key):
                parts += repr(key).encode(), self._digest(dictionary[key])
        return parts + self._data(dictionary) if isinstance(dictionary, Stream) else parts

    def _data(self, stream: Stream) -> list[bytes]:
        digest = sha256()
        try:
            for piece in stream.pieces():
                digest.update(piece)
        except UndecidableError:
            return [os.urandom(32)]  # remembered, so that a stream too large to decode is not tried for every page
        filters = stream.filters
        if stream.is_damaged:  # PDFium may save more or less of it than pdfvet does
            for piece in stream.raw_pieces():
                digest.update(piece)
        else:
            filters = filters[next((i for i, (name, _) in enumerate(filters) if name in IMAGE_CODECS), len(filters)) :]
        return [digest.digest(), *(self._digest(part) for undone in filters for part in undone)]
