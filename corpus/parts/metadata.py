"""XMP metadata for samples."""

from corpus.builder import Sample
from validator.model.metadata.packet import NAMESPACES

EXAMPLE = "http://example.org/ns/"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"


def xmp(properties: str = "", *, attributes: str = "", header: str = "") -> str:
    """Return a packet with one rdf:Description, in which the usual prefixes and `ex` are declared."""
    declarations = " ".join(f'xmlns:{prefix}="{uri}"' for prefix, uri in (NAMESPACES | {"ex": EXAMPLE}).items())
    return (
        f'<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"{header}?>\n'
        f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{RDF}" {declarations}>\n'
        f'<rdf:Description rdf:about="" {attributes}>\n{properties}\n</rdf:Description>\n'
        '</rdf:RDF></x:xmpmeta>\n<?xpacket end="w"?>'
    )


def metadata_stream(pdf: Sample, packet: str | bytes, *, compress: bool = False) -> str:
    """Add a metadata stream that nothing refers to yet."""
    data = packet.encode() if isinstance(packet, str) else packet
    return pdf.add_stream("/Type /Metadata /Subtype /XML", data, compress=compress)


def add_metadata(pdf: Sample, properties: str = "", *, attributes: str = "") -> None:
    """Give the document XMP metadata with these properties."""
    pdf.catalog["Metadata"] = metadata_stream(pdf, xmp(properties, attributes=attributes))


def simple(name: str, text: str) -> str:
    return f"<{name}>{text}</{name}>"


def array(name: str, form: str, *items: str) -> str:
    """Return a Bag, Seq or Alt. An item that is made of elements becomes a structure."""
    opening = {False: "<rdf:li>", True: '<rdf:li rdf:parseType="Resource">'}
    return simple(name, simple(f"rdf:{form}", "".join(f"{opening[item[:1] == '<']}{item}</rdf:li>" for item in items)))


def localized(name: str, text: str, language: str = "x-default") -> str:
    return simple(name, f'<rdf:Alt><rdf:li xml:lang="{language}">{text}</rdf:li></rdf:Alt>')


def identification(profile: str) -> str:
    """Return the properties that claim a PDF/A or PDF/UA profile, such as "pdfa-2b"."""
    family, _, level = profile.partition("-")
    values = {"part": level[0], "conformance": level[1:].upper()}
    values["rev"] = {"pdfa4": "2020", "pdfua2": "2024"}.get(family + level[0], "")
    return "".join(simple(f"{family}id:{name}", text) for name, text in values.items() if text)


def claim(pdf: Sample, profile: str, properties: str = "") -> None:
    """Give the document metadata that claims a PDF/A or PDF/UA profile; for PDF/UA, with a title."""
    title = localized("dc:title", "Sample") if profile.startswith("pdfua") else ""
    add_metadata(pdf, identification(profile) + title + properties)
