"""`pdfvet completion`."""

from __future__ import annotations

import argparse

import shtab

from validator.cli.main import COMMANDS, PASSED, build_parser
from validator.engine.catalog import catalog


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=shtab.SUPPORTED_SHELLS)
    parser.epilog = 'For bash, put this in ~/.bashrc: eval "$(pdfvet completion bash)"'


def run(arguments: argparse.Namespace) -> int:
    parser = build_parser(list(COMMANDS))
    _offer_values(parser)
    print(shtab.complete(parser, arguments.shell))
    return PASSED


def _offer_values(parser: argparse.ArgumentParser) -> None:
    """Tell shtab of the values that argparse does not list, because it takes others too."""
    for action in parser._actions:
        if isinstance(action.choices, dict) and action.nargs == argparse.PARSER:
            for command in action.choices.values():
                _offer_values(command)
        elif action.dest == "profile":
            action.choices = sorted(catalog().profile_names)
        elif action.metavar == "RULE":
            action.choices = sorted(catalog().rule_ids)
        elif action.nargs != 0 and not action.choices and (not action.option_strings or _names_a_path(action)):
            action.complete = shtab.FILE  # type: ignore[attr-defined]


def _names_a_path(action: argparse.Action) -> bool:
    return any(word in str(action.metavar) for word in ("FILE", "PATH", "FOLDER", "DIR"))
