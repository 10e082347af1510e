"""Arrays whose last axis holds the level of each ink."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from validator.render.plates.conversion import Levels
from validator.render.plates.press import ALL, SOLID


def brightness(inks: Sequence[str], levels: Levels, plates: Sequence[str]) -> Levels:
    """Return the plates as they are drawn, with white for no ink. Blend modes work on these values too (7.2.4)."""
    light = np.full((*levels.shape[:-1], len(plates)), SOLID, np.uint8)
    for index, plate in enumerate(plates):
        if plate in inks or ALL in inks:
            light[..., index] -= levels[..., inks.index(plate if plate in inks else ALL)]
    return light


def peaks_of(inks: Sequence[str], levels: Levels) -> tuple[dict[str, int], int]:
    """Return the highest level of each ink, and the highest sum."""
    total = np.zeros(levels.shape[:-1], np.uint16 if len(inks) < 256 else np.uint32)
    peaks = {}
    for index, ink in enumerate(inks):
        plane = np.ascontiguousarray(levels[..., index])
        peaks[ink] = int(plane.max())
        total += plane
    return peaks, int(total.max())
