"""Kernels for GF(2). A batch has shape (rows, count); bit j of an integer is column j.

The innermost loops run across the batch without branches, so that LLVM vectorises them. One matrix of the batch is a
lane. A row has at most 63 bits, and rows are only shifted within those or combined bit by bit, so nothing overflows.
The first 1 of a row x, alone, is x & -x.
"""

from numba.cpython.unsafe.numbers import trailing_zeros

from verify.kernels.jit import Array, kernel
from verify.kernels.routes import PACKED_WIDTH


@kernel
def ranks(batch: Array, out: Array) -> None:
    """Add each matrix's rank to `out`. The batch is overwritten.

    Each row clears its first column in all later rows. The rows that are then not zero are independent.
    """
    rows, count = batch.shape
    for i in range(rows):
        pivot = batch[i]
        for lane in range(count):
            out[lane] += pivot[lane] != 0
        for j in range(i + 1, rows):
            other = batch[j]
            for lane in range(count):
                row = pivot[lane]
                other[lane] ^= row if other[lane] & row & -row else 0


@kernel
def echelon(batch: Array) -> None:
    """Reduced echelon forms in place, zero rows last."""
    rows, count = batch.shape
    for i in range(min(rows, PACKED_WIDTH)):
        pivot = batch[i]
        # Bring up the row that starts first.
        for j in range(i + 1, rows):
            other = batch[j]
            for lane in range(count):
                a = pivot[lane]
                b = other[lane]
                swap = b & -b & ((a & -a) - 1)  # b starts before a, or a is zero
                pivot[lane] = b if swap else a
                other[lane] = a if swap else b
        # Clear its first column in all other rows.
        for j in range(rows):
            if j != i:
                other = batch[j]
                for lane in range(count):
                    row = pivot[lane]
                    other[lane] ^= row if other[lane] & row & -row else 0


@kernel
def numbered_spaces(completions: Array, indices: Array, placed: Array, out: Array) -> None:
    """`Grassmannian.__getitem__` for each index, which is used up.

    `out` and `placed`, which holds twice the number of pivots so far, start as zeros.
    """
    for column in range(len(completions) - 1):
        later = completions[column + 1]
        for row in range(len(out)):
            target = out[row]
            as_pivot = later[row + 1]
            for lane in range(len(indices)):
                # A lane that has `row` pivots either takes one here, or skips the spaces that do.
                here = placed[lane] == 2 * row
                takes = here & (indices[lane] < as_pivot)
                target[lane] |= takes << column
                placed[lane] += 3 * takes  # odd: no free entries in this column
                indices[lane] -= as_pivot if here and not takes else 0
        # In a lane without a new pivot, each row so far takes one bit of the index as its entry.
        for row in range(len(out)):
            target = out[row]
            for lane in range(len(indices)):
                free = (placed[lane] > 2 * row) & (placed[lane] & 1 == 0)
                target[lane] |= (indices[lane] & free) << column
                indices[lane] >>= free
        for lane in range(len(indices)):
            placed[lane] &= -2


@kernel
def next_spaces(n: int, pivots: int, entries: Array, out: Array) -> tuple[int, int]:
    """Go on listing the echelon forms, until `out` is full or they end. Returns how many, and the next `pivots`.

    `pivots` has a bit for each pivot column, and runs through the k-bit integers below 2^n. For each, the
    free `entries` of the rows, which start as zeros, turn like an odometer.
    """
    rows, count = out.shape
    for lane in range(count):
        if pivots >> n:
            return lane, pivots
        later = pivots
        free = ~pivots & ((1 << n) - 1)
        carry = True
        for i in range(rows):
            pivot = later & -later
            later ^= pivot
            out[i, lane] = pivot | entries[i]
            if carry:
                # The next subset of the free columns after the pivot.
                columns = free & -pivot
                entries[i] = (entries[i] - columns) & columns
                carry = entries[i] == 0
        if carry:
            # The next larger integer with k ones.
            raised = pivots + (pivots & -pivots)
            pivots = raised | (pivots ^ raised) >> (trailing_zeros(pivots) + 2)
    return count, pivots


@kernel
def transport(templates: Array, codewords: Array, out: Array) -> None:
    """Each template in the basis of each codeword: its k rows, then the unit vectors off its pivots."""
    k, count = codewords.shape
    for row in range(len(templates)):
        for s in range(templates.shape[1]):
            source = templates[row, s]
            target = out[row, s * count : (s + 1) * count]
            target[:] = source >> k
            if source >> k:
                for i in range(k):
                    codeword = codewords[i]
                    for lane in range(count):  # open a gap at the pivot, by doubling the bits from there on
                        target[lane] += target[lane] & -(codeword[lane] & -codeword[lane])
            for i in range(k):
                if source >> i & 1:
                    codeword = codewords[i]
                    for lane in range(count):
                        target[lane] ^= codeword[lane]


@kernel
def points(offsets: Array, batch: Array, out: Array) -> None:
    """The point numbers of spaces of full rank."""
    rows, count = batch.shape
    # First the vectors: each row, and its sums with those found before.
    found = 0
    for i in range(rows - 1, -1, -1):
        for lane in range(count):
            out[found, lane] = batch[i, lane]
        for s in range(found):
            for lane in range(count):
                out[found + 1 + s, lane] = batch[i, lane] ^ out[s, lane]
        found = 2 * found + 1
    # Then their numbers.
    for s in range(found):
        for lane in range(count):
            lead = trailing_zeros(out[s, lane])
            out[s, lane] = offsets[lead] + (out[s, lane] >> (lead + 1))
