"""Tables, headings, lists, notes, illustrations and nesting."""

from corpus.builder import Sample
from corpus.parts.tags import MATHML, PDF_2_0, Element, Kid, Marked, namespace, tag, tagged
from corpus.registry import breaks, keeps


def broken_by(rules: str, *kids: Kid, profile: str | None = None) -> None:
    breaks(*rules.split(), profile=profile)(lambda pdf: tagged(pdf, *kids))


def kept_by(rules: str, *kids: Kid, profile: str | None = None) -> None:
    keeps(*rules.split(), profile=profile)(lambda pdf: tagged(pdf, *kids))


def under(topic: str, names: str) -> str:
    return " ".join(f"{topic}/{name}" for name in names.split())


def cell(name: str, attributes: str, **entries: str) -> Element:
    return tag(name, Marked(), A=f"<< /O /Table {attributes} >>", **entries)


def row(*cells: Kid) -> Element:
    return tag("TR", *(cells or ("TD", "TD")))


def table(*kids: Kid) -> Element:
    return tag("Table", *kids)


TABLE_RULES = """stray-child row-misplaced head-misplaced body-misplaced foot-misplaced stray-child-in-head
    stray-child-in-body stray-child-in-foot header-cell-misplaced data-cell-misplaced stray-child-in-row several-heads
    several-feet several-captions head-without-body foot-without-body caption-misplaced cells-overlap
    span-past-last-row span-past-row-group row-too-wide row-too-narrow cell-without-header unknown-header"""
kept_by(
    under("tagged-table", TABLE_RULES) + " review/table-without-headers",
    table(
        "Caption",
        tag("THead", row(cell("TH", "/ColSpan 2 /Scope /Column"))),
        tag("TBody", row(cell("TD", "/RowSpan 2"), "TD"), tag("NonStruct", row("TD"))),
        tag("TFoot", row(tag("TH", ID="(sum)"), cell("TD", "/Headers [(sum)]"))),
    ),
)
broken_by("tagged-table/stray-child", table("P", row()))
broken_by(
    under("tagged-table", "row-misplaced head-misplaced body-misplaced foot-misplaced"),
    *(row(), tag("THead"), tag("TBody"), tag("TFoot")),
)
broken_by(
    under("tagged-table", "stray-child-in-head stray-child-in-body stray-child-in-foot"),
    table(tag("THead", "P"), tag("TBody", "P"), tag("TFoot", "P")),
)
broken_by(under("tagged-table", "header-cell-misplaced data-cell-misplaced"), "TH", "TD")
broken_by("tagged-table/stray-child-in-row", table(row("TD", "Span")))
broken_by(
    under("tagged-table", "several-heads several-feet head-without-body foot-without-body"),
    table(tag("THead"), tag("THead"), tag("TFoot"), tag("TFoot")),
)
broken_by("tagged-table/several-captions", table("Caption", row(), "Caption"))
broken_by("tagged-table/caption-misplaced nesting/caption-in-the-middle", table(row(), "Caption", row()))
broken_by("tagged-table/cells-overlap", table(row("TD", cell("TD", "/RowSpan 2")), row(cell("TD", "/ColSpan 2"))))
broken_by("tagged-table/span-past-last-row", table(row("TD", cell("TD", "/RowSpan 2"))))
broken_by(
    "tagged-table/span-past-row-group",
    table(tag("THead", row("TD", cell("TD", "/RowSpan 2"))), tag("TBody", row("TD"))),
)
broken_by("tagged-table/row-too-wide", table(row(), row("TD", cell("TD", "/ColSpan 2"))))
broken_by("tagged-table/row-too-narrow", table(row(), row("TD")))
broken_by("tagged-table/cell-without-header", table(row("TH", "TH"), row()), profile="pdfua-1")
kept_by("tagged-table/cell-without-header", table(row("TH", "TH"), row()), profile="pdfua-2")
broken_by("tagged-table/cell-without-header", table(row("TH", "TD"), row()), profile="pdfua-2")
broken_by("tagged-table/unknown-header", table(row(tag("TH", ID="(a)")), row(cell("TD", "/Headers [(b)]"))))
broken_by("review/table-without-headers", table(row(), row()))


@keeps("tagged-table/row-too-narrow")
def span_given_by_a_class(pdf: Sample) -> None:
    root = tagged(pdf, table(row(), row(tag("TD", C="[/Wide]"))))
    root["ClassMap"] = "<< /Wide [<< /O /Layout /ColSpan 5 >> << /O /Table /ColSpan 2 >>] >>"


MIXED = "heading/unnumbered-after-numbered heading/numbered-after-unnumbered"
kept_by(f"heading/level-skipped heading/unnumbered review/empty-heading {MIXED}", "H1", "H2", "H3", tag("H1", "Span"))
kept_by(f"heading/several-in-one-element {MIXED}", "H", tag("Part", "H", "P"))
broken_by("heading/level-skipped", "H2")
broken_by("heading/level-skipped", "H1", "H2", "H3", "H1", "H3")
broken_by("heading/several-in-one-element heading/unnumbered", "H", "H")
broken_by(MIXED, "H1", "H", "H1")
broken_by("review/empty-heading", tag("H1", tag("Span")))

