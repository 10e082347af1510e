"""The tables of a TrueType or OpenType program (ISO/IEC 14496-22)."""

from bisect import bisect_left
from collections.abc import Callable

from validator.lazy import lazy
from validator.model.fonts import adobe
from validator.model.fonts.programs.binary import DamageError, number, unpack

SIGNATURES = (b"\0\1\0\0", b"true", b"OTTO")
_TABLES_READ = ("head", "hhea", "maxp", "hmtx", "cmap", "post", "OS/2", "vhea", "vmtx", "loca", "CFF")

Lookup = Callable[[int], int]
"""Gives the glyph index for a code, or 0."""


class Sfnt:
    """A table directory, and what a PDF reader takes from the tables."""

    def __init__(self, data: bytes) -> None:
        count = number("H", data, 4, "table directory")
        records = unpack("4s4xLL" * count, data, 12, "table directory")
        spans = {
            tag.decode("latin-1").strip(): (offset, offset + length)
            for tag, offset, length in zip(records[::3], records[1::3], records[2::3], strict=True)
        }
        self.tags = list(spans)
        # The last table is often stored without its padding.
        self.cut_tags = [tag for tag, (start, end) in spans.items() if start < end > len(data) + 3]
        # Copies, so that the outlines, which are most of a font, need not stay in memory.
        self.tables = {tag: memoryview(data[slice(*spans[tag])]) for tag in _TABLES_READ if tag in spans}
        self._lookups: dict[tuple[int, int], Lookup | None] = {}

    def _table(self, tag: str) -> memoryview:
        if tag not in self.tables:
            raise DamageError(f"it has no {tag} table")
        return self.tables[tag]

    def _field(self, tag: str, offset: int) -> int:
        return number("H", self._table(tag), offset, f"{tag} table")

    def read_metrics(self) -> None:
        """Raise DamageError unless the tables that give glyphs their widths can be read."""
        if not self.units_per_em:
            raise DamageError("its head table gives 0 units per em")
        if self.glyph_count and not self.metric_count:
            raise DamageError("its hhea table counts no widths")
        self._field("hmtx", 0)

    def missing_width_count(self) -> int:
        """Return how many widths hmtx is too short for. Subsetters cut it after the last glyph that they keep."""
        return max(min(self.metric_count, self.glyph_count) - (len(self._table("hmtx")) + 2) // 4, 0)

    @lazy
    def units_per_em(self) -> int:
        return self._field("head", 18)

    @lazy
    def glyph_count(self) -> int:
        return self._field("maxp", 4)

    @lazy
    def metric_count(self) -> int:
        """How many glyphs have a width of their own. The rest share the last."""
        return self._field("hhea", 34)

    @lazy
    def embedding_bits(self) -> int | None:
        return self._field("OS/2", 8) if len(self.tables.get("OS/2", b"")) >= 10 else None

    def is_blank(self, index: int) -> bool:
        """Tell whether loca gives the glyph no outline, as subsetters leave those that they drop."""
        size = 4 if any(self.tables.get("head", b"")[50:52]) else 2
        offsets = self.tables.get("loca", b"")[size * index : size * (index + 2)]
        return len(offsets) == 2 * size and offsets[:size] == offsets[size:]

    def width(self, index: int) -> float:
        """Return the advance in thousandths of an em."""
        return self._field("hmtx", 4 * min(index, self.metric_count - 1)) * 1000 / self.units_per_em

    def height(self, index: int) -> float | None:
        """Return the vertical advance in thousandths of an em, if the program has one."""
        if len(self.tables.get("vhea", b"")) < 36 or not (count := self._field("vhea", 34)):
            return None
        if len(self.tables.get("vmtx", b"")) < 4 * count or not self.units_per_em:
            return None
        return self._field("vmtx", 4 * min(index, count - 1)) * 1000 / self.units_per_em

    @lazy
    def subtables(self) -> list[tuple[int, int, int]]:
        """The platform, encoding and offset of each cmap subtable."""
        if not self.tables.get("cmap"):
            return []
        records = unpack("HHL" * self._field("cmap", 2), self.tables["cmap"], 4, "cmap table")
        return list(zip(records[::3], records[1::3], records[2::3], strict=True))

    def lookup(self, platform: int, encoding: int) -> Lookup | None:
        """Return the cmap subtable, or None if there is none."""
        key = platform, encoding
        if key not in self._lookups:
            offset = next((record[2] for record in self.subtables if record[:2] == key), None)
            self._lookups[key] = None if offset is None else _subtable(self.tables["cmap"][offset:])
        return self._lookups[key]

    @lazy
    def post_indices(self) -> dict[str, int]:
        """The glyph index of each name in the post table. A table that is cut short gives the names that it has."""
        table = self.tables.get("post", b"")
        standard = adobe.name_lists()["post"]
        if table[:4] == b"\0\1\0\0":
            return {name: index for index, name in enumerate(standard)}
        if table[:4] != b"\0\2\0\0" or len(table) < 34:
            return {}
        count = min(self._field("post", 32), (len(table) - 34) // 2)
        names, position = list(standard), 34 + 2 * count
        while position < len(table) and len(names) <= 0xFFFF:
            end = position + 1 + table[position]
            names.append(bytes(table[position + 1 : end]).decode("latin-1"))
            position = end
        numbers = unpack(f"{count}H", table, 34, "post table")
        return {names[name]: index for index, name in reversed(list(enumerate(numbers))) if name < len(names)}


def _subtable(data: memoryview) -> Lookup:
    layout = number("H", data, 0, "cmap table")
    if layout == 0:
        return _listed(0, tuple(data[6:262]))
    if layout == 4:
        return _segments(data)
    if layout == 6:
        first, count = unpack("HH", data, 6, "cmap table")
        return _listed(first, unpack(f"{count}H", data, 10, "cmap table"))
    if layout == 12:
        return _groups(data)
    if layout == 2:
        return _single_bytes(data)
    # The other formats serve 32-bit codes and variants, which no simple font can reach.
    return _listed(0, ())


def _listed(first: int, indices: tuple[int, ...]) -> Lookup:
    return lambda code: indices[code - first] if 0 <= code - first < len(indices) else 0


def _segments(data: memoryview) -> Lookup:
    count = number("H", data, 6, "cmap table") // 2
    ends = unpack(f"{count}H", data, 14, "cmap table")
    fields = unpack(f"{3 * count}H", data, 16 + 2 * count, "cmap table")

    def lookup(code: int) -> int:
        segment = bisect_left(ends, code)
        if segment == count or code < fields[segment]:
            return 0
        start, delta, reach = fields[segment::count]
        if not reach:
            return int(code + delta) & 0xFFFF
        position = 16 + 6 * count + 2 * segment + reach + 2 * (code - start)
        index = int.from_bytes(data[position : position + 2])
        return int(index + delta) & 0xFFFF if index else 0

    return lookup


def _groups(data: memoryview) -> Lookup:
    fields = unpack(f"{3 * number('L', data, 12, 'cmap table')}L", data, 16, "cmap table")
    ends = fields[1::3]

    def lookup(code: int) -> int:
        start = 3 * bisect_left(ends, code)
        return int(fields[start + 2] + code - fields[start]) if start < len(fields) and fields[start] <= code else 0

    return lookup


def _single_bytes(data: memoryview) -> Lookup:
    """Read the first subheader of a mixed one- and two-byte subtable: it holds the one-byte codes."""
    first, count, delta, reach = unpack("4H", data, 518, "cmap table")
    indices = unpack(f"{count}H", data, 524 + reach, "cmap table")
    return _listed(first, tuple((index + delta) & 0xFFFF if index else 0 for index in indices))
