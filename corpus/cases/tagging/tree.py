"""The structure tree against the parent tree, the ID tree and what pages paint."""

from corpus.builder import Sample
from corpus.parts.tags import SHOW_TEXT, Element, Marked, annotation, paint, tag, tagged
from corpus.registry import breaks, keeps

LINE = "0 0 m 9 9 l S"
IMAGE = "/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray"
CROSSINGS = ("tagging/artifact-in-tagged-content", "tagging/tagged-content-in-artifact")
ARTIFACT_ENTRIES = ("tagging/artifact-type", "tagging/artifact-edges", "tagging/artifact-box")
SOUND = """loop listed-twice parent-missing wrong-parent id-repeated id-not-listed id-tree-stale class-undefined
    next-key-in-use content-without-page content-on-lost-page content-missing parent-tree-disagrees not-in-parent-tree
    mcid-repeated mcid-unlisted items-nested object-not-leading-back annotation-unlisted"""


@keeps(*(f"structure/{name}" for name in SOUND.split()), "tagging/untagged-content", *CROSSINGS, *ARTIFACT_ENTRIES)
def sound_tags(pdf: Sample) -> None:
    link = tag("Link", Marked(), annotation("Link"), ID="(b)")
    tagged(pdf, tag("P", Marked(), link, ID="(a)", C="[/Wide 0]"))["ClassMap"] = "<< /Wide << /O /Layout >> >>"
    paint(pdf, f"/Artifact << /Type /Pagination /Attached [/Top] /BBox [0 0 9 9.5] >> BDC {LINE} EMC")


def two_paragraphs(pdf: Sample) -> tuple[Element, Element]:
    first, second = tag("P", Marked()), tag("P", Marked())
    tagged(pdf, first, second)
    return first, second


@breaks("structure/loop")
def element_lists_its_parent(pdf: Sample) -> None:
    first, _ = two_paragraphs(pdf)
    first.entries["K"] = first.entries["P"]


@breaks("structure/listed-twice")
@keeps("structure/loop")
def element_lists_its_sibling(pdf: Sample) -> None:
    first, second = two_paragraphs(pdf)
    second.entries["K"] = f"[1 {first.reference}]"


@breaks("structure/wrong-parent")
def element_names_its_sibling_as_parent(pdf: Sample) -> None:
    first, second = two_paragraphs(pdf)
    second.entries["P"] = first.reference


breaks("structure/parent-missing")(lambda pdf: two_paragraphs(pdf)[0].entries.pop("P"))
breaks("structure/id-repeated")(lambda pdf: tagged(pdf, tag("P", ID="(a)"), tag("P", ID="(a)")))
breaks("structure/id-not-listed")(lambda pdf: tagged(pdf, tag("P", ID="(a)")).pop("IDTree"))
breaks("structure/class-undefined")(lambda pdf: tagged(pdf, tag("P", C="/Wide")))
breaks("structure/next-key-in-use")(lambda pdf: tagged(pdf, "P").update(ParentTreeNextKey="0"))
breaks("structure/content-missing")(lambda pdf: two_paragraphs(pdf)[0].entries.update(K="[0 7]"))
breaks("structure/parent-tree-disagrees")(lambda pdf: two_paragraphs(pdf)[0].entries.update(K="[0 1]"))
breaks("structure/mcid-unlisted")(lambda pdf: two_paragraphs(pdf)[0].entries.pop("K"))
breaks("structure/not-in-parent-tree", "tagging/untagged-content")(lambda pdf: tagged(pdf, "P").pop("ParentTree"))
breaks("structure/mcid-repeated")(lambda pdf: tagged(pdf, tag("P", Marked("EMC /P << /MCID 0 >> BDC"))))
breaks("structure/content-on-lost-page")(
    lambda pdf: two_paragraphs(pdf)[0].entries.update(Pg=pdf.add("<< /Type /Page >>"))
)


@breaks("structure/id-tree-stale")
def id_changed_afterwards(pdf: Sample) -> None:
    tagged(pdf, element := tag("P", ID="(a)"))
    element.entries["ID"] = "(b)"


