"""The decoder of long_words.py for q = 2, on the rows of bit_rows.py and the fields of carryless.py."""

from typing import NamedTuple

import numpy as np

from verify.kernels.bit_rows import BITS, LIMB, add_at, eliminate, limb_at
from verify.kernels.carryless import BinaryField, add, add_scaled_product, clear, divide, is_zero, times_x
from verify.kernels.jit import Array, helper, kernel, step, subroutine
from verify.kernels.rows import copy


class Work(NamedTuple):
    """Room for decoding blocks of one width. Each part but `rows` is an element of the field, or an array of them."""

    padding: int  # the zeros before the leading block that bring it to that width
    xs: Array  # one for each vector's leading block, and two more
    ys: Array  # the same for the block that is being decoded
    rows: Array  # as `eliminate` takes them; for each vector, its residue and then the vector itself
    slope: Array
    first_room: Array
    second_room: Array


def work_for(field: BinaryField, vectors: int, limbs_of_a_row: int, padding: int) -> Work:
    limbs = len(field.polynomial)
    xs, ys = np.empty((2, vectors + 2, limbs), LIMB)
    rows = np.empty((limbs + limbs_of_a_row, vectors), LIMB)
    return Work(padding, xs, ys, rows, *np.empty((3, limbs), LIMB))


class Place(NamedTuple):
    """Where the two blocks of a pair are."""

    lead: int  # the first column of the leading block
    k: int
    start: int  # the first column of the later block


@subroutine
def _load_points(field: BinaryField, work: Work, vectors: Array, place: Place) -> None:
    """Each vector becomes a point (x, y): its padded leading block, and its other block."""
    for i in range(len(vectors)):
        for l in range(len(field.polynomial)):
            work.xs[i, l] = limb_at(vectors[i], place.lead + l * BITS, place.k - l * BITS)
            work.ys[i, l] = limb_at(vectors[i], place.start + l * BITS, field.degree - l * BITS)
        for _ in range(work.padding):
            times_x(field, work.xs[i])


@step
def _interpolate(field: BinaryField, work: Work, t: int) -> None:
    """Turn the t points that are loaded into one point (xs[0], ys[0]) with their slope, as interpolation.py does.

    Each of the two polynomials is given by its values at the points, and then its coefficients of x and of y. Products
    come divided by R. That is a product of the field too, with R for its unit, and the slope is the same in it.
    """
    first = work.xs
    second = work.ys
    room = work.first_room
    for j in range(t, t + 2):
        clear(first[j])
        clear(second[j])
    first[t, 0] = 1
    second[t + 1, 0] = 1
    excess = 0
    for i in range(t):
        first_is_low = not is_zero(first[i]) and (excess <= 0 or is_zero(second[i]))
        low = first if first_is_low else second
        other = second if first_is_low else first
        if is_zero(low[i]):
            continue

        # With a and b for their values here, other becomes a * other + b * low, and low becomes low^2 + a * low.
        a = low[i]
        b = other[i]
        for j in range(i + 1, t + 2):
            clear(room)
            add_scaled_product(field, room, a, other[j])
            add_scaled_product(field, room, b, low[j])
            copy(other[j], room)
            copy(room, a)
            if j < t:  # a square has no coefficient of x or y
                add(room, low[j])
            copy(work.second_room, low[j])
            clear(low[j])
            add_scaled_product(field, low[j], room, work.second_room)
        excess += 1 if first_is_low else -1
    least = first if excess < 0 else second
    copy(work.xs[0], least[t + 1])
    copy(work.ys[0], least[t])


@step
def _set_slope(field: BinaryField, work: Work) -> None:
    """That of the first point, or 0 if it has none."""
    clear(work.slope)
    if not is_zero(work.xs[0]):
        divide(field, work.slope, work.ys[0], work.xs[0])


@helper
def _transpose(by_limb: Array, rows: Array) -> None:
    for l in range(len(by_limb)):
        for i in range(len(rows)):
            by_limb[l, i] = rows[i, l]


