"""The subspace distance of Section 1, and duality (Notation 14)."""

import numpy as np

from verify.algebra import Grassmannian, Matrix, Subspace, all_subspaces, matrix
from verify.checking import Case, Claim, Json, Limits, Method, Outcome, costs, refuted, verified
from verify.coq.proofs import proved
from verify.kernels.jit import Array
from verify.kernels.stack import Stack

METRIC = Claim(
    "subspace-metric",
    "Section 1",
    r"$d(U,V) = \dim U + \dim V - 2\dim(U \cap V)$ is a metric on the subspaces of $\mathbb{F}_q^n$.",
    about_code=False,
    parameters="qn",
)
DUALITY = Claim(
    "duality",
    "Notation 14",
    r"$U \mapsto U^\perp$ takes $k$-spaces to $(n-k)$-spaces and keeps distances, so the dual of a code has the "
    "same size and distance distribution.",
    about_code=False,
)
TABLE = Limits(quick=70, standard=600, deep=3000, asked=3000)  # subspaces


def _distances(case: Case, spaces: list[Subspace]) -> Array:
    """The table of the distances between any two of the spaces."""
    height = max(space.dim for space in spaces)
    stack = Stack.of(case.field, [space.rows + matrix.zeros(height - space.dim, case.n) for space in spaces])
    return np.array([stack.repeated(i, len(spaces)).distances(stack) for i in range(len(spaces))], np.int8)


def distance_table(case: Case) -> tuple[list[Subspace], Array]:
    spaces = all_subspaces(case.field, case.n)
    return spaces, _distances(case, spaces)


@METRIC.witness
def not_a_metric(case: Case, spaces: list[Matrix]) -> Json | None:
    U, V, W = (Subspace.span(case.field, case.n, rows) for rows in spaces)
    uv = U.distance(V)
    vu = V.distance(U)
    vw = V.distance(W)
    uw = U.distance(W)
    is_definite = uv == 0 if U == V else uv > 0
    if is_definite and uv == vu and uw <= uv + vw:
        return None
    return {"says": f"These U, V and W have d(U,V) = {uv}, d(V,U) = {vu}, d(V,W) = {vw} and d(U,W) = {uw}."}


@METRIC.checker(Method.EXHAUSTIVE, "triples of subspaces", costs.subspaces, TABLE)
def every_triple(case: Case) -> Outcome:
    """For each U, the arrays have a row for each V and a column for each W."""
    spaces, table = distance_table(case)
    not_symmetric = table != table.T
    not_definite = np.sign(table) != 1 - np.eye(len(table))
    checked = 0
    for u, from_u in enumerate(table):
        detour_is_shorter = from_u > from_u[:, None] + table
        wrong = (not_symmetric[u] | not_definite[u])[:, None] | detour_is_shorter
        if wrong.any():
            v, w = np.argwhere(wrong)[0]
            return refuted(not_a_metric, checked, spaces=[spaces[i].rows for i in (u, v, w)])
        checked += wrong.size
    return verified(checked)


@DUALITY.witness
def distorted_pair(case: Case, codewords: list[Matrix]) -> Json | None:
    U, V = (Subspace.span(case.field, case.n, rows) for rows in codewords)
    before = U.distance(V)
    after = U.dual().distance(V.dual())
    if before == after and U.dual().dim == case.n - U.dim:
        return None
    return {"says": f"These are at distance {before}; their duals, the first of dimension {U.dual().dim}, at {after}."}


@DUALITY.checker(
    Method.EXHAUSTIVE, "pairs of k-spaces", costs.k_spaces, Limits(quick=160, standard=700, deep=3000, asked=5000)
)
def every_pair(case: Case) -> Outcome:
    spaces = list(Grassmannian(case.field, case.k, case.n))
    duals = [space.dual() for space in spaces]
    wrong_dimension = np.array([dual.dim != case.n - case.k for dual in duals])
    wrong = (_distances(case, spaces) != _distances(case, duals)) | wrong_dimension[:, None]
    if wrong.any():
        u, v = np.argwhere(wrong)[0]
        return refuted(distorted_pair, codewords=[spaces[u].rows, spaces[v].rows])
    return verified(wrong.size)


proved(METRIC)
proved(DUALITY)
