"""How pairs of k-spaces meet: one codeword against a block of others at a time, vectorised across the block.

For U in reduced echelon form, rank [U; V] = k + the rank of V reduced modulo U, and d(U, V) is twice that rank. Over
GF(p^m) a k-space is an mk-space over GF(p), so small fields need only the kernels for GF(2) and for small odd primes.
Each codeword V of a block is a lane.
"""

from typing import Any

import numpy as np

from verify.algebra.gf import GF
from verify.kernels import bit_rows, routes
from verify.kernels.jit import Array, helper, kernel
from verify.kernels.routes import LANES, SPARE_LANES, Pairs
from verify.kernels.stack import Stack
from verify.kernels.tables import field_tables, scaled

_LIMBS_IN_THE_CACHE = 16 * LANES  # machine words


@helper
def _rounded_up(count: int) -> int:
    return (count + SPARE_LANES - 1) & -SPARE_LANES


@helper
def _tally(ranks: Array, histogram: Array) -> None:
    """Count each rank, the largest first, since it is the most common. At most `LANES` of them fit in 16 bits."""
    left = np.int64(len(ranks))
    for rank in range(len(histogram) - 1, -1, -1):
        wanted = np.uint8(rank)
        total = np.uint16(0)
        for lane in range(len(ranks)):
            total = np.uint16(total + (ranks[lane] == wanted))
        histogram[rank] += total
        left -= np.int64(total)
        if left == 0:
            break


@helper
def _reduce_row(source: Array, codewords: Array, u: int, target: Array) -> None:
    """Each row in `source` modulo codeword u: a row of u is added wherever its pivot is set."""
    narrow = codewords.dtype.type
    for i in range(len(codewords)):
        row = codewords[i, u]
        pivot = narrow(row & (~row + narrow(1)))
        if i == 0:
            for lane in range(len(source)):
                target[lane] = source[lane] ^ (row if narrow(source[lane] & pivot) else narrow(0))
        else:
            for lane in range(len(source)):
                target[lane] ^= row if narrow(target[lane] & pivot) else narrow(0)


@kernel
def _binary(codewords: Array, cell_ends: Array, work: Array, ranks: Array, histogram: Array) -> None:
    """For rows of one unsigned integer each. `codewords` has shape (k, size + spare), and is sorted by pivots.

    The codewords after u and before `cell_ends[u]` have its pivots, so subtracting it row by row reduces them.
    """
    k = len(codewords)
    size = len(cell_ends)
    narrow = codewords.dtype.type
    for start in range(0, size, LANES):
        stop = min(start + LANES, size)
        for u in range(stop - 1):
            first = max(start, u + 1)
            others = stop - first
            lanes = _rounded_up(others)
            alike = min(max(cell_ends[u] - first, 0), others)
            ranks[:lanes] = 0
            for j in range(k):
                source = codewords[j, first:]
                target = work[j]

                # Row j of each other codeword, modulo u.
                row = codewords[j, u]
                for lane in range(_rounded_up(alike)):
                    target[lane] = source[lane] ^ row
                unlike = source[alike : alike + _rounded_up(others - alike)]
                _reduce_row(unlike, codewords, u, target[alike:])

                # Then modulo its own earlier rows. What is left adds 1 to the rank, unless it is zero.
                for i in range(j):
                    earlier = work[i]
                    for lane in range(lanes):
                        row = earlier[lane]
                        pivot = narrow(row & (~row + narrow(1)))
                        target[lane] ^= row if narrow(target[lane] & pivot) else narrow(0)
                for lane in range(lanes):
                    ranks[lane] += target[lane] != 0
            _tally(ranks[:others], histogram)


