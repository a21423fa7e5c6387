"""Proposition 17."""

from collections.abc import Iterator
from functools import partial

from claims.trivial_intersection import SOLVER, solver_cost
from verify.algebra import construction_size
from verify.checking import Claim, Code, Json, Outcome, costs, refuted, verified
from verify.coq import proved
from verify.smt import (
    Pair,
    Proof,
    Question,
    Valuation,
    axioms,
    cleared,
    facts,
    families,
    h,
    k,
    pairs,
    power,
    question,
    r,
    settle,
    symbolic,
    variables,
)

CLAIM = Claim(
    "size",
    "Proposition 17",
    r"The code has $\frac{q^n-q^r}{q^k-1} - q^r + 1$ words.",
    rests_on=("trivial-intersection",),
)


@CLAIM.witness
def repeated_word(code: Code, pair: list[int]) -> Json | None:
    i, j = pair
    if i == j or code.word(i) != code.word(j):
        return None
    return {"says": f"Codewords {i} and {j} are the same space.", "codeword": code.word(i).rows}


@CLAIM.witness
def wrong_size(code: Code) -> Json | None:
    found, formula = len(set(code)), construction_size(code.parameters)
    says = f"The code has {found} distinct words, but the formula gives {formula}."
    return None if found == formula else {"says": says, "found": found, "formula": formula}


@CLAIM.checker("exhaustive", "codewords", costs.vectors, costs.LISTING)
def count_distinct_row_spaces(code: Code) -> Outcome:
    order, differs = code.sorted_words
    distinct = int(differs.sum())
    if distinct < code.size:
        place = int(differs.argmin())
        return refuted(repeated_word, distinct, pair=sorted(order[place - 1 : place + 1]))
    return verified(distinct) if distinct == construction_size(code.parameters) else refuted(wrong_size, distinct)


def _repetition(two: Pair, value: Valuation) -> Outcome:
    return refuted(repeated_word, pair=sorted([two.u.index(value), two.v.index(value)]))


def _questions(code: Code) -> Iterator[Question]:
    """Is V - U = TU for some matrix T, so that two keys give one row space?"""
    for two in pairs(code.field, list(enumerate(code))):
        c = two.c
        within = c.difference(two.step, c.product(c.matrix("change_of_basis", code.k, code.k), two.u.rows))
        yield question(two.name, c, two.premises, c.negate(c.nonzero(within)), partial(_repetition, two))


@CLAIM.checker("z3", "queries", solver_cost, SOLVER)
def keys_and_row_spaces_correspond(code: Code) -> Outcome:
    """Once z3 has shown that no two keys give the same space, the size is the number of keys."""
    outcome = settle(_questions(code))
    keys = sum(family.size(code.q) for family in families(code.field, list(enumerate(code))))
    if keys != construction_size(code.parameters) and (outcome.verdict == "verified" or keys < 2):
        outcome.verdict, outcome.message, outcome.counterexample = "refuted", "", (wrong_size, {})
    return outcome


@symbolic(CLAIM, axioms.COUNTING, facts.FACTS)
def proof() -> Proof:
    """By induction on the number j of blocks, up to h."""
    (j,) = variables("j", "Int")
    partial_sum = Proof(
        "the words in the last j blocks",
        [j <= h],
        ((power(k) - 1) * (facts.words_in(j) + power(r) - 1)).equals(power(j * k + r) - power(r)),
        [facts.family_sizes(j - 1), axioms.powers_multiply((j - 1) * k + r, k)],
        induction=j,
    )
    numerator, denominator = cleared(lambda qk, qn, qr: (qn - qr) / (qk - 1) - qr + 1)
    conclusion = (denominator >= 1) & (facts.size * denominator).equals(numerator)
    return Proof(CLAIM.id, [], conclusion, [partial_sum.at({j: h}), axioms.powers_grow(0, k)])


proved(CLAIM)
