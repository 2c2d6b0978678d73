import os
import pickle
import signal
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

from exams import SMALL, built, contents, spec_file
from simplexam import InputError
from simplexam.exam import workers
from simplexam.exam.variants import drawing
from simplexam.exam.workers import Workers

JOBS = '''
import os, time
from pathlib import Path
from simplexam import InputError

def meet(shared, item):
    """The caller waits until a helper has taken an item, so that both are sure to work."""
    caller, folder, fault = shared
    if os.getpid() != caller:
        Path(folder, "met").touch()
        if fault == "death":
            os._exit(1)
    for _ in range(6000):
        if Path(folder, "met").exists():
            break
        time.sleep(0.01)
    if fault == "error" and item >= 3:
        raise InputError(f"item {item}")
    return item * item, os.getpid()
'''


@pytest.fixture
def meet(tmp_path, monkeypatch):
    spec_file(tmp_path, JOBS, "pool_jobs.py")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "pool_jobs", raising=False)

    def run(fault):
        with Workers(2) as pool:
            next(iter(pool._helpers.values()))[0].result()
            return pool.map(__import__("pool_jobs").meet, (os.getpid(), tmp_path, fault), range(40))

    return run


def test_two_processes_give_the_results_in_order(meet):
    squares, processes = zip(*meet(None), strict=True)
    assert squares == tuple(k * k for k in range(40))
    assert len(set(processes)) == 2


def test_the_work_of_a_helper_that_dies_is_done_again(meet, tmp_path):
    assert meet("death") == [(k * k, os.getpid()) for k in range(40)]
    assert (tmp_path / "met").exists()


def test_the_first_failure_is_the_one_raised(meet):
    with pytest.raises(InputError, match=r"^item 3$"):
        meet("error")


def test_an_item_that_fails_in_the_caller_is_not_tried_again():
    def fail(tried, item):
        tried.append(item)
        raise InputError("no")

    with pytest.raises(InputError), Workers() as pool:
        pool.map(fail, tried := [], "ab")
    assert tried == ["a"]


def test_a_build_leaves_the_callers_settings_as_they_were(tmp_path, monkeypatch):
    monkeypatch.delenv("RAYON_NUM_THREADS", raising=False)
    before = dict(os.environ), sys.getswitchinterval()
    built(tmp_path, SMALL, variants=1, engine="typst", jobs=2)
    assert (dict(os.environ), sys.getswitchinterval()) == before


def test_two_processes_write_the_same_files_as_one(tmp_path, monkeypatch):
    replies = []
    enter = Workers.__enter__

    def ready(pool):
        assert all(calls[0].result() for calls in enter(pool)._helpers.values())
        return pool

    def loads(reply):
        replies.append(pickle.loads(reply))
        return replies[-1]

    monkeypatch.setattr(Workers, "__enter__", ready)
    monkeypatch.setattr(workers, "pickle", SimpleNamespace(dumps=pickle.dumps, loads=loads))
    monkeypatch.setattr(drawing, "_SEATS_AT_ONCE", 16)
    # Answers of this order collide often.
    text = SMALL + '[[problem]]\noutcome = "infeasible"\nvariables = 2\nconstraints = 2\npoints = 1'
    one, two = (built(tmp_path, text, f"out{jobs}", variants=24, jobs=jobs)[0] for jobs in (1, 2))
    assert contents(one.folder) == contents(two.folder)
    assert {"Drawn", "_VariantPages"} <= {type(share[0]).__name__ for share in replies}


def test_a_script_needs_no_main_guard(tmp_path):
    spec_file(tmp_path, SMALL)
    script = (
        "import multiprocessing, simplexam\nmultiprocessing.set_start_method('spawn')\nopen('runs', 'a').write('x')\n"
    )
    spec_file(tmp_path, script + "simplexam.build_exam('exam.toml', jobs=2, engine='none', out='out')", "script.py")
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True)
    assert (tmp_path / "runs").read_text() == "x"
    assert (tmp_path / "out" / "key.tex").exists()


ENDLESS = """
import os, sys, time
from pathlib import Path
from simplexam.exam.workers import Workers

def wait(caller, item):
    if os.getpid() != caller:
        Path("helper").touch()
    time.sleep(0.05 if os.getpid() == caller else 45)

def main():
    try:
        with Workers(2) as pool:
            pool.map(wait, os.getpid(), range(10_000))
    except KeyboardInterrupt:
        sys.exit(130)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("how", ["Ctrl-C", "kill"])
def test_no_helper_outlives_its_caller(tmp_path, how):
    spec_file(tmp_path, ENDLESS, "endless.py")
    start = "import signal, endless; signal.signal(signal.SIGINT, signal.default_int_handler); endless.main()"
    with subprocess.Popen(
        [sys.executable, "-c", start], cwd=tmp_path, stderr=subprocess.PIPE, process_group=0
    ) as caller:
        while not (tmp_path / "helper").exists():
            assert caller.poll() is None
            time.sleep(0.02)
        if how == "kill":
            caller.kill()
        else:
            os.killpg(caller.pid, signal.SIGINT)
        # The helper holds the pipe too, so this times out unless it has ended.
        try:
            _, errors = caller.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            os.killpg(caller.pid, signal.SIGKILL)
            raise
    assert caller.returncode == -signal.SIGKILL if how == "kill" else (caller.returncode, errors) == (130, b"")