@kernel
def _wide_binary(
    codewords: Array, pivots: Array, work: Array, leading: Array, hit: Array, ranks: Array, histogram: Array
) -> None:
    """For rows of several machine words, or limbs.

    `codewords` has shape (k, limbs, size), and `pivots[u]` is in columns.

    `work` holds the reduced rows, and `leading` the first 1 of each. The steps are those of `_binary`.
    """
    k, limbs, size = codewords.shape
    lanes = work.shape[2]
    for start in range(0, size, lanes):
        stop = min(start + lanes, size)
        for u in range(stop - 1):
            first = max(start, u + 1)
            count = stop - first
            ranks[:count] = 0
            for j in range(k):
                # Row j of each other codeword, modulo u.
                for limb in range(limbs):
                    source = codewords[j, limb][first:]
                    target = work[j, limb]
                    for lane in range(count):
                        target[lane] = source[lane]
                    for i in range(k):
                        row = codewords[i, limb, u]
                        bit = np.int64(1) << (pivots[u, i] & 63)
                        source = codewords[j, pivots[u, i] >> 6][first:]
                        for lane in range(count):
                            target[lane] ^= row if source[lane] & bit else 0

                # Then modulo its own earlier rows, where it has a 1 in their first column.
                for i in range(j):
                    hit[:count] = 0
                    for limb in range(limbs):
                        target = work[j, limb]
                        lead = leading[i, limb]
                        for lane in range(count):
                            hit[lane] |= target[lane] & lead[lane]
                    for limb in range(limbs):
                        target = work[j, limb]
                        source = work[i, limb]
                        for lane in range(count):
                            row = source[lane]
                            target[lane] ^= row if hit[lane] else 0

                # Find its own first 1, if it has one.
                hit[:count] = 0
                for limb in range(limbs):
                    target = work[j, limb]
                    lead = leading[j, limb]
                    for lane in range(count):
                        row = target[lane]
                        lead[lane] = 0 if hit[lane] else row & -row
                        hit[lane] |= row
                for lane in range(count):
                    ranks[lane] += hit[lane] != 0
            for lane in range(count):
                histogram[ranks[lane]] += 1


@helper
def _reduced(value: Any, p: Any, reciprocal: Any) -> Any:
    """value mod p. With reciprocal = floor(2^16 / p) + 1, the quotient is exact for values below 4096 and p <= 13."""
    narrow = np.uint16(value)
    quotient = np.uint16((np.uint32(narrow) * np.uint32(reciprocal)) >> np.uint32(16))
    return np.uint16(narrow - quotient * p)


