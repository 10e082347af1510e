"""Compact Font Format programs, keyed by name or by CID (Adobe Technical Note 5176), read in place."""

from bisect import bisect_right

from validator.lazy import lazy
from validator.limits import Limits
from validator.model.fonts import adobe
from validator.model.fonts.programs.binary import DamageError, number, unpack
from validator.model.fonts.programs.charstrings import WidthReader

Entries = dict[int, list[float]]

_CHARSET, _ENCODING, _CHARSTRINGS, _PRIVATE, _SUBRS, _DEFAULT_WIDTH, _NOMINAL_WIDTH = range(15, 22)
_CHARSTRING_TYPE, _FONT_MATRIX, _ROS, _FD_ARRAY, _FD_SELECT = 1206, 1207, 1230, 1236, 1237
_PREDEFINED_CHARSETS = ("iso-adobe", "expert", "expert-subset")
# The Expert encoding gives these codes to the Expert charset, in order (Appendix B).
_EXPERT_CODES = [(32, 34), (36, 63), (65, 69), (73, 73), (76, 79), (82, 84), (86, 91), (93, 126), (161, 163)]
_EXPERT_CODES += [(166, 170), (172, 172), (175, 175), (178, 179), (182, 184), (188, 197), (200, 255)]
_NIBBLES = [*"0123456789.E", "E-", "", "-"]
_MAX_DICT = 0xFFFF


class Index:
    """An array of byte strings. Only the items that are asked for are located."""

    def __init__(self, data: bytes | memoryview, offset: int, part: str) -> None:
        self._data, self._offset, self._part = data, offset, part
        self.count = number("H", data, offset, part)
        self.end = offset + 2
        if self.count:
            self._size = number("B", data, offset + 2, part)
            if not 1 <= self._size <= 4:
                raise DamageError(f"its {part} is malformed")
            self._base = offset + 2 + (self.count + 1) * self._size
            self.end = self._start(self.count)
            if self.end > len(data):
                raise DamageError(f"its {part} is cut short")

    def _start(self, item: int) -> int:
        position = self._offset + 3 + item * self._size
        return self._base + int.from_bytes(self._data[position : position + self._size])

    def item(self, item: int) -> bytes:
        if not 0 <= item < self.count:
            raise DamageError(f"its {self._part} has no item {item}")
        # No charstring, name or dictionary is longer; overlapping items must not multiply the data.
        start = self._start(item)
        return bytes(self._data[start : min(self._start(item + 1), start + _MAX_DICT)])

    def subroutine(self, operand: int) -> bytes | None:
        item = operand + (107 if self.count < 1240 else 1131 if self.count < 33900 else 32768)
        return self.item(item) if 0 <= item < self.count else None


