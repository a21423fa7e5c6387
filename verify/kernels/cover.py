"""The points that a list of k-spaces covers, and the search for a k-space among those left over."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from verify.algebra.field import Vector
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.matrix import Matrix
from verify.kernels import dense
from verify.kernels.jit import Array, kernel
from verify.kernels.stack import Stack, every_space, point_offsets, point_vectors
from verify.kernels.tables import Tables, field_tables

MAX_POINTS = 1 << 26
_POINTS_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class Search:
    """With no `addable` space, `finished` tells an exhausted Grassmannian from a spent budget."""

    addable: Matrix | None
    finished: bool
    excluded: int


@kernel
def _mark(points: Array, counts: Array) -> None:
    for point in points.flat:
        counts[point] = min(counts[point] + 1, 2)


@kernel
def _search_cell(
    tables: Tables, offsets: Array, counts: Array, holes: Array, cell: Array, rows: Array, span: Array, budget: int
) -> tuple[bool, int]:
    """Depth first through the echelon forms with given pivots, last row first.

    Row i runs through the holes that start in column pivots[i], which are holes[first[i]:last[i]]. It is
    kept if it is zero in the later pivots and every point that it adds is a hole; `kept[i]` counts those.
    Returns whether `rows` holds a k-space of holes, and what is left of the budget.
    """
    pivots, first, last, place, kept = cell[0], cell[1], cell[2], cell[3], cell[4]
    q, (k, n) = tables[1], rows.shape
    i, size = k - 1, 1
    place[i] = first[i]
    while budget > 0:
        if place[i] == last[i]:
            if i == k - 1:
                return False, budget
            i, size = i + 1, size // q
            continue
        number, later = holes[place[i]] - offsets[pivots[i]], i + 1
        place[i] += 1
        budget -= 1
        rows[i, : pivots[i]] = 0
        rows[i, pivots[i]] = 1
        for column in range(pivots[i] + 1, n):
            rows[i, column] = number & 1 if q == 2 else number % q
            number = number >> 1 if q == 2 else number // q
            if later < k and column == pivots[later]:
                if rows[i, column]:
                    break
                later += 1
        if later < k:
            continue
        s = 1
        while s < size and counts[dense.number_of_sum(tables, offsets, pivots[i], rows[i], span[s])] == 0:
            s += 1
        if s == size and i == 0:
            return True, budget
        budget -= s
        if s == size:
            kept[i] += 1
            dense.extend_span(tables, span, size, rows[i])
            budget -= size * q
            i, size = i - 1, size * q
            place[i] = first[i]
    return False, 0


class Cover:
    """How often each point of F_q^n lies in one of the words: 0, 1, or 2 for more."""

    def __init__(self, words: Stack) -> None:
        """The words are in echelon form and of full rank."""
        self.words, self.field, self.k, self.n = words, words.field, words.rows, words.n
        q = self.field.q
        self._offsets = point_offsets(q, self.n)
        self._at_once = max(1, _POINTS_AT_ONCE * (q - 1) // (q**self.k - 1))
        self.counts = np.zeros(self._offsets[-1], np.uint8)
        self.marked = 0
        for _, some in words.batches(self._at_once):
            points = some.points()
            _mark(points, self.counts)
            self.marked += points.size

    @property
    def hole_count(self) -> int:
        return len(self.counts) - int(np.count_nonzero(self.counts))

    def holes(self) -> Array:
        return point_vectors(self.field, self.n, np.flatnonzero(self.counts == 0))

    def span_of_holes(self) -> Matrix:
        rows = np.concatenate([self.holes(), np.zeros((1, self.n))])
        return [row for row in Stack.of(self.field, rows[None]).echelon().matrices()[0, : self.n].tolist() if any(row)]

    @cached_property
    def overlapping(self) -> Array:
        """The indices of the words that share a point with another."""
        if self.counts.max() < 2:
            return np.empty(0, np.int64)
        batches = self.words.batches(self._at_once)
        return np.flatnonzero(np.concatenate([(self.counts[s.points()] > 1).any(axis=0) for _, s in batches]))

    def overlap(self) -> tuple[list[int], Vector] | None:
        """The first word that shares a point, the next word through that point, and the point."""
        if not len(self.overlapping):
            return None
        shared = next(p for p in self.words[self.overlapping[:1]].points()[:, 0] if self.counts[p] > 1)
        batches = self.words[self.overlapping].batches(self._at_once)
        through = np.concatenate([(some.points() == shared).any(axis=0) for _, some in batches])
        return self.overlapping[through][:2].tolist(), point_vectors(self.field, self.n, [shared])[0].tolist()

    def scan(self) -> tuple[int, int]:
        """Test every k-space, with no pruning. Returns how many there are and how many can be added."""
        tested = addable = 0
        for spaces in every_space(self.field, self.k, self.n, self._at_once):
            tested += len(spaces)
            addable += len(spaces) - int(np.count_nonzero(self.counts.take(spaces.points()).max(axis=0)))
        return tested, addable

    def search(self, budget: int) -> Search:
        """Look for a k-space of holes, in about `budget` steps of one point each.

        Two pruning rules are used. A row of an echelon form is a point of the space, so it must be a hole,
        and no pivot lies where no hole starts. And if the last rows already span a covered point, so does every
        way to finish them. `excluded` adds up the spaces that these rules dispose of.
        """
        q, k, n = self.field.q, self.k, self.n
        completions = Grassmannian(self.field, k, n).completions
        chunks = range(0, len(self.counts), _POINTS_AT_ONCE)
        holes = np.concatenate(
            [(a + np.flatnonzero(self.counts[a : a + _POINTS_AT_ONCE] == 0)).astype(np.int32) for a in chunks]
        )
        bounds = np.searchsorted(holes, self._offsets.astype(np.int32))
        usable = (np.diff(bounds) > 0).tolist()
        rows, span = np.zeros((k, n), np.uint16), np.zeros((q ** (k - 1), n), np.uint16)
        excluded = 0
        pending: list[tuple[int, tuple[int, ...], int]] = [(0, (), 1)]  # column, pivots, ways so far
        while pending:
            column, pivots, ways = pending.pop()
            if len(pivots) + sum(usable[column:]) < k:
                excluded += ways * completions[column][len(pivots)]
            elif len(pivots) == k:
                cell = np.array([pivots, bounds[:-1][list(pivots)], bounds[1:][list(pivots)], [0] * k, [0] * k])
                found, budget = _search_cell(
                    field_tables(self.field), self._offsets, self.counts, holes, cell, rows, span, budget - 1000
                )
                if found or budget <= 0:
                    return Search(rows.tolist() if found else None, found, excluded)
                free, kept = [n - pivot - (k - i) for i, pivot in enumerate(pivots)], [*cell[4].tolist(), 1]
                excluded += sum((kept[i + 1] * q ** free[i] - kept[i]) * q ** sum(free[:i]) for i in range(k))
            else:
                if usable[column]:
                    pending.append((column + 1, (*pivots, column), ways))
                else:
                    excluded += ways * completions[column + 1][len(pivots) + 1]
                pending.append((column + 1, pivots, ways * q ** len(pivots)))
        return Search(None, True, excluded)
