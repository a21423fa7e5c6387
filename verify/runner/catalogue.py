"""The one place that finds the claims."""

import importlib
import pkgutil
from functools import cache

import claims
from verify.checking.claim import Claim
from verify.records.values import Heading, Key, Statement


@cache
def all_claims() -> dict[str, Claim]:
    """Every `Claim` in a module of the package `claims`, in the paper's order."""
    modules = [importlib.import_module(f"claims.{m.name}") for m in pkgutil.iter_modules(claims.__path__)]
    found = {value.id: value for module in modules for value in vars(module).values() if isinstance(value, Claim)}

    def place(claim: Claim) -> tuple[int, bool, str]:
        number = min(claim.numbers, default=0 if "Section" in claim.source else 99)
        return number, "footnote" in claim.source, claim.id

    return {claim.id: claim for claim in sorted(found.values(), key=place)}


def statements() -> tuple[Statement, ...]:
    return tuple(claim.stated() for claim in all_claims().values())


def heading(key: Key) -> Heading:
    claim = all_claims()[key.claim]
    expected, unit = claim.expected(key.case, key.method), claim.checkers[key.method].unit
    return Heading(claim=key.claim, case=key.case, method=key.method, expected=expected, unit=unit)
