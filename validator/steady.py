"""Words a fault so that it reads the same after the PDF is made again."""

import re
import unicodedata

# Subset tags, identifiers, and all numbers: dates, offsets, measurements, and those of objects, pages and resources.
_VOLATILE = re.compile(
    r"\b[A-Z]{6}\+|\b(?:[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}|[0-9A-Fa-f]{16,})\b|\d+(?:[.,]\d+)*"
)


def steady(message: str) -> str:
    plain = " ".join(unicodedata.normalize("NFC", message).split())
    return _VOLATILE.sub(lambda found: "" if found[0][-1] == "+" else "#", plain)
