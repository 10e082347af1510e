"""A record of the findings that are already known, so that only new ones fail a run."""

from __future__ import annotations

import json
import os
import unicodedata
from collections import Counter
from typing import Any, NamedTuple

from validator import __version__
from validator.errors import UsageError
from validator.phrases import steady
from validator.results import FileReport, Finding
from validator.storage.outputs import write_text
from validator.storage.userfiles import read_text

FORMAT = 1
_FORMAT_KEY = "pdfvet-baseline"
_RELEASE_KEY = "worded-by"
_FURTHER_PLACES = "(further places)"


class Known(NamedTuple):
    """What makes a fault the same one in two builds of a file."""

    rule: str
    severity: str
    message: str


class Baseline:
    def __init__(self, path: str | os.PathLike[str], *, may_be_missing: bool = False) -> None:
        self.path = os.fspath(path)
        self._folder = os.path.dirname(os.path.realpath(path))
        self._files: dict[str, Counter[Known]] = {}
        self._release = __version__
        """The release that worded the oldest entries."""
        self.gone = 0
        """How many recorded places the files that were compared no longer have."""
        if os.path.exists(path):
            self._files, self._release = _parse(read_text(path), self.path, may_be_missing)
        elif not may_be_missing:
            raise UsageError(f"there is no baseline {self.path}; record one with --update-baseline")
        self._worded_earlier = set() if self._release == __version__ else set(self._files)

    def record(self, report: FileReport) -> None:
        """Replace what is known of this file. A check that was cut short can only add."""
        name = self._name(report.path)
        found = _total(report)
        self._files[name] = found | self._files.get(name, Counter()) if report.undecided else found
        if not report.undecided:
            self._worded_earlier.discard(name)

    def waive(self, report: FileReport) -> None:
        """Mark the findings that are known, and no more frequent than they were."""
        name = self._name(report.path)
        recorded, found = self._files.get(name, Counter()), _total(report)
        if name in self._worded_earlier:
            recorded = _reworded(recorded, found)
        self.gone += 0 if report.undecided else (recorded - found).total()
        for finding in filter(_is_recordable, report.findings):
            # Of several like faults, nothing tells which is the new one, so none of them is waived.
            places = _places(finding)
            excess = sum(min(count, max(found[known] - recorded[known], 0)) for known, count in places.items())
            if not excess:
                finding.waived = "baseline"
            elif any(recorded[known] for known in places):
                finding.beyond_baseline = excess

    def save(self) -> None:
        """Write it sorted, a fault a line, so that a change is easy to review."""
        blocks = []
        for name, counts in sorted(self._files.items()):
            entries = [{**known._asdict(), "count": count} for known, count in sorted(counts.items())]
            lines = ",\n".join(f"      {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
            blocks += [f"    {json.dumps(name, ensure_ascii=False)}: [\n{lines}\n    ]"] if entries else []
        files = "{\n" + ",\n".join(blocks) + "\n  }" if blocks else "{}"
        release = json.dumps(self._release if self._worded_earlier else __version__)
        text = f'{{\n  "{_FORMAT_KEY}": {FORMAT},\n  "{_RELEASE_KEY}": {release},\n  "files": {files}\n}}\n'
        write_text(self.path, [text])

    def _name(self, path: str) -> str:
        """Name a file from the baseline's folder, the same on every machine and from every working folder."""
        if path != "-" and "://" not in path:
            folder, name = os.path.split(path)
            path = os.path.join(os.path.realpath(folder), name)
            if os.path.splitdrive(path)[0].lower() == os.path.splitdrive(self._folder)[0].lower():
                path = os.path.relpath(path, self._folder)
        return _portable(path)


def _portable(path: str) -> str:
    return unicodedata.normalize("NFC", path.replace("\\", "/"))


def _is_recordable(finding: Finding) -> bool:
    return finding.severity != "info" and finding.waived != "ignore"


def _places(finding: Finding) -> Counter[Known]:
    messages = Counter(steady(location.message or finding.message) for location in finding.locations)
    if unlisted := finding.count - len(finding.locations):
        messages[_FURTHER_PLACES if len(messages) > 1 else steady(finding.message)] += unlisted
    return Counter({Known(finding.rule, finding.severity, message): count for message, count in messages.items()})


def _total(report: FileReport) -> Counter[Known]:
    total: Counter[Known] = Counter()
    for finding in filter(_is_recordable, report.findings):
        total.update(_places(finding))
    return total


def _reworded(recorded: Counter[Known], found: Counter[Known]) -> Counter[Known]:
    """Let what another release recorded, and nothing now matches, stand for faults of the same rule in new words."""
    spare: Counter[tuple[str, str]] = Counter()
    for known, count in recorded.items():
        spare[known.rule, known.severity] += 0 if known in found else count
    reworded = Counter({known: count for known, count in recorded.items() if known in found})
    for known, count in found.items():
        if known not in recorded:
            reworded[known] = min(count, spare[known.rule, known.severity])
            spare[known.rule, known.severity] -= reworded[known]
    return reworded + Counter({Known(*kind, ""): count for kind, count in spare.items()})


def _parse(text: str, path: str, may_be_empty: bool) -> tuple[dict[str, Counter[Known]], str]:
    if not text.strip():
        if may_be_empty:
            return {}, __version__
        raise UsageError(f"the baseline {path} is empty; record it with --update-baseline")
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        is_conflict = text[error.pos :].startswith("<<<<<<<")
        problem = "a merge conflict is unresolved" if is_conflict else f"this is not valid JSON: {error.msg}"
        raise UsageError(f"{path}:{error.lineno}: {problem}") from None
    except (RecursionError, ValueError):
        content = None
    version = content.get(_FORMAT_KEY) if isinstance(content, dict) else None
    if version not in (None, FORMAT):
        raise UsageError(f"{path} has baseline format {version!r}, but this pdfvet reads format {FORMAT}")
    if version is None or not isinstance(content.get("files"), dict):
        raise UsageError(f"{path} is not a baseline; --update-baseline writes one, under a name that is free")
    files = {_portable(name): _counts(entries, f"{path}: {name}") for name, entries in content["files"].items()}
    return files, str(content.get(_RELEASE_KEY, __version__))


def _counts(entries: Any, origin: str) -> Counter[Known]:
    counts: Counter[Known] = Counter()
    for index, entry in enumerate(entries if isinstance(entries, list) else [None], 1):
        match entry:
            case {"rule": str(rule), "severity": str(severity), "message": str(message), "count": int(count)} if (
                count > 0
            ):
                counts[Known(rule, severity, steady(message))] += count
            case _:
                raise UsageError(f"{origin}: entry {index} needs a rule, a severity, a message and a count above 0")
    return counts
