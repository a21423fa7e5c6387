"""Decoding without tables of the extension fields, in time linear in the length.

A vector that the received space shares with the codeword gives every block by one division. So each block is first
tried from one vector, and is interpolated only if that fails. After each block only the vectors that agree with it are
kept, so every interpolation but the last costs the space a dimension.
"""

from typing import NamedTuple

import numpy as np

from verify.kernels.dense import eliminate
from verify.kernels.extension import Arithmetic, degree, multiples, negated_reciprocal, set_product
from verify.kernels.jit import Array, kernel, step, subroutine
from verify.kernels.rows import add_multiple, add_product, copy
from verify.kernels.tables import Tables, inv, mul, neg


class Work(NamedTuple):
    """Room for decoding blocks of one width m. A row of m entries is an element of F_(q^m)."""

    padding: int  # the zeros before the leading block that bring it to the width m
    xs: Array  # a row for each vector's leading block, and two more
    ys: Array  # the same for the block that is being decoded
    cancel: Array  # an m x m matrix
    vanish: Array  # another
    negated_slope: Array
    factor: Array
    raised: Array


def work_for(rows: int, m: int, padding: int) -> Work:
    def room(*shape: int) -> Array:
        return np.empty(shape, np.uint16)

    return Work(
        padding,
        xs=room(rows + 2, m),
        ys=room(rows + 2, m),
        cancel=room(m, m),
        vanish=room(m, m),
        negated_slope=room(m),
        factor=room(m),
        raised=room(m),
    )


@subroutine
def _load_points(work: Work, leading: Array, block: Array) -> None:
    """Each vector becomes a point (x, y): its padded leading block, and its other block."""
    for i in range(len(leading)):
        work.xs[i] = 0
        for j in range(leading.shape[1]):
            work.xs[i, work.padding + j] = leading[i, j]
        for j in range(block.shape[1]):
            work.ys[i, j] = block[i, j]


@step
def _interpolate(tables: Tables, field: Arithmetic, work: Work, t: int, out: Array) -> None:
    """-c, for the slope c of the t points that are loaded. The method is that of interpolation.py."""
    first = work.xs
    second = work.ys
    factor = work.factor
    raised = work.raised
    first[t : t + 2] = 0
    second[t : t + 2] = 0
    first[t, 0] = 1
    second[t + 1, 0] = neg(tables, 1)
    excess = 0
    for i in range(t):
        first_is_low = degree(first[i]) >= 0 and (excess <= 0 or degree(second[i]) < 0)
        low = first if first_is_low else second
        other = second if first_is_low else first
        if degree(low[i]) < 0:
            continue

        # The matrices that multiply by -other/low and by -low^q/low, at this point.
        negated_reciprocal(tables, field, low[i])
        set_product(tables, factor, other[i], field.square)
        multiples(tables, field, factor, work.cancel)
        set_product(tables, raised, low[i], field.frobenius)
        set_product(tables, factor, raised, field.square)
        multiples(tables, field, factor, work.vanish)
        for j in range(t + 1, i, -1):
            if j == t - 1:  # the values, unlike the two coefficients, are also raised to the power q
                for row in range(len(out)):
                    add_multiple(tables, work.vanish[row], 1, field.frobenius[row])
            add_product(tables, other[j], low[j], work.cancel)
            set_product(tables, raised, low[j], work.vanish)
            copy(low[j], raised)
        excess += 1 if first_is_low else -1
    least = first if excess < 0 else second
    out[:] = 0
    if degree(least[t + 1]) >= 0:
        negated_reciprocal(tables, field, least[t + 1])
        set_product(tables, out, least[t], field.square)


@subroutine
def _residues(tables: Tables, field: Arithmetic, work: Work, t: int, negated: Array) -> None:
    """Replace each loaded y by y - cx."""
    multiples(tables, field, negated, work.cancel)
    for i in range(t):
        add_product(tables, work.ys[i], work.xs[i], work.cancel)


@subroutine
def _vanishing(tables: Tables, vectors: Array, start: int, stop: int) -> int:
    """Make the first rows a basis of the vectors in the span that are zero in these columns, and count them."""
    count = len(vectors)
    for column in range(start, stop):
        pivot = count - 1
        while pivot >= 0 and vectors[pivot, column] == 0:
            pivot -= 1
        if pivot >= 0:
            scale = neg(tables, inv(tables, vectors[pivot, column]))
            for i in range(pivot):
                if vectors[i, column]:
                    add_multiple(tables, vectors[i], mul(tables, scale, vectors[i, column]), vectors[pivot])
            count -= 1
            copy(vectors[pivot], vectors[count])
    return count


@step
def _decode_block(
    tables: Tables, field: Arithmetic, work: Work, leading: Array, block: Array, t: int, slope: Array
) -> None:
    """Find the block's slope, and replace the block by its residues. The received space has dimension t.

    If over half of that space agrees with a slope, then so does a vector of any codeword within the radius.
    """
    count = len(leading)
    negated = work.negated_slope

    # Try the slope y/x of the first vector.
    _load_points(work, leading, block)
    negated[:] = 0
    if degree(work.xs[0]) >= 0:
        negated_reciprocal(tables, field, work.xs[0])
        set_product(tables, negated, work.ys[0], field.square)
    _residues(tables, field, work, count, negated)

    # The vectors that agree with it are the kernel of the residues.
    for i in range(count):
        copy(work.xs[i], work.ys[i])
    agreeing = count - eliminate(tables, work.xs[:count], False)
    if 2 * agreeing <= t:
        _load_points(work, leading, block)
        _interpolate(tables, field, work, count, negated)
        _load_points(work, leading, block)
        _residues(tables, field, work, count, negated)
    for i in range(count):
        copy(block[i], work.ys[i])
    add_multiple(tables, slope, neg(tables, 1), negated)


@kernel
def later_blocks(
    tables: Tables,
    fields: tuple[Arithmetic, ...],
    works: tuple[Work, ...],
    spaces: Array,
    dims: Array,
    leads: Array,
    codewords: Array,
    digits: Array,
) -> None:
    """Fill in the blocks after each codeword's leading one, and put the first rows of their matrices in `digits`.

    `spaces` are bases, and are overwritten. The second field and room are for the last block. `digits` starts as
    zeros. Where no codeword is near, the answer is some other codeword, so callers check it.
    """
    _, k, n = codewords.shape
    h = n // k
    for index in range(len(spaces)):
        t = dims[index]
        lead = leads[index] * k  # the first column of the leading block
        left = _vanishing(tables, spaces[index][:t], 0, lead)
        vectors = spaces[index][:left]
        for block in range(leads[index] + 1, h):
            if 2 * len(vectors) <= t or t >= 2 * k:
                break
            is_last = block == h - 1
            field = fields[1] if is_last else fields[0]
            work = works[1] if is_last else works[0]
            width = len(field.square)
            start = block * k
            stop = start + width
            slope = digits[index][start:stop]
            _decode_block(tables, field, work, vectors[:, lead : lead + k], vectors[:, start:stop], t, slope)

            # The codeword's block is the last k rows of the slope's matrix.
            multiples(tables, field, slope, field.square)
            for i in range(k):
                copy(codewords[index, i][start:], field.square[width - k + i])
            left = _vanishing(tables, vectors, start, stop)
            vectors = vectors[:left]
