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

from verify.errors import InputError, ToolFailure

BAD_INPUT, FAILED, INTERRUPTED = 2, 4, 130

# These mean that the user named a path that is of no use. A full disk, say, is not among them.
_BAD_PATH = {errno.ENOENT, errno.EACCES, errno.EPERM, errno.EISDIR, errno.ENOTDIR, errno.EEXIST, errno.EROFS}
_BAD_PATH |= {errno.ENAMETOOLONG, errno.ELOOP, errno.ENXIO}


def _described(error: BaseException) -> tuple[int, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, str(error)
    if isinstance(error, ToolFailure):
        return FAILED, str(error)
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED, "interrupted"
    if isinstance(error, MemoryError):
        return FAILED, "spreadcheck ran out of memory, and has no answer"
    if isinstance(error, OSError) and error.strerror:
        if error.filename and error.errno in _BAD_PATH:
            return BAD_INPUT, f"{error.filename}: {error.strerror}"
        return FAILED, f"spreadcheck failed: {f'{error.filename}: ' if error.filename else ''}{error.strerror}"
    frames = traceback.extract_tb(error.__traceback__)
    place = "".join(f" in {'/'.join(Path(frame.filename).parts[-2:])}, line {frame.lineno}" for frame in frames[-1:])
    return FAILED, f"spreadcheck failed{place}: {type(error).__name__}: {' '.join(str(error).split())[:300]}"


def stop(error: BaseException) -> NoReturn:
    traceback.clear_frames(error.__traceback__)  # they may hold all the memory
    status, message = _described(error)
    with contextlib.suppress(OSError):
        print("error:", "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message), file=sys.stderr)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it ends, and change the exit code
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)


@contextlib.contextmanager
def watching_libraries() -> Iterator[None]:
    """Short of memory, numpy's BLAS ends the process with exit code 1, and LLVM and FLINT abort it.

    No Python handler sees that, so the C library is given one for as long as the command runs.
    """
    if sys.platform != "linux":
        yield
        return
    libc, running = ctypes.CDLL(None), True

    def end(_: object) -> None:
        if running:
            with contextlib.suppress(OSError):
                os.write(2, b"error: a library ended spreadcheck, most likely for lack of memory\n")
            os._exit(FAILED)

    ending = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(end)
    libc.signal.restype = ctypes.c_void_p
    libc["__cxa_atexit"](ending, None, ending)
    before = libc.signal(signal.SIGABRT, ending)
    try:
        yield
    finally:
        running = False
        libc.signal(signal.SIGABRT, ctypes.c_void_p(before))
        libc["__cxa_finalize"](ending)


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Typer would end with exit code 1, which means "no", after a broken pipe or an `EOFError`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except typer.Exit:
            raise
        except BaseException as error:
            stop(error)

    return run
