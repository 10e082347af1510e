"""The options that say what was ordered from the printer."""

from __future__ import annotations

import argparse

from validator.cli.reading import positive
from validator.job import RuleLimits, job_limits


def add_job_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the print job (with a print-* or gwg2022-* profile)").add_argument
    add("--trim-size", metavar="SIZE", help="the finished size: A5, letter, 210x297mm, 8.5x11in")
    add("--bleed", metavar="LENGTH", help="the bleed needed on each side: 3mm, 0.125in, 9pt, or 0")
    add("--pages", type=positive, metavar="N", help="the number of pages ordered")
    add("--inks", metavar="INKS", help='the inks ordered: CMYK, "K,PANTONE 185 C", or how many')


def read_job(arguments: argparse.Namespace) -> RuleLimits:
    return job_limits(arguments.trim_size, arguments.bleed, arguments.pages, arguments.inks)
