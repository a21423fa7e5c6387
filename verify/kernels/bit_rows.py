"""Binary rows of any length, in machine words that are called limbs. Column j is bit j mod 64 of limb j div 64.

A batch of matrices has shape (count, rows, limbs). Every row ends in a limb of zeros, so that 64 bits can be read
from any column on.
"""

from typing import Any

import numpy as np

from verify.kernels.jit import Array, helper, kernel, subroutine

BITS = 64
LIMB = np.dtype("<u8")
_ONE = np.uint64(1)
_LAST_BIT = np.uint64(BITS - 1)


def limbs_for(columns: int) -> int:
    return -(-columns // BITS) + 1


def packed(entries: Array) -> Array:
    """From zeros and ones, whose last axis is the row."""
    as_bytes = np.packbits(entries.astype(np.uint8, order="C"), axis=-1, bitorder="little")
    limbs = np.zeros((*entries.shape[:-1], limbs_for(entries.shape[-1])), LIMB)
    limbs.view(np.uint8)[..., : as_bytes.shape[-1]] = as_bytes
    return limbs


def unpacked(limbs: Array, n: int) -> Array:
    return np.unpackbits(limbs.view(np.uint8), axis=-1, count=n, bitorder="little")


@helper
def limb_at(row: Array, start: int, width: int) -> Any:
    """The columns from `start` on as one limb: so many of them, but at most 64."""
    if width <= 0:
        return np.uint64(0)
    first = np.uint64(start) // np.uint64(BITS)
    shift = np.uint64(start) % np.uint64(BITS)
    low = row[first] >> shift
    high = row[first + _ONE] << _ONE << (_LAST_BIT - shift)  # in two steps, since a shift by 64 is undefined
    return (low | high) & ~np.uint64(0) >> np.uint64(max(BITS - width, 0))


@helper
def add_at(row: Array, start: int, limb: Any) -> None:
    """Add a limb to the row from column `start` on."""
    first = np.uint64(start) // np.uint64(BITS)
    shift = np.uint64(start) % np.uint64(BITS)
    row[first] ^= limb << shift
    row[first + _ONE] ^= limb >> _ONE >> (_LAST_BIT - shift)


@subroutine
def eliminate(matrix: Array, count: int, limbs: int) -> int:
    """Return the rank of the first `limbs` limbs of the first `count` rows, and change those rows so as to show it.

    So many rows come first, and they start in different columns. The later rows are zero in those limbs. Here limb l of
    row i is matrix[l, i], so that the innermost loop runs across the rows, and is vectorised.
    """
    rank = 0
    for i in range(count):
        first = 0
        while first < limbs and matrix[first, i] == 0:
            first += 1
        if first == limbs:
            continue
        bit = matrix[first, i] & (np.uint64(0) - matrix[first, i])  # the first 1 of the row, alone
        deciding = matrix[first][i + 1 : count]
        for l in range(len(matrix) - 1, first - 1, -1):  # the deciding limb is changed last
            limb = matrix[l, i]
            later = matrix[l][i + 1 : count]
            for j in range(len(later)):
                later[j] ^= limb if deciding[j] & bit else np.uint64(0)
        for l in range(len(matrix)):
            matrix[l, rank], matrix[l, i] = matrix[l, i], matrix[l, rank]
        rank += 1
    return rank


@kernel
def _ranks(batch: Array, start: int, width: int, room: Array, out: Array) -> None:
    limbs, rows = room.shape
    for index in range(len(batch)):
        for l in range(limbs):
            for i in range(rows):
                room[l, i] = limb_at(batch[index, i], start + l * BITS, width - l * BITS)
        out[index] = eliminate(room, rows, limbs)


def ranks(batch: Array, columns: range) -> Array:
    """The rank of these columns of each matrix."""
    count, rows, _ = batch.shape
    out = np.empty(count, np.int64)
    _ranks(batch, columns.start, len(columns), np.empty((limbs_for(len(columns)) - 1, rows), LIMB), out)
    return out
