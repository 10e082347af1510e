"""Lays a tagged table out as a grid, and finds the headers of its cells (ISO 32000-2, 14.8.4.8.3)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from validator.grammar.objects import Object, resolve
from validator.lazy import lazy
from validator.model.structure.attributes import attributes
from validator.model.structure.tree import Node, structure_tree
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document

ROW_GROUPS = ("THead", "TBody", "TFoot")


class Cell:
    """A TH or TD, and where it starts in the grid, counting from 0."""

    __slots__ = ("column", "column_span", "headers", "is_header", "node", "overlaps", "row", "row_span", "scope")

    def __init__(self, node: Node, row: int, given: dict[str, Object]) -> None:
        self.node = node
        self.is_header = node.role == "TH"
        self.row, self.column = row, 0
        self.row_span, self.column_span = _span(given.get("RowSpan")), _span(given.get("ColSpan"))
        scope, headers = given.get("Scope"), given.get("Headers")
        self.scope = scope if type(scope) is str else None
        self.headers = headers if type(headers) is list else []
        self.overlaps: Cell | None = None

    def assumed_scope(self) -> str:
        """Return Scope, or the default of PDF 2.0 for a header in this place (14.8.5.7)."""
        if self.scope is not None:
            return self.scope
        return "Both" if (self.row == 0) == (self.column == 0) else "Column" if self.row == 0 else "Row"


def _span(value: Object) -> int:
    return value if type(value) is int and value > 0 else 1


class Grid:
    """One table's cells. A row span that runs past the last row adds no rows."""

    def __init__(self, document: Document, table: Node, slots_before: int) -> None:
        self.table = table
        self.limits = document.limits
        self.slots_used = slots_before
        self.rows: list[Node] = []
        self.group_ends: list[int] = []
        """For each row, the row after its THead, TBody or TFoot, or after its run of rows outside those."""
        self._read_rows()
        self.slots: list[list[Cell | None]] = [[] for _ in self.rows]
        self.cells: list[Cell] = []
        read = attributes(document).of
        for number, row in enumerate(self.rows):
            column = 0
            for node in row.members:
                if node.role in ("TH", "TD"):
                    cell = Cell(node, number, read(node.dict, "Table"))
                    column = self._put(cell, column)

    def _read_rows(self) -> None:
        parts = (member for member in self.table.members if member.role == "TR" or member.role in ROW_GROUPS)
        for group, members in groupby(parts, lambda member: None if member.role == "TR" else member):
            rows = [row for row in (group.members if group else members) if row.role == "TR"]
            self.rows += rows
            self.group_ends += [len(self.rows)] * len(rows)

    def _put(self, cell: Cell, column: int) -> int:
        """Put the cell in the first free column from this one, and return the column after it."""
        own_row = self.slots[cell.row]
        while column < len(own_row) and own_row[column] is not None:
            column += 1
        cell.column, end = column, column + cell.column_span
        self.cells.append(cell)
        self.slots_used += len(cell.headers)  # cells can share one long array
        for slots in self.slots[cell.row : cell.row + cell.row_span]:
            self.slots_used += max(cell.column_span, end - len(slots))
            if self.slots_used > self.limits.table_cells:
                raise self.limits.exceeded("table_cells", "the size of the tagged tables")
            slots += [None] * (end - len(slots))
            cell.overlaps = cell.overlaps or next(filter(None, slots[column:end]), None)
            slots[column:end] = [cell] * cell.column_span
        return end

    @lazy
    def widths(self) -> list[int]:
        """The columns that each row fills."""
        return [len(slots) - slots.count(None) for slots in self.slots]

    @lazy
    def has_overlap(self) -> bool:
        return any(cell.overlaps for cell in self.cells)

    @lazy
    def overhanging(self) -> Cell | None:
        """The first cell that makes its column longer than another."""
        ends = [cell.row + cell.row_span for cell in self.slots[-1] if cell] if self.slots else []
        shortest = min(ends, default=0)
        return next((cell for cell in self.cells if cell.row + cell.row_span > shortest), None) if ends else None

    @lazy
    def is_regular(self) -> bool:
        return not self.has_overlap and not self.overhanging and len({*self.widths, *map(len, self.slots)}) <= 1

    @lazy
    def header_ids(self) -> set[bytes]:
        return {name for cell in self.cells if cell.is_header and (name := cell.node.dict.string("ID"))}

    @lazy
    def unscoped_headers(self) -> int:
        return sum(cell.is_header and cell.scope is None for cell in self.cells)

    def unknown_headers(self, cell: Cell) -> list[bytes]:
        return [name for name in map(resolve, cell.headers) if type(name) is bytes and name not in self.header_ids]

    @lazy
    def headed_by_stated_scope(self) -> set[Cell]:
        return self._headed(assume_scope=False)

    @lazy
    def headed_by_assumed_scope(self) -> set[Cell]:
        return self._headed(assume_scope=True)

    def _headed(self, *, assume_scope: bool) -> set[Cell]:
        lines = [*(("Row", row) for row in self.slots), *(("Column", c) for c in zip(*self.slots, strict=False))]
        return {cell for direction, line in lines for cell in _headed_along(line, direction, assume_scope)}


def _headed_along(line: Iterable[Cell | None], direction: str, assume_scope: bool) -> Iterator[Cell]:
    """Yield the data cells for which the nearest run of headers before them has one that points their way."""
    is_headed = False
    for is_header, run in groupby(filter(None, line), lambda cell: cell.is_header):
        if is_header:
            scopes = (cell.assumed_scope() if assume_scope else cell.scope for cell in run)
            is_headed = any(scope in (direction, "Both") for scope in scopes)
        elif is_headed:
            yield from run


@per_document
def grids(document: Document) -> dict[Node, Grid]:
    found: dict[Node, Grid] = {}
    slots_used = 0
    for table in structure_tree(document).with_role("Table"):
        grid = found[table] = Grid(document, table, slots_used)
        slots_used = grid.slots_used
    return found
