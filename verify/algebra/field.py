"""GF(q) on the integers 0..q-1, whose base-p digits are an element's coefficients."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

import flint

from verify.errors import InputError, integer, shown

MAX_ORDER = 65_536

Vector = list[int]


def to_digits(number: int, base: int, length: int) -> Vector:
    """The digits of `number`, least significant first."""
    digits = []
    for _ in range(length):
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits


def from_digits(digits: Sequence[int], base: int) -> int:
    number = 0
    for digit in reversed(digits):
        number = number * base + digit
    return number


def prime_power(q: int) -> tuple[int, int]:
    """The pair (p, m) with q = p^m."""
    q = integer(q, "q")
    if q > MAX_ORDER:
        raise InputError(f"q is {shown(q)}, above the limit of {MAX_ORDER}")
    factors = flint.fmpz(q).factor() if q > 1 else []
    if len(factors) != 1:
        raise InputError(f"q = {shown(q)} is not a prime power")
    return int(factors[0][0]), int(factors[0][1])


class Field:
    """F_p[x] modulo an irreducible polynomial. Obtain one from `GF`."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        self.p = p
        self.modulus = modulus
        self.degree = len(modulus) - 1
        self.q: int = p**self.degree
        self._product = lru_cache(1 << 17)(self._multiply_polynomials)
        self._sum = lru_cache(1 << 17)(self._add_polynomials)

    def __repr__(self) -> str:
        return f"GF({self.q})"

    def __reduce__(self) -> tuple[object, ...]:
        return field_with_modulus, (self.p, self.modulus)

    def coefficients(self, a: int) -> Vector:
        return to_digits(a, self.p, self.degree)

    def add(self, a: int, b: int) -> int:
        if self.degree == 1:
            return (a + b) % self.p
        return a ^ b if self.p == 2 else self._sum(a, b)

    def mul(self, a: int, b: int) -> int:
        return a * b % self.p if self.degree == 1 else self._product(a, b)

    def neg(self, a: int) -> int:
        return self.mul(self.p - 1, a)

    def sub(self, a: int, b: int) -> int:
        return self.add(a, self.neg(b))

    def power(self, a: int, exponent: int) -> int:
        result = 1
        for bit in bin(exponent)[2:]:
            result = self.mul(result, result)
            if bit == "1":
                result = self.mul(result, a)
        return result

    def inv(self, a: int) -> int:
        if a == 0:
            raise ZeroDivisionError("0 has no inverse")
        return 1 if a == 1 else self.power(a, self.q - 2)

    def scaled(self, c: int, v: Iterable[int]) -> Vector:
        return [self.mul(c, entry) for entry in v]

    def add_multiple(self, u: Iterable[int], c: int, v: Iterable[int]) -> Vector:
        """The vector u + cv."""
        if self.degree == 1:
            p = self.p
            return [(a + c * b) % p for a, b in zip(u, v, strict=True)]
        return [self.add(a, self._product(c, b)) for a, b in zip(u, v, strict=True)]

    def _add_polynomials(self, a: int, b: int) -> int:
        pairs = zip(self.coefficients(a), self.coefficients(b), strict=True)
        return from_digits([(x + y) % self.p for x, y in pairs], self.p)

    def _multiply_polynomials(self, a: int, b: int) -> int:
        left, right, modulus = (
            flint.nmod_poly(list(c), self.p) for c in (self.coefficients(a), self.coefficients(b), self.modulus)
        )
        return from_digits([int(c) for c in (left * right % modulus).coeffs()], self.p)


@cache
def conway(p: int, m: int) -> tuple[int, ...]:
    """The Conway polynomial of degree m over F_p, constant term first."""
    if m > 1:
        return tuple(int(c) for c in flint.fq_default_ctx(p, m, fq_type="FQ_NMOD").modulus().coeffs())
    primes = [int(prime) for prime, _ in flint.fmpz(p - 1).factor()]
    root = next(g for g in range(1, p) if all(pow(g, (p - 1) // prime, p) != 1 for prime in primes))
    return (p - root, 1)


def conway_root(field: Field) -> int:
    """The element of `field` that GAP calls Z(q): a root of the Conway polynomial, the least one."""
    polynomial = conway(field.p, field.degree)
    for candidate in range(1, field.q):
        value = 0
        for coefficient in reversed(polynomial):
            value = field.add(field.mul(value, candidate), coefficient)
        if value == 0:
            return candidate
    raise AssertionError("a Conway polynomial splits in its own field")


@cache
def field_with_modulus(p: int, modulus: tuple[int, ...]) -> Field:
    """Equal fields are the same object."""
    return Field(p, modulus)
