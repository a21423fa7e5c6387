"""How the codewords of a listed code lie: by points where they can be listed, and by ranks of pairs elsewhere."""

import itertools
import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from verify.algebra import Matrix, gaussian_binomial, matrix, point_count
from verify.algebra.parameters import checked_ambient
from verify.errors import InputError
from verify.kernels import lists, pairs, routes, subspaces
from verify.kernels.cover import Cover, Overlap
from verify.kernels.jit import Array
from verify.kernels.routes import Points
from verify.kernels.stack import Stack

MAX_PAIR_WORK = 10**12
MAX_LISTED_HOLES = 1_000_000
MAX_MARKED_SUBSPACES = 1 << 28
_GUESSES = 64


class Maximality(NamedTuple):
    """`maximal` is None if that is undecided. If it is False, the space `addable` can be added."""

    maximal: bool | None
    addable: Matrix | None = None


class _Covered(NamedTuple):
    points: int | None  # the number of points that lie in a codeword, if they are listed
    suspects: Array  # the codewords that may meet another


class Incidence:
    """The `codewords` are in reduced echelon form. Each part is worked out when it is first asked for."""

    def __init__(self, codewords: Stack) -> None:
        self.codewords = codewords
        self.field = codewords.field
        self.size = len(codewords)
        self.k = codewords.rows
        self.n = codewords.n
        checked_ambient(self.field.q, self.n)
        self.points = point_count(self.field.q, self.n)
        self.in_a_codeword = point_count(self.field.q, self.k)
        self._route = routes.points(self.field.q, self.k, self.n, self.size)

    @cached_property
    def cover(self) -> Cover | None:
        """None if the space is too large for its points to be marked."""
        return Cover(self.codewords) if self._route == Points.MARKED else None

    @cached_property
    def _covered(self) -> _Covered:
        if self.cover:
            return _Covered(self.points - self.cover.hole_count, self.cover.overlapping)
        if self._route == Points.NOT_LISTED:
            return _Covered(None, np.arange(self.size))
        points = self.codewords.points()
        distinct, counts = np.unique(points, return_counts=True)
        is_shared = np.isin(points, distinct[counts > 1])
        return _Covered(len(distinct), np.flatnonzero(is_shared.any(axis=0)))

    @property
    def any_two_meet(self) -> bool:
        if self._covered.points is not None:
            return len(self._covered.suspects) > 0
        return not set(self.distances) <= {2 * self.k}

    @cached_property
    def min_distance(self) -> int | None:
        if not routes.sorts_subspaces(self.field.q, self.k, self.n, self.size):
            return min(self.distances, default=None)
        shared = next((t for t in range(self.k, 0, -1) if subspaces.any_is_shared(self.codewords, t)), 0)
        return 2 * (self.k - shared)

    @cached_property
    def distances(self) -> dict[int, int]:
        """The number of unordered pairs at each distance. Only pairs of suspects are ranked: the rest are disjoint."""
        suspects = self.codewords[self._covered.suspects]
        ranked = math.comb(len(suspects), 2)
        if ranked * pairs.work_for_a_pair(suspects) > MAX_PAIR_WORK:
            raise InputError(
                f"{len(suspects):,} codewords would have to be compared in pairs, which is above the limit of work"
            )
        counts = pairs.distance_counts(suspects) if ranked else {}
        disjoint = 2 * self.k
        counts[disjoint] = counts.get(disjoint, 0) + math.comb(self.size, 2) - ranked
        return {distance: count for distance, count in sorted(counts.items()) if count}

    def holes(self, disjoint: bool) -> int | None:
        """The number of points in no codeword, if they were listed or the codewords are known to be `disjoint`."""
        if self._covered.points is not None:
            return self.points - self._covered.points
        if disjoint:
            return self.points - self.size * self.in_a_codeword
        return None

    def hole_points(self) -> Matrix:
        """A vector for each hole, in lexicographic order."""
        if self.cover is None:
            limit = f"{routes.MOST_POINTS:,} points in the space, or {routes.MOST_IN_A_CODEWORD:,} in a codeword"
            raise InputError(f"the holes cannot be listed: the code is above the limit of {limit}")
        if self.cover.hole_count > MAX_LISTED_HOLES:
            cause = f"there are {self.cover.hole_count:,}, above the limit of {MAX_LISTED_HOLES:,}"
            raise InputError(f"the holes cannot be listed: {cause}")
        return sorted(self.cover.holes().tolist())

    def closest_pair(self, min_distance: int) -> dict[str, Any]:
        """Two codewords at the minimum distance, and a common vector if they have one."""
        i, j = (0, 1) if min_distance == 2 * self.k else self._pair_at(min_distance)
        common = self._intersection(i, j)
        assert 2 * (self.k - len(common)) == min_distance, "the kernels disagree on a distance"
        return {"pair": [i, j], "vector": common[0] if common else None, "distance": min_distance}

    def _pair_at(self, distance: int) -> list[int]:
        """Two of any three parts of the suspects hold such a pair, so a third of them can be dropped at each turn."""
        left = self._covered.suspects
        while len(left) > 2:
            two_thirds = map(np.concatenate, itertools.combinations(np.array_split(left, 3), 2))
            left = next(some for some in two_thirds if distance in pairs.distance_counts(self.codewords[some]))
        return left.tolist()

    def overlap(self) -> Overlap:
        """The first pair of codewords that meet, and a common vector, which the reference arithmetic confirms."""
        i, j = self._first_pair_that_meets()
        return Overlap([i, j], self._intersection(i, j)[0])

    def _intersection(self, i: int, j: int) -> Matrix:
        u = self.codewords.matrix(i)
        v = self.codewords.matrix(j)
        common = matrix.intersection(self.field, u, v, lists.echelon)
        for vector in common:
            assert self._lies_in(vector, u) and self._lies_in(vector, v), "the kernels gave no common vector"
        return common

    def _first_pair_that_meets(self) -> tuple[int, int]:
        for i in self._covered.suspects.tolist():
            j = self._first_closer_than(2 * self.k, self.codewords.matrix(i), start=i + 1)
            if j is not None:
                return i, j
        raise AssertionError("no two codewords meet")

    def _first_closer_than(self, distance: int, rows: Matrix, start: int = 0) -> int | None:
        """The first codeword from `start` on whose distance from this k-space is less."""
        space = Stack.of(self.field, [rows])
        for first, codewords in self.codewords[start:].batches():
            is_closer = codewords.distances(space.repeated(0, len(codewords)), self.k, self.k) < distance
            if is_closer.any():
                return start + first + int(is_closer.argmax())
        return None

    def _lies_in(self, vector: list[int], codeword: Matrix) -> bool:
        """The codeword is in reduced echelon form, so a vector in it has its coordinates at the pivots."""
        coordinates = [vector[matrix.leading_column(row)] for row in codeword]
        return matrix.combination(self.field, coordinates, codeword, self.n) == vector

    def maximality(self, budget: int) -> Maximality:
        """For a partial spread. Where holes abound a random k-space will do; otherwise they are searched."""
        holes = self.points - self.size * self.in_a_codeword
        if holes < self.in_a_codeword or self.n < 2 * self.k:
            return Maximality(True)
        if 2 * holes > self.points and (guessed := self._guess(2 * self.k, budget)):
            return Maximality(False, guessed)
        if self.cover is None:
            return Maximality(None)
        search = self.cover.search(budget)
        return self._confirmed(2 * self.k, search.addable, search.finished)

    def maximality_at(self, distance: int, budget: int) -> Maximality:
        """For a code with no two codewords closer than `distance`: whether a k-space can be added, keeping it so."""
        half = (distance + 1) // 2
        if half <= 0:
            return Maximality(False, self.codewords.matrix(0))
        if half > min(self.k, self.n - self.k):  # no two k-spaces are so far apart
            return Maximality(True)
        if half == self.k:
            return self.maximality(budget)
        if guessed := self._guess(distance, budget):
            return Maximality(False, guessed)

        # Taking duals keeps all distances, and the smaller spaces have fewer subspaces.
        by_duals = 2 * self.k > self.n
        spaces = self.codewords.duals() if by_duals else self.codewords
        t = spaces.rows - half + 1
        if gaussian_binomial(self.n, t, self.field.q) > MAX_MARKED_SUBSPACES:
            return Maximality(None)
        addable, finished = subspaces.search(spaces, t, budget)
        if addable and by_duals:
            addable = Stack.of(self.field, [addable]).duals().matrix(0)
        return self._confirmed(distance, addable, finished)

    def _confirmed(self, distance: int, addable: Matrix | None, finished: bool) -> Maximality:
        """What a search comes to."""
        if addable:
            assert self._first_closer_than(distance, addable) is None, "the search and the ranks disagree"
            return Maximality(False, addable)
        return Maximality(True if finished else None)

    def codeword_against_the_holes(self) -> int | None:
        """For a partial spread whose points are marked: one that meets every k-space in the span of the holes."""
        assert self.cover
        span = self.cover.span_of_holes()
        shared = self.codewords.shared_with(span)
        return int(shared.argmax()) if shared.max() > len(span) - self.k else None

    def _guess(self, distance: int, budget: int) -> Matrix | None:
        """A random k-space to which no codeword is closer than `distance`."""
        source = np.random.default_rng(0)
        for _ in range(min(_GUESSES, budget // max(1, self.size))):
            drawn = source.integers(self.field.q, size=(self.k, self.n)).tolist()
            rows = lists.echelon(self.field, drawn)
            if len(rows) == self.k and self._first_closer_than(distance, rows) is None:
                return rows
        return None
