"""File specifications and embedded files (ISO 32000-1, 7.11)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.cos.text import name_text, text_at
from validator.cos.trees import name_tree
from validator.errors import UndecidableError
from validator.faults import Place, Quoted
from validator.grammar.objects import Dict, resolve
from validator.lazy import lazy
from validator.model.interactive.annotations import Annotation, page_annotations
from validator.model.subject import DictSubject, fact, per_document, query

if TYPE_CHECKING:
    from validator.model.document import Document

HEADER_WINDOW = 1024
NAME_KEYS = ("UF", "F", "Unix", "DOS", "Mac")


class FileSpecification(DictSubject):
    """A dictionary that names a file, outside this one or embedded in it."""

    @classmethod
    def find(cls, document: Document) -> Iterable[FileSpecification]:
        return _survey(document).specifications

    def place(self) -> Place:
        annotation = _attaching_annotations(self.document).get(self.dict)
        return annotation.place()._replace(source=self.dict) if annotation else Place(self.dict)

    @fact
    def name(self) -> str:
        """The file's name."""
        names = (text_at(self.dict, key) for key in NAME_KEYS)
        return Quoted(next(filter(None, names), "(no name)"))

    @fact
    def is_embedded(self) -> bool:
        """Whether it has an EF entry."""
        return self.dict.has("EF")

    @fact
    def is_associated(self) -> bool:
        """Whether the catalog, a page, an annotation, an XObject, a tag or marked content lists it as its own."""
        return self.dict in _survey(self.document).associated

    @fact
    def is_in_name_tree(self) -> bool:
        """Whether the document's EmbeddedFiles tree lists it."""
        return self.dict in _survey(self.document).listed


class EmbeddedFile(DictSubject):
    """The stream that holds an embedded file."""

    specification: FileSpecification
    """The first file specification that leads to it."""

    def __init__(self, specification: FileSpecification, stream: Stream) -> None:
        super().__init__(specification.document, stream)
        self.specification = specification
        self.stream = stream
        self._conformity: dict[tuple[str, ...], bool] = {}

    @classmethod
    def find(cls, document: Document) -> Iterable[EmbeddedFile]:
        return embedded_files(document)

    def place(self) -> Place:
        return self.specification.place()._replace(source=self.dict)

    @fact
    def name(self) -> str:
        """The file's name."""
        return self.specification.name

    @fact
    def media_type(self) -> str | None:
        """Subtype, such as text/xml."""
        subtype = self.dict.name("Subtype")
        return None if subtype is None else name_text(subtype)

    @fact
    def size(self) -> int:
        """Its bytes, once decoded."""
        return self.stream.size()

    @fact
    def is_pdf(self) -> bool:
        """Whether it starts as a PDF does."""
        return b"%PDF-" in self.stream.head(HEADER_WINDOW)

    @query
    def conforms_to_any(self, profiles: list[str]) -> bool:
        """Whether it is a PDF that passes one of these profiles."""
        key = tuple(profiles)
        if key not in self._conformity:
            self._conformity[key] = self.is_pdf and self._passes_any(profiles)
        return self._conformity[key]

    def _passes_any(self, profiles: list[str]) -> bool:
        report = self.document.check_embedded(self.stream.data(), profiles)
        passes = "pass" in report.verdicts.values()
        if not passes and "undecided" in report.verdicts.values():
            raise UndecidableError(f"in the PDF embedded as object {self.stream.owner}, {report.undecided[0].cause}")
        return passes


class _Survey:
    """One pass over the file's dictionaries, as a file specification and an AF entry can sit anywhere."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.specifications: list[FileSpecification] = []
        self._associating: list[Dict] = []
        self._property_lists: set[Dict] = set()
        for dictionary in document.file.dictionaries():
            if dictionary.get("Type") == "Filespec" or ("EF" in dictionary and dictionary.dictionary("EF")):
                self.specifications.append(FileSpecification(document, dictionary))
            if "AF" in dictionary:
                self._associating.append(dictionary)
            if "Properties" in dictionary and (properties := dictionary.dictionary("Properties")):
                self._property_lists.add(properties)

    @lazy
    def associated(self) -> set[Dict]:
        entries = [(holder, "AF") for holder in self._associating if self._is_part_of_document(holder)]
        for properties in self._property_lists:
            # Marked content names its files by a resource: an array (ISO 19005-3, Annex E), or a dictionary with MCAF.
            for name in properties:
                holder = properties.dictionary(name)
                entries.append((properties, name) if holder is None else (holder, "MCAF"))
        distinct = {id(holder.value(key)): (holder, key) for holder, key in entries}
        return {file for holder, key in distinct.values() for file in holder.dictionaries(key)}

    def _is_part_of_document(self, holder: Dict) -> bool:
        """Tell whether it is one of the things that a file can be associated with (ISO 19005-3, Annex E)."""
        document = self.document
        if holder is document.catalog or holder in document.page_numbers or holder in page_annotations(document):
            return True
        if type(holder) is Stream:
            return holder.name("Subtype") in ("Form", "Image")
        return holder in self._elements

    @lazy
    def _elements(self) -> set[Dict]:
        from validator.model.structure.tree import structure_tree

        return {node.dict for node in structure_tree(self.document).nodes}

    @lazy
    def listed(self) -> set[Dict]:
        tree = self.document.names.dictionary("EmbeddedFiles")
        return {entry for entry in map(resolve, name_tree(tree).values()) if isinstance(entry, Dict)}


@per_document
def _survey(document: Document) -> _Survey:
    return _Survey(document)


@per_document
def _attaching_annotations(document: Document) -> dict[Dict | None, Annotation]:
    return {annotation.dict.dictionary("FS"): annotation for annotation in page_annotations(document).values()}


@per_document
def embedded_files(document: Document) -> list[EmbeddedFile]:
    found: dict[Dict, EmbeddedFile] = {}
    for specification in _survey(document).specifications:
        streams = specification.dict.dictionary("EF") or Dict()
        for stream in map(streams.value, NAME_KEYS):
            if type(stream) is Stream and stream not in found:
                found[stream] = EmbeddedFile(specification, stream)
    return list(found.values())
