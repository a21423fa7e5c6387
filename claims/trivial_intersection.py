"""Theorem 13."""

from collections.abc import Iterator
from functools import partial

from verify.checking import Case, Claim, Code, Json, Limits, Outcome, agree, costs, refuted, verified
from verify.coq import proved
from verify.kernels.pairs import distance_counts, vectorises
from verify.smt import (
    Member,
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
_RANK_EVERY_PAIR = 3000  # words


@CLAIM.witness
def common_vector(code: Code, pair: list[int], vector: list[int]) -> Json | None:
    i, j = pair
    u, v = code.word(i), code.word(j)
    if i == j or not any(vector) or vector not in u or vector not in v:
        return None
    how = "are the same space, which contains" if u == v else "both contain"
    return {"says": f"Codewords {i} and {j} {how} the non-zero vector shown.", "codewords": [u.rows, v.rows]}


def overlap(code: Code) -> Outcome | None:
    found = code.cover.overlap()
    return refuted(common_vector, code.cover.marked, pair=found[0], vector=found[1]) if found else None


@CLAIM.checker("exhaustive", "points", costs.vectors, costs.LISTING)
def no_point_is_marked_twice(code: Code) -> Outcome:
    outcome = overlap(code) or verified(code.cover.marked if code.size > 1 else 0)
    if 1 < code.size <= _RANK_EVERY_PAIR and vectorises(code.words):
        distances = distance_counts(code.words)
        agree("what the ranks of all pairs say", set(distances) == {2 * code.k}, outcome.verdict == "verified")
        outcome.details["pairs_ranked"] = sum(distances.values())
    return outcome


def _meeting(code: Code, u: Member, v: Member, value: Valuation) -> Outcome:
    shared = code.word(u.index(value)) & code.word(v.index(value))
    return refuted(common_vector, pair=sorted([u.index(value), v.index(value)]), vector=shared.rows[0])


def overlap_questions(code: Code) -> Iterator[Question]:
    """Is there a non-trivial dependency among the rows of U and V - U?"""
    for name, c, u, v, step, premises in pairs(code.field, list(enumerate(code))):
        x = c.matrix("x", 1, 2 * code.k)
        dependent = c.negate(c.nonzero(c.product(x, u.rows + step)))
        yield question(name, c, [*premises, c.nonzero(x)], dependent, partial(_meeting, code, u, v))


def solver_cost(case: Case) -> int:
    return costs.vectors(case) * max(1, case.h - 2) ** 2


@CLAIM.checker("z3", "queries", solver_cost, SOLVER)
def no_two_words_have_dependent_rows(code: Code) -> Outcome:
    return settle(overlap_questions(code))


@symbolic(CLAIM, axioms.LINEAR_ALGEBRA, facts.FACTS)
def proof() -> Proof:
    """In each case some map is zero on one word and injective on the other."""
    U, V = variables("U V", "Space")
    f = facts.residue(U, V)
    using = [facts.identity_block(U), facts.identity_block(V), axioms.non_negative(U & V)]
    using += [facts.zero_or_full_rank(U, facts.lead(V)), facts.zero_or_full_rank(V, facts.lead(U))]
    using += [facts.invertible_difference(U, V), axioms.dimension_formula(f(V), facts.dropped(U, V))]
    using += [axioms.non_negative(f(V) & facts.dropped(U, V))]
    for separating in (facts.block(facts.lead(U)), facts.block(facts.lead(V)), f):
        using += arguments.on_the_meet(separating, U, V)
    given = [facts.is_word(U), facts.is_word(V), ~U.equals(V)]
    return Proof(CLAIM.id, given, dim(U).equals(k) & dim(U & V).equals(0), using)


proved(CLAIM)
