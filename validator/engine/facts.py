"""Finds the model's subjects and their declared facts, so that a rule can be checked against them when it loads."""

from __future__ import annotations

import importlib
import inspect
import os
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import validator
from validator.model.subject import Facts, Subject, fact


class FactInfo(NamedTuple):
    annotation: str
    """The type as it is written in the source."""
    is_query: bool
    owner: type


def _fact_modules() -> Iterator[str]:
    root = os.path.dirname(validator.__file__)
    for package in ("model", "render"):
        for folder, _, names in sorted(os.walk(os.path.join(root, package))):
            prefix = os.path.relpath(folder, root).replace(os.sep, ".")
            modules = sorted(name.removesuffix(".py") for name in names if name.endswith(".py"))
            yield from (f"validator.{prefix}.{module}" for module in modules if not module.startswith("__"))


@cache
def fact_classes() -> dict[str, list[type]]:
    """Return, by name, every class whose attributes a rule may read: `Facts` and the model's named tuples."""
    classes: dict[str, list[type]] = {}
    for name in _fact_modules():
        for member in vars(importlib.import_module(name)).values():
            if inspect.isclass(member) and member.__module__ == name and _has_facts(member):
                classes.setdefault(member.__name__, []).append(member)
    return classes


def _has_facts(kind: type) -> bool:
    return issubclass(kind, Facts) or (issubclass(kind, tuple) and hasattr(kind, "_fields"))


@cache
def subjects() -> dict[str, type[Subject]]:
    found: dict[str, type[Subject]] = {}
    for name, classes in fact_classes().items():
        for kind in classes:
            if issubclass(kind, Subject) and found.setdefault(name, kind) is not kind:
                raise TypeError(f"two subjects are called {name}: in {found[name].__module__} and {kind.__module__}")
    return found


@cache
def declared_facts(kind: type) -> dict[str, FactInfo]:
    found = {}
    for owner in reversed(kind.__mro__):
        for name, annotation in inspect.get_annotations(owner).items():
            if "ClassVar" not in str(annotation):
                found[name] = FactInfo(_spelling(annotation), False, owner)
        for name, member in vars(owner).items():
            is_query = getattr(member, "is_query", False) is True
            if is_query or isinstance(member, fact):
                function = member if is_query else member.compute
                found[name] = FactInfo(_spelling(function.__annotations__.get("return", "Any")), is_query, owner)
    return {name: info for name, info in found.items() if not name.startswith("_")}


def _spelling(annotation: object) -> str:
    text = annotation.__name__ if type(annotation) is type else getattr(annotation, "__forward_arg__", str(annotation))
    return re.sub(r"\b(?:[a-z_]+\.)+(?=\w)", "", text)


def classes_in(annotation: str) -> list[type]:
    """Return the fact classes that a value of this type is, or holds, with their subclasses."""
    known = fact_classes()
    named = tuple(kind for word in re.findall(r"\w+", annotation) for kind in known.get(word, ()))
    return [kind for kinds in known.values() for kind in kinds if issubclass(kind, named)] if named else []
