"""The work of a run, and who does it."""

import os
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass

from verify.errors import InputError, shown
from verify.runner.execute import Done, run_piece
from verify.runner.pieces import Piece
from verify.runner.stored_lists import StoredLists
from verify.runner.user_files import Conjectures, Construction

MAX_WORKERS = 256

_WORKER = re.compile(r"([1-9]\d?\*)?(ssh=[^/].*|popen(//.+)?)")
_OVER_A_SOCKET = re.compile("//(socket|via)")  # execnet's socket server has no authentication, so it is not offered

Receiver = Callable[[Piece, Done], None]


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Workers:
    """`jobs` local workers (by default one a core, or none beside `tx`), and xdist's own specifications."""

    jobs: int | None = None
    tx: tuple[str, ...] = ()
    solver_seconds: float = 120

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


@dataclass(frozen=True)
class Work:
    """What every worker is sent. In a recheck, `lists` stand in for the construction."""

    pieces: tuple[Piece, ...]
    construction: Construction | None = None
    lists: StoredLists | None = None
    conjectures: Conjectures | None = None
    solver_seconds: float = 0
    folder: str = ""  # where a local worker goes, if it could not be started there

    def run(self, piece: Piece) -> Done:
        with warnings.catch_warnings(action="ignore"):
            return run_piece(piece, self.construction or self.lists, self.conjectures)
