"""File specifications and embedded files."""

from corpus.builder import Entries, Sample
from corpus.parts.metadata import claim
from corpus.registry import breaks, keeps


def attach(pdf: Sample, data: bytes = b"<a/>", entries: str = "/Subtype /text#2Fxml /Params << /Size 4 >>") -> Entries:
    """Embed a file as PDF/A-3 asks, and return its specification."""
    stream = pdf.add_stream(f"/Type /EmbeddedFile {entries}", data, compress=True)
    specification = Entries(
        Type="/Filespec", F="(a.xml)", UF="(a.xml)", AFRelationship="/Data", EF=f"<< /F {stream} >>"
    )
    reference = pdf.add(specification)
    pdf.catalog.update(AF=f"[{reference}]", Names=f"<< /EmbeddedFiles << /Names [(a.xml) {reference}] >> >>")
    return specification


def archival_file() -> Sample:
    inner = Sample()
    claim(inner, "pdfa-2b")
    return inner


keeps(
    "attachment/wrong-size",
    "attachment/list-missing",
    "attachment/outside-file",
    "attachment/name-missing",
    "attachment/media-type",
    "attachment/relationship-missing",
    "attachment/not-associated",
)(attach)
breaks("attachment/present", "attachment/list-present", "attachment/not-archival")(attach)
breaks("attachment/wrong-size", "attachment/media-type")(lambda pdf: attach(pdf, entries="/Params << /Size 9 >>"))
breaks("attachment/name-missing")(lambda pdf: attach(pdf).pop("UF"))
breaks("attachment/relationship-missing")(lambda pdf: attach(pdf).pop("AFRelationship"))
breaks("attachment/not-archival")(lambda pdf: attach(pdf, Sample().build(), ""))
keeps("attachment/not-archival")(lambda pdf: attach(pdf, archival_file().build(), ""))


@breaks("attachment/outside-file", "attachment/list-missing")
@keeps("attachment/present", "attachment/list-present")
def link_to_another_file(pdf: Sample) -> None:
    pdf.catalog["OpenAction"] = "<< /S /GoToR /F << /Type /Filespec /F (other.pdf) >> /D [0 /Fit] >>"


@breaks("attachment/not-associated")
def only_in_the_name_tree(pdf: Sample) -> None:
    attach(pdf)
    del pdf.catalog["AF"]


@breaks("attachment/not-archival")
def archival_file_that_holds_another_kind(pdf: Sample) -> None:
    inner = archival_file()
    attach(inner)
    attach(pdf, inner.build(), "")


@keeps("attachment/not-associated")
def associated_with_marked_content(pdf: Sample) -> None:
    attach(pdf)
    pdf.resource("Properties", "Files", pdf.catalog.pop("AF"))
    pdf.content = "/AF /Files BDC EMC"


@keeps("attachment/not-associated")
def associated_with_a_tag(pdf: Sample) -> None:
    attach(pdf)
    element = pdf.add(f"<< /S /Formula /AF {pdf.catalog.pop('AF')} >>")
    pdf.catalog["StructTreeRoot"] = f"<< /Type /StructTreeRoot /K {element} >>"


@breaks("attachment/not-associated")
def associated_only_with_a_discarded_catalog(pdf: Sample) -> None:
    attach(pdf)
    pdf.add(f"<< /Type /Catalog /AF {pdf.catalog.pop('AF')} >>")
