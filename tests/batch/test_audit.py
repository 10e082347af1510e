import hashlib
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from corpus.builder import Sample
from validator.batch.audit import Tally
from validator.cli.audit_progress import progress_line

GOOD = Sample().build()
BAD = GOOD.replace(b"/Count 1", b"/Count 2")
AUDIT = ("audit", "in", "--store", "s.db")


def checked(error_output):
    return int(re.search(r"checked (\d+) file", error_output)[1])


def overwrite_unnoticed(path, data):
    status = os.stat(path)
    Path(path).write_bytes(data)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def test_the_reports_are_those_of_check_and_the_store_holds_their_facts(pdfvet, write, query):
    write({"in/a.pdf": GOOD, "in/b größe'; --.PDF": BAD, "in/sub/c.pdf": b""})
    expected = pdfvet("check", "in", "-f", "jsonl")[:2]
    assert pdfvet(*AUDIT, "-f", "jsonl")[:2] == expected
    assert query("SELECT path, size, sha256, status FROM files ORDER BY path")[0] == (
        os.path.abspath("in/a.pdf"),
        len(GOOD),
        hashlib.sha256(GOOD).hexdigest(),
        "pass",
    )
    assert query("SELECT rule FROM findings ORDER BY 1") == [("file/unreadable",), ("page/count-wrong",)]
    assert pdfvet("audit", "--store", "s.db", "-f", "jsonl") == (*expected, "")
    assert sorted(os.listdir()) == ["in", "s.db", "s.db-lock"]


def test_only_new_changed_and_undecided_files_are_checked_again(pdfvet, write, statuses):
    write({"in/same.pdf": GOOD, "in/changed.pdf": GOOD, "in/touched.pdf": BAD, "in/notes": b"notes"})
    assert checked(pdfvet(*AUDIT)[2]) == 3
    code, out, err = pdfvet(*AUDIT, "-v", "-o", "all.json")
    assert (code, checked(err), len(json.loads(Path("all.json").read_text())["files"])) == (1, 0, 3)
    assert "error[page/count-wrong]: a page tree node's Count is 2" in out
    write({"in/changed.pdf": BAD + b"\n", "in/new.pdf": GOOD, "in/notes": GOOD})
    os.utime("in/touched.pdf", (1, 1))
    assert checked(pdfvet(*AUDIT)[2]) == 3
    assert [name for name, status in sorted(statuses().items()) if status == "fail"] == [
        "in/changed.pdf",
        "in/touched.pdf",
    ]
    for _ in range(2):
        code, _, err = pdfvet(*AUDIT, "--limit", "objects=1")
        assert (code, checked(err)) == (2, 5)


def test_changed_profiles_and_options_check_everything_again(pdfvet, write):
    write({"in/a.pdf": BAD, "house.toml": b'extends = "base.toml"', "base.toml": b'extends = "pdf"'})
    for options in ([], ["--decode-images"], ["-p", "pdfa-2b"], ["--limit", "nesting=99"], ["-p", "house.toml"]):
        assert [checked(pdfvet(*AUDIT, *options)[2]) for _ in range(2)] == [1, 0]
    assert checked(pdfvet(*AUDIT, "-p", "house.toml", "--limit", "check_seconds=99", "-j", 1)[2]) == 0
    write({"base.toml": b'extends = "pdf"\n[rules]\n"page/count-wrong" = false'})
    os.utime("house.toml", (1, 1))  # this process keeps a profile until its own file changes
    code, _, err = pdfvet(*AUDIT, "-p", "house.toml")
    assert (code, checked(err)) == (0, 1)


def test_new_built_in_rules_check_everything_again(pdfvet, write, monkeypatch):
    write({"in/a.pdf": GOOD})
    pdfvet(*AUDIT)
    monkeypatch.setattr("validator.batch.rules_key.rules_version", lambda: "later")
    assert checked(pdfvet(*AUDIT)[2]) == 1


def test_a_house_rule_has_the_same_version_in_every_process(write, start, monkeypatch):
    rule = """
        id = "house/size"
        on = "Page"
        require = "number in [1, 'a', 'b', 'c']"
        message = "the page is not the first"
        why = "We print single sheets."
        fix = "Split the file."
    """
    write({"in/a.pdf": GOOD, "house.toml": f'extends = "pdf"\n[[rule]]\n{rule}'.encode()})
    for seed, count in (("1", 1), ("2", 0)):
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        assert checked(start(*AUDIT, "-p", "house.toml", stderr=subprocess.PIPE, text=True).communicate()[1]) == count


