"""Optional content."""

from corpus.builder import Sample
from corpus.registry import breaks, keeps


def add_layers(pdf: Sample, default: str, others: str = "") -> None:
    """Add the layers `{text}` and `{notes}`, which the configurations can refer to by those names."""
    layers = {name: pdf.add(f"<< /Type /OCG /Name ({name}) >>") for name in ("text", "notes")}
    source = f"<< /OCGs [{{text}} {{notes}}] /D << {default} >> /Configs [{others}] >>"
    pdf.catalog["OCProperties"] = source.format(**layers)


@breaks("layer/present")
@keeps(
    "layer/unlisted",
    "layer/configuration-unnamed",
    "layer/configuration-name-repeated",
    "layer/missing-from-order",
    "layer/automatic-state",
)
def two_configurations(pdf: Sample) -> None:
    add_layers(pdf, "/Name (All) /Order [{text} [(More) {notes}]]", "<< /Name (Clean) /OFF [{notes}] >>")


keeps("layer/present")(lambda pdf: None)
breaks("layer/unlisted")(lambda pdf: add_layers(pdf, f"/OFF [{pdf.add('<< /Type /OCG /Name (x) >>')}]"))
breaks("layer/configuration-unnamed")(lambda pdf: add_layers(pdf, "/Name (All)", "<< >>"))
keeps("layer/configuration-unnamed", profile="pdfa-4")(lambda pdf: add_layers(pdf, "/Name ()"))
breaks("layer/configuration-name-repeated")(lambda pdf: add_layers(pdf, "/Name (A)", "<< /Name <FEFF0041> >>"))
breaks("layer/missing-from-order")(lambda pdf: add_layers(pdf, "/Order [{text}]"))
breaks("layer/automatic-state")(lambda pdf: add_layers(pdf, "/AS [<< /Event /Print /Category [/Print] >>]"))
