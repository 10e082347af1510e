"""Tells a misspelt key from a private one."""

from collections.abc import Iterable

# Shorter keys lie so close together that a private one would often look like a slip.
SHORTEST_FOR_CASE = 3
SHORTEST_FOR_SLIP = 6


def near_miss(key: str, known: Iterable[str]) -> str | None:
    """Return the known key that differs only in case, or by one letter added, dropped, changed or swapped."""
    lowered = key.lower()
    slip = None
    for candidate in known:
        other = candidate.lower()
        if other == lowered and len(key) >= SHORTEST_FOR_CASE:
            return candidate
        if slip is None and len(other) >= SHORTEST_FOR_SLIP and _is_one_slip(lowered, other):
            slip = candidate
    return slip


def _is_one_slip(typed: str, meant: str) -> bool:
    # A digit or a sign marks a deliberate variant, as in FontFile2 or a vendor's prefix.
    if abs(len(typed) - len(meant)) > 1 or not (typed + meant).isalpha():
        return False
    same = next((index for index, pair in enumerate(zip(typed, meant, strict=False)) if pair[0] != pair[1]), None)
    if same is None:
        return True
    if same == 0:
        return False  # the standard itself makes new keys this way: Filter and FFilter, Height and XHeight
    typed, meant = typed[same:], meant[same:]
    swapped = typed[1::-1] + typed[2:]
    return typed[1:] in (meant, meant[1:]) or typed == meant[1:] or swapped == meant
