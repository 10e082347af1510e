"""XMP packets, their properties, the Info dictionary and claims of conformance."""

from corpus.builder import Sample
from corpus.parts.metadata import (
    add_metadata,
    array,
    claim,
    identification,
    localized,
    metadata_stream,
    simple,
    xmp,
)
from corpus.registry import breaks, keeps
from validator.model.metadata.packet import NAMESPACES

PACKET_RULES = (
    "malformed",
    "stray-bytes",
    "not-utf8",
    "bytes-attribute",
    "encoding-attribute",
    "missing",
    "compressed",
)
PROPERTY_RULES = ("undefined-property", "wrong-value-type", "impossible-date", "title-missing", "language-unknown")


def use_packet(pdf: Sample, packet: str | bytes, *, compress: bool = False) -> None:
    pdf.catalog["Metadata"] = metadata_stream(pdf, packet, compress=compress)


@keeps(*(f"metadata/{name}" for name in PACKET_RULES + PROPERTY_RULES))
def ordinary_packet(pdf: Sample) -> None:
    pdf.catalog["Lang"] = "(en)"
    add_metadata(
        pdf, localized("dc:title", "Café") + array("dc:creator", "Seq", "A"), attributes='xmp:CreateDate="2024"'
    )


breaks("metadata/missing")(lambda pdf: None)
breaks("metadata/compressed")(lambda pdf: use_packet(pdf, xmp(), compress=True))
breaks("metadata/malformed")(lambda pdf: add_metadata(pdf, "<dc:format>"))
breaks("metadata/stray-bytes")(lambda pdf: use_packet(pdf, xmp() + "\0"))
breaks("metadata/not-utf8")(lambda pdf: use_packet(pdf, xmp().encode("utf-16-be")))
breaks("metadata/bytes-attribute")(lambda pdf: use_packet(pdf, xmp(header=' bytes="700"')))
breaks("metadata/encoding-attribute")(lambda pdf: use_packet(pdf, xmp(header=" encoding='UTF-8'")))
breaks("metadata/undefined-property")(lambda pdf: add_metadata(pdf, simple("pdf:Trapped", "False")))
breaks("metadata/wrong-value-type")(lambda pdf: add_metadata(pdf, simple("dc:creator", "A")))
breaks("metadata/impossible-date")(lambda pdf: add_metadata(pdf, simple("xmp:ModifyDate", "2023-02-30")))
breaks("metadata/title-missing")(lambda pdf: add_metadata(pdf))
breaks("metadata/language-unknown")(lambda pdf: add_metadata(pdf, localized("dc:title", "T")))
keeps("metadata/language-unknown")(lambda pdf: add_metadata(pdf, localized("dc:title", "T", "de")))


@breaks("metadata/missing")
def stream_without_subtype(pdf: Sample) -> None:
    pdf.catalog["Metadata"] = pdf.add_stream("/Type /Metadata", xmp().encode())


@breaks("metadata/undefined-property", profile="pdfa-1b")
@keeps("metadata/undefined-property", profile="pdfa-2b")
def property_added_in_2005(pdf: Sample) -> None:
    add_metadata(pdf, simple("xmp:Rating", "3"))


@breaks("metadata/undefined-property", profile="pdfa-2b")
@keeps("metadata/undefined-property", profile="pdfa-1b")
def private_property_on_a_page(pdf: Sample) -> None:
    add_metadata(pdf)
    pdf.page["Metadata"] = metadata_stream(pdf, xmp(simple("ex:batch", "7")))


# Info against XMP

AGREEMENTS = {
    "title": ("Title", localized("dc:title", "Größe")),
    "author": ("Author", array("dc:creator", "Seq", "Größe")),
    "subject": ("Subject", localized("dc:description", "Größe")),
    "keywords": ("Keywords", simple("pdf:Keywords", "Größe")),
    "creator": ("Creator", simple("xmp:CreatorTool", "Größe")),
    "producer": ("Producer", simple("pdf:Producer", "Größe")),
}
DATES = {"creation-date": ("CreationDate", "xmp:CreateDate"), "modification-date": ("ModDate", "xmp:ModifyDate")}


