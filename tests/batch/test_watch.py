import errno
import json
import os
import signal
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

from corpus.builder import Sample
from validator.batch import arrivals
from validator.batch.arrivals import Arrivals, stamp_of
from validator.batch.filing import Tray

GOOD = Sample().build()
BAD = GOOD.replace(b"/Count 1", b"/Count 2")
ONCE = ("watch", "in", "--once", "--settle", 0, "-f", "json")


def contents(folder):
    files = [path for path in Path(folder).rglob("*") if path.is_file() and ".pdfvet" not in path.parts]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_each_file_goes_with_its_report_to_the_folder_of_its_outcome(pdfvet, write):
    big = Sample()
    for _ in range(30):
        big.add()
    write({"in/good.pdf": GOOD, "in/order 7/bad": BAD, "in/big.pdf": big.build(), "in/cut.pdf": GOOD[:20]})
    write({"in/ticket.txt": b"rush", "in/next.pdf.part": GOOD})
    code, out, err = pdfvet(*ONCE, "--limit", "objects=20")
    found = contents("in")
    filed = ["pass/good.pdf", "fail/order 7/bad", "fail/cut.pdf", "undecided/big.pdf"]
    assert set(found) == {*filed, *(f"{name}.json" for name in filed), "ticket.txt", "next.pdf.part"}
    assert (code, found["pass/good.pdf"]) == (2, GOOD)
    assert json.loads(found["fail/order 7/bad.json"])["files"][0]["status"] == "fail"
    assert f"(pdf: pass) -> {Path('in/pass/good.pdf')}\n" in out
    assert "ticket.txt stays where it is: it is not a PDF" in err
    assert pdfvet(*ONCE)[:2] == (0, "")


def test_nothing_is_overwritten_and_a_long_name_fits(pdfvet, write):
    before = {"pass/a.pdf": b"an earlier job", "pass/a-2.pdf.json": b"an earlier report"}
    write({f"out/{name}": data for name, data in before.items()} | {"in/a.pdf": GOOD, f"in/{'n' * 250}.pdf": BAD})
    pdfvet(*ONCE, "--to", "out")
    assert contents("in") == {}
    assert contents("out").items() >= (before | {"pass/a-3.pdf": GOOD, f"fail/{'n' * 196}.pdf": BAD}).items()


def test_a_file_that_cannot_be_moved_stays_and_stops_nothing(pdfvet, write):
    write({"in/job/a.pdf": GOOD, "in/pass/job": b"a file where a folder is needed", "in/b.pdf": GOOD})
    code, _, err = pdfvet(*ONCE)
    assert (code, Path("in/job/a.pdf").exists(), Path("in/pass/b.pdf").exists()) == (2, True, True)
    assert "cannot move it" in err


def test_a_file_is_ready_only_when_it_is_still_and_whole(write, tmp_path, monkeypatch):
    watched = Arrivals(str(tmp_path), 3, (), print)

    def is_ready_at(seconds):
        monkeypatch.setattr(arrivals, "time", type("Clock", (), {"monotonic": lambda: seconds}))
        return bool(watched.look())

    write({"a.pdf": GOOD[:100]})
    assert [is_ready_at(seconds) for seconds in (0, 4, 29, 30)] == [False, False, False, True]
    write({"a.pdf": GOOD})
    assert [is_ready_at(seconds) for seconds in (31, 33, 34)] == [False, False, True]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells that a file is open for writing")
def test_a_running_watch_waits_for_the_writer_and_keeps_a_second_one_out(pdfvet, write, start, eventually):
    os.mkdir("in")
    with open("in/slow.pdf", "wb", buffering=0) as slow:
        slow.write(GOOD[:100])
        watch = start("watch", "in", "--settle", 0, stderr=subprocess.PIPE)
        for name in ("first.pdf", "second.pdf"):
            write({name: GOOD})
            os.rename(name, f"in/{name}")
            eventually(Path("in/pass", name).exists)
        assert "another pdfvet is watching in" in pdfvet(*ONCE)[2]
        assert Path("in/slow.pdf").exists()
        slow.write(GOOD[100:])
    eventually(Path("in/pass/slow.pdf").exists)
    assert "slow.pdf" in Path("in/pass/slow.pdf.html").read_text()
    watch.send_signal(signal.SIGTERM)
    assert (watch.communicate()[1], watch.returncode) == (b"pdfvet: watching in; Ctrl-C ends it\n", 130)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("has_links", [True, False])
def test_a_kill_before_any_step_of_a_move_loses_and_doubles_nothing(pdfvet, write, has_links):
    def run_until(step, folder):
        """Return whether the command was killed, as it came to change a name for that time."""
        if child := os.fork():
            return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
        steps = count()

        def hook(event, arguments):
            if event in ("os.rename", "os.link", "os.remove") and folder in str(arguments) and next(steps) == step:
                os.kill(os.getpid(), signal.SIGKILL)
            if event == "os.link" and not has_links:
                raise OSError(errno.EXDEV, "another disk")

        try:
            sys.addaudithook(hook)
            pdfvet("watch", folder, *ONCE[2:])
        finally:
            os._exit(0)

    write({"warm.pdf": GOOD})
    pdfvet("check", "warm.pdf", "-f", "json")
    for step in count():
        folder = f"hot{step}"
        write({f"{folder}/a.pdf": GOOD})
        was_killed = run_until(step, folder)
        run_until(-1, folder)
        found = contents(folder)
        assert (sorted(found), found["pass/a.pdf"]) == (["pass/a.pdf", "pass/a.pdf.json"], GOOD)
        if not was_killed:
            break
    assert step >= 6


def test_a_file_replaced_at_the_last_moment_is_put_back_unfiled(write, tmp_path, monkeypatch):
    write({"in/a.pdf": GOOD, "new.pdf": BAD + b"\n"})
    path, rename = str(tmp_path / "in/a.pdf"), os.rename
    monkeypatch.setattr(os, "rename", lambda old, new: (os.replace(tmp_path / "new.pdf", old), rename(old, new)))
    tray = Tray(str(tmp_path / ".pdfvet"))
    assert tray.file(path, stamp_of(path), str(tmp_path / "pass/a.pdf"), ".txt", ["passed"]) is None
    assert contents(tmp_path) == {"in/a.pdf": BAD + b"\n"}
