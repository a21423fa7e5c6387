"""Remark 2."""

import numpy as np

from verify.algebra import Grassmannian, Subspace, gaussian_binomial, point_count
from verify.checking import Case, Claim, Json, Limits, Method, Outcome, costs, refuted, verified
from verify.coq.proofs import proved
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
    points = list(Grassmannian(case.field, 1, case.n))
    spaces = {Subspace.span(case.field, case.n, [])}
    for _ in range(case.k):
        spaces = {space + point for space in spaces for point in points} - spaces
    formula = gaussian_binomial(case.n, case.k, case.q)
    if len(spaces) == formula:
        return None
    says = f"There are {len(spaces)} spaces of dimension {case.k}, but the formula gives {formula}."
    return {"says": says, "found": len(spaces), "formula": formula}


def _cost(case: Case) -> int:
    if costs.vectors(case) > 2**20:
        return costs.OUT_OF_REACH
    smaller_spaces = sum(gaussian_binomial(case.n, j, case.q) for j in range(case.k))
    return smaller_spaces * case.q * point_count(case.q, case.n)


def _distinct(columns: Array) -> Array:
    ordered = columns[:, np.lexsort(columns)]
    is_new = np.diff(ordered, prepend=-1).any(axis=0)
    return ordered[:, is_new]


def _one_dimension_more(spaces: Stack, vectors: Stack) -> Stack:
    """Every sum of one of the spaces and a vector outside it, each once."""
    sums = len(spaces) * len(vectors)
    at_once = 16 * BATCH
    found = []
    for start in range(0, sums, at_once):
        i, j = np.divmod(np.arange(start, min(start + at_once, sums)), len(vectors))
        rows = spaces[i].above(vectors[j]).echelon().integers()
        has_grown = rows[-1] != 0
        found.append(_distinct(rows[:, has_grown]))
    return Stack.from_integers(spaces.field, spaces.n, _distinct(np.concatenate(found, axis=1)))


@CLAIM.checker(
    Method.EXHAUSTIVE, "k-spaces", _cost, Limits(quick=10**5, standard=10**6, deep=2 * 10**7, asked=5 * 10**7)
)
def grow_every_space_a_vector_at_a_time(case: Case) -> Outcome:
    """This uses neither the formula nor the numbering of the Grassmannian."""
    vectors = Stack.from_integers(case.field, case.n, np.arange(1, costs.vectors(case))[None])
    spaces = Stack.from_integers(case.field, case.n, np.zeros((0, 1), np.int64))  # the zero space alone
    for _ in range(case.k):
        spaces = _one_dimension_more(spaces, vectors)
    if len(spaces) != gaussian_binomial(case.n, case.k, case.q):
        return refuted(wrong_count, len(spaces))
    return verified(len(spaces))


proved(CLAIM)
