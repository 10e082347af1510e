"""What an audit's summary says."""

from typing import NamedTuple

from validator.results import Severity


class Rate(NamedTuple):
    """How the files of one group fared."""

    label: str
    passed: int
    failed: int
    undecided: int

    @property
    def files(self) -> int:
        return self.passed + self.failed + self.undecided


class CommonFault(NamedTuple):
    rule: str
    severity: Severity
    files: int
    example: str
    """One file's message."""


class Duplicates(NamedTuple):
    """Files with the same content."""

    sha256: str
    copies: int
    size: int
    path: str
    """That of one of them."""


class Suspect(NamedTuple):
    """A file to look at first."""

    kind: str
    path: str
    errors: int
    detail: str


class AuditSummary(NamedTuple):
    store: str
    total: Rate
    size: int
    pages: int
    others: int
    """Files that are no PDFs."""
    altered: int
    """Files whose content changed under the same size and date."""
    false_claims: int
    """Files that fail a standard that they claim."""
    by_claim: list[Rate]
    """By the verdict of the claimed profile alone."""
    by_year: list[Rate]
    by_producer: list[Rate]
    faults: list[CommonFault]
    causes: list[tuple[str, int]]
    """Why rules could not run, and on how many files."""
    spare_copies: int
    spare_size: int
    duplicates: list[Duplicates]
    suspects: list[Suspect]
    waived: int = 0
    """Files with a finding that this run waives."""
