"""The computations behind `check`: by points where they can be listed, and by ranks of pairs elsewhere."""

import itertools
import math
from typing import Any, NamedTuple

import numpy as np

from verify.algebra import Field, Matrix, matrix, point_count
from verify.algebra.parameters import checked_ambient
from verify.errors import InputError
from verify.kernels import lists, pairs, routes
from verify.kernels.cover import Cover, Overlap
from verify.kernels.jit import Array
from verify.kernels.routes import Points
from verify.kernels.stack import Stack

MAX_PAIR_WORK = 10**12
MAX_LISTED_HOLES = 1_000_000
_GUESSES = 64


class Maximality(NamedTuple):
    """`maximal` is None if that is undecided. If it is False, the space `addable` meets no word."""

    maximal: bool | None
    addable: Matrix | None = None


class Geometry:
    """How the words of a code lie. `words` has shape (size, k, n), in reduced echelon form."""

    def __init__(self, field: Field, words: Array) -> None:
        self.size, self.k, self.n = words.shape
        checked_ambient(field.q, self.n)
        self.field = field
        self.words = Stack.of(field, words)
        self.points = point_count(field.q, self.n)
        self.in_a_word = point_count(field.q, self.k)
        self.cover: Cover | None = None
        self.covered: int | None = None  # the number of points that lie in a word, if they are listed
        self.suspects = np.arange(self.size)  # the words that may meet another

        route = routes.points(field.q, self.k, self.n, self.size)
        if route == Points.MARKED:
            self.cover = Cover(self.words)
            self.covered = self.points - self.cover.hole_count
            self.suspects = self.cover.overlapping
        elif route == Points.SORTED:
            points = self.words.points()
            distinct, counts = np.unique(points, return_counts=True)
            is_shared = np.isin(points, distinct[counts > 1])
            self.covered = len(distinct)
            self.suspects = np.flatnonzero(is_shared.any(axis=0))

    def distances(self) -> dict[int, int]:
        """The number of unordered pairs at each distance. Only pairs of suspects are ranked: the rest are disjoint."""
        suspects = self.words[self.suspects]
        ranked = math.comb(len(suspects), 2)
        if ranked * pairs.work_for_a_pair(suspects) > MAX_PAIR_WORK:
            raise InputError(
                f"{len(suspects):,} words would have to be compared in pairs, which is above the limit of work"
            )
        counts = pairs.distance_counts(suspects) if ranked else {}
        disjoint = 2 * self.k
        counts[disjoint] = counts.get(disjoint, 0) + math.comb(self.size, 2) - ranked
        return {distance: count for distance, count in sorted(counts.items()) if count}

    def holes(self, disjoint: bool) -> int | None:
        """The number of points in no word, if they were listed or the words are known to be `disjoint`."""
        if self.covered is not None:
            return self.points - self.covered
        if disjoint:
            return self.points - self.size * self.in_a_word
        return None

    def hole_points(self) -> Matrix:
        """A vector for each hole, in lexicographic order."""
        if self.cover is None:
            limit = f"{routes.MOST_POINTS:,} points in the space, or {routes.MOST_IN_A_WORD:,} in a word"
            raise InputError(f"the holes cannot be listed: the code is above the limit of {limit}")
        if self.cover.hole_count > MAX_LISTED_HOLES:
            cause = f"there are {self.cover.hole_count:,}, above the limit of {MAX_LISTED_HOLES:,}"
            raise InputError(f"the holes cannot be listed: {cause}")
        return sorted(self.cover.holes().tolist())

    def closest_pair(self, min_distance: int) -> dict[str, Any]:
        """Two words at the minimum distance, and a common vector if they have one."""
        i, j = (0, 1) if min_distance == 2 * self.k else self._pair_at(min_distance)
        common = self._intersection(i, j)
        assert 2 * (self.k - len(common)) == min_distance, "the kernels disagree on a distance"
        return {"pair": [i, j], "vector": common[0] if common else None, "distance": min_distance}

    def _pair_at(self, distance: int) -> list[int]:
        """Two of any three parts of the suspects hold such a pair, so a third of them can be dropped at each turn."""
        left = self.suspects
        while len(left) > 2:
            two_thirds = map(np.concatenate, itertools.combinations(np.array_split(left, 3), 2))
            left = next(some for some in two_thirds if distance in pairs.distance_counts(self.words[some]))
        return left.tolist()

    def overlap(self) -> Overlap:
        """The first pair of words that meet, and a common vector, which the reference arithmetic confirms."""
        i, j = self._first_pair_that_meets()
        return Overlap([i, j], self._intersection(i, j)[0])

    def _intersection(self, i: int, j: int) -> Matrix:
        u = self.words.matrix(i)
        v = self.words.matrix(j)
        common = matrix.intersection(self.field, u, v, lists.echelon)
        for vector in common:
            assert self._lies_in(vector, u) and self._lies_in(vector, v), "the kernels gave no common vector"
        return common

    def _first_pair_that_meets(self) -> tuple[int, int]:
        for i in self.suspects.tolist():
            j = self._meeting(self.words.matrix(i), start=i + 1)
            if j is not None:
                return i, j
        raise AssertionError("no two words meet")

    def _meeting(self, rows: Matrix, start: int = 0) -> int | None:
        """The first word from `start` on that meets this k-space."""
        space = Stack.of(self.field, [rows])
        for first, words in self.words[start:].batches():
            meets = words.above(space.repeated(0, len(words))).ranks() < 2 * self.k
            if meets.any():
                return start + first + int(meets.argmax())
        return None

    def _lies_in(self, vector: list[int], word: Matrix) -> bool:
        """The word is in reduced echelon form, so a vector in it has its coordinates at the pivots."""
        coordinates = [vector[matrix.leading_column(row)] for row in word]
        return matrix.combination(self.field, coordinates, word, self.n) == vector

    def maximality(self, budget: int) -> Maximality:
        """For a partial spread. Where holes abound a random k-space will do; otherwise they are searched."""
        holes = self.points - self.size * self.in_a_word
        if holes < self.in_a_word or self.n < 2 * self.k:
            return Maximality(True)
        if 2 * holes > self.points and (guessed := self._guess(min(_GUESSES, budget // self.size))):
            return Maximality(False, guessed)
        if self.cover is None:
            return Maximality(None)
        search = self.cover.search(budget)
        if search.addable:
            assert self._meeting(search.addable) is None, "the search and the ranks disagree"
            return Maximality(False, search.addable)
        return Maximality(True if search.finished else None)

    def word_against_the_holes(self) -> int | None:
        """For a partial spread whose points are marked: a word that meets every k-space in the span of the holes."""
        assert self.cover
        span = self.cover.span_of_holes()
        shared = self.words.shared_with(span)
        return int(shared.argmax()) if shared.max() > len(span) - self.k else None

    def _guess(self, attempts: int) -> Matrix | None:
        """A random k-space that meets no word."""
        source = np.random.default_rng(0)
        for _ in range(attempts):
            drawn = source.integers(self.field.q, size=(self.k, self.n)).tolist()
            rows = lists.echelon(self.field, drawn)
            if len(rows) == self.k and self._meeting(rows) is None:
                return rows
        return None
