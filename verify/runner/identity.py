"""What identifies the code that produced a result."""

import hashlib
import importlib.metadata
import importlib.util
import platform
from pathlib import Path

import verify
from verify.coq import sources

_LIBRARIES = ("numpy", "numba", "z3-solver", "sympy", "python-flint", "pytest", "pytest-xdist")


def source_digest() -> str:
    """A hash of every module and proof on which a verdict can depend."""
    package, claims = Path(verify.__file__).parent, importlib.util.find_spec("claims")
    assert claims and claims.origin
    files = [file for file in package.rglob("*.py") if file.parent.name not in ("cli", "formats", "report")]
    digest = hashlib.sha256()
    for file in sorted([*files, *Path(claims.origin).parent.rglob("*.py")], key=lambda file: file.parts[-2:]):
        digest.update(file.name.encode() + b"\0" + file.read_bytes().replace(b"\r\n", b"\n"))
    digest.update(repr(sources.shipped()).encode())
    return digest.hexdigest()[:24]


def versions() -> dict[str, str]:
    libraries = {name: importlib.metadata.version(name) for name in _LIBRARIES}
    return {"spreadcheck": verify.__version__, "python": platform.python_version(), **libraries}
