"""The one place that finds the claims."""

import importlib
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType

import claims
from verify.checking.claim import Claim
from verify.errors import ToolFailure
from verify.prover import sources
from verify.records.schema import BEYOND, Heading, Key, Method, Selection, Statement
from verify.runner.conjectures import as_claim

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


def claims_of(selections: Iterable[Selection]) -> dict[str, Claim]:
    """The user's conjectures in these selections, and then the built-in claims."""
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
    )
