import operator
import os
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from validator.batch import pool as pool_module
from validator.batch.pool import Pool
from validator.limits import DEFAULT_LIMITS, MIB

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")


def calling_pool(jobs=2, **limits):
    """Tasks are calls of the standard library, which a spawned worker can import."""
    return Pool(operator.call, lambda task, cause: cause, jobs, DEFAULT_LIMITS._replace(**limits))


def numbers(count):
    return [partial(int, number) for number in range(count)]


@pytest.mark.parametrize("method", {pool_module.start_method(): None, "spawn": None})
def test_a_dead_worker_costs_its_task_and_not_those_queued_behind_it(monkeypatch, method):
    monkeypatch.setattr(pool_module, "start_method", lambda: method)
    with calling_pool() as pool:
        results = list(pool.in_order([*numbers(30), partial(os._exit, 7), *numbers(30)]))
    assert results == [*range(30), "the process that checked the file died (exit code 7)", *range(30)]


def test_a_hung_worker_costs_its_task():
    with calling_pool(jobs=1, check_seconds=2) as pool:
        first, hung, last = pool.in_order([int, partial(time.sleep, 600), int])
    assert (first, last) == (0, 0)
    assert "--limit check_seconds=N" in hung


def test_the_memory_cap_costs_one_task():
    greedy = partial(exec, "held = b'x' * (600 << 20); import time; time.sleep(600)", {})
    with calling_pool(jobs=1, check_bytes=200 * MIB) as pool:
        refused, after = pool.in_order([greedy, int])
    assert "--limit check_bytes=N" in refused
    assert after == 0


def test_memory_is_watched_where_the_kernel_does_not_cap_it(monkeypatch):
    monkeypatch.setattr(pool_module, "KERNEL_CAPS_MEMORY", False)
    monkeypatch.setattr("validator.batch.worker.KERNEL_CAPS_MEMORY", False)
    with calling_pool(jobs=1, check_bytes=MIB) as pool:
        (cause,) = pool.in_order([partial(time.sleep, 600)])
    assert cause.startswith("the memory to check the file exceeds")


def test_cyclic_garbage_does_not_pile_up():
    litter = partial(eval, "(lambda cycle: cycle.append(cycle))([bytes(20 << 20)])", {})
    with calling_pool(jobs=1, check_bytes=200 * MIB) as pool:
        assert list(pool.in_order([litter] * 40)) == [None] * 40


def test_big_tasks_with_big_results_do_not_block_each_other():
    with calling_pool(jobs=1) as pool:
        assert [len(data) for data in pool.in_order([int.__name__.encode, *[bytes(MIB).upper] * 5])] == [3, *[MIB] * 5]


def test_tasks_are_drawn_only_as_results_are_taken():
    tasks = iter(numbers(5000))
    with calling_pool() as pool:
        assert next(pool.in_order(tasks)) == 0
    assert len(list(tasks)) > 4000


def test_a_worker_that_died_idle_costs_nothing(eventually, has_ended):
    with calling_pool(jobs=1) as pool:
        (first,) = pool.in_order([os.getpid])
        psutil.Process(first).kill()
        eventually(lambda: has_ended(first))
        assert list(pool.in_order([int])) == [0]


@posix_only
def test_a_worker_may_have_children_and_they_end_with_it(eventually, has_ended):
    with calling_pool(jobs=1) as pool:
        (child,) = pool.in_order([partial(os.spawnlp, os.P_NOWAIT, "sleep", "sleep", "600")])
        assert not has_ended(child)
    eventually(lambda: has_ended(child))


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a worker outlives a killed command by one file")
@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (9, -9)])
def test_ending_the_command_is_quiet_and_leaves_no_worker(tmp_path, start, eventually, has_ended, number, code):
    os.mkfifo(tmp_path / "silent.pdf")
    command = start("check", "silent.pdf", "silent.pdf", "-j", 2, stderr=subprocess.PIPE)
    eventually(lambda: len(psutil.Process(command.pid).children()) == 2)
    workers = psutil.Process(command.pid).children()
    command.send_signal(number)
    assert (command.communicate(timeout=60)[1], command.returncode) == (b"", code)
    eventually(lambda: all(has_ended(worker.pid) for worker in workers))


@posix_only
def test_a_closed_pipe_is_quiet_and_leaves_no_worker(tmp_path, start):
    (tmp_path / "a.pdf").write_bytes(b"")
    os.mkfifo(tmp_path / "silent.pdf")
    command = start("check", *["a.pdf"] * 200, "silent.pdf", stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    command.stdout.close()
    assert command.stderr.read() == b""  # it ends only when every worker has let go of it
    assert command.wait(60) == 2
