"""Tags a sample: `tagged(pdf, tag("L", tag("LI", "Lbl", "LBody")))`."""

from __future__ import annotations

from dataclasses import dataclass

from corpus.builder import Entries, Sample

SHOW_TEXT = "BT /F1 12 Tf 72 700 Td (Words) Tj ET"
PDF_2_0 = "http://iso.org/pdf2/ssn"
MATHML = "http://www.w3.org/1998/Math/MathML"


@dataclass
class Marked:
    """A content item of the first page."""

    content: str = SHOW_TEXT


@dataclass
class Attached:
    """An annotation of the first page, as a content item."""

    entries: str
    reference: str = ""


@dataclass
class Element:
    entries: Entries
    kids: tuple[Kid, ...]
    reference: str = ""
    """Known once `tagged` has run. Its entries can still be changed then."""


Kid = Element | Marked | Attached | str
"""A string stands for an element of that type that holds some text."""


def tag(name: str, *kids: Kid, **entries: str) -> Element:
    return Element(Entries(S=f"/{name}", **entries), kids)


def annotation(subtype: str, entries: str = "", rect: str = "[10 10 50 50]") -> Attached:
    return Attached(f"/Subtype /{subtype} /Rect {rect} {entries}")


def namespace(pdf: Sample, uri: str, entries: str = "") -> str:
    return pdf.add(f"<< /Type /Namespace /NS ({uri}) {entries} >>")


class _Writer:
    def __init__(self, pdf: Sample) -> None:
        self.pdf = pdf
        self.content: list[str] = []
        self.by_mcid: list[str] = []
        self.of_annotations: list[str] = []
        self.by_id: dict[str, str] = {}

    def write(self, kid: Kid, parent: str) -> str:
        """Add the kid to the file, and return its entry in the parent's K."""
        if isinstance(kid, Marked):
            self.content.append(f"/Span << /MCID {len(self.by_mcid)} >> BDC {kid.content} EMC")
            self.by_mcid.append(parent)
            return str(len(self.by_mcid) - 1)
        if isinstance(kid, Attached):
            self.of_annotations.append(parent)
            kid.reference = self.pdf.annotate(f"{kid.entries} /StructParent {len(self.of_annotations)}")
            return f"<< /Type /OBJR /Obj {kid.reference} >>"
        element = tag(kid, Marked()) if isinstance(kid, str) else kid
        element.reference = self.pdf.add(element.entries)
        if "ID" in element.entries:
            self.by_id[element.entries["ID"]] = element.reference
        kids = " ".join(self.write(inner, element.reference) for inner in element.kids)
        element.entries.update(P=parent, Pg=self.pdf.PAGE, K=f"[{kids}]")
        return element.reference


def tagged(pdf: Sample, *kids: Kid, top: str | None = "Document", language: str | None = "en") -> Entries:
    """Put the kids in one `top` element, or straight under the root, and return the root's entries."""
    root = Entries(Type="/StructTreeRoot")
    reference = pdf.add(root)
    entries = {"NS": namespace(pdf, PDF_2_0)} if pdf.version == "2.0" else {}
    writer = _Writer(pdf)
    tops = [writer.write(kid, reference) for kid in ([tag(top, *kids, **entries)] if top else kids)]
    parents = [f"[{' '.join(writer.by_mcid)}]", *writer.of_annotations]
    root["K"] = f"[{' '.join(tops)}]"
    root["ParentTree"] = f"<< /Nums [{' '.join(f'{key} {value}' for key, value in enumerate(parents))}] >>"
    root["ParentTreeNextKey"] = str(len(parents))
    if writer.by_id:
        root["IDTree"] = f"<< /Names [{' '.join(f'{key} {value}' for key, value in sorted(writer.by_id.items()))}] >>"
    pdf.catalog.update(
        StructTreeRoot=reference, MarkInfo="<< /Marked true >>", ViewerPreferences="<< /DisplayDocTitle true >>"
    )
    if language is not None:
        pdf.catalog["Lang"] = f"({language})"
    pdf.page.update(StructParents="0", Tabs="/S")
    pdf.resource("Font", "F1", "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>")
    pdf.content = "\n".join(writer.content)
    return root


def paint(pdf: Sample, content: str) -> None:
    """Add to the content of a sample that `tagged` has made."""
    pdf.content = f"{pdf.content!s}\n{content}"
