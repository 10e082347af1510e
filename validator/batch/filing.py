"""Moves a file and its report out of a hot folder, so that a kill at any moment loses and overwrites nothing.

The report and a plan are written to a tray inside the hot folder. Renaming the PDF into the tray commits the move.
From there each goes to its place. Whoever finds a tray with a PDF in it finishes the move.
"""

from __future__ import annotations

import contextlib
import errno
import filecmp
import json
import os
import shutil
from collections.abc import Iterable
from itertools import count
from typing import Any

from validator.batch.arrivals import Stamp, stamp_of
from validator.errors import UsageError
from validator.storage.cache import fingerprint
from validator.storage.outputs import write_text, write_whole

PLAN_VERSION = 1
_LONGEST_STEM_BYTES = 200


class Tray:
    def __init__(self, folder: str) -> None:
        self._plan, self._pdf, self._report = (
            os.path.join(folder, name) for name in ("plan.json", "held.pdf", "report")
        )

    @property
    def held(self) -> str | None:
        """The path of the PDF in the tray, if a move is unfinished."""
        return self._pdf if os.path.exists(self._pdf) else None

    def file(self, path: str, stamp: Stamp, target: str, ending: str, report: Iterable[str]) -> str | None:
        """Move `path` to `target` or a free name like it, and return where. None if it has changed since `stamp`."""
        if self.held:
            raise FileExistsError(errno.EEXIST, "an earlier move is unfinished", self._pdf)
        os.makedirs(os.path.dirname(target), exist_ok=True)
        write_text(self._report, report)
        source, wanted = os.path.abspath(path), os.path.abspath(target)
        plan = {"version": PLAN_VERSION, "source": source, "stamp": stamp, "wanted": wanted, "ending": ending}
        write_whole(self._plan, json.dumps(plan | {"target": _free_name(wanted, ending)}).encode())
        if stamp_of(path) != stamp:
            return None
        os.rename(path, self._pdf)
        return self.finish()

    def finish(self) -> str | None:
        """Complete the move that is in the tray, if there is one, and return where the file has been filed."""
        if not self.held:
            return None
        plan = self._read_plan()
        held = stamp_of(self._pdf)
        # Some file systems number a file anew when it is renamed.
        if held is None or [held.size, held.modified] != plan["stamp"][:2]:
            while not _move_new(self._pdf, _free_name(plan["source"], "")):  # it is not the file that was checked
                pass
            return None
        # The report goes first, so that whatever picks up the PDF finds it there.
        while not (_place(self._report, plan["target"] + plan["ending"]) and _place(self._pdf, plan["target"])):
            plan["target"] = _free_name(plan["wanted"], plan["ending"])
            write_whole(self._plan, json.dumps(plan).encode())
        for done in (self._pdf, self._report, self._plan):
            with contextlib.suppress(FileNotFoundError):
                os.unlink(done)
        return str(plan["target"])

    def _read_plan(self) -> dict[str, Any]:
        try:
            with open(self._plan, "rb") as file:
                plan: dict[str, Any] = json.load(file)
        except (FileNotFoundError, ValueError):
            plan = {}
        if plan.get("version") != PLAN_VERSION:
            raise UsageError(f"{self._pdf} was being moved, and this pdfvet cannot tell where; put it back by hand")
        return plan


def _free_name(wanted: str, ending: str) -> str:
    """Return the first of job.pdf, job-2.pdf, ... that is not taken, and whose report's name is not."""
    folder, name = os.path.split(wanted)
    stem, extension = os.path.splitext(name)
    while len(os.fsencode(stem + extension)) > _LONGEST_STEM_BYTES:  # a number and the ending must still fit
        stem, extension = (stem[:-1], extension) if len(stem) > len(extension) else (stem, extension[:-1])
    names = (os.path.join(folder, f"{stem}{f'-{number}' if number > 1 else ''}{extension}") for number in count(1))
    return next(path for path in names if not (os.path.lexists(path) or os.path.lexists(path + ending)))


def _move_new(source: str, target: str) -> bool:
    if placed := _place(source, target):
        with contextlib.suppress(FileNotFoundError):
            os.unlink(source)
    return placed


def _place(source: str, target: str) -> bool:
    """Make `target` appear whole, with the content of `source`. False if something else has that name."""
    if os.path.lexists(target):
        filecmp.clear_cache()
        return os.path.isfile(target) and filecmp.cmp(source, target, shallow=False)  # as a killed run left it
    os.makedirs(os.path.dirname(target), exist_ok=True)
    try:
        os.link(source, target)  # unlike a rename, this never replaces a file
    except FileExistsError:
        return False
    except OSError:  # another disk, or one without links
        return _place_copy(source, target)
    return True


def _place_copy(source: str, target: str) -> bool:
    # Named after the tray, so that the next try reuses what a killed one left.
    copy = os.path.join(os.path.dirname(target), f".pdfvet-{fingerprint(os.fsencode(os.path.abspath(source)))}.part")
    try:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(copy)  # it may be a link to a file that was filed
        with open(source, "rb") as original, open(copy, "xb") as written:
            shutil.copyfileobj(original, written)
            written.flush()
            os.fsync(written.fileno())
        with contextlib.suppress(PermissionError):  # not every share lets dates be set
            shutil.copystat(source, copy)
        try:
            os.link(copy, target)
        except OSError:
            if os.path.lexists(target):
                return False
            os.rename(copy, target)
        return True
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(copy)
