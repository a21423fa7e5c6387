"""GF(q^m) with elements that add and multiply as they are written, for users' own constructions."""

import numbers
from collections.abc import Iterator, Sequence
from functools import cached_property

from verify.algebra.extension import Element, Extension
from verify.algebra.field import Field, Vector, maximal_divisors, show, to_digits
from verify.algebra.gf import as_field
from verify.algebra.matrix import Matrix
from verify.algebra.polynomial import (
    MAX_DEGREE,
    PolynomialLike,
    chosen_irreducible,
    companion,
    parse,
    show_briefly,
)
from verify.algebra.values import checked_matrix, chosen_field, given_matrix
from verify.errors import InputError, integer, shown

MAX_FACTORED_BITS = 200  # of q^m, since a primitive element needs the factors of q^m - 1


class ExtensionField:
    """GF(q^m) as GF(q)[x] modulo an irreducible polynomial.

    Calling it makes an element, and iterating gives all elements.

    Args:
        field: GF(q), from `GF` or by its order.
        degree: The degree m, from 1 to 512.
        polynomial: Monic and irreducible of that degree: a text like "x^2+1", or its coefficients with the constant
            term first. By default it is the one that `PartialSpreadCode` takes.

    Attributes:
        field: GF(q).
        degree: The degree m.
        order: The number q^m of elements.
        polynomial: Its coefficients, constant term first.
        zero: The element 0.
        one: The element 1.
        root: The element x, which is a root of the polynomial.

    Raises:
        InputError: If an argument is not such.

    >>> E = ExtensionField(3, 2)
    >>> a = E.primitive
    >>> a.vector, (a**4).vector, a**8 == E.one
    ([1, 1], [2, 0], True)
    """

    def __init__(self, field: Field | int, degree: int, polynomial: PolynomialLike = None) -> None:
        self.field = as_field(field)
        self.degree = integer(degree, "the degree", least=1)
        if self.degree > MAX_DEGREE:
            raise InputError(f"the degree is {shown(degree)}, above the limit of {MAX_DEGREE}")
        self.order = self.field.q**self.degree
        self.polynomial = chosen_irreducible(self.field, polynomial, self.degree, "the polynomial")
        self._arithmetic = Extension(self.field, self.polynomial)
        self.zero = self(0)
        self.one = self(1)
        self.root = FieldElement(self._arithmetic, self._arithmetic.root)

    def __repr__(self) -> str:
        return f"ExtensionField({self.field}, {self.degree}, {show_briefly(self.polynomial)!r})"

    def __call__(self, value: int | Sequence[int]) -> "FieldElement":
        """Make an element.

        Args:
            value: Its m coordinates in the basis 1, root, root^2, ...; or an element of GF(q).

        Returns:
            The element.

        Raises:
            InputError: If the value is neither.

        >>> ExtensionField(3, 2)([1, 2])
        2x+1
        """
        vector = value if hasattr(value, "__len__") else [value] + [0] * (self.degree - 1)
        (vector,) = checked_matrix(self.field, [vector], self.degree, "the element")
        return FieldElement(self._arithmetic, self._arithmetic.element(vector))

    def __iter__(self) -> Iterator["FieldElement"]:
        return self._counting_from(0)

    def _counting_from(self, first: int) -> Iterator["FieldElement"]:
        """In counting order, the coordinates of an element are the base-q digits of its number."""
        return (self(to_digits(number, self.field.q, self.degree)) for number in range(first, self.order))

    @cached_property
    def primitive(self) -> "FieldElement":
        """The first element, in counting order from `root` on, whose powers are all that are not zero.

        Raises:
            InputError: If q^m is 2^200 or more.

        >>> ExtensionField(3, 2).primitive
        x+1
        """
        if self.order.bit_length() > MAX_FACTORED_BITS:
            raise InputError(f"a primitive element is found only if q^m is below 2^{MAX_FACTORED_BITS}")
        exponents = maximal_divisors(self.order - 1)
        candidates = self._counting_from(self.field.q if self.degree > 1 else 1)
        return next(a for a in candidates if all(a**exponent != self.one for exponent in exponents))


