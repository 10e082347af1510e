"""Tagged tables, their rows and their cells (ISO 32000-1, 14.8.4.3.4)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from validator.model.structure.elements import Tag
from validator.model.structure.grid import ROW_GROUPS, Cell, Grid, grids
from validator.model.subject import fact, query

if TYPE_CHECKING:
    from validator.model.document import Document


class TableTag(Tag):
    """A Table element."""

    roles = ("Table",)

    @fact
    def row_count(self) -> int:
        """Its rows, those of THead, TBody and TFoot included."""
        return len(grids(self.document)[self.node].rows)

    @fact
    def header_count(self) -> int:
        """Its TH cells."""
        return sum(cell.is_header for cell in grids(self.document)[self.node].cells)


class RowGroupTag(Tag):
    """A THead, TBody or TFoot element."""

    roles = ROW_GROUPS


class RowTag(Tag):
    """A TR element."""

    roles = ("TR",)


class CellTag(Tag):
    """A TH or TD element."""

    roles = ("TH", "TD")


class GridRow(Tag):
    """A row of a table in which no cells overlap."""

    number: int
    """Counted from 1."""
    width: int
    """The columns that it fills, with spans counted."""
    table_width: int
    """The width that most rows of its table have; in a tie, that of the earlier row."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        for grid in grids(document).values():
            if grid.rows and not grid.has_overlap:
                usual = Counter(grid.widths).most_common(1)[0][0]
                for number, (node, width) in enumerate(zip(grid.rows, grid.widths, strict=True), 1):
                    row = cls(document, node)
                    row.number, row.width, row.table_width = number, width, usual
                    yield row


class GridCell(Tag):
    """A cell in a row of a table."""

    def __init__(self, document: Document, grid: Grid, cell: Cell) -> None:
        super().__init__(document, cell.node)
        self.grid = grid
        self.cell = cell

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        return (cls(document, grid, cell) for grid in grids(document).values() for cell in cls._cells(grid))

    @staticmethod
    def _cells(grid: Grid) -> list[Cell]:
        return grid.cells

    @fact
    def position(self) -> str:
        """Where it starts: "row 2, column 1"."""
        return _position(self.cell)


def _position(cell: Cell) -> str:
    return f"row {cell.row + 1}, column {cell.column + 1}"


class SpanningCell(GridCell):
    """A cell that spans several rows or columns."""

    @staticmethod
    def _cells(grid: Grid) -> list[Cell]:
        return [cell for cell in grid.cells if cell.row_span > 1 or cell.column_span > 1]

    @fact
    def row_span(self) -> int:
        """The rows that it spans."""
        return self.cell.row_span

    @fact
    def overlapped_position(self) -> str | None:
        """Where an earlier cell starts that covers one of the same slots."""
        return _position(self.cell.overlaps) if self.cell.overlaps else None

    @fact
    def rows_left(self) -> int:
        """The rows from its own to the end of the table."""
        return len(self.grid.rows) - self.cell.row

    @fact
    def rows_left_in_group(self) -> int:
        """The rows from its own to the end of its THead, TBody or TFoot."""
        return self.grid.group_ends[self.cell.row] - self.cell.row

    @fact
    def columns_end_level(self) -> bool:
        """Whether all columns of its table are equally long."""
        return self.grid.overhanging is None


class DataCell(GridCell):
    """A TD of a regular table that has a TH without Scope, so that its headers are in question."""

    @staticmethod
    def _cells(grid: Grid) -> list[Cell]:
        return [cell for cell in grid.cells if not cell.is_header] if grid.unscoped_headers and grid.is_regular else []

    @fact
    def names_headers(self) -> bool:
        """Whether its Headers attribute lists anything."""
        return bool(self.cell.headers)

    @fact
    def unknown_headers(self) -> list[bytes]:
        """The entries of Headers that are the ID of no TH in its table."""
        return self.grid.unknown_headers(self.cell)

    @query
    def is_headed_by_scope(self, edition: float) -> bool:
        """Whether a TH above it or before it points its way. From PDF 2.0, a TH without Scope has a default."""
        return self.cell in (self.grid.headed_by_assumed_scope if edition >= 2 else self.grid.headed_by_stated_scope)