@helper
def _transpose_back(rows: Array, by_limb: Array) -> None:
    for l in range(len(by_limb)):
        for i in range(len(rows)):
            rows[i, l] = by_limb[l, i]


@step
def _basis_from(column: int, space: Array, room: Array) -> tuple[int, int]:
    """The dimension of a space, and that of its part that is zero before a column. The first rows become its basis."""
    _transpose(room, space)
    dimension = eliminate(room, len(space), len(room))
    _transpose_back(space, room)
    count = 0
    for i in range(dimension):
        before = np.uint64(0)
        for start in range(0, column, BITS):
            before |= limb_at(space[i], start, column - start)
        if not before:
            copy(space[count], space[i])
            count += 1
    return dimension, count


@step
def _agreeing(field: BinaryField, work: Work, vectors: Array) -> int:
    """Change the basis so that its last vectors span the loaded points with y = slope * x, and count those."""
    count = len(vectors)
    limbs = len(work.slope)
    times_r = work.first_room
    clear(times_r)
    add_scaled_product(field, times_r, work.slope, field.r_squared)
    all_agree = True
    for i in range(count):
        add_scaled_product(field, work.ys[i], times_r, work.xs[i])
        all_agree &= is_zero(work.ys[i])
    if all_agree:
        return count
    _transpose(work.rows[:limbs], work.ys[:count])
    _transpose(work.rows[limbs:], vectors)
    rank = eliminate(work.rows, count, limbs)
    _transpose_back(vectors, work.rows[limbs:])
    return count - rank


@step
def _decode_block(field: BinaryField, work: Work, vectors: Array, place: Place, t: int) -> int:
    """Find the block's slope, and return what `_agreeing` does. The received space has dimension t.

    The slope of the first vector is tried first. It is right if over half of the received space agrees with it.
    """
    agreeing = 0
    for interpolates in (False, True):
        if 2 * agreeing <= t:
            _load_points(field, work, vectors, place)
            if interpolates:
                _interpolate(field, work, len(vectors))
            _set_slope(field, work)
            if interpolates:
                _load_points(field, work, vectors, place)
            agreeing = _agreeing(field, work, vectors)
    return agreeing


@helper
def _add_element(field: BinaryField, row: Array, start: int, a: Array) -> None:
    for l in range((field.degree + BITS - 1) // BITS):
        add_at(row, start + l * BITS, a[l])


@step
def _write_block(field: BinaryField, work: Work, start: int, codeword: Array, digits: Array) -> None:
    """The codeword's block is the last k rows of the slope's matrix, and its message's digits are the first row."""
    _add_element(field, digits, start, work.slope)
    left_out = field.degree - len(codeword)
    for i in range(field.degree):
        if i >= left_out:
            _add_element(field, codeword[i - left_out], start, work.slope)
        times_x(field, work.slope)


@kernel
def nearest_codewords(
    fields: tuple[BinaryField, ...],
    works: tuple[Work, ...],
    n: int,
    spaces: Array,
    room: Array,
    leads: Array,
    codewords: Array,
    digits: Array,
) -> None:
    """Write the codeword of each space, given its leading block, and the digits of its message.

    `spaces` are overwritten, `room` holds the transpose of one, and `codewords` and `digits` start as zeros. The second
    field and work are for the last block. Where no codeword is near, the answer is some other codeword, so callers
    check it.
    """
    k = codewords.shape[1]
    h = n // k
    for index in range(len(spaces)):
        space = spaces[index]
        lead = leads[index] * k if leads[index] < h - 1 else n - k
        for i in range(k):
            add_at(codewords[index, i], lead + i, np.uint64(1))
        t, count = _basis_from(lead, space, room)
        vectors = space[:count]
        for block in range(leads[index] + 1, h):
            if 2 * len(vectors) <= t or t >= 2 * k:
                break
            field = fields[1] if block == h - 1 else fields[0]
            work = works[1] if block == h - 1 else works[0]
            agreeing = _decode_block(field, work, vectors, Place(lead, k, block * k), t)
            _write_block(field, work, block * k, codewords[index], digits[index])
            vectors = vectors[len(vectors) - agreeing :]
