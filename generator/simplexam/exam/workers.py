"""Helper processes that give the results of a plain loop.

They are loky's. Unlike those of `multiprocessing` they never import the caller's script, which therefore needs no
`__main__` guard. The caller's process works too, and never waits for a helper to start. Where it is safe, a helper is
a fork of the caller, and has nothing to load.
"""

import gc
import os
import pickle
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress
from importlib import import_module
from threading import Thread
from typing import Any, Self, TypeVar

from simplexam.model.errors import InputError
from simplexam.publish.files import cores

S = TypeVar("S")
T = TypeVar("T")
R = TypeVar("R")

MAX_JOBS = 64
# Fewer exercises than this are drawn before a helper has started.
_WORTH_A_HELPER = 24
_USUAL_JOBS = 4
_LARGEST_SHARE = 12
# On Windows a helper cannot tell that its caller was killed, and ends after this time.
_IDLE_SECONDS = 300
_SWITCH_SECONDS = 0.0005
_THREADS = "/proc/self/task"


def jobs_for(asked: int | None, exercises: int) -> int:
    """How many processes to use."""
    if asked is not None:
        if not 1 <= asked <= MAX_JOBS:
            raise InputError(f"expected 1 to {MAX_JOBS}, found {asked}", "jobs", asked)
        return asked
    return min(cores(), _USUAL_JOBS, 1 + exercises // _WORTH_A_HELPER)


class Workers:
    """Use it in a `with` block. The helpers import the modules in `preload` before they take any work."""

    def __init__(self, jobs: int = 1, preload: Sequence[str] = ()) -> None:
        self.jobs, self._preload = jobs, preload
        # Each helper is a pool of one, so that its death breaks no other, with its unfinished calls.
        self._helpers: dict[Any, list[Future[Any]]] = {}

    def __enter__(self) -> Self:
        # Where no process can be started, this one does everything.
        with suppress(OSError, NotImplementedError):
            for _ in range(0 if getattr(sys, "frozen", False) else self.jobs - 1):
                helper = _helper(self._preload)
                with _no_interrupt():
                    # Counted as two calls, this keeps the helper from getting work until it has started.
                    self._helpers[helper] = [helper.submit(os.getpid)] * 2
        # The threads that feed the helpers wait this long for their turn, several times for each call.
        self._usual_interval = sys.getswitchinterval() if self._helpers else None
        if self._usual_interval:
            sys.setswitchinterval(_SWITCH_SECONDS)
        return self

    def __exit__(self, *_: object) -> None:
        if self._usual_interval:
            sys.setswitchinterval(self._usual_interval)
        self.dismiss()

    def dismiss(self, keep: int = 0) -> None:
        """End all helpers but `keep`, and free their memory."""
        # Without pgrep, loky warns that it cannot look for a helper's own children. It has none.
        with warnings.catch_warnings(action="ignore"):
            while len(self._helpers) > keep:
                self._helpers.popitem()[0].shutdown(kill_workers=True)

    def map(
        self,
        function: Callable[[S, T], R],
        shared: S,
        items: Sequence[T],
        progress: Callable[[int], None] = lambda done: None,
    ) -> list[R]:
        """`[function(shared, item) for item in items]`, for a pure function at the top level of a module.

        What a helper fails at, or dies of, is done again here, so the error is always that of the first item.
        """
        results: dict[int, R] = {}
        sent: dict[Future[bytes], range] = {}
        taken = 0

        def finished(count: int) -> list[R]:
            collect(list(sent))
            return [results[k] if k in results else function(shared, items[k]) for k in range(count)]

        def collect(calls: list[Future[bytes]]) -> None:
            for call in calls:
                share = sent.pop(call)
                results.update({} if call.exception() else zip(share, pickle.loads(call.result()), strict=True))
            progress(len(results))

        while taken < len(items):
            for helper, calls in list(self._helpers.items()):
                calls[:] = [call for call in calls if not call.done()]
                # A second call waits in the helper's queue. Shares shrink towards the end, so that all finish together.
                while len(calls) < 2 and (left := len(items) - taken) > 1 + len(calls) * self.jobs:
                    share = range(taken, taken + min(_LARGEST_SHARE, 1 + left // (3 * self.jobs)))
                    try:
                        calls.append(helper.submit(_run, pickle.dumps((function, shared, [items[k] for k in share]))))
                    except BrokenExecutor:
                        del self._helpers[helper]
                        break
                    sent[calls[-1]], taken = share, share.stop
            try:
                results[taken] = function(shared, items[taken])
            except Exception:
                # An earlier item may fail too.
                finished(taken)
                raise
            taken += 1
            collect([call for call in sent if call.done()])
        ordered = finished(len(items))
        progress(len(items))
        return ordered


def _helper(preload: Sequence[str]) -> Any:
    from multiprocessing import get_context

    from loky import ProcessPoolExecutor

    for module in preload if _is_alone() else ():
        import_module(module)
    # NumPy would start a thread for each core, and the search uses none of them.
    fresh = {"timeout": _IDLE_SECONDS, "env": {"OPENBLAS_NUM_THREADS": "1"}}
    start = {"context": get_context("fork")} if _is_alone() else fresh
    return ProcessPoolExecutor(1, initializer=_prepare, initargs=(preload, os.getpid()), **start)


def _is_alone() -> bool:
    """Whether this process surely has one thread. A fork would wait for ever for the locks that others hold."""
    return sys.platform == "linux" and os.path.isdir(_THREADS) and len(os.listdir(_THREADS)) == 1


@contextmanager
def _no_interrupt() -> Iterator[None]:
    """Hold Ctrl-C back. A process started meanwhile never sees it, and leaves the stopping to its caller."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT]) if sys.platform != "win32" else set()
    try:
        yield
    finally:
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _prepare(preload: Sequence[str], caller: int) -> None:
    def outlive_no_caller() -> None:
        while os.getppid() == caller:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(100_000)
    if sys.platform != "win32":
        Thread(target=outlive_no_caller, daemon=True).start()
    for module in preload:
        import_module(module)


def _run(call: bytes) -> bytes:
    """Pickled here, as loky's own pickler is slow with many small values."""
    function, shared, items = pickle.loads(call)
    return pickle.dumps([function(shared, item) for item in items])
