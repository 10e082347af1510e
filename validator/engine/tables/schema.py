"""What a file in rules/tables/ may say (docs/tables.md)."""

from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator

Version = Literal["1.0", "1.1", "1.2", "1.3", "1.4", "1.5", "1.6", "1.7", "2.0"]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class Condition(Strict):
    when: str
    because: str


class Advice(Strict):
    that: str
    to: str


class Case(Strict):
    when: str
    type: str


class EntrySchema(Strict):
    type: str | None = None
    """Absent only where the entry changes an inherited one."""
    cases: list[Case] = []
    required: bool | Condition = False
    forbidden: bool | Condition = False
    inheritable: bool = False
    direct: bool = False
    require: str | None = None
    must: str | None = None
    advise: Advice | None = None
    should: bool = False
    default: bool | int | float | str | list[Any] | None = None
    since: Version | None = None
    deprecated: Version | None = None
    source: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_type(cls, given: object) -> object:
        return {"type": given} if isinstance(given, str) else given

    @model_validator(mode="after")
    def _has_words(self) -> Self:
        if bool(self.require) != bool(self.must):
            raise ValueError("require and must go together")
        return self


class TableSchema(Strict):
    title: str
    source: str
    extends: list[str] = []
    stream: bool | Literal["either"] | None = None
    since: Version | None = None
    deprecated: Version | None = None
    when: str | None = None
    also: dict[str, str] = {}
    by: str | None = None
    entries: dict[str, EntrySchema]

    @model_validator(mode="before")
    @classmethod
    def _gather_entries(cls, given: object) -> object:
        """Every key that is not one of the table's own is a key of the PDF dictionary."""
        if not isinstance(given, dict):
            return given
        own = {key: value for key, value in given.items() if key in cls.model_fields}
        if isinstance(own.get("extends"), str):
            own["extends"] = [own["extends"]]
        return own | {"entries": {key: value for key, value in given.items() if key not in own}}
