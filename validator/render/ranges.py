"""Page ranges as a user writes them: `1-3,7,10-`."""

import re
import sys
from typing import NamedTuple, Self

from validator.errors import UsageError

_RANGE = r"(\d{1,9})|(\d{0,9})\s*-\s*(\d{0,9})"


class PageRanges(NamedTuple):
    spans: tuple[range, ...] = (range(1, sys.maxsize),)

    @classmethod
    def parse(cls, text: str | None) -> Self:
        """No text means every page."""
        if text is None:
            return cls()
        spans = []
        for part in text.split(","):
            match = re.fullmatch(_RANGE, part.strip())
            first, last = (match[1] or match[2], match[1] or match[3]) if match else ("", "")
            span = range(int(first or 1), int(last) + 1 if last else sys.maxsize)
            if not (first or last) or span.start < 1 or not span:
                raise UsageError(f"{text!r} is no range of pages: count from 1 and upward, as in 1-3,7,10-")
            spans.append(span)
        return cls(tuple(spans))

    def holds(self, number: int) -> bool:
        return any(number in span for span in self.spans)

    def among(self, page_count: int) -> list[int]:
        return list(filter(self.holds, range(1, page_count + 1)))
