"""Ctrl-C, a scheduler's SIGTERM and a closed terminal all stop a command in the same way, whatever it is doing."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from verify import interrupts
from verify.processes import end_all_children

PATIENCE_SECONDS = 2


class Interruption:
    """The first signal ends all children and raises `KeyboardInterrupt`. Later ones leave the clearing up in peace.

    Python cannot raise while a kernel is running or being compiled, and loses an exception that is raised in a
    destructor. So a thread watches, and calls `abandon` if no exception is under way in time.
    """

    def __init__(self, abandon: Callable[[], None]) -> None:
        self._abandon = abandon
        self._raised = threading.Event()

    def _handle(self, number: int, frame: object) -> None:
        interrupts.happened.set()
        if not self._raised.is_set():
            self._raised.set()
            end_all_children()
            raise KeyboardInterrupt

    def _note_lost(self, lost: Any) -> None:
        if isinstance(lost.exc_value, KeyboardInterrupt):
            self._raised.clear()
        else:
            sys.__unraisablehook__(lost)

    def _watch(self, signals: int) -> None:
        """Each signal writes a byte to the pipe `signals` at once, even while no Python code can run."""
        if not os.read(signals, 1):
            return
        interrupts.happened.set()
        while True:
            time.sleep(PATIENCE_SECONDS)
            if not interrupts.keeping_results.is_set() and not self._raised.is_set():
                self._abandon()

    @contextmanager
    def heeded(self) -> Iterator[None]:
        for number in interrupts.SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup, or in a shell's background job
                signal.signal(number, self._handle)
        sys.unraisablehook = self._note_lost
        reading, writing = os.pipe()
        os.set_blocking(writing, False)
        signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
        watcher = threading.Thread(target=self._watch, args=(reading,), daemon=True)
        watcher.start()
        try:
            yield
        finally:
            self._raised.set()  # the work is over, so there is nothing left to interrupt
            signal.set_wakeup_fd(-1)
            os.close(writing)
            if not interrupts.happened.is_set():
                watcher.join(1)
