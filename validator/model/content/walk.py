"""Surveys every page, and each form, pattern and glyph once for each state that it inherits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

from validator.cos.stream import Stream
from validator.faults import LargeValue
from validator.grammar.content_scanner import LARGE_VALUE, Note
from validator.grammar.inline_image import InlineImage
from validator.grammar.objects import Dict
from validator.limits import MIB
from validator.model.content.budget import Budget
from validator.model.content.outline import Outliner, Step
from validator.model.content.recorder import Outcome
from validator.model.content.records import (
    CUTTING_SHORT,
    ContentFault,
    InlineImageUse,
    MarkedContent,
    Site,
    TransparencyUse,
    XObjectUse,
)
from validator.model.content.resources import Resources, default_spaces, inline_components
from validator.model.content.shown import ShownText
from validator.model.content.sources import Source, appearance_streams, glyph_streams, own_resources
from validator.model.content.state import Colour, GraphicsState, Space, entering_form, transparency_group
from validator.model.content.survey import Survey

if TYPE_CHECKING:
    from validator.model.content.use import ContentUse
    from validator.model.document import Document
    from validator.model.pages import Page

_BYTES_KEPT = 64 * MIB
"""For parsed forms, all together. A form beyond this is parsed again if it is drawn in another state."""
_STEP_BYTES = 128
_LIKE_SIZES_KEPT = 1000
_Report = Callable[..., None]


class Walk:
    def __init__(self, document: Document, use: ContentUse) -> None:
        self.use = use
        self.shown = ShownText(use.text)
        self._limits = document.limits
        self._outliner = Outliner()
        self._parsed: dict[Stream, tuple[Source, list[Step]]] = {}
        self._room = _BYTES_KEPT
        self._outcomes: dict[tuple[object, ...], Outcome] = {}
        self._open_fonts: set[Dict] = set()
        self._open: list[Stream] = []
        self._page_defaults: tuple[object, ...] = ()
        self._budget: Budget
        self._noted: set[tuple[object, ...]] = set()
        self._counts: Counter[str] = Counter()
        self._cut_short: set[Dict] = set()
        self._inline: dict[tuple[object, ...], InlineImageUse] = {}
        self._inline_bytes = 0
        self._marks = 0
        self._draws: dict[Dict, int] = {}

    def survey_page(self, page: Page) -> None:
        self._budget = Budget(page)
        self._page_defaults = default_spaces(page.resources)
        survey = Survey(self, page, Source.of_page(page), "page", page.dict.dictionary("Resources"), None)
        whole = survey.run(self._read(survey))
        for annotation in page.dict.dictionaries("Annots"):
            for form in appearance_streams(annotation):
                self._survey_appearance(page, form, whole)
        self._enter_in_tables(page, whole)

    def _survey_appearance(self, page: Page, form: Stream, whole: Outcome) -> None:
        site = Site(page.number, form, 0)
        whole.records.setdefault(("xobjects", XObjectUse(form, "appearance")), site)
        if transparency_group(form) is not None:
            whole.transparency.setdefault(TransparencyUse("group", form), site)
        black = Colour(Resources(page, own_resources(form), "appearance", _never).space("DeviceGray"))
        appearance = self.outcome(page, form, "appearance", entering_form(GraphicsState(black, black), form), _never)
        whole.children[appearance] = None
        whole.transparency.update(appearance.transparency)

    def _enter_in_tables(self, page: Page, whole: Outcome) -> None:
        found: dict[tuple[str, Any], Site] = {("transparency", use): site for use, site in whole.transparency.items()}
        outcomes, seen = [whole], {whole}
        for outcome in outcomes:
            for key, site in outcome.records.items():
                found.setdefault(key, site)
            fresh = [child for child in outcome.children if child not in seen]
            seen.update(fresh)
            outcomes += fresh
        for (table, record), site in found.items():
            if table == "text":
                record.pages.append(page.number)
            else:
                here = site if site.page == page.number else site._replace(page=page.number)
                getattr(self.use, table).setdefault(record, []).append(here)

    def outcome(
        self, page: Page, stream: Stream, kind: str, state: GraphicsState, fault: _Report, font: Dict | None = None
    ) -> Outcome:
        """Return what a stream uses when it starts in this state. `fault` reports in the stream that draws it."""
        if stream in self._open:
            fault("content/draws-itself", kind=kind, stream=stream)
            return Outcome()
        key = stream, kind, font, state, self._page_defaults
        known = self._outcomes.get(key) or self._outcomes.get((*key, page.resources))
        if known:
            return known
        source, steps = self._parsed.get(stream) or (Source(stream, [stream]), None)
        self._budget.enter(len(self._open))
        survey = Survey(self, page, source, kind, own_resources(stream, font), state)
        self._open.append(stream)
        outcome = survey.run(self._parse(stream, survey) if steps is None else iter(steps))
        self._open.pop()
        self._outcomes[(*key, page.resources) if outcome.reads_page else key] = outcome
        return outcome

    def font_outcome(self, page: Page, font: Dict, state: GraphicsState, fault: _Report) -> Outcome | None:
        """Return what all the glyphs of a Type 3 font use. None inside one of them, where that is not yet known."""
        if font in self._open_fonts:
            return None
        key = font, state, self._page_defaults
        known = self._outcomes.get(key) or self._outcomes.get((*key, page.resources))
        if known:
            return known
        whole = Outcome()
        self._open_fonts.add(font)
        for stream in glyph_streams(font).values():
            if stream not in self._open:
                glyph = self.outcome(page, stream, "glyph", state, fault, font)
                whole.records.update(glyph.records)
                whole.children.update(glyph.children)
                whole.transparency.update(glyph.transparency)
                whole.reads_page |= glyph.reads_page
        self._open_fonts.remove(font)
        self._outcomes[(*key, page.resources) if whole.reads_page else key] = whole
        return whole

    def _parse(self, stream: Stream, survey: Survey) -> Iterator[Step]:
        """Read a form, and keep its steps while there is room."""
        steps, kept, room = self._read(survey), [], self._room
        for step in steps:
            kept.append(step)
            room -= _STEP_BYTES + len(step[2] or b"")
            if room < 0:
                return chain(kept, steps)
        self._room = room
        self._parsed[stream] = survey.source, kept
        return iter(kept)

    def _read(self, survey: Survey) -> Iterator[Step]:
        source, page = survey.source, survey.page.number

        def report(note: Note) -> None:
            site = Site(page, *source.locate(note.offset))
            if note.rule == LARGE_VALUE:
                self.note_large_value(note.values["kind"], note.values["size"], site)
            else:
                self.note_fault(note.rule, lambda: site, note.values)
            if note.rule in CUTTING_SHORT:
                self._cut_short.add(source.owner)

        measure = inline_components(survey.page.document, survey.resources.in_force)
        return self._outliner.steps(source.reader(self._limits, report, measure))

    def is_cut_short(self, source: Source) -> bool:
        """Tell whether a fault swallowed the end of the stream, so that what is left open says nothing new."""
        return source.owner in self._cut_short

    def note_fault(self, rule: str, locate: Callable[[], Site], values: dict[str, object]) -> bool:
        """Keep a fault, once for each place. Tell whether more of its rule are wanted."""
        if self._counts[rule] >= self._limits.faults:
            return False
        site = locate()
        key = rule, site.stream, site.offset, values.get("opener")
        if key not in self._noted:
            self._noted.add(key)
            self._counts[rule] += 1
            self.use.faults.append(ContentFault(rule, site, values))
        return True

    def note_large_value(self, kind: str, size: float, site: Site) -> None:
        key = kind, size, site.stream
        # Standards differ in their limits, so a flood of one size must not hide a greater one.
        bucket = f"{kind} {int(abs(size)).bit_length()}"
        if key not in self._noted and self._counts[bucket] < _LIKE_SIZES_KEPT:
            self._noted.add(key)
            self._counts[bucket] += 1
            self.use.large_values.append(LargeValue(kind, size, site.place(), in_content=True))

    def count_draws(self, page: Page, owner: Dict, marked: MarkedContent) -> None:
        """Add up what a viewer has to draw. The survey reads a form once, so it would not notice billions."""
        drawn = sum(count * (1 + self._draws.get(xobject, 0)) for (xobject, _), count in marked.xobjects.items())
        self._draws[owner] = drawn
        if drawn > self._limits.form_draws:
            raise self._limits.exceeded("form_draws", f"the number of forms and images that page {page.number} draws")

    def count_mark(self) -> None:
        self._marks += 1
        if self._marks > self._limits.marked_sequences:
            raise self._limits.exceeded("marked_sequences", "the number of marked-content sequences")

    def note_save_depth(self, owner: Dict, depth: int, locate: Callable[[], Site]) -> None:
        if owner not in self.use.save_depths or depth > self.use.save_depths[owner][0]:
            self.use.save_depths[owner] = depth, locate()

    def inline_use(self, image: InlineImage, space: Space | None) -> InlineImageUse:
        """Return one record for all equal images."""
        key = image.data, repr(image.dict), space
        if key not in self._inline:
            self._inline[key] = InlineImageUse(image, space)
            self._inline_bytes += len(image.data)
            if self._inline_bytes > self._limits.buffer_bytes:
                raise self._limits.exceeded("buffer_bytes", "the data of all inline images")
        return self._inline[key]


def _never(rule: str, **values: object) -> None:
    raise AssertionError(f"{rule} cannot arise outside a content stream")
