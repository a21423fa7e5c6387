"""The footnote to Lemma 22, which is true as worded, but false if it is read as losing nothing."""

from collections.abc import Iterator

from verify.algebra import Grassmannian, Matrix, Subspace, gaussian_binomial, matrix
from verify.checking import Case, Claim, Json, Limits, Outcome, costs, refuted, verified
from verify.coq import proved
from verify.kernels.ball import Ball

CLAIM = Claim(
    "truncation",
    "Lemma 22, footnote",
    r"A receiver loses nothing by stopping after $k$ independent vectors: if $d(V,X) < k$, then $d(V,Y) < k$ for "
    r"every $k$-space $Y \subseteq X$.",
    about_code=False,
    applies=lambda case: 2 * case.k <= case.n,
    fails=lambda case: case.k > 1,
    correction="decoding",
    caveat=True,
)


def _two_words(case: Case) -> tuple[Subspace, Subspace]:
    """[I 0] and [0 I], which are in the paper's code for every p and p'."""
    unit = matrix.identity(case.n)
    return Subspace.span(case.field, case.n, unit[: case.k]), Subspace.span(case.field, case.n, unit[-case.k :])


@CLAIM.witness
def lost_by_stopping(case: Case, received: Matrix) -> Json | None:
    (sent, other), k = _two_words(case), case.k
    whole, kept = (Subspace.span(case.field, case.n, rows) for rows in (received, received[:k]))
    if kept.dim < k or not sent.distance(whole) < k <= sent.distance(kept):
        return None
    says = (
        f"The received space is at distance {sent.distance(whole)} from the codeword sent, but its first {k} rows "
        f"are at distance {sent.distance(kept)}"
    )
    wrong = other.distance(kept) < k
    says += ", and decode to the wrong codeword." if wrong else ", outside the decoding radius."
    return {"says": says, "codeword": sent.rows, "wrong_codeword": other.rows if wrong else None}


def _largest_first(case: Case) -> Iterator[Subspace]:
    """The decodable spaces around [I 0], from the largest down."""
    ball = Ball(case.field, case.k, case.n)
    for stop in range(ball.size, 0, -64):
        for templates in ball.templates(range(max(stop - 64, 0), stop), 64):
            yield from (Subspace.span(case.field, case.n, rows) for rows in templates.matrices())


def _cost(case: Case) -> int:
    small = case.k < 6 and costs.vectors(case) <= 2**20
    return costs.vectors(case) + gaussian_binomial(2 * case.k - 1, case.k, case.q) if small else 10**99


@CLAIM.checker("exhaustive", "truncations", _cost, Limits(quick=300, standard=2500, deep=30_000, asked=10**6))
def every_truncation(case: Case) -> Outcome:
    """All k-spaces are alike under GL(n, q), so it is enough to send [I 0].

    Among the truncations of the first space that loses, one that decodes wrongly is preferred.
    """
    (sent, other), field, checked = _two_words(case), case.field, 0
    for space in _largest_first(case):
        choices = Grassmannian(field, case.k, space.dim)
        kept = [Subspace.span(field, case.n, matrix.product(field, choice.basis, space.basis)) for choice in choices]
        checked += len(kept)
        if lost := [part for part in kept if sent.distance(part) >= case.k]:
            return refuted(lost_by_stopping, checked, received=_completed(min(lost, key=other.distance), space))
    return verified(checked)


def _completed(part: Subspace, whole: Subspace) -> Matrix:
    """A basis of `whole` that starts with one of `part`."""
    rows = part.rows
    for row in whole.rows:
        if matrix.rank(whole.field, [*rows, row]) > len(rows):
            rows.append(row)
    return rows


proved(CLAIM, counterexample=Case(2, 3, 6))
