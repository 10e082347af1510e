"""Compares two open documents."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from math import sqrt
from typing import TYPE_CHECKING, Any, NamedTuple

from validator.cos.permissions import may_quote
from validator.diff_results import PageDiff, PagePictures, RegionText
from validator.errors import UndecidableError
from validator.render.compare.alignment import Candidate, Pairing, align
from validator.render.compare.fingerprints import Fingerprints
from validator.render.compare.layout import Placed, lay_out, size_change
from validator.render.export import permitted_dpi
from validator.render.pages import parcel_of
from validator.render.view import RenderSettings, view_of

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.model.document import Document
    from validator.model.pages import Page
    from validator.render.compare.looks import Look
    from validator.render.compare.settings import DiffSettings
    from validator.render.pool import Pool

Progress = Callable[[Iterable[Any], int, str], Iterable[Any]]
"""Passes on the items, given their number and what is being done."""

_PAIR_DPI, _LONE_DPI = 144, 60
_PICTURE_PIXELS = 4_000_000
_WORTH_MATCHING = 4
"""Pairs of pages. With fewer, the one that differs and is rendered again costs more than the rest save."""


class Sheet(NamedTuple):
    page: Page
    proof: bytes
    """Equal for pages that are provably the same."""


class Comparison:
    def __init__(self, a: Document, b: Document, settings: DiffSettings, pool: Pool, progress: Progress) -> None:
        self.documents = a, b
        self.settings = settings
        self.notes: list[str] = []
        self._pool = pool
        self._progress = progress
        self._parcels = parcel_of(a), parcel_of(b)
        self._sheets = self._chosen(a), self._chosen(b)
        self._looks: dict[bytes, Look] = {}
        self._failures: dict[bytes, str] = {}

    def pages(self) -> list[PageDiff]:
        self._match_opening_pages()
        in_a, in_b = (Counter(sheet.proof for sheet in sheets) for sheets in self._sheets)
        self._look_at({proof for proof in in_a | in_b if in_a[proof] != in_b[proof]})
        pairings = self._align()
        if moves := [pairing for pairing in pairings if pairing.is_moved]:
            # Pages that are written differently may still look the same, and then none has moved.
            places = {place for move in moves for place in move[:2] if place is not None}
            self._look_at({sheets[place].proof for sheets in self._sheets for place in places if place < len(sheets)})
            pairings = self._align()
        pages = [self._judge(pairing) for pairing in pairings]
        self._find_regions(pages, pairings)
        return pages

    def pictures(self, pages: list[PageDiff], room: int) -> dict[int, PagePictures]:
        wanted = [index for index, page in enumerate(pages) if page.status not in ("same", "undecided")]
        if not wanted:
            return {}
        from validator.render.compare.pictures import pictures_of

        try:
            dpi = min(permitted_dpi(document, _PAIR_DPI) for document in self.documents)
        except UndecidableError as refusal:
            self.notes.append(f"there are no pictures: {refusal}")
            return {}
        if len(wanted) > room:
            self.notes.append(f"to keep the report small, {room} of the {len(wanted):,} pages that differ are pictured")
            del wanted[room:]
        calls = [(*self._posed(pages[index], dpi), pages[index].regions, self.settings) for index in wanted]
        found = {}
        for index, pictures in zip(wanted, self._run(pictures_of, calls, "Picturing"), strict=True):
            if isinstance(pictures, UndecidableError):
                pages[index].notes.append(f"there is no picture: {pictures}")
            else:
                found[index] = pictures
        return found

    def pair(self, diff: PageDiff) -> tuple[Page, Page]:
        assert diff.a and diff.b
        return self.documents[0].pages[diff.a - 1], self.documents[1].pages[diff.b - 1]

    def _run(self, task: Callable[..., Any], calls: list[tuple[Any, ...]], label: str) -> Iterator[Any]:
        return iter(self._progress(self._pool.map(task, self._parcels, calls), len(calls), label))

    def _chosen(self, document: Document) -> list[Sheet]:
        fingerprints = Fingerprints(document)
        pages = (page for page in document.pages if self.settings.pages.holds(page.number))
        return [
            Sheet(page, fingerprints.of(page) + repr(self.settings.ignored_on(page.number)).encode()) for page in pages
        ]

    def _match_opening_pages(self) -> None:
        """Compare the pages side by side until two differ, and give those with equal pixels one proof."""
        in_a, in_b = ({sheet.proof for sheet in sheets} for sheets in self._sheets)
        settings = RenderSettings(self.settings.dpi)
        calls = {}
        for a, b in zip(*self._sheets, strict=False):
            if a.proof != b.proof:
                views = view_of(a.page, settings), view_of(b.page, settings)
                is_scaled = min(view.dpi for view in views) < settings.dpi  # which calls for a note
                if a.proof in in_b or b.proof in in_a or views[0].size != views[1].size or is_scaled:
                    break
                calls[b.proof, a.proof] = self._parcels, views
        if len(calls) < _WORTH_MATCHING:
            return
        from validator.render.compare.looks import are_identical

        proofs: dict[bytes, bytes] = {}
        with closing(self._pool.run(are_identical, calls.values(), ahead=1)) as answers:
            for (of_b, of_a), answer in zip(calls, self._progress(answers, len(calls), "Rendering"), strict=True):
                if answer is not True or proofs.setdefault(of_b, of_a) != of_a:
                    break  # a page that failed is tried again on its own, to learn which file is at fault
        self._sheets[1][:] = [Sheet(page, proofs.get(proof, proof)) for page, proof in self._sheets[1]]

    def _look_at(self, proofs: set[bytes]) -> None:
        """Render one page for each of these proofs."""
        proofs = proofs - self._looks.keys() - self._failures.keys()
        if not proofs:
            return
        from validator.render.compare.looks import look_at

        chosen = {sheet.proof: (side, sheet.page) for side in (0, 1) for sheet in self._sheets[side]}
        chosen = {proof: found for proof, found in chosen.items() if proof in proofs}
        settings = RenderSettings(self.settings.dpi)
        calls = [
            (side, view_of(page, settings), self.settings.ignored_on(page.number)) for side, page in chosen.values()
        ]
        alike: dict[bytes, Look] = {}
        for proof, look in zip(chosen, self._run(look_at, calls, "Rendering"), strict=True):
            if isinstance(look, UndecidableError):
                self._failures[proof] = str(look)
            else:
                self._looks[proof] = alike.setdefault(look.digest, look)

    def _candidate(self, sheet: Sheet) -> Candidate:
        look = self._looks.get(sheet.proof)
        return Candidate(look.digest if look else sheet.proof, look)

    def _align(self) -> list[Pairing]:
        return align(*([self._candidate(sheet) for sheet in sheets] for sheets in self._sheets))

    def _judge(self, pairing: Pairing) -> PageDiff:
        """Say what is known without comparing pixels. `changed` is only a suspicion so far."""
        a = None if pairing.a is None else self._sheets[0][pairing.a]
        b = None if pairing.b is None else self._sheets[1][pairing.b]
        diff = PageDiff(a.page.number if a else None, b.page.number if b else None, "changed")
        failures = [
            f"page {sheet.page.number} of {name} cannot be rendered: {self._failures[sheet.proof]}"
            for name, sheet in (("A", a), ("B", b))
            if sheet and sheet.proof in self._failures
        ]
        if a and b and self._candidate(a).key == self._candidate(b).key:
            diff.status = "moved" if pairing.is_moved else "same"
        elif failures:
            diff.status, diff.notes = "undecided", failures
        elif not a or not b:
            diff.status = "removed" if a else "inserted"
        if a and b and a.proof != b.proof and not failures:
            dpi = min(view_of(sheet.page, RenderSettings(self.settings.dpi)).dpi for sheet in (a, b))
            if dpi < self.settings.dpi:
                diff.notes.append(f"the page is over the limit render_pixels, and was compared at {dpi:.3g} dpi")
        return diff

    def _find_regions(self, pages: list[PageDiff], pairings: list[Pairing]) -> None:
        suspects = [(diff, p.is_moved) for diff, p in zip(pages, pairings, strict=True) if diff.status == "changed"]
        if not suspects:
            return
        from validator.render.compare.pixels import changed_regions

        calls = [(*self._laid_out(diff, self.settings.dpi), self.settings) for diff, _ in suspects]
        for (diff, is_moved), answer in zip(suspects, self._run(changed_regions, calls, "Comparing"), strict=True):
            if isinstance(answer, UndecidableError):
                diff.status = "undecided"
                diff.notes.append(f"the pages cannot be compared: {answer}")
                continue
            regions, has_noise = answer
            resized = size_change(*self.pair(diff))
            if not regions and not resized:
                diff.status = "moved" if is_moved else "same"
            elif is_moved:
                diff.notes.append("the page has also moved")
            diff.notes += [resized] if resized else []
            diff.notes += ["small differences within a JPEG image are taken for recompression"] if has_noise else []
            diff.regions = [_rounded(in_b) for _, in_b in regions]
            if regions:
                self._read_texts(diff, regions)

    def _read_texts(self, diff: PageDiff, regions: list[tuple[Box, Box]]) -> None:
        from validator.render.compare.words import texts_in

        if not all(may_quote(document.file) for document in self.documents):
            diff.notes.append("the text is not shown, as copying is not permitted")
            return
        try:
            sides = [texts_in(page, [region[side] for region in regions]) for side, page in enumerate(self.pair(diff))]
        except UndecidableError as error:
            diff.notes.append(f"the text cannot be read: {error}")
        else:
            diff.texts = list(map(RegionText, *sides))

    def _laid_out(self, diff: PageDiff, dpi: float) -> tuple[Placed, Placed]:
        a, b = self.pair(diff)
        return lay_out(a, b, dpi, self.settings.ignored_on(a.number) + self.settings.ignored_on(b.number))

    def _posed(self, diff: PageDiff, dpi: float) -> tuple[Placed | None, Placed | None]:
        """Lay out what a picture shows, at a size that a screen can use."""
        if diff.status == "changed":
            views = [placed.view for placed in self._laid_out(diff, dpi)]
            pixels = max(view.width for view in views) * max(view.height for view in views)
            return self._laid_out(diff, views[1].dpi * min(1, sqrt(_PICTURE_PIXELS / pixels)))
        page = self.documents[1].pages[diff.b - 1] if diff.b else self.documents[0].pages[(diff.a or 0) - 1]
        width, height = view_of(page, RenderSettings()).size
        view = view_of(page, RenderSettings(min(_LONE_DPI, 72 * sqrt(_PICTURE_PIXELS / width / height))))
        alone = Placed(view, view.area, [])
        return (None, alone) if diff.b else (alone, None)


def _rounded(box: Box) -> Box:
    return round(box[0], 1), round(box[1], 1), round(box[2], 1), round(box[3], 1)
