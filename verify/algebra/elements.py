"""GF(q^m) with elements that add and multiply as they are written, for users' own constructions."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import flint

from verify.algebra import matrix
from verify.algebra.extension import Element, Extension
from verify.algebra.field import Field, Vector, to_digits
from verify.algebra.gf import as_field
from verify.algebra.matrix import Matrix
from verify.algebra.polynomial import MAX_DEGREE, PolynomialLike, chosen_irreducible, companion, parse, show
from verify.errors import InputError, integer, shown

MAX_FACTORED_BITS = 200  # of q^m, since a primitive element needs the factors of q^m - 1


class ExtensionField:
    """GF(q^m) as GF(q)[x] modulo an irreducible polynomial, by default that of `PartialSpreadCode`.

    Calling it makes an element of a vector of GF(q)^m, or of a scalar. Iterating gives all elements.

    >>> E = ExtensionField(3, 2)
    >>> a = E.primitive
    >>> a.vector, (a**4).vector, a**8 == E.one
    ([1, 1], [2, 0], True)
    """

    def __init__(self, field: Field | int, degree: int, polynomial: PolynomialLike = None) -> None:
        self.field, self.degree = as_field(field), integer(degree, "the degree", least=1)
        if self.degree > MAX_DEGREE:
            raise InputError(f"the degree is {shown(degree)}, above the limit of {MAX_DEGREE}")
        self.order = self.field.q**self.degree
        self.polynomial = chosen_irreducible(self.field, polynomial, self.degree, "the polynomial")
        self._arithmetic = Extension(self.field, self.polynomial)
        self.zero, self.one = self(0), self(1)
        self.root = FieldElement(self._arithmetic, self._arithmetic.root)

    def __repr__(self) -> str:
        return f"ExtensionField({self.field}, {self.degree}, {show(self.polynomial)!r})"

    def __call__(self, value: int | Sequence[int]) -> "FieldElement":
        vector = value if hasattr(value, "__len__") else [value] + [0] * (self.degree - 1)
        (vector,) = matrix.checked(self.field, [vector], self.degree, "the element")
        return FieldElement(self._arithmetic, self._arithmetic.element(vector))

    def __iter__(self) -> Iterator["FieldElement"]:
        return (self(to_digits(number, self.field.q, self.degree)) for number in range(self.order))

    @cached_property
    def primitive(self) -> "FieldElement":
        """The first element, in counting order from `root` on, whose powers are all that are not zero."""
        if self.order.bit_length() > MAX_FACTORED_BITS:
            raise InputError(f"a primitive element is found only if q^m is below 2^{MAX_FACTORED_BITS}")
        cofactors = [(self.order - 1) // int(prime) for prime, _ in flint.fmpz(self.order - 1).factor()]
        numbers = range(self.field.q if self.degree > 1 else 1, self.order)
        candidates = (self(to_digits(number, self.field.q, self.degree)) for number in numbers)
        return next(a for a in candidates if all(a**cofactor != self.one for cofactor in cofactors))


class FieldElement:
    """An element of an `ExtensionField`. Beside one, an integer stands for that element of GF(q)."""

    def __init__(self, arithmetic: Extension, value: Element) -> None:
        self._arithmetic, self._value = arithmetic, value

    @property
    def vector(self) -> Vector:
        """The coordinates in the basis 1, root, root^2, ..."""
        return self._arithmetic.vector(self._value)

    @property
    def matrix(self) -> Matrix:
        """The matrix that multiplies rows by this element. It lies in F_q[P]."""
        return self._arithmetic.multiples(self._value, self._arithmetic.degree)

    def _operand(self, other: "FieldElement | int") -> Element:
        ours = self._arithmetic
        if not isinstance(other, FieldElement):
            return ours.element(matrix.checked(ours.field, [[other]], 1, "the scalar")[0])
        return other.value_in(ours)

    def value_in(self, arithmetic: Extension) -> Element:
        if (arithmetic.field, arithmetic.polynomial) != (self._arithmetic.field, self._arithmetic.polynomial):
            raise InputError("the two elements lie in different fields")
        return self._value

    def _with(self, value: Element) -> "FieldElement":
        return FieldElement(self._arithmetic, value)

    def __add__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self._value + self._operand(other))

    def __sub__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self._value - self._operand(other))

    def __rsub__(self, other: int) -> "FieldElement":
        return -self + other

    def __neg__(self) -> "FieldElement":
        return self._with(-self._value)

    def __mul__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self._arithmetic.mul(self._value, self._operand(other)))

    def __truediv__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self._arithmetic.div(self._value, self._operand(other)))

    def __rtruediv__(self, other: int) -> "FieldElement":
        return self**-1 * other

    def __pow__(self, exponent: int) -> "FieldElement":
        exponent, arithmetic = integer(exponent, "the exponent"), self._arithmetic
        base = self._value if exponent >= 0 else arithmetic.div(arithmetic.one, self._value)
        return self._with(arithmetic.power(base, abs(exponent)) if exponent else arithmetic.one)

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        return self._value == self._operand(other) if isinstance(other, FieldElement | int) else NotImplemented

    def __bool__(self) -> bool:
        return not self._value.is_zero()

    def __hash__(self) -> int:
        vector = self.vector
        return hash(tuple(vector) if any(vector[1:]) else vector[0])

    def __repr__(self) -> str:
        return show(self.vector)


def companion_matrix(field: Field | int, polynomial: str | Sequence[int]) -> Matrix:
    """The matrix M(p) of Lemma 10, for a monic polynomial.

    >>> companion_matrix(3, "x^2+x+2")
    [[0, 1], [1, 2]]
    """
    field = as_field(field)
    given = parse(polynomial, field) if isinstance(polynomial, str) else list(polynomial)
    (coefficients,) = matrix.checked(field, [given], len(given), "the polynomial")
    if len(coefficients) < 2 or coefficients[-1] != 1:
        raise InputError(f"the polynomial {show(coefficients)} must be monic and not constant")
    return companion(field, coefficients)
