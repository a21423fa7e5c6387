"""Proposition 17."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from claims.paper.trivial_intersection import SOLVER, solver_cost
from verify.algebra import construction_size
from verify.checking import Claim, Code, Json, Method, Outcome, Verdict, costs, refuted, verified
from verify.coq.proofs import proved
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
    r"The code has $\frac{q^n-q^r}{q^k-1} - q^r + 1$ codewords.",
    rests_on=("trivial-intersection",),
)


@CLAIM.witness
def repeated_word(code: Code, pair: list[int]) -> Json | None:
    i, j = pair
    if i == j or code.codeword(i) != code.codeword(j):
        return None
    return {"says": f"Codewords {i} and {j} are the same space.", "codeword": code.codeword(i).rows}


@CLAIM.witness
def wrong_size(code: Code) -> Json | None:
    found = len(set(code))
    formula = construction_size(code.parameters)
    if found == formula:
        return None
    says = f"The code has {found} distinct codewords, but the formula gives {formula}."
    return {"says": says, "found": found, "formula": formula}


@CLAIM.checker(Method.EXHAUSTIVE, "codewords", costs.vectors, costs.LISTING)
def count_distinct_row_spaces(code: Code) -> Outcome:
    order = code.codewords.sorting_order()
    rows = code.codewords[order].integers()
    is_as_the_next = (rows[:, :-1] == rows[:, 1:]).all(axis=0)
    distinct = code.size - int(is_as_the_next.sum())
    if distinct < code.size:
        first = int(is_as_the_next.argmax())
        return refuted(repeated_word, distinct, pair=sorted([order[first], order[first + 1]]))
    if distinct != construction_size(code.parameters):
        return refuted(wrong_size, distinct)
    return verified(distinct)


def _repetition(two: Pair, value: Valuation) -> Outcome:
    return refuted(repeated_word, pair=sorted([two.u.index(value), two.v.index(value)]))


def _questions(code: Code) -> Iterator[Question]:
    """Is V - U = TU for some matrix T, so that two keys give one row space?"""
    for two in pairs(code.field, list(enumerate(code))):
        circuit = two.circuit
        T = circuit.matrix("change_of_basis", code.k, code.k)
        same_space = circuit.negate(circuit.nonzero(circuit.difference(two.step, circuit.product(T, two.u.rows))))
        yield question(two.name, circuit, two.premises, same_space, partial(_repetition, two))


@CLAIM.checker(Method.Z3, "queries", solver_cost, SOLVER)
def keys_and_row_spaces_correspond(code: Code) -> Outcome:
    """Once z3 has shown that no two keys give the same space, the size is the number of keys."""
    outcome = settle(_questions(code))
    keys = sum(family.size(code.q) for family in families(code.field, list(enumerate(code))))
    keys_are_distinct = outcome.verdict == Verdict.VERIFIED or keys < 2
    if keys_are_distinct and keys != construction_size(code.parameters):
        return replace(refuted(wrong_size, outcome.checked), queries=outcome.queries)
    return outcome


@symbolic(CLAIM, axioms.COUNTING, facts.FACTS)
def proof() -> Proof:
    """By induction on the number j of blocks, up to h."""
    (j,) = variables("j", "Int")
    partial_sum = Proof(
        "the codewords in the last j blocks",
        given=[j <= h],
        conclusion=((power(k) - 1) * (facts.words_in(j) + power(r) - 1)).equals(power(j * k + r) - power(r)),
        using=[facts.family_sizes(j - 1), axioms.powers_multiply((j - 1) * k + r, k)],
        induction=j,
    )
    numerator, denominator = cleared(lambda qk, qn, qr: (qn - qr) / (qk - 1) - qr + 1)
    conclusion = (denominator >= 1) & (facts.size * denominator).equals(numerator)
    return Proof(CLAIM.id, [], conclusion, [partial_sum.at({j: h}), axioms.powers_grow(0, k)])


proved(CLAIM)