@kernel
def _odd(
    prime: int, codewords: Array, order: Array, work: Array, lead: Array, entry: Array, ranks: Array, histogram: Array
) -> None:
    """`codewords` has shape (k, n, size + spare). `order[u]` lists the pivot columns of codeword u, then the others.

    No sum has more than k products of numbers up to p, or two such products. `routes.pairs` keeps that below 4096.
    """
    k, n, _ = codewords.shape
    size = len(order)
    p = np.uint16(prime)
    reciprocal = np.uint16(65536 // prime + 1)
    for start in range(0, size, len(lead)):
        stop = min(start + len(lead), size)
        for u in range(stop - 1):
            first = max(start, u + 1)
            others = stop - first
            lanes = _rounded_up(others)

            # The other codewords modulo u, in the n - k columns where u has no pivot.
            for j in range(k):
                for c in range(n - k):
                    column = order[u, k + c]
                    target = work[j, c]
                    source = codewords[j, column, first : first + lanes]
                    for lane in range(lanes):
                        target[lane] = source[lane]
                    for i in range(k):
                        if codewords[i, column, u]:
                            factor = np.uint16(p - codewords[i, column, u])
                            source = codewords[j, order[u, i], first : first + lanes]
                            for lane in range(lanes):
                                target[lane] += factor * source[lane]
                    for lane in range(lanes):
                        target[lane] = _reduced(target[lane], p, reciprocal)

            # Their ranks, by elimination without division. The pivot of a row is its last entry that is not zero.
            ranks[:lanes] = 0
            for i in range(k):
                lead[:lanes] = 0
                for c in range(n - k):
                    row = work[i, c]
                    for lane in range(lanes):
                        here = row[lane]
                        before = lead[lane]
                        lead[lane] = here if here else before
                for lane in range(lanes):
                    ranks[lane] += lead[lane] != 0
                    lead[lane] |= lead[lane] == 0  # a zero row leaves the later rows as they are
                for j in range(i + 1, k):
                    # Row j becomes lead * (row j) + entry * (row i), where entry is minus its own in the pivot column.
                    for c in range(n - k):
                        row = work[i, c]
                        target = work[j, c]
                        for lane in range(lanes):
                            here = np.uint16(p - target[lane])
                            before = entry[lane]
                            entry[lane] = here if row[lane] else before
                    for c in range(n - k):
                        row = work[i, c]
                        target = work[j, c]
                        for lane in range(lanes):
                            target[lane] = _reduced(lead[lane] * target[lane] + entry[lane] * row[lane], p, reciprocal)
            _tally(ranks[:others], histogram)


def _over_prime_field(codewords: Stack) -> Stack:
    """Each codeword as a space over GF(p): the rows times 1, x, x^2, ..., with every entry written as its m digits."""
    field = codewords.field
    if field.degree == 1:
        return codewords
    p = field.p
    m = field.degree
    multiples = [scaled(field_tables(field), p**i, codewords.matrices()) for i in range(m)]
    digits = np.concatenate(multiples, axis=1)[..., None] // p ** np.arange(m) % p
    return Stack.of(GF(p), digits.reshape(len(codewords), m * codewords.rows, m * codewords.n)).echelon()


def _with_spare_lanes(array: Array) -> Array:
    wider = np.zeros((*array.shape[:-1], array.shape[-1] + SPARE_LANES), array.dtype)
    wider[..., :-SPARE_LANES] = array
    return wider


def _tally_binary(codewords: Stack, row_type: type, histogram: Array) -> None:
    rows: Array = codewords.integers().astype(row_type)
    pivots = np.bitwise_or.reduce(rows & -rows)
    order = np.argsort(pivots, kind="stable")
    cell_ends = np.searchsorted(pivots[order], pivots[order], side="right")
    in_order = _with_spare_lanes(rows.take(order, axis=1))
    work: Array = np.zeros((codewords.rows, LANES + SPARE_LANES), row_type)
    _binary(in_order, cell_ends, work, np.empty(LANES, np.uint8), histogram)


def _tally_wide_binary(codewords: Stack, histogram: Array) -> None:
    matrices = codewords.matrices()
    limbs = bit_rows.packed(matrices).view("<i8")[..., :-1]  # without the limb of zeros
    by_lane = limbs.transpose(1, 2, 0).copy()
    lanes = max(SPARE_LANES, min(LANES, _LIMBS_IN_THE_CACHE // limbs[0].size))
    work, leading = np.empty((2, *limbs[0].shape, lanes), np.int64)
    hit, ranks = np.empty((2, lanes), np.int64)
    _wide_binary(by_lane, matrices.argmax(axis=2), work, leading, hit, ranks, histogram)


def _tally_odd(codewords: Stack, histogram: Array) -> None:
    k = codewords.rows
    is_free = np.ones((len(codewords), codewords.n), bool)
    np.put_along_axis(is_free, codewords.pivots(), False, axis=1)
    order = np.argsort(is_free, axis=1, kind="stable")
    by_lane = _with_spare_lanes(codewords.matrices().transpose(1, 2, 0))
    lanes = routes.odd_lanes(k, codewords.n)
    work = np.empty((k, codewords.n - k, lanes), np.uint16)
    lead, entry = np.zeros((2, lanes), np.uint16)
    _odd(codewords.field.p, by_lane, order, work, lead, entry, np.empty(LANES, np.uint8), histogram)


def _histogram_in_lanes(codewords: Stack, route: Pairs) -> Array:
    """How many pairs have each rank modulo one another."""
    expanded = _over_prime_field(codewords)
    histogram = np.zeros(expanded.rows + 1, np.int64)
    if route == Pairs.SMALL_ODD_PRIME:
        _tally_odd(expanded, histogram)
    elif route == Pairs.SEVERAL_MACHINE_WORDS:
        _tally_wide_binary(expanded, histogram)
    else:
        row_types = {Pairs.BITS_16: np.uint16, Pairs.BITS_32: np.uint32, Pairs.BITS_64: np.uint64}
        _tally_binary(expanded, row_types[route], histogram)
    return histogram[:: codewords.field.degree]  # ranks over GF(p) are m times those over GF(p^m)


def _histogram_by_elimination(codewords: Stack) -> Array:
    k = codewords.rows
    histogram = np.zeros(k + 1, np.int64)
    for index in range(1, len(codewords)):
        for _, others in codewords[:index].batches():
            ranks = codewords.repeated(index, len(others)).above(others).ranks()
            histogram += np.bincount(ranks - k, minlength=k + 1)
    return histogram


def _route(codewords: Stack) -> Pairs:
    return routes.pairs(codewords.field.p, codewords.field.degree, codewords.rows, codewords.n, len(codewords))


def vectorises(codewords: Stack) -> bool:
    """Whether one of the fast kernels applies."""
    return _route(codewords) != Pairs.ELIMINATION


def work_for_a_pair(codewords: Stack) -> int:
    """k^2 for rows of one machine word, and more in proportion to the time for others."""
    route = _route(codewords)
    if route == Pairs.ELIMINATION:
        return codewords.rows**2 * 4 * codewords.n
    if route == Pairs.SEVERAL_MACHINE_WORDS:
        limbs = (codewords.field.degree * codewords.n + 63) // 64
        return codewords.rows**2 * limbs
    return codewords.rows**2


def distance_counts(codewords: Stack) -> dict[int, int]:
    """The number of unordered pairs at each distance. The codewords are in echelon form and of full rank."""
    route = _route(codewords)
    histogram = (
        _histogram_by_elimination(codewords) if route == Pairs.ELIMINATION else _histogram_in_lanes(codewords, route)
    )
    return {2 * rank: int(count) for rank, count in enumerate(histogram) if count}
