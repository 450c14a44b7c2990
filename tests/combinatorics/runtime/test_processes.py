"""Worker processes, forked and spawned: how they start, crash and end."""

import ctypes
import errno
import math
import os
import select
import signal
import subprocess
import sys
import threading
from itertools import count, islice
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from combinatorics import WorkerCrashed
from combinatorics.runtime import budget, isolation, lifeline, processes
from combinatorics.runtime.second_core import second_core
from proofs import conjecture
from proofs.conjectures import stages
from proofs.sheets.studied_index import StudiedIndex
from tests.support import ROOT, treeblocks

pytestmark = pytest.mark.skipif(os.name != "posix", reason="they send signals")
CLAIM = "min_colless(2n) = 2*min_colless(n)"


@pytest.fixture(autouse=True)
def fresh_workers(monkeypatch):
    monkeypatch.setattr("combinatorics.runtime.second_core.cores", lambda: 2)
    isolation.dismiss()
    yield
    isolation.dismiss()


@pytest.fixture
def spawned(monkeypatch):
    monkeypatch.setattr(processes, "_may_fork", lambda: False)


@pytest.fixture(params=["forked", "spawned"])
def either(request):
    if request.param == "spawned":
        request.getfixturevalue("spawned")


@pytest.mark.parametrize(
    "start",
    [
        "print('hello')",
        "import os; os.write(1, b'\\x80 no line end' * 10**5)",
        "import io, sys; sys.stdout = io.StringIO()",
    ],
)
def test_what_an_interpreter_prints_is_no_answer(spawned, monkeypatch, tmp_path, start):
    (tmp_path / "sitecustomize.py").write_text(start)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert isolation.within(20, len, bytes(10**6)) == 10**6
    assert isolation.within(20, os.write, 1, b"noise") == 5
    assert isolation.within(20, os.getpid) != os.getpid()
    with second_core() as core:
        assert core.start(pow, 2, 10)() == 1024


@pytest.fixture(params=["missing", "none", "ends", "silent", "no fork", "no thread"])
def no_process(request, monkeypatch, tmp_path):
    if request.param == "no fork":
        monkeypatch.setattr(processes, "_may_fork", lambda: True)
        monkeypatch.setattr(os, "fork", Mock(side_effect=OSError(errno.EAGAIN, "")))
        return
    request.getfixturevalue("spawned")
    if request.param == "no thread":
        monkeypatch.setattr(threading.Thread, "start", Mock(side_effect=RuntimeError))
        return
    program = tmp_path / "python"
    if script := {"ends": "echo usage", "silent": "exec sleep 60"}.get(request.param):
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o700)
        monkeypatch.setattr(processes, "_SECONDS_TO_START", 0.1)
    monkeypatch.setattr(sys, "executable", None if request.param == "none" else str(program))


def until_stopped():
    while True:
        yield budget.check()


@pytest.mark.sampled(4)
def test_without_a_process_the_work_is_done_here(no_process, two_cores):
    assert isolation.within(5, os.getpid) == os.getpid()
    with isolation.Job(count, seconds=5) as job:
        assert [(i, budget.cpu_left()) for i in islice(job, 2)] == [(0, math.inf), (1, math.inf)]
    with pytest.raises(budget.OutOfTime), isolation.Job(until_stopped, seconds=0.01) as job:
        list(job)
    with second_core() as core:
        assert core is None
    assert conjecture(CLAIM).verdict == "proved"


@pytest.mark.parametrize("seconds", [20, math.inf])
@pytest.mark.parametrize(
    ("task", "argument", "cause"),
    [(os._exit, 3, "exit status 3"), (signal.raise_signal, signal.SIGKILL, "SIGKILL")],
)
def test_a_crash_is_not_the_end_of_a_budget(either, seconds, task, argument, cause):
    with budget.limited(seconds):
        with pytest.raises(WorkerCrashed, match=cause):
            isolation.within(seconds, task, argument)
        budget.check()
    with second_core() as core:
        with pytest.raises(FileNotFoundError):
            core.start(os.stat, "no such file")()
        with pytest.raises(WorkerCrashed, match=cause):
            core.start(task, argument)()


def test_the_end_of_a_budget_is_no_crash(either):
    with pytest.raises(budget.OutOfTime):
        isolation.within(0.01, sum, range(10**15))


def crashing(*_):
    signal.raise_signal(signal.SIGKILL)


def test_a_crash_of_the_provers_is_in_the_verdict_and_on_the_sheet(monkeypatch):
    monkeypatch.setattr(stages, "proof", crashing)
    status, out, _ = treeblocks(f"conjecture '{CLAIM}' --to 9")
    assert (status, out.startswith("holds"), "crashed (SIGKILL)" in out) == (0, True, True)
    fact = StudiedIndex("colless", ()).judged("min", CLAIM, 1, 9)
    assert (fact.verdict, "crashed (SIGKILL)" in fact.note) == ("holds", True)


