"""Lemma 12."""

from collections.abc import Iterator

from verify.algebra import Matrix, Subspace, matrix
from verify.checking import Case, Claim, Json, Limits, Method, Outcome, costs, refuted, verified
from verify.coq.proofs import proved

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
    before = Subspace.span(case.field, case.n, kept + deleted).dim
    after = Subspace.span(case.field, case.n, kept).dim
    if after >= least_left(before, len(deleted)):
        return None
    return {"says": f"Deleting {len(deleted)} vectors lowers the dimension from {before} to {after}."}


def _subsets(whole: int) -> Iterator[int]:
    """From the whole set down to the empty one."""
    subset = whole
    while subset:
        yield subset
        subset = (subset - 1) & whole
    yield 0


@CLAIM.checker(Method.EXHAUSTIVE, "pairs of sets", costs.vectors, Limits(quick=9, standard=9, deep=16, asked=16))
def every_set_and_subset(case: Case) -> Outcome:
    """A set of vectors is numbered by the integer that has a bit for each of them."""
    vectors = list(matrix.vectors(case.field, case.n))
    sets = [[v for i, v in enumerate(vectors) if number >> i & 1] for number in range(1 << len(vectors))]
    dimensions = [matrix.rank(case.field, rows) for rows in sets]
    checked = 0
    for whole, dimension in enumerate(dimensions):
        for deleted in _subsets(whole):
            kept = whole ^ deleted
            if dimensions[kept] < least_left(dimension, deleted.bit_count()):
                return refuted(large_drop, checked, kept=sets[kept], deleted=sets[deleted])
            checked += 1
    return verified(checked)


proved(CLAIM)
