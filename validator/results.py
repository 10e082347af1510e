"""What a check returns. The JSON report is these types, field for field."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from validator.previews import Preview
else:
    Preview = Any  # keeps it out of the JSON schema

SCHEMA_VERSION = 1

Severity = Literal["error", "warning", "info"]
Verdict = Literal["pass", "fail", "undecided"]
FailOn = Literal["error", "warning", "never"]
Cell = str | int | float | bool | None

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")
FAILING: dict[FailOn, tuple[Severity, ...]] = {"error": ("error",), "warning": ("error", "warning"), "never": ()}


@dataclass(slots=True)
class Location:
    """One place where a finding applies. What does not apply is null."""

    page: int | None = None
    """Counted from 1."""
    object: int | None = None
    """The number of the nearest indirect object."""
    offset: int | None = None
    """A byte offset in the file."""
    path: str | None = None
    """The way there from the trailer, or through the tag tree."""
    bbox: tuple[float, float, float, float] | None = None
    """Left, bottom, right and top in the page's default user space."""
    value: float | None = None
    """What was measured, in the finding's unit."""
    message: str | None = None
    """The message for this place, where it differs from the finding's."""
    excerpt: str | None = None
    """The offending bytes, with what cannot be printed escaped."""


@dataclass(slots=True)
class Finding:
    """One fault, with all its repeats."""

    rule: str
    severity: Severity
    """The gravest that any requested profile gives it."""
    message: str
    why: str
    fix: str
    clauses: dict[str, str]
    """The clause, for each requested profile that holds the rule."""
    severities: dict[str, Severity]
    """The severity, for each of those profiles."""
    count: int
    locations: list[Location]
    """The first 100."""
    unit: str | None = None
    """The unit of the locations' values."""
    waived: Literal["ignore", "baseline"] | None = None
    """What keeps it from failing the run. It still counts in the verdicts."""
    beyond_baseline: int | None = None
    """If the baseline records this fault, but less often: how many more there are now."""

    def blocks(self, fail_on: FailOn) -> bool:
        """Tell whether it fails the run."""
        return not self.waived and self.severity in FAILING[fail_on]


@dataclass(slots=True)
class Undecided:
    """Why some rules could not run."""

    cause: str
    profiles: list[str]


@dataclass(slots=True)
class Inventory:
    """A list of what the file holds, such as its fonts. Every row has the same keys."""

    name: str
    title: str
    rows: list[dict[str, Cell]]


@dataclass(slots=True, kw_only=True)
class FileReport:
    """The result of checking one file."""

    schema: int = SCHEMA_VERSION
    path: str
    """As it was given."""
    status: Verdict
    """`fail` if a verdict is, else `undecided` if one is, else `pass`."""
    verdicts: dict[str, Verdict]
    findings: list[Finding] = field(default_factory=list)
    undecided: list[Undecided] = field(default_factory=list)
    size: int | None = None
    version: str | None = None
    """The PDF version that the file declares."""
    pages: int | None = None
    producer: str | None = None
    created: str | None = None
    """The creation date, in ISO 8601."""
    claims: list[str] = field(default_factory=list)
    """The profiles that the file says it conforms to."""
    inventories: list[Inventory] = field(default_factory=list)
    preview: Preview | None = field(default=None, repr=False, compare=False, metadata={"exclude": True})
    """Page images and more for the HTML report, if they were asked for. Never in JSON."""

    def outcome(self, fail_on: FailOn = "error") -> Verdict:
        """Tell what the file does to the run, once waivers count. Rules that did not run are never waived."""
        if self.status != "undecided" and any(finding.blocks(fail_on) for finding in self.findings):
            return "fail"
        return "undecided" if self.undecided or self.status == "undecided" else "pass"
