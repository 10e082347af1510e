"""Pieces of a print job: boxes, inks, graphics states and patches of colour."""

from corpus.builder import Sample
from corpus.parts.prepress import separation

MM = 72 / 25.4


def trimmed_page(pdf: Sample, bleed: float = 3, size: float = 60) -> None:
    """Give the page a square trim. Content that `draw` adds is in millimetres from its lower left corner."""

    def box(margin: float) -> str:
        return f"[{-margin * MM:.4f} {-margin * MM:.4f} {(size + margin) * MM:.4f} {(size + margin) * MM:.4f}]"

    pdf.page.update(MediaBox=box(10), BleedBox=box(bleed), TrimBox=box(0))


def draw(pdf: Sample, content: str, bleed: float = 3, size: float = 60) -> None:
    trimmed_page(pdf, bleed, size)
    pdf.resource("ExtGState", "Over0", "<< /OP true /op true /OPM 0 >>")
    pdf.resource("ExtGState", "Over1", "<< /OP true /op true /OPM 1 >>")
    pdf.content = f"{MM:.6f} 0 0 {MM:.6f} 0 0 cm {content}"


def ramp(start: str, end: str) -> str:
    return f"<< /FunctionType 2 /Domain [0 1] /C0 [{start}] /C1 [{end}] /N 1 >>"


def add_ink(pdf: Sample, name: str) -> str:
    """List a Separation space under the name of its ink, and return its source."""
    source = separation(name, "0 0.2 0.8 0.1")
    pdf.resource("ColorSpace", name, source)
    return source
