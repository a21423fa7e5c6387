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

MAX_POINTS = 1 << 28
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
    tables: Tables, offsets: Array, counts: Array, pivots: Array, work: tuple[Array, ...], budget: int
) -> tuple[bool, int]:
    """Depth first through the echelon forms with these pivots, last row first.

    A row is kept if every point that it adds is a hole. `cut[i]` counts the choices of row i that were
    not. Returns whether `rows` holds a k-space of holes, and what is left of the budget.
    """
    rows, span, choice, cut = work
    q, (k, n) = tables[1], rows.shape
    i, size = k - 1, 1
    choice[i] = -1
    while budget > 0:
        choice[i] += 1
        number, later = choice[i], i + 1
        rows[i, :] = 0
        rows[i, pivots[i]] = 1
        for column in range(pivots[i] + 1, n):
            if later < k and column == pivots[later]:
                later += 1
            else:
                rows[i, column] = number % q
                number //= q
        if number:  # every choice of this row has been tried
            if i == k - 1:
                return False, budget
            i, size = i + 1, size // q
            continue
        s = 0
        while s < size and counts[dense.number_of_sum(tables, offsets, pivots[i], rows[i], span[s])] == 0:
            s += 1
        if s == size and i == 0:
            return True, budget
        budget -= s + 1
        if s < size:
            cut[i] += 1
        else:
            dense.extend_span(tables, span, size, rows[i])
            i, size = i - 1, size * q
            choice[i] = -1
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

        Two pruning rules are used. A row of an echelon form is a point of the space, so it cannot start in
        a column where no hole starts. And if the last rows already span a covered point, so does every
        way to finish them. `excluded` adds up the spaces that these rules dispose of.
        """
        q, k, n = self.field.q, self.k, self.n
        completions = Grassmannian(self.field, k, n).completions
        usable = [not self.counts[a:b].all() for a, b in zip(self._offsets, self._offsets[1:], strict=False)]
        rows, span = np.zeros((k, n), np.uint16), np.zeros((q ** (k - 1), n), np.uint16)
        excluded = 0
        pending: list[tuple[int, tuple[int, ...], int]] = [(0, (), 1)]  # column, pivots, ways so far
        while pending:
            column, pivots, ways = pending.pop()
            if len(pivots) + sum(usable[column:]) < k:
                excluded += ways * completions[column][len(pivots)]
            elif len(pivots) == k:
                cut = np.zeros(k, np.int64)
                work = (rows, span, np.zeros(k, np.int64), cut)
                found, budget = _search_cell(
                    field_tables(self.field), self._offsets, self.counts, np.array(pivots), work, budget - 1000
                )
                if found or budget <= 0:
                    return Search(rows.tolist() if found else None, found, excluded)
                free = [n - pivot - (k - i) for i, pivot in enumerate(pivots)]
                excluded += sum(int(cut[i]) * q ** sum(free[:i]) for i in range(k))
            else:
                if usable[column]:
                    pending.append((column + 1, (*pivots, column), ways))
                else:
                    excluded += ways * completions[column + 1][len(pivots) + 1]
                pending.append((column + 1, pivots, ways * q ** len(pivots)))
        return Search(None, True, excluded)
