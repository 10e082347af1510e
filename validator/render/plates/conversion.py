"""Separates many colours at once: tables, tint transforms and ICC profiles."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from validator.errors import DamagedContentError, RenderError
from validator.model.functions.function import function_of
from validator.model.functions.values import evaluate
from validator.render.plates.press import SOLID, base_of

if TYPE_CHECKING:
    from PIL.ImageCms import ImageCmsTransform

    from validator.model.colour.icc import IccProfile
    from validator.model.colour.spaces import ColourSpace
    from validator.render.plates.press import Press

Levels = NDArray[np.uint8]
_LUMA = np.array([0.3, 0.59, 0.11], np.float32)  # PDF Reference 1.4, 6.2.1
_LAB_SCALE, _LAB_ZERO = np.array([[2.55, 1, 1], [0, 128, 128]], np.float32)
_POINTS_AT_ONCE = 1 << 16


def to_codes(space: ColourSpace, colours: ArrayLike) -> Levels:
    """Spread each component's range over a byte. An index stays as it is."""
    low, high = np.array([(0, 255)] if space.family == "Indexed" else space.ranges, float).T
    with np.errstate(over="ignore", invalid="ignore"):  # a component can be as large as a file cares to write it
        codes = (np.asarray(colours, float) - low) * 255 / np.where(high == low, 1, high - low)
    return _bytes(np.nan_to_num(codes))


def _bytes(values: ArrayLike) -> Levels:
    return np.asarray(np.clip(np.nan_to_num(values), 0, 255) + 0.5).astype(np.uint8)


def _from_codes(space: ColourSpace, codes: Levels) -> NDArray[np.float32]:
    low, high = np.array(space.ranges, np.float32).T
    return np.asarray(low + codes * ((high - low) / 255), np.float32)


class Converter:
    """Each method takes one colour a row, and gives a row with the level of each of `Press.inks_of` the space."""

    def __init__(self, press: Press) -> None:
        self._press = press
        self._transforms: dict[tuple[str, IccProfile | None], ImageCmsTransform] = {}

    def from_colours(self, space: ColourSpace, colours: ArrayLike) -> Levels:
        return self.from_codes(space, to_codes(space, colours))

    def from_codes(self, space: ColourSpace, codes: Levels) -> Levels:
        press = self._press
        if space.family == "Indexed":
            return np.take(self._palette(space), codes[:, 0], axis=0, mode="clip")
        inks, direct = press.inks_of(space), press.direct_inks(space)
        if not inks:
            return codes[:, :0]
        if direct and not press.for_mask:
            return codes if tuple(direct) == inks else codes[:, [direct.index(ink) for ink in inks]]
        if space.colorants:  # spot inks are not available in a soft mask (7.6.2)
            return self._through_alternate(space, codes)
        if space.model == "CMYK":
            return _bytes(codes[:, :3] @ _LUMA + codes[:, 3])[:, None]
        if space.model == "Gray":
            return SOLID - codes if press.for_mask else np.pad(SOLID - codes, ((0, 0), (3, 0)))
        if space.model not in ("RGB", "Lab"):
            raise DamagedContentError(f"it paints in {space.description}, which has no colours of its own")
        if press.profile or space.model == "Lab":
            codes = self._through_profiles(space, codes)
        if press.profile:
            return codes
        if press.for_mask:
            return _bytes(SOLID - codes @ _LUMA)[:, None]
        # 6.2.3, with all of the grey moved to the black plate.
        light = np.maximum(np.maximum(codes[:, :1], codes[:, 1:2]), codes[:, 2:])
        return np.concatenate([light - codes, SOLID - light], axis=1)

    def _palette(self, space: ColourSpace) -> Levels:
        base = base_of(space)
        count, width = min(max(space.highest_index or 0, 0), 255) + 1, base.components or 1
        if space.lookup is None:
            raise DamagedContentError(f"the colour space {space.description} has no colour table")
        table = space.lookup[: count * width].ljust(count * width, b"\0")
        return self.from_codes(base, np.frombuffer(table, np.uint8).reshape(count, width))

    def _through_alternate(self, space: ColourSpace, codes: Levels) -> Levels:
        base = base_of(space)
        function = space.tint_transform and function_of(self._press.document, space.tint_transform)
        if not function or function.outputs != base.components or base.colorants:
            raise DamagedContentError(f"the tint transform of {space.description} is missing or does not fit")
        parts = np.array_split(codes, 1 + len(codes) // _POINTS_AT_ONCE)
        return np.concatenate([self.from_colours(base, evaluate(function, part / 255)) for part in parts])

    def _through_profiles(self, space: ColourSpace, codes: Levels) -> Levels:
        """Convert to the output intent, or to sRGB if there is none."""
        from PIL import Image

        mode = "LAB" if space.model == "Lab" else "RGB"
        if mode == "LAB":
            codes = _bytes(_from_codes(space, codes) * _LAB_SCALE + _LAB_ZERO)
        transform = self._transform(mode, space.profile if mode == "RGB" else None)
        bands = [Image.fromarray(np.ascontiguousarray(band)[None]) for band in codes.T]
        return np.asarray(transform.apply(Image.merge(mode, bands)), np.uint8).reshape(len(codes), -1)

    def _transform(self, mode: str, source: IccProfile | None) -> ImageCmsTransform:
        from PIL import ImageCms

        if (mode, source) not in self._transforms:
            target = self._press.profile
            try:
                self._transforms[mode, source] = ImageCms.buildTransform(
                    io.BytesIO(source.stream.data())
                    if source
                    else ImageCms.createProfile("LAB" if mode == "LAB" else "sRGB"),
                    io.BytesIO(target.stream.data()) if target else ImageCms.createProfile("sRGB"),
                    mode,
                    "CMYK" if target else "RGB",
                    ImageCms.Intent.RELATIVE_COLORIMETRIC,
                    ImageCms.Flags.BLACKPOINTCOMPENSATION,
                )
            except ImageCms.PyCMSError as error:
                raise RenderError(f"its ICC profiles cannot convert {mode} colour to the output intent") from error
        return self._transforms[mode, source]
