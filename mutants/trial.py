"""Putting a mutant to the checkers, as if it were an edit to the built-in code."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any
from unittest.mock import patch

import numpy as np

from mutants import constructions, decoders
from verify.checking.code import Code
from verify.records.case import Case
from verify.records.schema import FOR_ALL_PARAMETERS, LIBRARY, PROOFS, Method, PieceResult
from verify.runner.execute import check
from verify.runner.papers import all_claims
from verify.runner.plan import Piece
from verify.runner.profiles import usual

TRIPLES = [(2, 2, 4), (2, 2, 5), (2, 2, 6), (2, 3, 6), (3, 2, 4), (2, 2, 7), (2, 3, 7), (4, 2, 4)]
CASES = [usual(*triple) for triple in TRIPLES]

HARMLESS: list[type] = [*constructions.HARMLESS, *decoders.HARMLESS]
FAULTY: list[type] = [*constructions.FAULTY, *decoders.FAULTY]
CHECKERS = [
    (claim.id, method)
    for claim in all_claims().values()
    for method in claim.checkers
    if claim.about_code and method not in FOR_ALL_PARAMETERS and claim.source not in (LIBRARY, PROOFS)
]


@cache
def _listed(mutant: Any, case: Case) -> Code:
    return Code(case, np.array(mutant(case).codewords(), np.uint16).reshape(-1, case.k, case.n))


@contextmanager
def mutated(mutant: Any, case: Case) -> Iterator[Code]:
    if issubclass(mutant, constructions.Paper):
        yield _listed(mutant, case)
    else:
        with patch.multiple(mutant.__bases__[0], **{name: f for name, f in vars(mutant).items() if callable(f)}):
            yield Code(case)


def results(mutant: type, name: str, method: Method) -> Iterator[tuple[Case, PieceResult]]:
    """The checker's result in each small case that the quick profile would give it."""
    claim = all_claims()[name]
    checker = claim.checkers[method]
    for case in CASES:
        if claim.applies(case) and checker.cost(case) <= checker.limits.quick:
            total = checker.positions(case) if checker.positions else 1
            with mutated(mutant, case) as code:
                result = check(claim, Piece(name, case, method, 0, total, total), code)[0]
            yield case, result


def first_alarm(mutant: type, name: str, method: Method) -> tuple[Case, PieceResult] | None:
    """The first refutation, or failing that the first result that is not as expected."""
    odd = None
    for case, result in results(mutant, name, method):
        if result.verdict == "refuted":
            return case, result
        if result.verdict not in ("verified", "unrefuted"):
            odd = odd or (case, result)
    return odd


def alarms(mutant: type) -> dict[tuple[str, Method], str]:
    """The verdict of each checker that does not simply accept the mutant."""
    found = {}
    for checker in CHECKERS:
        if alarm := first_alarm(mutant, *checker):
            verdict, witness = alarm[1].verdict, alarm[1].witness or {}
            found[checker] = f"{verdict} at the door" if witness.get("kind") == "deficient-codeword" else verdict
    return found
