"""The phrases that all formats share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from validator.diff_results import DiffReport, PageDiff, PageStatus, Region, RegionText, UnseenChange
from validator.phrases import counted
from validator.printable import printable

_ORDER: tuple[PageStatus, ...] = ("changed", "moved", "inserted", "removed", "undecided", "same")


def names(report: DiffReport) -> str:
    return " → ".join(printable(path) for path in (report.path_a, report.path_b) if path is not None)


def tally(report: DiffReport) -> str:
    """Such as `2 pages changed, 1 inserted, 5 the same`."""
    counts = Counter(page.status for page in report.pages)
    parts = [(counts[status], "the same" if status == "same" else status) for status in _ORDER if counts.get(status)]
    return ", ".join(f"{f'{n:,}' if index else counted(n, 'page')} {word}" for index, (n, word) in enumerate(parts))


def file_tally(reports: list[DiffReport]) -> str:
    counts = Counter(report.status for report in reports)
    words = {"same": "the same"}
    listed = ", ".join(f"{count:,} {words.get(status, status)}" for status, count in sorted(counts.items()))
    return f"{counted(len(reports), 'file')}: {listed}"


def page_name(page: PageDiff) -> str:
    if page.a is None or page.b is None:
        return f"page {page.a} of A" if page.a else f"page {page.b} of B"
    return f"page {page.a}" if page.a == page.b else f"page {page.a} → {page.b}"


def headline(page: PageDiff) -> str:
    places = f" in {counted(len(page.regions), 'place')}" if page.regions else ""
    return f"{page_name(page)}: {page.status}{places}"


def box_text(region: Region) -> str:
    """Spelt as `--ignore-region` takes it."""
    return ",".join(f"{side:g}" for side in region)


def regions_with_texts(page: PageDiff) -> Iterator[tuple[Region, RegionText]]:
    return zip(page.regions, page.texts or [RegionText("", "")] * len(page.regions), strict=True)


def text_change(text: RegionText) -> str:
    if text.before == text.after:
        return f'at "{text.after}", which reads the same' if text.after else ""
    if text.before and text.after:
        return f'"{text.before}" → "{text.after}"'
    return f'"{text.after}" added' if text.after else f'"{text.before}" removed'


def details(page: PageDiff) -> list[str]:
    return [*page.notes, *(f"[{box_text(box)}] {text_change(text)}".rstrip() for box, text in regions_with_texts(page))]


def unseen_line(change: UnseenChange) -> str:
    before, after = ("(absent)" if value is None else value for value in (change.before, change.after))
    return f"{change.name}: {before} → {after}"
