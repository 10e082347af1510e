"""Turns a rule as written into a rule that runs."""

from __future__ import annotations

from collections.abc import Collection

from validator.engine.expressions import ExpressionError, compile_expression, compile_failure, compile_template
from validator.engine.facts import subjects
from validator.engine.rules import TABLE_PREFIX, TABLES, Rule
from validator.engine.schema import RuleSpec
from validator.errors import UsageError
from validator.model.subject import DictSubject
from validator.phrases import did_you_mean


def compile_rule(spec: RuleSpec, tables: Collection[str], origin: str) -> Rule:
    try:
        subject = subject_of(spec.on, tables)
        reads = subject if spec.require else None
        written = {"message": spec.message, "when": spec.when, "require": spec.require}
        return Rule(
            id=spec.id,
            on=spec.on,
            module="" if subject is DictSubject else subject.__module__,
            severity=spec.severity,
            source=spec.source,
            why=spec.why,
            fix=spec.fix,
            unit=spec.unit,
            limits=spec.limits,
            is_fault=spec.require is None,
            is_damage=spec.damage,
            fails=compile_failure(spec.when, spec.require, reads, spec.limits),
            message=compile_template(spec.message, reads, spec.limits),
            group=None if spec.group is None else compile_template(spec.group, reads, spec.limits),
            value=compile_expression(spec.value, reads, limits=spec.limits) if spec.value else None,
            written={key: text for key, text in written.items() if text},
        )
    except ExpressionError as error:
        raise UsageError(f"{origin}: rule {spec.id}: {error}") from None


def subject_of(on: str, tables: Collection[str]) -> type:
    if on == TABLES or (on.startswith(TABLE_PREFIX) and on.removeprefix(TABLE_PREFIX) in tables):
        return DictSubject
    if on in subjects():
        return subjects()[on]
    known = [*subjects(), *(TABLE_PREFIX + name for name in tables)]
    raise ExpressionError(f"there is no subject {on}{did_you_mean(on, known)}")
