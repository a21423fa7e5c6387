"""The t-dimensional subspaces of k-spaces, by their numbers in the Grassmannian.

Two k-spaces are at distance more than 2(k - t) exactly if they share none. So these do for any distance what points do
for partial spreads. If V and a t x k matrix C are in reduced echelon form, then so is CV, and each t-subspace of V is
CV for exactly one such C.
"""

import itertools
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from verify.algebra import Field, Grassmannian, Matrix
from verify.kernels.jit import Array, helper, kernel, subroutine
from verify.kernels.stack import Stack
from verify.kernels.tables import Tables, add, field_tables, mul

_NUMBERS_AT_ONCE = 1 << 20
_STEPS_FOR_A_CELL = 1000  # what it costs to start on one choice of pivots


class Numbering(NamedTuple):
    """What it takes to number the t-subspaces of a k-space of F_q^n."""

    completions: Array  # of the Grassmannian of t-spaces of F_q^n
    choices: Array  # the matrices C, sorted by the column in which their first row starts
    starts: Array  # those whose first row starts in column i are choices[starts[i]:starts[i + 1]]
    product: Array  # room for CV
    leads: Array  # and for its pivots


@lru_cache(16)
def _choices(field: Field, t: int, k: int) -> tuple[Array, Array]:
    spaces = Grassmannian(field, t, k)
    choices = Stack.numbered(spaces, np.arange(spaces.size)).matrices()
    first_pivots = (choices[:, 0] != 0).argmax(axis=1)
    order = np.argsort(first_pivots, kind="stable")
    return choices[order], np.searchsorted(first_pivots[order], np.arange(k + 1))


def _numbering(field: Field, t: int, k: int, n: int) -> Numbering:
    """There must be fewer than 2^63 t-spaces."""
    completions = np.array(Grassmannian(field, t, n).completions, np.int64)
    return Numbering(completions, *_choices(field, t, k), np.empty((t, n), np.uint16), np.empty(t, np.int64))


@subroutine
def _number(tables: Tables, numbering: Numbering, choice: int, rows: Array) -> int:
    """`Grassmannian.index` of one t-subspace of the space with these rows."""
    product = numbering.product
    t, n = product.shape
    for a in range(t):
        for column in range(n):
            product[a, column] = 0
        for i in range(len(rows)):
            c = numbering.choices[choice, a, i]
            if c != 0:
                for column in range(n):
                    product[a, column] = add(tables, product[a, column], mul(tables, c, rows[i, column]))
        lead = 0
        while product[a, lead] == 0:
            lead += 1
        numbering.leads[a] = lead

    number = 0
    placed = t
    for column in range(n - 1, -1, -1):
        if placed > 0 and column == numbering.leads[placed - 1]:
            placed -= 1
        else:
            for a in range(placed - 1, -1, -1):
                number = number * tables.order + product[a, column]
            number += numbering.completions[column + 1, placed + 1]
    return number


@kernel
def _numbers(tables: Tables, numbering: Numbering, spaces: Array, out: Array) -> None:
    for index in range(len(spaces)):
        for choice in range(out.shape[1]):
            out[index, choice] = _number(tables, numbering, choice, spaces[index])


def numbers(spaces: Stack, t: int) -> Array:
    """A row for each space, with the numbers of its t-subspaces. The spaces are in echelon form and of full rank."""
    numbering = _numbering(spaces.field, t, spaces.rows, spaces.n)
    out = np.empty((len(spaces), len(numbering.choices)), np.int64)
    _numbers(field_tables(spaces.field), numbering, spaces.matrices(), out)
    return out


def any_is_shared(spaces: Stack, t: int) -> bool:
    """Whether two of the spaces have a t-subspace in common."""
    in_order = np.sort(numbers(spaces, t), axis=None)
    return bool((in_order[1:] == in_order[:-1]).any())


@helper
def _turned(row: Array, is_free: Array, q: int) -> bool:
    """Count on by one in the free entries of a row. After the last they are all zero again, and this is False."""
    for column in range(len(row)):
        if is_free[column]:
            if row[column] < q - 1:
                row[column] += 1
                return True
            row[column] = 0
    return False


@kernel
def _search_cell(
    tables: Tables, numbering: Numbering, is_taken: Array, is_free: Array, rows: Array, cost: int, budget: int
) -> tuple[bool, int]:
    """Depth first through the echelon forms with the pivots that `rows` has, last row first.

    Row i is kept if none of the t-subspaces that it adds to the span of the later rows is taken. Each of those uses up
    `cost` of the budget. Returns whether `rows` holds a space without a taken subspace, and what is left of the budget.
    """
    k = len(rows)
    i = k - 1
    is_new = True  # row i has not been tried as it stands
    while budget > 0:
        if not is_new and not _turned(rows[i], is_free[i], tables.order):
            if i == k - 1:
                return False, budget
            i += 1
            continue
        choice = numbering.starts[i]
        stop = numbering.starts[i + 1]
        while choice < stop and not is_taken[_number(tables, numbering, choice, rows)]:
            choice += 1
        budget -= cost * (choice - numbering.starts[i] + 1)
        is_new = choice == stop
        if is_new:
            if i == 0:
                return True, budget
            i -= 1
    return False, 0


class Searched(NamedTuple):
    """With no `addable` space, `finished` tells an exhausted Grassmannian from a spent budget."""

    addable: Matrix | None
    finished: bool


def search(codewords: Stack, t: int, budget: int) -> Searched:
    """Look for a k-space that shares no t-subspace with a codeword, in about `budget` steps of one row each."""
    field = codewords.field
    k = codewords.rows
    n = codewords.n
    cost = t * k
    numbering = _numbering(field, t, k, n)
    budget -= cost * len(codewords) * len(numbering.choices)
    if budget <= 0:
        return Searched(None, finished=False)
    is_taken = np.zeros(numbering.completions[0, 0], bool)
    for _, some in codewords.batches(1 + _NUMBERS_AT_ONCE // len(numbering.choices)):
        is_taken[numbers(some, t)] = True

    # Late pivots come first: those cells are the smallest, and many constructions leave them out.
    for backwards in itertools.combinations(reversed(range(n)), k):
        pivots = np.array(backwards[::-1])
        rows = np.zeros((k, n), np.uint16)
        rows[np.arange(k), pivots] = 1
        is_free = (np.arange(n) > pivots[:, None]) & ~rows.any(axis=0)
        budget -= _STEPS_FOR_A_CELL
        found, budget = _search_cell(field_tables(field), numbering, is_taken, is_free, rows, cost, budget)
        if found:
            return Searched(rows.tolist(), finished=True)
        if budget <= 0:
            return Searched(None, finished=False)
    return Searched(None, finished=True)