LIST_RULES = "item-misplaced body-misplaced stray-child stray-child-in-item caption-misplaced"
kept_by(
    under("list", f"{LIST_RULES} numbering-missing content-outside-body"),
    tag("L", "Caption", tag("LI", "Lbl", "LBody"), tag("L"), A="[<< /O /List /ListNumbering /Disc >> 0]"),
)
broken_by(under("list", LIST_RULES), tag("LI", "P"), tag("L", "LBody", "Caption"))
broken_by("list/numbering-missing", tag("L", tag("LI", "Lbl", "LBody")))
broken_by("list/content-outside-body", tag("L", tag("LI", "NonStruct")))

TOC_RULES = under("toc", "item-misplaced stray-child caption-misplaced item-without-target")
broken_by(TOC_RULES, "TOCI", tag("TOC", "P", "Caption"))


@keeps(*TOC_RULES.split())
def contents_that_lead_to_a_heading(pdf: Sample) -> None:
    entry, heading = tag("Reference", Marked()), tag("H1", Marked())
    tagged(pdf, tag("TOC", "Caption", tag("TOCI", tag("P", entry))), heading)
    entry.entries["Ref"] = f"[{heading.reference}]"


kept_by("note/id-missing note/id-repeated", tag("Note", ID="(a)"), tag("Note", ID="(b)"))
broken_by("note/id-missing note/old-type", tag("Note", ID="()"))
broken_by("note/id-repeated", tag("Note", ID="(a)"), tag("Note", ID="(a)"))


def footnote(pdf: Sample, note_type: str = "Footnote") -> tuple[Element, Element]:
    citation = tag("Reference", Marked())
    note = tag("FENote", Marked(), NS=namespace(pdf, PDF_2_0), A=f"<< /O /FENote /NoteType /{note_type} >>")
    tagged(pdf, tag("P", citation, note))
    citation.entries["Ref"], note.entries["Ref"] = f"[{note.reference}]", f"[{citation.reference}]"
    return citation, note


keeps(*under("note", "old-type citation-not-listed citation-not-leading-back unknown-type").split())(footnote)
breaks("note/citation-not-listed")(lambda pdf: footnote(pdf)[1].entries.pop("Ref"))
breaks("note/citation-not-leading-back")(lambda pdf: footnote(pdf)[0].entries.pop("Ref"))
breaks("note/unknown-type")(lambda pdf: footnote(pdf, "Margin"))

DESCRIBED = "illustration/figure-without-alt illustration/formula-without-alt"
kept_by(
    f"{DESCRIBED} review/alt-is-file-name review/alt-says-nothing",
    *(tag("Figure", Alt="(A picture of the harbour)"), tag("Formula", ActualText="(x)")),
)
broken_by(DESCRIBED, "Figure", tag("Formula", Alt="()"))
broken_by("illustration/figure-without-alt", tag("Figure", Alt="()"), profile="pdfua-1")
kept_by("illustration/figure-without-alt", tag("Figure", Alt="()"), profile="pdfua-2")
broken_by("review/alt-is-file-name", tag("Figure", Alt="(Harbour final.JPG)"))
broken_by("review/alt-says-nothing", tag("Figure", Alt="(Picture 3)"))
broken_by("review/by-a-person", "P")
keeps("review/by-a-person")(lambda pdf: tagged(pdf, top=None))

NESTING = """ruby warichu caption-in-the-middle root-not-one-document document-namespace math-outside-formula
    child-not-allowed content-not-allowed child-repeated"""


@keeps(*under("nesting", NESTING).split())
def well_nested(pdf: Sample) -> None:
    pdf.version = "2.0"
    mathml = namespace(pdf, MATHML)
    formula = tag("Formula", tag("math", tag("mi", Marked(), NS=mathml), NS=mathml))
    text = tag("P", "NonStruct", formula, tag("Ruby", "RB", "RP", "RT", "RP"), tag("Warichu", "WP", "WT", "WP"))
    tagged(pdf, tag("Div", "H1", text), tag("Figure", "P", "Caption"))


broken_by("nesting/ruby nesting/warichu", tag("P", tag("Ruby", "RT", "RB"), tag("Warichu", "WT")))
broken_by("nesting/document-namespace", "P")
broken_by("nesting/child-not-allowed", tag("Div", "Span"))
broken_by("nesting/child-not-allowed", tag("Span", "H2"))
broken_by("nesting/content-not-allowed", tag("Sect", "NonStruct"))
broken_by("nesting/child-repeated", tag("Figure", "Caption", "Caption"))
breaks("nesting/root-not-one-document")(lambda pdf: tagged(pdf, tag("Document"), tag("Document"), top=None))
breaks("nesting/math-outside-formula")(lambda pdf: tagged(pdf, tag("P", tag("math", NS=namespace(pdf, MATHML)))))
