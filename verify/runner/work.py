"""What the workers are sent, and how each piece of it is done."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from verify.records.paper import Paper
from verify.records.schema import FOR_ALL_PARAMETERS, Key, Method
from verify.runner.class_files import Classifying
from verify.runner.execute import Done, run_piece, run_piece_of_a_paper
from verify.runner.own_papers import OwnClaim, own_claims
from verify.runner.papers import all_claims
from verify.runner.plan import Piece
from verify.runner.stored_lists import StoredLists
from verify.runner.user_files import Conjectures, Construction, PaperFile
from verify.runner.workers import Workers
from verify.smt import solver

Receiver = Callable[[Piece, Done], None]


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
    classifying: Classifying | None = None
    solver_seconds: float = 0
    seconds_beside_enumeration: float = 0
    folder: str = ""  # where a local worker goes, if it could not be started there

    @cached_property
    def _own_claims(self) -> dict[str, OwnClaim]:
        return own_claims(self.paper, self.paper_file) if self.paper else {}

    def run(self, piece: Piece) -> Done:
        with warnings.catch_warnings(action="ignore"):
            if self.classifying:
                return self.classifying.run(piece)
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
