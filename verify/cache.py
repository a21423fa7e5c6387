"""Where compiled code is kept between runs."""

import os
import tempfile
from functools import cache
from pathlib import Path


@cache
def cache_folder(name: str) -> Path | None:
    """A writable folder of this user's, or None. Nothing is ever written beside the installed package."""
    user = os.getuid() if hasattr(os, "getuid") else 0
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for base in filter(None, [os.environ.get("NUMBA_CACHE_DIR"), home, tempfile.gettempdir()]):
        top = Path(base, f"spreadcheck-{user}").absolute()
        try:
            top.mkdir(mode=0o700, parents=True, exist_ok=True)
            if top.lstat().st_uid == user:  # the cache holds code, so nobody else may own it
                (top / name).mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=top / name).close()
                return top / name
        except OSError:
            continue
    return None
