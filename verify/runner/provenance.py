"""What identifies the code that produced a result: its digest, its libraries and its commit."""

import hashlib
import importlib.metadata
import json
import platform
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import claims
import verify
from verify.coq import sources
from verify.records.schema import Description

_LIBRARIES = ("numpy", "numba", "z3-solver", "sympy", "python-flint", "pytest", "pytest-xdist")
_WITHOUT_BEARING = ("cli", "report")  # no verdict depends on these folders of `verify`


def _files(folder: Path) -> Iterator[Path]:
    """Modules and data alike, but nothing that Python or an editor leaves behind."""
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith((".", "#")) or entry.name.endswith(("~", "__pycache__")):
            continue
        if entry.is_file():
            yield entry
        elif entry != sources.FOLDER:
            yield from _files(entry)


@cache
def source_digest() -> str:
    """A hash of every module, data file and proof on which a verdict can depend."""
    digest = hashlib.sha256()
    for package in (verify, claims):
        top = Path(str(package.__file__)).parent
        for file in _files(top):
            place = file.relative_to(top)
            if package is claims or place.parts[0] not in _WITHOUT_BEARING:
                digest.update(ascii((place.as_posix(), file.read_bytes().replace(b"\r\n", b"\n"))).encode())
    digest.update(ascii(sources.shipped()).encode())
    return digest.hexdigest()[:24]


def by_this_code(run: Description | None) -> bool:
    return run is not None and run.source == source_digest()


def versions() -> dict[str, str]:
    libraries = {name: importlib.metadata.version(name) for name in _LIBRARIES}
    return {"spreadcheck": verify.__version__, "python": platform.python_version(), **libraries}


_CHECKOUT = Path(verify.__file__).parent.parent


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(_CHECKOUT), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=30).stdout.strip()


@cache
def commit() -> str:
    """That of the checkout, or of the git URL from which it was installed. A wheel does not know, and gives nothing."""
    with suppress(OSError, subprocess.SubprocessError):
        if (_CHECKOUT / ".git").exists():
            has_changes = _git("status", "--porcelain", "--", "verify", "claims", "proofs")
            return _git("rev-parse", "--short=12", "HEAD") + (", with changes" if has_changes else "")
    with suppress(importlib.metadata.PackageNotFoundError, ValueError, KeyError):
        origin = importlib.metadata.distribution("spreadcheck").read_text("direct_url.json")
        return str(json.loads(origin or "{}")["vcs_info"]["commit_id"])[:12]
    return ""
