"""Progress on standard error: a bar on a terminal, and an occasional line in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_LINE_SECONDS = 15


def say(message: str) -> None:
    print(message, file=sys.stderr)


@contextmanager
def progress(total: int | None, noun: str) -> Iterator[Callable[[str], None]]:
    """Yields a function to call, with a short label, as each of `total` things is done."""
    if sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        label = bars.TextColumn("{task.description}", markup=False)
        columns = bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn(), label
        with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task("starting", total=total)
            yield lambda label: bar.update(task, advance=1, description=label)
        return
    done, started = 0, time.monotonic()
    due = started + _LINE_SECONDS

    def advance(label: str) -> None:
        nonlocal done, due
        done += 1
        if (now := time.monotonic()) > due:
            say(f"{done:,}{f' of {total:,}' if total else ''} {noun} after {now - started:.0f} s: {label}")
            due = now + _LINE_SECONDS

    yield advance