@breaks("structure/content-without-page")
def no_page_anywhere(pdf: Sample) -> None:
    tagged(pdf, element := tag("P", Marked()), top=None)
    del element.entries["Pg"]


@breaks("structure/items-nested")
def one_item_inside_another(pdf: Sample) -> None:
    two_paragraphs(pdf)
    pdf.content = f"/P << /MCID 0 >> BDC /Span BMC /P << /MCID 1 >> BDC {SHOW_TEXT} EMC EMC EMC"


@breaks("structure/object-not-leading-back", "structure/annotation-unlisted")
def parent_tree_names_the_wrong_element(pdf: Sample) -> None:
    root = tagged(pdf, tag("Link", annotation("Link")), other := tag("Link"))
    root["ParentTree"] = f"<< /Nums [1 {other.reference}] >>"


def painted(pdf: Sample, content: str) -> None:
    tagged(pdf, "P")
    paint(pdf, content)


for untagged in (SHOW_TEXT, LINE, f"/P << /MCID 5 >> BDC {LINE} EMC", "BI /W 1 /H 1 /BPC 8 /CS /G ID x EI"):
    breaks("tagging/untagged-content")(lambda pdf, content=untagged: painted(pdf, content))  # type: ignore[misc]
keeps("tagging/untagged-content")(lambda pdf: painted(pdf, "0 0 9 9 re W n"))
keeps("tagging/untagged-content", profile="pdf")(lambda pdf: setattr(pdf, "content", LINE))
breaks("tagging/untagged-content", profile="pdfua-2")(lambda pdf: setattr(pdf, "content", LINE))
breaks(CROSSINGS[0])(lambda pdf: tagged(pdf, tag("P", Marked(f"/Artifact BMC {LINE} EMC"))))
breaks(*ARTIFACT_ENTRIES)(lambda pdf: painted(pdf, "/Artifact << /Type /Header /Attached /Top /BBox [0 0] >> BDC EMC"))


@breaks(CROSSINGS[1])
def paragraph_inside_an_artifact(pdf: Sample) -> None:
    tagged(pdf, "P")
    pdf.content = f"/Artifact BMC {pdf.content!s} EMC"


@keeps("tagging/untagged-content")
def form_drawn_inside_an_item(pdf: Sample) -> None:
    tagged(pdf, tag("Figure", Marked("/X Do")))
    pdf.resource("XObject", "X", pdf.add_form(LINE))


@breaks("tagging/untagged-content")
def form_drawn_outside_it_too(pdf: Sample) -> None:
    form_drawn_inside_an_item(pdf)
    paint(pdf, "/X Do")


@keeps("tagging/untagged-content", "structure/object-not-leading-back")
def image_tagged_as_a_whole(pdf: Sample) -> None:
    root = tagged(pdf, figure := tag("Figure"))
    image = pdf.add_stream(f"{IMAGE} /StructParent 0", "x")
    figure.entries["K"] = f"<< /Type /OBJR /Obj {image} >>"
    root["ParentTree"] = f"<< /Nums [0 {figure.reference}] >>"
    del pdf.page["StructParents"]
    pdf.resource("XObject", "X", image)
    paint(pdf, "/X Do")


@keeps("tagging/form-drawn-repeatedly", "tagging/untagged-content", "structure/parent-tree-disagrees")
def form_with_items_of_its_own(pdf: Sample) -> None:
    root = tagged(pdf, figure := tag("Figure"))
    form = pdf.add_form(f"/Figure << /MCID 0 >> BDC {LINE} EMC", "/Resources << >> /StructParents 1")
    figure.entries["K"] = f"<< /Type /MCR /Stm {form} /MCID 0 >>"
    root.update(ParentTree=f"<< /Nums [1 [{figure.reference}]] >>", ParentTreeNextKey="2")
    pdf.resource("XObject", "X", pdf.add_form("/Inner Do", f"/Resources << /XObject << /Inner {form} >> >>"))
    paint(pdf, "/X Do")


@breaks("tagging/form-drawn-repeatedly")
def that_form_on_a_second_page(pdf: Sample) -> None:
    form_with_items_of_its_own(pdf)
    pdf.add_page("/X Do")
