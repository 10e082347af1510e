"""Colour and columns for text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from validator.results import Cell, Inventory

_CODES = {"bold": "1", "dim": "2", "error": "1;31", "warning": "1;33", "info": "1;36"}
_CODES |= {"fail": "1;31", "undecided": "1;33", "pass": "1;32"}


def paint(text: str, role: str, colour: bool) -> str:
    return f"\x1b[{_CODES[role]}m{text}\x1b[0m" if colour else text


def columns(rows: Iterable[Sequence[str]], indent: str = "") -> str:
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "".join(f"{indent}{'  '.join(map(str.ljust, row, widths))}".rstrip() + "\n" for row in table)


def cell_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, bool):
        return "-" if cell is None else "yes" if cell else "no"
    return f"{cell:g}" if isinstance(cell, float) else str(cell)


def inventory_text(inventory: Inventory, colour: bool) -> str:
    """Return a table; or an indented tree, if the rows have a depth."""
    title = paint(inventory.title, "bold", colour)
    if "depth" in inventory.rows[0]:
        return f"{title}\n" + "".join(map(_tree_line, inventory.rows))
    head = [key.replace("_", " ") for key in inventory.rows[0]]
    return f"{title}\n" + columns([head, *([cell_text(cell) for cell in row.values()] for row in inventory.rows)], "  ")


def _tree_line(row: dict[str, Cell]) -> str:
    depth = row["depth"]
    notes = [f'"{row["text"]}"'] if row.get("text") else []
    notes += [f"[{key} {row[key]}]" for key in ("alt", "page") if row.get(key)]
    return "  " * (1 + min(depth if isinstance(depth, int) else 0, 40)) + " ".join([str(row["tag"]), *notes]) + "\n"