class FieldElement:
    """An element of an `ExtensionField`, which makes them. It takes +, -, *, / and **.

    Beside one, an integer stands for that element of GF(q). Arithmetic with an element of another field, or with an
    integer outside GF(q), raises `InputError`. Division by zero raises `ZeroDivisionError`.

    >>> x = ExtensionField(2, 3).root
    >>> x**3, 1 / x
    (x+1, x^2+1)
    """

    def __init__(self, arithmetic: Extension, value: Element) -> None:
        self.arithmetic = arithmetic
        self._value = value

    def __reduce__(self) -> tuple[object, ...]:
        return _element_with, (self.arithmetic, self.vector)

    @property
    def vector(self) -> Vector:
        """The coordinates in the basis 1, root, root^2, ...

        >>> (ExtensionField(2, 3).root + 1).vector
        [1, 1, 0]
        """
        return self.arithmetic.vector(self._value)

    @property
    def matrix(self) -> Matrix:
        """The matrix that multiplies rows by this element. It lies in F_q[P].

        >>> ExtensionField(2, 2).root.matrix
        [[0, 1], [1, 1]]
        """
        return self.arithmetic.multiples(self._value, self.arithmetic.degree)

    def _is_beside(self, other: "FieldElement") -> bool:
        """Whether the two lie in one field."""
        ours = self.arithmetic
        theirs = other.arithmetic
        return ours.field is theirs.field and ours.polynomial == theirs.polynomial

    def _operand(self, other: "FieldElement | int") -> Element:
        if not isinstance(other, FieldElement):
            (scalar,) = checked_matrix(self.arithmetic.field, [[other]], 1, "the scalar")
            return self.arithmetic.element(scalar)
        if not self._is_beside(other):
            raise InputError("the two elements lie in different fields")
        return other._value  # noqa: SLF001

    def _with(self, value: Element) -> "FieldElement":
        return FieldElement(self.arithmetic, value)

    def __add__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self._value + self._operand(other))

    def __sub__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self._value - self._operand(other))

    def __rsub__(self, other: int) -> "FieldElement":
        return -self + other

    def __neg__(self) -> "FieldElement":
        return self._with(-self._value)

    def __mul__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self.arithmetic.mul(self._value, self._operand(other)))

    def __truediv__(self, other: "FieldElement | int") -> "FieldElement":
        return self._with(self.arithmetic.div(self._value, self._operand(other)))

    def __rtruediv__(self, other: int) -> "FieldElement":
        return self**-1 * other

    def __pow__(self, exponent: int) -> "FieldElement":
        exponent = integer(exponent, "the exponent")
        arithmetic = self.arithmetic
        if exponent == 0:
            return self._with(arithmetic.one)
        base = self._value if exponent > 0 else arithmetic.div(arithmetic.one, self._value)
        return self._with(arithmetic.power(base, abs(exponent)))

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        """Elements of different fields differ. The integer -c stands for the negative of the element c of GF(q)."""
        if isinstance(other, FieldElement):
            return self._is_beside(other) and self._value == other._value
        if not isinstance(other, numbers.Integral):
            return NotImplemented
        field = self.arithmetic.field
        size = abs(int(other))
        if size >= field.q:
            return False
        scalar = field.neg(size) if int(other) < 0 else size
        return self._value == self._operand(scalar)

    def __bool__(self) -> bool:
        return not self._value.is_zero()

    def __hash__(self) -> int:
        constant, *higher = self.vector
        return hash((constant, *higher)) if any(higher) else hash(constant)

    def __str__(self) -> str:
        return show(self.vector)

    def __repr__(self) -> str:
        return show_briefly(self.vector)


def _element_with(arithmetic: Extension, vector: Vector) -> FieldElement:
    return FieldElement(arithmetic, arithmetic.element(vector))


def companion_matrix(field: Field | int, polynomial: str | Sequence[int]) -> Matrix:
    """The companion matrix M(p) of Lemma 10.

    Args:
        field: A field from `GF`, or its order.
        polynomial: Monic and not constant: a text like "x^2+1", or its coefficients with the constant term first.

    Returns:
        The square matrix with ones above the diagonal, and the negated coefficients in its last row.

    Raises:
        InputError: If the polynomial is not such.

    >>> companion_matrix(3, "x^2+x+2")
    [[0, 1], [1, 2]]
    """
    if isinstance(polynomial, str):
        polynomial = parse(polynomial, as_field(field))
    (given,), own = given_matrix([polynomial], "the polynomial")
    field = chosen_field(field, own, "the polynomial")
    (coefficients,) = checked_matrix(field, [given], len(given), "the polynomial")
    if len(coefficients) < 2 or coefficients[-1] != 1:
        raise InputError(f"the polynomial {show(coefficients)} must be monic and not constant")
    return companion(field, coefficients)
