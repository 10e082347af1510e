"""Compiles a rule that a user wrote. No test stands behind it, so what could only be a slip is refused."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from lark import Token, Tree

from validator.data import RULES_FOLDER
from validator.engine.expressions import PLACEHOLDER, Code, ExpressionError, Translator
from validator.engine.facts import classes_in, declared_facts, fact_classes
from validator.engine.rule_compiler import compile_rule, subject_of
from validator.engine.rules import TABLES, Rule
from validator.engine.schema import Mistake, RuleSpec
from validator.phrases import did_you_mean

if TYPE_CHECKING:
    from validator.engine.catalog import Catalog

_HABITS = {
    r"(?<![=!<>])=(?!=)": "compare with ==",
    r"&&|\|\||!(?!=)": "write and, or, not",
    r"\bis\b": "write == null or != null",
}


def compile_house_rule(spec: RuleSpec, catalog: Catalog, origin: str) -> Rule:
    def mistake(key: str, problem: str, near: str | None = None) -> Mistake:
        return Mistake(origin, (key,), f"rule {spec.id}: {problem}", near)

    if catalog.has_rule(spec.id):
        raise mistake("id", "a built-in rule has this id; choose another, or change that rule under [rules]")
    if spec.require is None:
        raise mistake("require", "require is missing; it says what must be true")
    if spec.on == TABLES:
        raise mistake("on", "name one table, as in table:Page")
    try:
        subject = subject_of(spec.on, catalog.table_names)
    except ExpressionError as error:
        raise mistake("on", str(error)) from None
    translator = _WaryTranslator(subject, spec.limits, catalog.tables["keys"].split())
    expressions = [(key, text) for key in ("when", "require", "value") if (text := getattr(spec, key))]
    for key, template in (("message", spec.message), ("group", spec.group or "")):
        expressions += [(key, found[1]) for found in PLACEHOLDER.finditer(template) if found[1] is not None]
    for key, text in expressions:
        try:
            translator.translate(text)
        except ExpressionError as error:
            raise mistake(key, f"{error}{_habit(text, str(error))}", translator.last_word) from None
    return compile_rule(spec, catalog.table_names, origin)


def _habit(text: str, problem: str) -> str:
    """Name the habit from another language that made an expression unreadable."""
    bare = re.sub("'[^']*'|\"[^\"]*\"", "", text) if problem.startswith("cannot read") else ""
    return next((f"; {advice}" for pattern, advice in _HABITS.items() if re.search(pattern, bare)), "")


class _WaryTranslator(Translator):
    """A misspelt key would read as null, and a bad pattern fail only on the first file that reaches it."""

    def __init__(self, subject: type, limits: Collection[str], keys: Collection[str]) -> None:
        super().__init__(subject, (), limits)
        self._keys = set(keys)
        self.last_word: str | None = None
        """Where it was reading when it stopped."""
        self._visited: dict[int, tuple[Any, Code]] = {}

    def _visit(self, node: Any) -> Code:
        # `_attribute` asks for its owner twice, which would double the work at each dot.
        if id(node) not in self._visited:
            self._visited[id(node)] = node, super()._visit(node)
        return self._visited[id(node)][1]

    def _name(self, name: Token) -> Code:
        self.last_word = str(name)
        if name not in self._variables and (meant := {"True": "true", "False": "false", "None": "null"}.get(name)):
            raise ExpressionError(f"there is no {name}; did you mean {meant}?")
        code = super()._name(name)
        facts = declared_facts(self._subject) if self._subject else {}
        if name[0].isupper() and name not in self._variables and name not in facts:
            self._refuse_unknown_key(name, f"dict['{name}']")
        return code

    def _attribute(self, node: Tree[Token], name: Token) -> Code:
        is_limit = node.data == "name" and node.children[0] == "limit"
        owner = Code("", "") if is_limit else self._visit(node)
        self.last_word = str(name)
        code = super()._attribute(node, name)
        if not is_limit and not (classes_in(owner.annotation) and name[0].islower()):
            may_be_anything = "Any" in owner.annotation
            kinds = [kind for kinds in fact_classes().values() for kind in kinds] if may_be_anything else []
            if not any(name in declared_facts(kind) for kind in kinds):
                self._refuse_unknown_key(name, f"['{name}'] in place of .{name}")
        return code

    def _call(self, name: Token, arguments: Tree[Token]) -> Code:
        self.last_word = str(name)
        code = super()._call(name, arguments)
        last = arguments.children[-1] if arguments.children else None
        literal = str(last.children[0])[1:-1] if isinstance(last, Tree) and last.data == "text" else None
        self.last_word = str(name)
        if name == "matches" and literal is not None:
            _refuse_bad_pattern(literal)
        elif name == "data" and literal is not None:
            known = [file.removesuffix(".toml") for file in os.listdir(os.path.join(RULES_FOLDER, "data"))]
            if literal not in known:
                raise ExpressionError(f"there is no data table {literal}{did_you_mean(literal, known)}")
        return code

    def _refuse_unknown_key(self, name: str, other_form: str) -> None:
        if name not in self._keys:
            hint = did_you_mean(name, self._keys) or "."
            raise ExpressionError(f"PDF has no key {name}{hint} For a key of your own, write {other_form}")


def _refuse_bad_pattern(pattern: str) -> None:
    try:
        re.compile(pattern)
    except (re.error, OverflowError) as error:
        hint = "; for any text write .* and not *" if pattern.startswith("*") else ""
        raise ExpressionError(f"'{pattern}' is not a regular expression: {error}{hint}") from None
