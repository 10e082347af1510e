"""Guides atheris (`pip install atheris`) into one parser. What follows the parser's name goes to libFuzzer.

python -m scripts.fuzz.parsers content -max_total_time=60
"""

import os
import sys
import tempfile
from pathlib import Path

import atheris


def main() -> None:
    os.environ["PDFVET_DEBUG"] = "1"
    with atheris.instrument_imports(include=["validator"]):
        from scripts.fuzz.targets import TARGETS

        if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
            raise SystemExit(f"{__doc__}\nThe parsers: {', '.join(TARGETS)}")
        target = TARGETS[sys.argv[1]]
        seeds = target.seeds()
        for seed in seeds:
            target.run(seed)  # what it imports lazily is instrumented too
    with tempfile.TemporaryDirectory() as folder:
        for index, seed in enumerate(seeds):
            Path(folder, str(index)).write_bytes(seed)
        atheris.Setup([sys.argv[0], "-timeout=10", *sys.argv[2:], folder], target.run)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
