"""Annotations, links, fields and media in an accessible document."""

from corpus.builder import Sample
from corpus.parts.tags import PDF_2_0, Kid, Marked, annotation, namespace, tag, tagged
from corpus.registry import breaks, keeps

FIELD = "/FT /Tx /T (name)"
DESCRIBED_KINDS = {"stamp": "Stamp", "ink": "Ink", "screen": "Screen", "3d": "3D", "rich-media": "RichMedia"}
UNDESCRIBED = " ".join(f"{name}-undescribed" for name in DESCRIBED_KINDS)
ARTIFACTS = "printer-mark-not-artifact invisible-annotation-tagged no-view-annotation-tagged sizeless-widget-tagged"


def ids(names: str) -> list[str]:
    return [f"accessibility/{name}" for name in names.split()]


def broken_by(names: str, *kids: Kid, profile: str | None = None) -> None:
    breaks(*ids(names), profile=profile)(lambda pdf: tagged(pdf, *kids))


def kept_by(names: str, *kids: Kid, profile: str | None = None) -> None:
    keeps(*ids(names), profile=profile)(lambda pdf: tagged(pdf, *kids))


def rich(words: str) -> str:
    return f'(<?xml version="1.0"?><body xmlns="http://www.w3.org/1999/xhtml"><p>{words}</p></body>)'


kept_by(
    "annotation-not-in-annot annotation-undescribed markup-not-in-annot rich-text-differs alt-differs-from-contents "
    "trap-network sound-annotation movie-annotation tab-order watermark-not-in-annot",
    tag("Annot", annotation("Text", f"/Contents (Too long) /RC {rich('Too <b>long</b>')}"), Alt="(Too long)"),
    tag("Annot", annotation("Watermark"), Alt="(Draft)"),
)
broken_by("annotation-not-in-annot annotation-undescribed markup-not-in-annot", tag("P", annotation("Text")))
kept_by(
    "annotation-not-in-annot annotation-undescribed trap-network",
    tag("P", annotation("TrapNet", "/F 2"), annotation("Text", rect="[-20 0 -10 10]")),
    profile="pdfua-1",
)
broken_by("trap-network", tag("P", annotation("TrapNet", "/F 2")), profile="pdfua-2")
broken_by("trap-network sound-annotation movie-annotation", tag("P", *map(annotation, ("TrapNet", "Sound", "Movie"))))
broken_by("watermark-not-in-annot", tag("P", annotation("Watermark")))
broken_by(
    "rich-text-differs alt-differs-from-contents",
    tag("Annot", annotation("Text", f"/Contents (Yes) /RC {rich('No')}"), Alt="(Perhaps)"),
)
broken_by(UNDESCRIBED, tag("Annot", *map(annotation, DESCRIBED_KINDS.values())))
kept_by(UNDESCRIBED, tag("Annot", *(annotation(kind, "/Contents (A seal)") for kind in DESCRIBED_KINDS.values())))
broken_by("attachment-relationship", tag("Annot", annotation("FileAttachment", "/FS << /F (a) >>")))
kept_by("attachment-relationship", tag("Annot", annotation("FileAttachment", "/FS << /AFRelationship /Data >>")))


def not_for_reading(name: str, **entries: str) -> Kid:
    flagged = annotation("Text", "/F 1"), annotation("Text", "/F 32")
    return tag(name, annotation("PrinterMark"), *flagged, annotation("Widget", FIELD, "[5 5 5 5]"), **entries)


broken_by(f"{ARTIFACTS} printer-mark-tagged", not_for_reading("Annot"))
keeps(*ids(f"{ARTIFACTS} markup-not-in-annot tagged-widget-not-in-form"))(
    lambda pdf: tagged(pdf, not_for_reading("Artifact", NS=namespace(pdf, PDF_2_0)))
)
kept_by("no-view-annotation-tagged", tag("Annot", annotation("Text", "/F 288")))
broken_by("popup-tagged", tag("Annot", annotation("Popup")))


@keeps(*ids("popup-tagged printer-mark-tagged"))
@breaks(*ids("tab-order link-not-in-link link-not-in-link-or-reference link-undescribed"))
def annotations_without_tags(pdf: Sample) -> None:
    for kind in ("Popup", "PrinterMark", "Link"):
        pdf.annotate(f"/Subtype /{kind} /Rect [0 0 9 9]")


@breaks("accessibility/tab-order", profile="pdfua-1")
@keeps("accessibility/tab-order", profile="pdfua-2")
def tab_order_of_the_annotations_array(pdf: Sample) -> None:
    annotations_without_tags(pdf)
    pdf.page["Tabs"] = "/A"


