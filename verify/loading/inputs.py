"""The user's own files that a process reads, besides the snapshot. A result rests on them too."""

import hashlib
import os
import sys
import threading
from contextlib import suppress
from typing import Any

from verify.loading.snapshot import Snapshot, is_the_users_own

_MOST_HASHED = 1 << 28  # bytes; a larger file is known by its size and time
_CACHES = ("__pycache__", f"{os.sep}spreadcheck-")


def digest_of(path: str) -> str | None:
    """None unless it is a plain file that can be read."""
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            status = os.stat(path)
            if status.st_size > _MOST_HASHED:
                return f"{status.st_size}:{status.st_mtime_ns}"
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()[:24]
    return None


class Inputs:
    """Each file is hashed when Python first opens it for reading. What a library opens in C goes unseen."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._digests: dict[str, str | None] = {}
        self._lock = threading.RLock()
        sys.addaudithook(self._hear)

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or isinstance(arguments[0], int):
            return
        name, _, flags = arguments
        path = os.path.abspath(os.fsdecode(name))
        is_read = not flags & (os.O_WRONLY | os.O_TRUNC)
        is_a_cache = any(part in path.removeprefix(self._snapshot.folder) for part in _CACHES)
        with self._lock:
            if path not in self._digests and is_the_users_own(path) and not is_a_cache:
                self._digests[path] = None  # hashing opens it again. What this process first wrote is no input either
                if is_read:
                    self._digests[path] = digest_of(path)

    def read(self) -> dict[str, str]:
        """The digest of each, by its path from the folder of the user's file."""
        with self._lock:
            return {self._snapshot.relative(path): digest for path, digest in sorted(self._digests.items()) if digest}
