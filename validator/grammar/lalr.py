"""Builds lark's LALR parsers. Importing lark is slow, so only a file that needs it pays."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from validator.grammar.possessive import portable
from validator.grammar.terminals import GRAMMAR_FOLDER

if TYPE_CHECKING:
    from lark import Lark
    from lark.lexer import TerminalDef


def _make_portable(terminal: TerminalDef) -> None:
    if terminal.pattern.type == "re":
        terminal.pattern.value = portable(terminal.pattern.value)


def build_parser(name: str, start: str | list[str], transformer: object = None, **options: Any) -> Lark:
    """Return the parser of NAME.lark. `transformer` has a method for each rule, which gets that rule's children."""
    from lark import Lark

    path = os.path.join(GRAMMAR_FOLDER, f"{name}.lark")
    return Lark.open(
        path, parser="lalr", start=start, transformer=transformer, edit_terminals=_make_portable, **options
    )
