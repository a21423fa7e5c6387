"""The one place that finds the claims."""

import importlib
import pkgutil
from collections.abc import Iterable
from functools import cache

import claims
from verify.checking.claim import Claim
from verify.records.values import BEYOND, Heading, Key, Selection, Statement
from verify.runner.conjectures import as_claim


@cache
def all_claims() -> dict[str, Claim]:
    """Every `Claim` in a module of the package `claims`, in the paper's order."""
    modules = [importlib.import_module(f"claims.{m.name}") for m in pkgutil.iter_modules(claims.__path__)]
    found = {value.id: value for module in modules for value in vars(module).values() if isinstance(value, Claim)}

    def place(claim: Claim) -> tuple[int, bool, str]:
        number = min(claim.numbers, default=0 if "Section" in claim.source else 100 if claim.source == BEYOND else 99)
        return number, "footnote" in claim.source, claim.id

    return {claim.id: claim for claim in sorted(found.values(), key=place)}


def claims_of(selections: Iterable[Selection]) -> dict[str, Claim]:
    """The user's conjectures in these selections, and then the built-in claims."""
    return {name: as_claim(name, text) for each in selections for name, text in each.conjectures} | all_claims()


def statements(claims: dict[str, Claim]) -> tuple[Statement, ...]:
    return tuple(claim.stated() for claim in claims.values())


def heading(claims: dict[str, Claim], key: Key) -> Heading:
    claim = claims[key.claim]
    expected, unit = claim.expected(key.case, key.method), claim.checkers[key.method].unit
    return Heading(claim=key.claim, case=key.case, method=key.method, expected=expected, unit=unit)
