"""Random codewords, and what the two channels make of them, in batches.

A `source` is the state of the generator SplitMix64, as an array of one entry. The kernels use it trial after trial, so
the results do not depend on where a batch ends.

A received space is given out as independent rows, followed by zero rows. If `out` has too few rows for it, the rest
is dropped: the caller chooses so many that such a space is beyond the radius of every codeword anyway.
"""

import hashlib
from typing import Any

import numpy as np

from verify.algebra import Field, Polynomial
from verify.kernels import routes
from verify.kernels.dense import extends
from verify.kernels.jit import Array, helper, kernel, subroutine
from verify.kernels.rows import add_multiple, add_product, copy
from verify.kernels.stack import Stack
from verify.kernels.tables import Tables, field_tables, neg

_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST_FACTOR = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_FACTOR = np.uint64(0x94D049BB133111EB)
_HALF = np.uint64(32)
_LOWER_HALF = np.uint64(0xFFFFFFFF)


def source_for(name: str) -> Array:
    return np.frombuffer(hashlib.sha256(name.encode()).digest(), "<u8", count=1).astype(np.uint64)


@helper
def _next(source: Array) -> Any:
    """64 random bits."""
    source[0] += _STEP
    bits = source[0]
    bits = (bits ^ bits >> np.uint64(30)) * _FIRST_FACTOR
    bits = (bits ^ bits >> np.uint64(27)) * _SECOND_FACTOR
    return bits ^ bits >> np.uint64(31)


@helper
def _bits(source: Array, count: int) -> Any:
    """From 1 to 63 of them."""
    return np.int64(_next(source) >> np.uint64(64 - count))


@helper
def _below(source: Array, limit: int) -> Any:
    """Each number below a limit of at most 2^32 is exactly as likely, by Lemire's method."""
    bound = np.uint64(limit)
    while True:
        product = (_next(source) >> _HALF) * bound
        fraction = product & _LOWER_HALF
        if fraction >= bound or fraction >= (_LOWER_HALF + np.uint64(1)) % bound:
            return np.int64(product >> _HALF)


@helper
def _happens(source: Array, probability: float) -> Any:
    return _bits(source, 53) < probability * 2.0**53


@subroutine
def _fill(source: Array, q: int, vector: Array) -> None:
    """With uniformly random elements of GF(q). Over GF(2), one draw gives 32 of them."""
    if q > 2:
        for j in range(len(vector)):
            vector[j] = _below(source, q)
        return
    for start in range(0, len(vector), 32):
        bits = _bits(source, 32)
        part = vector[start : start + 32]
        for j in range(len(part)):
            part[j] = bits >> j & 1


@kernel
def _indices(source: Array, size: int, out: Array) -> None:
    for trial in range(len(out)):
        out[trial] = _below(source, size)


def random_indices(source: Array, size: int, count: int) -> Array:
    out = np.empty(count, np.int64)
    _indices(source, size, out)
    return out


# The paper's code, without listing it.


@helper
def _first_column(vector: Array) -> int:
    """That of the first entry that is not zero, or the length if there is none."""
    column = 0
    while column < len(vector) and vector[column] == 0:
        column += 1
    return column


@kernel
def _papers_codewords(source: Array, tables: Tables, p: Array, p_prime: Array, out: Array) -> None:
    """`out` starts as zeros. The polynomials come without their leading 1.

    All codewords have equally many vectors. So a random codeword has its identity where a random vector of the code
    starts. In each later block, its first row is random, and each further row is x times the one above.
    """
    _, k, n = out.shape
    last_block = n - len(p_prime)
    for codeword in out:
        vector = codeword[0]
        column = n
        while column == n or last_block <= column < n - k:  # zero, or a hole
            _fill(source, tables.order, vector)
            column = _first_column(vector)
        lead = n - k if column >= last_block else column - column % k

        vector[: lead + k] = 0
        _fill(source, tables.order, vector[lead + k :])
        for i in range(k):
            codeword[i, lead + i] = 1
        for start in range(lead + k, last_block + 1, k):
            polynomial = p_prime if start == last_block else p
            stop = start + len(polynomial)
            for i in range(1, k):
                above = codeword[i - 1]
                copy(codeword[i][start + 1 : stop], above[start : stop - 1])
                if above[stop - 1] != 0:
                    add_multiple(tables, codeword[i][start:stop], neg(tables, above[stop - 1]), polynomial)


def papers_codewords(source: Array, field: Field, n: int, p: Polynomial, p_prime: Polynomial, count: int) -> Stack:
    """Uniformly random codewords of C_q(k,n;p,p'), in reduced echelon form."""
    out = np.zeros((count, len(p) - 1, n), np.uint16)
    _papers_codewords(source, field_tables(field), np.array(p[:-1], np.uint16), np.array(p_prime[:-1], np.uint16), out)
    return Stack.of(field, out)


# The channels, for packed binary rows.


@helper
def _packed_combination(source: Array, codewords: Array, trial: int) -> Any:
    coefficients = _bits(source, len(codewords))
    vector = 0
    for i in range(len(codewords)):
        vector ^= codewords[i, trial] * (coefficients >> i & 1)
    return vector


