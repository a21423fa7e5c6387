"""How a command ends when it has no answer: with one line, and an exit code that no answer has."""

import contextlib
import ctypes
import errno
import functools
import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NoReturn

import typer

from verify import interrupts
from verify.cli.signals import Interruption
from verify.errors import ExitCode, InputError, ToolFailure
from verify.files import gather_temporary_files, remove_temporary_files
from verify.processes import end_all_children, spare_existing_children

# These mean that the user named a path that is of no use. A full disk, say, is not among them.
_BAD_PATH = {
    errno.EACCES,
    errno.EEXIST,
    errno.EISDIR,
    errno.ELOOP,
    errno.ENAMETOOLONG,
    errno.ENOENT,
    errno.ENOTDIR,
    errno.ENXIO,
    errno.EPERM,
    errno.EROFS,
}


def _described(error: BaseException) -> tuple[ExitCode, str]:
    """The exit code, and the message if there is to be one."""
    if isinstance(error, InputError):
        return ExitCode.BAD_INPUT, str(error)
    if isinstance(error, ToolFailure):
        return ExitCode.FAILED, str(error)
    if isinstance(error, KeyboardInterrupt):
        return ExitCode.INTERRUPTED, "interrupted"
    if isinstance(error, MemoryError):
        return ExitCode.FAILED, "spreadcheck ran out of memory, and has no answer"
    if isinstance(error, BrokenPipeError):
        return ExitCode.FAILED, ""  # the reader has all that it wants, as `head` has
    if isinstance(error, OSError) and error.strerror:
        if not error.filename:
            return ExitCode.FAILED, f"spreadcheck failed: {error.strerror}"
        if error.errno in _BAD_PATH:
            return ExitCode.BAD_INPUT, f"{error.filename}: {error.strerror}"
        return ExitCode.FAILED, f"spreadcheck failed: {error.filename}: {error.strerror}"
    place = ""
    if frames := traceback.extract_tb(error.__traceback__):
        file = "/".join(Path(frames[-1].filename).parts[-2:])
        place = f" in {file}, line {frames[-1].lineno}"
    one_line = " ".join(str(error).split())
    return ExitCode.FAILED, f"spreadcheck failed{place}: {type(error).__name__}: {one_line[:300]}"


def stop(error: BaseException) -> NoReturn:
    traceback.clear_frames(error.__traceback__)  # they may hold all the memory
    status, message = _described(error)
    if message:
        printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
        with contextlib.suppress(OSError):
            print(f"error: {printable}", file=sys.stderr)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it ends, and change the exit code
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)


def _clear_up() -> None:
    with contextlib.suppress(Exception):  # as when memory is short
        end_all_children()
    with contextlib.suppress(Exception):
        remove_temporary_files()


def _end_at_once(status: ExitCode, message: bytes) -> NoReturn:
    """For when no exception can be raised."""
    try:
        _clear_up()
        os.write(2, b"error: " + message + b"\n")
    finally:
        os._exit(status)


@contextlib.contextmanager
def watching_libraries() -> Iterator[None]:
    """Short of memory, numpy's BLAS ends the process with exit code 1, and LLVM and FLINT abort it.

    No Python handler sees that, so the C library is given one for as long as the command runs.
    """
    if sys.platform != "linux":
        yield
        return
    running = True

    def end(_: object) -> None:
        if running:
            _end_at_once(ExitCode.FAILED, b"a library ended spreadcheck, most likely for lack of memory")

    ending = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(end)
    libc = ctypes.CDLL(None)
    libc.signal.restype = ctypes.c_void_p
    libc["__cxa_atexit"](ending, None, ending)
    before = libc.signal(signal.SIGABRT, ending)
    try:
        yield
    finally:
        running = False
        libc.signal(signal.SIGABRT, ctypes.c_void_p(before))
        libc["__cxa_finalize"](ending)


def guarded(command: Callable[..., ExitCode]) -> Callable[..., None]:
    """The command as typer runs it. However it ends, its children end and its temporary files go.

    Typer itself would end with exit code 1, which means "no", after a broken pipe or an `EOFError`.
    """

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        interruption = Interruption(abandon=lambda: _end_at_once(ExitCode.INTERRUPTED, b"interrupted"))
        try:
            spare_existing_children()
            with interruption.heeded():
                gather_temporary_files()
                status = command(**arguments)
        except BaseException as error:
            # An interrupt can come out of a library as any other error.
            stop(KeyboardInterrupt() if interrupts.happened.is_set() else error)
        finally:
            _clear_up()
        if interrupts.happened.is_set() and status != ExitCode.UNDECIDED:
            status = ExitCode.INTERRUPTED
        raise typer.Exit(status)

    return run
