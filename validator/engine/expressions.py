"""Compiles expressions to Python code that reaches declared facts and the runtime's functions, and nothing else."""

from __future__ import annotations

import inspect
import re
from collections.abc import Collection, Sequence
from functools import cache
from types import CodeType
from typing import Any, NamedTuple

from lark import Lark, Token, Tree, UnexpectedInput

from validator.engine.facts import classes_in, declared_facts
from validator.engine.runtime import FUNCTIONS
from validator.errors import UsageError
from validator.grammar.lalr import build_parser
from validator.model.subject import DictSubject
from validator.phrases import did_you_mean

_CONSTANTS = {"true": "True", "false": "False", "null": "None"}
_HELPERS = {"<": "_lt", "<=": "_le", ">": "_gt", ">=": "_ge", "+": "_add", "-": "_sub", "*": "_mul", "/": "_div"}
_HELPERS |= {"%": "_mod", "&": "_and"}
_SCALAR = re.compile(r"(?:\b(?:bool|int|float|str|bytes|None|Quoted|Box|list|tuple|set|frozenset)\b|[][|,. ])*")
PLACEHOLDER = re.compile(r"""\{\{|\}\}|\{((?:[^{}'"]|'[^']*'|"[^"]*")*)\}""")
_MAX_LENGTH = 10_000


class ExpressionError(UsageError):
    """An expression or a message template cannot be compiled."""


class Code(NamedTuple):
    source: str
    annotation: str = "Any"


@cache
def _parser() -> Lark:
    return build_parser("expression", "expression", lexer="basic")


def compile_expression(
    text: str, subject: type | None, names: Sequence[str] = (), limits: Collection[str] = ()
) -> CodeType:
    """Return the code of a function of the subject and `names`. With no subject, it reads a fault's values."""
    return _function(Translator(subject, names, limits).translate(text), names)


def compile_failure(when: str | None, require: str | None, subject: type | None, limits: Collection[str]) -> CodeType:
    """Return the code of a function that tells whether a subject breaks a rule."""
    translator = Translator(subject, (), limits)
    parts = [translator.translate(when)] if when else []
    parts += [f"not {translator.translate(require)}"] if require else []
    return _function(" and ".join(parts) or "True", ())


def compile_template(text: str, subject: type | None, limits: Collection[str]) -> CodeType:
    """Return the code of a function that gives a message's literal parts and values in turn."""
    translator = Translator(subject, (), limits)
    parts, literal, position = [], "", 0
    for found in PLACEHOLDER.finditer(text):
        literal += text[position : found.start()]
        position = found.end()
        if found[1] is None:
            literal += found[0][0]
        else:
            parts += [repr(literal), translator.translate(found[1])]
            literal = ""
    return _function(f"({', '.join([*parts, repr(literal + text[position:])])},)", ())


def _function(body: str, names: Sequence[str]) -> CodeType:
    try:
        module = compile(f"lambda {', '.join(['s', *(f'v_{name}' for name in names)])}: {body}", "<rule>", "eval")
    except (SyntaxError, RecursionError, MemoryError) as error:
        raise ExpressionError("the expression is nested too deeply") from error
    return next(constant for constant in module.co_consts if isinstance(constant, CodeType))


