"""How good the paper's code is: upper bounds that are derived from the holes."""

import itertools

from claims.paper import trivial_intersection
from verify.algebra import Matrix, construction_size, point_count
from verify.checking import (
    ABOUT_THE_PAPER,
    BEYOND,
    SEARCH_LIMITS,
    SMALL_SPACES,
    Case,
    Claim,
    Code,
    Json,
    Limits,
    Method,
    Outcome,
    costs,
    has_two_codewords,
    largest_partial_spread,
    refuted,
    too_large,
    verified,
)
from verify.codes import bounds
from verify.coq import program, proofs
from verify.coq.installation import CoqFailed
from verify.coq.proofs import proved
from verify.geometry.certificates import Certificate, objection

DERIVED = Claim(
    "derived-bound",
    BEYOND,
    r"A certificate that the checker accepts bounds every partial spread with its $q$, $k$ and $r$, for all "
    r"$n \ge 2k$.",
    about_code=False,
    applies=has_two_codewords,
)
CERTIFIED = Claim(
    "certificates",
    BEYOND,
    "The upper bound that the library derives is that of its certificate, and the library's checker accepts it.",
    about_code=False,
    applies=has_two_codewords,
    rests_on=("derived-bound",),
)
IN_COQ = Claim(
    "certificates-in-coq",
    BEYOND,
    "The checker that is proved sound in Coq accepts the same certificates.",
    about_code=False,
    applies=has_two_codewords,
    rests_on=("certificates",),
)
LARGEST = Claim(
    "largest-code",
    BEYOND,
    r"If $k > \frac{q^r-1}{q-1}$, no partial spread is larger than the code (Nastase and Sissokho).",
    applies=lambda case: case.k > point_count(case.q, case.r),
    rests_on=("size",),
)

# A certificate serves all n with one remainder, so the least such n stands for them.
FAMILIES = tuple((q, k, 2 * k + r) for q, k in itertools.product((2, 3, 4, 5, 7, 8, 9), range(2, 9)) for r in range(k))
_ALL_FAMILIES = Limits(quick=9, standard=72, deep=72, asked=10**4)


def _certificate(case: Case) -> Certificate:
    return Certificate.from_json(bounds(case.q, case.k, case.n).certificate)


def _q_times_k(case: Case) -> int:
    return case.q * case.k


@DERIVED.witness
def above_derived(case: Case, codewords: list[Matrix]) -> Json | None:
    return too_large(case, codewords, 2 * case.k, bounds(case.q, case.k, case.n).derived)


@DERIVED.checker(Method.EXHAUSTIVE, "search nodes", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES)
def optimum_is_at_most_the_bound(case: Case) -> Outcome:
    best = largest_partial_spread(case)
    if len(best.spaces) > bounds(case.q, case.k, case.n).derived:
        return refuted(above_derived, best.nodes, codewords=best.codewords)
    return verified(best.nodes, optimum=len(best.spaces))


@IN_COQ.witness
@CERTIFIED.witness
def uncertified_bound(case: Case) -> Json | None:
    certificate = _certificate(case)
    bound = bounds(case.q, case.k, case.n).derived
    fault = objection(certificate)
    if (certificate.q, certificate.k, certificate.r) != (case.q, case.k, case.r):
        fault = "it is about other parameters"
    elif bound != construction_size(case.parameters) - 1 + certificate.excess:
        fault = "it gives another bound"
    if fault is None:
        return None
    return {"says": f"The certificate for the bound {bound} is of no use: {fault}."}


@CERTIFIED.checker(Method.CERTIFICATE, "certificates", _q_times_k, _ALL_FAMILIES, cases=FAMILIES)
def replay(case: Case) -> Outcome:
    if uncertified_bound(case):
        return refuted(uncertified_bound)
    return verified(1, at_most_more=_certificate(case).excess - 1)


@IN_COQ.checker(
    Method.CERTIFICATE,
    "certificates",
    _q_times_k,
    _ALL_FAMILIES,
    cases=FAMILIES,
    builtin_only=ABOUT_THE_PAPER,
    needs_coq=True,
)
def replay_in_coq(case: Case) -> Outcome:
    """One call of Coq serves all the families with this q."""
    if obstacle := proofs.obstacle(DERIVED.id):
        return obstacle
    certificate = _certificate(case)
    together = tuple(_certificate(Case(q, k, n)) for q, k, n in FAMILIES if q == case.q)
    try:
        accepted = program.accepted(together if certificate in together else (certificate,))
    except CoqFailed as failure:
        return proofs.undecided(failure)
    if certificate not in accepted or uncertified_bound(case):
        return refuted(uncertified_bound)
    return verified(1)


LARGEST.witness(trivial_intersection.common_vector)


@LARGEST.witness
def larger_code(code: Code, codewords: list[Matrix]) -> Json | None:
    found = too_large(code.case, codewords, 2 * code.k, bound=len(set(code)))
    return {"says": found["says"]} if found else None


@LARGEST.checker(Method.EXHAUSTIVE, "search nodes", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES)
def optimum_is_the_code(code: Code) -> Outcome:
    if overlap := trivial_intersection.overlap(code):
        return overlap
    best = largest_partial_spread(code.case)
    if len(best.spaces) > code.size:
        return refuted(larger_code, best.nodes, codewords=best.codewords)
    return verified(best.nodes, optimum=len(best.spaces))


proved(DERIVED)
proved(LARGEST)
