"""Times `pdfvet diff` beside diff-pdf-visually, on files that look the same and differ in bytes.

python -m benchmarks.diff 100-pages.pdf 1000-pages.pdf

The peer needs `pip install diff-pdf-visually`, Poppler and ImageMagick. It is run on the first file only.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import PDFVET, Command, compare
from validator.render.compare.settings import DPI

PEER = [sys.executable, "-m", "diff_pdf_visually", "--silent"]
PEER_DPI = 50
# Run apart: a process forked from one that has held the PDF would inherit its peak memory.
REWRITE = """
import sys, pikepdf
source, target, how = sys.argv[1:]
with pikepdf.open(source) as pdf:
    for page in pdf.pages if how == "redrawn" else ():
        page.contents_add(pdf.make_stream(b"q Q "), prepend=True)
    pikepdf.settings.set_flate_compression_level(1)
    pdf.save(target, object_stream_mode=pikepdf.ObjectStreamMode.generate, recompress_flate=True)
"""
REWRITES = {"recompressed": "Recompressed", "redrawn": "Every content stream changed"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    print("| File | Second file | Tool | dpi | Time | CPU | Memory |\n" + "|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for original in arguments.files:
            runs: dict[str, Command] = {}
            for how, label in REWRITES.items():
                copy = Path(folder, f"{how}.pdf")
                subprocess.run([sys.executable, "-c", REWRITE, original, copy, how], check=True)
                subprocess.run([PDFVET, "diff", original, copy], check=True, stdout=subprocess.DEVNULL)
                runs[f"{label} | pdfvet | {DPI}"] = [PDFVET, "diff", original, copy]
            if original == arguments.files[0]:
                runs[f"{label} | pdfvet | {PEER_DPI}"] = [PDFVET, "diff", "--dpi", str(PEER_DPI), original, copy]
                runs[f"{label} | diff-pdf-visually | {PEER_DPI}"] = [*PEER, original, copy]
            for name, cost in zip(runs, compare(list(runs.values()), arguments.rounds), strict=True):
                figures = f"{cost.seconds:.2f} s | {cost.cpu_seconds:.2f} s | {cost.megabytes:.0f} MB"
                print(f"| {original.name} | {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
