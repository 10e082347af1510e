"""Dates as XMP writes them (ISO 16684-1, 8.2.1.2)."""

import re
from datetime import UTC, datetime, timedelta, timezone

_DATE = (
    r"(-?[0-9]{1,9})(?:-([0-9]{1,9})(?:-([0-9]{1,9})"
    r"(?:T([0-9]{1,9})(?::([0-9]{1,9})(?::([0-9]{1,9})(?:\.([0-9]+))?)?)?"
    r"(?:(Z)|([+-])([0-9]{1,9})(?::([0-9]{1,9}))?)?)?)?)?"
)


def has_date_form(text: str) -> bool:
    """Tell whether the text is laid out as a date, whatever its numbers. An empty value is a date not given."""
    return not text or re.fullmatch(_DATE, text) is not None


def parse_xmp_date(text: str) -> datetime | None:
    """Return the instant, or None if the text is no date. Without an offset, the result has no time zone."""
    match = re.fullmatch(_DATE, text)
    if not match:
        return None
    year, month, day, hour, minute, second, fraction, utc, sign, hours, minutes = match.groups()
    try:
        offset = timedelta(hours=int(hours or 0), minutes=int(minutes or 0))
        zone = UTC if utc else timezone(-offset if sign == "-" else offset) if sign else None
        milliseconds = int((fraction or "")[:3].ljust(3, "0"))
        clock = int(hour or 0), int(minute or 0), int(second or 0), milliseconds * 1000
        return datetime(int(year), int(month or 1), int(day or 1), *clock, tzinfo=zone)
    except ValueError:
        return None  # a field out of range, such as month 13
