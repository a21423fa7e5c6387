"""Remark 2."""

import numpy as np

from verify.algebra import Grassmannian, Subspace, gaussian_binomial, point_count
from verify.checking import Case, Claim, Json, Limits, Outcome, costs, refuted, verified
from verify.coq import proved
from verify.kernels.jit import Array
from verify.kernels.stack import BATCH, Stack

CLAIM = Claim(
    "grassmannian-count",
    "Remark 2",
    r"$\mathbb{F}_q^n$ has $\prod_{i=0}^{k-1} \frac{q^{n-i}-1}{q^{k-i}-1}$ subspaces of dimension $k$.",
    about_code=False,
)


@CLAIM.witness
def wrong_count(case: Case) -> Json | None:
    points, spaces = list(Grassmannian(case.field, 1, case.n)), {Subspace.span(case.field, case.n, [])}
    for _ in range(case.k):
        spaces = {space + point for space in spaces for point in points} - spaces
    formula = gaussian_binomial(case.n, case.k, case.q)
    says = f"There are {len(spaces)} spaces of dimension {case.k}, but the formula gives {formula}."
    return None if len(spaces) == formula else {"says": says, "found": len(spaces), "formula": formula}


def _cost(case: Case) -> int:
    if costs.vectors(case) > 2**20:
        return 10**99
    return case.q * point_count(case.q, case.n) * sum(gaussian_binomial(case.n, j, case.q) for j in range(case.k))


@CLAIM.checker("exhaustive", "k-spaces", _cost, Limits(quick=10**5, standard=10**6, deep=2 * 10**7, asked=5 * 10**7))
def grow_every_space_a_vector_at_a_time(case: Case) -> Outcome:
    """This uses neither the formula nor the numbering of the Grassmannian."""
    vectors = Stack.from_integers(case.field, case.n, np.arange(1, costs.vectors(case))[None])
    spaces = Stack.from_integers(case.field, case.n, np.zeros((0, 1), np.int64))
    for _ in range(case.k):
        found = []
        for start in range(0, len(spaces) * len(vectors), 16 * BATCH):
            i, j = np.divmod(np.arange(start, min(start + 16 * BATCH, len(spaces) * len(vectors))), len(vectors))
            rows = spaces[i].above(vectors[j]).echelon().integers()
            found.append(_distinct(rows[:, rows[-1] != 0]))
        spaces = Stack.from_integers(case.field, case.n, _distinct(np.concatenate(found, axis=1)))
    if len(spaces) != gaussian_binomial(case.n, case.k, case.q):
        return refuted(wrong_count, len(spaces))
    return verified(len(spaces))


def _distinct(columns: Array) -> Array:
    ordered = columns[:, np.lexsort(columns)]
    return ordered[:, np.diff(ordered, prepend=-1).any(axis=0)]


proved(CLAIM)
