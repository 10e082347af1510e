"""An audit's summary for the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from validator.audit_results import AuditSummary, Rate
from validator.phrases import counted
from validator.printable import printable
from validator.report.formats import Style
from validator.report.terminal import columns, paint

_BAR_WIDTH = 20
_LABEL_WIDTH = 48


def percent(part: int, whole: int) -> str:
    """Never round to all or to none: one failure in a million is not 100%."""
    rounded = round(100 * part / whole) if whole else 0
    return ">99%" if rounded == 100 and part < whole else "<1%" if part and not rounded else f"{rounded}%"


def in_bytes(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} PB"


def render_summary(summary: AuditSummary, style: Style) -> Iterator[str]:
    def section(title: str, rows: Sequence[Sequence[str]]) -> str:
        return f"\n{paint(title, 'bold', style.colour)}\n{columns(rows, '  ')}" if rows else ""

    total = summary.total
    counts = f"{total.passed:,} passed, {total.failed:,} failed, {total.undecided:,} undecided"
    yield paint(f"{counted(total.files, 'file')}: {counts}", "bold", style.colour) + "\n"
    yield from (f"  {note}\n" for note in _notes(summary))
    if style.verbosity < 0:
        return
    groups = {"claim": summary.by_claim, "year": summary.by_year, "producer": summary.by_producer}
    for name, rates in groups.items():
        yield section(f"Pass rate by {name}", [_rate_row(rate, style.colour) for rate in rates])
    faults = [
        (counted(fault.files, "file"), f"{fault.severity}[{fault.rule}]", f"e.g. {_cut(fault.example, 70)}")
        for fault in summary.faults
    ]
    yield section("Commonest faults", faults)
    yield section("Why checks could not run", [(counted(files, "file"), cause) for cause, files in summary.causes])
    copies = [(f"{same.copies:,} × {in_bytes(same.size)}", printable(same.path)) for same in summary.duplicates[:5]]
    yield section("Largest duplicates", copies)
    suspects = [(found.kind, f"{printable(found.path)}: {found.detail}") for found in summary.suspects]
    yield section("Look at these first", suspects)
    if summary.suspects and style.verbosity < 1:
        yield "\nFor each file's findings, add -v or --format jsonl. Unchanged files are not checked again.\n"


def _notes(summary: AuditSummary) -> Iterator[str]:
    yield f"{in_bytes(summary.size)}, {counted(summary.pages, 'page')}"
    notes = {
        "altered (new content under the same size and date)": summary.altered,
        "with a false claim of conformance": summary.false_claims,
        "with waived findings, which count here but not in the exit code": summary.waived,
        f"duplicating another ({in_bytes(summary.spare_size)})": summary.spare_copies,
        "passed over as not PDF": summary.others,
    }
    yield from (f"{counted(count, 'file')} {note}" for note, count in notes.items() if count)


def _rate_row(rate: Rate, colour: bool) -> tuple[str, ...]:
    passed = round(_BAR_WIDTH * rate.passed / rate.files)
    decided = round(_BAR_WIDTH * (rate.passed + rate.failed) / rate.files)
    parts = {"pass": "█" * passed, "fail": "░" * (decided - passed), "undecided": "?" * (_BAR_WIDTH - decided)}
    bar = "".join(paint(part, role, colour) for role, part in parts.items())
    share = percent(rate.passed, rate.files).rjust(4)
    return _cut(printable(rate.label), _LABEL_WIDTH), bar, share, f"{rate.passed:,} of {rate.files:,}"


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 1]}…"
