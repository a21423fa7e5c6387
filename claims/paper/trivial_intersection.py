"""Theorem 13."""

from collections.abc import Iterator
from functools import partial

from verify.checking import Case, Claim, Code, Json, Limits, Method, Outcome, agree, costs, refuted, verified
from verify.coq.proofs import proved
from verify.kernels.pairs import distance_counts, vectorises
from verify.smt import (
    Pair,
    Proof,
    Question,
    Valuation,
    arguments,
    axioms,
    dim,
    facts,
    k,
    pairs,
    question,
    settle,
    symbolic,
    variables,
)

CLAIM = Claim(
    "trivial-intersection",
    "Theorem 13",
    r"Every codeword has dimension $k$, and $U \cap V = \{0\}$ for any two codewords $U$ and $V$.",
    rests_on=("companion-field", "span-deletion"),
    general=True,
)
SOLVER = Limits(quick=2**8, standard=2**13, deep=2**14, asked=2**20)  # vectors
_RANK_EVERY_PAIR = 3000  # codewords


@CLAIM.witness
def common_vector(code: Code, pair: list[int], vector: list[int]) -> Json | None:
    i, j = pair
    U = code.codeword(i)
    V = code.codeword(j)
    if i == j or not any(vector) or vector not in U or vector not in V:
        return None
    how = "are the same space, which contains" if U == V else "both contain"
    return {"says": f"Codewords {i} and {j} {how} the non-zero vector shown.", "codewords": [U.rows, V.rows]}


def overlap(code: Code) -> Outcome | None:
    """The refutation, if two codewords meet. Claims that start from a partial spread ask this first."""
    found = code.cover.overlap()
    if found is None:
        return None
    return refuted(common_vector, code.cover.marked, pair=found.pair, vector=found.vector)


@CLAIM.checker(Method.EXHAUSTIVE, "points", costs.vectors, costs.LISTING)
def no_point_is_marked_twice(code: Code) -> Outcome:
    """In a code of moderate size, the ranks of all pairs must say the same."""
    if code.size < 2:
        return verified(0)
    refutation = overlap(code)
    outcome = refutation or verified(code.cover.marked)
    if code.size <= _RANK_EVERY_PAIR and vectorises(code.codewords):
        distances = distance_counts(code.codewords)
        agree("what the ranks of all pairs say", set(distances) == {2 * code.k}, refutation is None)
        outcome.details["pairs_ranked"] = sum(distances.values())
    return outcome


def _meeting(code: Code, two: Pair, value: Valuation) -> Outcome:
    i = two.u.index(value)
    j = two.v.index(value)
    shared = code.codeword(i) & code.codeword(j)
    return refuted(common_vector, pair=sorted([i, j]), vector=shared.rows[0])


def overlap_questions(code: Code) -> Iterator[Question]:
    """Is there a non-trivial dependency x among the rows of U and V - U?"""
    for two in pairs(code.field, list(enumerate(code))):
        circuit = two.circuit
        x = circuit.vector("x", 2 * code.k)
        is_a_dependency = circuit.negate(circuit.nonzero(circuit.product([x], two.u.rows + two.step)))
        premises = [*two.premises, circuit.nonzero([x])]
        yield question(two.name, circuit, premises, is_a_dependency, partial(_meeting, code, two))


def solver_cost(case: Case) -> int:
    return costs.vectors(case) * max(1, case.h - 2) ** 2


@CLAIM.checker(Method.Z3, "queries", solver_cost, SOLVER)
def no_two_codewords_have_dependent_rows(code: Code) -> Outcome:
    return settle(overlap_questions(code))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """In each case some map is zero on one codeword and injective on the other."""
    U, V = variables("U V", "Space")
    f = facts.residue(U, V)
    using = [
        facts.identity_block(U),
        facts.identity_block(V),
        axioms.non_negative(U & V),
        facts.zero_or_full_rank(U, facts.lead(V)),
        facts.zero_or_full_rank(V, facts.lead(U)),
        facts.invertible_difference(U, V),
        axioms.dimension_formula(f(V), facts.dropped(U, V)),
        axioms.non_negative(f(V) & facts.dropped(U, V)),
    ]
    for separating in (facts.block(facts.lead(U)), facts.block(facts.lead(V)), f):
        using += arguments.on_the_meet(separating, U, V)
    given = [facts.is_word(U), facts.is_word(V), ~U.equals(V)]
    return Proof(CLAIM.id, given, dim(U).equals(k) & dim(U & V).equals(0), using)


proved(CLAIM)
