"""One way into each parser, with well-formed input to start from. A target raises only if the parser is at fault."""

import zlib
from base64 import a85encode
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import validator
from corpus.builder import Sample
from corpus.parts import font_programs, fonts, layouts, metadata
from corpus.parts.filters import lzw
from corpus.parts.updates import update
from validator.allowance import Allowance
from validator.cos.filters import decode
from validator.cos.stream import Stream, stream_at
from validator.engine.expressions import ExpressionError, compile_expression
from validator.errors import UndecidableError, UnreadableError
from validator.grammar.calculator import parse_program
from validator.grammar.cmap import read_cmap
from validator.grammar.cmap_parser import first_fault
from validator.grammar.content import ContentReader
from validator.grammar.context import ReadContext
from validator.grammar.objects import Dict
from validator.grammar.reader import SyntaxReader
from validator.limits import DEFAULT_LIMITS, MIB
from validator.model.content.operators import operators
from validator.model.content.outline import Outliner
from validator.model.document import Document
from validator.model.fonts.programs.binary import DamageError
from validator.model.fonts.programs.program import FontProgram
from validator.model.functions.values import try_program
from validator.model.metadata.packet import XmpPacket
from validator.model.pages import Page

_LIMITS = DEFAULT_LIMITS._replace(glyph_steps=5000, parsed_bytes=MIB)
_FILTERS = ("FlateDecode", "LZWDecode", "ASCII85Decode", "ASCIIHexDecode", "RunLengthDecode")


class Target(NamedTuple):
    read: Callable[[bytes], object]
    seeds: Callable[[], list[bytes]]

    def run(self, data: bytes) -> None:
        with suppress(UndecidableError, UnreadableError):  # a limit, a lock, or no PDF: each is an answer
            self.read(data)


def _holding(entries: str, data: bytes) -> tuple[Document, Stream]:
    pdf = Sample()
    pdf.catalog["Data"] = pdf.add_stream(entries, data)
    document = validator.open(pdf.build(), limits=_LIMITS._asdict())
    stream = stream_at(document.catalog, "Data")
    assert stream is not None
    return document, stream


def _files() -> list[bytes]:
    plain, packed, updated, hybrid = Sample(), Sample(), Sample(), Sample()
    layouts.pack(packed)
    update(updated, {5: "(new)", 4: None})
    layouts.hide(hybrid, 5, b"(hidden)")
    return [pdf.build() for pdf in (plain, packed, updated, hybrid)]


def _filter(data: bytes) -> None:
    """The first five bytes choose the filter and its parameters."""
    which, predictor, columns, colours, bits = data[:5].ljust(5)
    parameters = Dict(Predictor=predictor % 17, Columns=columns, Colors=colours % 9, BitsPerComponent=bits % 18)
    filters: list[tuple[str, Dict | None]] = [(_FILTERS[which % len(_FILTERS)], parameters)]
    whole, split = (
        b"".join(decode(pieces, filters, lambda _: None, Allowance(_LIMITS)))
        for pieces in ([data[5:]], [data[5:12], data[12:]])
    )
    assert whole == split, "the result depends on where the pieces end"


def _filtered() -> list[bytes]:
    rows = b"\0abc\1abc\2abc\3abc\4abc\0\0\0\0"
    encoded = (zlib.compress(rows), lzw(rows), a85encode(rows) + b"~>", rows.hex().encode() + b">", b"\1ab\xfea\x80")
    return [bytes((at, predictor, 3, 1, 8)) + data for at, data in enumerate(encoded) for predictor in (1, 2, 15)]


def _content(data: bytes) -> None:
    deque(Outliner().steps(ContentReader([data], operators(), _LIMITS, None, lambda _: 1)), maxlen=0)
    deque(ContentReader([data], operators(), _LIMITS, None, lambda _: None), maxlen=0)


def _cmap(data: bytes) -> None:
    if not read_cmap(data, _LIMITS).is_well_formed:
        first_fault(data)


def _font(data: bytes) -> None:
    document, stream = _holding("", data)
    program = FontProgram(document, "FontFile3", stream)
    for index in range(0 if program.contents.damage else 6):
        with suppress(DamageError):
            program.width(index)


def _fonts() -> list[bytes]:
    type1 = font_programs.type1()
    others = font_programs.truetype(), font_programs.cff(), font_programs.cid_cff(), font_programs.opentype()
    return [b"".join(type1), font_programs.pfb(type1), *others]


def _function(data: bytes) -> None:
    program = parse_program(data, _LIMITS)
    if not isinstance(program, str):
        try_program(program, [[-1, 1]], 1)


def _xmp(data: bytes) -> None:
    XmpPacket(*_holding("", data), is_main=True)


def _expression(data: bytes) -> None:
    with suppress(ExpressionError):
        compile_expression(data.decode(errors="replace"), Page)


_OBJECT = rb"<< /A#20 [1 -.5 (a(b(c))\051) <4 1> 3 0 R true null] /B << /C /D >> >> % end"
_CONTENT = (
    b"q 1 0 0 1 99999.5 5 cm 0 0 m 1 1 l S /P << /MCID 0 >> BDC BT /F 9 Tf [(a(b)) -2 <41>] TJ ET EMC\n"
    b"BI /W 2 /H 1 /BPC 8 /CS /G ID ab EI BI /W 1 /H 1 /IM true /F [/A85 /Fl] ID ab~> EI Q"
)
_SECTIONS = "1 beginbfrange <01> <02> [<0041> /B] endbfrange 1 begincidrange <00> <09> 5 endcidrange /Other usecmap"
_PROGRAMS = (
    b"{ dup 0.5 gt { 2 mul sqrt 3 exp } { neg 1 atan cvi 2 idiv } ifelse }",
    b"{ 1 2 3 3 1 roll 2 copy 1 index bitshift mod xor add ln log round sin cos abs div sub truncate }",
)
_PROPERTIES = metadata.localized("dc:title", "A") + metadata.array("ex:list", "Seq", "<ex:field>1</ex:field>")
_EXPRESSIONS = (b"number > 1 and not (number in [1, 2.5] or dict.Rotate != null)", b"-number % 2 == len('a') * 3")

TARGETS = {
    "objects": Target(lambda data: SyntaxReader(ReadContext()).compressed(data, 1), lambda: [_OBJECT]),
    "cross-references": Target(lambda data: validator.open(data).file.dictionaries(), _files),
    "filters": Target(_filter, _filtered),
    "content": Target(_content, lambda: [_CONTENT]),
    "cmaps": Target(_cmap, lambda: [fonts.cmap_file(_SECTIONS).encode()]),
    "fonts": Target(_font, _fonts),
    "functions": Target(_function, lambda: list(_PROGRAMS)),
    "xmp": Target(_xmp, lambda: [metadata.xmp(_PROPERTIES, attributes='ex:a="b"').encode()]),
    "expressions": Target(_expression, lambda: list(_EXPRESSIONS)),
}
