"""A project's standing choices, from `pdfvet.toml` or `[tool.pdfvet]` in `pyproject.toml`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import MappingProxyType
from typing import Any, NamedTuple

from validator.engine.catalog import catalog
from validator.errors import UsageError
from validator.job import job_limits
from validator.limits import limits_with
from validator.phrases import did_you_mean
from validator.results import FAILING, FailOn
from validator.storage.toml_file import Keys, TomlFile
from validator.storage.userfiles import beside, settings_files

FORMAT = 1
JOB_OPTIONS = ("trim_size", "bleed", "pages", "inks")

# Checked by hand, as importing pydantic would double the time of a small check.
_KINDS: dict[str, tuple[tuple[type, ...], str]] = {
    "format": ((int,), f"{FORMAT}, the version of this file's format (--format chooses a report's)"),
    "profiles": ((list, str), 'a list such as ["pdf", "pdfa-2b"]'),
    "fail-on": ((str,), '"error", "warning" or "never"'),
    "ignore": ((list, str), 'a list such as ["font/not-embedded"]'),
    "baseline": ((str,), "the name of a file"),
    "decode-images": ((bool,), "true or false"),
    "limits": ((dict,), "a table such as { nesting = 500 }"),
    "trim-size": ((str,), 'a size such as "A5" or "210x297mm"'),
    "bleed": ((str, int, float), 'a length such as "3mm"'),
    "pages": ((int,), "a whole number"),
    "inks": ((str, int, list), 'a list such as ["CMYK", "PANTONE 185 C"], or a number'),
}


class Settings(NamedTuple):
    """Paths in it can be opened from the working folder."""

    profiles: tuple[str, ...] = ()
    fail_on: FailOn = "error"
    ignore: tuple[str, ...] = ()
    baseline: str | None = None
    decode_images: bool = False
    limits: Mapping[str, int] = MappingProxyType({})
    job: Mapping[str, Any] = MappingProxyType({})
    """What was ordered from the printer, by the names of `validator.check`'s arguments."""

    def job_for(self, profiles: tuple[str, ...]) -> Mapping[str, Any]:
        """Return the job, unless other profiles have been chosen that have no use for it."""
        if not self.job or not profiles or profiles == self.profiles:
            return self.job
        read = {name for own in profiles for held in catalog().profile(own).holdings.values() for name in held.limits}
        return {option: value for option, value in self.job.items() if job_limits(**{option: value})[0][0] in read}


def nearest_settings(start: str | os.PathLike[str]) -> Settings:
    return next(filter(None, map(load_settings, settings_files(start))), Settings())


def load_settings(path: str) -> Settings | None:
    """Return None for a `pyproject.toml` that has none."""
    file = TomlFile(path)
    tools = file.content.get("tool")
    if isinstance(tools, dict) and "pdfvet" in tools:
        if not isinstance(tools["pdfvet"], dict):
            raise file.mistake(("tool", "pdfvet"), "tool.pdfvet must be a table")
        return _Reader(file, ("tool", "pdfvet"), tools["pdfvet"]).settings()
    return None if os.path.basename(path) == "pyproject.toml" else _Reader(file, (), file.content).settings()


class _Reader:
    def __init__(self, file: TomlFile, table: Keys, written: dict[str, Any]) -> None:
        self._file = file
        self._keys: dict[str, Keys] = {}
        self._values: dict[str, Any] = {}
        for key, value in written.items():
            name = key.replace("_", "-")
            if name not in _KINDS:
                hint = did_you_mean(name, _KINDS) or f"; there are {', '.join(_KINDS)}"
                if name in ("rule", "rules", "extends"):
                    hint = "; it belongs in a house profile, a file of its own that `profiles` names"
                raise file.mistake((*table, key), f"there is no setting {key}{hint}")
            if name in self._values:
                raise file.mistake((*table, key), f"{name} is set twice")
            self._keys[name], self._values[name] = (*table, key), value
            if type(value) not in _KINDS[name][0] or value == "":
                raise self._wrong(name)
            if isinstance(value, list) and not all(isinstance(item, str) for item in value):
                raise self._wrong(name)

    def settings(self) -> Settings:
        values = self._values
        if values.get("format", FORMAT) != FORMAT:
            raise self._wrong("format")
        fail_on = values.get("fail-on", "error").strip().lower()
        if fail_on not in FAILING:
            raise self._wrong("fail-on", did_you_mean(fail_on, FAILING))
        profiles = tuple(map(self._profile, self._list("profiles")))
        baseline = beside(self._file.path, values["baseline"]) if "baseline" in values else None
        decode_images = values.get("decode-images", False)
        return Settings(profiles, fail_on, self._ignore(profiles), baseline, decode_images, self._limits(), self._job())

    def _profile(self, name: str) -> str:
        if not name.lower().endswith(".toml"):
            with self._blaming("profiles", name):
                return catalog().profile(name).name
        if not os.path.isfile(path := beside(self._file.path, name)):
            raise self._file.mistake(self._keys["profiles"], f"there is no file {path}", name)
        return path

    def _ignore(self, profiles: tuple[str, ...]) -> tuple[str, ...]:
        if not (patterns := self._list("ignore")):
            return ()
        from validator.gate.waivers import rule_ids, rules_matching

        known = rule_ids(profiles)
        for pattern in patterns:
            with self._blaming("ignore", pattern):
                rules_matching(pattern, known)
        return patterns

    def _limits(self) -> dict[str, int]:
        for name, value in self._values.get("limits", {}).items():
            with self._blaming("limits", name, name):
                limits_with({name.replace("-", "_"): value})
        return {name.replace("-", "_"): value for name, value in self._values.get("limits", {}).items()}

    def _job(self) -> dict[str, Any]:
        job = {}
        for option in JOB_OPTIONS:
            if (name := option.replace("_", "-")) in self._values:
                job[option] = self._values[name]
                with self._blaming(name):
                    job_limits(**{option: job[option]})
        return job

    def _list(self, name: str) -> tuple[str, ...]:
        value = self._values.get(name, [])
        return tuple(map(str.strip, [value] if isinstance(value, str) else value))

    def _wrong(self, name: str, hint: str = "") -> UsageError:
        problem = f"{name} must be {_KINDS[name][1]}, not {self._values[name]!r}{hint}"
        return self._file.mistake(self._keys[name], problem)

    @contextmanager
    def _blaming(self, name: str, near: str | None = None, *inner: str) -> Iterator[None]:
        try:
            yield
        except UsageError as error:
            raise self._file.mistake((*self._keys[name], *inner), str(error), near) from None
