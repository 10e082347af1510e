"""Sums up a store. SQLite does the counting, so memory does not grow with the archive."""

from __future__ import annotations

import sqlite3
from typing import Any

from validator.audit_results import AuditSummary, CommonFault, Duplicates, Rate, Suspect

_SHOWN = 12


def _counts(column: str) -> str:
    return ", ".join(f"count(*) FILTER (WHERE {column} = '{name}')" for name in ("pass", "fail", "undecided"))


_BY_STATUS = _counts("status")
_CLAIMED = "claims JOIN verdicts USING (file, profile)"
_FIRST_ERROR = "(SELECT message FROM findings WHERE file = id AND severity = 'error' ORDER BY rowid)"


def summarise(database: sqlite3.Connection, store: str) -> AuditSummary:
    def rows(query: str) -> list[Any]:
        return database.execute(query).fetchall()

    ((*statuses, size, pages, altered),) = rows(
        f"SELECT {_BY_STATUS}, total(size), total(pages), count(former_sha256) FROM files"
    )
    total = Rate("All files", *statuses)
    copies = "SELECT sha256, count(*) AS copies, max(size) AS size, min(given) FROM files WHERE sha256 NOT NULL"
    duplicates = rows(
        f"SELECT *, sum(copies - 1) OVER (), total((copies - 1.0) * size) OVER () FROM ({copies} GROUP BY sha256"
        f" HAVING copies > 1) ORDER BY (copies - 1.0) * size DESC, sha256 LIMIT {_SHOWN}"
    )
    by_claim = f"SELECT profile, {_counts('verdict')} FROM {_CLAIMED} GROUP BY 1 ORDER BY 1"
    by_year = f"SELECT substr(created, 1, 4) AS year, {_BY_STATUS} FROM files GROUP BY 1 ORDER BY year IS NULL, 1"
    by_producer = (
        f"SELECT nullif(producer, ''), {_BY_STATUS} FROM files GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT {_SHOWN}"
    )
    faults = (
        "SELECT rule, severity, count(DISTINCT file) AS files, min(message) FROM findings WHERE severity != 'info'"
        f" GROUP BY rule, severity ORDER BY files DESC, severity, rule LIMIT {_SHOWN}"
    )
    causes = f"SELECT cause, count(*) FROM causes GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT {_SHOWN}"
    return AuditSummary(
        store=store,
        total=total,
        size=int(size),
        pages=int(pages),
        others=rows("SELECT count(*) FROM others")[0][0],
        altered=altered,
        false_claims=rows(f"SELECT count(DISTINCT file) FROM {_CLAIMED} WHERE verdict = 'fail'")[0][0],
        by_claim=[Rate(*row) for row in rows(by_claim)],
        by_year=[Rate(year or "no date", *counts) for year, *counts in rows(by_year)],
        by_producer=_with_rest([Rate(name or "not named", *counts) for name, *counts in rows(by_producer)], total),
        faults=[CommonFault(*row) for row in rows(faults)],
        causes=rows(causes),
        spare_copies=duplicates[0][4] if duplicates else 0,
        spare_size=int(duplicates[0][5]) if duplicates else 0,
        duplicates=[Duplicates(sha256, count, size or 0, path) for sha256, count, size, path, *_ in duplicates],
        suspects=_suspects(database) if altered or total.passed < total.files else [],
    )


def _with_rest(rates: list[Rate], total: Rate) -> list[Rate]:
    rest = Rate(
        "all others",
        total.passed - sum(rate.passed for rate in rates),
        total.failed - sum(rate.failed for rate in rates),
        total.undecided - sum(rate.undecided for rate in rates),
    )
    return [*rates, rest] if rest.files else rates


def _suspects(database: sqlite3.Connection) -> list[Suspect]:
    """Return the files to look at first: a few of each kind of trouble, the gravest kind first."""
    false = f"FROM {_CLAIMED} WHERE file = id AND verdict = 'fail'"
    kinds = {
        "altered": ("former_sha256 NOT NULL", "'its content changed, but its size and date did not'"),
        "unreadable": ("status = 'fail' AND version IS NULL", _FIRST_ERROR),
        "false claim": (
            f"status = 'fail' AND EXISTS (SELECT 1 {false})",
            f"'claims ' || (SELECT group_concat(profile, ' and ') {false}) || ', but does not conform'",
        ),
        "undecided": ("NOT complete", "(SELECT cause FROM causes WHERE file = id)"),
        "most errors": ("status = 'fail'", _FIRST_ERROR),
    }
    found: dict[int, Suspect] = {}
    for kind, (condition, detail) in kinds.items():
        worst = f"SELECT * FROM files WHERE {condition} AND id NOT IN ({', '.join(map(str, found))})"
        order = "ORDER BY errors DESC, path"
        query = f"SELECT id, given, errors, {detail} FROM ({worst} {order} LIMIT {_SHOWN // 3}) {order}"
        found |= {number: Suspect(kind, *described) for number, *described in database.execute(query)}
    return list(found.values())
