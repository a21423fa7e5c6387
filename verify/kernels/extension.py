"""F_(q^m) at any size. An element is a row of m entries, and a product is a row times a matrix."""

from typing import NamedTuple

import numpy as np

from verify.algebra.extension import Extension
from verify.kernels.jit import Array, helper, subroutine
from verify.kernels.rows import add_multiple, add_product, copy
from verify.kernels.tables import Tables, inv, mul, neg


class Arithmetic(NamedTuple):
    """One extension field, with room to work in. Every entry is an element of GF(q), so none can overflow."""

    polynomial: Array
    frobenius: Array  # the matrix of a -> a^q
    square: Array  # room for an m x m matrix
    euclid: Array  # room for four polynomials of degree m


def frobenius_matrix(algebra: Extension) -> Array:
    """Row i is (x^q)^i, the image of x^i."""
    image = algebra.frobenius(algebra.root)
    power = algebra.one
    rows = np.empty((algebra.degree, algebra.degree), np.uint16)
    for row in rows:
        row[:] = algebra.vector(power)
        power = algebra.mul(power, image)
    return rows


def arithmetic(algebra: Extension, frobenius: Array) -> Arithmetic:
    polynomial = np.array(algebra.polynomial, np.uint16)
    euclid = np.empty((4, len(polynomial)), np.uint16)
    return Arithmetic(polynomial, frobenius, square=np.empty_like(frobenius), euclid=euclid)


@helper
def degree(row: Array) -> int:
    """The degree of a row as a polynomial, or -1 for zero."""
    found = len(row) - 1
    while found >= 0 and row[found] == 0:
        found -= 1
    return found


@helper
def set_product(tables: Tables, target: Array, vector: Array, rows: Array) -> None:
    """target = vector * rows."""
    target[:] = 0
    add_product(tables, target, vector, rows)


@subroutine
def multiples(tables: Tables, field: Arithmetic, a: Array, out: Array) -> None:
    """The matrix that multiplies by a. Each row is x times the one before: shifted, and reduced by the polynomial."""
    m = len(out)
    copy(out[0], a)
    for i in range(1, m):
        out[i, 0] = 0
        copy(out[i][1:], out[i - 1][: m - 1])
        top = out[i - 1, m - 1]
        if top:
            add_multiple(tables, out[i], neg(tables, top), field.polynomial[:m])


@subroutine
def negated_reciprocal(tables: Tables, field: Arithmetic, a: Array) -> None:
    """Put the matrix that multiplies by -1/a in `field.square`. a is not zero.

    Euclid's algorithm keeps remainder = cofactor * a, for two remainders and their cofactors.
    """
    m = len(a)
    field.euclid[:] = 0
    high = field.euclid[0]
    low = field.euclid[1]
    high_cofactor = field.euclid[2]
    low_cofactor = field.euclid[3]
    copy(high, field.polynomial)
    copy(low, a)
    low_cofactor[0] = 1
    high_degree = m
    low_degree = degree(low)
    while low_degree > 0:
        # Cancel the top term of the higher remainder by c * x^shift times the lower.
        shift = high_degree - low_degree
        c = neg(tables, mul(tables, high[high_degree], inv(tables, low[low_degree])))
        add_multiple(tables, high[shift:], c, low[: low_degree + 1])
        add_multiple(tables, high_cofactor[shift:], c, low_cofactor[: m + 1 - high_degree])
        high_degree = degree(high[:high_degree])
        if high_degree < low_degree:
            high, low = low, high
            high_cofactor, low_cofactor = low_cofactor, high_cofactor
            high_degree, low_degree = low_degree, high_degree
    # Now the lower remainder is a constant, and 1/a is its cofactor divided by that constant.
    result = high
    result[:] = 0
    add_multiple(tables, result, neg(tables, inv(tables, low[0])), low_cofactor)
    multiples(tables, field, result[:m], field.square)
