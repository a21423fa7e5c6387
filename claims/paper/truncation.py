"""The footnote to Lemma 22, which is true as worded, but false if it is read as losing nothing."""

from collections.abc import Iterator

from verify.algebra import Grassmannian, Matrix, Subspace, gaussian_binomial, matrix
from verify.checking import Case, Claim, Json, Limits, Method, Outcome, costs, has_two_codewords, refuted, verified
from verify.coq.proofs import proved
from verify.kernels.ball import Ball

CLAIM = Claim(
    "truncation",
    "Lemma 22, footnote",
    r"A receiver loses nothing by stopping after $k$ independent vectors: if $d(V,X) < k$, then $d(V,Y) < k$ for "
    r"every $k$-space $Y \subseteq X$.",
    about_code=False,
    applies=has_two_codewords,
    fails=lambda case: case.k > 1,
    correction="decoding",
    caveat=True,
)


def _two_codewords(case: Case) -> tuple[Subspace, Subspace]:
    """[I 0] and [0 I], which are in the paper's code for every p and p'."""
    unit = matrix.identity(case.n)
    return Subspace.span(case.field, case.n, unit[: case.k]), Subspace.span(case.field, case.n, unit[-case.k :])


@CLAIM.witness
def lost_by_stopping(case: Case, received: Matrix) -> Json | None:
    k = case.k
    sent, other = _two_codewords(case)
    whole = Subspace.span(case.field, case.n, received)
    kept = Subspace.span(case.field, case.n, received[:k])
    if kept.dim < k or not sent.distance(whole) < k <= sent.distance(kept):
        return None
    says = (
        f"The received space is at distance {sent.distance(whole)} from the codeword sent, but its first {k} rows "
        f"are at distance {sent.distance(kept)}"
    )
    if other.distance(kept) < k:
        return {
            "says": f"{says}, and decode to the wrong codeword.",
            "codeword": sent.rows,
            "wrong_codeword": other.rows,
        }
    return {"says": f"{says}, outside the decoding radius.", "codeword": sent.rows, "wrong_codeword": None}


def _largest_first(case: Case) -> Iterator[Subspace]:
    """The decodable spaces around [I 0], from the largest down."""
    ball = Ball(case.field, case.k, case.n)
    at_once = 64
    for stop in range(ball.size, 0, -at_once):
        for templates in ball.templates(range(max(stop - at_once, 0), stop), at_once):
            for rows in templates.matrices():
                yield Subspace.span(case.field, case.n, rows)


def _k_spaces_in(space: Subspace, k: int) -> list[Subspace]:
    bases = (matrix.product(space.field, each.basis, space.basis) for each in Grassmannian(space.field, k, space.dim))
    return [Subspace.span(space.field, space.n, rows) for rows in bases]


def _completed(part: Subspace, whole: Subspace) -> Matrix:
    """A basis of `whole` that starts with one of `part`."""
    rows = part.rows
    for row in whole.rows:
        if matrix.rank(whole.field, [*rows, row]) > len(rows):
            rows.append(row)
    return rows


def _cost(case: Case) -> int:
    if case.k > 5 or costs.vectors(case) > 2**20:
        return costs.OUT_OF_REACH
    return costs.vectors(case) + gaussian_binomial(2 * case.k - 1, case.k, case.q)


@CLAIM.checker(Method.EXHAUSTIVE, "truncations", _cost, Limits(quick=300, standard=2500, deep=30_000, asked=10**6))
def every_truncation(case: Case) -> Outcome:
    """All k-spaces are alike under GL(n, q), so it is enough to send [I 0].

    Among the truncations of the first space that loses, one that decodes wrongly is preferred.
    """
    sent, other = _two_codewords(case)
    checked = 0
    for space in _largest_first(case):
        truncations = _k_spaces_in(space, case.k)
        checked += len(truncations)
        lost = [part for part in truncations if sent.distance(part) >= case.k]
        if lost:
            worst = min(lost, key=other.distance)
            return refuted(lost_by_stopping, checked, received=_completed(worst, space))
    return verified(checked)


proved(CLAIM, counterexample=Case(2, 3, 6))
