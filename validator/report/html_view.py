"""One file's report, arranged as the HTML template shows it."""

from __future__ import annotations

import re
from collections import Counter
from typing import Literal, NamedTuple

from validator.phrases import counted
from validator.previews import Listing, Preview
from validator.report.html_pages import PageView
from validator.report.html_room import fitting_findings, fitting_places, fitting_rows
from validator.report.text import waiver_note
from validator.results import SEVERITIES, FileReport, Finding, Location, Severity

_PLAIN_START = re.compile(r"(?:an?|the|no|its?|ink|one|two|[a-z]{4,}) ")
_LISTED_FIRST = ("fonts", "images", "colours", "boxes")
_NOUNS: dict[Severity, str] = {"error": "error", "warning": "warning", "info": "note"}
_WAIVERS: dict[Literal["ignore", "baseline"], str] = {"ignore": "whose rule is ignored", "baseline": "in the baseline"}


class PlaceView(NamedTuple):
    location: Location
    target: str | None
    """The id of its box, or of its page; None if the page is not shown."""
    is_off_page: bool


class FindingView(NamedTuple):
    id: str
    number: int
    finding: Finding
    places: list[PlaceView]

    @property
    def starts_with_a_word(self) -> bool:
        """Whether the message may be given a capital: it does not start with an operator or a key, such as `ca`."""
        return bool(_PLAIN_START.match(self.finding.message))

    @property
    def waiver(self) -> str:
        return waiver_note(self.finding)

    @property
    def target(self) -> str | None:
        return next((place.target for place in self.places if place.target), None)


class FileView:
    def __init__(self, id: str, report: FileReport, room: int) -> None:
        """`room` is the bytes that findings, their places and the inventories may fill together."""
        self.id = id
        self.report = report
        self.preview = report.preview or Preview()
        self.name = re.split(r"[/\\]", report.path)[-1] if report.path != "-" else "Standard input"
        self.counts = Counter(finding.severity for finding in report.findings)
        self.pages = {page.number: PageView(id, page) for page in self.preview.pages}
        kept = fitting_findings(report.findings, room // 3)
        self.findings = [
            self._finding(number, finding, places)
            for number, (finding, places) in enumerate(zip(kept, fitting_places(kept, room // 3), strict=True), 1)
        ]
        listings = self.preview.listings or [Listing(found, len(found.rows)) for found in report.inventories]
        rank = {name: index for index, name in enumerate(_LISTED_FIRST)}
        listings = sorted(listings, key=lambda listing: rank.get(listing.inventory.name, len(rank)))
        self.listings = [
            (listing, fitting_rows(listing.inventory.rows, room // 3 // len(listings))) for listing in listings
        ]

    def groups(self, severity: Severity) -> list[list[FindingView]]:
        """Return the findings of one severity, with those that share a reason, a fix and clauses together."""
        groups: dict[object, list[FindingView]] = {}
        for view in self.findings:
            if view.finding.severity == severity:
                groups.setdefault((view.finding.rule, *view.finding.clauses.items()), []).append(view)
        return list(groups.values())

    def title_of(self, profile: str) -> str:
        return self.preview.profile_titles.get(profile, profile)

    def tally(self, profile: str | None = None) -> str:
        """Count the findings in words: those of one profile, or all."""
        findings = self.report.findings
        counts = Counter(finding.severities.get(profile) for finding in findings) if profile else self.counts
        return ", ".join(counted(counts[severity], _NOUNS[severity]) for severity in SEVERITIES if counts[severity])

    @property
    def summary(self) -> str:
        """The result in plain sentences."""
        openings = {
            "fail": "This file does not meet {}.",
            "undecided": "The check against {} could not be finished.",
            "pass": "It meets {}." if self.report.status != "pass" else "This file meets {}.",
        }
        sentences = []
        for verdict, opening in openings.items():
            names = [name for name, given in self.report.verdicts.items() if given == verdict]
            titles = [_in_a_sentence(self.title_of(name)) for name in names]
            sentences += [opening.format(_joined(titles, "or" if verdict == "fail" else "and"))] if titles else []
        if errors := self.counts["error"]:
            sentences.append(f"There {'is' if errors == 1 else 'are'} {counted(errors, 'error')} to fix.")
        if warnings := self.counts["warning"]:
            sentences.append(f"{counted(warnings, 'warning')} {'is' if warnings == 1 else 'are'} worth a look.")
        return " ".join(sentences)

    @property
    def waivers(self) -> list[str]:
        """How many findings are waived, and by what."""
        counts = Counter(finding.waived for finding in self.report.findings)
        return [f"{counted(counts[kind], 'finding')} {words}" for kind, words in _WAIVERS.items() if counts[kind]]

    @property
    def omissions(self) -> list[str]:
        """Sentences on what this report leaves out."""
        report, notes = self.report, list(self.preview.notes)
        if len(self.findings) < len(report.findings):
            notes.append(f"Only {len(self.findings):,} of the {len(report.findings):,} findings are listed.")
        listed, places = sum(len(view.places) for view in self.findings), sum(f.count for f in report.findings)
        if listed < places:
            notes.append(f"Only {listed:,} of the {places:,} places are listed. All are counted.")
        if self.pages and len(self.pages) < (report.pages or 0):
            notes.append(
                f"Only {len(self.pages):,} of the {report.pages:,} pages are shown, those with findings first."
            )
        notes += [
            f"Only {len(rows):,} of the {listing.total:,} rows of “{listing.inventory.title}” are listed."
            for listing, rows in self.listings
            if len(rows) < listing.total
        ]
        return notes

    def _finding(self, number: int, finding: Finding, locations: list[Location]) -> FindingView:
        view = FindingView(f"{self.id}-finding{number}", number, finding, [])
        for location in locations:
            page = self.pages.get(location.page or 0)
            if page and page.preview.picture and location.bbox:
                mark = page.mark(location.bbox, view.id, number, finding.severity)
                view.places.append(PlaceView(location, (mark or page).id, mark is None))
            else:
                view.places.append(PlaceView(location, page.id if page else None, False))
        return view


def _in_a_sentence(title: str) -> str:
    if title == "PDF":
        return "the base PDF standard"
    return title if title.startswith("PDF/") else f"the profile “{title}”"


def _joined(words: list[str], conjunction: str) -> str:
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else words[0]
