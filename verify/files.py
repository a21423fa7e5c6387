"""Files that several processes may touch: locks, temporary folders, and writing a file whole or not at all.

A command keeps all its temporary files in one folder, so that even those of a killed child are removed.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def _lock(descriptor: int, wait: bool, shared: bool) -> None:
    try:
        import fcntl

        mode = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
        if not wait:
            mode |= fcntl.LOCK_NB
        fcntl.flock(descriptor, mode)
    except BlockingIOError:
        raise
    except (ImportError, OSError):
        return  # there are no locks here


@contextmanager
def locked(path: Path, wait: bool = True, shared: bool = False) -> Iterator[None]:
    """Lock a file or a folder. The system releases the lock however the process ends.

    Raises `BlockingIOError` if it may not wait.
    """
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR | os.O_CREAT, 0o666)
    try:
        _lock(descriptor, wait, shared)
        yield
    finally:
        os.close(descriptor)


_VARIABLE = "SPREADCHECK_TEMPORARY"  # children find the command's folder in their environment
_PREFIX = "spreadcheck-temporary-"

_gathered: list[str] = []


def lasting_temporary_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix=_PREFIX, dir=os.environ.get(_VARIABLE), ignore_cleanup_errors=True)


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """A new, empty folder, which is removed afterwards."""
    with lasting_temporary_folder() as name:
        yield Path(name)


def gather_temporary_files() -> None:
    """From now on, the temporary files of this process and of its children go into one folder."""
    with suppress(OSError):  # only a command that needs a temporary file has to fail for that
        _gathered.append(tempfile.mkdtemp(prefix=_PREFIX))
        os.environ[_VARIABLE] = _gathered[-1]


def remove_temporary_files() -> None:
    os.environ.pop(_VARIABLE, None)
    while _gathered:
        shutil.rmtree(_gathered.pop(), ignore_errors=True)


def write_whole(target: Path, content: bytes) -> None:
    """The file appears whole or not at all."""
    unfinished = target.with_name(f".{target.name}.{os.getpid()}.unfinished")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(target)
    except OSError as error:
        error.filename = str(target)
        raise
    finally:
        with suppress(OSError):
            unfinished.unlink()
