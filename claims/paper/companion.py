"""Lemmas 10 and 28: the algebra of a companion matrix."""

from verify.algebra import Extension, Matrix, companion, irreducibles, matrix, show
from verify.algebra.values import checked_matrix
from verify.checking import Case, Claim, Json, Limits, Method, Outcome, Witness, refuted, verified
from verify.coq.proofs import proved

FIELD = Claim(
    "companion-field",
    "Lemma 10",
    r"If $P$ is the companion matrix of an irreducible polynomial of degree $k$, then $\mathbb{F}_q[P]$ is a field "
    "of $q^k$ elements.",
    about_code=False,
    parameters="qk",
)
ROWS = Claim(
    "companion-rows",
    "Lemma 28",
    r"Read as elements of $\mathbb{F}_q(\lambda)$, where $p(\lambda) = 0$, row $i$ of any $A \in \mathbb{F}_q[P]$ "
    r"is $\lambda^{i-1}$ times its first row.",
    about_code=False,
    parameters="qk",
    rests_on=("companion-field",),
)
_LIMITS = Limits(quick=16, standard=81, deep=512, asked=1024)  # elements


def _elements(case: Case) -> int:
    return case.q**case.k


def _element(case: Case, p: list[int], coefficients: list[int]) -> Matrix:
    """The polynomial with these coefficients, at the companion matrix of p."""
    (checked,) = checked_matrix(case.field, [coefficients], case.k)
    return matrix.evaluate(case.field, checked, companion(case.field, p))


def _is_admissible(case: Case, p: list[int]) -> bool:
    return tuple(p) in irreducibles(case.field, case.k)


@FIELD.witness
def not_a_field(case: Case, p: list[int], coefficients: list[int]) -> Json | None:
    """If p(P) = 0, the polynomials of degree below k give the whole algebra. Non-zero ones must be invertible."""
    element = _element(case, p, coefficients)
    if any(coefficients):
        fault = f"{show(coefficients, 'P')} is singular"
        occurs = matrix.rank(case.field, element) < case.k
    else:
        fault = "p(P) is not zero"
        at_p = matrix.evaluate(case.field, p, companion(case.field, p))
        occurs = matrix.rank(case.field, at_p) > 0
    if not (occurs and _is_admissible(case, p)):
        return None
    return {"says": f"For p = {show(p)}, {fault}.", "element": element}


@ROWS.witness
def wrong_row(case: Case, p: list[int], coefficients: list[int]) -> Json | None:
    element = _element(case, p, coefficients)
    extension = Extension(case.field, tuple(p))
    expected = extension.multiples(extension.element(element[0]), case.k)
    if element == expected or not _is_admissible(case, p):
        return None
    says = f"For p = {show(p)}, the rows of {show(coefficients, 'P')} are not the multiples of its first row."
    return {"says": says, "element": element, "multiples": expected}


def _every_element(case: Case, witness: Witness) -> Outcome:
    checked = 0
    for p in irreducibles(case.field, case.k):
        for coefficients in matrix.vectors(case.field, case.k):
            if witness(case, list(p), coefficients):
                return refuted(witness, checked, p=p, coefficients=coefficients)
            checked += 1
    return verified(checked)


@FIELD.checker(Method.EXHAUSTIVE, "matrices", _elements, _LIMITS)
def every_element_is_invertible(case: Case) -> Outcome:
    return _every_element(case, not_a_field)


@ROWS.checker(Method.EXHAUSTIVE, "matrices", _elements, _LIMITS)
def every_element_has_these_rows(case: Case) -> Outcome:
    return _every_element(case, wrong_row)


proved(FIELD)
proved(ROWS)
