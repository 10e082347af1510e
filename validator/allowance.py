"""The limits that hold for a file as a whole, since many small bombs do the harm of one big one."""

from validator.limits import DEFAULT_LIMITS, GROWTH_PER_FILE_BYTE, Limits

_ENOUGH = 1 << 48
"""More than any machine gets through, and little enough to count with."""
_WORDING = {
    "decoded_bytes": "the data that the file's streams decode to",
    "content_bytes": "the page content that the file's streams decode to",
    "parsed_bytes": "the objects, cross-references, XML or filter input that the file's streams decode to",
    "repair_steps": "the work to recover from malformed syntax",
    "operations": "the number of operations in the file's content",
    "form_runs": "the number of times that the file draws a form, pattern or glyph",
}


class Allowance:
    """What is left to spend on a file, its earlier revisions and the PDFs embedded in it."""

    def __init__(self, limits: Limits, file_size: int = 0) -> None:
        self.limits = limits
        self._left: dict[str, float] = {
            name: min(getattr(limits, name), _ENOUGH) * (1 + rate * file_size / getattr(DEFAULT_LIMITS, name))
            for name, rate in GROWTH_PER_FILE_BYTE.items()
        }
        self._culprits: dict[str, str] = {}

    def left(self, name: str) -> int:
        return max(0, int(self._left[name]))

    def spend(self, name: str, amount: float, number: int | None = None) -> None:
        """Count work against the limit called `name`. `number` is the object that causes it."""
        left = self._left[name] = self._left[name] - amount
        if left < 0:
            # Every later request fails too, and must name the object that used it all up.
            where = self._culprits.setdefault(name, f", as of object {number}," if number else "")
            raise self.limits.exceeded(name, _WORDING[name] + where)
