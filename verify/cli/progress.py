"""Progress on standard error: a bar on a terminal, and otherwise a line whenever it has been silent too long."""

import select
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

_FIRST_SECONDS = 5
_LATER_SECONDS = 10

_status: str | None = "still working"  # None while a bar shows it


class Advance(Protocol):
    def __call__(self, label: str, count: int = 1) -> None: ...


def say(message: str) -> None:
    sys.stderr.write(f"{message}\n")


def _waits_for_a_reader() -> bool:
    """As when the output is in a pager."""
    with suppress(OSError, ValueError):
        _, writable, _ = select.select([], [sys.stdout], [], 0)
        return not writable
    return False


@contextmanager
def alive() -> Iterator[None]:
    """A thread speaks while the command works, whatever that is doing."""
    finished = threading.Event()
    started = time.monotonic()

    def speak() -> None:
        pause = _FIRST_SECONDS
        while not finished.wait(pause):
            pause = _LATER_SECONDS
            if _status and not _waits_for_a_reader():
                with suppress(OSError, MemoryError):
                    say(f"After {time.monotonic() - started:.0f} s: {_status}")

    speaker = threading.Thread(target=speak, daemon=True)
    speaker.start()
    try:
        yield
    finally:
        finished.set()
        speaker.join(1)  # to end it later, Python may have to load a library, and aborts if there is no memory


@contextmanager
def _showing(status: str | None) -> Iterator[None]:
    global _status
    before = _status
    _status = status
    try:
        yield
    finally:
        _status = before


@contextmanager
def progress(total: int | None, noun: str) -> Iterator[Advance]:
    """Yields a function to call, with a short label, as each of `total` things is done, or so many of them."""
    if sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        label = bars.TextColumn("{task.description}", markup=False)
        columns = bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn(), label
        bar = bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
        with _showing(None), bar:
            task = bar.add_task("starting", total=total)
            yield lambda label, count=1: bar.update(task, advance=count, description=label)
        return
    done = 0

    def so_far() -> str:
        return f"{done:,} of {total:,} {noun} done" if total else f"{noun} so far: {done:,}"

    def advance(label: str, count: int = 1) -> None:
        global _status
        nonlocal done
        done += count
        _status = f"{so_far()}; {label}"

    with _showing(so_far()):
        yield advance
