"""A comparison as one image: a row for each page that differs, with A, B and their overlay."""

from __future__ import annotations

import io
from collections.abc import Iterator
from textwrap import wrap

from PIL import Image, ImageDraw, ImageFont

from validator.diff_results import PagePictures, Picture
from validator.report.diff.formats import Compared
from validator.report.diff.wording import headline, names, tally

_COLUMN, _TALLEST, _GAP = 640, 1000, 20
_WIDTH = 3 * _COLUMN + 4 * _GAP
_MAX_HEIGHT = 16_000
"""Many viewers open nothing taller."""
_GROUND, _INK, _MARK = "#ececea", "#1c1e21", "#e8590c"
_LABELS = ("A", "B", "Overlay: red is darker in A, blue in B")


def render(compared: Compared) -> bytes:
    bands, height = [], _GAP
    for band in _bands(compared):
        if height + band.height > _MAX_HEIGHT:
            band = _caption("More pages differ than one image can hold; the HTML report lists them all.", 24)
            bands.append(band)
            break
        bands.append(band)
        height += band.height
    sheet = Image.new("RGB", (_WIDTH, sum(band.height for band in bands) + _GAP), _GROUND)
    top = _GAP
    for band in bands:
        sheet.paste(band, (0, top))
        top += band.height
    output = io.BytesIO()
    sheet.save(output, "PNG")
    return output.getvalue()


def _bands(compared: Compared) -> Iterator[Image.Image]:
    for report in compared.reports:
        yield _caption(f"{report.status.upper()}  {names(report)}", 28)
        yield from (_caption(line, 20) for line in [tally(report), *report.notes] if line)
        for index, page in enumerate(report.pages):
            if page.status != "same":
                yield _caption("; ".join([headline(page), *page.notes]), 24)
            if index in report.pictures:
                yield _row(report.pictures[index])


def _caption(text: str, size: int) -> Image.Image:
    plain = text.replace("→", "->").replace("×", "x")  # Pillow's own font has little but ASCII
    lines = wrap(plain.encode("ascii", "backslashreplace").decode(), int(_WIDTH / size / 0.6))
    band = Image.new("RGB", (_WIDTH, int(size * (1.3 * len(lines) + 0.4))), _GROUND)
    ImageDraw.Draw(band).multiline_text((_GAP, 0), "\n".join(lines), _INK, ImageFont.load_default(size))
    return band


def _row(pictures: PagePictures) -> Image.Image:
    scale = min(_COLUMN / pictures.width, _TALLEST / pictures.height, 1)
    size = max(1, round(pictures.width * scale)), max(1, round(pictures.height * scale))
    band = Image.new("RGB", (_WIDTH, size[1] + 26 + _GAP), _GROUND)
    for column, picture in enumerate((pictures.a, pictures.b, pictures.overlay)):
        if picture:
            left = _GAP + column * (_COLUMN + _GAP)
            ImageDraw.Draw(band).text((left, 0), _LABELS[column], _INK, ImageFont.load_default(18))
            band.paste(_marked(picture, size, pictures, scale), (left, 26))
    return band


def _marked(picture: Picture, size: tuple[int, int], pictures: PagePictures, scale: float) -> Image.Image:
    image = Image.open(io.BytesIO(picture.data)).resize(size, Image.Resampling.LANCZOS)
    for left, top, right, bottom in pictures.marks:
        outline = left * scale - 5, top * scale - 5, right * scale + 5, bottom * scale + 5
        ImageDraw.Draw(image).rectangle(outline, outline=_MARK, width=2)
    return image
