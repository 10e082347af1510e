"""Walks the model once: each kind of subject is found, and every active rule on it is tried."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from itertools import islice

from validator.engine.collector import Collector
from validator.engine.plan import Check, Plan
from validator.engine.rules import TABLE_PREFIX, TABLES
from validator.errors import UndecidableError, own_fault
from validator.faults import Fault
from validator.lazy import lazy
from validator.model.document import Document
from validator.model.subject import DictSubject, Subject
from validator.printable import printable

_BATCH = 4096
_MAX_FAILURES = 20


def cause_of(error: Exception) -> str:
    """Word why a check could not run."""
    if isinstance(error, UndecidableError):
        return printable(str(error))
    if isinstance(error, MemoryError):
        return "the check ran out of memory; if the machine has more, raise the cap with --limit check_bytes=N"
    return printable(own_fault(error))


class Runner:
    def __init__(self, document: Document, plan: Plan, collector: Collector) -> None:
        self._document = document
        self._plan = plan
        self._collector = collector
        self.undecided: dict[str, set[str]] = {}
        """For each cause, the profiles that it leaves undecided."""

    def run(self) -> None:
        file = self._document.file
        if file.security is not None and file.is_locked:
            self.undecided[file.security.lock_reason] = set(self._plan.names)
        with self.guard(self._plan.names):
            file.indirect_objects()  # with objects missing, a finding could be false, so a failure here ends the run
            self._run_rules()
        with self.guard(self._plan.names):
            self.report_faults(file.faults)

    def _run_rules(self) -> None:
        table_checks, passes = [], []
        for on, checks in self._plan.by_subject.items():
            if on == TABLES or on.startswith(TABLE_PREFIX):
                table_checks += checks
            else:
                with self.guard(_profiles(checks)):
                    passes.append((getattr(import_module(checks[0].rule.module), on), checks))
        for kind, checks in sorted(passes, key=lambda work: work[0].runs_last):
            with self.guard(_profiles(checks)):
                self._run_subject(kind, checks)
        if table_checks:
            with self.guard(_profiles(table_checks)):
                self._run_tables()

    @contextmanager
    def guard(self, profiles: Iterable[str]) -> Iterator[None]:
        """Turn whatever stops a piece of work into an undecided verdict for the profiles that need it."""
        try:
            yield
        except Exception as error:  # noqa: BLE001 - reported as the cause
            self._give_up(error, profiles)

    def _give_up(self, error: Exception, profiles: Iterable[str]) -> None:
        security = self._document.file.security
        is_locked = self._document.file.is_locked and isinstance(error, UndecidableError)
        cause = security.lock_reason if security and is_locked else cause_of(error)
        self.undecided.setdefault(cause, set()).update(profiles)

    def _run_subject(self, kind: type[Subject], checks: Sequence[Check]) -> None:
        if kind.needs_password and self._document.file.is_locked:
            return
        judging = [check for check in checks if not check.rule.is_fault]
        reads_through = len(judging) < len(checks)
        found = iter(kind.find(self._document))
        while batch := list(islice(found, _BATCH)):
            for check in judging:
                self._judge(check, batch)
            for subject in batch if reads_through else ():
                try:
                    self.report_faults(subject.faults())
                except UndecidableError as error:
                    self._give_up(error, _profiles(check for check in checks if check.rule.is_fault))

    def _judge(self, check: Check, subjects: Sequence[Subject]) -> None:
        breaking = filter(check.fails, subjects)
        for _ in range(_MAX_FAILURES):  # one subject that cannot be judged does not excuse the others
            try:
                for subject in breaking:
                    self._collector.add(check, subject, subject.place)
            except Exception as error:  # noqa: BLE001 - reported as the cause
                is_house = not self._plan.catalog.has_rule(check.rule.id)
                self._give_up(_blamed(error, check) if is_house else error, check.holdings)
            else:
                return

    def _run_tables(self) -> None:
        from validator.engine.tables.walk import walk_tables

        document, by_subject = self._document, self._plan.by_subject
        wanted = {on.removeprefix(TABLE_PREFIX) for on in by_subject if on.startswith(TABLE_PREFIX)}
        walk = walk_tables(document, self._plan.catalog.tables, wanted)
        # What is wrong inside an object whose syntax was guessed at is an echo of that fault.
        damaged = document.file.damaged
        self.report_faults(fault for fault in walk.faults if getattr(fault.place.source, "owner", None) not in damaged)
        for name in () if document.file.is_locked else sorted(wanted):
            found = [DictSubject(document, item) for item in walk.found.get(name, ()) if item.owner not in damaged]
            for check in by_subject[TABLE_PREFIX + name]:
                self._judge(check, found)

    def report_faults(self, faults: Iterable[Fault]) -> None:
        by_rule = self._plan.by_rule
        for fault in faults:
            if fault.rule not in by_rule:
                if not self._plan.catalog.has_rule(fault.rule):
                    raise LookupError(f"no rule words the fault {fault.rule}")
                continue
            values = {"pdf_version": self._document.version} | fault.values
            clause = fault.values.get("clause")
            for check in by_rule[fault.rule]:
                if check.fails(values):
                    place = fault.place
                    self._collector.add(check, values, lambda: place, clause if isinstance(clause, str) else None)  # noqa: B023


def _blamed(error: Exception, check: Check) -> Exception:
    """Lay a failure in a house rule's own expression at its door. One inside a fact that it reads stays ours."""
    from traceback import walk_tb

    in_fact = any(frame.f_code is lazy.__get__.__code__ for frame, _ in walk_tb(error.__traceback__))
    if in_fact or isinstance(error, UndecidableError | MemoryError):
        return error
    return UndecidableError(f"the house rule {check.rule.id} cannot run ({error}); correct it in its profile")


def _profiles(checks: Iterable[Check]) -> set[str]:
    return {name for check in checks for name in check.holdings}
