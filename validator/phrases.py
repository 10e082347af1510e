"""The turns of phrase that messages and reports share."""

import re
from collections.abc import Iterable
from itertools import groupby

# Subset tags, identifiers, and all numbers: dates, offsets, measurements, and those of objects, pages and resources.
_VOLATILE = (
    r"\b[A-Z]{6}\+|\b(?:[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}|[0-9A-Fa-f]{16,})\b|\d+(?:[.,]\d+)*"
)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Return the end of a message that offers the nearest known name, or nothing if none is near."""
    from difflib import get_close_matches

    by_lower_case = {candidate.lower(): candidate for candidate in sorted(known)}
    nearest = get_close_matches(name.lower(), by_lower_case, 1)
    return f"; did you mean {by_lower_case[nearest[0]]}?" if nearest else ""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {plural(count, noun)}"


def plural(count: float, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def page_ranges(pages: list[int]) -> str:
    """Return rising numbers in the form "1-3, 7"."""
    runs = ([page for _, page in run] for _, run in groupby(enumerate(pages), lambda item: item[1] - item[0]))
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def steady(message: str) -> str:
    """Return a message in a form that stays the same when the PDF is made again."""
    import unicodedata

    plain = " ".join(unicodedata.normalize("NFC", message).split())
    return re.sub(_VOLATILE, lambda found: "" if found[0][-1] == "+" else "#", plain)
