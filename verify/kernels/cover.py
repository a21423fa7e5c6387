"""The points that a list of k-spaces covers, and the search for a k-space among those left over."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from verify.algebra.field import Vector
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.matrix import Matrix
from verify.algebra.parameters import point_count
from verify.kernels import dense
from verify.kernels.jit import Array, kernel
from verify.kernels.stack import Stack, every_space, point_offsets, point_vectors
from verify.kernels.tables import Tables, field_tables

_POINTS_AT_ONCE = 1 << 16
_STEPS_FOR_A_CELL = 1000  # what it costs to start on one choice of pivots


@dataclass(frozen=True)
class Search:
    """With no `addable` space, `finished` tells an exhausted Grassmannian from a spent budget."""

    addable: Matrix | None
    finished: bool
    excluded: int


class Overlap(NamedTuple):
    """The indices of two codewords, and a vector in both."""

    pair: list[int]
    vector: Vector


class _Cell(NamedTuple):
    """The echelon forms with one choice of pivots, and how far the search through them is. An entry for each row."""

    pivots: Array
    first: Array  # the holes that start in the row's pivot column are holes[first:last]
    last: Array
    place: Array  # the next of those to try
    kept: Array  # how often the row passed, so that the row above it was tried


class _Prefix(NamedTuple):
    """The pivots among the first columns of an echelon form, and the number of `ways` to fill those columns."""

    columns: int
    pivots: tuple[int, ...]
    ways: int


@kernel
def _mark(points: Array, counts: Array) -> None:
    for point in points.flat:
        counts[point] = min(counts[point] + 1, 2)


@kernel
def _search_cell(
    tables: Tables, offsets: Array, counts: Array, holes: Array, cell: _Cell, rows: Array, span: Array, budget: int
) -> tuple[bool, int]:
    """Depth first through the echelon forms of a cell, last row first.

    Row i runs through the holes that start in its pivot column. It is kept if it is zero in the later pivots, and if
    every point that it adds to the span of the later rows is a hole. That span is the first `size` vectors of `span`.
    Returns whether `rows` holds a k-space of holes, and what is left of the budget.
    """
    pivots = cell.pivots
    place = cell.place
    q = tables.order
    k, n = rows.shape
    i = k - 1
    size = 1
    place[i] = cell.first[i]
    while budget > 0:
        if place[i] == cell.last[i]:
            if i == k - 1:
                return False, budget
            i += 1
            size //= q
            continue

        # Write the next hole into row i, unless it has an entry in a later pivot column.
        number = holes[place[i]] - offsets[pivots[i]]
        place[i] += 1
        budget -= 1
        rows[i, : pivots[i]] = 0
        rows[i, pivots[i]] = 1
        later = i + 1
        for column in range(pivots[i] + 1, n):
            rows[i, column] = number & 1 if q == 2 else number % q
            number = number >> 1 if q == 2 else number // q
            if later < k and column == pivots[later]:
                if rows[i, column]:
                    break
                later += 1
        if later < k:
            continue

        # Go through the points that it adds, up to the first that is covered.
        s = 1
        while s < size and counts[dense.number_of_sum(tables, offsets, pivots[i], rows[i], span[s])] == 0:
            s += 1
        if s == size and i == 0:
            return True, budget
        budget -= s
        if s == size:
            cell.kept[i] += 1
            dense.extend_span(tables, span, size, rows[i])
            budget -= size * q
            i -= 1
            size *= q
            place[i] = cell.first[i]
    return False, 0


class Cover:
    """How often each point of F_q^n lies in one of the codewords: 0, 1, or 2 for more."""

    def __init__(self, codewords: Stack) -> None:
        """The codewords are in echelon form and of full rank."""
        self.codewords = codewords
        self.field = codewords.field
        self.k = codewords.rows
        self.n = codewords.n
        self._offsets = point_offsets(self.field.q, self.n)
        self._at_once = max(1, _POINTS_AT_ONCE // point_count(self.field.q, self.k))  # codewords
        self.counts = np.zeros(self._offsets[-1], np.uint8)
        self.marked = 0
        for _, some in codewords.batches(self._at_once):
            points = some.points()
            _mark(points, self.counts)
            self.marked += points.size

    @property
    def hole_count(self) -> int:
        return len(self.counts) - int(np.count_nonzero(self.counts))

    def holes(self) -> Array:
        return point_vectors(self.field, self.n, np.flatnonzero(self.counts == 0))

    def span_of_holes(self) -> Matrix:
        rows = np.concatenate([self.holes(), np.zeros((1, self.n))])  # a matrix needs a row, even without holes
        reduced = Stack.of(self.field, rows[None]).echelon().matrices()[0]
        return [row for row in reduced[: self.n].tolist() if any(row)]

    @cached_property
    def overlapping(self) -> Array:
        """The indices of the codewords that share a point with another."""
        if self.counts.max() < 2:
            return np.empty(0, np.int64)
        shares = [(self.counts[some.points()] > 1).any(axis=0) for _, some in self.codewords.batches(self._at_once)]
        return np.flatnonzero(np.concatenate(shares))

    def overlap(self) -> Overlap | None:
        """The first codeword that shares a point, the next codeword through that point, and the point."""
        if not len(self.overlapping):
            return None
        suspects = self.codewords[self.overlapping]
        shared = next(point for point in suspects[:1].points().flat if self.counts[point] > 1)
        holds_it = [(some.points() == shared).any(axis=0) for _, some in suspects.batches(self._at_once)]
        through = self.overlapping[np.concatenate(holds_it)]
        (vector,) = point_vectors(self.field, self.n, [shared]).tolist()
        return Overlap(through[:2].tolist(), vector)

    def scan(self) -> tuple[int, int]:
        """Test every k-space, with no pruning. Returns how many there are and how many can be added."""
        tested = 0
        addable = 0
        for spaces in every_space(self.field, self.k, self.n, self._at_once):
            meets_a_codeword = self.counts.take(spaces.points()).max(axis=0)
            tested += len(spaces)
            addable += len(spaces) - int(np.count_nonzero(meets_a_codeword))
        return tested, addable

    def search(self, budget: int) -> Search:
        """Look for a k-space of holes, in about `budget` steps of one point each.

        Two pruning rules are used. A row of an echelon form is a point of the space, so it must be a hole,
        and no pivot lies where no hole starts. And if the last rows already span a covered point, so does every
        way to finish them. `excluded` adds up the spaces that these rules dispose of.
        """
        q = self.field.q
        k = self.k
        tables = field_tables(self.field)
        completions = Grassmannian(self.field, k, self.n).completions
        holes = self._hole_numbers()
        starts = np.searchsorted(holes, self._offsets.astype(np.int32))  # of the holes that start in each column
        can_be_pivot = (np.diff(starts) > 0).tolist()
        rows = np.zeros((k, self.n), np.uint16)
        span = np.zeros((q ** (k - 1), self.n), np.uint16)

        excluded = 0
        pending = [_Prefix(columns=0, pivots=(), ways=1)]
        while pending:
            column, pivots, ways = pending.pop()
            if len(pivots) + sum(can_be_pivot[column:]) < k:
                excluded += ways * completions[column][len(pivots)]
            elif len(pivots) == k:
                columns = np.array(pivots)
                cell = _Cell(columns, starts[columns], starts[columns + 1], np.zeros(k, int), np.zeros(k, int))
                budget -= _STEPS_FOR_A_CELL
                found, budget = _search_cell(tables, self._offsets, self.counts, holes, cell, rows, span, budget)
                if found:
                    return Search(rows.tolist(), finished=True, excluded=excluded)
                if budget <= 0:
                    return Search(None, finished=False, excluded=excluded)
                excluded += self._excluded_in(cell)
            else:
                if can_be_pivot[column]:
                    pending.append(_Prefix(column + 1, (*pivots, column), ways))
                else:
                    excluded += ways * completions[column + 1][len(pivots) + 1]
                pending.append(_Prefix(column + 1, pivots, ways * q ** len(pivots)))
        return Search(None, finished=True, excluded=excluded)

    def _hole_numbers(self) -> Array:
        """In 32 bits each, and found piecemeal, since a large space can be mostly holes."""
        found = []
        for start in range(0, len(self.counts), _POINTS_AT_ONCE):
            is_hole = self.counts[start : start + _POINTS_AT_ONCE] == 0
            found.append((start + np.flatnonzero(is_hole)).astype(np.int32))
        return np.concatenate(found)

    def _excluded_in(self, cell: _Cell) -> int:
        """The spaces that a finished search of a cell has ruled out, counted from the rows that it kept.

        Each row that was not kept rules out all ways to fill the rows above it.
        """
        q = self.field.q
        free = [self.n - pivot - (self.k - i) for i, pivot in enumerate(cell.pivots.tolist())]  # entries of row i
        kept = [*cell.kept.tolist(), 1]
        excluded = 0
        for i in range(self.k):
            possible = kept[i + 1] * q ** free[i]
            excluded += (possible - kept[i]) * q ** sum(free[:i])
        return excluded
