"""Who does the work of a run, and how the caller is kept informed."""

import os
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import NamedTuple

from verify.errors import InputError, shown

Advance = Callable[[str], None]  # called with a short label as each thing is done


class Listener(NamedTuple):
    """`progress` takes the number of things to do and their name in the plural."""

    say: Callable[[str], None]
    progress: Callable[[int, str], AbstractContextManager[Advance]]


MAX_WORKERS = 256

_WORKER = re.compile(r"([1-9]\d?\*)?(ssh=[^/].*|popen(//.+)?)")
_OVER_A_SOCKET = re.compile("//(socket|via)")  # execnet's socket server has no authentication, so it is not offered


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Workers:
    """`jobs` local workers (by default one a core, or none beside `tx`), and xdist's own specifications.

    `seconds_beside_enumeration` are z3's time for a user's formula that is enumerated as well.
    """

    jobs: int | None = None
    tx: tuple[str, ...] = ()
    solver_seconds: float = 120
    seconds_beside_enumeration: float = 10

    def __post_init__(self) -> None:
        fewest = 0 if self.tx else 1
        if self.jobs is not None and not fewest <= self.jobs <= MAX_WORKERS:
            raise InputError(f"-j must be from 1 to {MAX_WORKERS}, not {shown(self.jobs)}")
        for spec in self.tx:
            if not _WORKER.fullmatch(spec) or _OVER_A_SOCKET.search(spec):
                raise InputError(f"--tx {shown(spec)}: write ssh=HOST//python=PATH, or popen")

    @property
    def local(self) -> int:
        if self.jobs is not None:
            return self.jobs
        return 0 if self.tx else _cores()
