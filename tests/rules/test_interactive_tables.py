"""The conditions and array shapes of the interactive and interchange tables: each with a right and a wrong use."""

import pytest

import validator
from corpus.builder import Sample


def annotation(pdf, source):
    pdf.annotate(f"/Rect [0 0 20 20] {source}")


def action(pdf, source):
    pdf.catalog["OpenAction"] = f"<< {source} >>"


def destination(pdf, source):
    pdf.catalog["OpenAction"] = f"[{pdf.PAGE} {source}]"


def field(pdf, source):
    pdf.catalog["AcroForm"] = f"<< /DA (0 g) /Fields [{pdf.add(f'<< {source} >>')}] >>"


def element(pdf, source):
    root = pdf.catalog["StructTreeRoot"] = pdf.add()
    pdf.put(root, f"<< /Type /StructTreeRoot /K {pdf.add(f'<< /S /P /P {root} {source} >>')} >>")


def catalog(pdf, source):
    key, _, value = source.partition(" ")
    pdf.catalog[key[1:]] = value


def page(pdf, source):
    key, _, value = source.partition(" ")
    pdf.page[key[1:]] = value


def opi(pdf, source):
    pdf.resource("XObject", "Proxy", pdf.add_form("", f"/Resources << >> /OPI << {source} >>"))


def errors(place, source, version="1.7"):
    """LAYER, FORM and TRAP in the source stand for a layer, a form XObject and a trap network."""
    pdf = Sample(version)
    source = source.replace("LAYER", pdf.add("<< /Type /OCG /Name (Notes) >>")).replace("FORM", pdf.add_form(""))
    place(pdf, source.replace("TRAP", pdf.add_form("", "/Resources << >> /PCM /DeviceCMYK")))
    return dictionary_errors(pdf.build())


def dictionary_errors(data):
    report = validator.check(data, profiles=["pdf"])
    assert report.status != "undecided"
    found = [each.rule for each in report.findings if each.severity == "error"]
    return [rule.removeprefix("dictionary/") for rule in found if rule.startswith("dictionary/")]


TRAP_NET = "/Subtype /TrapNet /F 68 /AP << /N << /A TRAP >> >> /AS /A"
OPI_13 = "/1.3 << /Version 1.3 /F (a.tif) /Size [9 9] /CropRect [0 0 9 9] /Position [0 0 0 9 {} 9 9 0] >>"
OPI_20 = "/2.0 << /Version 2.0 /F (a.tif) /Size [9 9] /CropRect [0 0 {} 9] >>"
SEPARATION = (
    "/SeparationInfo << /Pages [3 0 R] /DeviceColorant {} /ColorSpace [/Separation /Gold /DeviceGray "
    "<< /FunctionType 2 /Domain [0 1] /N 1 >>] >>"
)
FORMAT = "[<< /U (m) /C 1 >>]"
GEO = "/VP [<< /BBox [0 0 9 9] /Measure << /Subtype /GEO /GCS << /Type /GEOGCS /EPSG 4326 >> /GPTS [1 2] {} >> >>]"

