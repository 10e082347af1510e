"""What the catalog declares, role maps, and the language of text."""

from corpus.builder import Sample
from corpus.parts.tags import MATHML, PDF_2_0, SHOW_TEXT, Marked, annotation, namespace, paint, tag, tagged
from corpus.registry import breaks, keeps

PRIVATE = "<FEFF0041E000>"
ALTERNATIVES = {"actual-text": "ActualText", "alt": "Alt", "expansion": "E"}
OF_ELEMENTS = [f"language/unknown-for-{name}" for name in ALTERNATIVES]
OF_SPANS = [f"language/unknown-for-span-{name}" for name in ALTERNATIVES]
SPAN = "/Span << /ActualText (a) /Alt (b) /E (c) {} >> BDC " + SHOW_TEXT + " EMC"
CATALOG_RULES = ("tagging/not-marked", "tagging/no-structure-tree", "accessibility/title-not-shown")


@keeps(*CATALOG_RULES, "tagging/marked-without-tree", "tagging/suspects", "accessibility/header-version")
@keeps("language/no-default", "language/malformed", "language/not-rfc-1766", "language/unknown-for-text")
def a_tagged_paragraph(pdf: Sample) -> None:
    tagged(pdf, "P")


breaks(*CATALOG_RULES, "language/no-default")(lambda pdf: None)
breaks("tagging/marked-without-tree")(lambda pdf: pdf.catalog.update(MarkInfo="<< /Marked true >>"))
breaks("tagging/suspects")(lambda pdf: pdf.catalog.update(MarkInfo="<< /Marked true /Suspects true >>"))
breaks("accessibility/header-version")(lambda pdf: setattr(pdf, "version", "2.0"))

DESTINATIONS = ("accessibility/structure-destination", "accessibility/structure-destination-in-action")


@breaks(*DESTINATIONS)
def links_to_a_page(pdf: Sample) -> None:
    pdf.catalog["OpenAction"] = f"[{pdf.PAGE} /Fit]"
    pdf.annotate(f"/Subtype /Link /Rect [0 0 9 9] /A << /S /GoTo /D [{pdf.PAGE} /Fit] >>")


@keeps(*DESTINATIONS)
def links_to_an_element(pdf: Sample) -> None:
    tagged(pdf, target := tag("P", Marked()))
    pdf.catalog["OpenAction"] = f"[{target.reference} /Fit]"
    pdf.annotate(f"/Subtype /Link /Rect [0 0 9 9] /A << /S /GoTo /D [{pdf.PAGE} /Fit] /SD [{target.reference} /Fit] >>")


UNNAMED = "accessibility/layer-configuration-unnamed"
breaks(UNNAMED)(lambda pdf: pdf.catalog.update(OCProperties="<< /OCGs [] /D << >> /Configs [<< /Name (B) >>] >>"))
keeps(UNNAMED)(lambda pdf: pdf.catalog.update(OCProperties="<< /OCGs [] /D << >> /Configs [] >>"))


def attach(pdf: Sample, entries: str) -> None:
    specification = pdf.add(f"<< /Type /Filespec /EF << /F {pdf.add_stream('', 'data')} >> {entries} >>")
    pdf.catalog["Names"] = f"<< /EmbeddedFiles << /Names [(a) {specification}] >> >>"


ATTACHMENTS = ("accessibility/attachment-name", "accessibility/attachment-description")
breaks(*ATTACHMENTS)(lambda pdf: attach(pdf, "/F (a.csv) /UF ()"))
keeps(*ATTACHMENTS)(lambda pdf: attach(pdf, "/F (a.csv) /UF (a.csv) /Desc (The figures)"))


def xfa(pdf: Sample, render: str) -> None:
    config = f"<config><acrobat><acrobat7><dynamicRender>{render}</dynamicRender></acrobat7></acrobat></config>"
    packet = pdf.add_stream("", f'<xdp:xdp xmlns:xdp="http://ns.adobe.com/xdp/">{config}</xdp:xdp>')
    pdf.catalog["AcroForm"] = f"<< /Fields [] /XFA {packet} >>"


