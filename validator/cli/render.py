"""`pdfvet render`."""

from __future__ import annotations

import argparse
import os
import re

from validator.cli.console import note, with_progress
from validator.cli.main import PASSED, UNDECIDED
from validator.cli.reading import add_jobs_option, add_reading_options, positive, read_input, read_options
from validator.cos.file import open_file
from validator.errors import UndecidableError, UsageError
from validator.model.document import Document
from validator.phrases import counted
from validator.printable import printable
from validator.render.export import export_pages, permitted_dpi
from validator.render.plates.export import USUAL_INK_LIMIT, export_plates
from validator.render.ranges import PageRanges
from validator.render.view import BOXES, RenderSettings, checked_dpi
from validator.storage.outputs import refuse_overwriting, write_whole

_PAGE = "{page}"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a PDF, or - for standard input")
    add("-o", "--output", default=".", metavar="FOLDER|NAME.png", help=f"in a name, {_PAGE} is the page's number")
    add("--pages", metavar="RANGES", help="such as 1-3,7,10- (default: all)")
    add("--dpi", type=float, default=RenderSettings().dpi, metavar="N", help="default: %(default)s")
    add("--box", choices=BOXES, default="crop", help="the part of the page to draw (default: crop)")
    add("--rotate", type=int, choices=(0, 90, 180, 270), default=0, help="degrees clockwise, on top of the page's own")
    add("--grey", action="store_true", help="one channel instead of RGB")
    add("--plates", action="store_true", help="one image for each ink, and a heat map of the total")
    add("--max-ink", type=positive, default=USUAL_INK_LIMIT, metavar="PERCENT", help="red on the heat map above this")
    add("--no-annotations", action="store_true", help="leave out annotations and form fields")
    add("--no-antialiasing", action="store_true", help="leave edges hard")
    add_jobs_option(parser)
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> int:
    ranges, dpi = PageRanges.parse(arguments.pages), checked_dpi(arguments.dpi)
    with Document(open_file(read_input(arguments.file), read_options(arguments))) as document:
        if (permitted := permitted_dpi(document, dpi)) < dpi:
            note(f"the file permits only low-quality printing, so it is rendered at {permitted:g} dpi")
        paths = _paths(arguments.file, arguments.output, _chosen(ranges, len(document.pages)), len(document.pages))
        smooth, annotated = not arguments.no_antialiasing, not arguments.no_annotations
        settings = RenderSettings(permitted, arguments.box, arguments.grey, smooth, annotated, arguments.rotate)
        if arguments.plates:
            return _write_plates(document, paths, settings, arguments)
        exported = export_pages(document, list(paths), settings, arguments.jobs)
        code = PASSED
        for view, png in with_progress(exported, len(paths), "Rendering"):
            if isinstance(png, UndecidableError):
                note(f"page {view.page} cannot be rendered: {png}")
                code = UNDECIDED
                continue
            if view.dpi < permitted:
                note(f"page {view.page} is over the limit render_pixels, so it is rendered at {view.dpi:.3g} dpi")
            write_whole(paths[view.page], png)
            print(printable(paths[view.page]))
    return code


def _write_plates(
    document: Document, paths: dict[int, str], settings: RenderSettings, arguments: argparse.Namespace
) -> int:
    code = PASSED
    exported = export_plates(document, list(paths), settings, arguments.max_ink, arguments.jobs)
    for separated, (number, path) in zip(with_progress(exported, len(paths), "Separating"), paths.items(), strict=True):
        if isinstance(separated, UndecidableError):
            note(f"page {number} cannot be separated into plates: {separated}")
            code = UNDECIDED
            continue
        view, plates, heat_map = separated
        if view.dpi < settings.dpi:
            note(f"page {number} is over the limit render_pixels, so it is separated at {view.dpi:.3g} dpi")
        names = _file_names(["total", *(plate.ink for plate in plates)])
        for name, png in zip(names, [heat_map, *(plate.png for plate in plates)], strict=True):
            target = f"{path[:-4]}-{name}{path[-4:]}"
            _spare_input(target, arguments.file)
            write_whole(target, png)
            print(printable(target))
    return code


def _file_names(inks: list[str]) -> list[str]:
    """Make ink names, which the document chooses, safe and distinct on any file system."""
    names: dict[str, str] = {}
    for position, ink in enumerate(inks):
        name = re.sub(r"\W+", "_", ink)[:48]
        name = f"{name}-{position}" if name.casefold() in names else name
        names[name.casefold()] = name
    return list(names.values())


def _spare_input(path: str, file: str) -> None:
    refuse_overwriting(path, [] if file == "-" else [file], "the file to render")


def _chosen(ranges: PageRanges, page_count: int) -> list[int]:
    missing = [span.start for span in ranges.spans if span.start > page_count]
    if missing:
        raise UsageError(f"there is no page {missing[0]}: the file has {counted(page_count, 'page')}")
    return ranges.among(page_count)


def _paths(file: str, output: str, numbers: list[int], page_count: int) -> dict[int, str]:
    is_name = output.lower().endswith(".png")
    if is_name and _PAGE not in output and len(numbers) > 1:
        raise UsageError(f"{len(numbers):,} pages do not fit in {output}: put {_PAGE} in the name, or give a folder")
    stem = "page" if file == "-" else os.path.splitext(os.path.basename(file))[0]
    paths = {}
    for number in numbers:
        digits = str(number).zfill(len(str(page_count)))
        path = output.replace(_PAGE, digits) if is_name else os.path.join(output, f"{stem}-{digits}.png")
        _spare_input(path, file)
        paths[number] = path.removeprefix(os.curdir + os.sep)
    return paths
