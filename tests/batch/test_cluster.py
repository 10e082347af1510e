import contextlib
import json
import subprocess
from concurrent.futures import Future
from types import SimpleNamespace

import psutil
import pytest

from corpus.builder import Sample
from validator.batch.cluster_worker import Job, examine_batch
from validator.batch.examine import examine
from validator.batch.scratch import Scratch
from validator.engine.checker import CheckRequest
from validator.errors import UsageError
from validator.limits import DEFAULT_LIMITS

GOOD = Sample().build()
BAD = GOOD.replace(b"/Count 1", b"/Count 2")
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")

distributed = pytest.importorskip("distributed")


def test_a_cluster_survives_a_killed_worker_and_a_lost_scheduler_is_a_clear_error(
    write, start, trap, eventually, statuses, query, tmp_path, monkeypatch
):
    def audit(folder):
        return start("audit", folder, "--store", "s.db", "--scheduler", address, stderr=subprocess.PIPE, text=True)

    def start_worker(*options):
        return start("worker", address, *ON_LOOPBACK, "--nthreads", 1, *options, module="dask")

    write({f"in/{number}.pdf": BAD if number % 2 else GOOD for number in range(60)})
    write({"in/hangs.pdf": GOOD, "in/dies.pdf": GOOD, "later/hangs.pdf": GOOD})
    card = tmp_path / "scheduler.json"
    scheduler = start("scheduler", *ON_LOOPBACK, "--port", 0, "--scheduler-file", card, module="dask")
    eventually(lambda: card.exists() and card.read_text().endswith("\n}"))
    address = json.loads(card.read_text())["address"]
    doomed, command = start_worker("--no-nanny"), audit("in")
    (child,) = eventually(trap.stuck)
    assert psutil.Process(child).ppid() == doomed.pid
    doomed.kill()
    trap.release()
    survivor = start_worker()
    assert "checked 62 files" in command.communicate(timeout=120)[1]
    found = statuses()
    assert "died (exit code 9)" in found.pop("in/dies.pdf")
    assert found == {f"in/{n}.pdf": "fail" if n % 2 else "pass" for n in range(60)} | {"in/hangs.pdf": "pass"}
    assert query("SELECT count(*) FROM findings") == [(30,)]

    (tmp_path / "released").unlink()
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "4s")  # how long a client tries to reconnect
    command = audit("later")
    eventually(lambda: len(trap.stuck()) == 2)
    family = psutil.Process(survivor.pid).children(recursive=True)
    scheduler.kill()
    try:
        error = command.communicate(timeout=120)[1]
    finally:
        for process in [psutil.Process(survivor.pid), *family]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
    assert command.returncode == 2
    assert "Traceback" not in error
    assert error.splitlines()[-1].startswith(f"pdfvet: cannot go on with the Dask scheduler at {address}")


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:port", "post://127.0.0.1:1"])
def test_a_malformed_address_is_refused(pdfvet, write, address):
    write({"a.pdf": GOOD})
    assert "such as tcp://HOST:8786" in pdfvet("audit", "a.pdf", "--store", "s.db", "--scheduler", address)[2]


def test_a_worker_with_other_rules_refuses_the_job():
    with pytest.raises(UsageError, match="but this machine has older"):
        examine_batch(Job("token", CheckRequest(), "older"))


def test_a_batch_that_keeps_killing_workers_is_split_so_that_one_file_is_lost(pdfvet, write, statuses, monkeypatch):
    sizes = []

    class Settled(Future):
        def release(self):
            pass

    class FragileClient:
        """Dask gives a task up only after four workers have died of it, which takes too long to stage."""

        def __init__(self, *arguments, **options):
            self.run = self.close = lambda *arguments, **options: None

        def nthreads(self):
            return {"worker": 1}

        def submit(self, function, job, pure):
            future = Settled()
            if any("fatal" in task.entry.given for task in job.tasks):
                sizes.append(len(job.tasks))
                future.set_exception(distributed.KilledWorker("task", SimpleNamespace(address="worker"), 3))
            else:
                future.set_result(([examine(job.request, Scratch(".", DEFAULT_LIMITS), task) for task in job.tasks], 0))
            return future

    monkeypatch.setattr(distributed, "Client", FragileClient)
    names = [f"{name}.pdf" for name in (*range(5), "fatal", *range(5, 12))]
    write(dict.fromkeys(names, GOOD))
    assert pdfvet("audit", *names, "--store", "s.db", "--scheduler", "127.0.0.1:1")[0] == 2
    assert sizes[0] > sizes[-1] == 1
    assert statuses() == dict.fromkeys(names, "pass") | {"fatal.pdf": "every Dask worker that was given the file died"}
