"""How good the paper's code is: upper bounds that are derived from the holes, and a code that beats it."""

import itertools

from claims import trivial_intersection
from verify.algebra import Matrix, Subspace, construction_size, point_count
from verify.checking import (
    SEARCH,
    SMALL_SPACES,
    Case,
    Claim,
    Code,
    Json,
    Limits,
    Outcome,
    costs,
    has_two_words,
    is_code,
    partial_spread,
    refuted,
    verified,
)
from verify.codes import bounds
from verify.codes.lifting import lifted_planes
from verify.coq import program, proofs, proved
from verify.coq.installation import CoqFailed
from verify.geometry.certificates import Certificate, objection
from verify.records.values import BEYOND

DERIVED = Claim(
    "derived-bound",
    BEYOND,
    r"A certificate that the checker accepts bounds every partial spread with its $q$, $k$ and $r$, for all "
    r"$n \ge 2k$.",
    about_code=False,
    applies=has_two_words,
)
CERTIFIED = Claim(
    "certificates",
    BEYOND,
    "The upper bound that the library derives is that of its certificate, and the library's checker accepts it.",
    about_code=False,
    applies=has_two_words,
    rests_on=("derived-bound",),
)
IN_COQ = Claim(
    "certificates-in-coq",
    BEYOND,
    "The checker that is proved sound in Coq accepts the same certificates.",
    about_code=False,
    applies=has_two_words,
    rests_on=("certificates",),
)
LARGEST = Claim(
    "largest-code",
    BEYOND,
    r"If $k > \frac{q^r-1}{q-1}$, no partial spread is larger than the code (Nastase and Sissokho).",
    applies=lambda case: case.k > point_count(case.q, case.r),
    rests_on=("size",),
)
PLANES = Claim(
    "thirty-four-planes",
    BEYOND,
    r"The largest partial $3$-spread of $\mathbb{F}_2^8$ has exactly $34$ words, one more than the code (El-Zanati, "
    "Jordon, Seelinger, Sissokho and Spence).",
    about_code=False,
    rests_on=("derived-bound",),
)
LIFTED = Claim(
    "lifted-planes",
    BEYOND,
    "For $q = 2$, $k = 3$ and $r = 2$, the 34 planes lift to a partial spread that meets the library's lower and "
    "upper bound, with one word more than the code.",
    about_code=False,
    applies=lambda case: (case.q, case.k, case.r) == (2, 3, 2) and has_two_words(case),
    rests_on=("thirty-four-planes",),
)

# A certificate serves all n with one remainder, so the least such n stands for them.
FAMILIES = tuple((q, k, 2 * k + r) for q, k in itertools.product((2, 3, 4, 5, 7, 8, 9), range(2, 9)) for r in range(k))
_ALL_FAMILIES = Limits(quick=9, standard=72, deep=72, asked=10**4)  # q times k


def _certificate(case: Case) -> Certificate:
    return Certificate.from_json(bounds(case.q, case.k, case.n).certificate)


@DERIVED.witness
def above_derived(case: Case, codewords: list[Matrix]) -> Json | None:
    bound = bounds(case.q, case.k, case.n).derived
    says = f"These {len(codewords)} spaces are a partial spread, but the derived bound is {bound}."
    return {"says": says, "bound": bound} if len(codewords) > bound and is_code(case, codewords, 2 * case.k) else None


@DERIVED.checker("exhaustive", "search nodes", costs.k_spaces, SEARCH, cases=SMALL_SPACES)
def optimum_is_at_most_the_bound(case: Case) -> Outcome:
    best = partial_spread(case)
    if len(best.words) > bounds(case.q, case.k, case.n).derived:
        return refuted(above_derived, best.nodes, codewords=[word.rows for word in best.words])
    return verified(best.nodes, optimum=len(best.words))


@IN_COQ.witness
@CERTIFIED.witness
def uncertified_bound(case: Case) -> Json | None:
    certificate, bound = _certificate(case), bounds(case.q, case.k, case.n).derived
    fault = objection(certificate)
    if (certificate.q, certificate.k, certificate.r) != (case.q, case.k, case.r):
        fault = "it is about other parameters"
    elif bound != construction_size(case.parameters) - 1 + certificate.excess:
        fault = "it gives another bound"
    return {"says": f"The certificate for the bound {bound} is of no use: {fault}."} if fault else None


@CERTIFIED.checker("certificate", "certificates", lambda case: case.q * case.k, _ALL_FAMILIES, cases=FAMILIES)
def replay(case: Case) -> Outcome:
    if uncertified_bound(case):
        return refuted(uncertified_bound)
    return verified(1, at_most_more=_certificate(case).excess - 1)


@IN_COQ.checker(
    "certificate", "certificates", lambda case: case.q * case.k, _ALL_FAMILIES, cases=FAMILIES, needs_coq=True
)
def replay_in_coq(case: Case) -> Outcome:
    """One call of Coq serves all the families with this q."""
    if obstacle := proofs.obstacle(DERIVED.id):
        return obstacle
    certificate, together = _certificate(case), [_certificate(Case(*each)) for each in FAMILIES if each[0] == case.q]
    try:
        accepted = program.accepted(tuple(together if certificate in together else [certificate]))
    except CoqFailed as failure:
        return proofs.undecided(failure)
    return verified(1) if certificate in accepted and not uncertified_bound(case) else refuted(uncertified_bound)


LARGEST.witness(trivial_intersection.common_vector)


@LARGEST.witness
def larger_code(code: Code, codewords: list[Matrix]) -> Json | None:
    says = f"These {len(codewords)} spaces are a partial spread, and the code has {len(set(code))} words."
    return {"says": says} if len(codewords) > len(set(code)) and is_code(code.case, codewords, 2 * code.k) else None


@LARGEST.checker("exhaustive", "search nodes", costs.k_spaces, SEARCH, cases=SMALL_SPACES)
def optimum_is_the_code(code: Code) -> Outcome:
    if overlap := trivial_intersection.overlap(code):
        return overlap
    best = partial_spread(code.case)
    if len(best.words) > code.size:
        return refuted(larger_code, best.nodes, codewords=[word.rows for word in best.words])
    return verified(best.nodes, optimum=len(best.words))


def _fault_of_lift(case: Case, words: list[Matrix]) -> Json | None:
    known = bounds(case.q, case.k, case.n)
    if not len(words) == known.lower == known.derived == construction_size(case.parameters) + 1:
        return {
            "says": f"The lifted code has {len(words)} words, and the bounds are {known.lower} and {known.derived}."
        }
    points = {tuple(point) for rows in words for point in Subspace.span(case.field, case.n, rows).points()}
    return {"says": "The lifted code is no partial spread."} if len(points) < 7 * len(words) else None


@LIFTED.witness
def wrong_lift(case: Case) -> Json | None:
    return _fault_of_lift(case, lifted_planes(case.n).tolist())


@LIFTED.checker(
    "exhaustive",
    "codewords",
    costs.words,
    Limits(quick=300, standard=3000, deep=20_000, asked=200_000),
    cases=tuple((2, 3, n) for n in (8, 11, 14, 17)),
)
def every_point_once(case: Case) -> Outcome:
    words = lifted_planes(case.n).tolist()
    return refuted(wrong_lift) if _fault_of_lift(case, words) else verified(len(words), more=1)


proved(DERIVED)
proved(LARGEST)
proved(PLANES)