def test_a_reread_flags_a_silent_change_until_it_is_undone_or_accepted(pdfvet, write, query):
    write({"in/a.pdf": GOOD, "in/b.pdf": GOOD})
    pdfvet(*AUDIT)
    rotten = GOOD.replace(b"595", b"594")
    overwrite_unnoticed("in/a.pdf", rotten)
    assert pdfvet(*AUDIT)[0] == 0
    code, out, err = pdfvet(*AUDIT, "--reread")
    assert (code, checked(err)) == (1, 1)
    assert re.search(r"altered +in.a\.pdf", out)
    assert query("SELECT former_sha256 FROM files WHERE former_sha256 NOT NULL") == [
        (hashlib.sha256(GOOD).hexdigest(),)
    ]
    assert [pdfvet(*AUDIT)[0], pdfvet(*AUDIT, "--reread")[0]] == [1, 1]
    overwrite_unnoticed("in/a.pdf", GOOD)
    assert pdfvet(*AUDIT, "--reread")[0] == 0
    overwrite_unnoticed("in/a.pdf", rotten)
    assert pdfvet(*AUDIT, "--reread")[0] == 1
    os.utime("in/a.pdf", (1, 1))
    assert pdfvet(*AUDIT)[0] == 0


def test_a_pdf_found_by_content_that_rots_past_recognition_is_flagged(pdfvet, write, statuses):
    write({"in/scan": GOOD})
    pdfvet(*AUDIT)
    overwrite_unnoticed("in/scan", bytes(len(GOOD)))
    assert "1 file altered" in pdfvet(*AUDIT, "--reread")[1]
    assert statuses() == {"in/scan": "fail"}


def test_a_file_is_one_row_however_it_is_named(pdfvet, write, statuses, monkeypatch):
    write({"in/a.pdf": GOOD})
    pdfvet(*AUDIT, "in/a.pdf", os.path.abspath("in"))
    monkeypatch.chdir("in")
    assert checked(pdfvet("audit", ".", "--store", "../s.db")[2]) == 0
    assert statuses() == {"./a.pdf": "pass"}


def test_a_vanished_file_stays_until_it_is_pruned(pdfvet, write, statuses, query):
    write({"in/a.pdf": GOOD, "in/b.pdf": BAD, "in/broken.zip": b"PK\3\4"})
    pdfvet(*AUDIT)
    os.unlink("in/b.pdf")
    assert "1 stored result for files that this run did not come across" in pdfvet(*AUDIT)[2]
    assert "nothing was pruned" in pdfvet(*AUDIT, "--prune")[2]
    os.unlink("in/broken.zip")
    assert pdfvet(*AUDIT, "--prune")[0] == 0
    assert (statuses(), query("SELECT * FROM findings")) == ({"in/a.pdf": "pass"}, [])


def test_waivers_and_fail_on_apply_to_stored_results(pdfvet, write):
    write({"in/a.pdf": GOOD, "in/b.pdf": BAD})
    assert [pdfvet(*AUDIT)[0], pdfvet(*AUDIT, "--fail-on", "never")[0]] == [1, 0]
    code, out, err = pdfvet(*AUDIT, "--ignore", "page/count-wrong")
    assert (code, checked(err)) == (0, 0)
    assert "1 failed" in out
    assert "1 file with waived findings" in out


def test_a_locked_file_is_tried_again_and_the_password_is_not_stored(pdfvet, tmp_path):
    pikepdf = pytest.importorskip("pikepdf")
    os.mkdir("in")
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save("in/a.pdf", encryption=pikepdf.Encryption(user="sesame-77", owner="sesame-77", R=4))
    assert pdfvet(*AUDIT)[0] == 2
    _, out, err = pdfvet(*AUDIT, "--password", "sesame-77", "-f", "jsonl")
    assert (checked(err), json.loads(out)["undecided"]) == (1, [])
    assert b"sesame" not in Path("s.db").read_bytes() + out.encode()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["in", "--store", "in/a.pdf"], "in/a.pdf is not a pdfvet store"),
        (["in", "--store", "in"], "must be a file"),
        (["in", "--store", "s.db", "-o", "s.db", "-f", "json"], "would be overwritten"),
        (["nowhere", "--store", "s.db"], "no file or folder nowhere"),
        (["empty", "--store", "s.db"], "no PDF in empty"),
        (["--store", "s.db"], "name a folder"),
        (["-", "--store", "s.db"], "--paths-from -"),
        (["--paths-from", "in/a.pdf", "--store", "s.db"], "not a list of paths"),
        (["nonesuch://me:hush@box/a", "--store", "s.db"], "cannot open nonesuch://me@box/a"),
    ],
)
def test_wrong_usage_exits_2_with_the_cause(pdfvet, write, arguments, words):
    write({"in/a.pdf": GOOD, "empty/notes.txt": b""})
    code, out, err = pdfvet("audit", *arguments)
    assert (code, out, os.listdir("in"), Path("in/a.pdf").read_bytes()) == (2, "", ["a.pdf"], GOOD)
    assert words in err


