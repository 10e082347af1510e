"""Cases for the faults that the walk of the dictionary tables reports."""

from corpus.builder import Entries, Sample
from corpus.registry import breaks, keeps

DESTINATION = f"[{Sample.PAGE} /Fit]"
HELVETICA = "/Type /Font /Subtype /Type1 /BaseFont /Helvetica"
STENCIL = "/Subtype /Image /Width 1 /Height 1 /ImageMask true"


def leaf(pdf: Sample, *keys: str, limits: str = "") -> str:
    pairs = " ".join(f"({key}) {DESTINATION}" for key in keys)
    return pdf.add(f"<< /Limits [{limits or f'({keys[0]}) ({keys[-1]})'}] /Names [{pairs}] >>")


def name_destinations(pdf: Sample, *kids: str) -> None:
    pdf.catalog["Names"] = f"<< /Dests << /Kids [{' '.join(kids)}] >> >>"


def nest_page(pdf: Sample) -> Entries:
    node = Entries(Type="/Pages", Parent=pdf.PAGES, Kids=f"[{pdf.PAGE}]", Count="1")
    pdf.page["Parent"] = pdf.add(node)
    pdf.pages["Kids"] = f"[{pdf.page['Parent']}]"
    return node


def screen_inks(pdf: Sample, spot_entries: str) -> None:
    screen = "/HalftoneType 1 /Frequency 60 /Angle 45 /SpotFunction /Round"
    inks = f"/Default << {screen} >> /Cyan << {screen} >> /Gold << {screen} {spot_entries} >>"
    pdf.resource("ExtGState", "G", f"<< /HT << /HalftoneType 5 {inks} >> >>")


breaks("dictionary/halftone-transfer-missing")(lambda pdf: screen_inks(pdf, ""))
keeps("dictionary/halftone-transfer-missing")(lambda pdf: screen_inks(pdf, "/TransferFunction /Identity"))
breaks("dictionary/missing-entry")(lambda pdf: pdf.page.pop("MediaBox"))
breaks("dictionary/dangling-entry")(lambda pdf: pdf.page.update(Resources="99 0 R"))
breaks("dictionary/wrong-type")(lambda pdf: pdf.catalog.update(Lang="/en"))
breaks("dictionary/wrong-value")(lambda pdf: pdf.catalog.update(PageLayout="/Spread"))
breaks("dictionary/wrong-length")(lambda pdf: pdf.page.update(CropBox="[0 0 100]"))
breaks("dictionary/unmet-requirement")(lambda pdf: pdf.page.update(Rotate="100"))
breaks("dictionary/not-indirect")(lambda pdf: pdf.trailer.update(Info="<< /Title (In place) >>"))
breaks("dictionary/not-direct")(lambda pdf: pdf.catalog.update(Extensions=pdf.add("<< >>")))
breaks("dictionary/bad-text")(lambda pdf: pdf.info.update(Title="<FEFF004100>"))
breaks("dictionary/bad-date")(lambda pdf: pdf.info.update(ModDate="(D:20241301)"))
breaks("dictionary/not-recommended")(lambda pdf: pdf.resource("ExtGState", "G", "<< /CA 1.5 >>"))
breaks("dictionary/misspelt-key")(lambda pdf: pdf.page.update(Cropbox="[0 0 100 100]"))
breaks("dictionary/newer-than-file")(lambda pdf: pdf.page.update(OutputIntents="[]"))
breaks("dictionary/reserved-flag")(lambda pdf: pdf.annotate("/Subtype /Link /Rect [0 0 9 9] /F 4096"))
breaks("dictionary/font-metrics-missing")(lambda pdf: pdf.resource("Font", "F", f"<< {HELVETICA}Neue >>"))
breaks("page/node-without-parent")(lambda pdf: nest_page(pdf).pop("Parent"))
breaks("tree/malformed-node")(lambda pdf: name_destinations(pdf, pdf.add(f"<< /Names [(a) {DESTINATION}] >>")))
breaks("tree/unsorted")(lambda pdf: name_destinations(pdf, leaf(pdf, "b"), leaf(pdf, "a")))
breaks("tree/repeated-key")(lambda pdf: name_destinations(pdf, leaf(pdf, "a", "b"), leaf(pdf, "b")))
breaks("tree/wrong-limits")(lambda pdf: name_destinations(pdf, leaf(pdf, "a", "c", limits="(a) (b)")))


