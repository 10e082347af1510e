"""What pages paint, by whether it is tagged or an artifact (ISO 32000-1, 14.8.2.2)."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple, Self

from validator.cos.stream import Stream
from validator.faults import Place
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.content.records import IMAGE, PATH, SHADING, TEXT, MarkedContent, MarkedSequence
from validator.model.content.use import content_use
from validator.model.structure.elements import has_default_language, is_marked
from validator.model.structure.locate import Piece, box_of, locator, text_of, with_words
from validator.model.structure.parents import element_in, parent_tree
from validator.model.structure.tree import structure_tree
from validator.model.subject import DictSubject, Subject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

KINDS = {TEXT: "text", PATH: "path", IMAGE: "image", SHADING: "shading"}
# The state that content inherits from the sequences and elements around it, as bits.
TAGGED, ARTIFACT, LANGUAGE = 1, 2, 4

Sequences = list[MarkedSequence | None]


class Drawing(NamedTuple):
    """A page's content, or a form's in one inherited state."""

    content: MarkedContent
    page: int
    by_state: dict[int, Sequences]
    """Its sequences by the state inside them. None stands for what is outside all sequences."""
    crossings: dict[bool, Sequences]
    """Where an artifact begins in tagged content (True), and tagged content in an artifact (False)."""


class Coverage:
    """Follows each page into its forms. A form is read at most once for each state."""

    def __init__(self, document: Document) -> None:
        self.parents = parent_tree(document)
        self.marked = content_use(document).marked
        self.drawings: list[Drawing] = []
        self._element_states: dict[Dict | None, int] = {None: 0}
        seen: set[tuple[Dict, int]] = set()
        for page in document.pages:
            pending: deque[tuple[Dict, int]] = deque([(page.dict, LANGUAGE if has_default_language(document) else 0)])
            while pending:
                owner, state = visit = pending.popleft()
                if visit not in seen and owner in self.marked:
                    seen.add(visit)
                    pending.extend(self._read(self.marked[owner], page.number, state))

    def element_state(self, element: Dict | None) -> int:
        if element not in self._element_states:
            ancestry = self.parents.ancestry(element)
            self._element_states[element] = TAGGED * ancestry.is_rooted | LANGUAGE * ancestry.has_language
        return self._element_states[element]

    def _read(self, content: MarkedContent, page: int, inherited: int) -> list[tuple[Dict, int]]:
        """Note the drawing, and return the forms that it draws with their states."""
        drawing = Drawing(content, page, {inherited: [None]}, {})
        self.drawings.append(drawing)
        elements = self.parents.elements_in(content.owner)
        states: dict[MarkedSequence | None, int] = {None: inherited}
        for sequence in content.sequences:
            own = self.element_state(element_in(elements, sequence.mcid))
            state = states.get(sequence.parent, inherited) | own
            if sequence.tag == "Artifact":
                state |= ARTIFACT
                if state & TAGGED:
                    drawing.crossings.setdefault(True, []).append(sequence)
            elif own & TAGGED and state & ARTIFACT:
                drawing.crossings.setdefault(False, []).append(sequence)
            if not state & LANGUAGE and sequence.properties and sequence.properties.string("Lang") is not None:
                state |= LANGUAGE
            states[sequence] = state
            drawing.by_state.setdefault(state, []).append(sequence)
        return [
            (xobject, states.get(around, inherited) | self.element_state(self.parents.element_of(xobject)))
            for xobject, around in content.xobjects
        ]

    def only_tagged_images(self, content: MarkedContent) -> set[MarkedSequence | None]:
        """Return the sequences in which every image XObject is itself a content item."""
        verdicts: dict[MarkedSequence | None, bool] = {}
        for xobject, around in content.xobjects:
            if xobject.name("Subtype") == "Image":
                is_tagged = bool(self.element_state(self.parents.element_of(xobject)) & TAGGED)
                verdicts[around] = verdicts.get(around, True) and is_tagged
        return {around for around, is_tagged in verdicts.items() if is_tagged}


@per_document
def coverage(document: Document) -> Coverage:
    return Coverage(document)


class PagePart(Subject):
    """Some of the marked-content sequences of one page or form."""

    def __init__(self, document: Document, drawing: Drawing, sequences: Sequences, kind: str | None = None) -> None:
        self.document = document
        self.drawing = drawing
        self.sequences = sequences
        self._kind = kind

    @classmethod
    def find(cls, document: Document) -> Iterable[PagePart]:
        return [*PaintedContent.find(document), *ArtifactCrossing.find(document)]

    @lazy
    def pieces(self) -> list[Piece]:
        page = locator(self.document).page_content(self.drawing.page)
        owner = self.drawing.content.owner
        keys = [(owner, mark.stream, mark.offset) if mark else (owner, None, 0) for mark in self.sequences]
        found = [piece for key in keys for piece in page.by_sequence.get(key, ())] if page else []
        return sorted((piece for piece in found if self._kind in (None, piece.kind)), key=lambda piece: piece.order)

    def place(self) -> Place:
        first, content = self.sequences[0], self.drawing.content
        site = next(iter(content.unmarked.values()), None)
        source = first.stream if first else site.stream if site else content.owner
        return Place(source, self.drawing.page, box_of(self.pieces))

    @fact
    def label(self) -> str:
        """What a message calls it: its kind and its first words."""
        names = {"text": "the text", "path": "line art", "image": "an image", "shading": "a shading", None: "content"}
        text = text_of(self.pieces)
        return with_words(names["text" if text else self._kind], text)


class PaintedContent(PagePart):
    """All of one kind that a page or form paints with the same tagging. Annotation appearances are not included."""

    kind: str
    """text, path, image or shading."""
    is_tagged: bool
    """Whether it belongs to an element from which P leads up to the root."""
    is_artifact: bool
    """Whether it is inside a sequence with the tag Artifact."""
    has_language: bool
    """Whether the catalog, an element or a sequence around it states a language."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        survey = coverage(document)
        for drawing in survey.drawings:
            outside = sum(drawing.content.unmarked)
            for state, sequences in drawing.by_state.items():
                painted = {mark.paints if mark else outside for mark in sequences}
                for bit, kind in KINDS.items():
                    if not any(bits & bit for bits in painted):
                        continue
                    exempt = survey.only_tagged_images(drawing.content) if bit == IMAGE else ()
                    holding = [m for m in sequences if (m.paints if m else outside) & bit and m not in exempt]
                    if holding:
                        part = cls(document, drawing, holding, kind)
                        part.kind, part.is_tagged = kind, bool(state & TAGGED)
                        part.is_artifact, part.has_language = bool(state & ARTIFACT), bool(state & LANGUAGE)
                        yield part

    @fact
    def mcid(self) -> int | None:
        """The first MCID of the sequences that hold it."""
        return next((mark.mcid for mark in self.sequences if mark and mark.mcid is not None), None)

    @fact
    def in_tagged_file(self) -> bool:
        """Whether MarkInfo says that the file is tagged, and it has a structure tree."""
        return is_marked(self.document) and structure_tree(self.document).exists


