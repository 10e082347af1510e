"""`pdfvet rules`."""

from __future__ import annotations

import argparse

from validator.cli.main import PASSED
from validator.engine.catalog import catalog
from validator.report.terminal import columns


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-p", "--profile", metavar="NAME|FILE.toml", help="only this profile's rules, with its clauses")


def run(arguments: argparse.Namespace) -> int:
    if arguments.profile:
        holdings = catalog().profile(arguments.profile).holdings
        rows = [(rule_id, holding.severity, holding.clause) for rule_id, holding in holdings.items()]
    else:
        rows = [(rule.id, rule.severity, rule.source) for rule in map(catalog().rule, catalog().rule_ids)]
    print(columns(sorted(rows)), end="")
    return PASSED
