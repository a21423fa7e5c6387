"""Lemma 12."""

from verify.algebra import Matrix, matrix
from verify.checking import Case, Claim, Json, Limits, Outcome, costs, refuted, verified
from verify.coq import proved

CLAIM = Claim(
    "span-deletion",
    "Lemma 12",
    r"For sets of vectors $S \subseteq D$, $\dim \langle D \setminus S \rangle \ge \dim \langle D \rangle - |S|$.",
    about_code=False,
    parameters="qn",
)


def least_left(dimension: int, deleted: int) -> int:
    return dimension - deleted


@CLAIM.witness
def large_drop(case: Case, kept: Matrix, deleted: Matrix) -> Json | None:
    before, after = (
        matrix.rank(case.field, matrix.checked(case.field, rows, case.n)) for rows in (kept + deleted, kept)
    )
    says = f"Deleting {len(deleted)} vectors lowers the dimension from {before} to {after}."
    return {"says": says} if after < least_left(before, len(deleted)) else None


@CLAIM.checker("exhaustive", "pairs of sets", costs.vectors, Limits(quick=9, standard=9, deep=16, asked=16))
def every_set_and_subset(case: Case) -> Outcome:
    vectors = list(matrix.vectors(case.field, case.n))
    sets = [[v for i, v in enumerate(vectors) if mask >> i & 1] for mask in range(1 << len(vectors))]
    dimensions, checked = [matrix.rank(case.field, rows) for rows in sets], 0
    for whole, dimension in enumerate(dimensions):
        deleted = whole
        for _ in range(1 << whole.bit_count()):
            if dimensions[whole ^ deleted] < least_left(dimension, deleted.bit_count()):
                return refuted(large_drop, checked, kept=sets[whole ^ deleted], deleted=sets[deleted])
            deleted, checked = (deleted - 1) & whole, checked + 1
    return verified(checked)


proved(CLAIM)
