"""Turns the text of a type into plain tuples: a type is a tuple of (kind, since, is_indirect, detail)."""

import re
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from validator.engine.tables.library import TypeSpec
from validator.grammar.lalr import build_parser

PLAIN = frozenset(
    {"any", "null", "boolean", "integer", "number", "name", "string", "array", "dictionary", "stream", "text", "date"}
)
SHORTHANDS = {"rectangle": 4, "matrix": 6}
REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


class Part(NamedTuple):
    """Some items of an array, and how often they occur."""

    items: tuple[TypeSpec, ...]
    least: int = 1
    most: int | None = 1


def only(kind: str, detail: object = None) -> TypeSpec:
    return ((kind, 0.0, False, detail),)


def _single(found: TypeSpec | Part) -> TypeSpec:
    if not isinstance(found, Part):
        return found
    if len(found.items) != 1 or (found.least, found.most) != (1, 1):
        raise ValueError("a run of items belongs directly inside an array")
    return found.items[0]


@v_args(inline=True)
class _Builder(Transformer[Token, TypeSpec]):
    def choice(self, *terms: TypeSpec | Part) -> TypeSpec:
        return tuple(option for term in terms for option in _single(term))

    def term(self, indirect: Token | None, atom: TypeSpec | Part, since: Token | None) -> TypeSpec | Part:
        if not indirect and not since:
            return atom
        version = float(since[1:]) if since else 0.0
        return tuple((kind, max(old, version), was or bool(indirect), rest) for kind, old, was, rest in _single(atom))

    def word(self, word: Token) -> TypeSpec:
        if word in SHORTHANDS:
            return self.shape(Part((only("number"),) * SHORTHANDS[word]))
        if word in ("true", "false"):
            return only("literal", word == "true")
        return only(str(word)) if word in PLAIN else only("named", str(word))

    def back(self, word: Token) -> TypeSpec:
        return only("back", str(word))

    def literal(self, token: Token) -> TypeSpec:
        if token.type == "INTEGER":
            return only("literal", int(token))
        return only("literal", token[1:] if token.type == "NAME" else token[1:-1].encode("latin-1"))

    def range(self, token: Token) -> TypeSpec:
        base, _, bounds = token[:-1].partition("(")
        low, dots, high = bounds.partition("..")
        is_open = low.startswith(">")
        if not dots and not is_open:
            high = low
        return only("range", (base, float(low.lstrip(">") or "-inf"), float(high or "inf"), is_open))

    def flags(self, token: Token) -> TypeSpec:
        bits = []
        for span in token[len("flags(") : -1].split(","):
            match = re.fullmatch(r"(\d+)(?:-(\d+))?(?:@([12]\.\d))?", span.strip())
            if not match:
                raise ValueError(f"{span.strip()!r} is no bit or range of bits")
            bits += [(bit, float(match[3] or 0)) for bit in range(int(match[1]), int(match[2] or match[1]) + 1)]
        return only("flags", tuple(bits))

    def shape(self, *parts: Part) -> TypeSpec:
        slots: tuple[TypeSpec, ...] = ()
        cycle: tuple[TypeSpec, ...] = ()
        shorter: list[int] = []
        for items, least, most in parts:
            if cycle or (shorter and least):
                raise ValueError("only the end of an array may vary in length")
            slots += items * least
            if most is None:
                cycle = items
            for _ in range(least, most or 0):
                shorter.append(len(slots))
                slots += items
        return only("shape", (slots, (*shorter, len(slots)), cycle))

    def map(self, values: TypeSpec) -> TypeSpec:
        return only("map", values)

    def tree(self, token: Token, values: TypeSpec) -> TypeSpec:
        return only(token[:-1], values)

    def brackets(self, *runs: Part) -> TypeSpec | Part:
        return runs[0] if len(runs) == 1 else self.choice(*runs)

    def run(self, *parts: Part) -> Part:
        if any(part.least != part.most for part in parts):
            raise ValueError("a group must have a fixed length")
        return Part(tuple(item for part in parts for item in part.items * part.least))

    def part(self, term: TypeSpec | Part, repeat: Token | None) -> Part:
        items = term.items if isinstance(term, Part) else (term,)
        if repeat is None:
            return Part(items)
        if repeat in REPEATS:
            return Part(items, *REPEATS[repeat])
        counts = repeat[1:-1].split(",")
        return Part(items, int(counts[0]), int(counts[-1]))


@cache
def _parser() -> Lark:
    return build_parser("table_types", "choice", _Builder())


@cache
def parse_type(text: str) -> TypeSpec:
    """Return the type, with the names in it not yet looked up. Raise ValueError if it is malformed."""
    try:
        parsed: Any = _parser().parse(text)
    except UnexpectedInput as error:
        raise ValueError(f"the type {text!r} is malformed at column {error.column}") from None
    return tuple(parsed)