@breaks("dictionary/forbidden-entry")
def stencil_with_a_mask(pdf: Sample) -> None:
    pdf.resource("XObject", "I", pdf.add_stream(f"{STENCIL} /Mask [0 0]", "\0"))


@breaks("dictionary/wrong-container")
def calculator_without_data(pdf: Sample) -> None:
    pdf.resource("ExtGState", "G", "<< /BG << /FunctionType 4 /Domain [0 1] /Range [0 1] >> >>")


@breaks("dictionary/font-metrics-missing")
def standard_font_with_some_metrics(pdf: Sample) -> None:
    pdf.resource("Font", "F", f"<< {HELVETICA} /FirstChar 32 >>")


@breaks("dictionary/deprecated")
def procedure_sets_in_pdf_2(pdf: Sample) -> None:
    pdf.version = "2.0"
    pdf.page["Resources"] = "<< /ProcSet [/PDF] >>"


@breaks("tree/loop")
def node_that_lists_itself(pdf: Sample) -> None:
    node = pdf.add()
    pdf.put(node, f"<< /Limits [(a) (a)] /Kids [{leaf(pdf, 'a')} {node}] >>")
    name_destinations(pdf, node)


@keeps("tree/malformed-node", "tree/unsorted", "tree/repeated-key", "tree/wrong-limits", "tree/loop")
def tree_of_three_levels(pdf: Sample) -> None:
    middle = pdf.add(f"<< /Limits [(B) (ab)] /Kids [{leaf(pdf, 'B', 'a')} {leaf(pdf, 'ab')}] >>")
    name_destinations(pdf, middle, leaf(pdf, "b", "c"))


@keeps("dictionary/missing-entry", "dictionary/dangling-entry", "page/node-without-parent")
def inherited_box_and_optional_reference_to_nothing(pdf: Sample) -> None:
    nest_page(pdf)
    pdf.pages["MediaBox"] = pdf.page.pop("MediaBox")
    pdf.page["Thumb"] = "99 0 R"


@keeps(
    "dictionary/wrong-type",
    "dictionary/wrong-value",
    "dictionary/wrong-length",
    "dictionary/wrong-container",
    "dictionary/forbidden-entry",
    "dictionary/unmet-requirement",
    "dictionary/not-indirect",
    "dictionary/not-direct",
    "dictionary/bad-text",
    "dictionary/bad-date",
    "dictionary/not-recommended",
    "dictionary/misspelt-key",
    "dictionary/newer-than-file",
    "dictionary/deprecated",
    "dictionary/reserved-flag",
    "dictionary/font-metrics-missing",
)
def entries_of_every_kind(pdf: Sample) -> None:
    pdf.version = "1.4"
    pdf.catalog.update(Version="/1.7", Lang="(en)", PageLayout="/TwoPageLeft", Extensions="<< >>")
    pdf.page.update(CropBox=f"[0 0 {pdf.add('100.5')} 100]", Rotate="-270", ACME_CropBox="(private)", Dur="null")
    pdf.info.update(Title="<FEFFD83DDE00>", ModDate="(D:20241231235959-03'30')")
    calculator = pdf.add_stream("/FunctionType 4 /Domain [0 1] /Range [0 1]", "{ }")
    pdf.resource("ExtGState", "G", f"<< /CA 1 /BG {calculator} >>")
    pdf.resource("XObject", "I", pdf.add_stream(STENCIL, "\0"))
    pdf.resource("Font", "F", f"<< {HELVETICA}-BoldOblique >>")
    pdf.annotate("/Subtype /Link /Rect [0 0 9 9] /F 4")