class Translator:
    """One method for each kind of node in expression.lark."""

    def __init__(self, subject: type | None, names: Sequence[str], limits: Collection[str]) -> None:
        self._subject = subject
        self._limits = limits
        self._variables = dict.fromkeys(names, "Any")

    def translate(self, text: str) -> str:
        if len(text) > _MAX_LENGTH:
            raise ExpressionError(f"the expression is longer than {_MAX_LENGTH} characters")
        try:
            return f"({self._visit(_parser().parse(text)).source})"
        except UnexpectedInput as error:
            at_end = getattr(getattr(error, "token", None), "type", None) == "$END"
            where = "it ends too soon" if at_end else f"`{text[error.pos_in_stream :][:20]}` does not belong there"
            raise ExpressionError(f"cannot read `{text.strip()}`: {where}") from None
        except RecursionError:
            raise ExpressionError("the expression is nested too deeply") from None

    def _visit(self, node: Any) -> Code:
        code: Code = getattr(self, f"_{node.data}")(*node.children)
        return code

    def _source(self, node: Any) -> str:
        return self._visit(node).source

    def _number(self, token: Token) -> Code:
        is_whole = token.isdigit() and len(token) < 100
        return Code(repr(int(token) if is_whole else min(float(token), 1e300)), "float")

    def _text(self, token: Token) -> Code:
        return Code(repr(str(token[1:-1])), "str")

    def _items(self, *items: Tree[Token]) -> Code:
        return Code(f"[{', '.join(map(self._source, items))}]")

    def _name(self, name: Token) -> Code:
        if name in _CONSTANTS:
            return Code(_CONSTANTS[name], "bool")
        if name in self._variables:
            return Code(f"v_{name}", self._variables[name])
        if self._subject is None:
            return Code(f"s[{str(name)!r}]")
        facts = declared_facts(self._subject)
        if name in facts and not facts[name].is_query:
            return Code(f"s.{name}", facts[name].annotation)
        if name[0].isupper() and "dict" in facts:
            reader = "s.dict.value(" if issubclass(self._subject, DictSubject) else "_item(s.dict, "
            return Code(f"{reader}{str(name)!r})", "Object")
        raise ExpressionError(f"{self._subject.__name__} has no fact {name}{did_you_mean(name, facts)}")

    def _attribute(self, node: Tree[Token], name: Token) -> Code:
        if node.data == "name" and node.children[0] == "limit":
            if name not in self._limits:
                raise ExpressionError(f"the rule has no limit {name}{did_you_mean(name, self._limits)}")
            return Code(f"limit[{str(name)!r}]")
        owner = self._visit(node)
        classes = classes_in(owner.annotation)
        facts = {key: info for kind in classes for key, info in declared_facts(kind).items() if not info.is_query}
        if name in facts:
            return Code(f"_attribute({owner.source}, {str(name)!r})", facts[name].annotation)
        if (classes and not (name[0].isupper() and "dict" in facts)) or _SCALAR.fullmatch(owner.annotation):
            raise ExpressionError(f"{owner.annotation} has no fact {name}{did_you_mean(name, facts)}")
        return Code(f"_attribute({owner.source}, {str(name)!r})")

    def _item(self, node: Tree[Token], key: Tree[Token]) -> Code:
        owner = self._visit(node)
        return Code(f"_item({owner.source}, {self._source(key)})", owner.annotation)

    def _method(self, node: Tree[Token], name: Token, arguments: Tree[Token]) -> Code:
        owner = self._visit(node)
        return self._query(owner, classes_in(owner.annotation), name, arguments)

    def _query(self, owner: Code, classes: list[type], name: str, arguments: Tree[Token]) -> Code:
        queries = {key: info for kind in classes for key, info in declared_facts(kind).items() if info.is_query}
        if name not in queries:
            raise ExpressionError(f"there is no function {name}{did_you_mean(name, [*queries, *FUNCTIONS])}")
        _check_arguments(name, getattr(queries[name].owner, name), len(arguments.children) + 1)
        sources = "".join(f", {self._source(argument)}" for argument in arguments.children)
        return Code(f"_ask({owner.source}, {str(name)!r}{sources})", queries[name].annotation)

    def _call(self, name: Token, arguments: Tree[Token]) -> Code:
        if name not in FUNCTIONS:
            return self._query(Code("s"), [self._subject] if self._subject else [], name, arguments)
        _check_arguments(name, FUNCTIONS[name], len(arguments.children))
        codes = [self._visit(argument) for argument in arguments.children]
        annotation = codes[0].annotation if name in ("as_list", "unique") else "Any"
        return Code(f"f_{name}({', '.join(code.source for code in codes)})", annotation)

    def _listing(self, loop: Tree[Token]) -> Code:
        code = self._visit(loop)
        return Code(f"[{code.source[1:-1]}]", code.annotation)

    def _loop(self, element: Tree[Token], name: Token, over: Tree[Token], condition: Tree[Token] | None = None) -> Code:
        items = self._visit(over)
        outer = self._variables
        self._variables = outer | {str(name): items.annotation}
        body = self._visit(element)
        test = f" if {self._source(condition)}" if condition else ""
        self._variables = outer
        return Code(f"({body.source} for v_{name} in _each({items.source}){test})", body.annotation)

    def _choice(self, chosen: Tree[Token], condition: Tree[Token], other: Tree[Token]) -> Code:
        first, second = self._visit(chosen), self._visit(other)
        source = f"({first.source} if {self._source(condition)} else {second.source})"
        return Code(source, f"{first.annotation} | {second.annotation}")

    def _either(self, left: Tree[Token], right: Tree[Token]) -> Code:
        first, second = self._visit(left), self._visit(right)
        return Code(f"({first.source} or {second.source})", f"{first.annotation} | {second.annotation}")

    def _both(self, left: Tree[Token], right: Tree[Token]) -> Code:
        second = self._visit(right)
        return Code(f"({self._source(left)} and {second.source})", second.annotation)

    def _opposite(self, node: Tree[Token]) -> Code:
        return Code(f"(not {self._source(node)})", "bool")

    def _minus(self, node: Tree[Token]) -> Code:
        return Code(f"-{self._source(node)}" if node.data == "number" else f"_sub(0, {self._source(node)})", "float")

    def _arithmetic(self, left: Tree[Token], operator: Token, right: Tree[Token]) -> Code:
        first, second = self._visit(left), self._visit(right)
        return Code(f"{_HELPERS[operator]}({first.source}, {second.source})", first.annotation)

    def _compare(self, *chain: Any) -> Code:
        links = zip(chain[::2], chain[1::2], chain[2::2], strict=False)
        tests = [self._relation(left, " ".join(relation.children), right) for left, relation, right in links]
        return Code(f"({' and '.join(tests)})", "bool")

    def _relation(self, left: Tree[Token], relation: str, right: Tree[Token]) -> str:
        first, second = self._source(left), self._source(right)
        if relation in _HELPERS:
            return f"{_HELPERS[relation]}({first}, {second})"
        if relation.endswith("in"):
            if right.data == "items":
                return f"({first} {relation} {second})"
            return f"({relation.removesuffix('in')}_holds({second}, {first}))"
        if second in _CONSTANTS.values() and left.data not in ("number", "text", "minus"):
            return f"({first} {'is' if relation == '==' else 'is not'} {second})"  # so that 1 is not true
        return f"({first} {relation} {second})"


def _check_arguments(name: str, function: Any, count: int) -> None:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError as error:
        raise ExpressionError(f"{name}() is called wrongly: {error}") from None