breaks("accessibility/dynamic-xfa")(lambda pdf: xfa(pdf, "required"))
keeps("accessibility/dynamic-xfa")(lambda pdf: xfa(pdf, "forbidden"))


def mapped(pdf: Sample, name: str, role_map: str) -> None:
    tagged(pdf, name)["RoleMap"] = f"<< {role_map} >>"


LOOPS = ("role/loop", "role/loop-without-standard-type")
REMAPPED = ("role/standard-type-remapped", "role/standard-type-mapped-away")
keeps("role/unmapped", "role/unknown", *LOOPS, *REMAPPED, "role/name-not-utf8")(
    lambda pdf: mapped(pdf, "K#C3#B6rper", "/K#C3#B6rper /Text /Text /P")
)
breaks("role/unmapped", "role/unknown")(lambda pdf: mapped(pdf, "Body", "/Body /p"))
breaks("role/unmapped", profile="pdfa-1a")(lambda pdf: tagged(pdf, "TBody"))
keeps("role/unmapped", profile="pdfa-2a")(lambda pdf: tagged(pdf, "TBody"))
breaks(*LOOPS)(lambda pdf: mapped(pdf, "Body", "/Body /Text /Text /Body"))
breaks("role/loop")(lambda pdf: mapped(pdf, "P", "/P /P"))
keeps("role/loop-without-standard-type", *REMAPPED)(lambda pdf: mapped(pdf, "P", "/P /P"))
breaks(*REMAPPED)(lambda pdf: mapped(pdf, "P", "/P /Body"))
breaks("role/standard-type-remapped")(lambda pdf: mapped(pdf, "Body", "/Body /P /P /Span"))
keeps("role/standard-type-mapped-away")(lambda pdf: mapped(pdf, "P", "/P /Span"))
breaks("role/name-not-utf8")(lambda pdf: mapped(pdf, "K#F6rper", "/K#F6rper /P"))
breaks("role/name-not-utf8")(lambda pdf: mapped(pdf, "P", "/K#F6rper /P"))
breaks("role/name-not-utf8")(lambda pdf: mapped(pdf, "P", "/Body /K#F6rper"))


@breaks("role/unmapped", profile="pdfua-1")
@keeps("role/unmapped", "role/mapped-within-namespace", profile="pdfua-2")
def types_that_only_namespaces_explain(pdf: Sample) -> None:
    standard = namespace(pdf, PDF_2_0)
    own = namespace(pdf, "urn:example", f"/RoleMapNS << /Deep [/H7 {standard}] >>")
    tagged(pdf, tag("Title", NS=standard), tag("Deep", NS=own), tag("Formula", tag("math", NS=namespace(pdf, MATHML))))


@breaks("role/mapped-within-namespace")
def mapping_inside_one_namespace(pdf: Sample) -> None:
    own = pdf.add()
    pdf.put(own, f"<< /NS ({PDF_2_0}) /RoleMapNS << /Body [/P {own}] >> >>")
    tagged(pdf, tag("Body", NS=own))


@breaks("role/mapped-within-namespace")
def mapping_back_into_a_namespace(pdf: Sample) -> None:
    own = pdf.add()
    other = namespace(pdf, "urn:example", f"/RoleMapNS << /Text [/P {own}] >>")
    pdf.put(own, f"<< /NS ({PDF_2_0}) /RoleMapNS << /Body [/Text {other}] >> >>")
    tagged(pdf, tag("Body", NS=own))


