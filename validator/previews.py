"""What only a report with pictures needs. It is made on request, and is no part of the JSON report."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.results import Inventory

_REPORT_BYTES = 4_000_000
_LEAST_FILE_BYTES = 100_000
MOST_FILES_PICTURED = 200


def picture_budget(file_count: int) -> int:
    """Return the bytes of pictures that each file may have, in a report on so many files."""
    return 0 if file_count > MOST_FILES_PICTURED else max(_REPORT_BYTES // max(file_count, 1), _LEAST_FILE_BYTES)


class Picture(NamedTuple):
    data: bytes
    media_type: str
    width: int
    height: int


class PlatePicture(NamedTuple):
    ink: str
    picture: Picture
    mean: float
    """The ink over the whole page, in percent."""


class InkPreview(NamedTuple):
    """A page's separations. They show the same area as the page's picture."""

    plates: list[PlatePicture]
    plates_left_out: int
    heat_map: Picture
    scale: tuple[tuple[float, str], ...]
    """The colours of the heat map, each with its share of the limit."""
    over_limit: str
    """The colour of more ink than the limit."""
    limit: float
    """In percent."""


class PagePreview(NamedTuple):
    number: int
    size: tuple[float, float]
    """Width and height as seen, in points."""
    matrix: tuple[float, float, float, float, float, float]
    """From default user space to fractions of the picture, measured from its top left corner."""
    picture: Picture | None
    problem: str | None = None
    """Why there is no picture."""
    guides: tuple[tuple[str, Box], ...] = ()
    """The trim and bleed boxes, in default user space."""
    ink: InkPreview | None = None


class Listing(NamedTuple):
    inventory: Inventory
    total: int
    """The rows that there were before the inventory was cut short."""


class Preview:
    def __init__(self) -> None:
        self.title: str | None = None
        self.profile_titles: dict[str, str] = {}
        self.pages: list[PagePreview] = []
        self.listings: list[Listing] = []
        self.notes: list[str] = []
        """Sentences on what could not be shown, and why."""
