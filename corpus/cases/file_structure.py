"""Object syntax, streams, the file's frame, cross-references, limits and the page tree."""

import re

from corpus.builder import Entries, Sample
from corpus.parts.layouts import hide, pack
from corpus.parts.updates import last_xref, update
from corpus.registry import breaks, keeps

OBJECT_FAULTS = {
    "syntax/unexpected-token": "<< /A [1 2 >>",
    "syntax/duplicate-key": "<< /A 1 /#41 2 >>",
    "syntax/stray-delimiter": "[(a) ) 1]",
    "syntax/name-escape-invalid": "/A#zz",
    "syntax/name-holds-nul": "/A#00",
    "syntax/string-unclosed": "<< /A (a(b) >>",
    "syntax/hex-string-invalid": "<4G>",
    "syntax/hex-string-odd": "<414>",
    "syntax/keyword-case": "True",
    "syntax/keyword-unknown": "[Helvetica]",
    "syntax/number-invalid": "1e3",
    "syntax/junk-before-endobj": "1 2",
    "stream/keyword-line-end": "<< /Length 1 >>\nstream\rx\nendstream",
    "stream/length-invalid": "<< >>\nstream\nx\nendstream",
    "stream/length-wrong": "<< /Length 1 >>\nstream\nxyz\nendstream",
    "stream/endstream-missing": "<< /Length 1 >>\nstream\nx",
    "stream/endstream-on-data-line": "<< /Length 1 >>\nstream\nxendstream",
    "stream/length-counts-line-end": "<< /Length 2 >>\nstream\nx\nendstream",
    "stream/line-end-shared": "<< /Length 0 >>\nstream\nendstream",
    "stream/external-data": "<< /Length 0 /F (data.bin) >>\nstream\n\nendstream",
    "stream/filter-forbidden": "<< /Length 0 /Filter /LZWDecode >>\nstream\n\nendstream",
    "limits/integer": "2147483648",
    "limits/real": "32767.5",
    "limits/tiny-real": "0." + "0" * 40 + "1",
    "limits/string": f"({'x' * 65536})",
    "limits/name": "/" + "x" * 128,
    "limits/array": f"[{'0 ' * 8192}]",
    "limits/dictionary": f"<<{''.join(f'/K{n} 0' for n in range(4096))}>>",
}

FIRST_ROW = b"0000000000 65535 f \n"
BYTE_FAULTS = {
    "syntax/space-missing": (b"\n12\nendobj", b"\n 12endobj"),
    "syntax/endobj-missing": (b"12\nendobj", b"12\n      "),
    "syntax/object-spacing": (b"5 0 obj\n", b"5 0 obj "),
    "file/header-missing": (b"%PDF-1.4", b"%       "),
    "file/version-unknown": (b"%PDF-1.4", b"%PDF-1.8"),
    "file/header-not-first": (b"%PDF-1.4", b"junk\n%PDF-1.4"),
    "file/header-line-extra": (b"%PDF-1.4\n%", b"%PDF-1.4 %"),
    "file/binary-comment-missing": (b"%\xb5", b"%a"),
    "file/binary-unmarked": (b"%\xb5", b"%a"),
    "file/junk-between-objects": (b"12\nendobj", b"1\nendobj!"),
    "file/startxref-missing": (b"startxref", b""),
    "file/tail-syntax": (b"%%EOF", b"%%EO"),
    "file/eof-missing": (b"%%EOF\n", b""),
    "file/tail-on-one-line": (b"startxref\n", b"startxref "),
    "file/data-after-eof": (b"%%EOF\n", b"%%EOF\n<html>"),
    "trailer/not-a-dictionary": (b"trailer\n", b"trailer\n7\n"),
    "trailer/root-missing": (b"/Root", b"/Rot"),
    "xref/table-syntax": (b"trailer\n", b""),
    "xref/entry-form": (FIRST_ROW, b"0000000000 65535 f\n"),
    "xref/count-wrong": (b"xref\n0 6", b"xref\n0 7"),
    "xref/numbering-shifted": (b"xref\n0 6", b"xref\n1 6"),
    "xref/subsections-overlap": (b"trailer", b"0 1\n" + FIRST_ROW + b"trailer"),
    "xref/keyword-spacing": (b"xref\n0 6", b"xref\n\n0 6"),
    "xref/subsection-spacing": (b"xref\n0 6", b"xref\n0  6"),
    "xref/section-offset-wrong": (b"startxref\n", b"startxref\n1"),
    "xref/offset-early": (b"5 0 obj\n12", b" 5 0 obj\n1"),
    "xref/offset-wrong": (b"0000000015", b"0000000030"),
    "xref/object-not-found": (b"5 0 obj", b"9 0 obj"),
    "xref/generation-differs": (b"5 0 obj", b"5 1 obj"),
    "xref/size-missing": (b"/Size 6", b""),
    "xref/size-too-low": (b"/Size 6", b"/Size 5"),
    "xref/size-differs": (b"/Size 6", b"/Size 9"),
    "xref/zero-not-free": (FIRST_ROW, b"0000000000 65535 n \n"),
    "xref/zero-generation": (FIRST_ROW, b"0000000000 00000 f \n"),
    "xref/free-list-broken": (FIRST_ROW, b"0000000002 65535 f \n"),
}


