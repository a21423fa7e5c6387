"""Decoders for the spread words [I | A] of F_q^(2m): the step that Remark 34 lets you replace.

A spread decoder gets the irreducible polynomial's field and the received space in reduced echelon form.
It returns the first row of A, or None. `Decoder` checks every answer, so a wrong one does no harm.
"""

from collections.abc import Callable, Sequence

from verify.algebra import linearized
from verify.algebra.extension import Element, Extension
from verify.algebra.linearized import Linearized, subtract_multiple
from verify.algebra.matrix import Matrix
from verify.codes.reed_solomon import interpolate

SpreadDecoder = Callable[[Extension, Matrix], Sequence[int] | None]


def _points(extension: Extension, rows: Matrix) -> list[tuple[Element, Element]]:
    m = extension.degree
    return [(extension.element(row[:m]), extension.element(row[m:])) for row in rows]


def koetter_kschischang(extension: Extension, rows: Matrix) -> Sequence[int] | None:
    """Decode the spread as a Reed-Solomon like code with s = 1, as Algorithm 1 does."""
    f = interpolate(extension, _points(extension, rows), 1)
    return None if f is None else extension.vector(f[0])


def euclid(extension: Extension, rows: Matrix) -> Sequence[int] | None:
    """Decode the spread by the Euclidean algorithm on linearized polynomials, in the manner of Gao.

    The rows (0, y) are known errors. The monic L that vanishes on them turns the other rows into a
    Gabidulin word for the polynomial L(cx), with few enough errors left.
    """
    points = _points(extension, rows)
    known: Linearized = [extension.one]
    for x, y in points:
        if x.is_zero():
            known = linearized.with_root(extension, known, linearized.evaluate(extension, known, y))
    # Newton interpolation: `vanishing` is zero on the x so far, and `remainder` maps each to L(y).
    vanishing: Linearized = [extension.one]
    remainder: Linearized = []
    for x, y in points:
        if not x.is_zero():
            value = linearized.evaluate(extension, vanishing, x)
            miss = linearized.evaluate(extension, remainder, x) - linearized.evaluate(extension, known, y)
            remainder = subtract_multiple(extension, remainder, extension.div(miss, value), vanishing)
            vanishing = linearized.with_root(extension, vanishing, value)
    # Euclid, keeping remainder = locator(interpolant) modulo `vanishing`.
    previous, locator = vanishing, [extension.one]
    previous_locator: Linearized = []
    while len(remainder) > (len(points) + 1) // 2:
        while len(previous) >= len(remainder):
            shift = len(previous) - len(remainder)
            divisor = linearized.raised(extension, remainder, shift)
            c = extension.div(previous[-1], divisor[-1])
            previous = subtract_multiple(extension, previous, c, divisor)
            previous_locator = subtract_multiple(
                extension, previous_locator, c, linearized.raised(extension, locator, shift)
            )
        previous, remainder, previous_locator, locator = remainder, previous, locator, previous_locator
    if not remainder:
        return extension.vector(extension.zero)
    # Now remainder(x) = locator(L(cx)), and the top coefficients give c.
    return extension.vector(extension.frobenius(extension.div(remainder[-1], locator[-1]), 1 - len(remainder)))
