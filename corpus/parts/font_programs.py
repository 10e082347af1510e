"""Small font programs, built with fontTools. Every glyph is a box."""

import struct
from collections.abc import Mapping, Sequence
from io import BytesIO
from typing import Any

from fontTools import cffLib
from fontTools.agl import UV2AGL
from fontTools.fontBuilder import FontBuilder
from fontTools.misc import eexec
from fontTools.misc.psCharStrings import T1CharString, T2CharString
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable

Program = Sequence[float | str]
"""A charstring, as operands and operator names."""

NAMES: dict[int, str] = {code: UV2AGL[code] for code in range(32, 127)}
"""The glyph name of each printable ASCII character."""
WIDTH = 600
NOTDEF_WIDTH = 500
WIDTHS: Mapping[str, float] = {".notdef": NOTDEF_WIDTH} | dict.fromkeys(NAMES.values(), WIDTH)
"""The glyphs of a program unless it is given others, in order: a character's index is its code less 31."""

_BOX: Program = [50, 0, "rmoveto", 400, 0, "rlineto", 0, 700, "rlineto", -400, 0, "rlineto"]


def _saved(builder: FontBuilder) -> bytes:
    builder.font.recalcTimestamp = False
    file = BytesIO()
    builder.save(file)
    return file.getvalue()


def _add_cmap(builder: FontBuilder, subtables: Mapping[tuple[int, int], Mapping[int, str]]) -> None:
    table = builder.font["cmap"] = newTable("cmap")
    table.tableVersion, table.tables = 0, []
    for (platform, encoding), names in subtables.items():
        subtable = CmapSubtable.newSubtable(6 if platform == 1 else 4)
        subtable.platformID, subtable.platEncID, subtable.language, subtable.cmap = platform, encoding, 0, dict(names)
        table.tables.append(subtable)


