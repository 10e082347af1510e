"""Walks the model once: each kind of subject is found, and every active rule on it is tried."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

from validator.engine.collector import Collector
from validator.engine.plan import Check, Pass, Plan
from validator.engine.rules import TABLE_PREFIX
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
        for work in self._plan.passes:
            with self.guard(work.profiles):
                self._run_pass(work)
        if self._plan.table_profiles:
            with self.guard(self._plan.table_profiles):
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

    def _run_pass(self, work: Pass) -> None:
        if work.kind.needs_password and self._document.file.is_locked:
            return
        found = iter(work.kind.find(self._document))
        while batch := list(islice(found, _BATCH)):
            for check in work.judging:
                self._judge(check, batch)
            for subject in batch if work.fault_profiles else ():
                try:
                    self.report_faults(subject.faults())
                except UndecidableError as error:
                    self._give_up(error, work.fault_profiles)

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
        if walk.locked:
            raise walk.locked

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
