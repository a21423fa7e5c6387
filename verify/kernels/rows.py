"""The row operations of all elimination, in loops that the compiler can vectorise. An entry has 16 bits."""

from typing import Any

import numpy as np

from verify.kernels import routes
from verify.kernels.jit import Array, helper, subroutine
from verify.kernels.routes import RowOperation
from verify.kernels.tables import Tables, add, mul

_row_operation = helper(routes.row_operation)
_sums_lazily = helper(routes.sums_lazily)
_may_overflow = helper(routes.may_overflow)


@helper
def copy(target: Array, source: Array) -> None:
    """To the first len(source) entries of the target."""
    for j in range(len(source)):
        target[j] = source[j]


@helper
def _add_modulo(p: int, target: Array, c: int, source: Array) -> None:
    """target + c * source modulo the prime p, without a division for each entry.

    With floor(c * 2^16 / p) known, the quotient of c * entry by p is found exactly or one too small. So `total` is
    below 3p, and at most two subtractions of p remain. Every product is of two numbers below 2^16, and fits in 32 bits.
    """
    prime = np.uint32(p)
    factor = np.uint32(c)
    scaled = np.uint32(np.uint32(factor << np.uint32(16)) // prime)
    for j in range(len(source)):
        entry = np.uint32(source[j])
        quotient = np.uint32(np.uint32(entry * scaled) >> np.uint32(16))
        total = np.uint32(target[j] + entry * factor - quotient * prime)
        # Below p, the unsigned difference wraps round, and the minimum keeps the total as it is.
        total = min(total, np.uint32(total - prime))
        target[j] = min(total, np.uint32(total - prime))


@helper
def _add_bit_by_bit(tables: Tables, target: Array, c: int, source: Array) -> None:
    """Multiplying by c is linear over GF(2), so each bit of an entry adds c times that bit."""
    bit = 1
    while bit < tables.order:
        mask = np.uint16(bit)
        image = np.uint16(mul(tables, c, bit))
        for j in range(len(source)):
            target[j] ^= image if np.uint16(source[j] & mask) else np.uint16(0)
        bit *= 2


@helper
def _add_multiple(tables: Tables, target: Array, c: Any, source: Array) -> None:
    route = _row_operation(tables.p, tables.order, c, len(source))
    if route == RowOperation.XOR:
        for j in range(len(source)):
            target[j] ^= source[j]
    elif route == RowOperation.MODULO_P:
        _add_modulo(tables.p, target, c, source)
    elif route == RowOperation.BIT_BY_BIT:
        _add_bit_by_bit(tables, target, c, source)
    else:
        for j in range(len(source)):
            target[j] = add(tables, target[j], mul(tables, c, source[j]))


@helper
def add_multiple(tables: Tables, target: Array, c: int, source: Array) -> None:
    """target += c * source, on the first len(source) entries."""
    _add_multiple(tables, target, np.int64(c), source)  # one type, so that it is compiled once


@helper
def _reduce(p: int, row: Array) -> None:
    """Each entry modulo p. The quotient is found as in `_add_modulo`, so `rest` is below 2p."""
    prime = np.uint16(p)
    scaled = np.uint32(np.uint32(1 << 16) // np.uint32(p))
    for j in range(len(row)):
        quotient = np.uint16(np.uint32(row[j] * scaled) >> np.uint32(16))
        rest = np.uint16(row[j] - quotient * prime)
        row[j] = min(rest, np.uint16(rest - prime))


@helper
def _add_in_fours(p: int, target: Array, vector: Array, rows: Array) -> int:
    """Add the rows' multiples as integers, four at a time, and return how many rows that took in.

    The sums are reduced modulo p whenever four more products might overflow them.
    """
    done = 0
    products = 0  # in each entry, since it was last reduced
    while done + 4 <= len(vector):
        if _may_overflow(p, products + 4):
            _reduce(p, target)
            products = 0
        a = vector[done]
        b = vector[done + 1]
        c = vector[done + 2]
        d = vector[done + 3]
        for j in range(len(target)):
            target[j] += a * rows[done, j] + b * rows[done + 1, j] + c * rows[done + 2, j] + d * rows[done + 3, j]
        products += 4
        done += 4
    _reduce(p, target)
    return done


@subroutine
def add_product(tables: Tables, target: Array, vector: Array, rows: Array) -> None:
    """target += vector * rows."""
    done = 0
    if _sums_lazily(tables.p, tables.order):
        done = _add_in_fours(tables.p, target, vector, rows)
    for i in range(done, len(vector)):
        if vector[i]:
            add_multiple(tables, target, vector[i], rows[i])
