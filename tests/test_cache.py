import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from validator.storage.cache import cached


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PDFVET_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_value_is_built_once_for_each_key():
    assert [cached("a", "1", lambda: 1), cached("a", "1", lambda: 2), cached("a", "2", lambda: 3)] == [1, 1, 3]


def test_a_corrupt_entry_is_rebuilt(folder):
    cached("a", "1", lambda: "old")
    (entry,) = folder.iterdir()
    entry.write_bytes(entry.read_bytes()[:-1] + b"!")
    assert cached("a", "1", lambda: "new") == "new"


def test_a_cache_that_cannot_be_written_changes_nothing(folder):
    folder.write_text("a file is in the way")
    assert [cached("a", "1", lambda: 1), cached("a", "1", lambda: 2)] == [1, 2]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX modes")
def test_entries_are_private_and_one_that_others_could_write_is_ignored(folder):
    cached("a", "1", lambda: "old")
    (entry,) = folder.iterdir()
    assert (folder.stat().st_mode & 0o777, entry.stat().st_mode & 0o777) == (0o700, 0o600)
    os.chmod(entry, 0o666)
    assert cached("a", "1", lambda: "new") == "new"


def test_runs_that_write_at_once_leave_one_whole_entry(folder):
    def run(number):
        return all(cached("a", str(key), lambda: [key] * 50_000) == [key] * 50_000 for key in range(number, 20))  # noqa: B023

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(run, range(4)))
    assert len(list(folder.iterdir())) == 1
    assert cached("a", "19", list) == [19] * 50_000