def _with_object(rule: str, source: str) -> None:
    def change(pdf: Sample) -> None:
        pdf.version = "1.4"
        pdf.add(source)

    change.__name__ = rule
    breaks(rule)(change)


def _with_bytes(rule: str, old: bytes, new: bytes) -> None:
    def change(pdf: Sample) -> None:
        pdf.version = "1.4"
        pdf.add("12")
        pdf.replace(old, new)

    change.__name__ = rule
    breaks(rule)(change)


for _rule, _source in OBJECT_FAULTS.items():
    _with_object(_rule, _source)
for _rule, (_old, _new) in BYTE_FAULTS.items():
    _with_bytes(_rule, _old, _new)


@keeps(*OBJECT_FAULTS, *BYTE_FAULTS, "syntax/reference-loop", "file/unreadable", "file/truncated", "file/header-form")
@keeps("trailer/id-missing", "xref/stream-forbidden", "limits/objects", "limits/page-size", "xref/object-not-listed")
def legal_oddities(pdf: Sample) -> None:
    pdf.version = "1.4"
    pdf.add("<< /A#20B [+1 -.5 4. 2147483647 32767.0 true null (a(b(c))\\)) <41 4\n2>] % comment\n /C 6 0 R >>")
    pdf.add("7 0 R")
    pdf.add(f"[/{'x' * 127} ({'x' * 65535}) [{'0 ' * 8191}]]")
    pdf.add("<< /Length 9 0 R >>\nstream\r\nendstream endobj\r\nendstream")
    pdf.add("16")
    pdf.add_stream("", "data", compress=True)
    pdf.add_stream("", "")


@keeps("file/data-after-eof", "file/eof-missing", profile="pdfa-2b")
def comments_between_two_end_markers(pdf: Sample) -> None:
    pdf.edit(lambda data: data + b"% sent by the archive\n%%EOF\n")


@breaks("file/eof-missing")
def update_that_breaks_off(pdf: Sample) -> None:
    pdf.edit(lambda data: data + b"5 0 obj\nnull\nendobj\n")


@breaks("syntax/reference-loop")
def references_in_a_ring(pdf: Sample) -> None:
    pdf.page["Rotate"] = pdf.add("6 0 R")
    pdf.add("5 0 R")


@breaks("file/offsets-count-leading-bytes")
def offsets_from_byte_zero(pdf: Sample) -> None:
    pdf.replace(b"%PDF-1.7\n%\xb5\xed\xae\xfb\n", b"junk!\n%PDF-1.7\n")


@keeps("file/offsets-count-leading-bytes", "file/header-not-first")
def leading_bytes_in_version_2(pdf: Sample) -> None:
    pdf.version = "2.0"
    pdf.edit(lambda data: b"print job\n" + data)


@breaks("xref/object-not-listed")
def object_after_the_last_listed(pdf: Sample) -> None:
    pdf.add("null\nendobj\n9 0 obj\nnull")


@breaks("xref/revision-unended")
def update_over_the_end_marker(pdf: Sample) -> None:
    pdf.replace(b"%%EOF", b"     ")
    update(pdf, {5: "(new)"})


@breaks("xref/prev-loop")
def prev_points_at_itself(pdf: Sample) -> None:
    pdf.edit(lambda data: data.replace(b"/Size", b"/Prev %d /Size" % last_xref(data)))


