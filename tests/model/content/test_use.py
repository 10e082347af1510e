"""What the one pass over all content finds."""

import random

import pytest

import validator
from corpus.builder import Sample
from corpus.cases.content import FONT, content, draw_form, image, show_glyph, tiling_pattern
from validator.errors import LimitError
from validator.model.content import records, walk
from validator.model.content.operators import Instruction
from validator.model.content.use import content_use


def use_of(pdf):
    return content_use(validator.open(pdf.build()))


def sample(source):
    pdf = Sample()
    content(source)(pdf)
    return pdf


def colours(use):
    return {(found.space.family, found.role, found.is_painted) for found in use.colours}


def summary(use):
    (marked,) = [marked for marked in use.marked.values() if marked.kind == "page"]
    return (
        colours(use),
        [(text.render_mode, text.has_actual_text, set(text.strings)) for uses in use.text.values() for text in uses],
        [(sequence.tag, sequence.mcid, sequence.paints) for sequence in marked.sequences],
        list(marked.unmarked),
        {fault.rule for fault in use.faults},
        {value.kind for value in use.large_values},
    )


def test_runs_give_what_single_operations_do(monkeypatch):
    parts = [
        "q",
        "Q",
        "0 0 m 1 1 l",
        "1 2 3 4 re h",
        "1 2 3 4 5 6 c",
        "W",
        "f",
        "S",
        "n",
        "BT",
        "ET",
        "/F 9 Tf",
        "3 Tr",
    ]
    parts += ["1 0 0 rg", "1 G", "/Spot cs", ".5 scn", "1 0 0 1 5 5 cm", "1 2 Td T*", "(a)Tj", "<4142>'", '1 2 (q)"']
    parts += [
        r"[(\000\(\\n)-3.5<00ff>(b)1 2]TJ",
        r"(\x\7\400\18)Tj",
        "(a\r\nb\\\nc)Tj",
        "(a(b))Tj",
        "<414>Tj",
        "[1.2.3]TJ",
    ]
    parts += ["/P<</MCID 1>>BDC", "/Span<</ActualText(x)>>BDC", "EMC", "40000.5 0 m", "2147483648 0 l", "1 l", "%c\n"]
    parts += ["0 0 ml", "[(a)/B]TJ", "32767.5 1 Td", "1 2 3 sc", "2 w", "9 J"]
    rng = random.Random(9)
    files = [sample(" ".join(["/F 9 Tf", *rng.choices(parts, k=25)])) for _ in range(150)]
    in_runs = [summary(use_of(pdf)) for pdf in files]

    def one_at_a_time(self, reader):
        for operation in reader:
            yield operation.offset, Instruction(operation.operator, operation.operands), None

    monkeypatch.setattr(walk.Outliner, "steps", one_at_a_time)
    assert [summary(use_of(pdf)) for pdf in files] == in_runs


def test_selected_and_painted_colours_differ():
    use = use_of(sample("1 0 0 RG 0 0 1 1 re f /Spot cs BT /F 9 Tf 3 Tr (a) Tj ET"))
    assert colours(use) == {("DeviceRGB", "stroke", False), ("DeviceGray", "fill", True), ("Separation", "fill", False)}


def test_overprint_is_that_of_each_paint():
    pdf = sample("0 0 0 1 k q /O gs 0 0 1 1 re f Q 0 0 1 1 re f")
    pdf.resource("ExtGState", "O", "<< /OP true /OPM 1 >>")
    assert [(use.overprint, use.overprint_mode) for use in use_of(pdf).colours if use.is_painted] == [
        (True, 1),
        (False, 0),
    ]


def test_shared_form_sees_the_default_spaces_of_each_page():
    pdf = Sample()
    draw_form(pdf, "1 0 0 rg 0 0 1 1 re f", entries="")
    default = "/ColorSpace << /DefaultRGB [/CalRGB << /WhitePoint [1 1 1] >>] >>"
    pdf.add_page("/X Do", Resources=f"<< /XObject {pdf.resources['XObject']} {default} >>")
    pdf.add_page("/X Do")
    painted = [(use.space, sites) for use, sites in use_of(pdf).colours.items() if use.is_painted]
    found = {space.resources.has("ColorSpace"): [site.page for site in sites] for space, sites in painted}
    assert found == {False: [1, 3], True: [2]}


def test_form_without_resources_uses_each_page_s_font():
    pdf = sample("")
    draw_form(pdf, "BT /F 9 Tf (a) Tj ET", entries="")
    pdf.add_page("/X Do", Resources=f"<< /XObject {pdf.resources['XObject']} /Font << /F {FONT} >> >>")
    assert [text.pages for (text,) in use_of(pdf).text.values()] == [[1], [2]]