class Cff:
    """The first font of a CFF program."""

    def __init__(self, data: bytes | memoryview, limits: Limits) -> None:
        self._data = data
        names = Index(data, number("B", data, 2, "header"), "list of font names")
        tops = Index(data, names.end, "top dictionary")
        self._strings = Index(data, tops.end, "list of strings")
        self._shared = Index(data, self._strings.end, "list of global subroutines")
        self._top = _entries(tops.item(0))
        if _CHARSTRINGS not in self._top:
            raise DamageError("it has no glyph outlines")
        self._charstrings = Index(data, _offset(self._top, _CHARSTRINGS), "list of glyph outlines")
        self._widths = WidthReader(limits)
        self._fonts: dict[int, tuple[Index, float, float, float]] = {}
        self.font_count = names.count
        self.glyph_count = self._charstrings.count
        self.is_cid_keyed = _ROS in self._top
        self.cids: dict[int, int] = {}
        """The glyph index of each CID."""
        self.names: dict[str, int] = {}
        """The glyph index of each name."""
        self.encoding: dict[int, str] = {}
        if self.is_cid_keyed:
            self.cids = _positions(self._charset())
        else:
            order = self._glyph_names()
            self.names = {name: index for index, name in enumerate(order)}
            self.encoding = self._encoding(order)

    def width(self, index: int) -> float:
        """Return the advance in thousandths of an em."""
        selected = self._font_number(index) if self.is_cid_keyed else 0
        if selected not in self._fonts:
            self._fonts[selected] = self._font(selected)
        local, default, nominal, scale = self._fonts[selected]
        code = self._charstrings.item(index)
        if self._top.get(_CHARSTRING_TYPE) == [1]:
            return self._widths.type1(code, local.item, []) * scale
        return self._widths.type2(code, local.subroutine, self._shared.subroutine, default, nominal) * scale

    def _font(self, selected: int) -> tuple[Index, float, float, float]:
        """Return the subroutines, defaultWidthX, nominalWidthX and scale of one font dictionary."""
        font, scales = self._top, self._top.get(_FONT_MATRIX, [])[:1]
        if self.is_cid_keyed:
            font = _entries(
                Index(self._data, _offset(self._top, _FD_ARRAY), "list of font dictionaries").item(selected)
            )
            scales += font.get(_FONT_MATRIX, [])[:1]
        # The matrices are concatenated, but readers apply a plain 0.001 that both state only once.
        scale = scales[0] * scales[1] if len(scales) == 2 and scales != [0.001, 0.001] else (scales or [0.001])[0]
        if scale == 1 and _FONT_MATRIX not in self._top:
            scale = 0.001  # an identity matrix leaves the top dictionary's default in force
        size, start = (_offset(font, _PRIVATE, 0), _offset(font, _PRIVATE, 1)) if _PRIVATE in font else (0, 0)
        if size and start + size > len(self._data):
            raise DamageError("its private dictionary is cut short")
        private = _entries(bytes(self._data[start : start + min(size, _MAX_DICT)]))
        local = Index(b"\0\0", 0, "list of subroutines")
        if _offset(private, _SUBRS):
            local = Index(self._data, start + _offset(private, _SUBRS), "list of subroutines")
        return local, private.get(_DEFAULT_WIDTH, [0])[-1], private.get(_NOMINAL_WIDTH, [0])[-1], scale * 1000

    def _font_number(self, index: int) -> int:
        start = _offset(self._top, _FD_SELECT)
        if not start:
            return 0
        if number("B", self._data, start, "FDSelect") == 0:
            return number("B", self._data, start + 1 + index, "FDSelect")
        firsts, fonts = self._font_ranges
        return fonts[max(bisect_right(firsts, index) - 1, 0)]

    @lazy
    def _font_ranges(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        start = _offset(self._top, _FD_SELECT)
        layout, count = unpack("BH", self._data, start, "FDSelect")
        if layout != 3 or not count:
            raise DamageError("its FDSelect is malformed")
        fields = unpack("HB" * count, self._data, start + 3, "FDSelect")
        return fields[::2], fields[1::2]

    def _charset(self) -> list[int]:
        """Return the CID or string number of each glyph."""
        position = _offset(self._top, _CHARSET)
        if position < len(_PREDEFINED_CHARSETS):
            return list(range(self.glyph_count))
        layout = number("B", self._data, position, "charset")
        if layout == 0:
            return [0, *unpack(f"{max(self.glyph_count - 1, 0)}H", self._data, position + 1, "charset")]
        if layout > 2:
            raise DamageError("its charset is malformed")
        numbers, position = [0], position + 1
        while len(numbers) < self.glyph_count:
            first, more = unpack("HB" if layout == 1 else "HH", self._data, position, "charset")
            numbers += range(first, first + more + 1)
            position += 2 + layout
        return numbers[: self.glyph_count]

    def _glyph_names(self) -> list[str]:
        position = _offset(self._top, _CHARSET)
        if position < len(_PREDEFINED_CHARSETS):
            return adobe.name_lists()[_PREDEFINED_CHARSETS[position]][: self.glyph_count]
        return [self._string(identifier) for identifier in self._charset()]

    def _string(self, identifier: int) -> str:
        standard = adobe.name_lists()["cff"]
        if identifier < len(standard):
            return standard[identifier]
        return self._strings.item(identifier - len(standard))[:255].decode("latin-1")

    def _encoding(self, order: list[str]) -> dict[int, str]:
        position = _offset(self._top, _ENCODING)
        if position == 0:
            return adobe.encodings()["StandardEncoding"]
        if position == 1:
            codes = [code for first, last in _EXPERT_CODES for code in range(first, last + 1)]
            return dict(zip(codes, adobe.name_lists()["expert"][1:], strict=True))
        layout, count = unpack("BB", self._data, position, "encoding")
        fields = unpack(f"{count * (2 if layout & 1 else 1)}B", self._data, position + 2, "encoding")
        codes = list(fields)
        if layout & 1:
            codes = [
                first + step for first, more in zip(fields[::2], fields[1::2], strict=True) for step in range(more + 1)
            ]
        encoding = dict(zip(codes, order[1:], strict=False))
        if layout & 0x80:
            position += 2 + len(fields)
            extra = unpack("BH" * number("B", self._data, position, "encoding"), self._data, position + 1, "encoding")
            encoding |= zip(extra[::2], map(self._string, extra[1::2]), strict=True)
        return encoding


def _positions(numbers: list[int]) -> dict[int, int]:
    """Return where each number first stands."""
    return dict(zip(reversed(numbers), range(len(numbers) - 1, -1, -1), strict=True))


def _offset(entries: Entries, key: int, item: int = -1) -> int:
    operands = entries.get(key, [0])
    if len(operands) <= item or not 0 <= operands[item] < 2**32:
        raise DamageError("its dictionary holds an impossible offset")
    return int(operands[item])


def _entries(data: bytes) -> Entries:
    """Read a DICT: the operands of each operator that has any. A two-byte operator is 1200 plus its second byte."""
    entries: Entries = {}
    operands: list[float] = []
    position = 0
    while position < len(data):
        first = data[position]
        position += 1
        if 32 <= first <= 246:
            operands.append(first - 139)
        elif 247 <= first <= 254:
            second = number("B", data, position, "dictionary")
            operands.append((first - 247) * 256 + second + 108 if first <= 250 else (251 - first) * 256 - second - 108)
            position += 1
        elif first in (28, 29):
            operands.append(number("h" if first == 28 else "l", data, position, "dictionary"))
            position += 2 if first == 28 else 4
        elif first == 30:
            value, position = _real(data, position)
            operands.append(value)
        else:
            if first == 12:
                first = 1200 + number("B", data, position, "dictionary")
                position += 1
            if operands:
                entries[first], operands = operands, []
    return entries


def _real(data: bytes, position: int) -> tuple[float, int]:
    text = ""
    while True:
        pair = number("B", data, position, "dictionary")
        position += 1
        for nibble in divmod(pair, 16):
            if nibble < len(_NIBBLES):
                text += _NIBBLES[nibble]
                continue
            try:
                return float(text if text.strip("-.") else 0), position
            except ValueError:
                raise DamageError(f"its dictionary holds the malformed number {text[:20]}") from None
