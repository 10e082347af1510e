"""Fonts for samples. `show_text(pdf, "Hello")` is all that most cases need."""

from functools import cache

from corpus.builder import Entries, Sample, Source

ASCII_RANGE = "1 beginbfrange <0001> <005F> <0020> endbfrange"


@cache
def plain_truetype() -> bytes:
    from corpus.parts.font_programs import truetype

    return truetype()


class SampleFont:
    """A font in a sample. Its dictionaries can be changed until the sample is built."""

    def __init__(self, pdf: Sample, font: Entries, descriptor: Entries, cid_font: Entries, name: str) -> None:
        self.pdf = pdf
        self.font, self.descriptor, self.cid_font = font, descriptor, cid_font
        self.name = name
        self.reference = pdf.add(font)
        pdf.resource("Font", name, self.reference)

    def text(self, string: str = "(Hello)", *, mode: int = 0, at: str = "72 720") -> str:
        """Return a text object that shows a PDF string."""
        return f"BT /{self.name} 12 Tf {mode} Tr {at} Td {string} Tj ET\n"

    def show(self, string: str | None = None, *, mode: int = 0) -> "SampleFont":
        """Add text to the first page: a PDF string, by default "Hello"."""
        text = self.text(string or (glyph_codes("Hello") if self.cid_font else "(Hello)"), mode=mode)
        content = self.pdf.content
        self.pdf.content = (
            content + b"\n" + text.encode("latin-1") if isinstance(content, bytes) else f"{content}\n{text}"
        )
        return self

    def embed(self, key: str, data: bytes, entries: str = "") -> "SampleFont":
        """Replace the program. `entries` goes into its stream dictionary."""
        self.unembed()
        self.descriptor[key] = self.pdf.add_stream(entries or f"/Length1 {len(data)}", data, compress=True)
        return self

    def embed_type1(self, parts: tuple[bytes, bytes, bytes]) -> "SampleFont":
        lengths = " ".join(f"/Length{number} {len(part)}" for number, part in enumerate(parts, 1))
        return self.embed("FontFile", b"".join(parts), lengths)

    def unembed(self) -> "SampleFont":
        for key in ("FontFile", "FontFile2", "FontFile3"):
            self.descriptor.pop(key, None)
        return self

    def rename(self, name: str) -> "SampleFont":
        self.font["BaseFont"] = self.descriptor["FontName"] = f"/{name}"
        if self.cid_font:
            self.cid_font["BaseFont"] = f"/{name}"
        return self

    def map_to_unicode(self, sections: str, codespace: str | None = None) -> "SampleFont":
        codespace = codespace or ("<0000> <FFFF>" if self.cid_font else "<00> <FF>")
        self.font["ToUnicode"] = self.pdf.add_stream("", cmap_file(sections, codespace))
        return self

    def embed_cmap(self, sections: str, codespace: str = "<0000> <FFFF>", entries: str = "") -> "SampleFont":
        """Give a composite font an embedded CMap. `entries` goes into its stream dictionary."""
        self.font["Encoding"] = cmap_stream(self.pdf, cmap_file(sections, codespace), entries)
        return self


def collection(ordering: str = "Identity", supplement: int = 0) -> str:
    return f"<< /Registry (Adobe) /Ordering ({ordering}) /Supplement {supplement} >>"


def cmap_file(sections: str, codespace: str = "<0000> <FFFF>") -> str:
    ranges = f"{codespace.count('<') // 2} begincodespacerange {codespace} endcodespacerange\n" if codespace else ""
    return (
        f"/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n/CIDSystemInfo {collection()} def\n"
        f"/CMapName /Own def\n{ranges}{sections}\nendcmap CMapName currentdict /CMap defineresource pop end end"
    )


def cmap_stream(pdf: Sample, data: Source, entries: str = "") -> str:
    info = "" if "/CIDSystemInfo" in entries else f"/CIDSystemInfo {collection()}"
    return pdf.add_stream(f"/Type /CMap /CMapName /Own {info} {entries}", data)


def glyph_codes(text: str) -> str:
    """Return the PDF string that shows ASCII text in `composite_font`."""
    return f"<{''.join(f'{ord(character) - 31:04X}' for character in text)}>"


def _descriptor(flags: int) -> Entries:
    metrics = {"ItalicAngle": "0", "Ascent": "800", "Descent": "-200", "CapHeight": "700", "StemV": "80"}
    return Entries(Type="/FontDescriptor", FontName="/Boxes", Flags=str(flags), FontBBox="[0 0 1000 700]", **metrics)


def _simple(pdf: Sample, subtype: str, name: str) -> SampleFont:
    descriptor = _descriptor(32)
    font = Entries(Type="/Font", Subtype=subtype, BaseFont="/Boxes", Encoding="/WinAnsiEncoding")
    font.update(FirstChar="32", LastChar="126", Widths=f"[{'600 ' * 95}]", FontDescriptor=pdf.add(descriptor))
    return SampleFont(pdf, font, descriptor, Entries(), name)


def truetype_font(pdf: Sample, name: str = "F1") -> SampleFont:
    """List an embedded font that satisfies every profile. It has printable ASCII, each glyph 0.6 em wide."""
    return _simple(pdf, "/TrueType", name).embed("FontFile2", plain_truetype())


def type1_font(pdf: Sample, name: str = "F1") -> SampleFont:
    from corpus.parts.font_programs import type1

    return _simple(pdf, "/Type1", name).embed_type1(type1())


def standard_font(pdf: Sample, base_font: str = "Helvetica", name: str = "F1") -> SampleFont:
    """List one of the standard 14 fonts, not embedded."""
    return SampleFont(
        pdf, Entries(Type="/Font", Subtype="/Type1", BaseFont=f"/{base_font}"), Entries(), Entries(), name
    )


def type3_font(pdf: Sample, name: str = "F1", procedure: str = "600 0 50 0 450 700 d1 50 0 400 700 re f") -> SampleFont:
    """List a Type 3 font whose one glyph is A."""
    font = Entries(Type="/Font", Subtype="/Type3", FontBBox="[50 0 450 700]", FontMatrix="[0.001 0 0 0.001 0 0]")
    font.update(CharProcs=f"<< /A {pdf.add_stream('', procedure)} >>", Encoding="<< /Differences [65 /A] >>")
    font.update(FirstChar="65", LastChar="65", Widths="[600]", Resources="<< >>")
    return SampleFont(pdf, font, Entries(), Entries(), name)


def composite_font(pdf: Sample, name: str = "F1") -> SampleFont:
    """List an embedded Identity-H TrueType font that satisfies every profile. `glyph_codes` encodes text for it."""
    descriptor = _descriptor(4)
    cid_font = Entries(Type="/Font", Subtype="/CIDFontType2", BaseFont="/Boxes", CIDSystemInfo=collection())
    cid_font.update(FontDescriptor=pdf.add(descriptor), CIDToGIDMap="/Identity", DW="500", W="[1 95 600]")
    font = Entries(Type="/Font", Subtype="/Type0", BaseFont="/Boxes", Encoding="/Identity-H")
    font["DescendantFonts"] = f"[{pdf.add(cid_font)}]"
    sample = SampleFont(pdf, font, descriptor, cid_font, name)
    return sample.embed("FontFile2", plain_truetype()).map_to_unicode(ASCII_RANGE)


def show_text(pdf: Sample, text: str = "Hello", *, name: str = "F1") -> SampleFont:
    """Show ASCII text on the first page, at 12 pt, in `truetype_font`."""
    return truetype_font(pdf, name).show(f"<{text.encode('ascii').hex()}>")