def state_twice(pdf: Sample, key: str, in_info: str, in_xmp: str) -> None:
    pdf.info[key] = f"({in_info})"
    add_metadata(pdf, in_xmp)


def text_cases(rule: str, key: str, in_xmp: str) -> None:
    keeps(rule)(lambda pdf: state_twice(pdf, key, "Größe", in_xmp))
    breaks(rule)(lambda pdf: state_twice(pdf, key, "Grosse", in_xmp))
    breaks(rule)(lambda pdf: state_twice(pdf, key, "Größe", ""))


def date_cases(rule: str, key: str, name: str) -> None:
    in_xmp = simple(name, "2024-01-01T01:30:00+02:00")
    keeps(rule)(lambda pdf: state_twice(pdf, key, "D:20231231183000-05'00'", in_xmp))
    keeps(rule)(lambda pdf: state_twice(pdf, key, "D:20231231233000Z'", in_xmp))
    breaks(rule)(lambda pdf: state_twice(pdf, key, "D:20240101013000Z", in_xmp))
    breaks(rule, profile="pdfa-1b")(lambda pdf: state_twice(pdf, key, "D:2024", ""))
    keeps("info/date-missing-from-xmp")(lambda pdf: state_twice(pdf, key, "D:2024", in_xmp))
    breaks("info/date-missing-from-xmp")(lambda pdf: state_twice(pdf, key, "D:2024", ""))


for _name, (_key, _in_xmp) in AGREEMENTS.items():
    text_cases(f"info/{_name}-differs", _key, _in_xmp)
for _name, (_key, _property) in DATES.items():
    date_cases(f"info/{_name}-differs", _key, _property)


@breaks("info/author-differs")
def two_creators(pdf: Sample) -> None:
    state_twice(pdf, "Author", "A", array("dc:creator", "Seq", "A", "B"))


breaks("info/present", "info/more-than-date")(lambda pdf: pdf.info.update(Producer="(P)"))


@keeps("info/present", "info/more-than-date")
def date_for_piece_info(pdf: Sample) -> None:
    pdf.info["ModDate"] = "(D:2024)"
    pdf.catalog["PieceInfo"] = "<< /Editor << /LastModified (D:2024) >> >>"


# Claims

keeps("claim/unknown", "claim/not-checked")(lambda pdf: claim(pdf, "pdfa-3u"))
breaks("claim/unknown")(lambda pdf: claim(pdf, "pdfa-1u"))
breaks("claim/not-checked")(lambda pdf: add_metadata(pdf, simple("pdfxid:GTS_PDFXVersion", "PDF/X-5g")))
breaks("claim/pdfa-other-level", profile="pdfa-2u")(lambda pdf: claim(pdf, "pdfa-2b"))
breaks("claim/pdfa-other-level", profile="pdfa-4")(lambda pdf: claim(pdf, "pdfa-4f"))
keeps("claim/pdfa-other-level", profile="pdfa-2b")(lambda pdf: claim(pdf, "pdfa-2a"))
keeps("claim/pdfa-other-level", profile="pdfa-4")(lambda pdf: claim(pdf, "pdfa-4"))


def identification_cases(family: str, profile: str, other_profile: str, names: list[str]) -> None:
    judged = [f"claim/{family}-{name}" for name in ("missing", "other-part", "revision")]
    keeps(*judged, profile=profile)(lambda pdf: claim(pdf, profile))
    breaks(f"claim/{family}-missing")(lambda pdf: add_metadata(pdf))
    breaks(*judged[1:], profile=profile)(lambda pdf: add_metadata(pdf, identification(other_profile)))
    for name in names:
        prefix_cases(family, name)


def prefix_cases(family: str, name: str) -> None:
    rule = f"claim/{family}-{name}-prefix"
    keeps(rule)(lambda pdf: add_metadata(pdf, attributes=f'{family}id:{name}="1"'))
    breaks(rule)(lambda pdf: add_metadata(pdf, attributes=f'xmlns:id="{NAMESPACES[family + "id"]}" id:{name}="1"'))


identification_cases("pdfa", "pdfa-4", "pdfa-2b", ["part", "conformance", "amd", "corr", "rev"])
identification_cases("pdfua", "pdfua-2", "pdfua-1", ["part", "amd", "corr", "rev"])
