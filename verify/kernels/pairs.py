"""How pairs of k-spaces meet: one word against a block of others at a time, vectorised across the block.

For U in reduced echelon form, rank [U; V] = k + the rank of V reduced modulo U. Over GF(p^m) a k-space is
an mk-space over GF(p), so small fields need only a binary kernel and one for small odd primes.
"""

from typing import Any

import numpy as np

from verify.algebra.gf import GF
from verify.kernels import packed
from verify.kernels.jit import Array, helper, kernel
from verify.kernels.stack import Stack
from verify.kernels.tables import field_tables, scaled

_LANES = 1024
_SPARE = 16  # Loops run on to a multiple of this many lanes, which spares them a scalar remainder.
_MAX_LANE_PRIME = 13
_MOST_EXPANDED = 1 << 25  # entries of the words over GF(2)


@helper
def _whole(count: int) -> int:
    return (count + _SPARE - 1) & -_SPARE


@helper
def _tally(ranks: Array, count: int, histogram: Array) -> None:
    for rank in range(len(histogram) - 1, -1, -1):
        wanted, total = np.uint8(rank), np.uint16(0)
        for lane in range(len(ranks)):
            total = np.uint16(total + (ranks[lane] == wanted))
        histogram[rank] += total
        count -= np.int64(total)  # type: ignore[assignment]
        if count == 0:
            break


@helper
def _reduce_row(source: Array, words: Array, u: int, target: Array) -> None:
    """Each row in `source` modulo word u."""
    narrow = words.dtype.type
    for i in range(len(words)):
        row = words[i, u]
        low = narrow(row & (~row + narrow(1)))
        if i == 0:
            for lane in range(len(source)):
                target[lane] = source[lane] ^ (row if narrow(source[lane] & low) else narrow(0))
        else:
            for lane in range(len(source)):
                target[lane] ^= row if narrow(target[lane] & low) else narrow(0)


@kernel
def _binary(words: Array, cell_ends: Array, work: Array, ranks: Array, histogram: Array) -> None:
    """The words after u and before `cell_ends[u]` have its pivots, so subtracting it reduces them."""
    k, size = len(words), len(cell_ends)
    narrow = words.dtype.type
    for start in range(0, size, _LANES):
        for u in range(min(start + _LANES, size) - 1):
            first = max(start, u + 1)
            others = min(start + _LANES, size) - first
            count, alike = _whole(others), min(max(cell_ends[u] - first, 0), others)
            ranks[:count] = 0
            for j in range(k):
                source, target, row = words[j, first:], work[j], words[j, u]
                for lane in range(_whole(alike)):
                    target[lane] = source[lane] ^ row
                _reduce_row(source[alike : alike + _whole(others - alike)], words, u, target[alike:])
                for i in range(j):
                    pivot = work[i]
                    for lane in range(count):
                        row = pivot[lane]
                        low = narrow(row & (~row + narrow(1)))
                        target[lane] ^= row if narrow(target[lane] & low) else narrow(0)
                for lane in range(count):
                    ranks[lane] += target[lane] != 0
            _tally(ranks[:others], others, histogram)


@kernel
def _wide_binary(words: Array, pivots: Array, work: Array, lowest: Array, scratch: Array, histogram: Array) -> None:
    """For rows of several machine words. `words` has shape (k, limbs, size), and `pivots[u]` is in columns."""
    (k, limbs, size), lanes = words.shape, work.shape[2]
    hit, ranks = scratch[0], scratch[1]
    for start in range(0, size, lanes):
        for u in range(min(start + lanes, size) - 1):
            first = max(start, u + 1)
            count = min(start + lanes, size) - first
            ranks[:count] = 0
            for j in range(k):
                for limb in range(limbs):
                    source, target = words[j, limb][first:], work[j, limb]
                    for lane in range(count):
                        target[lane] = source[lane]
                    for i in range(k):
                        row, bit = words[i, limb, u], np.int64(1) << (pivots[u, i] & 63)
                        source = words[j, pivots[u, i] >> 6][first:]
                        for lane in range(count):
                            target[lane] ^= row if source[lane] & bit else 0
                for i in range(j):
                    hit[:count] = 0
                    for limb in range(limbs):
                        target, low = work[j, limb], lowest[i, limb]
                        for lane in range(count):
                            hit[lane] |= target[lane] & low[lane]
                    for limb in range(limbs):
                        target, source = work[j, limb], work[i, limb]
                        for lane in range(count):
                            row = source[lane]
                            target[lane] ^= row if hit[lane] else 0
                hit[:count] = 0
                for limb in range(limbs):  # the first 1 of the row, alone
                    target, low = work[j, limb], lowest[j, limb]
                    for lane in range(count):
                        row = target[lane]
                        low[lane] = 0 if hit[lane] else row & -row
                        hit[lane] |= row
                for lane in range(count):
                    ranks[lane] += hit[lane] != 0
            for lane in range(count):
                histogram[ranks[lane]] += 1


@helper
def _reduced(value: Any, p: Any, magic: Any) -> Any:
    """value mod p, for 0 <= value < 4096, by a 16-bit multiplication."""
    narrow = np.uint16(value)
    quotient = np.uint16((np.uint32(narrow) * np.uint32(magic)) >> np.uint32(16))
    return np.uint16(narrow - quotient * p)


