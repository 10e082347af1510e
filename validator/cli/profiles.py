"""`pdfvet profiles`."""

from __future__ import annotations

import argparse

from validator.cli.main import PASSED
from validator.engine.catalog import catalog
from validator.phrases import counted
from validator.report.terminal import columns


def configure(parser: argparse.ArgumentParser) -> None:
    """It takes no options."""


def run(arguments: argparse.Namespace) -> int:
    profiles = map(catalog().profile, sorted(catalog().profile_names))
    print(columns((found.name, counted(len(found.holdings), "rule"), found.description) for found in profiles), end="")
    return PASSED
