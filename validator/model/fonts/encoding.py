"""The Encoding entry of a simple font (ISO 32000-1, 9.6.6)."""

from validator.grammar.objects import Dict, Object
from validator.lazy import lazy
from validator.model.fonts import adobe
from validator.model.subject import Facts, fact

NAMED_ENCODINGS = ("MacRomanEncoding", "MacExpertEncoding", "WinAnsiEncoding", "StandardEncoding")


class FontEncoding(Facts):
    """How a simple font's dictionary names its glyphs."""

    base: str | None
    """The encoding's name, or its BaseEncoding."""
    has_differences: bool
    """Whether there is a Differences entry."""

    def __init__(self, entry: Object) -> None:
        dictionary = entry if isinstance(entry, Dict) else Dict()
        self.base = entry if type(entry) is str else dictionary.name("BaseEncoding")
        self.has_differences = dictionary.has("Differences")
        self._items = dictionary.array("Differences") or []

    @lazy
    def _changes(self) -> list[tuple[int | None, str]]:
        changes: list[tuple[int | None, str]] = []
        code = None
        for item in self._items:
            if type(item) is int:
                code = item
            elif type(item) is str:
                changes.append((code, item))
                code = None if code is None else code + 1
        return changes

    @lazy
    def names(self) -> dict[int, str]:
        """The glyph names that the entry itself gives. With a named base, that is one for every code."""
        names = {}
        if self.base in NAMED_ENCODINGS:
            names = dict.fromkeys(range(256), ".notdef") | adobe.encodings()[self.base or ""]
        return names | self.differences

    @lazy
    def differences(self) -> dict[int, str]:
        return {code: name for code, name in self._changes if code is not None}

    @fact
    def overrun(self) -> int:
        """How many names of Differences run on past code 255."""
        return sum(code > 255 for code in self.differences) if 255 in self.differences else 0

    @fact
    def repeated_codes(self) -> list[int]:
        """The codes that Differences gives more than one name."""
        return sorted({code for code, name in self._changes if code is not None and name != self.differences[code]})

    @fact
    def unlisted_names(self) -> list[str]:
        """The names in Differences that the Adobe Glyph List lacks. .notdef is no name: it empties a code."""
        names = dict.fromkeys(name for _, name in self._changes if name != ".notdef")
        return [name for name in names if name not in adobe.glyph_list()]
