"""From what the user selected to the pieces of work. Whatever the user named is planned, or refused by name."""

from collections import defaultdict
from dataclasses import dataclass

from verify.errors import InputError
from verify.records.schema import FOR_ALL_PARAMETERS, Key, Selection, Shard
from verify.runner.candidates import Candidate, Kind, candidates
from verify.runner.pieces import Piece, split
from verify.runner.selecting import check_form, is_named_by, named_claims, polynomial_options


@dataclass(frozen=True)
class Plan:
    """`notes` say what the selection takes in but the plan leaves out, and why."""

    pieces: list[Piece]
    notes: list[str]

    def by_record(self) -> dict[Key, list[Piece]]:
        groups = defaultdict(list)
        for piece in self.pieces:
            groups[piece.key].append(piece)
        return groups

    def shard(self, shard: Shard) -> list[Piece]:
        number, parts = shard
        return self.pieces[number - 1 :: parts]


def _require(what: str, serving: list[Candidate], otherwise: str = "") -> None:
    """One of the candidates that would serve what the user named must be planned."""
    obstacles = [candidate.obstacle for candidate in serving if candidate.obstacle]
    if len(obstacles) < len(serving):
        return
    if not obstacles:
        raise InputError(f"nothing to run for {what}: {otherwise}")
    weightiest = min(obstacles, key=lambda obstacle: obstacle.kind.value)
    raise InputError(f"nothing to run for {what}: {weightiest.reason}")


def _require_claim(selection: Selection, name: str, found: list[Candidate]) -> None:
    is_a_conjecture = any(conjecture.id == name for conjecture in selection.conjectures)
    what = f"the conjecture {name}" if is_a_conjecture else f"--claim {name}"
    own = [candidate for candidate in found if candidate.claim.id == name]
    _require(what, own)
    # A claim and a case that were both named must meet, unless the case is outside the claim's hypotheses.
    for triple in selection.cases:
        both = [candidate for candidate in own if candidate.named == triple]
        if any(candidate.obstacle and candidate.obstacle.kind != Kind.OUTSIDE_HYPOTHESES for candidate in both):
            _require(what, both)


def _require_all_that_was_named(selection: Selection, own_code: bool, found: list[Candidate]) -> None:
    for name in sorted(named_claims(selection)):
        _require_claim(selection, name, found)
    for method in selection.methods:
        serving = [candidate for candidate in found if is_named_by(method, candidate.checker)]
        _require(f"--method {method}", serving, "no selected claim has this method")
    for q, k, n in selection.cases:
        serving = [candidate for candidate in found if candidate.named == (q, k, n)]
        _require(f"--case {q},{k},{n}", serving, "the selected claims and methods take no case")
    on_the_code = [
        candidate
        for candidate in found
        if candidate.claim.about_code and candidate.checker.method not in FOR_ALL_PARAMETERS
    ]
    for option in polynomial_options(selection) + ["--construction"] * own_code:
        _require(option, on_the_code, "no selected claim is checked on a code")
    _require("this selection", found, "it has no claim")


def _notes(selection: Selection, found: list[Candidate]) -> list[str]:
    named = named_claims(selection)
    left_out: dict[str, dict[str, None]] = defaultdict(dict)  # for each reason, the checkers in order
    about_coq = []
    for claim, checker, _, _, obstacle in found:
        if obstacle is None or obstacle.kind in (Kind.NOT_ASKED_FOR, Kind.OTHER_METHOD):
            continue
        if obstacle.kind == Kind.NO_COQ:
            about_coq = [obstacle.reason]
        elif obstacle.kind != Kind.OUTSIDE_HYPOTHESES or claim.id in named:
            left_out[obstacle.reason][f"{claim.id} by {checker.method}"] = None
    for conjecture in selection.conjectures:
        if conjecture.id not in named:
            left_out["--claim names other conjectures"][conjecture.id] = None
    return about_coq + [f"Left out ({reason}): {', '.join(names)}" for reason, names in left_out.items()]


def make_plan(selection: Selection, own_code: bool = False) -> Plan:
    """`own_code` says that the code comes from a construction file."""
    check_form(selection)
    found = candidates(selection, own_code)
    _require_all_that_was_named(selection, own_code, found)
    checkers = {
        Key(claim.id, case, checker.method): checker for claim, checker, case, _, obstacle in found if obstacle is None
    }
    pieces = [piece for key, checker in checkers.items() for piece in split(key, checker)]
    # A worker keeps the code of its last case. Coq's pieces stand together, so that one worker takes them all, and the
    # others do not wait for it to compile the proofs.
    pieces.sort(key=lambda piece: (not checkers[piece.key].needs_coq, piece.case.order))
    return Plan(pieces, _notes(selection, found))
