"""The interpolation of Koetter and Kschischang, in the reference arithmetic."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.algebra.extension import Element, Extension
from verify.algebra.linearized import Linearized


class Point(NamedTuple):
    """A received vector, as a pair of elements of F_(q^m)."""

    x: Element
    y: Element


class _Bivariate(NamedTuple):
    """A linearized polynomial Q(x, y) = Q_1(x) + Q_2(y), as far as it is needed."""

    in_x: list[Element]  # the first s coefficients of Q_1
    in_y: list[Element]  # the first s coefficients of Q_2
    values: list[Element]  # at the points that are still to be passed
    degree: int  # its q-degree, where y counts for s - 1


def _less_multiple(extension: Extension, f: _Bivariate, c: Element, g: _Bivariate) -> _Bivariate:
    """f - cg, where g has no higher degree."""

    def combined(of_f: list[Element], of_g: list[Element]) -> list[Element]:
        return [a - extension.mul(c, b) for a, b in zip(of_f, of_g, strict=True)]

    return _Bivariate(combined(f.in_x, g.in_x), combined(f.in_y, g.in_y), combined(f.values, g.values), f.degree)


def _to_the_q(extension: Extension, f: _Bivariate) -> _Bivariate:
    def shifted(coefficients: list[Element]) -> list[Element]:
        return [extension.zero, *map(extension.frobenius, coefficients[:-1])]

    return _Bivariate(shifted(f.in_x), shifted(f.in_y), list(map(extension.frobenius, f.values)), f.degree + 1)


def _through_all(extension: Extension, points: Sequence[Point], s: int) -> _Bivariate:
    """A polynomial of least degree that vanishes on the points.

    Two polynomials, at first x and y, are made to vanish on one point after another. Only the lower gains in degree.
    """
    nothing = [extension.zero] * s
    unit = [extension.one, *nothing[1:]]
    both = [
        _Bivariate(unit, nothing, [point.x for point in points], degree=0),
        _Bivariate(nothing, unit, [point.y for point in points], degree=s - 1),
    ]
    for _ in points:
        here = [polynomial.values.pop() for polynomial in both]
        not_zero = [i for i in (0, 1) if not here[i].is_zero()]
        if not not_zero:
            continue
        low = min(not_zero, key=lambda i: both[i].degree)
        other = 1 - low
        f = both[low]
        both[other] = _less_multiple(extension, both[other], extension.div(here[other], here[low]), f)
        factor = extension.power(here[low], extension.field.q - 1)
        both[low] = _less_multiple(extension, _to_the_q(extension, f), factor, f)
    first, second = both
    return first if first.degree < second.degree else second


def interpolate(extension: Extension, points: Sequence[Point], s: int) -> Linearized | None:
    """The f of q-degree below s with y = f(x) on enough of the span of the points, if there is one.

    That f has Q_1(x) + Q_2(f(x)) = 0, which gives its coefficients one after another. Where there is no such f, the
    answer is None or arbitrary, so callers check it.
    """
    Q = _through_all(extension, points, s)
    if Q.in_y[0].is_zero():
        return None
    f: Linearized = []
    for j in range(s):
        known = Q.in_x[j]
        for i in range(1, j + 1):
            known = known + extension.mul(Q.in_y[i], extension.frobenius(f[j - i], i))
        f.append(extension.div(-known, Q.in_y[0]))
    return f