kept_by("link-not-in-link link-undescribed", tag("Link", Marked(), annotation("Link", "/Contents (Our terms)")))
kept_by("link-not-in-link-or-reference", tag("Reference", Marked(), annotation("Link")))


def two_links(pdf: Sample, second_target: int) -> None:
    targets = [pdf.add("<< /S /H1 >>"), pdf.add("<< /S /H1 >>")]
    action = f"/A << /S /GoTo /D [{pdf.PAGE} /Fit] /SD [{targets[second_target]} /Fit] >>"
    tagged(pdf, tag("Link", annotation("Link", f"/Dest [{targets[0]} /Fit]"), annotation("Link", action)))


keeps("accessibility/link-targets-differ")(lambda pdf: two_links(pdf, 0))
breaks("accessibility/link-targets-differ")(lambda pdf: two_links(pdf, 1))

WIDGETS = "field-undescribed widget-not-in-form tagged-widget-not-in-form widget-unlabelled widget-action-undescribed"
FORM_ELEMENTS = "form-element-children form-element-widgets"
kept_by(
    f"{WIDGETS} {FORM_ELEMENTS}", tag("Form", annotation("Widget", f"{FIELD} /TU (Name) /Contents (Name) /AA << >>"))
)
broken_by(WIDGETS, tag("P", annotation("Widget", f"{FIELD} /AA << >>")))
broken_by(FORM_ELEMENTS, tag("Form", annotation("Widget", FIELD), annotation("Widget", FIELD)))
kept_by("widget-unlabelled field-undescribed", tag("Form", "Lbl", annotation("Widget", FIELD), Alt="(Name)"))
kept_by("form-element-children", tag("Form", Marked(), A="<< /O /PrintField /Role /tv >>"))
kept_by("field-undescribed", tag("Form", annotation("Widget", f"/Parent << {FIELD} /TU (Name) >>")))
broken_by("field-undescribed", tag("Form", annotation("Widget", f"/TU (Name) /Parent << {FIELD} >>")))


def rich_field(pdf: Sample, entries: str) -> None:
    field = pdf.add(f"<< {FIELD} /RV {rich('Two</p><p>lines')} {entries} >>")
    pdf.catalog["AcroForm"] = f"<< /Fields [{field}] >>"


keeps("accessibility/rich-value-differs")(lambda pdf: rich_field(pdf, r"/V (Two\rlines)"))
breaks("accessibility/rich-value-differs")(lambda pdf: rich_field(pdf, "/V (One line)"))
breaks("accessibility/rich-value-differs")(lambda pdf: rich_field(pdf, ""))


def signature(pdf: Sample, content: str) -> None:
    layer = pdf.add_form("0 0 m 9 9 l S")
    appearance = pdf.add_form(content, f"/Resources << /XObject << /Layer {layer} >> >>")
    tagged(pdf, tag("Form", annotation("Widget", f"/FT /Sig /T (signed) /AP << /N {appearance} >>")))


SIGNATURE = "accessibility/signature-graphic-undescribed"
breaks(SIGNATURE)(lambda pdf: signature(pdf, "/Layer Do"))
keeps(SIGNATURE)(lambda pdf: signature(pdf, "/Span << /Alt (A signature) >> BDC /Layer Do EMC"))


def media(pdf: Sample, entries: str) -> None:
    rendition = f"<< /S /MR /C << /S /MCS /D << /S /MCD /D (tour.mp4) {entries} >> >> >>"
    pdf.annotate(f"/Subtype /Screen /Rect [0 0 9 9] /A << /S /Rendition /R << /S /SR /R [{rendition}] >> >>")


MEDIA = ids("media-type-missing media-undescribed")
breaks(*MEDIA)(lambda pdf: media(pdf, ""))
breaks("accessibility/media-undescribed")(lambda pdf: media(pdf, "/Alt [(en) ()]"))
keeps(*MEDIA)(lambda pdf: media(pdf, "/CT (video/mp4) /Alt [() (A tour of the plant)]"))


def untagged_widget(pdf: Sample, rect: str) -> None:
    tagged(pdf, "P")
    pdf.annotate(f"/Subtype /Widget /Rect {rect} /FT /Tx /T (Name) /AA << >>")


UNDESCRIBED_WIDGET = ("accessibility/widget-unlabelled", "accessibility/widget-action-undescribed")
breaks(*UNDESCRIBED_WIDGET)(lambda pdf: untagged_widget(pdf, "[10 10 90 30]"))
keeps(*UNDESCRIBED_WIDGET)(lambda pdf: untagged_widget(pdf, "[0 0 0 0]"))
