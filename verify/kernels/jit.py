"""The one way in which a kernel is compiled and cached."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numpy.typing import NDArray

from verify.cache import cache_folder
from verify.locks import locked

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])


@cache
def _folder() -> Path | None:
    """numba does not notice when a function called from another file changes, and a stale kernel could give
    a false verdict. The folder is therefore named after the text of all the kernels.
    """
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return cache_folder(hashlib.sha256(sources).hexdigest()[:16])


@contextmanager
def _sound_cache(folder: Path, name: str) -> Iterator[None]:
    """numba loads whatever it finds. So a kernel's files are removed unless they are as they were last written."""

    def files() -> list[Path]:
        return sorted(folder.glob(f"*/{name}-*.nb[ic]"))

    def digest() -> bytes:
        return hashlib.sha256(b"".join(file.read_bytes() for file in files())).digest()

    seal, sealed = folder / f"{name}.sha256", b""
    with ExitStack() as held:
        with suppress(OSError):
            held.enter_context(locked(folder / f"{name}.lock"))
        with suppress(OSError):
            sealed = seal.read_bytes()
        with suppress(OSError):
            for file in files() if sealed != digest() else []:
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
    return _compiled(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def step(function: F) -> F:
    """Part of a kernel, which is called in one place. Each level of calls would compile all below it once more."""
    return _compiled(function, inline="always")


def kernel(function: F) -> F:
    """A function that Python calls. One process compiles it while the others wait, then load it."""
    folder = _folder()
    if folder is None:
        return _compiled(function)
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher = _compiled(function, cache=True, no_cfunc_wrapper=True)
    finally:
        numba.config.CACHE_DIR = previous
    if hasattr(dispatcher, "compile"):  # it is plain Python under NUMBA_DISABLE_JIT
        unlocked = dispatcher.compile

        def compile_once(signature: Any) -> Any:
            with _sound_cache(folder, f"{function.__module__.rpartition('.')[2]}.{function.__name__}"):
                try:
                    return unlocked(signature)
                except OSError:  # the cache could not be written, but the kernel is compiled by then
                    return unlocked(signature)

        dispatcher.compile = compile_once
    return dispatcher
