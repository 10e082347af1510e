"""What `check`, `audit` and `watch` share: the options, the outputs, the waivers and the exit code."""

from __future__ import annotations

import argparse
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from validator.cli.console import note, wants_colour
from validator.cli.job import add_job_options, read_job
from validator.cli.main import FAILED, PASSED, UNDECIDED
from validator.cli.reading import add_jobs_option, add_reading_options, read_options
from validator.engine.checker import CheckRequest, prepare
from validator.engine.inventories import MAKERS
from validator.errors import UsageError
from validator.report.formats import FORMATS, Style, format_for, render
from validator.results import FAILING, FileReport
from validator.storage.outputs import refuse_bad_reports, write_text
from validator.storage.userfiles import settings_files

if TYPE_CHECKING:
    from validator.gate.waivers import Waivers
    from validator.report.delivery import Renderer

_EXIT_CODES = {"pass": PASSED, "fail": FAILED, "undecided": UNDECIDED}
_STANDARD_OUTPUT = "-"


def add_checking_options(parser: argparse.ArgumentParser, *, outputs: bool = True) -> None:
    """Add all that `Checking` reads. A command that names its own reports leaves out `--output`."""
    add = parser.add_argument
    profile_help = "repeatable (default: pdf, and what the file claims)"
    add("-p", "--profile", action="append", default=[], metavar="NAME|FILE.toml", help=profile_help)
    add("-f", "--format", choices=FORMATS, type=str.lower, help="default: text, or by the ending of --output")
    if outputs:
        add("-o", "--output", action="append", default=[], metavar="FILE", help="write a report here too; repeatable")
    else:
        parser.set_defaults(output=[])
    add_jobs_option(parser)
    add("--decode-images", action="store_true", help="decode every image in full, to find damage inside it")
    add("--inventory", action="append", default=[], choices=[*MAKERS, "all"], help="list these too; repeatable")
    volume = parser.add_mutually_exclusive_group()
    volume.add_argument("-v", "--verbose", action="store_true", help="add reasons, every place and the inventories")
    volume.add_argument("-q", "--quiet", action="store_true", help="print only the verdicts")
    gate = parser.add_argument_group("what fails the run, and settings")
    add = gate.add_argument
    add("--fail-on", choices=FAILING, type=str.lower, help="the mildest finding that does (default: error)")
    add("--ignore", action="append", default=[], metavar="RULE", help="waive a rule, or several: 'font/*'; repeatable")
    add("--baseline", metavar="FILE", help="waive the findings that this file records")
    add("--update-baseline", action="store_true", help="record the present findings in the baseline")
    settings = gate.add_mutually_exclusive_group().add_argument
    settings("--settings", metavar="FILE", help="default: the nearest pdfvet.toml, or [tool.pdfvet] in pyproject.toml")
    settings("--no-settings", action="store_true", help="read no settings file")
    add_job_options(parser)
    add_reading_options(parser)


