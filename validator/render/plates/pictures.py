"""Separates images (PDF Reference 1.4, 4.8)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from validator.cos.stream import Stream
from validator.errors import DamagedContentError
from validator.lazy import lazy
from validator.model.colour.spaces import DEVICE_CMYK, DEVICE_GRAY, DEVICE_RGB, ColourSpace
from validator.model.images.image import Image
from validator.model.images.samples import DamagedImageError, Samples, image_label, image_samples
from validator.render.plates.conversion import Levels, to_codes
from validator.render.plates.levels import brightness, peaks_of
from validator.render.plates.press import SOLID

if TYPE_CHECKING:
    from validator.grammar.objects import Dict
    from validator.render.plates.press import Press
    from validator.render.plates.stock import Shelf
    from validator.render.plates.writer import Entries, Writer

_PIXELS_AT_ONCE = 1 << 20
_BY_CHANNELS = {1: DEVICE_GRAY, 3: DEVICE_RGB, 4: DEVICE_CMYK}


class _Decoded(NamedTuple):
    levels: Levels
    """Rows, columns and inks."""
    opacity: Levels | None
    """From a colour key, or from JPEG 2000 data."""


class Picture:
    """An image, decoded only when its pixels are needed."""

    def __init__(self, press: Press, entries: Dict, space: ColourSpace | None, inline: bytes, shelf: Shelf) -> None:
        self._press = press
        self._shelf = shelf
        self._image = image = Image(press.document, entries, inline)
        if space is None and (header := image.jpeg_2000):
            space = DEVICE_RGB if header.has_palette else _BY_CHANNELS.get((header.channels or 0) - header.has_opacity)
        if space is None or space.family == "Pattern":
            raise DamagedImageError(image, "it has no colour space")
        self._space = image.space = space
        self.inks = press.inks_of(space)

    @lazy
    def _extremes(self) -> tuple[dict[str, int], int]:
        if self._is_bilevel:
            return peaks_of(self.inks, self._palette(1))
        if self._space.family != "Indexed" and self._space.model == "RGB" and self._press.profile is None:
            return dict.fromkeys(self.inks, SOLID), 2 * SOLID  # with all grey on the black plate, one of CMY is 0
        if self._space.components == 1 and self._image.codec != "JPXDecode":
            return peaks_of(self.inks, self._palette(self._image.greatest_sample or SOLID))
        return peaks_of(self.inks, self._decoded().levels)

    @property
    def peaks(self) -> dict[str, int]:
        """For each ink, a level that no pixel exceeds."""
        return self._extremes[0]

    @property
    def peak_total(self) -> int:
        return self._extremes[1]

    @property
    def _is_bilevel(self) -> bool:
        """Whether PDFium decodes it, and only the two colours are separated."""
        return self._image.codec in ("JBIG2Decode", "CCITTFaxDecode") and self._space.components == 1

    def _code_tables(self, greatest: int) -> Levels:
        """Return, for each value of a sample, each component's code after Decode."""
        space, image = self._space, self._image
        count = space.components or 1
        stated = image.dict.numbers("Decode", 2 * count) if image.codec != "JPXDecode" else None
        ranges = [(0, greatest)] if space.family == "Indexed" else space.ranges
        low, high = np.array(stated or ranges, float).reshape(count, 2).T
        return to_codes(space, low + np.arange(greatest + 1)[:, None] * (high - low) / greatest)

    def _palette(self, greatest: int) -> Levels:
        return self._press.converter.from_codes(self._space, self._code_tables(greatest))

    def _decoded(self) -> _Decoded:
        decoded: _Decoded | None = self._shelf.get(self)
        if decoded is None:
            samples, greatest = image_samples(self._image)
            count = self._space.components or 1
            if samples.shape[2] < count:
                raise DamagedImageError(self._image, "its data has fewer components than its colour space")
            decoded = _Decoded(self._levels(samples[..., :count], greatest), self._opacity(samples, greatest))
            self._shelf.put(self, decoded, decoded.levels.nbytes)
        return decoded

    def _levels(self, samples: Samples, greatest: int) -> Levels:
        height, width, count = samples.shape
        if count == 1:
            return np.take(self._palette(greatest), samples[..., 0], axis=0, mode="clip")
        tables = self._code_tables(greatest)
        is_plain = greatest == SOLID and bool((tables == np.arange(256)[:, None]).all())
        pixels, levels = samples.reshape(-1, count), np.empty((height * width, len(self.inks)), np.uint8)
        for start in range(0, len(pixels), _PIXELS_AT_ONCE):
            part = pixels[start : start + _PIXELS_AT_ONCE]
            if not is_plain:
                part = np.stack([tables[:, index].take(part[:, index], mode="clip") for index in range(count)], axis=1)
            codes = part.astype(np.uint8, copy=False)
            levels[start : start + _PIXELS_AT_ONCE] = self._press.converter.from_codes(self._space, codes)
        return levels.reshape(height, width, -1)

    def _opacity(self, samples: Samples, greatest: int) -> Levels | None:
        entries, count = self._image.dict, self._space.components or 1
        if entries.integer("SMaskInData") and samples.shape[2] > count:
            return (samples[..., count:][..., :1] * np.float32(SOLID / greatest)).round().astype(np.uint8)
        key = entries.numbers("Mask", 2 * count)
        if key is None or entries.has("SMask"):
            return None
        is_shown = ((samples[..., :count] < key[::2]) | (samples[..., :count] > key[1::2])).any(axis=2, keepdims=True)
        return np.asarray(is_shown, np.uint8) * np.uint8(SOLID)

    def write(self, writer: Writer, plates: Sequence[str], longest: int) -> object:
        """Write the image as it looks on one plate, or three, with at most `longest` pixels a side."""
        own = self._image.dict
        space = "DeviceGray" if len(plates) == 1 else "DeviceRGB"
        entries: Entries = {"Subtype": "Image", "Interpolate": own.get("Interpolate")}
        entries |= {key: own[key] for key in ("SMask", "Mask") if type(own.value(key)) is Stream}
        if self._is_bilevel:
            return self._write_bilevel(writer, entries, space, plates)
        levels, opacity = self._decoded()
        if opacity is not None:
            entries["SMask"] = _write_pixels(writer, {"Subtype": "Image", "ColorSpace": "DeviceGray"}, opacity, longest)
        elif type(mask := own.value("SMask")) is Stream and (matte := mask.numbers("Matte", self._space.components)):
            colour = brightness(self.inks, self._press.converter.from_colours(self._space, [matte]), plates)[0]
            entries["SMask"] = writer.add_with_data_of({**mask, "Matte": (colour / SOLID).tolist()}, mask)
        light = brightness(self.inks, levels, plates)
        return _write_pixels(writer, entries | {"ColorSpace": space}, light, longest)

    def _write_bilevel(self, writer: Writer, entries: Entries, space: str, plates: Sequence[str]) -> object:
        image = self._image
        if image.header is None or image.header.problem:
            raise DamagedContentError(f"the {image.codec} data of {image_label(image)} is damaged")
        entries |= {key: image.dict.get(key) for key in ("Width", "Height", "Mask", "Filter", "DecodeParms")}
        palette = brightness(self.inks, self._palette(1), plates).tobytes()
        entries |= {"BitsPerComponent": 1, "ColorSpace": ["Indexed", space, 1, palette]}
        if type(image.dict) is Stream:
            return writer.add_with_data_of(entries, image.dict)
        return writer.add(entries, image.inline_data)


def _write_pixels(writer: Writer, entries: Entries, pixels: Levels, longest: int) -> object:
    height, width, count = pixels.shape
    if max(height, width) > longest:
        from PIL import Image as Pillow

        width, height = min(width, longest), min(height, longest)
        picture = Pillow.fromarray(pixels[..., 0] if count == 1 else pixels)
        pixels = np.asarray(picture.resize((width, height), Pillow.Resampling.BOX))
    return writer.add(entries | {"Width": width, "Height": height, "BitsPerComponent": 8}, pixels.tobytes())
