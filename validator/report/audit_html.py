"""An audit's summary as one HTML page with charts."""

from __future__ import annotations

from collections.abc import Iterator

from validator.audit_results import AuditSummary
from validator.report.audit_text import in_bytes, percent
from validator.report.formats import Style
from validator.report.templating import fill


def render_summary(summary: AuditSummary, style: Style) -> Iterator[str]:
    return fill("audit.html.j2", summary=summary, percent=percent, in_bytes=in_bytes)
