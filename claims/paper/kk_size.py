"""Definition 26 and Remark 27, as printed and as corrected. The paper's n is m = n - k here."""

from collections.abc import Iterator

from verify.algebra import (
    Extension,
    Grassmannian,
    Matrix,
    Subspace,
    default_irreducible,
    gaussian_binomial,
    linearized,
    matrix,
)
from verify.checking import Case, Claim, Json, Limits, Method, Outcome, Witness, costs, refuted, verified
from verify.codes import ReedSolomonLikeCode
from verify.coq.proofs import proved


def _applies(case: Case) -> bool:
    return case.n - case.k >= max(case.k, 2)


AS_PRINTED = Claim(
    "kk-size-as-printed",
    "Definition 26; Remark 27",
    r"For every $s \le k$, the linearized polynomials of $q$-degree at most $s$ with coefficients in $\mathbb{F}_q$ "
    r"give a Reed-Solomon like code of $q^{sm}$ codewords, where $m = n-k$.",
    about_code=False,
    applies=_applies,
    fails=lambda case: True,
    correction="kk-size",
)
CORRECTED = Claim(
    "kk-size",
    "Definition 26; Remark 27, corrected",
    r"For every $s \le k$, the linearized polynomials of $q$-degree below $s$ with coefficients in $\mathbb{F}_{q^m}$ "
    r"give a Reed-Solomon like code of $q^{sm}$ codewords, where $m = n-k$.",
    about_code=False,
    applies=_applies,
)


def _miscounted(case: Case, s: int, points: Matrix, codewords: Iterator[Matrix]) -> Json | None:
    m = case.n - case.k
    if not 1 <= s <= case.k or Subspace.span(case.field, m, points).dim != case.k or len(points) != case.k:
        return None
    found = len({Subspace.span(case.field, case.n, codeword) for codeword in codewords})
    formula = case.q ** (s * m)
    if found == formula:
        return None
    says = f"With s = {s} and these evaluation points there are {found} codewords, not {case.q}^{s * m} = {formula}."
    return {"says": says, "found": found, "formula": formula}


def _printed_codewords(case: Case, s: int, points: Matrix) -> Iterator[Matrix]:
    """[I | f(alpha_i)] for every f with s + 1 coefficients in F_q."""
    extension = Extension(case.field, default_irreducible(case.field, case.n - case.k))
    for coefficients in matrix.vectors(case.field, s + 1):
        f = [extension.element([c]) for c in coefficients]
        values = [extension.vector(linearized.evaluate(extension, f, extension.element(alpha))) for alpha in points]
        yield matrix.beside(matrix.identity(case.k), values)


@AS_PRINTED.witness
def too_few_words(case: Case, s: int, points: Matrix) -> Json | None:
    return _miscounted(case, s, points, _printed_codewords(case, s, points))


@CORRECTED.witness
def wrong_size(case: Case, s: int, points: Matrix) -> Json | None:
    code = ReedSolomonLikeCode(case.q, case.k, case.n - case.k, s, points=points)
    return _miscounted(case, s, points, iter(code))


def _every_code(case: Case, witness: Witness) -> Outcome:
    """The number of codewords depends on the evaluation points only through their span."""
    checked = 0
    for s in range(1, case.k + 1):
        for span in Grassmannian(case.field, case.k, case.n - case.k):
            checked += 1
            if witness(case, s, span.rows):
                return refuted(witness, checked, s=s, points=span.rows)
    return verified(checked)


def _cost(case: Case) -> int:
    m = case.n - case.k
    if case.k * m > 64:
        return costs.OUT_OF_REACH
    return case.q ** (case.k * m) * gaussian_binomial(m, case.k, case.q)


@AS_PRINTED.checker(Method.EXHAUSTIVE, "codes", _cost, Limits(quick=600, standard=5000, deep=300_000, asked=10**9))
def as_printed(case: Case) -> Outcome:
    return _every_code(case, too_few_words)


@CORRECTED.checker(Method.EXHAUSTIVE, "codes", _cost, Limits(quick=600, standard=5000, deep=300_000, asked=10**6))
def as_corrected(case: Case) -> Outcome:
    return _every_code(case, wrong_size)


proved(CORRECTED)
proved(AS_PRINTED, counterexample=Case(2, 3, 6))
