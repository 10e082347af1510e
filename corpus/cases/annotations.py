"""Annotations, their appearances, and actions."""

from corpus.builder import Sample
from corpus.parts.colour import add_output_intent
from corpus.registry import breaks, keeps

RECT = "/Rect [10 10 60 30]"
GO_TO = f"<< /S /GoTo /D [{Sample.PAGE} /Fit] >>"


def annotate(pdf: Sample, entries: str = "", subtype: str = "Square", appearances: str = "/N {form}") -> str:
    """Add an annotation that prints. `entries` can give other flags."""
    appearance = f"/AP << {appearances.format(form=pdf.add_form(''))} >>" if appearances else ""
    flags = "" if "/F " in entries else "/F 4"
    return pdf.annotate(f"/Subtype /{subtype} {RECT} {flags} {appearance} {entries}")


def link(pdf: Sample, entries: str) -> str:
    return annotate(pdf, entries, "Link", "")


def add_field(pdf: Sample, entries: str, appearances: str = "/N {form}") -> None:
    widget = annotate(pdf, f"/T (name) {entries}", "Widget", appearances)
    pdf.catalog["AcroForm"] = f"<< /Fields [{widget}] /DA (0 g) >>"


def add_parent_field(pdf: Sample, entries: str, appearances: str = "/N {form}") -> None:
    parent = pdf.add()
    widget = annotate(pdf, f"/Parent {parent}", "Widget", appearances)
    pdf.put(parent, f"<< /T (name) /Kids [{widget}] {entries} >>")
    pdf.catalog["AcroForm"] = f"<< /Fields [{parent}] /DA (0 g) >>"


@keeps(
    "annotation/shared",
    "annotation/listed-twice",
    "annotation/wrong-page",
    "annotation/forbidden-kind",
    "annotation/translucent",
    "annotation/no-flags",
    "annotation/hidden-or-unprinted",
    "annotation/colour-without-rgb-intent",
    "annotation/no-appearance",
    "annotation/other-appearances",
    "annotation/appearance-not-stream",
)
def ordinary_annotation(pdf: Sample) -> None:
    add_output_intent(pdf, "RGB")
    annotate(pdf, f"/P {pdf.PAGE} /CA 1.0 /C [1 0 0]")


@breaks("annotation/shared")
def on_two_pages(pdf: Sample) -> None:
    annotate(pdf)
    pdf.add_page()


@keeps("annotation/shared")
@breaks("annotation/listed-twice")
def on_two_pages_before_that_was_ruled_out(pdf: Sample) -> None:
    pdf.version = "1.4"
    on_two_pages(pdf)


breaks("annotation/listed-twice")(lambda pdf: pdf.page.update(Annots="[{0} {0}]".format(annotate(pdf))))
breaks("annotation/wrong-page")(lambda pdf: annotate(pdf, f"/P {pdf.add_page()}"))
breaks("annotation/forbidden-kind")(lambda pdf: annotate(pdf, subtype="Movie"))
breaks("annotation/translucent")(lambda pdf: annotate(pdf, "/CA 0.5"))
breaks("annotation/no-flags")(lambda pdf: annotate(pdf, "/F null"))
breaks("annotation/hidden-or-unprinted")(lambda pdf: annotate(pdf, "/F 0"))
breaks("annotation/hidden-or-unprinted")(lambda pdf: annotate(pdf, "/F 6"))
breaks("annotation/colour-without-rgb-intent")(lambda pdf: annotate(pdf, "/IC [1 0 0]"))
breaks("annotation/no-appearance")(lambda pdf: annotate(pdf, appearances=""))
keeps("annotation/no-appearance")(lambda pdf: pdf.annotate("/Subtype /Text /Rect [5 5 5 5] /F 4"))
breaks("annotation/other-appearances")(lambda pdf: annotate(pdf, appearances="/N {form} /D {form}"))
breaks("annotation/appearance-not-stream")(lambda pdf: annotate(pdf, appearances="/N << /On {form} >>"))
breaks("annotation/button-without-states")(lambda pdf: add_parent_field(pdf, "/FT /Btn"))
keeps("annotation/button-without-states", "annotation/appearance-not-stream")(
    lambda pdf: add_parent_field(pdf, "/FT /Btn", "/N << /Yes {form} >>")
)
breaks("annotation/3d-format")(lambda pdf: annotate(pdf, f"/3DD << /3D {pdf.add_stream('/Subtype /STEP')} >>", "3D"))
keeps("annotation/3d-format")(lambda pdf: annotate(pdf, f"/3DD {pdf.add_stream('/Subtype /PRC')}", "3D"))


