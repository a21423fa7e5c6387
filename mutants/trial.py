"""Putting a mutant to the checkers, as if it were an edit to the built-in code."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from mutants import constructions, decoders
from verify.codes import Decoder, PartialSpreadCode
from verify.harness.case import Case, Json
from verify.harness.claim import all_claims
from verify.harness.code import Code
from verify.harness.execute import check
from verify.harness.plan import Piece

TRIPLES = [(2, 2, 4), (2, 2, 5), (2, 2, 6), (2, 3, 6), (3, 2, 4), (2, 2, 7), (2, 3, 7), (4, 2, 4)]
CASES = [Case(c.q, c.k, c.n, c.p, c.p_prime) for c in (PartialSpreadCode(*triple) for triple in TRIPLES)]

HARMLESS: list[type] = [*constructions.HARMLESS, *decoders.HARMLESS]
FAULTY: list[type] = [*constructions.FAULTY, *decoders.FAULTY]
CHECKERS = [
    (claim.id, method)
    for claim in all_claims().values()
    for method in claim.checkers
    if claim.about_code and method != "symbolic" and claim.source != "Library"
]


@cache
def mutated(mutant: Any, case: Case) -> Code:
    if issubclass(mutant, Decoder):
        return Code(case, decoder=mutant)
    return Code(case, np.array(mutant(case).words(), np.uint16).reshape(-1, case.k, case.n))


def results(mutant: type, name: str, method: str) -> Iterator[tuple[Case, Json]]:
    """The checker's result in each small case that the quick profile would give it."""
    claim = all_claims()[name]
    checker = claim.checkers[method]
    for case in CASES:
        if claim.applies(case) and checker.cost(case) <= checker.limits.quick:
            total = checker.positions(case) if checker.positions else 1
            yield case, check(Piece(name, case, method, 0, total, total), mutated(mutant, case))[0]


def first_alarm(mutant: type, name: str, method: str) -> tuple[Case, Json] | None:
    """The first refutation, or failing that the first result that is not as expected."""
    odd = None
    for case, result in results(mutant, name, method):
        if result["verdict"] == "refuted":
            return case, result
        if result["verdict"] not in ("verified", "unrefuted"):
            odd = odd or (case, result)
    return odd


def alarms(mutant: type) -> dict[tuple[str, str], str]:
    """The verdict of each checker that does not simply accept the mutant."""
    found = {}
    for checker in CHECKERS:
        if alarm := first_alarm(mutant, *checker):
            deficient = (alarm[1]["witness"] or {}).get("kind") == "deficient-word"
            found[checker] = alarm[1]["verdict"] + " at the door" * deficient
    return found
