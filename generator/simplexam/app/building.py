"""A build in a process of its own, so that it can be stopped at any moment."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

from simplexam.app.draft import DraftState
from simplexam.app.folder import Stamp, stamp
from simplexam.model.errors import InputError
from simplexam.publish.exchange import RECORD, STAGING
from simplexam.publish.folder import claimed

# In seconds: how long an interrupted build may tidy up.
_GRACE = 1.0
# The share of the bar that each stage ends at, in the order in which they come.
_STAGES = (0.0, 0.45, 0.6, 1.0)


class Build:
    """`state` is running, done, cancelled or failed; or refused, if only `force` would let it replace the earlier run.

    `error` is by language. `source` is the draft that it began with.
    """

    def __init__(self, spec: Path, out: Path, source: DraftState, **options: object) -> None:
        self.out, self.source = out, source
        self.state, self.stage, self.share = "running", "", 0.0
        self.notes: list[str] = []
        self.error: Mapping[str, str] = {}
        self.record: Stamp = None
        self._is_cancelled = False
        # A process that is killed cannot remove its scratch files.
        self._scratch = TemporaryDirectory(prefix="simplexam-", ignore_cleanup_errors=True)
        self._process = subprocess.Popen(
            # -P: no file in the teacher's folder is imported.
            [sys.executable, "-P", "-m", "simplexam.app.builder"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=spec.parent,
            env={**os.environ, "TMPDIR": self._scratch.name},
            start_new_session=True,
        )
        order = {"spec": spec.name, "out": str(out.relative_to(spec.parent)), "unwanted": source.unwanted, **options}
        self._listener = Thread(target=self._listen, args=(json.dumps(order),), daemon=True)
        self._listener.start()

    def cancel(self) -> None:
        """Returns when the build has ended, with its helpers and its engines."""
        if self._process.poll() is None:
            self._is_cancelled = True
            self._signal(hard=False)
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_GRACE)
            self._signal(hard=True)
        self._listener.join()

    def _signal(self, *, hard: bool) -> None:
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/T", "/F", "/PID", str(self._process.pid)], capture_output=True, check=False)
        else:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL if hard else signal.SIGINT)

    def _listen(self, order: str) -> None:
        state, stages = "failed", list[str]()
        with suppress(OSError), self._process as process:
            assert process.stdin and process.stdout
            process.stdin.write(order.encode() + b"\n")
            process.stdin.flush()
            for line in process.stdout:
                with suppress(ValueError):
                    news = json.loads(line)
                    if "state" in news:
                        state, self.notes, self.error = news["state"], news.get("notes", []), news.get("error", {})
                        continue
                    self.stage, done, total = news["stage"]
                    stages += [self.stage] * (self.stage not in stages)
                    low, high = _STAGES[min(len(stages), len(_STAGES) - 1) - 1 :][:2]
                    self.share = max(self.share, low + (high - low) * done / max(total, 1))
        self._scratch.cleanup()
        if (self.out / STAGING).exists():
            # Claiming the folder ends an exchange of files that was cut short.
            with suppress(InputError), claimed(self.out):
                pass
        self.record = stamp(self.out / RECORD)
        self.state = "cancelled" if self._is_cancelled and state != "done" else state
