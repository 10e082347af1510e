"""Text strings and dates (ISO 32000-1, 7.9.2 and 7.9.4)."""

from __future__ import annotations

import codecs
import re
from datetime import UTC, datetime, timedelta, timezone

from validator.grammar.objects import Dict

UTF16_MARK, UTF8_MARK = codecs.BOM_UTF16_BE, codecs.BOM_UTF8
_UNDEFINED = "\ufffe"  # what `charmap_decode` takes as "no character"


def _pdf_doc_encoding() -> str:
    """Latin-1, with accents at 18h and typographic signs at 80h (PDF Reference 1.4, Appendix D.1)."""
    characters = [chr(code) for code in range(256)]
    characters[0x18:0x20] = "˘ˇˆ˙˝˛˚˜"
    characters[0x7F:0xA1] = _UNDEFINED + "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž" + _UNDEFINED + "€"
    characters[0xAD] = _UNDEFINED
    return "".join(characters)


PDF_DOC_ENCODING = _pdf_doc_encoding()


def decode_text(data: bytes, errors: str = "replace") -> str:
    """Decode a text string: UTF-16BE or UTF-8 after a byte-order mark, else PDFDocEncoding."""
    if data.startswith(UTF16_MARK):
        text = data[2:].decode("utf-16-be", errors)
    elif data.startswith(UTF8_MARK):
        text = data[3:].decode("utf-8", errors)
    else:
        return codecs.charmap_decode(data, errors, PDF_DOC_ENCODING)[0]
    # A language code between two escapes is no part of the text (7.9.2.2).
    return re.sub("\x1b[^\x1b]{1,4}\x1b", "", text) if "\x1b" in text else text


def text_at(dictionary: Dict, key: str) -> str | None:
    """Return an entry that is a text string, decoded."""
    data = dictionary.string(key)
    return None if data is None else decode_text(data)


def name_text(name: str) -> str:
    """Read a name's bytes as UTF-8, or as Latin-1 if they are not (7.3.5)."""
    if name.isascii():
        return name
    try:
        return name.encode("latin-1").decode("utf-8")
    except UnicodeError:
        return name


def text_fault(data: bytes) -> str | None:
    """Say why the bytes are no text string, or return None if they are one."""
    if data.startswith(codecs.BOM_UTF16_LE):
        return "it is little-endian UTF-16, and only big-endian is allowed"
    try:
        decode_text(data, "strict")
    except UnicodeDecodeError as error:
        if data.startswith(UTF16_MARK):
            return "it has an odd number of bytes" if len(data) % 2 else "it holds half of a UTF-16 surrogate pair"
        if data.startswith(UTF8_MARK):
            return "it is not the UTF-8 that its byte-order mark announces"
        return f"byte {data[error.start]:02X}h is no character in PDFDocEncoding"
    return None


# PDF 1.4 makes the prefix optional and ends the offset with an apostrophe; ISO 32000 drops that apostrophe.
_DATE = (
    r"(?:D:)?([0-9]{4})(?:([0-9]{2})(?:([0-9]{2})(?:([0-9]{2})(?:([0-9]{2})([0-9]{2})?)?)?)?)?"
    r"(?:([Z+-])(?:([01][0-9]|2[0-3])(?:'(?:([0-5][0-9])'?)?)?)?)?"
)


def parse_date(text: str) -> datetime | None:
    """Return the instant, or None if the text is no date. Without an offset, the result has no time zone."""
    match = re.fullmatch(_DATE, text)
    if not match:
        return None
    year, month, day, hour, minute, second, sign, hours, minutes = match.groups()
    offset = timedelta(hours=int(hours or 0), minutes=int(minutes or 0))
    zone = None if sign is None else UTC if sign == "Z" else timezone(-offset if sign == "-" else offset)
    try:
        clock = int(hour or 0), int(minute or 0), int(second or 0)
        return datetime(int(year), int(month or 1), int(day or 1), *clock, tzinfo=zone)
    except ValueError:
        return None  # a field out of range, such as month 13
