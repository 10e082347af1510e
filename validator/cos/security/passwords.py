"""Turns a password into the bytes that a writer hashed (ISO 32000-2, 7.6.4.3.2 and 7.6.4.3.3)."""

import stringprep
import unicodedata

from validator.cos.text import PDF_DOC_ENCODING

_LONGEST = 127


def spellings(password: str, revision: int) -> list[bytes]:
    """Return the password as the standard encodes it, then as writers that skip that step do."""
    as_typed = password.encode("utf-8", "surrogateescape" if _is_escaped(password) else "surrogatepass")
    if revision >= 5:
        found = [saslprep(password).encode("utf-8", "surrogatepass")[:_LONGEST], as_typed[:_LONGEST]]
    else:
        codes = [PDF_DOC_ENCODING.find(character) for character in unicodedata.normalize("NFC", password)]
        found = [as_typed] if -1 in codes else [bytes(codes), as_typed]
    return list(dict.fromkeys(found))


def saslprep(password: str) -> str:
    """The mapping and normalisation of RFC 4013. What it prohibits just fails to match."""
    mapped = (" " if stringprep.in_table_c12(c) else c for c in password if not stringprep.in_table_b1(c))
    return unicodedata.ucd_3_2_0.normalize("NFKC", "".join(mapped))


def _is_escaped(password: str) -> bool:
    """Tell whether every surrogate stands for a byte of a command line that is not UTF-8."""
    return all(0xDC80 <= ord(c) <= 0xDCFF for c in password if 0xD800 <= ord(c) <= 0xDFFF)
