"""The one place that calls a solver. It runs in a process of its own, so it can be stopped from outside."""

import atexit
import contextlib
import json
import os
import subprocess
import sys
import threading
from dataclasses import dataclass, field
from pathlib import Path

from verify import children

_GRACE_SECONDS = 2


@dataclass(frozen=True)
class Answer:
    status: str  # sat, unsat or unknown
    model: dict[str, int] = field(default_factory=dict)
    reason: str = ""


class Solver:
    """Its process is started for the first query, and again after one that it did not survive."""

    def __init__(self, name: str, seconds: float) -> None:
        self.name = name
        self.seconds = seconds
        self.command = [sys.executable, "-P", str(Path(__file__).with_name("solver_process.py")), name]
        self._process: subprocess.Popen[str] | None = None
        self._retired = False
        atexit.register(self.close)

    def _running(self) -> subprocess.Popen[str]:
        if self._process is None:
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                text=True,
                env=children.FEW_PAGE_FAULTS | dict(os.environ),
                start_new_session=True,  # Ctrl-C must stop the run, not turn one query into `unknown`
            )
        process = self._process
        if self._retired:
            process.kill()
        return process

    def start(self) -> None:
        self._running()

    def solve(self, script: str) -> Answer:
        """Anything but a clear `sat` or `unsat` in time is `unknown`."""
        process = self._running()
        assert process.stdin and process.stdout
        watchdog = threading.Timer(self.seconds + _GRACE_SECONDS, process.kill)
        watchdog.start()
        try:
            process.stdin.write(json.dumps({"script": script, "seconds": self.seconds}) + "\n")
            process.stdin.flush()
            answer = Answer(**json.loads(process.stdout.readline()))
        except (OSError, ValueError, TypeError):
            self.close()
            return Answer("unknown", reason=f"{self.name} died, or was stopped after {self.seconds:g} s")
        finally:
            watchdog.cancel()
        if answer.status in ("sat", "unsat"):
            return answer
        return Answer("unknown", reason=f"{self.name}: {answer.reason}")

    def retire(self) -> None:
        """End the query that another thread may be waiting for, and any later one."""
        self._retired = True
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process = self._process
        self._process = None
        if process:
            process.kill()
            with contextlib.suppress(OSError, ValueError):
                process.communicate()


Z3 = Solver("z3", 120)