@breaks("annotation/no-flags", profile="pdfa-1b")
@keeps("annotation/no-flags", profile="pdfa-2b")
def popup_without_flags(pdf: Sample) -> None:
    annotate(pdf, "/F null", "Popup")


@breaks("annotation/forbidden-kind", profile="pdfa-4")
@keeps("annotation/forbidden-kind", profile="pdfa-4f")
def file_attachment(pdf: Sample) -> None:
    annotate(pdf, subtype="FileAttachment")


# Actions


@keeps("action/loop", "action/forbidden-kind", "action/forbidden-name")
def two_chains_meet(pdf: Sample) -> None:
    shared = pdf.add("<< /S /Named /N /NextPage >>")
    link(pdf, f"/A << /S /URI /URI (https://example.org) /Next [{shared} {shared}] >>")


@breaks("action/loop")
def chain_returns(pdf: Sample) -> None:
    first = pdf.catalog["OpenAction"] = pdf.add()
    pdf.put(first, f"<< /S /Named /N /NextPage /Next << /S /Named /N /PrevPage /Next {first} >> >>")


@breaks("action/forbidden-kind", profile="pdfa-2b")
@keeps("action/forbidden-kind", profile="pdfa-4")
def document_script(pdf: Sample) -> None:
    pdf.catalog["Names"] = "<< /JavaScript << /Names [(start) << /S /JavaScript /JS (1) >>] >> >>"


breaks("action/forbidden-kind")(lambda pdf: link(pdf, "/A << /S /Named /N /LastPage /Next [<< /S /Launch >>] >>"))
breaks("action/forbidden-name")(lambda pdf: link(pdf, "/A << /S /Named /N /Print >>"))
breaks("action/outside-file")(lambda pdf: link(pdf, "/A << /S /GoToR /F (other.pdf) /D [0 /Fit] >>"))
breaks("action/web-link")(two_chains_meet)
keeps("action/outside-file", "action/web-link")(lambda pdf: link(pdf, f"/A {GO_TO}"))
breaks("action/on-widget")(lambda pdf: add_field(pdf, f"/FT /Tx /A {GO_TO}"))
breaks("action/on-field")(lambda pdf: add_parent_field(pdf, f"/FT /Tx /A {GO_TO}"))
breaks("action/widget-triggers")(lambda pdf: add_field(pdf, f"/FT /Tx /AA << /Fo {GO_TO} >>"))
breaks("action/field-triggers")(lambda pdf: add_parent_field(pdf, f"/FT /Tx /AA << /K {GO_TO} >>"))
breaks("action/document-triggers")(lambda pdf: pdf.catalog.update(AA=f"<< /WP {GO_TO} >>"))
breaks("action/page-triggers", "action/automatic-trigger")(lambda pdf: pdf.page.update(AA=f"<< /O {GO_TO} >>"))
keeps("action/on-widget", "action/on-field")(lambda pdf: add_parent_field(pdf, "/FT /Tx"))
keeps(*(f"action/{kind}-triggers" for kind in ("widget", "field", "document", "page")), "action/automatic-trigger")(
    lambda pdf: annotate(pdf, f"/AA << /E {GO_TO} >>")
)

breaks("presentation/slide-show")(lambda pdf: pdf.catalog.update(Names="<< /AlternatePresentations << /Names [] >> >>"))
breaks("presentation/steps")(lambda pdf: pdf.page.update(PresSteps="<< /Type /NavNode >>"))
breaks("presentation/viewer-requirements")(lambda pdf: pdf.catalog.update(Requirements="[<< /S /EnableJavaScripts >>]"))
keeps("presentation/slide-show", "presentation/steps", "presentation/viewer-requirements")(
    lambda pdf: pdf.catalog.update(Names="<< /Dests << /Names [] >> >>")
)


@breaks("accessibility/private-character-in-actual-text", profile="pdfa-4")
def private_character_in_an_appearance(pdf: Sample) -> None:
    form = pdf.add_form("/Span << /ActualText <FEFFE000> >> BDC 0 0 9 9 re f EMC")
    pdf.annotate(f"/Subtype /Square /Rect [0 0 9 9] /AP << /N {form} >>")


@breaks("action/on-field")
def field_on_no_page(pdf: Sample) -> None:
    add_field(pdf, f"/FT /Tx /A {GO_TO}")
    del pdf.page["Annots"]
