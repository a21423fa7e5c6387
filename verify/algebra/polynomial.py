"""Polynomials over GF(q) as tuples, constant term first: text, irreducibility, defaults."""

import hashlib
import itertools
import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, reduce
from typing import Any

import flint

from verify.algebra.field import Field, Vector, from_digits, show, to_digits
from verify.errors import InputError, shown

Polynomial = tuple[int, ...]
PolynomialLike = str | Sequence[int] | None

_MOST_TERMS_SHOWN = 9
MAX_DEGREE = 512
_TRIED_IN_ORDER = 256
_TERM = re.compile(
    r"(?P<sign>[+-]?)(?:(?P<coefficient>\d{1,9})\*?)?(?P<x>x(?:(?:\^|\*\*)(?P<exponent>\d{1,9}))?)?", re.ASCII
)
_BEFORE_A_SIGN = re.compile(r"(?<=.)(?=[+-])")


def _term(text: str, field: Field, name: str) -> tuple[int, int]:
    """The coefficient and the degree."""
    match = _TERM.fullmatch(text)
    if not match or not (match["coefficient"] or match["x"]) or text.endswith("*"):
        raise InputError(f"{name}: cannot read the term {shown(text)}; write a polynomial like x^3+x+1")
    coefficient = int(match["coefficient"] or 1)
    degree = int(match["exponent"] or 1) if match["x"] else 0
    if coefficient >= field.q:
        raise InputError(f"{name}: the coefficient {coefficient} is not in {field}")
    if degree > MAX_DEGREE:
        raise InputError(f"{name}: degree {degree} is above the limit of {MAX_DEGREE}")
    if match["sign"] == "-":
        coefficient = field.neg(coefficient)
    return coefficient, degree


def parse(text: str, field: Field, name: str = "the polynomial") -> Polynomial:
    """Read `x^3+2x+1`. A coefficient is a field element written as an integer.

    >>> from verify.algebra import GF
    >>> parse("x^2 - x + 1", GF(3))
    (1, 2, 1)
    """
    terms: dict[int, int] = {}
    for term in _BEFORE_A_SIGN.split("".join(text.split())):
        coefficient, degree = _term(term, field, name)
        terms[degree] = field.add(terms.get(degree, 0), coefficient)
    top = max((degree for degree, coefficient in terms.items() if coefficient), default=0)
    return tuple(terms.get(degree, 0) for degree in range(top + 1))


def show_briefly(polynomial: Sequence[int]) -> str:
    """As `show`, with only the first and the last terms of a long one."""
    terms = show(polynomial).split("+")
    if len(terms) <= _MOST_TERMS_SHOWN:
        return "+".join(terms)
    return "+".join([*terms[:3], "...", *terms[-2:]])


@cache
def _ring(field: Field) -> Any:
    modulus = flint.fmpz_mod_poly_ctx(field.p)(list(field.modulus))
    return flint.fq_default_poly_ctx(flint.fq_default_ctx(modulus=modulus, fq_type="FQ_NMOD"))


@lru_cache(1 << 16)
def _scalar(field: Field, a: int) -> Any:
    return _ring(field).base_field()(field.coefficients(a))


def to_flint(field: Field, polynomial: Sequence[int]) -> Any:
    if field.degree == 1:
        return flint.nmod_poly(list(polynomial), field.p)
    return _ring(field)([_scalar(field, c) for c in polynomial])


def from_flint(field: Field, polynomial: Any) -> Vector:
    if field.degree == 1:
        return [int(c) for c in polynomial.coeffs()]
    return [from_digits([int(digit) for digit in c.to_list()], field.p) for c in polynomial.coeffs()]


def is_irreducible(field: Field, polynomial: Sequence[int]) -> bool:
    return _is_irreducible(field, tuple(polynomial))


@lru_cache(1024)
def _is_irreducible(field: Field, polynomial: Polynomial) -> bool:
    if len(polynomial) > 2 and 0 in (polynomial[0], reduce(field.add, polynomial)):  # 0 or 1 is a root
        return False
    if field.degree == 1:
        return bool(flint.fmpz_mod_poly_ctx(field.p)(list(polynomial)).is_irreducible())
    return bool(to_flint(field, polynomial).is_irreducible())


def checked_irreducible(field: Field, given: str | Sequence[int], degree: int, name: str) -> Polynomial:
    """`given` as a tuple, if it is monic, irreducible and of this degree."""
    if isinstance(given, str):
        given = parse(given, field, name)
    try:
        polynomial = tuple(field.number_of(c, f"a coefficient of {name}") for c in given)
    except TypeError:
        raise InputError(f"{name} must be a list of coefficients, not {shown(given)}") from None
    for coefficient in polynomial:
        if not 0 <= coefficient < field.q:
            raise InputError(f"{name}: the coefficient {shown(coefficient)} is not in {field}")
    if len(polynomial) != degree + 1:
        raise InputError(f"{name} must have degree {degree}, not {len(polynomial) - 1}")
    if polynomial[-1] != 1:
        raise InputError(f"{name} = {show(polynomial)} must be monic")
    if not is_irreducible(field, polynomial):
        _, with_exponents = to_flint(field, polynomial).factor()
        factors = [from_flint(field, factor) for factor, _ in with_exponents]
        factor = show(min(factors, key=lambda f: from_digits(f, field.q)))
        raise InputError(f"{name} = {show(polynomial)} is reducible over {field}: it has the factor {factor}")
    return polynomial


def _monic(field: Field, degree: int, number: int) -> Polynomial:
    return (*to_digits(number, field.q, degree), 1)


def irreducibles(field: Field, degree: int) -> Iterator[Polynomial]:
    """Every monic irreducible polynomial of this degree, in counting order."""
    candidates = (_monic(field, degree, number) for number in range(field.q**degree))
    return (candidate for candidate in candidates if is_irreducible(field, candidate))


def last_irreducibles(field: Field, degree: int) -> Iterator[Polynomial]:
    """The same from the other end, where no coefficient is small."""
    candidates = (_monic(field, degree, number) for number in range(field.q**degree - 1, -1, -1))
    return (candidate for candidate in candidates if is_irreducible(field, candidate))


@cache
def default_irreducible(field: Field, degree: int) -> Polynomial:
    """The default p or p'. Stored codes and messages depend on this rule, so it must never change.

    Counting order can start with millions of reducible polynomials (degree 8 over GF(256)). After the
    first few, candidates therefore come from a hash, and about one in `degree` of those is irreducible.
    """

    def hashed(attempt: int) -> int:
        digest = hashlib.shake_256(f"{field.q},{degree},{attempt}".encode()).digest(2 * degree + 8)
        return int.from_bytes(digest, "little")

    numbers = itertools.chain(range(_TRIED_IN_ORDER), map(hashed, itertools.count()))
    candidates = (_monic(field, degree, number) for number in numbers)
    return next(candidate for candidate in candidates if is_irreducible(field, candidate))


def chosen_irreducible(field: Field, given: PolynomialLike, degree: int, name: str) -> Polynomial:
    if given is None:
        return default_irreducible(field, degree)
    return checked_irreducible(field, given, degree, name)


def companion(field: Field, polynomial: Sequence[int]) -> list[Vector]:
    """The companion matrix of Lemma 10: ones above the diagonal, and the negated coefficients last."""
    degree = len(polynomial) - 1
    shifts = [[int(column == row + 1) for column in range(degree)] for row in range(degree - 1)]
    return [*shifts, [field.neg(c) for c in polynomial[:-1]]]
