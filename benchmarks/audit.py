"""Audits many small files: throughput, the coordinator's memory, the cost of resuming, and that of Dask.

python -m benchmarks.audit [--files 10000 100000] [--dask 10000]
"""

import argparse
import json
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

from benchmarks.timing import PDFVET, Command, Cost, compare, run_once
from corpus.builder import Sample
from validator.options import available_cores

_ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Moment(NamedTuple):
    files: int
    cpu_seconds: float
    megabytes: float
    """The coordinator's resident size."""
    own_cpu_seconds: float
    """The coordinator's alone."""


def make_files(folder: Path, count: int) -> None:
    """Write one-page files that all differ, a thousand to a folder. One in ten has an error."""
    for number in range(count):
        pdf = Sample()
        pdf.content = f"0 0 m {number} 10 l S"
        pdf.info.update(Producer=f"(Writer {number % 7})", CreationDate=f"(D:{2000 + number % 25}0101)")
        pdf.pages["Count"] = "1" if number % 10 else "2"
        path = folder / str(number // 1000) / f"{number}.pdf"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pdf.build())


def family_cpu(process: psutil.Process) -> float:
    seconds = 0.0
    for member in (process, *process.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(member.cpu_times()[:4])
    return seconds


def follow(command: Command, store: Path) -> tuple[Cost, list[Moment]]:
    """Run an audit, and note how far it is twice a second."""
    start, before, moments = time.perf_counter(), family_cpu(psutil.Process()), []
    own = time.process_time()
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            time.sleep(0.5)
            # The store may not be there yet, and the process may have just gone.
            with suppress(sqlite3.OperationalError, psutil.NoSuchProcess):
                with closing(sqlite3.connect(f"{store.as_uri()}?mode=ro", uri=True)) as database:
                    (files,) = database.execute("SELECT coalesce(max(id), 0) FROM files").fetchone()
                if size := process.memory_info().rss / 1e6:
                    moments.append(Moment(files, family_cpu(process), size, sum(process.cpu_times()[:2])))
    if process.returncode != 1:
        raise SystemExit(f"the audit ended with {process.returncode}, so its time means nothing")
    cpu = family_cpu(psutil.Process()) - before - (time.process_time() - own)
    return Cost(time.perf_counter() - start, cpu, max(moment.megabytes for moment in moments)), moments


@contextmanager
def cluster(folder: Path) -> Iterator[str]:
    """Start a scheduler, and one worker a core, on loopback."""
    card = folder / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments: str) -> None:
            command = [sys.executable, "-m", "dask", *arguments, *_ON_LOOPBACK, "--scheduler-file", str(card)]
            stack.callback(stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL)).kill)

        start("scheduler", "--port", "0")
        for _ in range(available_cores()):
            start("worker", "--nthreads", "1", "--no-nanny")
        from distributed import Client

        with Client(scheduler_file=str(card), timeout=120) as client:
            client.wait_for_workers(available_cores())
        yield json.loads(card.read_text())["address"]


def describe(label: str, cost: Cost, count: int) -> None:
    rates = f"{count / cost.seconds:,.0f} files/s, {count / cost.cpu_seconds:,.0f} a CPU second"
    print(f"  {label}: {cost.seconds:.2f} s, {cost.cpu_seconds:.2f} s of CPU ({rates}), {cost.megabytes:.0f} MB")


def describe_coordinator(moments: list[Moment]) -> None:
    first, last = moments[0], moments[-1]
    if spent := last.own_cpu_seconds - first.own_cpu_seconds:
        print(f"    the coordinator alone: {(last.files - first.files) / spent:,.0f} files a CPU second")


def measure(folder: Path, count: int, with_dask: bool) -> None:
    make_files(folder / "in", count)
    audit: Command = [PDFVET, "audit", folder / "in", "--store"]
    store = folder / "local.db"
    run_once([PDFVET, "check", folder / "in" / "0" / "1.pdf"])  # compiles the rules
    print(f"{count:,} files")
    first, moments = follow([*audit, store], store)
    describe("local pool", first, count)
    describe_coordinator(moments)
    for quarter in range(4):
        within = [moment for moment in moments if quarter < 4 * moment.files / count <= quarter + 1]
        if (files := within[-1].files - within[0].files if within else 0) > 0:
            rate = files / (within[-1].cpu_seconds - within[0].cpu_seconds)
            print(
                f"    quarter {quarter + 1}: {rate:,.0f} files a CPU second, coordinator {within[-1].megabytes:.0f} MB"
            )
    (again,) = compare([[*audit, store]], 1)
    describe("resumed", again, count)
    print(
        f"    {again.seconds / first.seconds:.1%} of the time, {again.cpu_seconds / first.cpu_seconds:.1%} of the CPU"
    )
    print(f"  store: {store.stat().st_size / count:,.0f} bytes a file", flush=True)
    if with_dask:
        with cluster(folder) as address:
            remote, moments = follow([*audit, folder / "dask.db", "--scheduler", address], folder / "dask.db")
        describe("Dask", remote, count)
        describe_coordinator(moments)
        times = remote.seconds / first.seconds, remote.cpu_seconds / first.cpu_seconds
        print(f"    {times[0]:.2f} x the time, {times[1]:.2f} x the CPU")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--files", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--dask", type=int, nargs="*", default=[10_000], help="the sizes to run on Dask too")
    arguments = parser.parse_args()
    for count in arguments.files:
        with TemporaryDirectory() as folder:
            measure(Path(folder), count, count in arguments.dask)


if __name__ == "__main__":
    main()
