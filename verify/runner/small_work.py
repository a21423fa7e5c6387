"""Work that takes less time than it takes to start a worker is done by the command's own process."""

from verify.records.schema import FOR_ALL_PARAMETERS, Method
from verify.runner.catalogue import all_claims
from verify.runner.pieces import Piece
from verify.runner.work import Receiver, Work, Workers
from verify.smt import solver

MOST_PIECES = 8


def _is_small(piece: Piece) -> bool:
    checker = all_claims()[piece.claim].checkers[piece.method]
    if checker.needs_coq:
        return False
    return piece.method in FOR_ALL_PARAMETERS or checker.cost(piece.case) <= checker.limits.quick


def is_small(work: Work, workers: Workers) -> bool:
    """Workers that were asked for are always started, and so are they for a user's files."""
    if workers.jobs is not None or workers.tx or work.construction or work.conjectures:
        return False
    return len(work.pieces) <= MOST_PIECES and all(map(_is_small, work.pieces))


def prepare(work: Work, workers: Workers) -> None:
    """Start the solver, which can load while this process does other things."""
    solver.Z3.seconds = workers.solver_seconds
    if any(piece.method in (Method.Z3, Method.SYMBOLIC) for piece in work.pieces):
        solver.Z3.start()


def do(work: Work, receive: Receiver) -> None:
    for piece in work.pieces:
        receive(piece, work.run(piece))
