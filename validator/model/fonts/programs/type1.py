"""Type 1 programs (Adobe Type 1 Font Format). They are PostScript, and are searched, never run."""

import re

from validator.grammar.tokens import hex_value
from validator.limits import Limits
from validator.model.fonts import adobe
from validator.model.fonts.programs.binary import DamageError
from validator.model.fonts.programs.charstrings import WidthReader

_EEXEC_KEY, _CHARSTRING_KEY = 55665, 4330
_NAME = rb"/([^\s()<>\[\]{}/%]*+)"
_NUMBER = rb"[+-]?(?:[0-9]{1,20}+\.?[0-9]{0,30}+|\.[0-9]{1,30}+)(?:[eE][+-]?[0-9]{1,2})?"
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
        self._scale = (_array(b"FontMatrix", clear) or _array(b"FontMatrix", private) or [0.001])[0] * 1000
        self._weights = _array(b"WeightVector", clear)
        self._widths = WidthReader(limits)
        self.encoding = _encoding(clear)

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


def _array(key: bytes, text: bytes) -> list[float]:
    found = re.search(rb"/%b\s*+[\[{]([^\]}]{0,400})" % key, text)
    return [float(item) for item in re.findall(_NUMBER, found[1])] if found else []


def _encoding(clear: bytes) -> dict[int, str]:
    if re.search(rb"/Encoding\s++StandardEncoding", clear):
        return adobe.encodings()["StandardEncoding"]
    if listed := re.search(rb"/Encoding\s*+\[([^\]]*+)", clear):
        return {code: name.decode("latin-1") for code, name in enumerate(re.findall(_NAME, listed[1]))}
    entries = re.findall(rb"dup\s++(?:8#([0-7]{1,3})|16#([0-9A-Fa-f]{1,2})|([0-9]{1,3}))\s*+%b\s++put" % _NAME, clear)
    return {
        int(octal, 8) if octal else int(hexadecimal, 16) if hexadecimal else int(decimal): name.decode("latin-1")
        for octal, hexadecimal, decimal, name in entries
    }
