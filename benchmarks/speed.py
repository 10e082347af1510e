"""Times `pdfvet check` beside `page`, the fastest other validator (`pip install page-validation`).

python -m benchmarks.speed pdfa-2b=invoice.pdf pdfua-1=folder/
"""

import argparse
import sys
from pathlib import Path

from benchmarks.timing import PDFVET, Command, compare

PEER = """
import sys, page
for path in sys.argv[2:]:
    try:
        page.validate_pdf(path, profile=sys.argv[1], limits=page.SafetyLimits.unlimited())
    except page.PageError as error:
        print(error)
"""
IMPORTS = "import lark; from pydantic import BaseModel"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("work", nargs="+", metavar="PROFILE=PATH", help="a file or a folder, and what to check it for")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    (imports,) = compare([[sys.executable, "-c", IMPORTS]], arguments.rounds)
    print(f"`{IMPORTS}` takes {imports.seconds:.3f} s.\n")
    print("| Work | Profile | pdfvet | CPU | Memory | page | Ratio | Default run | Ratio to the profile alone |")
    print("|---" * 9 + "|")
    for work in arguments.work:
        profile, _, name = work.partition("=")
        path = Path(name)
        files = sorted(path.rglob("*.pdf")) if path.is_dir() else [path]
        peer_profile = profile.removeprefix("pdfa-").replace("pdfua-", "ua")
        commands: list[Command] = [
            [PDFVET, "check", "--profile", profile, path],
            [sys.executable, "-c", PEER, peer_profile, *files],
            [PDFVET, "check", path],
        ]
        ours, peer, default = compare(commands, arguments.rounds)
        print(
            f"| {path.name} | {profile} | {ours.seconds:.2f} s | {ours.cpu_seconds:.2f} s | {ours.megabytes:.0f} MB "
            f"| {peer.seconds:.2f} s | {ours.seconds / peer.seconds:.2f} "
            f"| {default.seconds:.2f} s | {default.seconds / ours.seconds:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