@kernel
def _odd(prime: int, words: Array, order: Array, work: Array, scratch: Array, ranks: Array, histogram: Array) -> None:
    """`words` has shape (k, n, size + spare). `order[u]` lists the pivot columns of word u, then the others."""
    k, n, size = words.shape[0], words.shape[1], len(order)
    p, magic = np.uint16(prime), np.uint16(65536 // prime + 1)
    lead, entry = scratch[0], scratch[1]
    for start in range(0, size, _LANES):
        for u in range(min(start + _LANES, size) - 1):
            first = max(start, u + 1)
            others = min(start + _LANES, size) - first
            count = _whole(others)
            for j in range(k):
                for c in range(n - k):
                    column, target = order[u, k + c], work[j, c]
                    source = words[j, column, first : first + count]
                    for lane in range(count):
                        target[lane] = source[lane]
                    for i in range(k):
                        if words[i, column, u]:
                            factor = np.uint16(p - words[i, column, u])
                            source = words[j, order[u, i], first : first + count]
                            for lane in range(count):
                                target[lane] += factor * source[lane]
                    for lane in range(count):
                        target[lane] = _reduced(target[lane], p, magic)
            ranks[:count] = 0
            for i in range(k):
                lead[:count] = 0  # the last non-zero entry of row i, or 0
                for c in range(n - k):
                    pivot = work[i, c]
                    for lane in range(count):
                        a, b = pivot[lane], lead[lane]
                        lead[lane] = a if a else b
                for lane in range(count):
                    ranks[lane] += lead[lane] != 0
                    lead[lane] |= lead[lane] == 0
                for j in range(i + 1, k):
                    for c in range(n - k):  # row j's entry in that column; it is unused if row i is zero
                        pivot, target = work[i, c], work[j, c]
                        for lane in range(count):
                            a, b = np.uint16(p - target[lane]), entry[lane]
                            entry[lane] = a if pivot[lane] else b
                    for c in range(n - k):
                        pivot, target = work[i, c], work[j, c]
                        for lane in range(count):
                            target[lane] = _reduced(lead[lane] * target[lane] + entry[lane] * pivot[lane], p, magic)
            _tally(ranks[:others], others, histogram)


def _over_prime_field(words: Stack) -> Stack:
    field = words.field
    if field.degree == 1:
        return words
    p, m = field.p, field.degree
    multiples = np.concatenate([scaled(field_tables(field), p**i, words.matrices()) for i in range(m)], axis=1)
    digits = multiples[..., None] // p ** np.arange(m) % p
    return Stack.of(GF(p), digits.reshape(len(words), m * words.rows, m * words.n)).echelon()


def _with_spare_lanes(array: Array) -> Array:
    wider = np.zeros((*array.shape[:-1], array.shape[-1] + _SPARE), array.dtype)
    wider[..., :-_SPARE] = array
    return wider


def _in_lanes(words: Stack) -> Array:
    k, n = words.rows, words.n
    histogram, ranks = np.zeros(k + 1, np.int64), np.empty(_LANES, np.uint8)
    if words.field.q == 2 and n > packed.MAX_WIDTH:
        matrices = np.pad(words.matrices().astype(np.uint8), ((0, 0), (0, 0), (0, -n % 64)))
        limbs = np.packbits(matrices, axis=2, bitorder="little").view("<i8").transpose(1, 2, 0).copy()
        lanes = max(_SPARE, min(_LANES, _LANES * 16 // limbs[..., 0].size))  # so that the work stays in the cache
        rooms = np.empty((2, k, limbs.shape[1], lanes), np.int64)
        _wide_binary(limbs, matrices.argmax(axis=2), rooms[0], rooms[1], np.empty((2, lanes), np.int64), histogram)
    elif words.field.q == 2:
        bits: Array = words.integers().astype(np.uint16 if n <= 16 else np.uint32 if n <= 32 else np.uint64)
        pivots = np.bitwise_or.reduce(bits & -bits)
        order = np.argsort(pivots, kind="stable")
        cell_ends = np.searchsorted(pivots[order], pivots[order], side="right")
        work = np.zeros((k, _LANES + _SPARE), bits.dtype)
        _binary(_with_spare_lanes(bits.take(order, axis=1)), cell_ends, work, ranks, histogram)
    else:
        matrices = words.matrices()
        free = np.ones((len(words), n), bool)
        np.put_along_axis(free, (matrices != 0).argmax(axis=2), False, axis=1)
        order = np.argsort(free, axis=1, kind="stable")
        work, scratch = np.empty((k, n - k, _LANES), np.uint16), np.zeros((2, _LANES), np.uint16)
        _odd(words.field.p, _with_spare_lanes(matrices.transpose(1, 2, 0)), order, work, scratch, ranks, histogram)
    return histogram


def vectorises(words: Stack) -> bool:
    """Whether the fast kernels apply; the general one is about fifty times slower."""
    p, m = words.field.p, words.field.degree
    if p == 2:
        return m * words.n <= packed.MAX_WIDTH or m == 1 or m * m * words.data.size <= _MOST_EXPANDED
    return p <= _MAX_LANE_PRIME and m * words.rows * p * p < 4096 and m * words.rows < 256


def work_for_a_pair(words: Stack) -> int:
    """k^2 for rows of one machine word, and more in proportion to the time for others."""
    if not vectorises(words):
        return words.rows**2 * 4 * words.n
    return words.rows**2 * (-(-words.field.degree * words.n // 64) if words.field.p == 2 else 1)


def distance_counts(words: Stack) -> dict[int, int]:
    """The number of unordered pairs at each distance. The words are in echelon form and of full rank."""
    k = words.rows
    if vectorises(words):
        histogram = _in_lanes(_over_prime_field(words))[:: words.field.degree]
    else:
        histogram = np.zeros(k + 1, np.int64)
        for index in range(1, len(words)):
            for _, others in words[:index].batches():
                ranks = words[np.full(len(others), index)].above(others).ranks()
                histogram += np.bincount(ranks - k, minlength=k + 1)
    return {2 * rank: int(count) for rank, count in enumerate(histogram) if count}
