"""A TOML file that a user wrote, which can say on which line a mistake is."""

from __future__ import annotations

import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from validator.errors import UsageError
from validator.storage.userfiles import parse_toml, read_text

Keys = tuple[str | int, ...]
"""The way to a value: the keys of tables, and positions in arrays."""

# tomllib keeps no positions. These find where its statements start; it still reads every key.
_STRING = r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|'[^']*\''''
_TOKEN = re.compile(rf"{_STRING}|#[^\n]*|[][{{}}=\n]|[^][{{}}=\s#\"']+", re.DOTALL)


class TomlFile:
    def __init__(self, path: str) -> None:
        self.path = path
        self._text = read_text(path)
        self.content = parse_toml(self._text, path)

    def mistake(self, keys: Keys, problem: str, near: object = None) -> UsageError:
        """Return the error to raise. `near` is a word that tells the line, where a value has several."""
        best: Keys = ()
        start = end = 0
        for found, first, last in _statements(self._text):
            shared = _shared(found, keys)
            if len(shared) > len(best):
                best, start, end = shared, first, last
        for word in [*keys[len(best) :], near] if best else ():
            if isinstance(word, str) and word:
                spelt = re.compile(rf"(?<![\w-]){re.escape(word)}(?![\w-])").search(self._text, start, end)
                start = spelt.start() if spelt else start
        line = self._text.count("\n", 0, start) + 1
        return UsageError(f"{self.path}:{line}: {problem}")


def _shared(first: Keys, second: Keys) -> Keys:
    differing = (index for index, pair in enumerate(zip(first, second, strict=False)) if pair[0] != pair[1])
    return first[: next(differing, len(second))]


def _statements(text: str) -> Iterator[tuple[Keys, int, int]]:
    """Yield the keys, start and end of each table header and assignment in valid TOML."""
    table: Keys = ()
    lengths: Counter[Keys] = Counter()
    start: int | None = None
    equals, depth = 0, 0
    for token in _TOKEN.finditer(text + "\n"):
        mark = token[0]
        if start is None and mark[0] not in "#\n":
            start, equals = token.start(), 0
        depth += (mark in ("[", "{")) - (mark in ("]", "}"))
        if mark == "=" and not equals:
            equals = token.end()
        elif mark == "\n" and start is not None and not depth:
            if equals:
                yield (*table, *_names(text[start:equals] + "0")), start, token.start()
            else:
                table = _table(_names(text[start : token.start()]), text.startswith("[[", start), lengths)
                yield table, start, token.start()
            start = None


def _names(statement: str) -> list[str]:
    names = []
    inner: Any = tomllib.loads(statement)
    while inner and isinstance(inner, dict):
        ((name, inner),) = inner.items()
        names.append(name)
    return names


def _table(names: Sequence[str], is_array: bool, lengths: Counter[Keys]) -> Keys:
    keys: Keys = ()
    for position, name in enumerate(names, 1):
        keys += (name,)
        lengths[keys] += is_array and position == len(names)
        keys += (lengths[keys] - 1,) if lengths[keys] else ()
    return keys
