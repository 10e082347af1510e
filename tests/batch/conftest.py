import subprocess
import sys
import time

import psutil
import pytest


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
