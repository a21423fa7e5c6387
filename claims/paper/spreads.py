"""Remark 5, one sentence of which is false."""

from verify.algebra import (
    Extension,
    Matrix,
    Subspace,
    default_irreducible,
    desarguesian_spread,
    packing_bound,
    singleton_bound,
)
from verify.checking import (
    SEARCH_LIMITS,
    SMALL_SPACES,
    Case,
    Claim,
    Json,
    Limits,
    Method,
    Outcome,
    Witness,
    agree,
    costs,
    largest_partial_spread,
    refuted,
    verified,
)
from verify.coq.proofs import proved


def divides(case: Case) -> bool:
    return case.n % case.k == 0


EXISTENCE = Claim(
    "spread-existence",
    "Remark 5",
    r"$\mathbb{F}_q^n$ has a $k$-spread exactly when $k$ divides $n$, and it then has $\frac{q^n-1}{q^k-1}$ members.",
    about_code=False,
)
MEETS_SINGLETON = Claim(
    "spread-meets-singleton",
    "Remark 5",
    "A spread has as many codewords as the Singleton-like bound allows.",
    about_code=False,
    applies=divides,
    fails=lambda case: case.k > 1,
    correction="spread-meets-upper-bound",
    rests_on=("singleton-bound", "spread-existence"),
)
MEETS_PACKING = Claim(
    "spread-meets-upper-bound",
    "Remark 5, corrected",
    "A spread has as many codewords as the bound of Lemma 7 allows.",
    about_code=False,
    applies=divides,
    rests_on=("upper-bound", "spread-existence"),
)
_LISTED = Limits(quick=2**7, standard=2**8, deep=2**9, asked=2**12)  # vectors


def _covers(case: Case, codewords: list[Subspace]) -> bool:
    return len({tuple(vector) for codeword in codewords for vector in codeword.vectors()}) == case.q**case.n


def _has_the_size_of_a_spread(case: Case, codewords: list[Subspace]) -> bool:
    return len(codewords) * (case.q**case.k - 1) == case.q**case.n - 1


@EXISTENCE.witness
def unexpected_optimum(case: Case) -> Json | None:
    best = largest_partial_spread(case)
    exists = _covers(case, best.spaces)
    has_the_right_size = not exists or _has_the_size_of_a_spread(case, best.spaces)
    if exists == divides(case) and has_the_right_size:
        return None
    says = f"A largest partial spread has {len(best.spaces)} codewords and is {'' if exists else 'not '}a spread."
    return {"says": says, "codewords": best.codewords}


_WITH_ONE_CODEWORD = ((2, 2, 3), (2, 3, 5))  # n < 2k


@EXISTENCE.checker(
    Method.EXHAUSTIVE, "search nodes", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES + _WITH_ONE_CODEWORD
)
def a_largest_partial_spread_covers_or_none_does(case: Case) -> Outcome:
    if unexpected_optimum(case):
        return refuted(unexpected_optimum)
    best = largest_partial_spread(case)
    return verified(best.nodes, optimum=len(best.spaces))


def _is_spread(case: Case, codewords: list[Matrix]) -> bool:
    spaces = [Subspace.span(case.field, case.n, rows) for rows in codewords]
    are_k_spaces = all(codeword.dim == case.k for codeword in spaces)
    return are_k_spaces and _has_the_size_of_a_spread(case, spaces) and _covers(case, spaces)


def _misses(case: Case, codewords: list[Matrix], bound: int) -> Json | None:
    size = len(codewords)
    if size == bound or not _is_spread(case, codewords):
        return None
    return {"says": f"This spread has {size} codewords, but the bound is {bound}.", "size": size, "bound": bound}


@MEETS_SINGLETON.witness
def misses_singleton(case: Case, codewords: list[Matrix]) -> Json | None:
    return _misses(case, codewords, singleton_bound(case.q, case.k, case.n, 2 * case.k))


@MEETS_PACKING.witness
def misses_packing(case: Case, codewords: list[Matrix]) -> Json | None:
    return _misses(case, codewords, packing_bound(case.parameters))


def _measure_a_spread(case: Case, witness: Witness) -> Outcome:
    """Spreads partition the non-zero vectors, so all have one size, and one spread settles the matter."""
    extension = Extension(case.field, default_irreducible(case.field, case.k))
    codewords = [codeword.rows for codeword in desarguesian_spread(extension, case.n // case.k)]
    agree("that field reduction gives a spread", _is_spread(case, codewords), True)
    if witness(case, codewords):
        return refuted(witness, len(codewords), codewords=codewords)
    return verified(len(codewords))


@MEETS_SINGLETON.checker(Method.CERTIFICATE, "codewords", costs.vectors, _LISTED)
def against_the_singleton_bound(case: Case) -> Outcome:
    return _measure_a_spread(case, misses_singleton)


@MEETS_PACKING.checker(Method.CERTIFICATE, "codewords", costs.vectors, _LISTED)
def against_the_packing_bound(case: Case) -> Outcome:
    return _measure_a_spread(case, misses_packing)


proved(EXISTENCE)
proved(MEETS_SINGLETON, counterexample=Case(2, 2, 4))  # the theorem disproves the claim; a report shows this case
proved(MEETS_PACKING)
