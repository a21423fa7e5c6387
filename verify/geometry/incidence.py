"""The computations behind `check`: by points where they can be listed, and by ranks of pairs elsewhere."""

import math
from typing import Any

import numpy as np

from verify.algebra import matrix
from verify.algebra.field import Field
from verify.algebra.matrix import Matrix
from verify.algebra.parameters import point_count
from verify.errors import InputError
from verify.kernels import lists, pairs
from verify.kernels.cover import MAX_POINTS, Cover
from verify.kernels.jit import Array
from verify.kernels.stack import Stack

MAX_PAIR_WORK = 10**12
_MOST_MARKED = 1 << 31
_MOST_SORTED = 1 << 24
_MOST_IN_A_WORD = 1 << 21
_GUESSES = 64


class Geometry:
    """`words` has shape (size, k, n), in reduced echelon form."""

    def __init__(self, field: Field, words: Array) -> None:
        self.field, self.words, (self.size, self.k, self.n) = field, Stack.of(field, words), words.shape
        self.points, self.in_a_word = point_count(field.q, self.n), point_count(field.q, self.k)
        self.cover: Cover | None = None
        self.covered: int | None = None
        self.suspects = np.arange(self.size)  # the words that may meet another
        marked = self.size * self.in_a_word
        if self.points <= MAX_POINTS and self.in_a_word <= _MOST_IN_A_WORD and marked <= _MOST_MARKED:
            self.cover = Cover(self.words)
            self.covered, self.suspects = self.points - self.cover.hole_count, self.cover.overlapping
        elif self.points < 1 << 62 and self.in_a_word <= _MOST_IN_A_WORD and marked <= _MOST_SORTED:
            points = self.words.points()
            distinct, counts = np.unique(points, return_counts=True)
            self.covered = len(distinct)
            self.suspects = np.flatnonzero(np.isin(points, distinct[counts > 1]).any(axis=0))

    def distances(self) -> dict[int, int]:
        suspects, ranked = self.words[self.suspects], math.comb(len(self.suspects), 2)
        if ranked * pairs.work_for_a_pair(suspects) > MAX_PAIR_WORK:
            raise InputError(
                f"{len(suspects):,} words would have to be compared in pairs, which is above the limit of work"
            )
        counts = pairs.distance_counts(suspects) if ranked else {}
        counts[2 * self.k] = counts.get(2 * self.k, 0) + math.comb(self.size, 2) - ranked
        return {distance: count for distance, count in sorted(counts.items()) if count}

    def holes(self, disjoint: bool) -> int | None:
        covered = self.size * self.in_a_word if disjoint and self.covered is None else self.covered
        return None if covered is None else self.points - covered

    def _meeting(self, rows: Matrix, start: int = 0) -> int | None:
        """The first word from `start` on that meets this k-space."""
        space = Stack.of(self.field, [rows])
        for first, words in self.words[start:].batches():
            meets = words.above(space[np.zeros(len(words), int)]).ranks() < 2 * self.k
            if meets.any():
                return start + first + int(meets.argmax())
        return None

    def overlap(self) -> dict[str, Any]:
        """The first pair of words that meet, and a common vector, which the reference arithmetic confirms."""
        candidates = ((i, self._meeting(self.words.matrix(i), i + 1)) for i in self.suspects.tolist())
        i, j = next((i, j) for i, j in candidates if j is not None)
        u, v, n = self.words.matrix(i), self.words.matrix(j), self.n
        zassenhaus = lists.echelon(self.field, [row + row for row in u] + [row + [0] * n for row in v])
        vector = next(row[n:] for row in zassenhaus if not any(row[:n]))
        for rows in (u, v):
            coordinates = [vector[matrix.leading_column(row)] for row in rows]
            assert matrix.combination(self.field, coordinates, rows, n) == vector, "the kernels gave no common vector"
        return {"pair": [i, int(j)], "vector": vector}

    def maximality(self, budget: int) -> tuple[bool | None, dict[str, Any] | None]:
        """For a partial spread. Where holes abound a random k-space will do; otherwise they are searched."""
        holes = self.points - self.size * self.in_a_word
        if holes < self.in_a_word or self.n < 2 * self.k:
            return True, None
        source = np.random.default_rng(0)
        for _ in range(min(_GUESSES, budget // self.size) if 2 * holes > self.points else 0):
            rows = lists.echelon(self.field, source.integers(self.field.q, size=(self.k, self.n)).tolist())
            if len(rows) == self.k and self._meeting(rows) is None:
                return False, {"addable": rows}
        if self.cover is None:
            return None, None
        search = self.cover.search(budget)
        if search.addable is None:
            return (True, None) if search.finished else (None, None)
        assert self._meeting(search.addable) is None, "the search and the ranks disagree"
        return False, {"addable": search.addable}
