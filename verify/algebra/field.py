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
    return _prime_power(integer(q, "q"))


@cache
def _prime_power(q: int) -> tuple[int, int]:
    if q > MAX_ORDER:
        raise InputError(f"q is {shown(q)}, above the limit of {MAX_ORDER}")
    factors = flint.fmpz(q).factor() if q > 1 else []
    if len(factors) != 1:
        raise InputError(f"q = {shown(q)} is not a prime power")
    p, m = factors[0]
    return int(p), int(m)


def maximal_divisors(order: int) -> list[int]:
    """order / prime, for each prime factor. An element generates a cyclic group unless one of these powers is 1."""
    return [order // int(prime) for prime, _ in flint.fmpz(order).factor()]


class Field:
    """F_p[x] modulo an irreducible polynomial. Obtain one from `GF`.

    An element is an integer from 0 to q - 1. For speed, the methods do not check that their arguments are such.

    Attributes:
        p: The characteristic.
        modulus: The polynomial, constant term first.
        degree: Its degree m.
        q: The order p^m.

    >>> from spreadcheck import GF
    >>> field = GF(9)
    >>> field.p, field.degree, field.modulus
    (3, 2, (2, 2, 1))
    """

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        self.p = p
        self.modulus = modulus
        self.degree = len(modulus) - 1
        self.q: int = p**self.degree
        self._modulus_in_flint = flint.nmod_poly(list(modulus), p)
        self._product = lru_cache(1 << 17)(self._multiply_polynomials)
        self._sum = lru_cache(1 << 17)(self._add_polynomials)
        self._inverse = cache(lambda a: self.power(a, self.q - 2))

    def __repr__(self) -> str:
        return f"GF({self.q})"

    def __reduce__(self) -> tuple[object, ...]:
        return field_with_modulus, (self.p, self.modulus)

    def coefficients(self, a: int) -> Vector:
        """An element as a polynomial over F_p.

        Args:
            a: An element.

        Returns:
            Its m coefficients, constant term first.

        >>> from spreadcheck import GF
        >>> GF(9).coefficients(5)
        [2, 1]
        """
        return to_digits(a, self.p, self.degree)

    def add(self, a: int, b: int) -> int:
        """Add two elements.

        Args:
            a: An element.
            b: Another.

        Returns:
            a + b.

        >>> from spreadcheck import GF
        >>> GF(4).add(2, 3)
        1
        """
        if self.degree == 1:
            return (a + b) % self.p
        if self.p == 2:
            return a ^ b
        return self._sum(a, b)

    def mul(self, a: int, b: int) -> int:
        """Multiply two elements.

        Args:
            a: An element.
            b: Another.

        Returns:
            ab.

        >>> from spreadcheck import GF
        >>> GF(4).mul(2, 3)
        1
        """
        if self.degree == 1:
            return a * b % self.p
        return self._product(a, b)

    def neg(self, a: int) -> int:
        """Negate an element.

        Args:
            a: An element.

        Returns:
            -a.

        >>> from spreadcheck import GF
        >>> GF(5).neg(2)
        3
        """
        return a if self.p == 2 else self.mul(self.p - 1, a)

    def sub(self, a: int, b: int) -> int:
        """Subtract one element from another.

        Args:
            a: An element.
            b: Another.

        Returns:
            a - b.

        >>> from spreadcheck import GF
        >>> GF(5).sub(1, 3)
        3
        """
        return self.add(a, self.neg(b))

    def power(self, a: int, exponent: int) -> int:
        """Raise an element to a power.

        Args:
            a: An element.
            exponent: Any integer.

        Returns:
            a^exponent, where 0^0 is 1.

        Raises:
            ZeroDivisionError: If a is 0 and the exponent is negative.

        >>> from spreadcheck import GF
        >>> GF(7).power(3, 2), GF(7).power(3, -1)
        (2, 5)
        """
        if exponent < 0:
            return self.power(self.inv(a), -exponent)
        result = 1
        for bit in bin(exponent)[2:]:
            result = self.mul(result, result)
            if bit == "1":
                result = self.mul(result, a)
        return result

    def inv(self, a: int) -> int:
        """Invert an element.

        Args:
            a: An element.

        Returns:
            1/a.

        Raises:
            ZeroDivisionError: If a is 0.

        >>> from spreadcheck import GF
        >>> GF(7).inv(3)
        5
        """
        if a == 0:
            raise ZeroDivisionError("0 has no inverse")
        return self._inverse(a)

    def scaled(self, c: int, v: Iterable[int]) -> Vector:
        """Multiply a vector by a scalar.

        Args:
            c: An element.
            v: A vector.

        Returns:
            The vector cv.

        >>> from spreadcheck import GF
        >>> GF(3).scaled(2, [1, 2])
        [2, 1]
        """
        return [self.mul(c, entry) for entry in v]

    def add_multiple(self, u: Iterable[int], c: int, v: Iterable[int]) -> Vector:
        """Add a multiple of one vector to another.

        Args:
            u: A vector.
            c: An element.
            v: A vector of the same length.

        Returns:
            The vector u + cv.

        Raises:
            ValueError: If the lengths differ.

        >>> from spreadcheck import GF
        >>> GF(3).add_multiple([1, 1], 2, [0, 1])
        [1, 0]
        """
        if self.q == 2 and c:
            return [a ^ b for a, b in zip(u, v, strict=True)]
        if self.degree == 1:
            p = self.p
            return [(a + c * b) % p for a, b in zip(u, v, strict=True)]
        product = self._product
        if self.p == 2:
            return [a ^ product(c, b) for a, b in zip(u, v, strict=True)]
        total = self._sum
        return [total(a, product(c, b)) for a, b in zip(u, v, strict=True)]

    def _add_polynomials(self, a: int, b: int) -> int:
        pairs = zip(self.coefficients(a), self.coefficients(b), strict=True)
        return from_digits([(x + y) % self.p for x, y in pairs], self.p)

    def _multiply_polynomials(self, a: int, b: int) -> int:
        left = flint.nmod_poly(self.coefficients(a), self.p)
        right = flint.nmod_poly(self.coefficients(b), self.p)
        product = left * right % self._modulus_in_flint
        return from_digits([int(c) for c in product.coeffs()], self.p)


@cache
def conway(p: int, m: int) -> tuple[int, ...]:
    """The Conway polynomial of degree m over F_p, constant term first."""
    if m > 1:
        return tuple(int(c) for c in flint.fq_default_ctx(p, m, fq_type="FQ_NMOD").modulus().coeffs())
    exponents = maximal_divisors(p - 1)
    least_primitive_root = next(g for g in range(1, p) if all(pow(g, e, p) != 1 for e in exponents))
    return (p - least_primitive_root, 1)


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
