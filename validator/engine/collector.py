"""Gathers breaches into findings: the repeats of one fault become one finding."""

from __future__ import annotations

import math
from collections.abc import Callable

from validator.engine.locator import Locator
from validator.engine.plan import Check
from validator.engine.runtime import bind
from validator.engine.wording import render
from validator.faults import Place
from validator.results import SEVERITIES, Finding

MAX_LOCATIONS = 100
MAX_FINDINGS_PER_RULE = 25
"""Past this, a rule's further faults share one finding, in which each location has its own message."""

_REST = "\0"


class _Tally:
    """The findings of one check."""

    def __init__(self, check: Check) -> None:
        rule = check.rule
        self.message = bind(rule.message, check.limits)
        self.group = rule.group and bind(rule.group, check.limits)
        self.value = rule.value and bind(rule.value, check.limits)
        self.findings: dict[str, Finding] = {}


class Collector:
    def __init__(self, locator: Locator, may_quote: bool) -> None:
        self._locator = locator
        self._may_quote = may_quote
        self._tallies: dict[Check, _Tally] = {}

    def add(self, check: Check, subject: object, place: Callable[[], Place], clause: str | None = None) -> None:
        """Count one breach. `subject` is what the rule's templates read."""
        tally = self._tallies.get(check) or self._tallies.setdefault(check, _Tally(check))
        message = None if tally.group else render(tally.message(subject), self._may_quote)
        key = render(tally.group(subject), self._may_quote) if tally.group else str(message)
        if key not in tally.findings and len(tally.findings) >= MAX_FINDINGS_PER_RULE:
            key = _REST
        finding = tally.findings.get(key)
        if finding and finding.count >= MAX_LOCATIONS:
            finding.count += 1
            return
        message = message or render(tally.message(subject), self._may_quote)
        finding = finding or tally.findings.setdefault(key, _new_finding(check, message, clause))
        finding.count += 1
        location = self._locator.locate(place())
        location.message = None if message == finding.message else message
        value = tally.value(subject) if tally.value else None
        if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
            location.value = round(value, 4)
        finding.locations.append(location)

    def findings(self) -> list[Finding]:
        """Return the findings, gravest first; damage leads, as it can explain what follows."""
        merged: dict[object, Finding] = {}
        for tally in self._tallies.values():
            for key, finding in tally.findings.items():
                # Profiles with different limits run a rule apart, and may still find the very same.
                twin = merged.setdefault((finding.rule, key, finding.message, finding.count), finding)
                twin.clauses |= finding.clauses
                twin.severities |= finding.severities
                twin.severity = min(twin.severities.values(), key=SEVERITIES.index)
        damage = {check.rule.id for check in self._tallies if check.rule.is_damage}
        return sorted(merged.values(), key=lambda f: (SEVERITIES.index(f.severity), f.rule not in damage, f.rule))


def _new_finding(check: Check, message: str, clause: str | None) -> Finding:
    rule = check.rule
    severities = {name: holding.severity for name, holding in check.holdings.items()}
    # A fault may name its own clause, as a table does; it replaces only a clause that the profile left to the rule.
    clauses = {
        name: clause if clause and holding.clause == rule.source else holding.clause
        for name, holding in check.holdings.items()
    }
    severity = min(severities.values(), key=SEVERITIES.index)
    return Finding(rule.id, severity, message, rule.why, rule.fix, clauses, severities, 0, [], rule.unit)
