"""Adobe's published font data, as fontTools and playa-pdf carry it.

Importing either costs more than checking a small file, so their tables are taken once and kept in the cache.
"""

import os
import re
from collections.abc import Callable
from functools import cache, reduce
from importlib.machinery import PathFinder
from typing import Any, TypeVar

from validator.storage.cache import cached

T = TypeVar("T")

STANDARD_FONTS = frozenset(
    [f"{family}{style}" for family in ("Courier", "Helvetica") for style in ("", "-Bold", "-Oblique", "-BoldOblique")]
    + ["Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic", "Symbol", "ZapfDingbats"]
)

# The characters that Mac OS Roman has beyond MacRomanEncoding (ISO 32000-1, Table 115).
MAC_OS_EXTRAS = {173: "notequal", 176: "infinity", 178: "lessequal", 179: "greaterequal", 182: "partialdiff"}
MAC_OS_EXTRAS |= {183: "summation", 184: "product", 185: "pi", 186: "integral", 189: "Omega", 195: "radical"}
MAC_OS_EXTRAS |= {197: "approxequal", 198: "Delta", 215: "lozenge", 240: "apple"}


@cache
def _folder(package: str) -> str:
    spec = PathFinder.find_spec(package)
    return os.path.dirname((spec.origin if spec else __import__(package).__file__) or "")


def _kept(name: str, build: Callable[[], T]) -> T:
    sources = [__file__, *(os.path.join(_folder(package), "__init__.py") for package in ("fontTools", "playa"))]
    return cached(f"fonts-{name}", "-".join(f"{os.stat(path).st_mtime_ns:x}" for path in sources), build)


@cache
def encodings() -> dict[str, dict[int, str]]:
    """Return each named encoding, and those of Symbol and ZapfDingbats, as glyph names by code (Annex D)."""

    def build() -> dict[str, dict[int, str]]:
        from playa import encodings as source

        # D.2, notes 3 and 5: in WinAnsiEncoding, 255 octal is a hyphen and the unused codes are bullets.
        windows = dict.fromkeys(range(33, 256), "bullet") | source.WIN_ANSI_ENCODING | {0o255: "hyphen"}
        tables = {
            "StandardEncoding": source.STANDARD_ENCODING,
            "WinAnsiEncoding": windows,
            "MacRomanEncoding": source.MAC_ROMAN_ENCODING | MAC_OS_EXTRAS,
            "MacExpertEncoding": source.MAC_EXPERT_ENCODING,
            "Symbol": source.SYMBOL_BUILTIN_ENCODING,
            "ZapfDingbats": source.ZAPFDINGBATS_BUILTIN_ENCODING,
        }
        return {key: {code: name.strip() for code, name in table.items()} for key, table in tables.items()}

    return _kept("encodings", build)


@cache
def mac_os_codes() -> dict[str, int]:
    """Return the code of each glyph name in Mac OS Roman, which a (1,0) cmap subtable is keyed by."""
    names = encodings()["MacRomanEncoding"]
    return {names[code]: code for code in sorted(names, reverse=True)} | {"Euro": 219}


@cache
def glyph_list() -> dict[str, str]:
    """Return the text of each name in the Adobe Glyph List."""

    def build() -> dict[str, str]:
        from fontTools.agl import LEGACY_AGL2UV

        return {name: "".join(map(chr, values)) for name, values in LEGACY_AGL2UV.items()}

    return _kept("glyph-list", build)


@cache
def dingbat_list() -> dict[str, str]:
    """Return the text of each glyph name in ZapfDingbats."""

    def build() -> dict[str, str]:
        from fontTools.agl import toUnicode

        return {name: toUnicode(name, isZapfDingbats=True) for name in encodings()["ZapfDingbats"].values()}

    return _kept("dingbats", build)


def conventional_text(name: str) -> str | None:
    """Return the text of a name that follows Adobe's conventions, such as uni20AC, f_i or one.oldstyle."""
    if not re.search(r"[._]|^u(?:ni)?[0-9A-F]{4}", name):
        return None
    from fontTools.agl import toUnicode

    return toUnicode(name) or None


@cache
def name_lists() -> dict[str, list[str]]:
    """Return the glyph names that font programs refer to by number."""

    def build() -> dict[str, list[str]]:
        from fontTools import cffLib
        from fontTools.ttLib.standardGlyphOrder import standardGlyphOrder

        return {
            "cff": cffLib.cffStandardStrings,
            "iso-adobe": cffLib.cffISOAdobeStrings,
            "expert": cffLib.cffIExpertStrings,
            "expert-subset": cffLib.cffExpertSubsetStrings,
            "post": standardGlyphOrder,
        }

    return _kept("name-lists", build)


@cache
def standard_metrics() -> dict[str, tuple[float, float, dict[str, float]]]:
    """Return the ascent, the descent and the widths by glyph name of each of the standard 14 fonts."""

    def build() -> dict[str, tuple[float, float, dict[str, float]]]:
        from playa.fontmetrics import FONT_METRICS

        metrics = {}
        for font in sorted(STANDARD_FONTS):
            descriptor: Any = FONT_METRICS[font][0]
            by_text = FONT_METRICS[font][1]
            if font == "ZapfDingbats":
                # The source keys the glyph aN by the character N, so a32 has displaced the space.
                widths = {f"a{ord(text)}": float(width) for text, width in by_text.items()} | {"space": 278.0}
            else:
                widths = {name: by_text[text] for name, text in glyph_list().items() if text in by_text}
            _, bottom, _, top = descriptor["FontBBox"]
            metrics[font] = (descriptor.get("Ascent", top), descriptor.get("Descent", bottom), widths)
        return metrics

    return _kept("metrics", build)


def _cmap_data(name: str) -> Any:
    import gzip
    import pickle

    with gzip.open(os.path.join(_folder("playa"), "cmap", f"{name}.pickle.gz")) as file:
        return pickle.load(file)


@cache
def cid_tree(name: str) -> dict[int, Any]:
    """Return a predefined CMap as a tree with one level for each byte, and CIDs as leaves. The name must be known."""
    tree: dict[Any, Any] = _cmap_data(name)["CODE2CID"]
    # The source keys a few codes of the UTF-16 CMaps by their character.
    for character in [key for key in tree if type(key) is str]:
        *path, last = character.encode("utf-16-be")
        reduce(lambda node, byte: node.setdefault(byte, {}), path, tree).setdefault(last, tree.pop(character))
    return tree


@cache
def collection_text(ordering: str) -> dict[int, str]:
    """Return the text of each CID in an Adobe character collection. The ordering must be known."""
    data = _cmap_data(f"to-unicode-Adobe-{ordering}")
    text: dict[int, str] = data["CID2UNICHR_V"] | data["CID2UNICHR_H"]
    return text
