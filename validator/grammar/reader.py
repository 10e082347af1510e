"""Reads syntax with the scanners, and turns to lark's parsers for whatever they decline."""

from __future__ import annotations

from validator.faults import Fault
from validator.grammar.context import Data, ReadContext, glimpse, place_in
from validator.grammar.frame_scanner import Table, scan_table, scan_tail
from validator.grammar.object_scanner import ObjectScanner
from validator.grammar.objects import Object
from validator.grammar.terminals import pattern


class SyntaxReader:
    def __init__(self, context: ReadContext) -> None:
        self.context = context
        self._scanner = ObjectScanner(context)

    def object(self, data: Data, start: int, end: int, number: int) -> tuple[Object, int]:
        """Return the value of an indirect object, and where the token after it starts."""
        return self._scanner.scan(data, start, end, number) or self._parse(data, start, end, number)

    def trailer(self, data: Data, start: int) -> tuple[Object, int]:
        """Return a trailer dictionary, and where it ends. Its objects belong to number 0."""
        after = pattern("file", r"{STARTXREF}|{END_OF_FILE}|{XREF}|{TRAILER}|\Z").search(data, start)
        assert after
        plain = self._scanner.scan_whole(data[start : after.start()], 0)
        return (plain[0], after.start()) if plain else self._parse(data, start, min(len(data), after.end() + 4096), 0)

    def compressed(self, data: bytes, number: int) -> Object:
        """Return the object that is all of `data`."""
        if plain := self._scanner.scan_whole(data, number):
            return plain[0]
        value, position = self._parse(data, 0, len(data), number)
        if position < len(data) and number not in self.context.damaged:
            place = place_in(data, position, number)
            found = glimpse(data, position)
            self.context.faults.append(Fault("syntax/unexpected-token", place, expected="nothing more", found=found))
        return value

    def table(self, data: Data, start: int) -> Table | None:
        if table := scan_table(data, start):
            return table
        from validator.grammar.frame_parser import parse_table

        return parse_table(self.context, data, start)

    def tail(self, data: Data, start: int) -> tuple[int | None, int | None]:
        if tail := scan_tail(data, start):
            return tail
        from validator.grammar.frame_parser import parse_tail

        return parse_tail(self.context, data, start)

    def _parse(self, data: Data, start: int, end: int, number: int) -> tuple[Object, int]:
        from validator.grammar.object_parser import parse_object

        value, position = parse_object(self.context, data, start, end, number)
        gap = pattern("objects", "{GAP}").match(data, position, end)
        return value, gap.end() if gap else position
