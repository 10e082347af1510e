"""Checks randomly damaged files, and keeps one for each place where pdfvet breaks or stalls.

python -m scripts.fuzz.files OUTPUT_FOLDER [SEED_FOLDER...] --seconds 600
"""

import argparse
import json
import os
import re
import resource
import signal
import time
import traceback
from pathlib import Path
from random import Random

from corpus.mutation import mutate
from corpus.registry import all_cases
from scripts.fuzz.exercise import exercise, random_profiles

_LARGEST_SEED = 150_000
_CPU_SECONDS = 5
_MEMORY = 2 << 30


class Stalled(BaseException):
    """No `Exception`, so that the engine does not turn it into a verdict."""


def _stall(*_: object) -> None:
    raise Stalled


def _place_of(error: BaseException) -> str:
    ours = [frame for frame in traceback.extract_tb(error.__traceback__) if f"validator{os.sep}" in frame.filename]
    where = (
        f"{Path(ours[-1].filename).stem}-{ours[-1].name.strip('<>')}"
        if ours
        else re.sub("[^a-z]+", "-", str(error))[-60:]
    )
    return f"{type(error).__name__}-{where}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("output", type=Path)
    parser.add_argument("seeds", nargs="*", type=Path, help="folders of PDFs to damage, beside the project's cases")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-p", "--profile", action="append", help="default: a few at random for each file")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    os.environ["PDFVET_DEBUG"] = "1"
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    signal.signal(signal.SIGPROF, _stall)

    cases = all_cases()
    found = sorted(path for folder in arguments.seeds for path in folder.rglob("*.pdf"))
    paths = [path for path in found if path.stat().st_size <= _LARGEST_SEED]
    random, end = Random(arguments.seed), time.monotonic() + arguments.seconds
    runs, places = 0, set()
    while time.monotonic() < end:
        takes_path = paths and random.random() < 0.5
        seed = random.choice(paths).read_bytes() if takes_path else random.choice(cases).sample().build()
        data, profiles = mutate(seed, random), arguments.profile or random_profiles(random)
        runs += 1
        signal.setitimer(signal.ITIMER_PROF, _CPU_SECONDS)
        try:
            exercise(data, profiles)
        except (Exception, Stalled) as error:  # noqa: BLE001 - kept as a result
            signal.setitimer(signal.ITIMER_PROF, 0)
            if (place := _place_of(error)) not in places:
                places.add(place)
                (arguments.output / f"{place}.pdf").write_bytes(data)
                (arguments.output / f"{place}.txt").write_text(f"{json.dumps(profiles)}\n{traceback.format_exc()}")
                print(f"{runs}: {place}", flush=True)
        signal.setitimer(signal.ITIMER_PROF, 0)
    print(f"{runs:,} files, {len(places)} places")
    raise SystemExit(bool(places))


if __name__ == "__main__":
    main()
