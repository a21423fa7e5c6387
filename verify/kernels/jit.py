"""The one way in which a kernel is compiled and cached."""

import hashlib
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numpy.typing import NDArray

from verify import interrupts
from verify.cache import cache_folder, version_folder
from verify.files import locked

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

_HERE = Path(__file__).parent
_IMPORT = re.compile(r"^(?:from|import) verify\.kernels\b(?:[^(\n]*\([^)]*\)|.*)", re.MULTILINE)


@cache
def _sources() -> dict[str, str]:
    return {file.stem: file.read_text("utf-8") for file in _HERE.glob("*.py")}


def with_its_imports(module: str) -> list[str]:
    """A file of kernels, and every other that it imports, directly or not."""
    found = [module]
    for name in found:
        names = re.findall(r"\w+", " ".join(_IMPORT.findall(_sources()[name])))
        found += [other for other in dict.fromkeys(names) if other in _sources() and other not in found]
    return found


@cache
def _folder(module: str) -> Path | None:
    """Where the kernels of one file are kept.

    numba does not notice when a function called from another file changes, and a stale kernel could give a false
    verdict. The folder is therefore named after the text of all the files that can have gone into it.
    """
    parent = cache_folder("kernels")
    if parent is None:
        return None
    texts = [_sources()[name] for name in with_its_imports(module)]
    with suppress(OSError):
        return version_folder(parent, module, "\0".join([str(_HERE), numba.__version__, *texts]))
    return None


@contextmanager
def _sound_cache(folder: Path, name: str) -> Iterator[None]:
    """numba loads whatever it finds. So a kernel's files are removed unless they are as they were last written."""

    def files() -> list[Path]:
        return sorted(folder.glob(f"*/{name}-*.nb[ic]"))

    def digest() -> bytes:
        return hashlib.sha256(b"".join(file.read_bytes() for file in files())).digest()

    seal = folder / f"{name}.sha256"
    sealed = b""
    with ExitStack() as held:
        with suppress(OSError):
            held.enter_context(locked(folder / f"{name}.lock"))
        with suppress(OSError):
            sealed = seal.read_bytes()
        with suppress(OSError):
            if sealed != digest():
                for file in files():
                    file.unlink(missing_ok=True)
        yield
        with suppress(OSError):
            if sealed != digest():
                seal.write_bytes(digest())


def _compiled(function: Any, **options: Any) -> Any:
    # Kernels write into arrays that they are given. They never allocate, so reference counting is off.
    return numba.njit(function, _nrt=False, nogil=True, error_model="numpy", **options)


def helper(function: F) -> F:
    """A function that only kernels call."""
    return _compiled(function, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def subroutine(function: F) -> F:
    """A longer function that only kernels call. It is not copied into each of them."""
    # Unless it is told, numba takes `forceinline` from whichever function calls this one first.
    return _compiled(function, forceinline=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def step(function: F) -> F:
    """Part of a kernel, which is called in one place. Each level of calls would compile all below it once more."""
    return _compiled(function, inline="always")


def _cached_in(folder: Path, function: Any) -> Any:
    """numba reads these two settings as it wraps a function. A user's own values would lead past the guards above."""
    settings = {"CACHE_DIR": str(folder), "CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator"}
    previous = {name: getattr(numba.config, name, "") for name in settings}
    vars(numba.config).update(settings)
    try:
        return _compiled(function, no_cfunc_wrapper=True, cache=True)
    finally:
        vars(numba.config).update(previous)


def kernel(function: F) -> F:
    """A function that Python calls. One process compiles it while the others wait, then load it."""
    if numba.config.DISABLE_JIT:
        return function
    module = function.__module__.rpartition(".")[2]
    folder = _folder(module)
    dispatcher = _compiled(function) if folder is None else _cached_in(folder, function)
    compile_it = dispatcher.compile

    def compile_once(signature: Any) -> Any:
        with ExitStack() as guards:
            if folder is not None:
                guards.enter_context(_sound_cache(folder, f"{module}.{function.__name__}"))
            guards.enter_context(interrupts.postponed())  # the compiler calls back into Python, and drops exceptions
            try:
                return compile_it(signature)
            except OSError:  # the cache could not be written, but the kernel is compiled by then
                return compile_it(signature)

    dispatcher.compile = compile_once
    return dispatcher