def test_a_crash_of_a_search_is_one_message(monkeypatch):
    monkeypatch.setattr(stages, "smallest_cases", crashing)
    status, out, err = treeblocks(f"conjecture '{CLAIM}'")
    assert (status, out, err.count("\n"), "crashed (SIGKILL)" in err) == (2, "", 1, True)


def test_a_worker_outlives_the_thread_that_started_it():
    pids = []
    thread = threading.Thread(target=lambda: pids.append(isolation.within(20, os.getpid)))
    thread.start()
    thread.join()
    assert [isolation.within(20, os.getpid) for _ in range(50)] == pids * 50


def test_a_second_core_shares_a_descriptor(either, tmp_path):
    with open(tmp_path / "b", "wb") as file, second_core(file.fileno()) as core:
        core.start(os.write, file.fileno(), b"1 1\n")()
    assert (tmp_path / "b").read_bytes() == b"1 1\n"


# The task holds a named pipe open, and then Python's lock, until its process ends.
BUSY = "import os; os.write(os.open({!r}, os.O_WRONLY), b'%d' % os.getpid()); sum(range(10**15))"
JOB = "from combinatorics.runtime.isolation import within; within(100, exec, busy, {})"
CORE = """
import combinatorics.runtime.second_core as second
second.cores = lambda: 2
with second.second_core() as core: core.start(exec, busy, {})()"""
SPAWN = "import combinatorics.runtime.processes as p; p._may_fork = lambda: False\n"
POOL = """
import multiprocessing; multiprocessing.set_start_method(%r)
from treeblocks.commands.executors import working
with working("2", None) as pool: pool.submit(exec, busy, {}).result()"""
PARENTS = {
    "job": JOB,
    "spawned job": SPAWN + JOB,
    "second core": CORE,
    "spawned second core": SPAWN + CORE,
    **{f"--jobs by {method}": POOL % method for method in ("fork", "spawn", "forkserver")},
}


@pytest.mark.parametrize("kind", PARENTS)
def test_a_busy_worker_ends_when_its_parent_is_killed(tmp_path, kind):
    os.mkfifo(path := str(tmp_path / "pipe"))
    command = [sys.executable, "-c", f"busy = {BUSY.format(path)!r}\n{PARENTS[kind]}"]
    pipe = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL) as parent:
        select.select([pipe], [], [], 60)
        parent.kill()
    worker = int(os.read(pipe, 20))
    if not (has_ended := select.select([pipe], [], [], 30)[0]):
        os.kill(worker, signal.SIGKILL)
    os.close(pipe)
    assert has_ended


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "obstacle",
    [
        # Python's tracker of semaphores starts first: without it, their clean-up fails at random.
        "import multiprocessing.resource_tracker as r; r.ensure_running();"
        "multiprocessing.set_start_method('spawn'); multiprocessing.set_executable('/bin/false')",
        "multiprocessing.set_start_method('fork'); os.fork = Mock(side_effect=OSError(11, 'no'))",
        "import multiprocessing.synchronize as s; s.Lock = Mock(side_effect=OSError(38, 'no'))",
    ],
)
def test_jobs_that_cannot_start_leave_the_work_to_one_process(obstacle):
    words = [
        "terms",
        "count(T for T in shapes(n) if b1(T) < 99 + b2(T))",
        "--at",
        "8",
        "--jobs",
        "2",
    ]
    code = f"""
import multiprocessing, os; from unittest.mock import Mock
{obstacle}
from treeblocks.__main__ import main; main()"""
    command = [sys.executable, "-c", code, *words]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout.split()[-1]) == (0, "23")  # A001190(8)
    assert "--jobs cannot start" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("refused", [None, "DuplicateHandle", "AssignProcessToJobObject"])
def test_on_windows_only_the_parent_keeps_a_handle_of_the_job(monkeypatch, refused):
    kernel = Mock(**{"CreateJobObjectW.return_value": 8, "OpenProcess.return_value": 12})
    if refused:
        getattr(kernel, refused).return_value = 0
    monkeypatch.setattr(ctypes, "WinDLL", lambda name: kernel, raising=False)
    monkeypatch.setattr(lifeline, "sys", SimpleNamespace(platform="win32"))
    lifeline.end_with_parent(77, -1)
    assert kernel.OpenProcess.call_args.args[2] == 77
    assert [x.value for x in kernel.DuplicateHandle.call_args.args[1:3]] == [8, 12]
    assert kernel.CloseHandle.called == (not refused)  # else that would end the worker itself


def test_on_windows_no_descriptor_is_passed(monkeypatch):
    monkeypatch.setattr(
        processes, "sys", SimpleNamespace(platform="win32", executable="py", path=[])
    )
    monkeypatch.setattr(subprocess, "Popen", start := Mock(side_effect=OSError))
    assert isolation.within(5, pow, 2, 10) == 1024
    assert not start.call_args.kwargs["pass_fds"]
