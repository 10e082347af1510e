"""Pages that are ready for the press, and what PDF/X asks of a file."""

from corpus.builder import Entries, Sample
from corpus.parts.colour import add_output_intent
from corpus.parts.fonts import truetype_font
from corpus.parts.metadata import add_metadata, localized, simple

BACKGROUND = "0 0.5 0 0 k 50 50 200 200 re f\n"
"""A magenta panel under where `text`, `line` and `SHAPE` paint."""
SHAPE = "100 100 50 50 re f\n"
_DATE = "2024-05-06T07:08:09Z"


def press_page(pdf: Sample, content: str = "") -> None:
    """Give the page a trim of 400 by 500 points at (30, 30), 9 points of bleed, a font, and overprint states."""
    pdf.page.update(MediaBox="[0 0 460 560]", BleedBox="[21 21 439 539]", TrimBox="[30 30 430 530]")
    pdf.resource("ExtGState", "Over", "<< /OP true /op true /OPM 1 >>")
    pdf.resource("ExtGState", "Over0", "<< /OP true /op true /OPM 0 >>")
    truetype_font(pdf, "F1")
    pdf.content = content


def text(size: float, x: float = 100, y: float = 100) -> str:
    return f"BT /F1 {size} Tf {x} {y} Td (Hello) Tj ET\n"


def line(width: float) -> str:
    return f"{width} w 100 100 m 200 100 l S\n"


def separation(name: str, colour: str = "0 0.2 1 0", alternate: str = "/DeviceCMYK") -> str:
    """Return a Separation space. `name` is as in PDF source: a space is #20."""
    paper = " ".join("0" for _ in colour.split())
    return f"[/Separation /{name} {alternate} << /FunctionType 2 /Domain [0 1] /N 1 /C0 [{paper}] /C1 [{colour}] >>]"


def paint_in(pdf: Sample, space: str, colour: str = "1", what: str = SHAPE) -> None:
    """Add to the page something painted in a colour of this space."""
    name = f"C{len(pdf.resources.get('ColorSpace', ()))}"
    pdf.resource("ColorSpace", name, space)
    pdf.content = f"{pdf.content!s}/{name} cs /{name} CS {colour} scn {colour} SCN {what}"


def place_image(pdf: Sample, ppi: float, entries: str = "/ColorSpace /DeviceGray", depth: int = 8) -> None:
    """Add to the page an image of 40 by 40 pixels, at (100, 100)."""
    image = f"/Type /XObject /Subtype /Image /Width 40 /Height 40 /BitsPerComponent {depth} {entries}"
    pdf.resource("XObject", "Im", pdf.add_stream(image, bytes(40 * 40 * 4), compress=True))
    side = 40 * 72 / ppi
    pdf.content = f"{pdf.content!s}q {side:.5f} 0 0 {side:.5f} 100 100 cm /Im Do Q\n"


def add_layer(pdf: Sample, entries: str = "", configuration: str = "", properties: str = "") -> str:
    """Add a layer that content can name as /L. In the other entries, @ stands for the layer."""
    layer = pdf.add(f"<< /Type /OCG /Name (Notes) {entries} >>")
    listing = f"<< /OCGs [@] /D << /Name (Default) {configuration} >> {properties} >>"
    pdf.catalog["OCProperties"] = listing.replace("@", layer)
    pdf.resource("Properties", "L", layer)
    return layer


def make_pdfx(pdf: Sample, edition: str, **properties: str) -> Entries:
    """Make the sample conform to an edition such as "1a:2001" or "4", and return its output intent.

    `properties` change the XMP of PDF/X-4: `pdf_Trapped="True"`. An empty one is left out.
    """
    press_page(pdf, f"0 0 0 1 k {SHAPE}")
    pdf.version = "1.6" if edition == "4" else "1.4" if edition.endswith("2003") else "1.3"
    if edition == "4":
        stated = dict.fromkeys(("xmp_CreateDate", "xmp_ModifyDate", "xmp_MetadataDate"), _DATE)
        stated |= {"xmpMM_DocumentID": "uuid:1", "xmpMM_VersionID": "1", "xmpMM_RenditionClass": "default"}
        stated |= {"pdf_Trapped": "False", "pdfxid_GTS_PDFXVersion": "PDF/X-4"} | properties
        written = (simple(name.replace("_", ":", 1), value) for name, value in stated.items() if value)
        add_metadata(pdf, localized("dc:title", "Flyer") + "".join(written))
    else:
        pdf.info.update(Title="(Flyer)", CreationDate="(D:20240506)", ModDate="(D:20240506)", Trapped="/False")
        pdf.info["GTS_PDFXVersion"] = f"(PDF/X-{edition})"
        if edition == "1a:2001":
            pdf.info.update(GTS_PDFXVersion="(PDF/X-1:2001)", GTS_PDFXConformance="(PDF/X-1a:2001)")
    return add_output_intent(pdf, "CMYK", subtype="GTS_PDFX")