class Checking:
    """One run's choices. Every mistake in them is raised here, before any PDF is read."""

    def __init__(self, arguments: argparse.Namespace, inputs: Sequence[str] = (), formats: Iterable[str] = ()) -> None:
        """No output may overwrite one of `inputs`. `formats` are those that the command renders by itself."""
        arguments = _with_settings(arguments)
        self.printed, self.outputs = _formats(arguments.format, arguments.output)
        self.jobs: int = arguments.jobs
        listed = tuple(MAKERS if arguments.verbose or "all" in arguments.inventory else arguments.inventory)
        self.style = Style(False, arguments.verbose - arguments.quiet, arguments.fail_on or "error", listed)
        self.request = _request(arguments, listed, [self.printed, *self.outputs.values(), *formats])
        prepare(self.request)
        self._waivers = _waivers(arguments)
        written = [*self.outputs, *([arguments.baseline] if arguments.update_baseline else [])]
        read = [*inputs, *arguments.profile, arguments.settings, arguments.password_file, arguments.key]
        refuse_bad_reports(written, [*read, None if arguments.update_baseline else arguments.baseline])
        self.exit_code = PASSED
        """That of all reports judged so far."""

    @property
    def has_waivers(self) -> bool:
        return self._waivers is not None

    def request_for(self, file_count: int) -> CheckRequest:
        """Return the request for a run of known size, with previews if an output shows them."""
        if not any(FORMATS[name].shows_previews for name in (self.printed, *self.outputs.values())):
            return self.request
        from validator.previews import picture_budget

        return self.request._replace(picture_bytes=picture_budget(file_count))

    def judge(self, report: FileReport) -> FileReport:
        """Mark what is waived, and count the file in the exit code."""
        report = self._waivers.apply(report) if self._waivers else report
        self.exit_code = max(self.exit_code, _EXIT_CODES[report.outcome(self.style.fail_on)])
        return report

    def deliver(self, reports: Iterable[FileReport], own: Mapping[str, Renderer] | None = None) -> int:
        """Judge and print the reports as they come, write the outputs, and return the exit code.

        `own` holds the command's renderers for the formats that it words in its own way.
        """
        renderers: dict[str, Renderer] = {name: partial(render, name) for name in FORMATS}
        renderers.update(own or {})
        judged = map(self.judge, reports)
        if self.outputs:
            from tempfile import TemporaryFile

            from validator.report.delivery import Spool

            with TemporaryFile() as file:
                spool = Spool(file)
                self._print(renderers[self.printed], spool.keeping(judged))
                for path, name in self.outputs.items():
                    write_text(path, renderers[name](spool, self.style._replace(is_file=True)))
        else:
            self._print(renderers[self.printed], judged)
        self.finish()
        return self.exit_code

    def finish(self) -> None:
        """Save the baseline if that was asked for, or say that it has grown stale."""
        if self._waivers and (baseline := self._waivers.baseline):
            self._waivers.save()
            if baseline.gone:
                stale = f"{baseline.gone:,} of the places in {baseline.path} no longer fail"
                note(f"{stale}; drop them with --update-baseline")

    def _print(self, renderer: Renderer, reports: Iterator[FileReport]) -> None:
        sys.stdout.writelines(renderer(reports, self.style._replace(colour=wants_colour())))
        deque(reports, maxlen=0)  # a summary need not read them, but the exit code does


def _with_settings(arguments: argparse.Namespace) -> argparse.Namespace:
    """Fill in from the settings file what the command line leaves open. Ignored rules and limits add up."""
    arguments.ignore = [rule for rules in arguments.ignore for rule in rules.split(",") if rule.strip()]
    arguments.known_profiles = arguments.profile
    if arguments.no_settings or not (arguments.settings or any(settings_files(""))):
        return arguments
    from validator.gate.settings import load_settings, nearest_settings

    settings = load_settings(arguments.settings) if arguments.settings else nearest_settings("")
    if settings is None:
        raise UsageError(f"{arguments.settings} has no [tool.pdfvet] table")
    merged = {
        "profile": arguments.profile or list(settings.profiles),
        "known_profiles": [*arguments.profile, *settings.profiles],
        "fail_on": arguments.fail_on or settings.fail_on,
        "ignore": [*settings.ignore, *arguments.ignore],
        "baseline": arguments.baseline or settings.baseline,
        "decode_images": arguments.decode_images or settings.decode_images,
        "limit": [*(f"{name}={value}" for name, value in settings.limits.items()), *arguments.limit],
    }
    job = {k: value for k, value in settings.job_for(tuple(arguments.profile)).items() if vars(arguments)[k] is None}
    return argparse.Namespace(**(vars(arguments) | merged | job))


def _formats(chosen: str | None, paths: Sequence[str]) -> tuple[str, dict[str, str]]:
    """Return the format to print, and that of each output. `chosen` goes to the output that is left for it."""
    files = [path for path in paths if path != _STANDARD_OUTPUT]
    if len(files) < len(paths) or not files:
        return chosen or "text", {path: format_for(path) for path in files}
    by_ending = {path: format_for(path, chosen) for path in files}
    if chosen is None or chosen in by_ending.values():
        return "text", by_ending
    if len(files) > 1 or (chosen == "github" and by_ending[files[0]] != "text"):
        return chosen, by_ending
    return "text", {files[0]: chosen}


def _request(arguments: argparse.Namespace, listed: Sequence[str], formats: Sequence[str]) -> CheckRequest:
    """Return what to check, with all that the formats need in order to show it."""
    needs = [FORMATS[name] for name in formats]
    wanted = {*listed, *(name for need in needs for name in need.inventories)}
    inventories = tuple(name for name in MAKERS if name in wanted)
    options = read_options(arguments)._replace(decode_images=arguments.decode_images)
    return CheckRequest(tuple(arguments.profile), options, inventories, job=read_job(arguments))


def _waivers(arguments: argparse.Namespace) -> Waivers | None:
    if not (arguments.ignore or arguments.baseline or arguments.update_baseline):
        return None
    from validator.gate.waivers import Waivers

    update, profiles = arguments.update_baseline, arguments.known_profiles
    return Waivers(arguments.ignore, arguments.baseline, update_baseline=update, profiles=profiles)
