"""Attempts at a partial spread of one space F_q^n: under a prescribed cyclic group, or maximal and of a given size."""

import itertools
import random
from collections.abc import Iterator

import numpy as np

from verify.algebra import Field, Matrix, companion, gaussian_binomial, matrix, point_count
from verify.algebra.polynomial import from_flint, to_flint
from verify.kernels import disjoint_sets
from verify.kernels.jit import Array
from verify.kernels.stack import Stack, every_space, point_vectors

MAX_POINTS = 100_000
MAX_LISTED = 3_000_000  # points of k-spaces; where there are more, each attempt draws so many
_ORDERS = range(3, 32)
_MOST_REPEATS = 50  # draws of a group that was tried, after which all may be tried again
_WORK = 40_000_000  # of one attempt, in sets looked at
_ATTEMPTS_FROM_ONE_START = 4


def all_are_listed(q: int, k: int, n: int) -> bool:
    return gaussian_binomial(n, k, q) * point_count(q, k) <= MAX_LISTED


def _generator(field: Field, n: int, source: random.Random) -> Matrix:
    """A random matrix whose order divides a small number t.

    It has companion matrices on its diagonal, of powers of irreducible polynomials that divide x^t - 1.
    """
    order = min(source.choices(_ORDERS, k=2))
    _, factors = to_flint(field, [field.neg(1), *[0] * (order - 1), 1]).factor()
    powers = [from_flint(field, factor**e) for factor, most in factors for e in range(1, most + 1)]
    divisors = []
    left = n
    while left:
        divisor = source.choice([power for power in powers if len(power) - 1 <= left])
        divisors.append(divisor)
        left -= len(divisor) - 1
    rows: Matrix = []
    for divisor in sorted(divisors):
        before = len(rows)
        rows += [[0] * before + row + [0] * (n - before - len(row)) for row in companion(field, divisor)]
    return rows


def _orbit_names(images: Array) -> Array:
    """For each point, the least point in its orbit under a permutation."""
    names = np.arange(len(images))
    while True:
        lowered = np.minimum(names, names[images])
        if np.array_equal(lowered, names):
            return names
        names = lowered


class Packer:
    """Each attempt takes a fraction of a second, and gives an array of codewords."""

    def __init__(self, field: Field, k: int, n: int, source: random.Random) -> None:
        self.field = field
        self.k = k
        self.n = n
        self.source = source
        vectors = point_vectors(field, n, np.arange(point_count(field.q, n)))
        self.points = Stack.of(field, vectors[:, None])
        self.listed = all_are_listed(field.q, k, n)
        self._choose_among(self._all_spaces() if self.listed else self._drawn_spaces())

    def _choose_among(self, spaces: Stack) -> None:
        self.spaces = spaces
        self.held = np.ascontiguousarray(spaces.points().T)  # the points of each space

    def _all_spaces(self) -> Stack:
        batches = [spaces.matrices() for spaces in every_space(self.field, self.k, self.n)]
        return Stack.of(self.field, np.concatenate(batches))

    def _drawn_spaces(self) -> Stack:
        count = max(1, MAX_LISTED // point_count(self.field.q, self.k) // 4)
        numbers = np.random.default_rng(self.source.getrandbits(64))
        drawn = Stack.of(self.field, numbers.integers(self.field.q, size=(count, self.k, self.n)))
        return drawn[np.flatnonzero(drawn.ranks() == self.k)].echelon()

    def _seed(self) -> Array:
        return np.array([self.source.getrandbits(64) | 1], np.uint64)

    def large(self, goal: int, most: int) -> Iterator[Array]:
        """With at least `goal` codewords, and `most` if it can.

        A new group each time, until draws keep giving old ones.
        """
        tried: set[str] = set()
        repeats = 0
        while True:
            generator = _generator(self.field, self.n, self.source)
            if str(generator) in tried:
                repeats += 1
                if repeats < _MOST_REPEATS:
                    continue
                tried.clear()
            tried.add(str(generator))
            repeats = 0
            yield self._under(generator, goal, most)
            if not self.listed:
                self._choose_among(self._drawn_spaces())

    def varied(self, goal: int, groups: int) -> Iterator[Array]:
        """With `goal` codewords if it can: one attempt under no group, and so many under groups.

        Under no group, every partial spread of that size may come, but the very symmetric ones are rare. So a coin
        decides which attempts are made first.
        """
        under_groups = self.large(goal, goal)
        before = self.source.choice([0, groups])
        yield from itertools.islice(under_groups, before)
        yield self._under(matrix.identity(self.n), goal, goal)
        yield from itertools.islice(under_groups, groups - before)

    def _orbit_lengths(self, images: Array) -> Array:
        """For each space: the length of its orbit, or 0 if that is no partial spread or another space stands for it."""
        lengths = np.empty(len(self.held), np.int64)
        seen = np.full(len(images), -1)
        moved = np.empty(self.held.shape[1], np.int64)
        disjoint_sets.orbit_lengths(self.held, images, seen, moved, lengths)
        return np.maximum(lengths, 0) if self.listed else abs(lengths)

    def _under(self, generator: Matrix, goal: int, most: int) -> Array:
        """Keep the orbits that are partial spreads. Two are disjoint if they meet no common orbit of points."""
        (images,) = self.points.times(generator).echelon().points()
        lengths = self._orbit_lengths(images)
        usable = np.flatnonzero(lengths)
        cells = _orbit_names(images)
        sets = np.sort(cells[self.held[usable]], axis=1)
        reached_points = np.isin(cells, sets).sum()
        if reached_points < goal * point_count(self.field.q, self.k):
            return np.empty((0, self.k, self.n), np.uint16)

        is_repeat = sets[:, 1:] == sets[:, :-1]
        sets[:, 1:][is_repeat] = -1
        problem = disjoint_sets.problem_of(sets, lengths[usable], len(cells))
        choice = disjoint_sets.empty_choice(len(sets), len(cells))
        steps = min(20_000, 2 * goal + _WORK // (len(sets) + 500))
        owners = np.full(len(cells), -1)
        disjoint_sets.tabu(problem, choice, np.zeros(len(sets), np.int64), self._seed(), steps, most, owners)
        chosen = usable[np.unique(owners[owners >= 0])]
        return self._orbits(self.spaces[chosen], lengths[chosen], generator)

    def _orbits(self, spaces: Stack, lengths: Array, generator: Matrix) -> Array:
        codewords = []
        for turn in range(lengths.max()):
            codewords.append(spaces.matrices()[lengths > turn])
            spaces = spaces.times(generator).echelon()
        return np.concatenate(codewords)

    def maximal(self, goal: int) -> Iterator[Array]:
        """Maximal, and as near to `goal` codewords as it comes. Only if all k-spaces are listed."""
        count = len(self.held)
        cells = len(self.points)
        problem = disjoint_sets.problem_of(self.held, np.ones(count), cells)
        room = disjoint_sets.room_for(count, cells)
        steps = 1 + _WORK // (count + 2000)
        while True:
            choice = disjoint_sets.empty_choice(count, cells)
            for _ in range(_ATTEMPTS_FROM_ONE_START):
                owners = np.full(cells, -1)
                disjoint_sets.refill(problem, choice, self._seed(), steps, goal, room, owners)
                yield self.spaces[np.unique(owners[owners >= 0])].matrices()
