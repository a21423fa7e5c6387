"""GF(q) on the integers 0..q-1, whose base-p digits are an element's coefficients."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Any

import flint

from verify.algebra.own_fields import OwnField, as_own_element, own_field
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


def show(polynomial: Sequence[int], variable: str = "x") -> str:
    """A polynomial as text, such as x^3+x+1."""
    terms = []
    for degree, coefficient in reversed(list(enumerate(polynomial))):
        if coefficient:
            power = {0: "", 1: variable}.get(degree, f"{variable}^{degree}")
            terms.append(power if coefficient == 1 and power else f"{coefficient}{power}")
    return "+".join(terms) or "0"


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

    An element is an integer from 0 to q - 1. The methods also take numpy's integers, -c for the negative of the
    element c, any integer over a prime field, and other libraries' elements of this very field. For anything else they
    raise `InputError`.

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
        if self.is_conway:
            return f"GF({self.q})"
        return f"GF({self.q}, {show(self.modulus)!r})"

    @property
    def is_conway(self) -> bool:
        """Whether the modulus is the Conway polynomial, which is the default."""
        return self.modulus == conway(self.p, self.degree)

    def __reduce__(self) -> tuple[object, ...]:
        return field_with_modulus, (self.p, self.modulus)

    def refuse_another(self, own: OwnField | None, name: str) -> None:
        """Raise `InputError` if the value with this name knows that it is over another field."""
        if own is not None and own != own_field(self.p, self.modulus):
            raise InputError(f"{name} is over {as_ours(own, name)}, which is another field than the {self} in use")

    def number_of(self, value: Any, name: str) -> int:
        """An integer as Python's own, or the number of an element that knows this field. The range is not checked."""
        element = as_own_element(value, name)
        if element is None:
            return integer(value, name)
        self.refuse_another(element.field, name)
        return from_digits(element.coefficients, self.p)

    def _operand(self, value: Any) -> int:
        if type(value) is int and 0 <= value < self.q:
            return value
        number = self.number_of(value, "an operand")
        if self.degree == 1:
            return number % self.p
        if abs(number) >= self.q:
            raise InputError(f"an operand is {shown(number)}, outside {self} = 0..{self.q - 1}")
        return number if number >= 0 else self._product(self.p - 1, -number)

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
        return to_digits(self._operand(a), self.p, self.degree)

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
        if not (type(a) is int is type(b) and 0 <= a < self.q and 0 <= b < self.q):
            a = self._operand(a)
            b = self._operand(b)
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
        if not (type(a) is int is type(b) and 0 <= a < self.q and 0 <= b < self.q):
            a = self._operand(a)
            b = self._operand(b)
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
        if type(a) is not int or not 0 <= a < self.q:
            a = self._operand(a)
        if self.degree == 1:
            return -a % self.p
        return a if self.p == 2 else self._product(self.p - 1, a)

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
        a = self._operand(a)
        exponent = integer(exponent, "the exponent")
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
        a = self._operand(a)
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
        vector = [self._operand(entry) for entry in v]
        return self.row_operation([0] * len(vector), self._operand(c), vector)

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
        return self.row_operation(map(self._operand, u), self._operand(c), map(self._operand, v))

    def row_operation(self, u: Iterable[int], c: int, v: Iterable[int]) -> Vector:
        """`add_multiple` for entries that are known to be integers from 0 to q - 1."""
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


def as_ours(own: OwnField, name: str) -> Field:
    """The field that the value with this name is over."""
    degree = len(own.modulus) - 1 if own.modulus else 1
    if not flint.fmpz(own.p).is_probable_prime():
        raise InputError(f"{name} is over the integers modulo {shown(own.p)}, which are no field")
    if own.p**degree > MAX_ORDER:
        raise InputError(f"{name} is over a field whose order is above the limit of {MAX_ORDER}")
    return field_with_modulus(own.p, own.modulus or conway(own.p, 1))


def embedding(field: Field, other: Field) -> Vector:
    """The image of each element under another modulus, or in a larger field.

    Conway polynomials are compatible: the generator of a subfield is the least power of the generator that lies in it.
    """
    generator = conway_root(field)
    its_image = other.power(conway_root(other), (other.q - 1) // (field.q - 1))
    images = [0] * field.q
    power = 1
    image = 1
    for _ in range(field.q - 1):
        images[power] = image
        power = field.mul(power, generator)
        image = other.mul(image, its_image)
    return images