class ArtifactCrossing(PagePart):
    """Where an artifact and tagged content lie one inside the other, in one page or form."""

    inner: str
    """Which is inside: artifact or tagged."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        for drawing in coverage(document).drawings:
            for is_artifact_inside, sequences in drawing.crossings.items():
                crossing = cls(document, drawing, sequences)
                crossing.inner = "artifact" if is_artifact_inside else "tagged"
                yield crossing


class ArtifactProperties(DictSubject):
    """The property list of an artifact (ISO 32000-1, Table 330)."""

    def __init__(self, document: Document, properties: Dict, where: Place) -> None:
        super().__init__(document, properties)
        self._place = where

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        seen: set[Dict] = set()
        for content in content_use(document).marked.values() if is_marked(document) else ():
            for mark in content.sequences:
                if mark.tag == "Artifact" and mark.properties and mark.properties not in seen:
                    seen.add(mark.properties)
                    yield cls(document, mark.properties, Place(mark.stream, content.page, operation=mark.offset))

    def place(self) -> Place:
        return self._place


class TaggedForm(DictSubject):
    """A form XObject with StructParents, which says that it holds content items."""

    is_drawn_repeatedly: bool
    """Whether it is drawn more than once, itself or as part of another form."""

    def __init__(self, document: Document, content: MarkedContent, is_drawn_repeatedly: bool) -> None:
        super().__init__(document, content.owner)
        self.page = content.page
        self.is_drawn_repeatedly = is_drawn_repeatedly

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        marked = content_use(document).marked
        forms = [content for owner, content in marked.items() if type(owner) is Stream and owner.has("StructParents")]
        repeated = _drawn_repeatedly(marked) if forms else set()
        return (cls(document, content, content.owner in repeated) for content in forms)

    def place(self) -> Place:
        return Place(self.dict, self.page)


def _drawn_repeatedly(marked: dict[Dict, MarkedContent]) -> set[Dict]:
    uses: Counter[Dict] = Counter()
    for content in marked.values():
        for (xobject, _), count in content.xobjects.items():
            uses[xobject] += count
    pending = [xobject for xobject, count in uses.items() if count > 1]
    repeated: set[Dict] = set()
    while pending:
        form = pending.pop()
        if form not in repeated and form in marked:
            repeated.add(form)
            pending.extend(xobject for xobject, _ in marked[form].xobjects)
    return repeated
