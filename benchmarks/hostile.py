"""Checks each file of corpus/hostile.py under a 2 GB cap, and prints its time, memory and answer.

python -m benchmarks.hostile [NAME_PREFIX...] [--profile NAME]...
"""

import argparse
import json
import os
import resource
import subprocess
import tempfile
from pathlib import Path

from benchmarks.timing import PDFVET
from corpus.hostile import HOSTILE

PROFILES = ["pdf", "pdfa-2b", "pdfua-1", "print-sheetfed"]
SECONDS = 15
MEMORY = 2 * 10**9


def _cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


def _answer(output: bytes) -> tuple[bool, str]:
    """Return whether the report is a proper answer, and its gist."""
    if not output:
        return False, "stopped at the time cap"
    report = json.loads(output)
    causes = [undecided["cause"].partition(";")[0] for undecided in report.get("undecided", ())]
    errors = [finding["rule"] for finding in report["findings"] if finding["severity"] == "error"]
    return all("the limit" in cause for cause in causes), f"{report['status']}: {'; '.join(causes or errors[:2])}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", default=[""])
    parser.add_argument("-p", "--profile", action="append", help="with commas, several in one run")
    arguments = parser.parse_args()
    print("| File | Size | Profile | CPU | Memory | Answer |\n" + "|---" * 6 + "|")
    misses = 0
    with tempfile.TemporaryDirectory() as folder:
        for name in (name for name in HOSTILE if name.startswith(tuple(arguments.names))):
            path = Path(folder, f"{name}.pdf")
            size = path.write_bytes(HOSTILE[name]())
            for profile in arguments.profile or PROFILES:
                chosen = [f"--profile={name}" for name in profile.split(",")]
                command = [PDFVET, "check", "--format=jsonl", *chosen, str(path)]
                with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=_cap) as process:
                    assert process.stdout
                    is_proper, answer = _answer(process.stdout.read())
                    usage = os.wait4(process.pid, 0)[2]
                seconds = usage.ru_utime + usage.ru_stime
                is_miss = not is_proper or seconds > SECONDS
                misses += is_miss
                cost = f"{seconds:.1f} s | {usage.ru_maxrss >> 10} MB"
                print(f"| {name} | {size:,} | {profile} | {cost} | {'MISS ' * is_miss}{answer} |", flush=True)
    raise SystemExit(bool(misses))


if __name__ == "__main__":
    main()
