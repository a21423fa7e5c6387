"""The row operation of all elimination, in loops that the compiler can vectorise."""

from typing import Any

import numpy as np

from verify.kernels.jit import Array, helper, subroutine
from verify.kernels.tables import Tables, add, mul

LONG_ROW = 16  # entries; on a shorter row, a call costs more than it saves


@helper
def _add_modulo(p: int, target: Array, c: int, source: Array) -> None:
    """With c * 2^16 / p known, the quotient of a product is found to within 1 and without a division."""
    prime, factor = np.uint32(p), np.uint32(c)
    scaled = np.uint32(np.uint32(factor << np.uint32(16)) // prime)
    for j in range(len(source)):
        entry = np.uint32(source[j])
        quotient = np.uint32(np.uint32(entry * scaled) >> np.uint32(16))
        total = np.uint32(target[j] + entry * factor - quotient * prime)
        total = min(total, np.uint32(total - prime))
        target[j] = min(total, np.uint32(total - prime))


@subroutine
def _add_multiple(tables: Tables, target: Array, c: Any, source: Array) -> None:
    p, order = tables[0], tables[1]
    if p == 2 and c == 1:
        for j in range(len(source)):
            target[j] ^= source[j]
    elif p == order:
        _add_modulo(p, target, c, source)
    elif p == 2 and len(source) >= 4 * LONG_ROW:
        bit = 1
        while bit < order:  # multiplying by c is linear over GF(2)
            mask, image = np.uint16(bit), np.uint16(mul(tables, c, bit))
            for j in range(len(source)):
                target[j] ^= image if np.uint16(source[j] & mask) else np.uint16(0)
            bit *= 2
    else:
        for j in range(len(source)):
            target[j] = add(tables, target[j], mul(tables, c, source[j]))


@helper
def add_multiple(tables: Tables, target: Array, c: int, source: Array) -> None:
    """target += c * source, on the first len(source) entries."""
    _add_multiple(tables, target, np.int64(c), source)  # one type, so that it is compiled once


@helper
def _reduce(p: int, row: Array) -> None:
    prime, scaled = np.uint16(p), np.uint32(np.uint32(1 << 16) // np.uint32(p))
    for j in range(len(row)):
        rest = np.uint16(row[j] - np.uint16(np.uint32(row[j] * scaled) >> np.uint32(16)) * prime)
        row[j] = min(rest, np.uint16(rest - prime))


@subroutine
def add_product(tables: Tables, target: Array, vector: Array, rows: Array) -> None:
    """target += vector * rows. Over a small prime, rows are added in fours, and reduced only when they must be."""
    p, done = tables[0], 0
    if p == tables[1] and p < 128:
        largest = p
        while done + 4 <= len(vector):
            if largest + 4 * (p - 1) * (p - 1) >= 1 << 16:
                _reduce(p, target)
                largest = p
            a, b, c, d = vector[done], vector[done + 1], vector[done + 2], vector[done + 3]
            for j in range(len(target)):
                target[j] += a * rows[done, j] + b * rows[done + 1, j] + c * rows[done + 2, j] + d * rows[done + 3, j]
            largest += 4 * (p - 1) * (p - 1)
            done += 4
        _reduce(p, target)
    for i in range(done, len(vector)):
        if vector[i]:
            add_multiple(tables, target, vector[i], rows[i])
