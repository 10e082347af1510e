"""Separates shadings (PDF Reference 1.4, 4.6.3). The geometry stays; the colours become a table for each plate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from validator.cos.stream import Stream
from validator.errors import DamagedContentError
from validator.model.functions.function import function_of
from validator.model.functions.values import evaluate
from validator.render.plates.levels import brightness, peaks_of

if TYPE_CHECKING:
    from validator.grammar.objects import Dict
    from validator.model.colour.spaces import ColourSpace
    from validator.render.plates.press import Press
    from validator.render.plates.writer import Entries, Writer

_GEOMETRY = ("ShadingType", "BBox", "Coords", "Domain", "Extend", "Matrix", "Decode", "VerticesPerRow")
_GEOMETRY_BITS = ("BitsPerCoordinate", "BitsPerComponent", "BitsPerFlag")
_STEPS = {1: 1021, 2: 129, 3: 18, 4: 6}
"""Samples along each input, by the number of inputs. More inputs are inks, for which the two ends are exact."""


class Gradient:
    def __init__(self, press: Press, shading: Dict, space: ColourSpace) -> None:
        self.inks = press.inks_of(space)
        self._shading = shading
        self._limits = press.document.limits
        self._functions = [function_of(press.document, entry) for entry in shading.dictionaries("Function")]
        self._domain = self._inputs(space)
        self._steps = _STEPS.get(len(self._domain), 2)
        axes = [np.linspace(low, high, self._steps) for low, high in self._domain]
        # In a sampled function, the first input varies fastest.
        colours = np.stack([axis.ravel("F") for axis in np.meshgrid(*axes, indexing="ij")], axis=1)
        if self._functions:
            colours = np.concatenate([evaluate(function, colours) for function in self._functions], axis=1)
        if colours.shape[1] != space.components:
            raise self._malformed("its functions do not fit its colour space")
        self._table = press.converter.from_colours(space, colours)
        background = shading.numbers("Background", space.components)
        self._background = press.converter.from_colours(space, [background]) if background else self._table[:0]
        self.peaks, self.peak_total = peaks_of(self.inks, np.concatenate([self._table, self._background]))

    def _inputs(self, space: ColourSpace) -> list[tuple[float, float]]:
        shading, kind = self._shading, self._shading.integer("ShadingType")
        if kind in (1, 2, 3) and self._functions:
            count = 2 if kind == 1 else 1
            bounds = shading.numbers("Domain", 2 * count) or [0, 1] * count
        elif kind in (4, 5, 6, 7) and type(shading) is Stream:
            count = 1 if self._functions else space.components or 0
            bounds = (shading.numbers("Decode") or [])[4 : 4 + 2 * count]
        else:
            raise self._malformed("its type, function or data is missing")
        if len(bounds) != 2 * count or not count:
            raise self._malformed("its Decode array is short")
        if count > self._limits.function_inputs:
            raise self._limits.exceeded("function_inputs", f"the shading in object {shading.owner}")
        return [(min(pair), max(pair)) for pair in zip(bounds[::2], bounds[1::2], strict=True)]

    def _malformed(self, problem: str) -> DamagedContentError:
        return DamagedContentError(f"the shading in object {self._shading.owner} cannot be drawn: {problem}")

    def write(self, writer: Writer, plates: Sequence[str]) -> object:
        """Write the shading as it looks on one plate, or on three as red, green and blue."""
        count = len(self._domain)
        function = writer.add(
            {
                "FunctionType": 0,
                "Domain": [bound for pair in self._domain for bound in pair],
                "Range": [0, 1] * len(plates),
                "Size": [self._steps] * count,
                "BitsPerSample": 8,
            },
            brightness(self.inks, self._table, plates).tobytes(),
        )
        space = "DeviceGray" if len(plates) == 1 else "DeviceRGB"
        entries: Entries = {key: self._shading[key] for key in (*_GEOMETRY, *_GEOMETRY_BITS) if key in self._shading}
        if self._functions:
            entries |= {"ColorSpace": space, "Function": function}
            if len(self._background):
                entries["Background"] = (brightness(self.inks, self._background, plates)[0] / 255).tolist()
        else:  # the colours are in the mesh's data, so a tint transform picks the plate
            entries["ColorSpace"] = ["DeviceN", [f"C{index}" for index in range(count)], space, function]
            entries["Background"] = self._shading.get("Background")
        if type(self._shading) is Stream:
            return writer.add_with_data_of(entries, self._shading)
        return writer.add(entries)
