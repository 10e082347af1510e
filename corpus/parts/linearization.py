"""Linearizes a sample with pikepdf, a writer that shares no code with pdfvet."""

import io

from corpus.builder import Sample


def linearized(data: bytes, *, compact: bool = False, password: str | None = None) -> bytes:
    """The hint stream is left uncompressed, so that a case can change it in place."""
    import pikepdf

    output = io.BytesIO()
    with pikepdf.open(io.BytesIO(data)) as pdf:
        pdf.save(
            output,
            linearize=True,
            compress_streams=False,
            object_stream_mode=pikepdf.ObjectStreamMode.generate if compact else pikepdf.ObjectStreamMode.disable,
            encryption=pikepdf.Encryption(user=password, owner=password) if password else None,
        )
    return output.getvalue()


def add_pages(pdf: Sample) -> None:
    """Make three pages, of which the last two share an object, and an outline."""
    pdf.content, pdf.catalog["ViewerPreferences"] = "0 0 9 9 re f", pdf.add("<< /FitWindow true >>")
    resources = f"<< /ExtGState << /G {pdf.add('<< /LW 2 >>')} >> >>"
    for size in (20, 300):
        pdf.add_page(f"/G gs 0 0 {size} {size} re S", Resources=resources)
    outline = pdf.catalog["Outlines"] = pdf.add()
    item = pdf.add(f"<< /Title (Start) /Parent {outline} /Dest [{pdf.PAGE} /Fit] >>")
    pdf.put(outline, f"<< /Type /Outlines /First {item} /Last {item} /Count 1 >>")
