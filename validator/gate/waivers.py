"""Marks the findings that a team has decided to live with. Verdicts stay as they are."""

from __future__ import annotations

import fnmatch
import os
from collections.abc import Collection, Iterable

from validator.engine.catalog import catalog
from validator.engine.plan import UNREADABLE
from validator.errors import UsageError
from validator.gate.baseline import Baseline
from validator.phrases import did_you_mean
from validator.results import FileReport


class Waivers:
    """Rules to ignore, and a baseline of known findings.

    `ignore` holds rule ids, or patterns such as `font/*`. `profiles` names the house profiles whose own rules they
    may mean. With `update_baseline`, each report is recorded before it is compared, and `save` writes the record.
    """

    def __init__(
        self,
        ignore: Iterable[str] = (),
        baseline: str | os.PathLike[str] | None = None,
        *,
        update_baseline: bool = False,
        profiles: Iterable[str | os.PathLike[str]] = (),
    ) -> None:
        if update_baseline and baseline is None:
            raise UsageError("--update-baseline needs the file's name: add --baseline FILE")
        patterns = [ignore] if isinstance(ignore, str) else list(ignore)
        known = rule_ids(profiles) if patterns else ()
        self._ignored = {rule for pattern in patterns for rule in rules_matching(pattern, known)}
        self._is_updating = update_baseline
        self.baseline = None if baseline is None else Baseline(baseline, may_be_missing=update_baseline)

    def apply(self, report: FileReport) -> FileReport:
        """Set `waived` on the report's findings, and return it."""
        for finding in report.findings:
            finding.waived = "ignore" if finding.rule in self._ignored else None
            finding.beyond_baseline = None
        if self.baseline:
            if self._is_updating:
                self.baseline.record(report)
            self.baseline.waive(report)
        return report

    def save(self) -> None:
        if self.baseline and self._is_updating:
            self.baseline.save()


def rule_ids(profiles: Iterable[str | os.PathLike[str]]) -> list[str]:
    """Return the ids of the built-in rules, and of those that these profiles add."""
    return [*catalog().rule_ids, *(rule for name in profiles for rule in catalog().profile(os.fspath(name)).own_rules)]


def rules_matching(pattern: str, known: Collection[str]) -> list[str]:
    wanted = pattern.strip().lower()
    # No rule runs on a file that cannot be read, so a wildcard must not let one through by accident.
    matched = [rule for rule in fnmatch.filter(known, wanted) if rule != UNREADABLE or rule == wanted]
    if not matched:
        topics = {f"{rule.partition('/')[0]}/*" for rule in known}
        hint = did_you_mean(wanted, [*known, *topics]) or "; give an id as reports show it, such as font/not-embedded"
        raise UsageError(f"there is no rule {pattern} to ignore{hint}")
    return matched