def truetype(
    widths: Mapping[str, float] = WIDTHS,
    *,
    units: int = 1000,
    subtables: Mapping[tuple[int, int], Mapping[int, str]] | None = None,
    has_names: bool = False,
    embedding_bits: int | None = None,
    height: int | None = None,
    without: Sequence[str] = (),
) -> bytes:
    """Return a TrueType program. `widths` are in its own units; by default it has a (3,1) cmap subtable."""
    builder = FontBuilder(units, isTTF=True)
    builder.setupGlyphOrder(list(widths))
    pen = TTGlyphPen(None)
    blank = pen.glyph()
    pen.moveTo((units // 20, 0))
    for x, y in ((1, 14), (9, 14), (9, 0)):
        pen.lineTo((x * units // 20, y * units // 20))
    pen.closePath()
    box = pen.glyph()
    builder.setupGlyf({name: blank if name == "space" else box for name in widths})
    builder.setupHorizontalMetrics({name: (width, units // 20) for name, width in widths.items()})
    builder.setupHorizontalHeader(ascent=units * 4 // 5, descent=-units // 5)
    _add_cmap(builder, {(3, 1): _ascii(widths)} if subtables is None else subtables)
    builder.setupPost(keepGlyphNames=has_names)
    if embedding_bits is not None:
        builder.setupOS2(fsType=embedding_bits)
    if height is not None:
        builder.setupVerticalMetrics(dict.fromkeys(widths, (height, 0)))
        builder.setupVerticalHeader()
    builder.font["head"].created = builder.font["head"].modified = 3_800_000_000
    data = _saved(builder)
    for tag in without:
        data = data.replace(tag.encode(), b"zzzz", 1)
    return data


def _ascii(widths: Mapping[str, float]) -> dict[int, str]:
    return {code: name for code, name in NAMES.items() if name in widths}


def _cff_builder(programs: Mapping[str, Program], top: Mapping[str, Any], private: Mapping[str, Any]) -> FontBuilder:
    builder = FontBuilder(1000, isTTF=False)
    builder.font.recalcBBoxes = False
    builder.setupGlyphOrder(list(programs))
    charstrings = {name: T2CharString(program=list(program)) for name, program in programs.items()}
    builder.setupCFF("Boxes", {"FontBBox": [0, 0, 1000, 700], **top}, charstrings, dict(private))
    return builder


def box(width: float | None) -> Program:
    """Return a Type 2 charstring whose width operand is `width`, or that has none."""
    return [*([] if width is None else [width]), *_BOX, "endchar"]


def cff(
    programs: Mapping[str, Program] | None = None,
    *,
    top: Mapping[str, Any] | None = None,
    private: Mapping[str, Any] | None = None,
    subroutines: Sequence[Program] = (),
) -> bytes:
    """Return a CFF program that is keyed by name. `top` and `private` are entries of its two dictionaries."""
    builder = _cff_builder(programs or {name: box(width) for name, width in WIDTHS.items()}, top or {}, private or {})
    if subroutines:
        index = builder.font["CFF "].cff.topDictIndex[0].Private.Subrs = cffLib.SubrsIndex()
        for program in subroutines:
            index.append(T2CharString(program=list(program)))
    return bytes(builder.font["CFF "].compile(builder.font))


def cid_cff(
    glyphs: Mapping[int, tuple[int, Program]] | None = None,
    fonts: Sequence[Mapping[str, Any]] = ({},),
    top_matrix: Sequence[float] | None = None,
) -> bytes:
    """Return a CID-keyed CFF program: a font number and charstring by CID, and each font's matrix and widths."""
    glyphs = glyphs or {cid: (0, box(width)) for cid, width in enumerate(WIDTHS.values())}
    builder = _cff_builder({f"cid{cid:05}" if cid else ".notdef": glyph[1] for cid, glyph in glyphs.items()}, {}, {})
    top = builder.font["CFF "].cff.topDictIndex[0]
    top.ROS, top.FDArray, top.FDSelect = ("Adobe", "Identity", 0), cffLib.FDArrayIndex(), cffLib.FDSelect()
    top.FDSelect.gidArray = [number for number, _ in glyphs.values()]
    if top_matrix:
        top.FontMatrix = list(top_matrix)
    del top.Private
    for entries in fonts:
        font = cffLib.FontDict()
        font.Private = cffLib.PrivateDict()
        for key, value in entries.items():
            setattr(font if key == "FontMatrix" else font.Private, key, value)
        top.FDArray.append(font)
    return bytes(builder.font["CFF "].compile(builder.font))


def opentype() -> bytes:
    """Return an OpenType program with CFF outlines."""
    builder = _cff_builder({name: box(width) for name, width in WIDTHS.items()}, {}, {})
    builder.setupHorizontalMetrics({name: (width, 50) for name, width in WIDTHS.items()})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    _add_cmap(builder, {(3, 1): NAMES})
    builder.setupPost()
    builder.font["head"].created = builder.font["head"].modified = 3_800_000_000
    return _saved(builder)


def type1_box(*start: float | str) -> Program:
    """Return a Type 1 charstring that begins with `start`, such as `0, 600, "hsbw"`."""
    return [*start, *_BOX, "closepath", "endchar"]


def type1(
    programs: Mapping[str, Program] | None = None,
    *,
    subroutines: Sequence[Program] = (),
    entries: str = "/FontMatrix [0.001 0 0 0.001 0 0] def /Encoding StandardEncoding def",
) -> tuple[bytes, bytes, bytes]:
    """Return the clear, encrypted and fixed parts of a Type 1 program. `entries` goes into its font dictionary."""
    programs = programs or {name: type1_box(0, width, "hsbw") for name, width in WIDTHS.items()}

    def binary(program: Program) -> bytes:
        charstring = T1CharString(program=list(program))
        charstring.compile()
        code: bytes = eexec.encrypt(b"pads" + charstring.bytecode, 4330)[0]
        return b"%d RD %b" % (len(code), code)

    clear = (
        "%!PS-AdobeFont-1.0: Boxes 1.0\n12 dict begin\n/FontName /Boxes def /FontType 1 def /PaintType 0 def\n"
        f"/FontBBox {{0 0 1000 700}} def\n{entries}\ncurrentdict end\ncurrentfile eexec\n"
    )
    private = [
        b"\xd9\xd6\x6f\x63dup /Private 8 dict dup begin /RD {string currentfile exch readstring pop} executeonly def",
        b"/ND {noaccess def} executeonly def /NP {noaccess put} executeonly def /password 5839 def /BlueValues [] def",
        b"/Subrs %d array" % len(subroutines),
        *(b"dup %d %b NP" % (number, binary(program)) for number, program in enumerate(subroutines)),
        b"ND 2 index /CharStrings %d dict dup begin" % len(programs),
        *(b"/%b %b ND" % (name.encode(), binary(program)) for name, program in programs.items()),
        b"end end readonly put noaccess put dup /FontName get exch definefont pop mark currentfile closefile\n",
    ]
    return clear.encode(), eexec.encrypt(b"\n".join(private), 55665)[0], (b"0" * 64 + b"\n") * 8 + b"cleartomark\n"


def pfb(parts: tuple[bytes, bytes, bytes]) -> bytes:
    """Return a Type 1 program as a .pfb file frames it."""
    segments = (struct.pack("<BBL", 0x80, kind, len(part)) + part for kind, part in zip((1, 2, 1), parts, strict=True))
    return b"".join(segments) + b"\x80\3"
