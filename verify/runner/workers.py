"""The work of a run, who does it, and how the caller is kept informed."""

import os
import re
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from verify.errors import InputError, shown
from verify.records.paper import Paper
from verify.records.schema import FOR_ALL_PARAMETERS, Key, Method
from verify.runner.execute import Done, run_piece, run_piece_of_a_paper
from verify.runner.own_papers import OwnClaim, own_claims
from verify.runner.papers import all_claims
from verify.runner.plan import Piece
from verify.runner.stored_lists import StoredLists
from verify.runner.user_files import Conjectures, Construction, PaperFile
from verify.smt import solver

Advance = Callable[[str], None]  # called with a short label as each thing is done


class Listener(NamedTuple):
    """`progress` takes the number of things to do and their name in the plural."""

    say: Callable[[str], None]
    progress: Callable[[int, str], AbstractContextManager[Advance]]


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


@dataclass(frozen=True)
class Work:
    """What every worker is sent. In a recheck, `lists` stand in for the construction."""

    pieces: tuple[Piece, ...]
    construction: Construction | None = None
    lists: StoredLists | None = None
    conjectures: Conjectures | None = None
    paper: Paper | None = None
    paper_file: PaperFile | None = None
    enumerated: tuple[Key, ...] = ()  # the records by z3 whose cases the run enumerates too
    solver_seconds: float = 0
    seconds_beside_enumeration: float = 0
    folder: str = ""  # where a local worker goes, if it could not be started there

    @cached_property
    def _own_claims(self) -> dict[str, OwnClaim]:
        return own_claims(self.paper, self.paper_file) if self.paper else {}

    def run(self, piece: Piece) -> Done:
        with warnings.catch_warnings(action="ignore"):
            if source := self.paper and (self.paper_file or self.lists):
                is_brief = piece.key in self.enumerated
                solver.Z3.seconds = self.seconds_beside_enumeration if is_brief else self.solver_seconds
                return run_piece_of_a_paper(piece, self._own_claims[piece.claim], source)
            return run_piece(piece, self.construction or self.lists, self.conjectures)


MOST_PIECES = 8


def _is_small(piece: Piece) -> bool:
    checker = all_claims()[piece.claim].checkers[piece.method]
    if checker.needs_coq:
        return False
    return piece.method in FOR_ALL_PARAMETERS or checker.cost(piece.case) <= checker.limits.quick


def is_small_work(work: Work, workers: Workers) -> bool:
    """Workers that were asked for are always started, and so are they for a user's files."""
    if workers.jobs is not None or workers.tx or work.construction or work.conjectures or work.paper:
        return False
    return len(work.pieces) <= MOST_PIECES and all(map(_is_small, work.pieces))


def prepare_small_work(work: Work, workers: Workers) -> None:
    """Start the solver, which can load while this process does other things."""
    solver.Z3.seconds = workers.solver_seconds
    if any(piece.method in (Method.Z3, Method.SYMBOLIC) for piece in work.pieces):
        solver.Z3.start()


def do_small_work(work: Work, receive: Receiver) -> None:
    for piece in work.pieces:
        receive(piece, work.run(piece))
