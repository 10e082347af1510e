"""Entries of one dictionary that must agree with each other."""

from corpus.builder import Sample
from corpus.registry import breaks, keeps

BOX = "/Rect [10 10 50 30]"


@breaks("page-label/first-page-missing")
def labels_start_at_second_page(pdf: Sample) -> None:
    pdf.add_page()
    pdf.catalog["PageLabels"] = "<< /Nums [1 << /S /D >>] >>"


@breaks("page-label/first-page-missing")
def label_leaf_starts_at_second_page(pdf: Sample) -> None:
    pdf.add_page()
    pdf.catalog["PageLabels"] = f"<< /Kids [{pdf.add('<< /Limits [1 1] /Nums [1 << /S /D >>] >>')}] >>"


@keeps("page-label/first-page-missing")
def labels_start_at_first_page(pdf: Sample) -> None:
    pdf.catalog["PageLabels"] = "<< /Nums [0 << /S /r >>] >>"


@keeps("page-label/first-page-missing")
def label_leaf_starts_at_first_page(pdf: Sample) -> None:
    pdf.catalog["PageLabels"] = f"<< /Kids [{pdf.add('<< /Limits [0 0] /Nums [0 << /S /D >>] >>')}] >>"


def _link(pdf: Sample, address: str) -> None:
    pdf.annotate(f"/Subtype /Link {BOX} /A << /S /URI /URI ({address}) >>")


breaks("action/uri-encoding")(lambda pdf: _link(pdf, r"https://example.com/caf\303\251"))
keeps("action/uri-encoding")(lambda pdf: _link(pdf, "https://example.com/caf%C3%A9"))


@keeps("action/uri-encoding")
def utf8_address_in_pdf_2(pdf: Sample) -> None:
    pdf.version = "2.0"
    _link(pdf, r"https://example.com/caf\303\251")


def _status(pdf: Sample, model: str) -> None:
    comment = pdf.annotate(f"/Subtype /Text {BOX}")
    pdf.annotate(f"/Subtype /Text {BOX} /IRT {comment} /State (Accepted) /StateModel ({model})")


breaks("annotation/unknown-state")(lambda pdf: _status(pdf, "Marked"))
keeps("annotation/unknown-state")(lambda pdf: _status(pdf, "Review"))

breaks("annotation/insets-too-large")(lambda pdf: pdf.annotate(f"/Subtype /Square {BOX} /RD [1 12 1 12]"))
keeps("annotation/insets-too-large")(lambda pdf: pdf.annotate(f"/Subtype /Square {BOX} /RD [12 1 12 1]"))


def _field(pdf: Sample, entries: str) -> None:
    field = pdf.annotate(f"/Subtype /Widget {BOX} /T (size) {entries}")
    pdf.catalog["AcroForm"] = f"<< /Fields [{field}] /DA (0 g) >>"


breaks("form/radio-and-push-button")(lambda pdf: _field(pdf, f"/FT /Btn /Ff {1 << 15 | 1 << 16}"))
keeps("form/radio-and-push-button")(lambda pdf: _field(pdf, f"/FT /Btn /Ff {1 << 15}"))

breaks("form/selection-outside-options")(lambda pdf: _field(pdf, "/FT /Ch /Opt [(A4) (A5)] /I [2]"))
keeps("form/selection-outside-options")(lambda pdf: _field(pdf, "/FT /Ch /Opt [(A4) (A5)] /I [1] /V (A5)"))


def _layers(pdf: Sample, base_state: str) -> None:
    layer = pdf.add("<< /Type /OCG /Name (Notes) >>")
    pdf.catalog["OCProperties"] = f"<< /OCGs [{layer}] /D << /BaseState /{base_state} >> >>"


breaks("layer/default-base-state")(lambda pdf: _layers(pdf, "OFF"))
keeps("layer/default-base-state")(lambda pdf: _layers(pdf, "ON"))
