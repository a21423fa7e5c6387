"""The processes that a command starts: its workers, and their solvers, compilers and users' files."""

from contextlib import suppress

import psutil

# For their environment. glibc then takes memory in huge pages, and keeps up to 64 MiB that were freed for the next use.
_TUNABLES = {"hugetlb": 1, "mmap_threshold": 32 << 20, "trim_threshold": 64 << 20}
FEW_PAGE_FAULTS = {"GLIBC_TUNABLES": ":".join(f"glibc.malloc.{name}={value}" for name, value in _TUNABLES.items())}

_inherited: set[psutil.Process] = set()


def spare_existing() -> None:
    """A shell can hand a command children that are not its own, as in `spreadcheck build > >(gzip)`."""
    _inherited.update(psutil.Process().children())


def _descendants() -> set[psutil.Process]:
    found = set()
    for child in set(psutil.Process().children()) - _inherited:
        with suppress(psutil.Error):
            found |= {child, *child.children(recursive=True)}
    return found


def end_all() -> None:
    """All are halted before any is killed. Otherwise one could start a child that nobody would find."""
    halted: set[psutil.Process] = set()
    while running := _descendants() - halted:
        for process in running:
            with suppress(psutil.Error):
                process.suspend()
        halted |= running
    for process in halted:
        with suppress(psutil.Error):
            process.kill()
