"""Attempts at a partial spread of one space F_q^n: under a prescribed cyclic group, or maximal and of a given size."""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np

from verify.algebra import Field, Matrix, companion, gaussian_binomial, matrix, point_count
from verify.algebra.polynomial import from_flint, to_flint
from verify.kernels import packing
from verify.kernels.jit import Array
from verify.kernels.stack import Stack, every_space, point_vectors

MAX_POINTS = 100_000
MAX_LISTED = 3_000_000  # points of k-spaces; where there are more, each attempt draws so many
_ORDERS = range(3, 32)
_WORK = 40_000_000  # of one attempt, in sets looked at


def all_are_listed(q: int, k: int, n: int) -> bool:
    return gaussian_binomial(n, k, q) * point_count(q, k) <= MAX_LISTED


def _generator(field: Field, n: int, source: random.Random) -> Matrix | None:
    """A matrix in rational canonical form whose order divides a small number, if this draw gives one."""
    order = min(source.choices(_ORDERS, k=2))
    _, factors = to_flint(field, [field.neg(1), *[0] * (order - 1), 1]).factor()
    powers = [from_flint(field, factor**e) for factor, most in factors for e in range(1, most + 1)]
    divisors, left = [], n
    while left:
        divisors.append(source.choice([f for f in powers if len(f) - 1 <= left]))
        left -= len(divisors[-1]) - 1
    rows: Matrix = []
    for divisor in sorted(divisors):
        rows += [[0] * len(rows) + row + [0] * (n - len(rows) - len(row)) for row in companion(field, divisor)]
    return None if rows == matrix.identity(n) else rows


def _problem(sets: Array, weights: Array, cells: int) -> tuple[Any, Any]:
    """The sets with, for each cell, those that hold it; and the state in which none is chosen."""
    order = np.argsort(sets.ravel(), kind="stable")
    starts = np.searchsorted(sets.ravel()[order], np.arange(cells + 1))
    problem = (
        np.ascontiguousarray(sets, np.int32),
        weights.astype(np.int32),
        starts,
        (order // sets.shape[1]).astype(np.int32),
    )
    return problem, (
        np.full(cells, -1),
        np.zeros(len(sets), np.int32),
        np.zeros(len(sets), np.int64),
        np.zeros(2, np.int64),
    )


class Packer:
    """Each attempt takes a fraction of a second, and gives an array of words."""

    def __init__(self, field: Field, k: int, n: int, source: random.Random) -> None:
        self.field, self.k, self.n, self.source = field, k, n, source
        self.points = Stack.of(field, point_vectors(field, n, np.arange(point_count(field.q, n)))[:, None])
        self.listed = all_are_listed(field.q, k, n)
        self.spaces = (
            Stack.of(field, np.concatenate([s.matrices() for s in every_space(field, k, n)]))
            if self.listed
            else self._drawn()
        )
        self.held = np.ascontiguousarray(self.spaces.points().T)

    def _drawn(self) -> Stack:
        shape = max(1, MAX_LISTED // point_count(self.field.q, self.k) // 4), self.k, self.n
        drawn = Stack.of(
            self.field, np.random.default_rng(self.source.getrandbits(64)).integers(self.field.q, size=shape)
        )
        return drawn[np.flatnonzero(drawn.ranks() == self.k)].echelon()

    def _seed(self) -> Array:
        return np.array([self.source.getrandbits(64) | 1], np.uint64)

    def large(self, goal: int, most: int) -> Iterator[Array]:
        """With at least `goal` words, and `most` if it can. A new group each time, until draws keep giving old ones."""
        tried, repeats = set[str](), 0
        while True:
            generator = _generator(self.field, self.n, self.source) or matrix.identity(self.n)
            if str(generator) in tried and (repeats := repeats + 1) < 50:
                continue
            tried, repeats = {str(generator)} | (tried if repeats < 50 else set()), 0
            yield self._under(generator, goal, most)
            if not self.listed:
                self.spaces = self._drawn()
                self.held = np.ascontiguousarray(self.spaces.points().T)

    def _under(self, generator: Matrix, goal: int, most: int) -> Array:
        """Keep the orbits that are partial spreads. Two are disjoint if they meet no common orbit of points."""
        images, lengths = self.points.times(generator).echelon().points()[0], np.empty(len(self.held), np.int64)
        packing.orbit_lengths(
            self.held, images, np.full(len(images), -1), np.empty(self.held.shape[1], np.int64), lengths
        )
        good = np.flatnonzero(lengths > 0 if self.listed else lengths)
        cells = np.arange(len(images))
        while (cells != (least := np.minimum(cells, cells[images]))).any():
            cells = least
        sets, weights = np.sort(cells[self.held[good]], axis=1), abs(lengths[good])
        words = [np.empty((0, self.k, self.n), np.uint16)]
        if np.isin(cells, sets).sum() >= goal * self.held.shape[1]:  # they reach enough points
            sets[:, 1:][sets[:, 1:] == sets[:, :-1]] = -1
            best, steps = np.full(len(images), -1), min(20_000, 2 * goal + _WORK // (len(good) + 500))
            problem, state = _problem(sets, weights, len(images))
            packing.tabu(problem, state, np.zeros(len(good), np.int64), self._seed(), steps, most, best)
            chosen = np.unique(best[best >= 0])
            moved = self.spaces[good[chosen]]
            for turn in range(weights[chosen].max()):
                words.append(moved.matrices()[weights[chosen] > turn])
                moved = moved.times(generator).echelon()
        return np.concatenate(words)

    def maximal(self, goal: int) -> Iterator[Array]:
        """Only if all k-spaces are listed. It starts afresh now and then."""
        count, cells = len(self.held), len(self.points)
        while True:
            problem, state = _problem(self.held, np.ones(count), cells)
            for _ in range(4):
                best, scratch = np.full(cells, -1), np.empty(count + 2 * cells + 10, np.int64)
                packing.refill(problem, state, self._seed(), 1 + _WORK // (count + 2000), goal, scratch, best)
                yield self.spaces[np.unique(best[best >= 0])].matrices()
