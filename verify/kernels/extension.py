"""F_(q^m) at any size. An element is a row of m entries, and a product is a row times a matrix."""

from typing import NamedTuple

import numpy as np

from verify.algebra.extension import Extension
from verify.kernels.jit import Array, helper, subroutine
from verify.kernels.rows import add_multiple, add_product
from verify.kernels.tables import Tables, inv, mul, neg


class Arithmetic(NamedTuple):
    """`frobenius` is the matrix of a -> a^q. `square` and `euclid` are room to work in."""

    polynomial: Array
    frobenius: Array
    square: Array
    euclid: Array


def frobenius_matrix(algebra: Extension) -> Array:
    image, power = algebra.frobenius(algebra.root), algebra.one
    rows = np.empty((algebra.degree, algebra.degree), np.uint16)
    for row in rows:
        row[:], power = algebra.vector(power), algebra.mul(power, image)
    return rows


def arithmetic(algebra: Extension, frobenius: Array) -> Arithmetic:
    polynomial = np.array(algebra.polynomial, np.uint16)
    return Arithmetic(polynomial, frobenius, np.empty_like(frobenius), np.empty((4, len(polynomial)), np.uint16))


@helper
def copy(target: Array, source: Array) -> None:
    for j in range(len(source)):
        target[j] = source[j]


@helper
def degree(row: Array) -> int:
    """-1 for zero."""
    found = len(row) - 1
    while found >= 0 and row[found] == 0:
        found -= 1
    return found


@helper
def set_product(tables: Tables, target: Array, vector: Array, rows: Array) -> None:
    target[:] = 0
    add_product(tables, target, vector, rows)


@subroutine
def multiples(tables: Tables, field: Arithmetic, a: Array, out: Array) -> None:
    """The matrix that multiplies by a."""
    m = len(out)
    copy(out[0], a)
    for i in range(1, m):
        out[i, 0] = 0
        copy(out[i][1:], out[i - 1][: m - 1])
        if out[i - 1, m - 1]:
            add_multiple(tables, out[i], neg(tables, out[i - 1, m - 1]), field.polynomial[:m])


@subroutine
def negated_reciprocal(tables: Tables, field: Arithmetic, a: Array) -> None:
    """Put the matrix that multiplies by -1/a in `field.square`. a is not zero.

    Euclid's algorithm keeps remainder = cofactor * a, for two remainders and their cofactors.
    """
    m, room = len(a), field.euclid
    room[:] = 0
    high, low, high_cofactor, low_cofactor = room[0], room[1], room[2], room[3]
    copy(high, field.polynomial)
    copy(low, a)
    low_cofactor[0] = 1
    high_degree, low_degree = m, degree(low)
    while low_degree > 0:
        shift, c = high_degree - low_degree, neg(tables, mul(tables, high[high_degree], inv(tables, low[low_degree])))
        add_multiple(tables, high[shift:], c, low[: low_degree + 1])
        add_multiple(tables, high_cofactor[shift:], c, low_cofactor[: m + 1 - high_degree])
        high_degree = degree(high[:high_degree])
        if high_degree < low_degree:
            high, low, high_cofactor, low_cofactor = low, high, low_cofactor, high_cofactor
            high_degree, low_degree = low_degree, high_degree
    high[:] = 0
    add_multiple(tables, high, neg(tables, inv(tables, low[0])), low_cofactor)
    multiples(tables, field, high[:m], field.square)
