"""SARIF 2.1.0, for code scanning: a result for each finding, and for each check that could not run."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path
from typing import Any
from urllib.parse import quote

from validator import __version__
from validator.phrases import steady
from validator.printable import printable
from validator.report.formats import Style
from validator.report.json_lines import compact
from validator.report.paths import from_here
from validator.report.text import describe_location, finding_text, waiver_note
from validator.results import FileReport, Finding

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "info": "note"}
_UNDECIDED = "undecided"
_Json = dict[str, Any]


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    # The results come before the tool, as only they tell which rules to describe.
    yield f'{{"$schema":"{_SCHEMA}","version":"2.1.0","runs":[{{"results":['
    rules: dict[str, _Json] = {}
    separator = "\n"
    for report in reports:
        for result in _results(report, style, rules):
            yield separator + compact(result)
            separator = ",\n"
    driver = {"name": "pdfvet", "version": __version__, "rules": [rules[name] for name in sorted(rules)]}
    yield f'\n],"tool":{compact({"driver": driver})}}}]}}\n'


def _results(report: FileReport, style: Style, rules: dict[str, _Json]) -> Iterator[_Json]:
    artifact = {"uri": _uri(report.path)}
    seen: Counter[str] = Counter()

    def result(rule: str, level: str, message: str, text: str) -> _Json:
        identity = sha256(ascii((rule, steady(message))).encode()).hexdigest()[:16]
        seen[identity] += 1
        return {
            "ruleId": rule,
            "level": level,
            "message": _message(text),
            # A PDF has no lines, but code scanning wants one, and tells alerts apart by its hash.
            "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": {"startLine": 1}}}],
            "partialFingerprints": {"primaryLocationLineHash": f"{identity}:{seen[identity]}"},
        }

    for undecided in report.undecided:
        rules[_UNDECIDED] = _rule(_UNDECIDED, "Some rules could not run.", "Remove the cause, and check again.")
        text = printable(f"{', '.join(undecided.profiles)} could not be decided: {undecided.cause}")
        yield result(_UNDECIDED, "error", undecided.cause, text)
    for finding in report.findings:
        rules.setdefault(finding.rule, _rule(finding.rule, finding.why, finding.fix))
        text = finding_text(finding, style.verbosity, is_labelled=False)
        yield result(finding.rule, _LEVELS[finding.severity], finding.message, text) | _details(finding, artifact)


def _details(finding: Finding, artifact: _Json) -> _Json:
    places = []
    for number, location in enumerate(finding.locations, 1):
        region = {} if location.offset is None else {"region": {"byteOffset": location.offset}}
        words = ": ".join(filter(None, [describe_location(location), location.message]))
        physical = {"artifactLocation": artifact, **region}
        places += [{"id": number, "physicalLocation": physical, "message": _message(words)}] if words else []
    return {
        "relatedLocations": places,
        "occurrenceCount": finding.count,
        "suppressions": [{"kind": "external", "justification": waiver_note(finding)}] if finding.waived else [],
        "properties": {"clauses": {printable(name): clause for name, clause in finding.clauses.items()}},
    }


def _rule(rule: str, why: str, fix: str) -> _Json:
    return {
        "id": rule,
        "shortDescription": {"text": rule},
        "fullDescription": _message(why),
        "help": _message(f"{why} {fix}"),
    }


def _message(text: str) -> _Json:
    """Keep a document's text from reading as a placeholder or a link."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "] (")}


def _uri(path: str) -> str:
    if "://" in path:
        return quote(os.fsencode(path), safe="/:")
    near = from_here(path)
    return Path(near).as_uri() if os.path.isabs(near) else quote(os.fsencode(near))
