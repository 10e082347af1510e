"""What was ordered from the printer, turned into the limits that the press rules read."""

from __future__ import annotations

import re
from collections.abc import Sequence

from validator.data import load_data
from validator.errors import UsageError
from validator.phrases import did_you_mean
from validator.units import MM_PER_INCH, MM_PER_POINT

RuleLimits = tuple[tuple[str, float | tuple[float | str, ...]], ...]
"""Limits by name, which replace those of every requested profile."""

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": MM_PER_INCH, "pt": MM_PER_POINT}
_LENGTH = r"(\d{1,6}(?:\.\d*)?|\.\d+)\s*(mm|cm|in|pt)?"
_PROCESS_INKS = {"c": "Cyan", "m": "Magenta", "y": "Yellow", "k": "Black"}


def job_limits(
    trim_size: str | None = None,
    bleed: str | float | None = None,
    pages: int | None = None,
    inks: str | int | Sequence[str] | None = None,
) -> RuleLimits:
    """Return the limits for the facts that are given. A length without a unit is in millimetres."""
    limits: dict[str, float | tuple[float | str, ...]] = {}
    if trim_size is not None:
        limits["ordered_size"] = _size(str(trim_size))
    if bleed is not None:
        limits["min_bleed"] = _length(str(bleed))
    if pages is not None:
        limits["ordered_pages"] = _count(pages, "pages")
    if isinstance(inks, int) or (isinstance(inks, str) and inks.strip().isdecimal()):
        limits["max_inks"] = _count(int(inks), "inks")
    elif inks is not None:
        limits["ordered_inks"] = _ink_names(re.split("[,+]", inks) if isinstance(inks, str) else inks)
    return tuple(limits.items())


def _size(text: str) -> tuple[float, float]:
    wanted = text.strip().lower()
    papers: dict[str, str] = load_data("paper-sizes")
    match = re.fullmatch(rf"{_LENGTH}\s*[x×]\s*{_LENGTH}", papers.get(wanted, wanted))
    if not match or not float(match[1]) or not float(match[3]):
        hint = did_you_mean(wanted, papers) or "; write it as A5, 210x297mm or 8.5x11in"
        raise UsageError(f"{text} is no trim size{hint}")
    return _millimetres(match[1], match[2] or match[4]), _millimetres(match[3], match[4] or match[2])


def _length(text: str) -> float:
    match = re.fullmatch(_LENGTH, text.strip().lower())
    if not match:
        raise UsageError(f"{text} is no bleed; write it as 3mm, 0.125in or 9pt")
    return _millimetres(match[1], match[2])


def _millimetres(number: str, unit: str | None) -> float:
    return round(float(number) * _MILLIMETRES[unit or "mm"], 3)


def _count(number: int, what: str) -> int:
    if type(number) is not int or number < 1:
        raise UsageError(f"the number of {what} must be a whole number above 0, not {number!r}")
    return number


def _ink_names(parts: Sequence[str]) -> tuple[str, ...]:
    names: list[str] = []
    for part in map(str.strip, parts):
        if re.fullmatch("c?m?y?k?", part.lower()):
            names += map(_PROCESS_INKS.__getitem__, part.lower())
        else:
            names.append(part)
    if not names:
        raise UsageError('no ink is named; write the inks as CMYK, "K,PANTONE 185 C" or a number')
    return tuple(dict.fromkeys(names))
