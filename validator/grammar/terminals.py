"""Reads the terminals of a `.lark` file as regular expressions, so that a scanner can start without importing lark."""

import os
import re
from functools import cache

from validator.grammar.possessive import portable

GRAMMAR_FOLDER = os.path.dirname(__file__)

_DEFINITION = re.compile(r"^(_?[A-Z][A-Z_0-9]*)(?:\.-?\d+)?:(.*(?:\n[ \t]+\|.*)*)", re.MULTILINE)
_IMPORT = re.compile(r"^%import \.(\w+) *\(([^)]*)\)", re.MULTILINE)
_ITEM = re.compile(r'//.*|/((?:[^/\\]|\\.)+)/|"((?:[^"\\]|\\.)+)"|(_?[A-Z][A-Z_0-9]*)|([()|?*+])')


@cache
def terminals(grammar: str) -> dict[str, bytes]:
    """Return each terminal's pattern, as one group that captures nothing."""
    with open(os.path.join(GRAMMAR_FOLDER, f"{grammar}.lark"), encoding="utf-8") as file:
        source = file.read()
    definitions = dict(_DEFINITION.findall(source))
    patterns = {
        name: terminals(other)[name] for other, names in _IMPORT.findall(source) for name in re.findall(r"\w+", names)
    }

    def pattern(name: str) -> bytes:
        if name not in patterns:
            patterns[name] = b"(?:%b)" % b"".join(item(*found) for found in _ITEM.findall(definitions[name]))
        return patterns[name]

    def item(regex: str, literal: str, terminal: str, operator: str) -> bytes:
        if regex:
            return b"(?:%b)" % regex.encode("latin-1")
        if literal:
            return b"(?:%b)" % re.escape(literal.encode("latin-1").decode("unicode_escape").encode("latin-1"))
        if terminal:
            return pattern(terminal)
        return b"(?:" if operator == "(" else operator.encode()

    for name in definitions:
        pattern(name)
    return patterns


@cache
def pattern(grammar: str, template: str) -> re.Pattern[bytes]:
    """Compile a regular expression in which `{NAME}` stands for that terminal of the grammar."""
    known = terminals(grammar)
    regex = re.sub(r"\{([A-Z_]+)\}", lambda found: known[found[1]].decode("latin-1"), template)
    return re.compile(portable(regex).encode("latin-1"))
