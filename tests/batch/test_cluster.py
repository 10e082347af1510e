import contextlib
import json
import subprocess

import psutil
import pytest

from corpus.builder import Sample

GOOD = Sample().build()
BAD = GOOD.replace(b"/Count 1", b"/Count 2")
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")

pytest.importorskip("distributed")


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
