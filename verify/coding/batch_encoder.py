"""The paper's encoder on batches, through the compiled kernels."""

import numpy as np

from verify.algebra.extension import Extension
from verify.algebra.field import from_digits
from verify.coding.blocks import Blocks
from verify.kernels.jit import Array
from verify.kernels.stack import Stack
from verify.kernels.tables import extension_tables, scaled

_CODEWORDS_AT_ONCE = 1 << 16


def _last_rows(algebra: Extension, elements: Array, k: int) -> Array:
    """The last k rows of the matrix of each element, as integers: shape (k, count)."""
    tables = extension_tables(algebra.field, algebra.polynomial)
    last_powers = algebra.multiples(algebra.one, algebra.degree)[-k:]  # of the root
    return np.stack([scaled(tables, from_digits(power, algebra.field.q), elements) for power in last_powers])


def codewords(code: Blocks, leads: Array, elements: Array) -> Stack:
    """`Blocks.codeword` on a batch. `elements[j]` is 0 unless block j follows the leading one."""
    blocks = []
    for j, algebra in enumerate(code.algebras):
        # The identity is the matrix of 1, and the last codeword ends in the last k rows of that.
        rows = _last_rows(algebra, np.where(leads == j, 1, elements[j]), code.k)
        blocks.append(Stack.from_integers(code.field, algebra.degree, rows))
    return Stack.beside(blocks)


def choices(code: Blocks, leads: Array, j: int) -> Array:
    """For each codeword, the number of elements that its block j can hold."""
    return np.where(leads < j, code.q ** len(code.columns[j]), 1)


def _encoded(code: Blocks, messages: Array) -> Stack:
    starts = np.array(code.starts)
    leads = np.searchsorted(starts, messages, side="right") - 1
    rest = messages - starts[leads]
    elements = np.zeros((code.h, len(messages)), np.int64)
    for j in range(1, code.h):
        rest, elements[j] = np.divmod(rest, choices(code, leads, j))
    return codewords(code, leads, elements)


def all_codewords(code: Blocks) -> Stack:
    """The list of `PartialSpreadCode.encode(m)` for every message m."""
    out = np.empty((code.size, code.k, code.n), np.uint16)
    for start in range(0, code.size, _CODEWORDS_AT_ONCE):
        stop = min(start + _CODEWORDS_AT_ONCE, code.size)
        out[start:stop] = _encoded(code, np.arange(start, stop)).matrices()
    return Stack.of(code.field, out)
