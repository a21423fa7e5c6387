"""The one place that finds the claims: the built-in ones, and the conjectures or the paper of a user."""

import importlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType

import claims
from verify.checking import Claim, Code, Limits, Outcome, costs
from verify.coq import sources
from verify.errors import ToolFailure
from verify.records.schema import BEYOND, CONJECTURE, Heading, Key, Method, Selection, Statement, joined_paper
from verify.runner.own_papers import false_instance, outcome_of_a_generator, own_claims
from verify.runner.user_files import Conjectures

_CODEWORDS = Limits(quick=100, standard=300, deep=1100, asked=10**6)


def as_claim(name: str, statement: str, file: Conjectures | None = None) -> Claim:
    """Without its file, a conjecture can be planned and reported, but not checked."""
    claim = Claim(name, CONJECTURE, statement)
    claim.witness(false_instance)

    @claim.checker(Method.EXHAUSTIVE, "instances", costs.codewords, _CODEWORDS)
    def every_instance(code: Code) -> Outcome:
        assert file
        found, _, inputs = file.tried(name, code.case, code.codewords.matrices())
        return outcome_of_a_generator(found, inputs)

    return claim


_AFTER_THE_PAPER = 99  # a number above those of its statements


def _module_names() -> list[str]:
    """Every Python file in the package `claims`, at any depth."""
    top = Path(claims.__file__).parent
    files = [file for file in sorted(top.rglob("*.py")) if not file.name.startswith((".", "__"))]
    return [".".join(file.relative_to(top.parent).with_suffix("").parts) for file in files]


def _imported(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except SyntaxError as error:
        raise ToolFailure(f"{error.filename}, line {error.lineno}: {error.msg}") from None
    except ValueError as error:  # a claim that is ill-formed
        raise ToolFailure(f"{name}: {error}") from None


def _place(claim: Claim) -> tuple[int, bool, str]:
    if claim.numbers:
        number = min(claim.numbers)
    elif "Section" in claim.source:
        number = 0
    else:
        number = _AFTER_THE_PAPER + (claim.source == BEYOND)
    return number, "footnote" in claim.source, claim.id


@cache
def all_claims() -> dict[str, Claim]:
    """Every `Claim` in a module of the package `claims`, in the paper's order."""
    found: dict[str, Claim] = {}
    for name in _module_names():
        for value in vars(_imported(name)).values():
            if not isinstance(value, Claim):
                continue
            if found.setdefault(value.id, value) is not value:
                raise ToolFailure(f"{name} has a second claim with the id {value.id}")
            if not value.checkers:
                raise ToolFailure(f"the claim {value.id} in {name} has no checker")
    return {claim.id: claim for claim in sorted(found.values(), key=_place)}


def claims_of(selections: Sequence[Selection]) -> dict[str, Claim]:
    """Those of the user's paper in these selections. Without one, their conjectures, and then the built-in claims."""
    if paper := joined_paper(selections):
        return {name: own.claim for name, own in own_claims(paper).items()}
    conjectures = [conjecture for selection in selections for conjecture in selection.conjectures]
    return {name: as_claim(name, statement) for name, statement in conjectures} | all_claims()


def _stated(claim: Claim) -> Statement:
    stated = claim.stated()
    if Method.PROOF not in claim.checkers:
        return stated
    places = stated.checkers | {str(Method.PROOF): sources.place_of_the_theorem(claim.id)}
    return replace(stated, in_coq=sources.statement(claim.id), checkers=places)


def statements(claims: dict[str, Claim]) -> tuple[Statement, ...]:
    return tuple(map(_stated, claims.values()))


def heading(claims: dict[str, Claim], key: Key) -> Heading:
    claim = claims[key.claim]
    return Heading(
        claim=key.claim,
        case=key.case,
        method=key.method,
        expected=claim.expected(key.case, key.method),
        unit=claim.checkers[key.method].unit,
        construction=claim.construction,
    )
