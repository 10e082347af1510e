import pytest

import validator
from corpus.builder import Sample
from corpus.cases.annotations import document_script
from corpus.cases.attachments import attach


def unembedded_font(pdf):
    pdf.resource("Font", "F", "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>")
    pdf.content = "BT /F 12 Tf (a) Tj ET"


@pytest.mark.parametrize(
    ("change", "status", "risk"),
    [
        (document_script, "fail", "action/forbidden-kind"),
        (unembedded_font, "fail", "font/not-embedded"),
        (attach, "pass", "attachment/present"),
        (lambda pdf: pdf.replace(b"startxref", b"startxxxx"), "pass", "file/startxref-missing"),
    ],
)
def test_risks_are_graded(change, status, risk):
    pdf = Sample()
    change(pdf)
    report = validator.check(pdf.build(), profiles=["archive"])
    assert report.status == status
    assert risk in {finding.rule for finding in report.findings}