@helper
def _packed_extends(basis: Array, count: int, vector: int) -> Any:
    """As `dense.extends`."""
    for i in range(count):
        row = basis[i]
        vector ^= row if vector & row & -row else 0
    basis[count] = vector
    return vector != 0


@kernel
def _packed_operator(source: Array, n: int, kept: int, errors: int, codewords: Array, basis: Array, out: Array) -> None:
    k, count = codewords.shape
    for trial in range(count):
        found = 0
        while found < kept:
            out[found, trial] = _packed_combination(source, codewords, trial)
            found += _packed_extends(basis, found, out[found, trial])
        for i in range(k):
            basis[i] = codewords[i, trial]
        while found < min(kept + errors, len(out)):
            out[found, trial] = _bits(source, n)
            found += _packed_extends(basis, k + found - kept, out[found, trial])


@kernel
def _packed_packets(
    source: Array, n: int, packets: int, loss: float, corruption: float, codewords: Array, basis: Array, out: Array
) -> None:
    for trial in range(codewords.shape[1]):
        found = 0
        for _ in range(packets):
            if found == len(out):
                break
            if _happens(source, loss):
                continue
            is_corrupt = _happens(source, corruption)
            vector = _bits(source, n) if is_corrupt else _packed_combination(source, codewords, trial)
            found += _packed_extends(basis, found, vector)
        for i in range(found):
            out[i, trial] = basis[i]


# The same for any field.


@subroutine
def _combination(source: Array, tables: Tables, codeword: Array, coefficients: Array, out: Array) -> None:
    _fill(source, tables.order, coefficients)
    out[:] = 0
    add_product(tables, out, coefficients, codeword)


@subroutine
def _extends(tables: Tables, basis: Array, leads: Array, count: int, row: Array) -> bool:
    """One copy for the kernels below."""
    return extends(tables, basis, leads, count, row)


@kernel
def _operator(
    source: Array, tables: Tables, kept: int, errors: int, codewords: Array, basis: Array, leads: Array, out: Array
) -> None:
    """The last row of `basis` is room for coefficients."""
    _, k, _ = codewords.shape
    for trial in range(len(codewords)):
        received = out[trial]
        found = 0
        while found < kept:
            _combination(source, tables, codewords[trial], basis[-1][:k], received[found])
            found += _extends(tables, basis, leads, found, received[found])
        for i in range(k):
            copy(basis[i], codewords[trial, i])
            leads[i] = _first_column(basis[i])
        while found < min(kept + errors, len(received)):
            _fill(source, tables.order, received[found])
            found += _extends(tables, basis, leads, k + found - kept, received[found])


@kernel
def _packets(
    source: Array,
    tables: Tables,
    packets: int,
    loss: float,
    corruption: float,
    codewords: Array,
    room: Array,
    leads: Array,
    out: Array,
) -> None:
    vector = room[0]
    coefficients = room[1][: codewords.shape[1]]
    for trial in range(len(codewords)):
        found = 0
        for _ in range(packets):
            if found == out.shape[1]:
                break
            if _happens(source, loss):
                continue
            if _happens(source, corruption):
                _fill(source, tables.order, vector)
            else:
                _combination(source, tables, codewords[trial], coefficients, vector)
            found += _extends(tables, out[trial], leads, found, vector)


def through_operator_channel(source: Array, codewords: Stack, erasures: int, errors: int, most_rows: int) -> Stack:
    """The codewords are in reduced echelon form, and `most_rows` is at least k."""
    field = codewords.field
    n = codewords.n
    k = codewords.rows
    kept = k - erasures
    rows = max(1, min(kept + errors, most_rows))
    if routes.packs(field.q, n):
        packed = np.zeros((rows, len(codewords)), np.int64)
        _packed_operator(source, n, kept, errors, codewords.data, np.empty(k + rows, np.int64), packed)
        return Stack.from_integers(field, n, packed)
    out = np.zeros((len(codewords), rows, n), np.uint16)
    basis = np.empty((k + rows + 1, n), np.uint16)
    _operator(source, field_tables(field), kept, errors, codewords.data, basis, np.empty(k + rows, np.int64), out)
    return Stack.of(field, out)


def through_packet_channel(
    source: Array, codewords: Stack, packets: int, loss: float, corruption: float, most_rows: int
) -> Stack:
    field = codewords.field
    n = codewords.n
    greatest_dimension = n if corruption else codewords.rows
    rows = min(packets, greatest_dimension, most_rows)
    if routes.packs(field.q, n):
        packed = np.zeros((rows, len(codewords)), np.int64)
        _packed_packets(source, n, packets, loss, corruption, codewords.data, np.empty(rows, np.int64), packed)
        return Stack.from_integers(field, n, packed)
    out = np.zeros((len(codewords), rows, n), np.uint16)
    room = np.empty((2, n), np.uint16)
    _packets(
        source, field_tables(field), packets, loss, corruption, codewords.data, room, np.empty(rows, np.int64), out
    )
    return Stack.of(field, out)
