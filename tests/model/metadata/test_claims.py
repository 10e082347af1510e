import pytest

import validator
from corpus.builder import Sample
from corpus.parts.metadata import add_metadata, identification, simple
from validator.model.metadata.claims import claimed_edition, claimed_profiles


@pytest.mark.parametrize(
    ("properties", "profiles"),
    [
        ("", []),
        (identification("pdfa-2u") + identification("pdfua-1"), ["pdfa-2u", "pdfua-1"]),
        (identification("pdfa-4"), ["pdfa-4"]),
        (identification("pdfa-4u"), ["pdfa-4"]),
        (identification("pdfa-1"), ["pdfa-1b"]),
        (identification("pdfa-9b"), []),
        (identification("pdfa-3a") + "<unclosed>", ["pdfa-3a"]),
        (simple("pdfxid:GTS_PDFXVersion", "PDF/X-4"), ["pdfx-4"]),
        (simple("pdfx:GTS_PDFXVersion", "PDF/X-3:2002"), ["pdfx-3"]),
    ],
)
def test_claims_in_xmp(properties, profiles):
    pdf = Sample()
    add_metadata(pdf, properties)
    assert claimed_profiles(validator.open(pdf.build())) == profiles


@pytest.mark.parametrize(
    ("version", "conformance", "edition", "profiles"),
    [
        ("(PDF/X-1:2001)", "(PDF/X-1a:2001)", "PDF/X-1a:2001", ["pdfx-1a"]),
        ("(PDF/X-1:2001)", "null", "PDF/X-1:2001", []),
        ("(PDF/X-1a:2003)", "null", "PDF/X-1a:2003", ["pdfx-1a"]),
        ("(PDF/X-3)", "null", "PDF/X-3", ["pdfx-3"]),
    ],
)
def test_claims_in_info(version, conformance, edition, profiles):
    pdf = Sample()
    pdf.info.update(GTS_PDFXVersion=version, GTS_PDFXConformance=conformance)
    document = validator.open(pdf.build())
    assert (claimed_edition(document, "PDF/X"), claimed_profiles(document)) == (edition, profiles)
