"""PDF/A extension schemas."""

import re

from corpus.builder import Sample
from corpus.parts.metadata import EXAMPLE, add_metadata, array, metadata_stream, simple, xmp
from corpus.registry import breaks, keeps
from validator.model.metadata.packet import NAMESPACES


def entries(prefix: str, /, **texts: str) -> str:
    return "".join(simple(f"{prefix}:{name}", text) for name, text in texts.items())


FIELD = entries("pdfaField", name="shelf", valueType="Integer", description="Shelf number")
TYPE = entries("pdfaType", type="Position", namespaceURI=EXAMPLE, prefix="ex", description="Where a box stands")
PROPERTY = entries("pdfaProperty", name="stored", valueType="Position", category="external", description="Original")
SCHEMAS = array(
    "pdfaExtension:schemas",
    "Bag",
    entries("pdfaSchema", schema="Storage", namespaceURI=EXAMPLE, prefix="ex")
    + array("pdfaSchema:property", "Seq", PROPERTY)
    + array("pdfaSchema:valueType", "Seq", TYPE + array("pdfaType:field", "Seq", FIELD)),
)
RULE_OF_ENTRY = {
    "pdfaExtension:schemas": "extension/container",
    "pdfaSchema:schema": "extension/schema-name",
    "pdfaSchema:namespaceURI": "extension/schema-namespace",
    "pdfaSchema:prefix": "extension/schema-prefix",
    "pdfaSchema:property": "extension/schema-properties",
    "pdfaSchema:valueType": "extension/schema-value-types",
    "pdfaProperty:name": "extension/property-name",
    "pdfaProperty:valueType": "extension/property-value-type",
    "pdfaProperty:category": "extension/property-category",
    "pdfaProperty:description": "extension/property-description",
    "pdfaType:type": "extension/type-name",
    "pdfaType:namespaceURI": "extension/type-namespace",
    "pdfaType:prefix": "extension/type-prefix",
    "pdfaType:description": "extension/type-description",
    "pdfaType:field": "extension/type-fields",
    "pdfaField:name": "extension/field-name",
    "pdfaField:valueType": "extension/field-value-type",
    "pdfaField:description": "extension/field-description",
}
LISTS = ("pdfaExtension:schemas", "pdfaSchema:property", "pdfaSchema:valueType", "pdfaType:field")


@keeps(*RULE_OF_ENTRY.values(), "extension/unknown-entry", "metadata/undefined-property", "metadata/wrong-value-type")
def described_property(pdf: Sample) -> None:
    add_metadata(pdf, SCHEMAS + '<ex:stored ex:shelf="12"/>')


@keeps("metadata/undefined-property", profile="pdfa-2b")
def page_uses_the_documents_schema(pdf: Sample) -> None:
    add_metadata(pdf, SCHEMAS)
    pdf.page["Metadata"] = metadata_stream(pdf, xmp('<ex:stored ex:shelf="12"/>'))


@keeps("metadata/wrong-value-type", profile="pdfa-2b")
def schema_that_retypes_a_predefined_property(pdf: Sample) -> None:
    schemas = SCHEMAS.replace(EXAMPLE, NAMESPACES["dc"]).replace("stored", "subject").replace(">Position<", ">Text<", 1)
    add_metadata(pdf, schemas + simple("dc:subject", "Boxes"))


@breaks("extension/property-category", profile="pdfa-2b")
@keeps("extension/property-category", profile="pdfa-1b")
def faulty_schema_of_a_page(pdf: Sample) -> None:
    pdf.page["Metadata"] = metadata_stream(pdf, xmp(SCHEMAS.replace("external", "public")))


@breaks("metadata/wrong-value-type")
def field_of_another_type(pdf: Sample) -> None:
    add_metadata(pdf, SCHEMAS + '<ex:stored ex:shelf="top"/>')


def changed(rule: str, old: str, new: str) -> None:
    breaks(rule)(lambda pdf: add_metadata(pdf, SCHEMAS.replace(old, new)))


def entry_cases(name: str, rule: str) -> None:
    prefix, _, local_name = name.partition(":")
    declaration = f'xmlns:other="{NAMESPACES[prefix]}"'
    renamed = re.sub(f"(</?){name}>", rf"\1other:{local_name}>", SCHEMAS)
    breaks(rule)(lambda pdf: add_metadata(pdf, renamed, attributes=declaration))
    if name not in LISTS:
        breaks(rule)(lambda pdf: add_metadata(pdf, re.sub(f"<{name}>[^<]*</{name}>", "", SCHEMAS)))


for _name, _rule in RULE_OF_ENTRY.items():
    entry_cases(_name, _rule)

changed("extension/container", "rdf:Bag", "rdf:Seq")
changed("extension/schema-properties", "rdf:Seq", "rdf:Bag")
changed("extension/property-category", "external", "public")
changed("extension/field-value-type", "Integer", "Count")
changed("extension/unknown-entry", FIELD, FIELD + simple("pdfaField:unit", "m"))
