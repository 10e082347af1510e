"""Writes the pages of docs/ that come from the rules and the code: `make docs`."""

import ast
import inspect
import json
import textwrap
from collections.abc import Iterable
from functools import cache
from itertools import groupby, pairwise
from pathlib import Path

from validator.engine.catalog import catalog
from validator.engine.facts import classes_in, declared_facts, subjects
from validator.limits import DEFAULT_LIMITS, Limits
from validator.model.subject import DictSubject, Subject
from validator.report.diff.json_report import json_schema as diff_schema
from validator.report.json_report import json_schema

DOCS = Path(__file__).parent.parent / "docs"
GENERATED = "`make docs` writes this page."


def table(head: list[str], rows: Iterable[list[str]]) -> str:
    lines = [[" ".join(cell.split()).replace("|", "\\|") for cell in row] for row in [head, *rows]]
    lines.insert(1, ["---"] * len(head))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


@cache
def attribute_docs(kind: type) -> dict[str, str]:
    """Return the strings that stand after a class's annotated attributes."""
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(kind))).body
    assert isinstance(definition, ast.ClassDef)
    return {
        ast.unparse(first.target): str(second.value.value)
        for first, second in pairwise(definition.body)
        if isinstance(first, ast.AnnAssign) and isinstance(second, ast.Expr) and isinstance(second.value, ast.Constant)
    }


def rules_page() -> str:
    profiles = [catalog().profile(name) for name in sorted(catalog().profile_names)]
    page = f"# Rules\n\n{GENERATED} `pdfvet explain RULE` adds the test, the limits and each profile's clause.\n"
    for topic, ids in groupby(sorted(catalog().rule_ids), lambda rule_id: rule_id.partition("/")[0]):
        rows = []
        for rule in map(catalog().rule, ids):
            holders = [profile.name for profile in profiles if rule.id in profile.holdings]
            names = dict.fromkeys("gwg2022-*" if name.startswith("gwg2022") else name for name in holders)
            rows.append([f"`{rule.id}`", rule.why, rule.fix, rule.source, ", ".join(names)])
        page += f"\n## {topic}\n\n" + table(["Rule", "Why it matters", "Fix", "Source", "Profiles"], rows)
    return page


def _readable_classes() -> list[type]:
    """Return the subjects, and every class that their facts lead to."""
    found: list[type] = list(subjects().values())
    for kind in found:
        reached = (other for info in declared_facts(kind).values() for other in classes_in(info.annotation))
        found += [other for other in dict.fromkeys(reached) if other not in found]
    return sorted(found, key=lambda kind: kind.__name__)


def facts_page() -> str:
    page = (
        f"# Subjects and facts\n\n{GENERATED} A [rule](rule-language.md) is `on` a subject and reads its facts. "
        "A class marked as a value cannot be a rule's `on`, but a fact can lead to it.\n"
    )
    classes = _readable_classes()
    for kind in classes:
        rows = []
        for name, info in declared_facts(kind).items():
            if info.owner is kind or info.owner not in classes:
                member = vars(info.owner).get(name)
                is_computed = info.is_query or hasattr(member, "compute")
                doc = member.__doc__ if is_computed else attribute_docs(info.owner).get(name)
                arguments = list(inspect.signature(vars(info.owner)[name]).parameters)[1:] if info.is_query else None
                call = "" if arguments is None else f"({', '.join(arguments)})"
                rows.append([f"`{name}{call}`", f"`{info.annotation}`", doc or ""])
        bases = [base.__name__ for base in kind.__bases__ if base in classes and base not in (Subject, DictSubject)]
        page += f"\n## {kind.__name__}{'' if issubclass(kind, Subject) else ' (value)'}\n\n"
        page += " ".join((vars(kind).get("__doc__") or "").split())
        page += "".join(f" It has the facts of [{base}](#{base.lower()})." for base in bases) + "\n"
        page += "\n" + table(["Fact", "Type", "Meaning"], rows) if rows else ""
    return page


def limits_page() -> str:
    rows = [
        [f"`{name}`", f"{value:,}", attribute_docs(Limits)[name]] for name, value in DEFAULT_LIMITS._asdict().items()
    ]
    return (
        f"# Safety limits\n\n{GENERATED} A file that is over a limit is `undecided`, unless an error is "
        "already certain, and the report names the limit. `--limit NAME=N`, or `limits=` in Python, changes one.\n\n"
        + table(["Limit", "Default", "Bounds"], rows)
    )


def pages() -> dict[str, str]:
    return {
        "rules.md": rules_page(),
        "facts.md": facts_page(),
        "limits.md": limits_page(),
        "report.schema.json": json.dumps(json_schema(), indent=2) + "\n",
        "diff.schema.json": json.dumps(diff_schema(), indent=2) + "\n",
    }


if __name__ == "__main__":
    for file_name, text in pages().items():
        (DOCS / file_name).write_text(text, encoding="utf-8")
