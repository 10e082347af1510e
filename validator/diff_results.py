"""What a comparison returns. The JSON report is these types, field for field, without the pictures."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from validator.results import SCHEMA_VERSION

Outcome = Literal["same", "different", "undecided"]
PageStatus = Literal["same", "changed", "moved", "inserted", "removed", "undecided"]
Region = tuple[float, float, float, float]


class Picture(NamedTuple):
    data: bytes
    media_type: str


class PagePictures(NamedTuple):
    """Images of one pair of pages, all of one size."""

    width: int
    height: int
    a: Picture | None
    b: Picture | None
    overlay: Picture | None
    """The page faded, with red where A is darker and blue where B is."""
    marks: list[Region]
    """Left, top, right and bottom of each region, in pixels."""


@dataclass(slots=True)
class RegionText:
    """The words that touch one region."""

    before: str
    after: str


@dataclass(slots=True)
class PageDiff:
    """A page of A and its partner in B."""

    a: int | None
    """Counted from 1; null for an inserted page."""
    b: int | None
    """Null for a removed page."""
    status: PageStatus
    regions: list[Region] = field(default_factory=list)
    """Left, bottom, right and top of each change, in the default user space of B's page."""
    texts: list[RegionText] = field(default_factory=list)
    """One for each region; or none, if a note says why."""
    notes: list[str] = field(default_factory=list)
    """What regions do not tell: a new size, a move, or why the page could not be compared."""


@dataclass(slots=True)
class UnseenChange:
    """A difference that need not show on the page. It does not affect the outcome."""

    kind: Literal["file", "claim", "font", "box", "metadata"]
    name: str
    before: str | None
    after: str | None


@dataclass(slots=True, kw_only=True)
class DiffReport:
    """The result of comparing two files."""

    schema: int = SCHEMA_VERSION
    path_a: str | None
    """Null if only the second folder has the file."""
    path_b: str | None
    same: bool
    """Whether the status is `same`."""
    status: Outcome
    """`undecided` if any page, or a whole file, could not be compared."""
    pages: list[PageDiff] = field(default_factory=list)
    """In the order of B, with each removed page where it was."""
    unseen: list[UnseenChange] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Why a file could not be compared, or what is left out of this report."""
    pictures: dict[int, PagePictures] = field(default_factory=dict, repr=False)
    """By position in `pages`, if they were asked for."""
