"""A partial spread that beats the paper's code: 34 planes of F_2^8, and their lifts to larger spaces."""

from verify.algebra import Matrix, Subspace, construction_size, point_count
from verify.checking import (
    BEYOND,
    Case,
    Claim,
    Json,
    Limits,
    Method,
    Outcome,
    costs,
    has_two_codewords,
    refuted,
    verified,
)
from verify.codes import bounds
from verify.coq.proofs import proved
from verify.geometry.search import lifted_planes

PLANES = Claim(
    "thirty-four-planes",
    BEYOND,
    r"The largest partial $3$-spread of $\mathbb{F}_2^8$ has exactly $34$ codewords, one more than the code "
    "(El-Zanati, "
    "Jordon, Seelinger, Sissokho and Spence).",
    about_code=False,
    one_case=True,
    rests_on=("code-checker",),
)
LIFTED = Claim(
    "lifted-planes",
    BEYOND,
    "For $q = 2$, $k = 3$ and $r = 2$, the 34 planes lift to a partial spread that meets the library's lower and "
    "upper bound, with one codeword more than the code.",
    about_code=False,
    applies=lambda case: (case.q, case.k, case.r) == (2, 3, 2) and has_two_codewords(case),
    rests_on=("thirty-four-planes",),
)


def _fault_of_lift(case: Case, codewords: list[Matrix]) -> Json | None:
    known = bounds(case.q, case.k, case.n)
    if not len(codewords) == known.lower == known.derived == construction_size(case.parameters) + 1:
        says = f"The lifted code has {len(codewords)} codewords, and the bounds are {known.lower} and {known.derived}."
        return {"says": says}
    points = {tuple(point) for rows in codewords for point in Subspace.span(case.field, case.n, rows).points()}
    if len(points) < len(codewords) * point_count(case.q, case.k):
        return {"says": "The lifted code is no partial spread."}
    return None


@LIFTED.witness
def wrong_lift(case: Case) -> Json | None:
    return _fault_of_lift(case, lifted_planes(case.n).tolist())


@LIFTED.checker(
    Method.EXHAUSTIVE,
    "codewords",
    costs.codewords,
    Limits(quick=300, standard=3000, deep=20_000, asked=200_000),
    cases=tuple((2, 3, n) for n in (8, 11, 14, 17)),
)
def every_point_once(case: Case) -> Outcome:
    codewords = lifted_planes(case.n).tolist()
    if _fault_of_lift(case, codewords):
        return refuted(wrong_lift)
    return verified(len(codewords), more=1)


proved(PLANES)