@keeps("xref/prev-loop", "trailer/entry-dropped", "trailer/update-drops-entry", "xref/entries-missing")
@keeps("xref/revision-unended")
def updated(pdf: Sample) -> None:
    pdf.add("(old)")
    update(pdf, {5: None, 6: "(new)"})


@keeps("xref/hybrid-in-original", "xref/stream-too-new", "xref/entries-missing", "xref/size-differs")
def hybrid(pdf: Sample) -> None:
    pdf.version = "1.4"
    hide(pdf, 5, b"(hidden)")


@breaks("xref/hybrid-in-original")
def hybrid_without_update(pdf: Sample) -> None:
    def merge(data: bytes) -> bytes:
        rows = re.findall(rb"xref\n(0 5\n.*?)trailer", data, re.DOTALL)[0]
        return re.sub(rb"/Prev [0-9]+", b"", data.replace(b"xref\n0 0\n", b"xref\n" + rows))

    hide(pdf, 5, b"(hidden)")
    pdf.edit(merge)


@breaks("xref/stream-too-new", "xref/stream-forbidden")
def streams_in_version_1_4(pdf: Sample) -> None:
    pdf.version = "1.4"
    pack(pdf)


@keeps("xref/stream-invalid", "xref/stream-not-listed", "xref/stream-too-new", "object-stream/invalid")
@keeps("object-stream/object-not-found", "object-stream/index-wrong", "object-stream/holds-reference")
@keeps("object-stream/extends-loop", "object-stream/holds-encryption", "object-stream/length-compressed")
def packed(pdf: Sample) -> None:
    pack(pdf, container={"Extends": pdf.add_stream("/Type /ObjStm /N 0 /First 0")})


@breaks("object-stream/invalid")
def object_stream_of_another_type(pdf: Sample) -> None:
    pack(pdf, container={"Type": "/Objects"})


@breaks("xref/stream-invalid")
def cross_reference_stream_without_type(pdf: Sample) -> None:
    pack(pdf, xref={"Type": "null"})


@keeps("file/data-after-eof", profile="pdf")
@breaks("file/data-after-eof", profile="pdfa-2b")
def blank_lines_after_the_end(pdf: Sample) -> None:
    pdf.edit(lambda data: data + b"\n\n")


@breaks("file/data-after-eof", profile="pdf")
def padding_that_hides_the_end(pdf: Sample) -> None:
    pdf.edit(lambda data: data + bytes(1024))


@keeps("syntax/object-spacing", profile="pdfa-2b")
def cramped_cross_reference_stream_that_is_not_listed(pdf: Sample) -> None:
    pack(pdf, xref={"Size": "7"}, change_rows=lambda rows: rows.pop(6))
    pdf.replace(b"6 0 obj\n", b"6 0 obj ")


@breaks("syntax/object-spacing")
def cramped_cross_reference_stream(pdf: Sample) -> None:
    pack(pdf)
    pdf.replace(b"6 0 obj\n", b"6 0 obj ")


@breaks("object-stream/holds-reference")
def packed_reference(pdf: Sample) -> None:
    pdf.add(pdf.PAGE)
    pack(pdf)


@breaks("object-stream/holds-encryption")
def packed_encryption(pdf: Sample) -> None:
    pack(pdf, xref={"Encrypt": pdf.add("<< /Filter /Unknown >>")})


@breaks("object-stream/length-compressed")
def packed_length(pdf: Sample) -> None:
    pdf.add("0")
    pack(pdf)
    pdf.edit(lambda data: re.sub(rb"/First (\d+) +/Length \d{3} ", rb"/First \1/Length 5 0 R ", data))


@breaks("trailer/ids-differ")
def linearized_with_two_ids(pdf: Sample) -> None:
    pdf.edit(lambda data: _linearized(data, b"/ID [<01> <01>]"))


@breaks("trailer/id-only-in-first")
def no_longer_linearized(pdf: Sample) -> None:
    pdf.edit(lambda data: _linearized(data, b"").removesuffix(b"\n"))


@keeps("trailer/ids-differ", "trailer/id-missing", "trailer/id-only-in-first", profile="pdfa-1b")
def linearized_with_id_in_first_trailer(pdf: Sample) -> None:
    pdf.edit(lambda data: _linearized(data, b""))


