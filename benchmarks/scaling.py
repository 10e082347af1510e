"""Shows that ten times the work costs at most twelve times the time, and that a huge scan takes little memory.

python -m benchmarks.scaling [KIND...] [--profile NAME]...
"""

import argparse
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random

from benchmarks.timing import PDFVET, Command, compare, run_once
from corpus.builder import Entries, Sample, stream_source
from corpus.parts import fonts, tags
from corpus.parts.updates import last_xref

MOST_RATIO = 12
MOST_MEGABYTES = 300
SCAN_PAGES, SCAN_SIDE = 128, 4096


def _set_pages(pdf: Sample, contents: list[str]) -> None:
    kids = [pdf.PAGE, *(pdf.add(Entries(pdf.page, Contents=content)) for content in contents)]
    pdf.pages.update(Kids=f"[{' '.join(kids)}]", Count=str(len(kids)))


def pages(pdf: Sample, count: int) -> None:
    font = fonts.show_text(pdf)
    _set_pages(pdf, [pdf.add_stream("", font.text(f"(Page {page})") * 20, compress=True) for page in range(count)])


def objects(pdf: Sample, count: int) -> None:
    pdf.catalog["Extra"] = f"[{' '.join(pdf.add(f'<< /N {number} /A [(a) 1.5] >>') for number in range(count))}]"


def paths(pdf: Sample, count: int) -> None:
    draw = Random(0).randrange
    lines = (f"{draw(595)} {draw(842)} m {draw(595)} {draw(842)} l S\n" for _ in range(count))
    pdf.put(pdf.CONTENT, stream_source("", "".join(lines), compress=True))


def tagged(pdf: Sample, count: int) -> None:
    tags.tagged(pdf, *(tags.tag("Sect", *["P"] * 49) for _ in range(count // 50)))


def revisions(pdf: Sample, count: int) -> None:
    def append(first: bytes) -> bytes:
        data, previous = bytearray(first), last_xref(first)
        for number in range(5, 5 + count):
            table = b"xref\n%d 1\n%010d 00000 n \n" % (number, len(data))
            data += b"%d 0 obj\n(update)\nendobj\n" % number
            trailer = Entries(pdf.trailer, Size=str(number + 1), Prev=str(previous))
            previous = len(data)
            data += table + f"trailer\n{trailer}\nstartxref\n{previous}\n%%EOF\n".encode()
        return bytes(data)

    pdf.edit(append)


KINDS: dict[str, tuple[Callable[[Sample, int], None], int]] = {
    "pages": (pages, 1000),
    "objects": (objects, 20_000),
    "paths": (paths, 100_000),
    "tags": (tagged, 5000),
    "revisions": (revisions, 2000),
}


def write_scan(path: Path, has_xref: bool) -> None:
    """Write 2 GB of uncompressed page images. The samples are holes in the file, and take no room on disk."""
    pdf, size = Sample(), SCAN_SIDE**2
    head = f"<< /Subtype /Image /Width {SCAN_SIDE} /Height {SCAN_SIDE} /ColorSpace /DeviceGray /BitsPerComponent 8"
    images = [pdf.add(f"{head} /Length {size} >>\nstream\n") for _ in range(SCAN_PAGES)]
    for index, image in enumerate(images):
        pdf.resource("XObject", f"X{index}", image)
    _set_pages(pdf, [pdf.add_stream("", f"595 0 0 842 0 0 cm /X{index} Do") for index in range(SCAN_PAGES)])
    rows = [b"0000000000 65535 f \n"]
    with path.open("wb") as file:
        file.write(b"%PDF-1.7\n%\xb5\xed\xae\xfb\n")
        for number, body in pdf.bodies().items():
            rows.append(b"%010d 00000 n \n" % file.tell())
            file.write(b"%d 0 obj\n%b" % (number, body))
            if f"{number} 0 R" in images:
                file.seek(size, 1)
                file.write(b"\nendstream")
            file.write(b"\nendobj\n")
        if has_xref:
            ending = f"trailer\n{Entries(pdf.trailer, Size=str(len(rows)))}\nstartxref\n{file.tell()}\n%%EOF\n"
            file.write(b"xref\n0 %d\n%b%b" % (len(rows), b"".join(rows), ending.encode()))


def _write(path: Path, kind: str, factor: int) -> None:
    pdf, (fill, count) = Sample(), KINDS[kind]
    fill(pdf, count * factor)
    path.write_bytes(pdf.build())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kinds", nargs="*", default=[*KINDS, "scan", "cut-scan"])
    parser.add_argument("-p", "--profile", action="append")
    parser.add_argument("--rounds", type=int, default=3, help="0 for one run, with none to warm the caches")
    arguments = parser.parse_args()
    check = [PDFVET, "check", *(f"--profile={name}" for name in arguments.profile or ("pdf", "pdfa-2b", "pdfua-1"))]
    print("| Work | CPU | Ten times the work | Ratio | Memory |\n" + "|---" * 5 + "|")
    misses = 0
    # A child inherits the peak memory of its parent, so another process makes the files.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as maker:
        small, large = Path(folder, "small.pdf"), Path(folder, "large.pdf")
        for kind in arguments.kinds:
            if kind in KINDS:
                list(maker.map(_write, (small, large), (kind, kind), (1, 10)))
                commands: list[Command] = [[*check, small], [*check, large]]
                one, ten = compare(commands, arguments.rounds) if arguments.rounds else map(run_once, commands)
                ratio = ten.cpu_seconds / one.cpu_seconds
                row = f"{KINDS[kind][1]:,} {kind} | {one.cpu_seconds:.2f} s | {ten.cpu_seconds:.2f} s | {ratio:.1f}"
            else:
                write_scan(large, has_xref=kind == "scan")
                ten, ratio = run_once([*check, large]), 1
                row = f"{kind} of {large.stat().st_size >> 20:,} MB | {ten.cpu_seconds:.2f} s | |"
            is_miss = ratio > MOST_RATIO or ten.megabytes > MOST_MEGABYTES
            misses += is_miss
            print(f"| {row} | {ten.megabytes:.0f} MB{' MISS' * is_miss} |", flush=True)
    raise SystemExit(bool(misses))


if __name__ == "__main__":
    main()