USES = [
    (annotation, "/Subtype /Link /Dest [3 0 R /Fit] {}", "", "/A << /S /Named /N /NextPage >>", "forbidden-entry"),
    (annotation, "/Subtype /Highlight /QuadPoints [0 0 1 0 1 1 {}]", "0 1", "", "wrong-length"),
    (annotation, "/Subtype /Link /C [{}]", "", "1 0", "wrong-length"),
    (annotation, "/Subtype /Link /Border [0 0 1 {}]", "[3 2]", "3", "wrong-type"),
    (annotation, "/Subtype /Stamp /AP << /N << /On FORM >> >> {}", "/AS /On", "", "missing-entry"),
    (annotation, "/Subtype /Line /L [0 0 9 9] /LLE 2 {}", "/LL 4", "", "missing-entry"),
    (annotation, "/Subtype /Ink /InkList [[0 0 {}]]", "1 1", "1", "wrong-length"),
    (annotation, "/Subtype /{}", "AcmeBalloon", "FreeText", "missing-entry"),
    (annotation, "/Subtype /Movie /Movie << /F (a.mov) >> /A << /Start [{} 600] >>", "30", "/Now", "wrong-type"),
    (annotation, "/Subtype /PrinterMark /AP << /N FORM >> /F {}", "68", "4", "unmet-requirement"),
    (annotation, TRAP_NET + " /LastModified (D:2020) {}", "", "/Version []", "forbidden-entry"),
    (annotation, "/Subtype /Link /OC << /Type /OCMD /VE [/And LAYER [/Not {}]] >>", "LAYER", "", "wrong-length"),
    (destination, "/XYZ null null {}", "null", "", "wrong-length"),
    (destination, "/{} 700", "FitH", "FitWidth", "wrong-value"),
    (action, "/S /GoToR /F (b.pdf) /D [{} /Fit]", "0", "3 0 R", "wrong-type"),
    (action, "/S /Launch {}", "/Win << /F (a.exe) >>", "", "missing-entry"),
    (action, "/S /GoToE /D (top) /T << /R /C {} >>", "/N (b.pdf)", "", "missing-entry"),
    (action, "/S /SetOCGState /State [{} LAYER]", "/Toggle", "", "unmet-requirement"),
    (action, "/S /Named /N /NextPage /Next [<< /S /URI {} >>]", "/URI (a.html)", "", "missing-entry"),
    (field, "/FT /Tx /T {}", "<FEFF012E>", "<FEFF0061002E>", "unmet-requirement"),
    (field, "/T (a) {}", "/FT /Sig", "", "missing-entry"),
    (field, "/T (a) /FT /{} /V /Yes", "Btn", "Tx", "wrong-type"),
    (field, "/T (a) /FT /Ch /Opt [(A4) [(a5) {}]]", "(A5)", "", "wrong-length"),
    (field, "/T (a) /FT /Btn /Subtype /Widget /Rect [0 0 9 9] /MK << /R {} >>", "90", "45", "unmet-requirement"),
    (element, "/K << /MCID 0 /Pg 3 0 R {} >>", "/Type /MCR", "", "missing-entry"),
    (element, "/A [<< /O /{} /Placement /Middle >> 0]", "Acme", "Layout", "wrong-value"),
    (element, "/A << /O /Layout /BorderColor [{}] >>", "[1 0 0] null null null", "1 0", "wrong-length"),
    (catalog, "/OCProperties << /OCGs [LAYER] /D << /Order [[(All) [{}]]] >> >>", "LAYER", "7", "wrong-type"),
    (catalog, "/Extensions << /ACME << /BaseVersion /{} /ExtensionLevel 1 >> >>", "1.7", "One", "unmet-requirement"),
    (page, SEPARATION, "(Gold)", "/Cyan", "unmet-requirement"),
    (
        page,
        f"/VP [<< /BBox [0 0 9 9] /Measure << /R (1:1) /X {FORMAT} /D {FORMAT} {{}} >> >>]",
        f"/A {FORMAT}",
        "",
        "missing-entry",
    ),
    (page, GEO, "/LPTS [0 0]", "/LPTS [0 0 1 1]", "unmet-requirement"),
    (opi, OPI_13, "9", "12", "unmet-requirement"),
    (opi, OPI_20, "9", "10", "unmet-requirement"),
]


@pytest.mark.parametrize(("place", "source", "right", "wrong", "rule"), USES)
def test_use(place, source, right, wrong, rule):
    assert errors(place, source.format(right)) == []
    assert errors(place, source.format(wrong)) == [rule]


def test_pdf_2_requires_appearances():
    assert errors(annotation, "/Subtype /Text", "1.7") == []
    assert errors(annotation, "/Subtype /Text", "2.0") == ["missing-entry"]
    assert errors(annotation, "/Subtype /Link", "2.0") == []


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("/Fields [<< /T (a) /V (b) >>]", []),
        ("/Fields [<< /V (b) >>]", ["missing-entry"]),
        ("/Annots [<< /Subtype /Text /Rect [0 0 9 9] /Page 0 /IRT (first) >>]", []),
        ("/Annots [<< /Subtype /Text /Rect [0 0 9 9] >>]", ["missing-entry"]),
        ("/Annots [<< /Subtype /Link /Rect [0 0 9 9] /Page 0 >>]", ["unmet-requirement"]),
    ],
)
def test_fdf(entries, expected):
    data = f"%FDF-1.2\n1 0 obj\n<< /FDF << {entries} >> >>\nendobj\ntrailer\n<< /Root 1 0 R >>\n%%EOF\n"
    assert dictionary_errors(data.encode()) == expected
