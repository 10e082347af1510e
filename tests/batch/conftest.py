import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil
import pytest

import validator
from corpus.builder import Sample


@pytest.fixture(scope="session", autouse=True)
def loaded_model():
    """Forked workers inherit what one check imports, which spares each test the time."""
    validator.check(Sample().build(), inventories=["fonts"])


@pytest.fixture
def eventually():
    """Wait for a condition, however loaded the machine is, and give its value."""

    def wait(condition):
        deadline = time.monotonic() + 90
        while not (value := condition()):
            assert time.monotonic() < deadline, "the condition never came true"
            time.sleep(0.02)
        return value

    return wait


@pytest.fixture
def has_ended():
    def ask(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return ask


@pytest.fixture
def start(tmp_path):
    """Start the command, or another module, as a process that does not outlive the test."""
    started = []

    def start_process(*arguments, module="validator", **options):
        command = [sys.executable, "-m", module, *map(str, arguments)]
        started.append(subprocess.Popen(command, cwd=tmp_path, **{"stdout": subprocess.DEVNULL} | options))
        return started[-1]

    yield start_process
    for process in started:
        with process:
            process.kill()


class Trap:
    def __init__(self, folder):
        self._folder = folder

    def stuck(self):
        """Return the ids of the processes that hang."""
        return [int(path.name.removeprefix("stuck-")) for path in self._folder.glob("stuck-*")]

    def release(self):
        (self._folder / "released").touch()


@pytest.fixture
def trap(tmp_path, monkeypatch):
    """In processes started from now on, an audit's check of a file named hangs, dies or swells does just that."""
    monkeypatch.setenv("TRAP_FOLDER", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).with_name("trap")), prepend=os.pathsep)
    monkeypatch.setenv("TMPDIR", str(tmp_path))  # a killed process cannot clear up
    return Trap(tmp_path)


@pytest.fixture
def write(tmp_path):
    """Write files, given as a dictionary of names and contents."""

    def write_files(files):
        for name, data in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(data)

    return write_files


@pytest.fixture
def query(tmp_path):
    """Ask the store s.db, as a user would."""

    def ask(statement):
        with closing(sqlite3.connect(tmp_path / "s.db", timeout=60)) as database, database:
            return database.execute(statement).fetchall()

    return ask


@pytest.fixture
def statuses(query):
    """Give each stored file's status, and its cause if it is undecided."""
    statement = "SELECT given, coalesce(cause, status) FROM files LEFT JOIN causes ON file = id"
    return lambda: {given.replace(os.sep, "/"): status for given, status in query(statement)}
