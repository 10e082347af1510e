"""Readable text for samples, in the Aileron Regular that Pillow ships. See NOTICE."""

from io import BytesIO

from fontTools.ttLib import TTFont
from PIL import ImageFont

from corpus.builder import Sample

_CODES = range(32, 256)


class Typeface:
    """Aileron, embedded with WinAnsiEncoding. It has ASCII and some punctuation, but no accented letters."""

    def __init__(self) -> None:
        font = ImageFont.load_default(12)
        assert isinstance(font, ImageFont.FreeTypeFont), "this Pillow was built without FreeType"
        self._program = font.font_bytes
        tables = TTFont(BytesIO(self._program))
        names = tables.getBestCmap()
        characters = [bytes([code]).decode("cp1252", "replace") for code in _CODES]
        self._widths = {each: tables["hmtx"][names.get(ord(each), ".notdef")][0] for each in characters}
        self._row = " ".join(str(self._widths[each]) for each in characters)
        self._box = " ".join(str(getattr(tables["head"], side)) for side in ("xMin", "yMin", "xMax", "yMax"))

    def width(self, text: str, size: float) -> float:
        return float(sum(self._widths[each] for each in text)) * size / 1000

    def embed(self, pdf: Sample) -> str:
        """Add the font, and return a reference to it."""
        program = pdf.add_stream(f"/Length1 {len(self._program)}", self._program, compress=True)
        descriptor = pdf.add(
            f"<< /Type /FontDescriptor /FontName /Aileron-Regular /Flags 32 /FontBBox [{self._box}] /ItalicAngle 0"
            f" /Ascent 770 /Descent -230 /CapHeight 690 /StemV 80 /FontFile2 {program} >>"
        )
        return pdf.add(
            f"<< /Type /Font /Subtype /TrueType /BaseFont /Aileron-Regular /Encoding /WinAnsiEncoding"
            f" /FirstChar {_CODES[0]} /LastChar {_CODES[-1]} /Widths [{self._row}] /FontDescriptor {descriptor} >>"
        )