breaks("language/malformed")(lambda pdf: tagged(pdf, "P", language="en_US"))
breaks("language/malformed")(lambda pdf: tagged(pdf, tag("P", Lang="(portuguese)")))
breaks("language/malformed")(lambda pdf: tagged(pdf, tag("P", Marked("/Span << /Lang (-de) >> BDC EMC"))))
breaks("language/malformed", profile="pdfua-1")(lambda pdf: tagged(pdf, "P", language=""))
keeps("language/malformed", profile="pdfa-2a")(lambda pdf: tagged(pdf, tag("P", Lang="(es-419)"), language=""))
breaks("language/not-rfc-1766")(lambda pdf: tagged(pdf, "P", language="es-419"))


def texts_of_every_kind(pdf: Sample, **entries: str) -> None:
    field = annotation("Widget", "/FT /Tx /T (name) /TU (Your name) /Contents (Name)")
    paragraph = tag("P", Marked(SPAN.format("")), ActualText="(a)", Alt="(b)", E="(c)")
    tagged(pdf, tag("Sect", paragraph, tag("Form", field), **entries), language=None)
    pdf.catalog["AcroForm"] = f"<< /Fields [{field.reference}] >>"


UNKNOWN = (*OF_ELEMENTS, *OF_SPANS, *(f"language/unknown-for-{name}" for name in ("text", "annotation", "field")))
breaks(*UNKNOWN)(texts_of_every_kind)
keeps(*UNKNOWN)(lambda pdf: texts_of_every_kind(pdf, Lang="(en)"))
keeps(*OF_SPANS, "language/unknown-for-text")(
    lambda pdf: tagged(pdf, tag("P", Marked(SPAN.format("/Lang (en)"))), language=None)
)


@keeps("language/unknown-for-text")
def text_in_a_form_inherits_its_language(pdf: Sample) -> None:
    tagged(pdf, tag("P", Marked("/X Do"), Lang="(en)"), language=None)
    pdf.resource("XObject", "X", pdf.add_form(SHOW_TEXT, ""))


@breaks("language/unknown-for-text")
def the_same_form_drawn_outside_that_language(pdf: Sample) -> None:
    text_in_a_form_inherits_its_language(pdf)
    paint(pdf, "/Artifact BMC /X Do EMC")


def bookmarked(pdf: Sample, title: str, language: str | None) -> None:
    tagged(pdf, language=language)
    outline = pdf.add()
    item = pdf.add(f"<< /Title {title} /Parent {outline} >>")
    pdf.put(outline, f"<< /First {item} /Last {item} /Count 1 >>")
    pdf.catalog["Outlines"] = outline


breaks("language/unknown-for-bookmarks")(lambda pdf: bookmarked(pdf, "(Start)", None))
keeps("language/unknown-for-bookmarks", "accessibility/private-character-in-text")(
    lambda pdf: bookmarked(pdf, "<FEFF4E00>", "zh")
)
breaks("accessibility/private-character-in-text")(lambda pdf: bookmarked(pdf, PRIVATE, "en"))

IN_ALTERNATIVES = ("accessibility/private-character-in-actual-text", "accessibility/private-character-in-alt")
breaks(*IN_ALTERNATIVES)(lambda pdf: tagged(pdf, tag("Figure", Alt=PRIVATE, ActualText="<FEFFDB80DC00>")))
breaks(IN_ALTERNATIVES[0])(lambda pdf: tagged(pdf, tag("P", Marked(f"/Span << /ActualText {PRIVATE} >> BDC EMC"))))
keeps(*IN_ALTERNATIVES)(lambda pdf: tagged(pdf, tag("Figure", Alt="<FEFFF900>", ActualText="<FEFFD83DDE00>")))


@breaks(*IN_ALTERNATIVES)
def private_characters_in_an_appearance(pdf: Sample) -> None:
    content = f"/Span << /ActualText {PRIVATE} /Alt {PRIVATE} >> BDC EMC"
    form = pdf.add_stream("/Subtype /Form /BBox [0 0 40 40]", content)
    tagged(pdf, tag("Annot", annotation("Square", f"/AP << /N {form} >>")))
