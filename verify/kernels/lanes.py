"""Linear algebra on many small matrices at once, without a branch, so that the processor takes several in one step.

A batch has shape (rows, columns, count). So one entry of all its matrices is one run in memory, which is called a lane.
The callers see to it that the shapes fit.
"""

import numpy as np

from verify.algebra.field import Field
from verify.kernels.jit import Array, kernel, subroutine
from verify.kernels.tables import Tables, add, field_tables, mul


@subroutine
def _combine(tables: Tables, a: Array, x: Array, b: Array, y: Array) -> None:
    """Replace the lane x by ax + by. Over a prime field the sum is below 2^33, so floating point is exact for it."""
    if tables.p == tables.order:
        p = np.float64(tables.p)
        inverse = 1 / p
        for i in range(len(x)):
            total = np.float64(a[i]) * np.float64(x[i]) + np.float64(b[i]) * np.float64(y[i])
            quotient = np.floor((total + 0.5) * inverse)
            x[i] = np.int32(total - p * quotient)
    else:
        for i in range(len(x)):
            x[i] = add(tables, mul(tables, a[i], x[i]), mul(tables, b[i], y[i]))


@kernel
def _add_product(tables: Tables, ones: Array, total: Array, left: Array, right: Array) -> None:
    for row in range(left.shape[0]):
        for column in range(right.shape[1]):
            for inner in range(left.shape[1]):
                _combine(tables, ones, total[row, column], left[row, inner], right[inner, column])


@subroutine
def _at_the_pivot(pivot_row: Array, row: Array, width: int, otherwise: int, out: Array) -> None:
    """The entry of `row` in the first of so many columns in which `pivot_row` is not zero."""
    for i in range(len(out)):
        out[i] = otherwise
    for column in range(width - 1, -1, -1):
        deciding = pivot_row[column]
        offered = row[column]
        for i in range(len(out)):
            entry = offered[i]
            kept = out[i]
            out[i] = entry if deciding[i] != 0 else kept


@kernel
def _eliminate(tables: Tables, batch: Array, width: int, room: Array) -> None:
    """With c the pivot of a row u, and d the entry below it in a later row v, that row becomes du - cv."""
    pivot = room[0]
    below = room[1]
    minus_one = room[2]
    zero = room[3]
    for i in range(len(zero)):
        minus_one[i] = tables.p - 1
        zero[i] = 0
    for upper in range(len(batch) - 1):
        _at_the_pivot(batch[upper], batch[upper], width, 1, pivot)
        _combine(tables, minus_one, pivot, zero, zero)
        for lower in range(upper + 1, len(batch)):
            _at_the_pivot(batch[upper], batch[lower], width, 0, below)
            for column in range(batch.shape[1]):
                _combine(tables, pivot, batch[lower, column], below, batch[upper, column])


@kernel
def _count(radix: int, period: int, digit: int, elapsed: int, out: Array) -> None:
    if period == 1:
        for i in range(len(out)):
            out[i] = digit
            digit = digit + 1 if digit + 1 < radix else 0
        return
    start = 0
    while start < len(out):
        stop = min(len(out), start + period - elapsed)
        for i in range(start, stop):
            out[np.uint64(i)] = digit
        start = stop
        elapsed = 0
        digit = digit + 1 if digit + 1 < radix else 0


def write_digits(first: int, period: int, radix: int, out: Array) -> None:
    """The digit (number div period) mod radix of the numbers from `first` on. All are below 2^62."""
    _count(radix, period, first // period % radix, first % period, out)


def product(field: Field, left: Array, right: Array, total: Array | None = None) -> Array:
    """The products, each added to its matrix in `total` if that is given."""
    count = left.shape[2]
    result = np.zeros((left.shape[0], right.shape[1], count), np.uint16) if total is None else total.copy()
    _add_product(field_tables(field), np.ones(count, np.uint16), result, left, right)
    return result


def scaled(field: Field, elements: Array, batch: Array, total: Array | None = None) -> Array:
    """The same for 1 x 1 matrices on the left, which multiply every entry."""
    as_one_row = (1, -1, batch.shape[2])
    start = None if total is None else total.reshape(as_one_row)
    return product(field, elements, batch.reshape(as_one_row), start).reshape(batch.shape)


def eliminated(field: Field, batch: Array, width: int) -> tuple[Array, Array]:
    """Elimination without division or swaps, with pivots in the first `width` columns.

    Returns the new rows, and for each whether it has a pivot. Those that have one are independent in those columns, and
    the others are zero there.
    """
    rows = batch.copy()
    _eliminate(field_tables(field), rows, width, np.empty((4, batch.shape[2]), np.uint16))
    return rows, np.bitwise_or.reduce(rows[:, :width], axis=1) != 0


def ranks(field: Field, batch: Array) -> Array:
    _, has_a_pivot = eliminated(field, batch, batch.shape[1])
    return has_a_pivot.view(np.uint8).sum(axis=0, dtype=np.uint16).astype(np.int64)


def where_left_vanishes(field: Field, left: Array, right: Array) -> Array:
    """Rows that span the w for which [0 w] is in the row space of [left right]."""
    width = left.shape[1]
    rows, has_a_pivot = eliminated(field, np.concatenate([left, right], axis=1), width)
    return rows[:, width:] * ~has_a_pivot[:, None, :]
