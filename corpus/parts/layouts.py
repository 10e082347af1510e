"""Other ways to lay a sample out: object streams, cross-reference streams and hybrid files."""

from collections.abc import Callable

from corpus.builder import Entries, Sample, stream_source, to_bytes
from corpus.parts.updates import last_xref

Rows = dict[int, tuple[int, int, int]]
"""A cross-reference stream's three fields, by object number."""


def object_stream(bodies: dict[int, bytes], **entries: str) -> bytes:
    head, data = "", b""
    for number, body in bodies.items():
        head += f"{number} {len(data)} "
        data += body + b"\n"
    stated = Entries(Type="/ObjStm", N=str(len(bodies)), First=str(len(head))) | entries
    return stream_source(str(Entries(stated))[2:-2], to_bytes(head) + data)


def xref_stream(rows: Rows, entries: dict[str, str]) -> bytes:
    data = b"".join(bytes([kind]) + a.to_bytes(5) + b.to_bytes(2) for _, (kind, a, b) in sorted(rows.items()))
    index = " ".join(f"{number} 1" for number in sorted(rows))
    stated = {"Type": "/XRef", "W": "[1 5 2]", "Index": f"[{index}]", "Size": str(max(rows) + 1)} | entries
    return stream_source(str(Entries(stated))[2:-2], data, compress=True)


def pack(
    pdf: Sample,
    *,
    container: dict[str, str] | None = None,
    xref: dict[str, str] | None = None,
    change_rows: Callable[[Rows], object] | None = None,
) -> None:
    """Write the sample with an object stream and a cross-reference stream, which get the next two numbers."""

    def rewrite(plain: bytes) -> bytes:
        bodies = pdf.bodies()
        holder = max(bodies) + 1
        packed = {number: body for number, body in bodies.items() if not body.endswith(b"endstream")}
        loose = {number: body for number, body in bodies.items() if number not in packed}
        rows: Rows = {0: (0, 0, 65535)} | {number: (2, holder, index) for index, number in enumerate(packed)}
        data = plain[: plain.index(b"1 0 obj")]
        for number, body in (loose | {holder: object_stream(packed, **container or {})}).items():
            rows[number] = 1, len(data), 0
            data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        rows[holder + 1] = 1, len(data), 0
        if change_rows:
            change_rows(rows)
        stream = xref_stream(rows, pdf.trailer | (xref or {}))
        return data + b"%d 0 obj\n%b\nendobj\nstartxref\n%d\n%%%%EOF\n" % (holder + 1, stream, len(data))

    pdf.edit(rewrite)


def hide(pdf: Sample, number: int, body: bytes) -> None:
    """Make it a hybrid file, with a new object that only the cross-reference stream lists."""

    def append(data: bytes) -> bytes:
        previous = last_xref(data)
        rows: Rows = {number: (2, number + 1, 0), number + 1: (1, len(data), 0)}
        data += b"%d 0 obj\n%b\nendobj\n" % (number + 1, object_stream({number: body}))
        rows[number + 2] = 1, len(data), 0
        trailer = Entries(pdf.trailer, Size=str(number + 3), Prev=str(previous), XRefStm=str(len(data)))
        data += b"%d 0 obj\n%b\nendobj\n" % (number + 2, xref_stream(rows, {}))
        return data + to_bytes(f"xref\n0 0\ntrailer\n{trailer}\nstartxref\n{len(data)}\n%%EOF\n")

    pdf.edit(append)
