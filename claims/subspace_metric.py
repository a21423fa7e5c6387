"""The subspace distance of Section 1, and duality (Notation 14)."""

import numpy as np

from verify.algebra import Grassmannian, Matrix, Subspace, all_subspaces, matrix, subspace_count
from verify.checking import Case, Claim, Json, Limits, Outcome, costs, refuted, verified
from verify.coq import proved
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


def subspaces(case: Case) -> int:
    return subspace_count(case.q, min(case.n, 12))


def _distances(case: Case, spaces: list[Subspace]) -> Array:
    height = max(space.dim for space in spaces)
    stack = Stack.of(case.field, [space.rows + matrix.zeros(height - space.dim, case.n) for space in spaces])
    return np.array([stack[np.full(len(spaces), i)].distances(stack) for i in range(len(spaces))], np.int8)


def distance_table(case: Case) -> tuple[list[Subspace], Array]:
    spaces = all_subspaces(case.field, case.n)
    return spaces, _distances(case, spaces)


@METRIC.witness
def not_a_metric(case: Case, spaces: list[Matrix]) -> Json | None:
    u, v, w = (Subspace.span(case.field, case.n, rows) for rows in spaces)
    uv, vu, vw, uw = u.distance(v), v.distance(u), v.distance(w), u.distance(w)
    if uv == vu and (uv > 0 if u != v else uv == 0) and uw <= uv + vw:
        return None
    return {"says": f"These U, V and W have d(U,V) = {uv}, d(V,U) = {vu}, d(V,W) = {vw} and d(U,W) = {uw}."}


@METRIC.checker("exhaustive", "triples of subspaces", subspaces, TABLE)
def every_triple(case: Case) -> Outcome:
    spaces, table = distance_table(case)
    improper, checked = (table != table.T) | (np.sign(table) != 1 - np.eye(len(table))), 0
    for u, from_u in enumerate(table):
        wrong = improper[u][:, None] | (from_u > from_u[:, None] + table)
        for v, w in np.argwhere(wrong)[:1]:
            return refuted(not_a_metric, checked, spaces=[spaces[i].rows for i in (u, v, w)])
        checked += wrong.size
    return verified(checked)


@DUALITY.witness
def distorted_pair(case: Case, codewords: list[Matrix]) -> Json | None:
    u, v = (Subspace.span(case.field, case.n, rows) for rows in codewords)
    before, after = u.distance(v), u.dual().distance(v.dual())
    if before == after and u.dual().dim == case.n - u.dim:
        return None
    return {"says": f"These are at distance {before}; their duals, the first of dimension {u.dual().dim}, at {after}."}


@DUALITY.checker(
    "exhaustive", "pairs of k-spaces", costs.k_spaces, Limits(quick=160, standard=700, deep=3000, asked=5000)
)
def every_pair(case: Case) -> Outcome:
    spaces = list(Grassmannian(case.field, case.k, case.n))
    duals = [space.dual() for space in spaces]
    wrong = _distances(case, spaces) != _distances(case, duals)
    for u, v in np.argwhere(wrong | np.array([[dual.dim != case.n - case.k] for dual in duals]))[:1]:
        return refuted(distorted_pair, codewords=[spaces[u].rows, spaces[v].rows])
    return verified(wrong.size)


proved(METRIC)
proved(DUALITY)
