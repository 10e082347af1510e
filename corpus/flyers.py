"""The source of corpus/samples: one flyer, made well and made badly. `python -m corpus.flyers` writes both."""

from io import BytesIO
from math import sin
from pathlib import Path

from PIL import Image, ImageDraw, ImageOps

from corpus.builder import Sample
from corpus.parts.colour import add_output_intent, add_profile, icc_profile
from corpus.parts.metadata import claim, localized
from corpus.parts.typeface import Typeface

SAMPLES = Path(__file__).with_name("samples")
TITLE = "Lantern Night"

NIGHT, PAPER, EMBER, SLATE = "0.09 0.12 0.25", "0.99 0.97 0.93", "0.85 0.33 0.16", "0.33 0.36 0.44"
PROGRAMME = (
    ("18:00", "Make a lantern", "Paper, willow and candles are provided"),
    ("19:30", "The walk to the lake", "Two kilometres, on level paths"),
    ("20:30", "Soup and music", "At the boathouse {cafe}, until late"),
)


def flyer(*, is_faulty: bool) -> bytes:
    """Return an A5 flyer that claims PDF/A-2b. The faulty one breaks that claim in five ways, each marked here."""
    pdf, typeface = Sample(), Typeface()
    pdf.page["MediaBox"] = "[0 0 420 595]"
    pdf.info.update(Title=f"({TITLE})")
    claim(pdf, "pdfa-2b", localized("dc:title", TITLE))
    add_output_intent(pdf, profile=add_profile(pdf, data=icc_profile(name="Gamma 2.2")))
    pdf.resource("Font", "Body", typeface.embed(pdf))

    # 1. A font that is not embedded.
    pdf.resource("Font", "Motto", pdf.add(_TIMES) if is_faulty else pdf.resources["Font"]["Body"])
    # 2. An image that asks to be smoothed.
    picture = "/Subtype /Image /Width 840 /Height 500 /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode"
    pdf.resource("XObject", "Dusk", pdf.add_stream(f"{picture} /Interpolate {str(is_faulty).lower()}", _dusk()))
    # 3. A CMYK colour, in a file whose output intent is RGB.
    badge_colour = "0 0.75 0.9 0.05 k" if is_faulty else f"{EMBER} rg"
    # 4. A letter that the font does not have.
    cafe = "café" if is_faulty else "kitchen"
    # 5. A link that runs a script.
    action = "/S /JavaScript /JS (this.print\\(\\);)" if is_faulty else "/S /URI /URI (https://example.org/lanterns)"
    pdf.annotate(f"/Subtype /Link /Rect [30 18 176 38] /F 4 /Border [0 0 0] /A << {action} >>")

    lines = [
        f"{PAPER} rg 0 0 420 595 re f",
        "q 372 0 0 221 24 350 cm /Dusk Do Q",
        _text(TITLE, 32, 296, 40, NIGHT),
        _text("Bring a light, and walk with us", 33, 268, 16, EMBER, "Motto"),
        f"{badge_colour} {_disc(352, 294, 36)} f",
        _text("Free", 352 - typeface.width("Free", 19) / 2, 292, 19, "1 1 1"),
        _text("for all", 352 - typeface.width("for all", 11) / 2, 278, 11, "1 1 1"),
        f"{NIGHT} rg 0 0 420 56 re f",
        _text("example.org/lanterns", 34, 24, 14, "1 0.8 0.45"),
        _text("Saturday 14 November", 386 - typeface.width("Saturday 14 November", 14), 24, 14, PAPER),
    ]
    for row, (time, event, detail) in enumerate(PROGRAMME):
        top = 238 - 56 * row
        lines += [f"0.85 0.82 0.76 RG 0.75 w 34 {top} m 386 {top} l S", _text(time, 34, top - 24, 15, EMBER)]
        lines += [_text(event, 100, top - 24, 15, NIGHT), _text(detail.format(cafe=cafe), 100, top - 42, 11, SLATE)]
    pdf.content = "\n".join(lines)
    return pdf.build()


_TIMES = "<< /Type /Font /Subtype /Type1 /BaseFont /Times-Italic /Encoding /WinAnsiEncoding >>"


def _text(words: str, x: float, y: float, size: float, colour: str, font: str = "Body") -> str:
    return f"{colour} rg BT /{font} {size} Tf {x:.1f} {y} Td ({words}) Tj ET"


def _disc(x: int, y: int, radius: int) -> str:
    bend = round(radius * 0.5523)
    left, bottom, right, top = x - radius, y - radius, x + radius, y + radius
    return (
        f"{right} {y} m {right} {y + bend} {x + bend} {top} {x} {top} c {x - bend} {top} {left} {y + bend} {left} {y} c"
        f" {left} {y - bend} {x - bend} {bottom} {x} {bottom} c {x + bend} {bottom} {right} {y - bend} {right} {y} c"
    )


def _dusk() -> bytes:
    """Draw lanterns over hills, at twice the size so that edges come out smooth."""
    width, height = 1680, 1000
    ramp = Image.linear_gradient("L").resize((width, height))
    picture = ImageOps.colorize(ramp, "#141c44", "#ffb45e", "#8a4a7c", midpoint=110, whitepoint=200)
    pen = ImageDraw.Draw(picture, "RGBA")
    for layer, colour in enumerate(("#7a4470", "#46305e", "#1a1f42")):
        ridge = [(x, 720 + 95 * layer + 50 * sin(x / 230 + 2.2 * layer) + 16 * sin(x / 83)) for x in range(0, 1700, 8)]
        pen.polygon([*ridge, (width, height), (0, height)], colour)
    for index in range(1, 15):
        x, y, size = 70 + index * 587 % 1540, 80 + index * 233 % 520, 14 + index * 11 % 30
        for halo in range(size, 3 * size, 3):
            pen.ellipse((x - halo, y - halo, x + halo, y + halo), (255, 190, 90, 5))
        pen.rounded_rectangle((x - size * 3 // 4, y - size, x + size * 3 // 4, y + size), size // 2, "#ffcf70")
        pen.ellipse((x - size // 3, y + size // 5, x + size // 3, y + size * 4 // 5), "#fff6d8")
    packed = BytesIO()
    picture.reduce(2).save(packed, "JPEG", quality=82)
    return packed.getvalue()


if __name__ == "__main__":
    (SAMPLES / "good.pdf").write_bytes(flyer(is_faulty=False))
    (SAMPLES / "faulty.pdf").write_bytes(flyer(is_faulty=True))
