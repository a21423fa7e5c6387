"""The processes that a command starts: its workers, and their solvers, compilers and users' files."""

import atexit
import gc
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import psutil

# For their environment. glibc then takes memory in huge pages, and keeps up to 64 MiB that were freed for the next use.
_TUNABLES = {"hugetlb": 1, "mmap_threshold": 32 << 20, "trim_threshold": 64 << 20}
FEW_PAGE_FAULTS = {"GLIBC_TUNABLES": ":".join(f"glibc.malloc.{name}={value}" for name, value in _TUNABLES.items())}

_OBJECTS_BETWEEN_COLLECTIONS = 100_000

_inherited: set[psutil.Process] = set()


def spare_existing_children() -> None:
    """A shell can hand a command children that are not its own, as in `spreadcheck build > >(gzip)`."""
    _inherited.update(psutil.Process().children())


def _descendants() -> set[psutil.Process]:
    found = set()
    for child in set(psutil.Process().children()) - _inherited:
        with suppress(psutil.Error):
            found |= {child, *child.children(recursive=True)}
    return found


def end_all_children() -> None:
    """All are halted before any is killed. Otherwise one could start a child that nobody would find."""
    halted: set[psutil.Process] = set()
    while running := _descendants() - halted:
        for process in running:
            with suppress(psutil.Error):
                process.suspend()
        halted |= running
    for process in halted:
        with suppress(psutil.Error):
            process.kill()


def _memory_limit(most_bytes: int | None) -> Callable[[], None] | None:
    """What a new process calls to limit itself. Only data counts, since some reserve addresses that they never use."""
    if most_bytes is None or sys.platform != "linux":
        return None
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if soft != resource.RLIM_INFINITY and soft <= most_bytes:
        return None
    return partial(resource.setrlimit, resource.RLIMIT_DATA, (most_bytes, hard))


class Ended(NamedTuple):
    """`status` is None if the time ran out, and minus the number of a signal if that ended the process."""

    status: int | None
    output: str
    errors: str


def run_child(
    command: Sequence[str],
    seconds: float,
    *,
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
    most_bytes: int | None = None,
    as_a_group: bool = False,
) -> Ended:
    """Run a program to its end, or for so long. Raises `OSError`.

    With `as_a_group`, all that it has started is ended after it. Its output is then discarded, since those processes
    could hold the pipes open.
    """
    sink = subprocess.DEVNULL if as_a_group else subprocess.PIPE
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=sink,
        stderr=sink,
        env=environment,
        preexec_fn=_memory_limit(most_bytes),
        start_new_session=as_a_group,
    ) as process:
        status = None
        try:
            output, errors = process.communicate(timeout=seconds)
            status = process.returncode
        except subprocess.TimeoutExpired as stopped:
            output = stopped.stdout or b""
            errors = stopped.stderr or b""
        finally:
            process.kill()
            if as_a_group:
                with suppress(OSError):
                    os.killpg(process.pid, signal.SIGKILL)
    return Ended(status, (output or b"").decode(errors="replace"), (errors or b"").decode(errors="replace"))


class Server:
    """A child that answers each line with a line. It is started for the first, and again after one that it died of.

    Ctrl-C does not reach it: that must stop the command, and not turn one answer into "unknown".
    """

    def __init__(self, command: Sequence[str]) -> None:
        self.command = list(command)
        self._process: subprocess.Popen[str] | None = None
        self._retired = False
        atexit.register(self.close)

    def start(self) -> subprocess.Popen[str]:
        if self._process is None:
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                text=True,
                env=FEW_PAGE_FAULTS | dict(os.environ),
                start_new_session=True,
            )
        process = self._process
        if self._retired:
            process.kill()
        return process

    def ask(self, line: str, seconds: float) -> str | None:
        """None if the child dies, or is stopped after so long."""
        process = self.start()
        assert process.stdin and process.stdout
        watchdog = threading.Timer(seconds, process.kill)
        watchdog.start()
        answer = ""
        try:
            with suppress(OSError, ValueError):
                process.stdin.write(line + "\n")
                process.stdin.flush()
                answer = process.stdout.readline()
        finally:
            watchdog.cancel()
            if not answer.endswith("\n"):  # a late answer must not be taken for that of the next line
                self.close()
        return answer if answer.endswith("\n") else None

    def retire(self) -> None:
        """End the question that another thread may be waiting for, and any later one."""
        self._retired = True
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process = self._process
        self._process = None
        if process:
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()


def collect_garbage_rarely() -> None:
    """Python's collector of cyclic garbage would otherwise take a tenth of a run. The library never touches it."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def exempt_from_garbage_collection() -> None:
    """For when little of it is garbage, as after imports; or when the process is about to end."""
    gc.freeze()
