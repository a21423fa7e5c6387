"""Theorem 3, Lemmas 7 and 8, and Corollary 18, against the true optimum."""

from claims.paper import size, trivial_intersection
from verify.algebra import Matrix, construction_size, packing_bound, singleton_bound
from verify.checking import (
    SEARCH_LIMITS,
    SMALL_SPACES,
    Case,
    Claim,
    Code,
    Json,
    Method,
    Outcome,
    costs,
    has_two_codewords,
    largest_partial_spread,
    refuted,
    too_large,
    verified,
)
from verify.coq.proofs import proved
from verify.geometry.optimum import largest_code
from verify.smt import Proof, axioms, cleared, facts, k, packs, power, r, symbolic, variables

SINGLETON = Claim(
    "singleton-bound",
    "Theorem 3",
    r"A code of $k$-spaces with minimum distance $d$ has at most "
    r"$\left[ {n-(d-2)/2 \atop \max(k,n-k)} \right]_q$ codewords.",
    about_code=False,
    rests_on=("grassmannian-count",),
)
UPPER = Claim(
    "upper-bound",
    "Lemma 7",
    r"A partial spread code has at most $\frac{q^n-q^r}{q^k-1}$ codewords.",
    about_code=False,
    applies=has_two_codewords,
)
LOWER = Claim(
    "lower-bound",
    "Lemma 8",
    r"For $n \ge 2k$ there is a partial spread with at least $\frac{q^n-q^r}{q^k-1} - q^r + 1$ codewords.",
    about_code=False,
    applies=has_two_codewords,
)
GAP = Claim(
    "optimality-gap",
    "Corollary 18",
    "The code is a partial spread, and no other has more than $q^r-1$ codewords more.",
    rests_on=("upper-bound", "size"),
)
GAP.witness(trivial_intersection.common_vector)


@SINGLETON.witness
def above_singleton(case: Case, codewords: list[Matrix], d: int) -> Json | None:
    if len(codewords) < 2:  # one codeword has no minimum distance
        return None
    return too_large(case, codewords, d, singleton_bound(case.q, case.k, case.n, d))


_ABOVE_HALF = ((2, 2, 3), (3, 2, 3), (2, 3, 4), (3, 3, 4), (2, 3, 5))  # k > n/2, where the maximum in the bound is k


@SINGLETON.checker(Method.EXHAUSTIVE, "search nodes", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES + _ABOVE_HALF)
def every_minimum_distance(case: Case) -> Outcome:
    """At distances between 2 and the largest, the search only has to exclude codes above the bound."""
    largest = 2 * min(case.k, case.n - case.k)
    nodes = 0
    optima = {}
    for d in range(2, largest + 1, 2):
        bound = singleton_bound(case.q, case.k, case.n, d)
        above = bound if 2 < d < largest else 0
        found = largest_code(case.field, case.k, case.n, d, above)
        nodes += found.nodes
        if len(found.spaces) > bound:
            return refuted(above_singleton, nodes, codewords=found.codewords, d=d)
        if found.spaces:
            optima[f"optimum_at_distance_{d}"] = len(found.spaces)
    return verified(nodes, **optima)


@UPPER.witness
def above_packing(case: Case, codewords: list[Matrix]) -> Json | None:
    return too_large(case, codewords, 2 * case.k, packing_bound(case.parameters))


@UPPER.checker(Method.EXHAUSTIVE, "search nodes", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES)
def optimum_is_at_most_the_bound(case: Case) -> Outcome:
    best = largest_partial_spread(case)
    if len(best.spaces) > packing_bound(case.parameters):
        return refuted(above_packing, best.nodes, codewords=best.codewords)
    return verified(best.nodes, optimum=len(best.spaces))


@LOWER.witness
def small_optimum(case: Case) -> Json | None:
    found = len(largest_partial_spread(case).spaces)
    bound = construction_size(case.parameters)
    if found >= bound:
        return None
    says = f"The largest partial spread has {found} codewords, fewer than {bound}."
    return {"says": says, "found": found, "bound": bound}


@LOWER.checker(Method.EXHAUSTIVE, "search nodes", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES)
def optimum_is_at_least_the_bound(case: Case) -> Outcome:
    best = largest_partial_spread(case)
    if small_optimum(case):
        return refuted(small_optimum, best.nodes)
    return verified(best.nodes, optimum=len(best.spaces))


@GAP.witness
def much_larger_code(code: Code, codewords: list[Matrix]) -> Json | None:
    return too_large(code.case, codewords, 2 * code.k, len(set(code)) + code.q**code.r - 1)


@GAP.checker(Method.EXHAUSTIVE, "search nodes", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES)
def optimum_is_near_the_code(code: Code) -> Outcome:
    if overlap := trivial_intersection.overlap(code):
        return overlap
    best = largest_partial_spread(code.case)
    if len(best.spaces) - len(set(code)) > code.q**code.r - 1:
        return refuted(much_larger_code, best.nodes, codewords=best.codewords)
    return verified(best.nodes, optimum=len(best.spaces))


@symbolic(UPPER, axioms.COUNTING, facts.FACTS)
def upper_bound_proof() -> Proof:
    """Count vectors and round down. Proposition 17 serves only to show that the bound is an integer."""
    (N,) = variables("N", "Int")
    numerator, denominator = cleared(lambda qk, qn, qr: (qn - qr) / (qk - 1))
    a, b, d = variables("a b d", "Int")
    rounding = Proof("rounding down", [d >= 1, a * d < (b + 1) * d], a * d <= b * d, [], standing=[])
    using = [
        axioms.disjoint_vectors(N),
        size.proof().at(),
        axioms.powers_grow(r, k),
        axioms.powers_grow(0, r),
        rounding.at({a: N, b: facts.size + power(r) - 1, d: power(k) - 1}),
    ]
    return Proof(UPPER.id, [packs(N)], (denominator >= 1) & (N * denominator <= numerator), using)


@symbolic(GAP, axioms.COUNTING, axioms.LINEAR_ALGEBRA, facts.FACTS)
def gap_proof() -> Proof:
    """Lemma 7 and Proposition 17 differ by q^r - 1."""
    (N,) = variables("N", "Int")
    disjoint = trivial_intersection.proof()
    using = [disjoint.at(), upper_bound_proof().at(), size.proof().at()]
    return Proof(GAP.id, [packs(N)], disjoint.statement & (N - facts.size <= power(r) - 1), using)


proved(SINGLETON)
proved(UPPER)
proved(LOWER)
proved(GAP)
