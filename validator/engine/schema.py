"""The form of rule files and profile files."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from validator.errors import UsageError
from validator.phrases import did_you_mean
from validator.results import SEVERITIES, Severity

Text = Annotated[str, Field(min_length=1)]
LimitValues = dict[str, Any]
Model = TypeVar("Model", bound=BaseModel)


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class RuleSpec(_Strict):
    id: Annotated[str, Field(pattern=r"^[a-z0-9-]+/[a-z0-9.-]+$")]
    on: Text
    when: Text | None = None
    require: Text | None = None
    message: Text
    why: Text
    fix: Text
    source: Text
    severity: Severity = "error"
    limits: LimitValues = {}
    value: Text | None = None
    unit: Text | None = None
    group: str | None = None
    damage: bool = False


class RuleFile(_Strict):
    rule: list[RuleSpec] = []


class HoldingSpec(_Strict):
    clause: Text | None = None
    severity: Severity | None = None
    limits: LimitValues = {}


class ProfileSpec(RuleFile):
    format: Literal[1] = 1
    title: str = ""
    description: str = ""
    extends: list[str] | str = []
    limits: LimitValues = {}
    rules: dict[str, bool | Text | HoldingSpec] = {}

    @property
    def parents(self) -> list[str]:
        return [self.extends] if isinstance(self.extends, str) else self.extends


class Mistake(UsageError):
    """A mistake in a rule or profile file. `keys` lead to it, so that its line can be found."""

    def __init__(self, origin: str, keys: tuple[str | int, ...], problem: str, near: str | None = None) -> None:
        super().__init__(f"{origin}: {problem}")
        self.keys, self.problem, self.near = keys, problem, near


_EXPECTED = {
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "list_type": "a list",
    "dict_type": "a table",
    "model_type": "a table",
    "string_too_short": "some text",
    "string_pattern_mismatch": "of the form topic/what-is-wrong, in lower case",
}
_EXPECTED_AT = {
    "extends": 'a profile or a list of them, such as ["pdf", "pdfa-2b"]',
    "format": "1, the only profile format that this pdfvet reads",
    "rule": "written [[rule]], in double brackets",
    "rules": "true, false, a severity, a clause or a table",
}


def validated(model: type[Model], content: dict[str, Any], origin: str) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as invalid:
        # A misspelt key explains a missing one; of a union's branches, the one that got furthest was meant.
        error = max(invalid.errors(), key=lambda error: (error["type"] == "extra_forbidden", len(error["loc"])))
        keys = _written_keys(content, error["loc"])
        raise Mistake(origin, keys, _problem(error, keys, model)) from None


def _written_keys(content: Any, steps: tuple[str | int, ...]) -> tuple[str | int, ...]:
    """Leave out the steps that name a branch of a union, or a key that is missing."""
    keys = []
    for step in steps:
        if step in content if isinstance(content, dict) else isinstance(content, list) and isinstance(step, int):
            keys.append(step)
            content = content[step]
    return tuple(keys)


def _problem(error: ErrorDetails, keys: tuple[str | int, ...], top: type[BaseModel]) -> str:
    name = next(key for key in reversed(keys) if isinstance(key, str))
    given = error["input"]
    if error["type"] == "missing":
        return f"the rule {given.get('id', f'number {int(keys[-1]) + 1}')} has no {error['loc'][-1]}"
    if error["type"] == "extra_forbidden":
        known = (top if len(keys) == 1 else RuleSpec if keys[0] == "rule" else HoldingSpec).model_fields
        if len(keys) > 1 and name in top.model_fields:
            return f"{name} must stand at the top of the file, above the first line in square brackets"
        hint = "; a rule's id belongs under [rules]" if "/" in name else did_you_mean(name, known)
        return f"there is no key {name}{hint or '; there are ' + ', '.join(known)}"
    if name == "severity":
        return f"severity must be error, warning or info, not {given!r}{did_you_mean(str(given), SEVERITIES)}"
    is_outer = len(keys) == 2 if keys[0] == "rules" else len(keys) == 1 or keys[0] == "extends"
    expected = (is_outer and _EXPECTED_AT.get(str(keys[0]))) or _EXPECTED.get(error["type"])
    found = "" if isinstance(given, dict) else f", not {given!r}"
    return f"{name} must be {expected}{found}" if expected else f"{name}: {error['msg']}"
