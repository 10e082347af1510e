"""Interactive forms."""

from corpus.builder import Entries, Sample
from corpus.cases.annotations import add_field, annotate
from corpus.registry import breaks, keeps


def add_form(pdf: Sample) -> dict[str, Entries]:
    """Add the fields `address.town` and `address.street`, which inherit their type."""
    fonts = "<< /Font << /Helv << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    parts = {"form": Entries(DA="(/Helv 0 Tf 0 g)", DR=fonts), "address": Entries(T="(address)", FT="/Tx")}
    pdf.catalog["AcroForm"], address = map(pdf.add, parts.values())
    kids = []
    for name in ("town", "street"):
        parts[name] = Entries(T=f"({name})", V=f"(a {name})", Parent=address)
        kids.append(pdf.add(parts[name]))
        parts[name]["Kids"] = f"[{annotate(pdf, f'/Parent {kids[-1]}', 'Widget')}]"
    parts["address"]["Kids"] = f"[{' '.join(kids)}]"
    parts["form"].update(Fields=f"[{address}]", CO=f"[{kids[0]}]")
    return parts


keeps(
    "form/field-listed-twice",
    "form/wrong-parent",
    "form/name-clash",
    "form/no-default-appearance",
    "form/appearance-without-font",
    "form/font-not-in-resources",
    "form/widget-outside-form",
    "form/stray-calculation",
    "form/needs-appearances",
    "form/widget-without-appearance",
    "form/xfa",
    "form/needs-rendering",
)(add_form)
breaks("form/wrong-parent")(lambda pdf: add_form(pdf)["town"].pop("Parent"))
breaks("form/name-clash")(lambda pdf: add_form(pdf)["street"].update(T="(town)"))
keeps("form/name-clash")(lambda pdf: add_form(pdf)["street"].update(T="(town)", V="<FEFF006100200074006F0077006E>"))
breaks("form/no-default-appearance")(lambda pdf: add_form(pdf)["form"].pop("DA"))
breaks("form/appearance-without-font")(lambda pdf: add_form(pdf)["town"].update(DA="(0 g)"))
breaks("form/font-not-in-resources")(lambda pdf: add_form(pdf)["form"].pop("DR"))
breaks("form/widget-outside-form", "form/stray-calculation")(lambda pdf: add_form(pdf)["form"].update(Fields="[]"))
breaks("form/needs-appearances")(lambda pdf: add_form(pdf)["form"].update(NeedAppearances="true"))
breaks("form/needs-appearances")(lambda pdf: add_form(pdf)["form"].update(NeedAppearances="1"))
breaks("form/widget-without-appearance")(lambda pdf: add_field(pdf, "/FT /Tx", appearances=""))
breaks("form/xfa")(lambda pdf: add_form(pdf)["form"].update(XFA=pdf.add_stream("", "<xdp/>")))
breaks("form/needs-rendering")(lambda pdf: pdf.catalog.update(NeedsRendering="true"))


@breaks("form/field-listed-twice")
def field_inside_itself(pdf: Sample) -> None:
    parts = add_form(pdf)
    parts["town"]["Kids"] = parts["form"]["Fields"]


def calculated_field(pdf: Sample) -> Entries:
    parts = add_form(pdf)
    parts["town"]["AA"] = "<< /C << /S /JavaScript /JS (1) >> >>"
    return parts["form"]


keeps("form/no-calculation-order")(calculated_field)
breaks("form/no-calculation-order")(lambda pdf: calculated_field(pdf).pop("CO"))