def _linearized(data: bytes, last_id: bytes) -> bytes:
    """Put a linearization dictionary and a first-page section in front, as far as reading the trailers needs."""
    front = (
        b"5 0 obj\n<< /Linearized 1 /L %06d >>\nendobj\nxref\n5 1\n0000000015 00000 n \n"
        b"trailer\n<< /Size 6 /Root 1 0 R /ID [<02> <02>] /Prev %06d >>\nstartxref\n0\n%%%%EOF\n"
    )
    shift = len(front % (0, 0))
    body = re.sub(rb"([0-9]{10})(?= 00000 n)", lambda row: b"%010d" % (int(row[1]) + shift), data[15:])
    first_section = 15 + (front % (0, 0)).index(b"xref")
    body = body[: body.index(b"trailer")] + b"trailer\n<< /Size 5 %b >>\nstartxref\n%d\n%%%%EOF\n" % (
        last_id,
        first_section,
    )
    return data[:15] + front % (15 + shift + len(body), last_xref(data) + shift) + body


@keeps("file/catalog-version-not-2")
def catalog_version_2(pdf: Sample) -> None:
    pdf.catalog["Version"] = "/2.0"


@keeps(
    "page/tree-loop", "page/listed-twice", "page/none", "page/parent-wrong", "page/root-has-parent", "page/count-wrong"
)
def two_levels(pdf: Sample) -> None:
    node = pdf.add(f"<< /Type /Pages /Parent {pdf.PAGES} /Kids [{pdf.PAGE}] /Count 1 >>")
    pdf.pages["Kids"], pdf.page["Parent"] = f"[{node}]", node
    pdf.add_page(Parent=pdf.PAGES)


@breaks("page/parent-wrong")
def parent_elsewhere(pdf: Sample) -> None:
    pdf.page["Parent"] = pdf.add(Entries(pdf.pages))


@breaks("limits/objects", profile="corpus/profiles/few-objects.toml")
def more_objects_than_a_profile_allows(pdf: Sample) -> None:
    pdf.add()


breaks("file/unreadable")(lambda pdf: pdf.edit(lambda data: b"<html>Not found</html>"))
breaks("file/truncated")(lambda pdf: pdf.edit(lambda data: data[: data.index(b"xref")]))
breaks("file/header-form", profile="pdfa-2b")(lambda pdf: pdf.replace(b"%PDF-1.7", b"%PDF-2.0"))
breaks("file/catalog-version-not-2")(lambda pdf: pdf.catalog.update(Version="/1.7"))
breaks("trailer/id-missing")(lambda pdf: pdf.trailer.pop("ID"))
breaks("trailer/entry-dropped")(lambda pdf: update(pdf, {5: "1"}, without="Root"))
breaks("trailer/update-drops-entry")(lambda pdf: update(pdf, {5: "1"}, without="ID"))
breaks("xref/entries-missing")(lambda pdf: update(pdf, {9: "1"}))
breaks("xref/stream-invalid")(lambda pdf: pack(pdf, xref={"W": "[1 5]"}))
breaks("xref/stream-not-listed")(lambda pdf: pack(pdf, xref={"Size": "7"}, change_rows=lambda rows: rows.pop(6)))
breaks("object-stream/invalid")(lambda pdf: pack(pdf, container={"N": "9"}))
breaks("object-stream/object-not-found")(lambda pdf: pack(pdf, change_rows=lambda rows: rows.update({7: (2, 5, 3)})))
breaks("object-stream/index-wrong")(lambda pdf: pack(pdf, change_rows=lambda rows: rows.update({3: (2, 5, 0)})))
breaks("object-stream/extends-loop")(lambda pdf: pack(pdf, container={"Extends": "5 0 R"}))
breaks("limits/page-size")(lambda pdf: pdf.page.update(MediaBox="[0 0 14401 100]"))
breaks("page/tree-loop")(lambda pdf: pdf.pages.update(Kids=f"[{pdf.PAGE} {pdf.PAGES}]"))
breaks("page/listed-twice")(lambda pdf: pdf.pages.update(Kids=f"[{pdf.PAGE} {pdf.PAGE}]", Count="2"))
breaks("page/none")(lambda pdf: pdf.pages.update(Kids="[]", Count="0"))
breaks("page/root-has-parent")(lambda pdf: pdf.pages.update(Parent=pdf.PAGES))
breaks("page/count-wrong")(lambda pdf: pdf.pages.update(Count="2"))
