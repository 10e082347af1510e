"""What `inspect` says of a whole file."""

from __future__ import annotations

from collections import Counter

from validator.cos.permissions import may_quote
from validator.engine.catalog import catalog
from validator.engine.wording import show
from validator.model.document import Document
from validator.results import FileReport
from validator.units import MM_PER_POINT

_INFO_KEYS = ("Title", "Author", "Creator", "Producer", "CreationDate", "ModDate")
_ARCHIVAL_LEVELS = ("2a", "2u", "2b", "1a", "1b", "3a", "3u", "3b", "4", "4f", "4e")


def overview(document: Document) -> list[tuple[str, str]]:
    file = document.file
    sections = [section for revision in file.revisions for section in revision.sections]
    kinds = sorted({"stream" if section.is_stream else "table" for section in sections})
    rows = [
        ("Version", f"{'FDF' if file.header.is_fdf else 'PDF'} {document.version:.1f}"),
        ("Size", f"{file.source.size:,} bytes"),
        (
            "Objects",
            f"{len(file.index.offsets) + len(file.index.containers):,}, {len(file.index.containers):,} compressed",
        ),
        ("Revisions", ", ".join(f"{n} ends at byte {r.end}" for n, r in enumerate(file.revisions, 1)) or "unknown"),
        ("Cross-references", " and ".join(kinds) if file.chain.is_whole else "damaged, and rebuilt"),
        ("Linearized", "no" if file.linearization is None else "yes"),
    ]
    if file.security and file.is_locked:
        return [*rows, ("Locked", file.security.lock_reason)]
    from validator.model.metadata.claims import claimed_profiles

    rows += [("Pages", _pages(document)), ("Claims", ", ".join(claimed_profiles(document)) or "none")]
    return rows + [(key, show(text, may_quote(file))) for key in _INFO_KEYS if (text := document.info.string(key))]


def _pages(document: Document) -> str:
    sizes: Counter[str] = Counter()
    for page in document.pages:
        if box := page.media_box:
            scale = page.user_unit * MM_PER_POINT
            sizes[f"{(box[2] - box[0]) * scale:.0f} × {(box[3] - box[1]) * scale:.0f} mm"] += 1
    listed = [size if len(sizes) == 1 else f"{count} of {size}" for size, count in sizes.most_common(4)]
    return f"{len(document.pages):,}" + (f" ({', '.join(listed)})" if listed else "")


def archival_profiles() -> tuple[str, ...]:
    """Return the PDF/A levels, the most useful first."""
    return tuple(catalog().profile(level).name for level in _ARCHIVAL_LEVELS)


def nearest_profile(report: FileReport) -> str:
    """Return the profile with the fewest kinds of error; among equals, a decided one, then the first."""

    def distance(name: str) -> tuple[int, bool]:
        rules = {finding.rule for finding in report.findings if finding.severities.get(name) == "error"}
        return len(rules), report.verdicts[name] == "undecided"

    return min(report.verdicts, key=distance)
