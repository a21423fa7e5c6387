"""Decoders for the spread codewords [I | A] of F_q^(2m): the step that Remark 34 lets you replace.

A spread decoder gets the irreducible polynomial's field and the received space in reduced echelon form.
It returns the first row of A, or None. `Decoder` checks every answer, so a wrong one does no harm.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from verify.algebra import linearized
from verify.algebra.extension import Extension
from verify.algebra.linearized import Linearized, subtract_multiple
from verify.algebra.matrix import Matrix
from verify.coding.interpolation import Point, interpolate

SpreadDecoder = Callable[[Extension, Matrix], Sequence[int] | None]


def _points(extension: Extension, rows: Matrix) -> list[Point]:
    m = extension.degree
    return [Point(extension.element(row[:m]), extension.element(row[m:])) for row in rows]


def koetter_kschischang(extension: Extension, rows: Matrix) -> Sequence[int] | None:
    """Decode the spread as a Reed-Solomon like code with s = 1, as Algorithm 1 does.

    Args:
        extension: The field F_(q^m). It has `element(vector)`, `vector(element)`, `mul`, `div`, `zero` and `degree`.
        rows: The received space of F_q^(2m), in reduced echelon form.

    Returns:
        The first row of A, if a codeword [I A] is at distance below m. Otherwise any vector, or None.

    >>> from spreadcheck import Decoder, PartialSpreadCode
    >>> Decoder(PartialSpreadCode(2, 2, 4), inner=koetter_kschischang).decode([[1, 1, 1, 1]]).message
    1
    """
    f = interpolate(extension, _points(extension, rows), s=1)
    if f is None:
        return None
    return extension.vector(f[0])


class _Remainder(NamedTuple):
    """In Euclid's algorithm, `value` is `locator` applied to the interpolant, modulo the vanishing polynomial."""

    value: Linearized
    locator: Linearized


def _killing_known_errors(extension: Extension, points: list[Point]) -> Linearized:
    """The monic L that vanishes on the y of the points (0, y)."""
    L: Linearized = [extension.one]
    for x, y in points:
        if x.is_zero():
            L = linearized.with_root(extension, L, linearized.evaluate(extension, L, y))
    return L


def _newton(extension: Extension, points: list[Point]) -> tuple[Linearized, Linearized]:
    """For points with independent x: the polynomial that vanishes on the x, and one that takes each to its y."""
    vanishing: Linearized = [extension.one]
    interpolant: Linearized = []
    for x, y in points:
        value = linearized.evaluate(extension, vanishing, x)
        miss = linearized.evaluate(extension, interpolant, x) - y
        interpolant = subtract_multiple(extension, interpolant, extension.div(miss, value), vanishing)
        vanishing = linearized.with_root(extension, vanishing, value)
    return vanishing, interpolant


def _modulo(extension: Extension, dividend: _Remainder, divisor: _Remainder) -> _Remainder:
    value, locator = dividend
    while len(value) >= len(divisor.value):
        shift = len(value) - len(divisor.value)
        raised = linearized.raised(extension, divisor.value, shift)
        c = extension.div(value[-1], raised[-1])
        value = subtract_multiple(extension, value, c, raised)
        locator = subtract_multiple(extension, locator, c, linearized.raised(extension, divisor.locator, shift))
    return _Remainder(value, locator)


def euclid(extension: Extension, rows: Matrix) -> Sequence[int] | None:
    """Decode the spread by the Euclidean algorithm on linearized polynomials, in the manner of Gao.

    The rows (0, y) are known errors. The monic L that vanishes on them turns the other rows into a
    Gabidulin codeword for the polynomial L(cx), with few enough errors left.

    Args:
        extension: The field F_(q^m). It has `element(vector)`, `vector(element)`, `mul`, `div`, `zero` and `degree`.
        rows: The received space of F_q^(2m), in reduced echelon form.

    Returns:
        The first row of A, if a codeword [I A] is at distance below m. Otherwise any vector, or None.

    >>> from spreadcheck import Decoder, PartialSpreadCode
    >>> Decoder(PartialSpreadCode(2, 2, 4), inner=euclid).decode([[1, 1, 1, 1]]).message
    1
    """
    points = _points(extension, rows)
    L = _killing_known_errors(extension, points)
    others = [Point(x, linearized.evaluate(extension, L, y)) for x, y in points if not x.is_zero()]
    vanishing, interpolant = _newton(extension, others)

    previous = _Remainder(vanishing, locator=[])
    current = _Remainder(interpolant, locator=[extension.one])
    while len(current.value) > (len(points) + 1) // 2:
        previous, current = current, _modulo(extension, previous, current)
    if not current.value:
        return extension.vector(extension.zero)

    # Now value(x) = locator(L(cx)). Its top coefficient is that of the locator, times c to a power of q.
    q_degree = len(current.value) - 1
    power_of_c = extension.div(current.value[-1], current.locator[-1])
    return extension.vector(extension.frobenius(power_of_c, -q_degree))
