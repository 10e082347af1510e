"""Times a whole preflight beside Ghostscript's tiffsep device, which only separates.

python -m benchmarks.plates 100-pages.pdf

tiffsep runs at the resolution at which pdfvet searches for heavy ink. A preflight renders only the pages that need it,
so the last row also times pdfvet writing every plate of every page.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

from benchmarks.timing import PDFVET, Command, compare
from validator.render.plates.coverage import SEARCH_PER_MM

DPI = f"{SEARCH_PER_MM * 25.4:g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    if not shutil.which("gs"):
        raise SystemExit("Ghostscript (gs) is not installed")
    print(f"| File | Command, at {DPI} dpi | Time | CPU | Memory |\n" + "|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for file in arguments.files:
            runs: dict[str, Command] = {
                "pdfvet check -p print-sheetfed": [PDFVET, "check", "-p", "print-sheetfed", file],
                "gs -sDEVICE=tiffsep": ["gs", "-q", "-sDEVICE=tiffsep", f"-r{DPI}", "-o", Path(folder, "%d.tif"), file],
                "pdfvet render --plates": [PDFVET, "render", "--plates", "--dpi", DPI, "-o", folder, file],
            }
            for name, cost in zip(runs, compare(list(runs.values()), arguments.rounds), strict=True):
                figures = f"{cost.seconds:.2f} s | {cost.cpu_seconds:.2f} s | {cost.megabytes:.0f} MB"
                print(f"| {file.name} | `{name}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