def test_strings_are_gathered_by_mode_and_replacement_text():
    pdf = sample("BT /F 9 Tf [(a) 5 <62>] TJ /Span << /ActualText (x) >> BDC /P BMC (c) Tj EMC EMC 3 Tr (a) Tj ET")
    assert summary(use_of(pdf))[1] == [(0, False, {b"a", b"b"}), (0, True, {b"c"}), (3, False, {b"a"})]


def test_marked_content():
    pdf = sample("")
    pdf.resource("Properties", "M", "<< /MCID 4 >>")
    draw_form(pdf, "", before="/P /M BDC /Span BMC BT /F 9 Tf (a) Tj ET EMC /X Do /X Do 0 0 1 1 re n EMC 0 0 1 1 re f")
    page = next(iter(use_of(pdf).marked.values()))
    outer, inner = page.sequences
    assert (outer.mcid, outer.paints, inner.parent, inner.paints) == (4, 0, outer, records.TEXT)
    assert [(sequence, count) for (_, sequence), count in page.xobjects.items()] == [(outer, 2), (None, 1)]
    assert list(page.unmarked) == [records.PATH]


@pytest.mark.parametrize(
    ("source", "is_transparent"),
    [
        ("/Faint gs", False),
        ("/Faint gs 0 0 1 1 re S", False),
        ("/Faint gs 0 0 1 1 re f", True),
        ("/Pattern cs /Veil scn", False),
        ("/Pattern cs /Veil scn 0 0 1 1 re f", True),
        ("BT /T 9 Tf (b) Tj ET", False),
        ("BT /T 9 Tf (a) Tj ET", True),
    ],
)
def test_transparency_counts_only_where_painted(source, is_transparent):
    pdf, veil = Sample(), "/Faint gs 0 0 1 1 re f"
    pdf.resource("ExtGState", "Faint", "<< /ca 0.5 >>")
    pdf.resource("Pattern", "Veil", tiling_pattern(pdf, veil, resources=f"/ExtGState {pdf.resources['ExtGState']}"))
    show_glyph(pdf, f"1 0 d0 {veil}")
    pdf.content = source
    assert use_of(pdf).transparent_pages == ({1} if is_transparent else set())


def test_equal_inline_images_are_one_record():
    pdf = sample(image("/W 2 /H 1 /BPC 8 /CS /Spot") * 3)
    ((use, sites),) = use_of(pdf).inline_images.items()
    assert (use.space.family, use.image.data, len(sites)) == ("Separation", b"ab", 1)


def test_large_values():
    pdf = sample(f"32767 32767.5 m 0 -2147483649 l S BT /F 9 Tf ({'a' * 32768}) Tj [{'(a)1' * 4096}] TJ ET")
    found = {(value.kind, value.size) for value in use_of(pdf).large_values}
    assert found == {("real", 32767.5), ("integer", -2147483649), ("string", 32768), ("array", 8192)}


def test_forms_that_multiply_are_run_once_each():
    pdf = Sample()
    form = pdf.add_form("1 0 0 rg 0 0 1 1 re f")
    for _ in range(8):
        form = pdf.add_form("/X Do " * 10, f"/Resources << /XObject << /X {form} >> >>")
    pdf.resource("XObject", "X", form)
    pdf.content = "/X Do"
    assert ("DeviceRGB", "fill", True) in colours(use_of(pdf))


@pytest.mark.parametrize(("shown", "faults"), [("b", []), ("a", ["content/draws-itself"])])
def test_a_glyph_may_show_another_of_its_font(shown, faults):
    pdf = Sample()
    show_glyph(pdf, f"1 0 d0 BT /T 1 Tf ({shown}) Tj ET")
    pdf.resource("Font", "T", pdf.add(pdf.resources["Font"]["T"]))
    assert [fault.rule for fault in use_of(pdf).faults if fault.rule != "content/resources-omitted"] == faults


def test_a_limit_keeps_the_faults_found_before_it():
    data = sample("paint " + "q " * 2000).build()
    with pytest.raises(LimitError):
        content_use(validator.open(data, limits={"saved_states": 1000}))
    report = validator.check(data, ["pdf"], limits={"saved_states": 1000})
    assert "content/operator-undefined" in {finding.rule for finding in report.findings}


def test_an_open_sequence_is_located_where_it_begins():
    data = sample("/A BMC EMC /B BMC 0 g").build()
    (finding,) = [found for found in validator.check(data, ["pdf"]).findings if found.rule.startswith("content/")]
    assert finding.locations[0].offset == data.index(b"/B BMC")


def test_a_fault_is_located_in_its_own_stream():
    pdf = Sample()
    second = pdf.add_stream("", "0 g\n  7 paint\n1 g")
    pdf.page["Contents"] = f"[{pdf.add_stream('', 'q Q')} {second}]"
    data = pdf.build()
    (finding,) = [finding for finding in validator.check(data, ["pdf"]).findings if finding.rule.startswith("content/")]
    (location,) = finding.locations
    assert (location.page, location.object, location.offset) == (1, int(second.split()[0]), data.index(b"7 paint"))
