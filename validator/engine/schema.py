"""The form of rule files and profile files."""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from validator.errors import UsageError
from validator.results import Severity
from validator.suggest import did_you_mean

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


_KEYS = {key for model in (RuleSpec, HoldingSpec, ProfileSpec) for key in model.model_fields}


def validated(model: type[Model], content: dict[str, Any], origin: str) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as invalid:
        error = max(invalid.errors(), key=lambda error: len(error["loc"]))
        where = ".".join(str(step) for step in error["loc"])
        problem = error["msg"]
        if error["type"] == "extra_forbidden":
            problem = f"there is no such key{did_you_mean(str(error['loc'][-1]), _KEYS)}"
        raise UsageError(f"{origin}: {where}: {problem}") from None
