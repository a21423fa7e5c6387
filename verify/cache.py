"""Where compiled code is kept between runs, and when it goes."""

import hashlib
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

from verify.files import locked

VERSIONS_KEPT = 3  # of each file of kernels or proofs
DAYS_KEPT = 30
_IN_USE = "in-use.lock"

_held = ExitStack()  # the locks on the versions that this process uses


def _bases() -> list[str]:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    bases = [os.environ.get("NUMBA_CACHE_DIR", ""), home]
    with suppress(OSError):
        bases.append(tempfile.gettempdir())
    return [base for base in bases if base]


@cache
def cache_folder(name: str) -> Path | None:
    """A writable folder of this user's, or None. Nothing is ever written beside the installed package."""
    user = os.getuid() if hasattr(os, "getuid") else 0
    for base in _bases():
        top = Path(base, f"spreadcheck-{user}").absolute()
        with suppress(OSError):
            top.mkdir(mode=0o700, parents=True, exist_ok=True)
            if top.lstat().st_uid != user:  # the cache holds code, so nobody else may own it
                continue
            folder = top / name
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            _remove(entry for entry in folder.iterdir() if _is_stale(entry))
            # Release 0.2.0 keeps its kernels at the top, in folders named by a hash.
            _remove(entry for entry in top.iterdir() if re.fullmatch("[0-9a-f]{16}", entry.name) and _is_stale(entry))
            return folder
    return None


@cache
def version_folder(parent: Path, name: str, content: str) -> Path:
    """The folder for what is compiled from this content. It stays while this process lives, and older ones go."""
    digest = hashlib.sha256(content.encode(errors="replace")).hexdigest()[:24]
    folder = parent / f"{name}-{digest}"
    while True:  # another process may be removing it just now
        folder.mkdir(parents=True, exist_ok=True)
        with suppress(FileNotFoundError):
            _held.enter_context(locked(folder / _IN_USE, shared=True))
            os.utime(folder / _IN_USE)
            os.utime(folder)
            break
    newest_first = sorted(parent.glob(f"{name}-*"), key=_last_used, reverse=True)
    _remove(other for other in newest_first[VERSIONS_KEPT:] if other != folder)
    return folder


def _last_used(folder: Path) -> float:
    with suppress(OSError):
        return folder.stat().st_mtime
    return 0


def _is_stale(folder: Path) -> bool:
    return time.time() - _last_used(folder) > DAYS_KEPT * 24 * 3600


def _remove(folders: Iterable[Path]) -> None:
    """Remove those that no process is using."""
    for folder in folders:
        with suppress(OSError), locked(folder / _IN_USE, wait=False):
            shutil.rmtree(folder)
