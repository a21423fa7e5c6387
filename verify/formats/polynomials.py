"""The paper's code that a file means, going by the polynomials that it states."""

from collections.abc import Sequence

from verify.algebra import GF, Field, Parameters, Polynomial, show
from verify.algebra.polynomial import PolynomialLike, checked_irreducible
from verify.coding.construction import PartialSpreadCode
from verify.errors import InputError
from verify.formats.as_read import CodeAsRead, StatedPolynomial

_OPTIONS = {"p": "--p", "p_prime": "--p-prime"}


def _agreed(
    field: Field, name: str, degree: int, stated: Sequence[StatedPolynomial], option: PolynomialLike
) -> Polynomial | None:
    """The one polynomial that the option and the file give, or None if they give none."""
    agreed = None if option is None else checked_irreducible(field, option, degree, name.replace("_prime", "'"))
    given_by = _OPTIONS[name]
    for each in stated:
        if each.name != name:
            continue
        polynomial = checked_irreducible(field, each.value, degree, f"the file's {name} ({each.place})")
        if agreed not in (None, polynomial):
            assert agreed
            raise InputError(
                f"the file's {name} is {show(polynomial)} ({each.place}), but {given_by} gives {show(agreed)}"
            )
        if agreed is None:
            agreed = polynomial
            given_by = each.place
    return agreed


def papers_code(
    parameters: Parameters,
    field: Field,
    stated: Sequence[StatedPolynomial],
    p: PolynomialLike = None,
    p_prime: PolynomialLike = None,
) -> PartialSpreadCode:
    """`p` and `p_prime` are the options. The file must agree with them, and settles what they leave open."""
    for each in stated:
        if each.name == "modulus" and GF(field.q, each.value) is not field:
            cause = f"the file names a code over {GF(field.q, each.value)} ({each.place})"
            raise InputError(f"{cause}, but its entries are over {field}, where the messages are others")
    k = parameters.k
    p = _agreed(field, "p", k, stated, p)
    p_prime = _agreed(field, "p_prime", k + parameters.r, stated, p_prime)
    return PartialSpreadCode(field.q, k, parameters.n, p, p_prime, modulus=field.modulus)


def as_the_papers(read: CodeAsRead) -> PartialSpreadCode | None:
    """The paper's code that a file names, if it has just those codewords in that order."""
    code = read.code
    if not read.polynomials:
        return None
    try:
        named = papers_code(Parameters(code.q, code.k, code.n), code.field, read.polynomials)
    except InputError:
        return None
    return named if code == named else None
