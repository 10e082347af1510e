"""`pdfvet explain`."""

from __future__ import annotations

import argparse

from validator.cli.console import wants_colour
from validator.cli.main import PASSED
from validator.engine.catalog import catalog
from validator.report.terminal import columns, paint


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("rule", metavar="RULE", help="a rule's id, such as font/not-embedded")
    parser.add_argument("-p", "--profile", metavar="NAME|FILE.toml", help="as this profile holds it")


def run(arguments: argparse.Namespace) -> int:
    names = [arguments.profile] if arguments.profile else sorted(catalog().profile_names)
    profiles = [catalog().profile(name) for name in names]
    rule = profiles[0].own_rules.get(arguments.rule) or catalog().rule(arguments.rule)
    colour = wants_colour()
    rows = [("Message", rule.written["message"]), ("Why", rule.why), ("Fix", rule.fix), ("Source", rule.source)]
    rows += [("On", rule.on)] if not rule.is_fault else []
    rows += [(key.title(), " ".join(rule.written[key].split())) for key in ("when", "require") if key in rule.written]
    print(f"{paint(rule.id, 'bold', colour)}\n\n{columns(rows, '  ')}")
    held = [
        (profile.name, holding.severity, holding.clause, ", ".join(f"{k} = {v}" for k, v in holding.limits.items()))
        for profile in profiles
        if (holding := profile.holdings.get(rule.id))
    ]
    print(
        f"{paint('Profiles', 'bold', colour)}\n\n{columns(held, '  ')}" if held else "No profile here holds it.\n",
        end="",
    )
    if rule.is_damage:
        print("\nAny other profile reports it as a warning.")
    return PASSED
