"""Small files with a known number of errors and warnings, for the tests of reports and waivers."""

from corpus.builder import Sample
from corpus.parts.fonts import truetype_font

ERROR = "syntax/keyword-case"
WARNING = "font/not-embedded"


def with_faults(errors: int = 0, font: str | None = None, *, padding: int = 0) -> bytes:
    """`font` names a font to leave unembedded, which is a warning. `padding` moves the offsets and object numbers."""
    pdf = Sample()
    for _ in range(padding):
        pdf.add("(padding)")
    for _ in range(errors):
        pdf.add("True")
    if font:
        truetype_font(pdf).unembed().rename(font).show()
    return pdf.build()
