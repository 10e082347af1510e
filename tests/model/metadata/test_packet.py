import pytest

import validator
from corpus.builder import Sample
from corpus.parts.metadata import RDF, array, metadata_stream, xmp
from validator.errors import LimitError
from validator.model.metadata.packet import main_packet, xmp_text
from validator.model.metadata.properties import XmpProperty


def document_with(packet):
    pdf = Sample()
    pdf.catalog["Metadata"] = metadata_stream(pdf, packet)
    return validator.open(pdf.build())


@pytest.mark.parametrize(
    "packet",
    [
        xmp("<pdf:Producer>Pré</pdf:Producer>"),
        xmp(attributes='pdf:Producer="Pré"'),
        xmp('<Producer xmlns="http://ns.adobe.com/pdf/1.3/">Pré</Producer>'),
        xmp("<pdf:Producer><![CDATA[Pr]]><!-- split -->&#233;</pdf:Producer>"),
        xmp('<pdf:Producer rdf:resource="Pré"/>'),
        xmp('<pdf:Producer rdf:value="Pré" ex:note="q"/>'),
        xmp('<pdf:Producer rdf:parseType="Resource"><ex:note>q</ex:note><rdf:value>Pré</rdf:value></pdf:Producer>'),
        xmp('<pdf:Producer><rdf:Description rdf:value="Pré" ex:note="q"/></pdf:Producer>'),
        xmp('</rdf:Description><rdf:Description about="uuid:1"><pdf:Producer>Pré</pdf:Producer>'),
        f'<r:RDF xmlns:r="{RDF}"><r:Description xmlns:p="http://ns.adobe.com/pdf/1.3/" p:Producer="Pré"/></r:RDF>',
        xmp('<odd:a xmlns:odd="Größe und Form"/>', attributes='pdf:Producer="Pré"'),
        '<?xml version="1.0" encoding="UTF-16"?>' + xmp(attributes='pdf:Producer="Pré"'),
        xmp(attributes='pdf:Producer="Pré"').replace("\ufeff", "").encode("latin-1"),
        *(xmp(attributes='pdf:Producer="Pré"').encode(name) for name in ("utf-16", "utf-16-le", "utf-32-be")),
    ],
)
def test_every_form_of_rdf_gives_the_same_value(packet):
    assert xmp_text(document_with(packet), "pdf:Producer") == "Pré"


def test_the_default_language_wins_over_the_first():
    items = '<rdf:li xml:lang="de">Titel</rdf:li><rdf:li xml:lang="X-Default">Title</rdf:li>'
    document = document_with(xmp(f"<dc:title><rdf:Alt>{items}</rdf:Alt></dc:title>"))
    assert xmp_text(document, "{http://purl.org/dc/elements/1.1/}title") == "Title"


@pytest.mark.parametrize(
    ("properties", "problem"),
    [
        ("<dc:format>a</dc:source>", "line 4"),
        ("<undeclared:a/>", "undeclared"),
        ("<format/>", "no namespace"),
        ("<dc:format/><dc:format/>", "dc:format is given a second time"),
        ("<rdf:li/>", "outside any rdf:Bag"),
        ("<rdf:value/>", "belongs to no property"),
        ('<ex:a rdf:parseType="Literal"/>', "rdf:parseType"),
        ("<ex:a>text<rdf:Bag/></ex:a>", "holds text"),
        ("<ex:a><rdf:Bag/><rdf:Bag/></ex:a>", "several elements"),
        ('<ex:a ex:b="1">text</ex:a>', "both content and attributes"),
        ('</rdf:Description><rdf:Description rdf:about="a"/><rdf:Description rdf:about="b">', "differs"),
    ],
)
def test_malformed_packets_say_why(properties, problem):
    assert problem in main_packet(document_with(xmp(properties))).error


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_refused_unexpanded(encoding, tmp_path):
    outside = tmp_path / "outside.txt"
    outside.write_text("outside")
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(30))
    declaration = f'<!-- <a> --><!DOCTYPE x [<!ENTITY e0 SYSTEM "{outside.as_uri()}">{entities}]>'
    packet = main_packet(document_with((declaration + xmp("<dc:source>&e30;</dc:source>")).encode(encoding)))
    assert "document type" in packet.error
    assert not packet.properties


@pytest.mark.parametrize("depth", [200, 100_000])
def test_deep_nesting_reaches_a_limit(depth):
    with pytest.raises(LimitError, match="nesting"):
        main_packet(document_with(xmp('<ex:a rdf:parseType="Resource">' * depth + "</ex:a>" * depth)))


EVENT = 'xmlns:e="http://ns.adobe.com/xap/1.0/sType/ResourceEvent#"'


@pytest.mark.parametrize(
    ("written", "path"),
    [
        (array("xmpMM:History", "Seq", f"<e:when {EVENT}>2024-05</e:when>"), None),
        (array("xmpMM:History", "Seq", f"<e:when {EVENT}>May</e:when>"), "xmpMM:History[1]/e:when"),
        (array("xmpMM:History", "Seq", f"<e:changed {EVENT}>/</e:changed>"), "xmpMM:History[1]/e:changed"),
        (array("xmpMM:History", "Bag"), "xmpMM:History"),
        (array("dc:date", "Seq", "2024", "17.5.2024"), "dc:date[2]"),
        (array("dc:language", "Bag", "English"), None),
        (array("dc:title", "Alt", "no language"), "dc:title"),
        ("<xmpRights:Marked>true</xmpRights:Marked>", "xmpRights:Marked"),
        ("<xmp:Rating>-1.</xmp:Rating>", None),
    ],
)
def test_a_mismatch_names_the_part_at_fault(written, path):
    (found,) = XmpProperty.find(document_with(xmp(written)))
    problem = found.type_mismatch(2005)
    assert (problem and problem.path) == path


def test_hundreds_of_attributes():
    document = document_with(xmp(attributes=" ".join(f'ex:p{n}="{n}"' for n in range(300))))
    assert xmp_text(document, "{http://example.org/ns/}p250") == "250"
