"""Type 1 programs (Adobe Type 1 Font Format). The encrypted part is searched for its glyphs, and never run."""

import re

from validator.grammar.postscript import Definitions, Procedure, literal, tokenize
from validator.grammar.tokens import hex_value
from validator.limits import Limits
from validator.model.fonts import adobe
from validator.model.fonts.programs.binary import DamageError
from validator.model.fonts.programs.charstrings import WidthReader

_EEXEC_KEY, _CHARSTRING_KEY = 55665, 4330
_NAME = rb"/([^\s()<>\[\]{}/%]*+)"
# A subroutine or a glyph: its key, its length, the operator that reads it (usually RD or -|) and one space.
_BINARY = rb"(?:dup\s++([0-9]{1,9})|%b)\s++([0-9]{1,9})\s++([^\s()<>\[\]{}/%%]++)\s" % _NAME
_READER = rb"%b\s*+\{\s*+string\s++currentfile\s++exch\s++readstring" % _NAME


def decrypt(data: bytes, key: int) -> bytes:
    plain = bytearray(data)
    for position, byte in enumerate(data):
        plain[position] = byte ^ (key >> 8)
        key = ((byte + key) * 52845 + 22719) & 0xFFFF
    return bytes(plain)


def without_pfb_framing(data: bytes) -> bytes:
    """Join the segments of a PFB file."""
    segments, position = [], 0
    while data[position : position + 2] in (b"\x80\1", b"\x80\2"):
        end = position + 6 + int.from_bytes(data[position + 2 : position + 6], "little")
        segments.append(data[position + 6 : end])
        position = end
    return b"".join(segments)


class Type1:
    """The glyphs, encoding and layout of one program."""

    def __init__(self, data: bytes, limits: Limits) -> None:
        if len(data) > limits.postscript_bytes:
            raise limits.exceeded("postscript_bytes", "a Type 1 font program")
        marker = re.search(rb"currentfile\s++eexec([ \t\r\n]*+)", data)
        if not marker:
            raise DamageError("it has no encrypted part")
        self.clear_ends = marker.span(1)
        """The least and the most that the length of the clear text can be: white space lies between."""
        clear, encrypted = data[: marker.end()], data[marker.end() :]
        self.is_hexadecimal = re.match(rb"[0-9A-Fa-f]{4}", encrypted) is not None
        private = decrypt(hex_value(encrypted) if self.is_hexadecimal else encrypted, _EEXEC_KEY)
        self.names: dict[str, int] = {".notdef": 0}
        """A number for each glyph name."""
        self._glyphs: dict[int, bytes] = {}
        self._subroutines: dict[int, bytes] = {}
        self._plain_subroutines: dict[int, bytes] = {}
        self.glyphs_end = marker.end() + self._read_binaries(private)
        """Where the last glyph ends in the data, if that is binary."""
        if not self._glyphs:
            raise DamageError("its encrypted part holds no glyph outlines")
        padding = re.search(rb"/lenIV\s++(-?[0-9]{1,3})", private)
        self._padding = int(padding[1]) if padding else 4
        defined = Definitions(tokenize(clear), limits).values
        self._scale = (_numbers(defined.get("FontMatrix")) or [0.001])[0] * 1000
        self._weights = _numbers(defined.get("WeightVector"))
        self._widths = WidthReader(limits)
        self.encoding = _encoding(defined.get("Encoding"))

    def _read_binaries(self, private: bytes) -> int:
        readers = {b"RD", b"-|", *re.findall(_READER, private)}
        search = re.compile(_BINARY).search
        position = end = 0
        while found := search(private, position):
            subroutine, name, length, reader = found.groups()
            if reader not in readers:
                position = found.start(4)
                continue
            position = end = found.end() + int(length)
            if end > len(private):
                raise DamageError("its encrypted part is cut short")
            # A hybrid font defines everything twice, and the first set is the one for ordinary devices.
            if subroutine:
                self._subroutines.setdefault(int(subroutine), private[found.end() : end])
            else:
                index = self.names.setdefault(name.decode("latin-1"), len(self.names))
                self._glyphs.setdefault(index, private[found.end() : end])
        return end

    def width(self, index: int) -> float | None:
        """Return the advance in thousandths of an em; None only for a .notdef that the program lacks."""
        if index not in self._glyphs:
            return None
        return self._widths.type1(self._decrypted(self._glyphs[index]), self._subroutine, self._weights) * self._scale

    def _subroutine(self, item: int) -> bytes | None:
        if item in self._subroutines and item not in self._plain_subroutines:
            self._plain_subroutines[item] = self._decrypted(self._subroutines[item])
        return self._plain_subroutines.get(item)

    def _decrypted(self, code: bytes) -> bytes:
        return code if self._padding < 0 else decrypt(code, _CHARSTRING_KEY)[self._padding :]


def _numbers(array: object) -> list[float]:
    items = [array[index] for index in sorted(array)] if type(array) is dict else []
    if type(array) is Procedure:
        items = [literal(token) for token in array if type(token) is bytes]
    return [item for item in items if isinstance(item, int | float)]


def _encoding(array: object) -> dict[int, str]:
    if type(array) is dict:
        return {code: name for code, name in array.items() if type(name) is str}
    return adobe.encodings()["StandardEncoding"] if array == "StandardEncoding" else {}
