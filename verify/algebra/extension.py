"""F_(q^m) as F_q[x] modulo an irreducible polynomial, at any size."""

from collections.abc import Sequence
from typing import Any

from verify.algebra.field import Field, Vector
from verify.algebra.matrix import Matrix
from verify.algebra.polynomial import Polynomial, from_flint, to_flint

Element = Any  # a reduced python-flint polynomial; +, - and == work on it directly


class Extension:
    """`element` and `vector` are the isomorphism of Lemma 28 between F_q^m and F_(q^m)."""

    def __init__(self, field: Field, polynomial: Polynomial) -> None:
        self.field = field
        self.polynomial = polynomial
        self.degree = len(polynomial) - 1
        self._modulus = to_flint(field, polynomial)
        self.zero = self.element([])
        self.one = self.element([1])
        self.root = self.element([0, 1])

    def __reduce__(self) -> tuple[object, ...]:
        return Extension, (self.field, self.polynomial)

    def element(self, vector: Sequence[int]) -> Element:
        return to_flint(self.field, vector) % self._modulus

    def vector(self, a: Element) -> Vector:
        coefficients = from_flint(self.field, a)
        return coefficients + [0] * (self.degree - len(coefficients))

    def mul(self, a: Element, b: Element) -> Element:
        return a * b % self._modulus

    def div(self, a: Element, b: Element) -> Element:
        if b.is_zero():
            raise ZeroDivisionError("0 has no inverse")
        _, inverse, _ = b.xgcd(self._modulus)
        return self.mul(a, inverse)

    def power(self, a: Element, exponent: int) -> Element:
        if exponent in (1, 2):  # as for q = 2 and 3, where it is called most
            return a if exponent == 1 else self.mul(a, a)
        return a.pow_mod(exponent, self._modulus)

    def frobenius(self, a: Element, times: int = 1) -> Element:
        """a^(q^times); `times` may be negative."""
        for _ in range(times % self.degree):
            a = self.power(a, self.field.q)
        return a

    def multiples(self, a: Element, count: int) -> Matrix:
        """The vectors of a, a*root, a*root^2, ...: the rows of the matrix that multiplies by a."""
        rows = [self.vector(a)]
        while len(rows) < count:
            *lower, top = rows[-1]
            shifted = [0, *lower]
            rows.append(self.field.row_operation(shifted, self.field.neg(top), self.polynomial[:-1]))
        return rows[:count]