@pytest.mark.parametrize(
    ("pragma", "words"), [("user_version = 2", "format 2"), ("application_id = 7", "another program")]
)
def test_a_newer_store_or_another_database_is_refused_untouched(pdfvet, write, query, pragma, words):
    write({"in/a.pdf": GOOD})
    pdfvet(*AUDIT)
    query(f"PRAGMA {pragma}")
    before = Path("s.db").read_bytes()
    code, _, err = pdfvet(*AUDIT)
    assert (code, Path("s.db").read_bytes()) == (2, before)
    assert words in err


def test_a_second_audit_is_refused_and_a_killed_one_resumes(pdfvet, write, start, trap, eventually, query):
    write({f"in/{number}.pdf": BAD for number in range(40)} | {"hangs.pdf": BAD, "late/z.pdf": BAD})
    write({"s.db-lock": b""})  # a wildcard can name the lock, and that must not release it
    arguments = ("audit", "s.db-lock", "in", "hangs.pdf", "late", "--store", "s.db", "-j", 1)
    first = start(*arguments)
    eventually(lambda: trap.stuck() and query("SELECT count(*) FROM files") == [(40,)])
    code, _, err = pdfvet(*arguments)
    assert code == 2
    assert "another audit is using the store s.db" in err
    first.kill()
    first.wait()
    trap.release()
    assert checked(pdfvet(*arguments)[2]) == 2
    for table in ("files", "verdicts", "findings", "reports"):
        assert query(f"SELECT count(*) FROM {table}") == [(42,)]


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_an_interrupted_audit_ends_quietly_and_clears_up(write, start, trap, eventually, has_ended, statuses, tmp_path):
    write({"a.pdf": GOOD, "hangs.pdf": GOOD})
    command = start("audit", "a.pdf", "hangs.pdf", "--store", "s.db", "-j", 1, stderr=subprocess.PIPE)
    (worker,) = eventually(trap.stuck)
    command.send_signal(signal.SIGINT)
    assert b"Traceback" not in command.communicate()[1]
    assert (command.returncode, has_ended(worker), list(tmp_path.glob("pdfvet-*"))) == (130, True, [])
    assert "hangs.pdf" not in statuses()


def test_a_hung_a_dead_and_a_swollen_worker_each_cost_one_file(write, start, trap, statuses):
    write({f"in/{name}.pdf": GOOD for name in ("hangs", "dies", "swells", *range(20))})
    assert start(*AUDIT, "-j", 2, "--limit", "check_seconds=5", "--limit", "check_bytes=300000000").wait() == 2
    found = statuses()
    assert "--limit check_seconds=N" in found.pop("in/hangs.pdf")
    assert "--limit check_bytes=N" in found.pop("in/swells.pdf")
    assert "died (exit code 9)" in found.pop("in/dies.pdf")
    assert list(found.values()) == ["pass"] * 20


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_full_disk_gives_a_clear_error_and_a_store_that_resumes(pdfvet, write, start, query):
    import resource

    write({"in/first.pdf": BAD})
    pdfvet(*AUDIT)
    write({f"in/{number}.pdf": BAD for number in range(150)})
    room = os.path.getsize("s.db")
    limited = start(
        *AUDIT, stderr=subprocess.PIPE, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    )
    error = limited.communicate()[1].decode()
    assert limited.returncode == 2
    assert error.splitlines()[-1].startswith("pdfvet: cannot write to the store s.db: the disk is full")
    assert query("PRAGMA integrity_check") == [("ok",)]
    ((kept,),) = query("SELECT count(*) FROM files")
    assert 0 < kept == 151 - checked(pdfvet(*AUDIT)[2])


def test_progress_gives_rate_and_time_left():
    assert progress_line(Tally(checked=1500, total=10_500), 100) == "1,500 of 10,500 files, 100 a second, 0:01:30 left"
    assert progress_line(Tally(checked=3), 0.5) == "3 files, 30 a minute, still counting"
    assert "waiting for a Dask worker" in progress_line(Tally(is_starved=True), 0)


def test_the_total_is_counted_while_the_audit_runs(pdfvet, write, monkeypatch):
    write({f"in/{number}.pdf": GOOD for number in range(30)})
    monkeypatch.setattr("validator.batch.audit._COUNT_AFTER_SECONDS", 0)
    monkeypatch.setattr("validator.batch.audit._SAVE_SECONDS", 1e-4)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert min(map(int, re.findall(r"\r(\d+) of 30 files", pdfvet(*AUDIT, "-j", 1)[2]))) < 24


def test_the_guide_s_queries_run_and_it_names_every_column(pdfvet, write, query):
    guide = (Path(__file__).parents[2] / "docs" / "archives.md").read_text(encoding="utf-8")
    write({"in/a.pdf": BAD, "in/b.pdf": BAD})
    pdfvet(*AUDIT)
    statements = re.search("```sql(.*?);\n```", guide, re.DOTALL)[1].split(";")
    assert [len(query(statement)) for statement in statements] == [0, 1, 1, 0]
    for table, column in query("SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c"):
        assert re.search(rf"\| `{table}` \|.*`{column}`", guide)
