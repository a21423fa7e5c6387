"""The largest code in a small Grassmannian, by exact search. No bound of the paper is used to prune.

A code is a clique in the graph that joins spaces which are far enough apart. A set of vertices is an integer with a
bit for each.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from verify.algebra.field import Field
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.matrix import Matrix
from verify.algebra.subspace import Subspace

MAX_STEPS = 50_000_000  # vertices coloured


class SearchTooLong(Exception):
    """The budget is spent, so nothing is known about the optimum."""


@dataclass(frozen=True)
class Optimum:
    """A largest code, and the number of nodes of the search that found it."""

    spaces: list[Subspace]
    nodes: int

    @property
    def codewords(self) -> list[Matrix]:
        return [space.rows for space in self.spaces]


class Clique(NamedTuple):
    vertices: list[int]
    nodes: int


def _colouring(candidates: int, neighbours: list[int]) -> list[tuple[int, int]]:
    """Greedy (vertex, colour) pairs, by colour. A clique has at most one vertex of each colour."""
    coloured = []
    colour = 0
    while candidates:
        colour += 1
        free = candidates  # those that can still get this colour
        while free:
            lowest = free & -free
            vertex = lowest.bit_length() - 1
            coloured.append((vertex, colour))
            candidates ^= lowest
            free &= ~(neighbours[vertex] | lowest)
    return coloured


class _CliqueSearch:
    def __init__(self, neighbours: list[int], above: int) -> None:
        self.neighbours = neighbours
        self.best: list[int] = []
        self.to_beat = above
        self.nodes = 0
        self.steps = 0

    def grow(self, clique: list[int], candidates: int) -> None:
        """Try every way to add candidates to the clique that could beat the best so far."""
        self.nodes += 1
        self.steps += candidates.bit_count()
        if self.steps > MAX_STEPS:
            raise SearchTooLong(f"the search for the optimum was stopped after {MAX_STEPS:,} steps")
        coloured = _colouring(candidates, self.neighbours)
        # The greedy colouring leaves a vertex alone in its colour only if it is joined to all of later colours.
        colours = {colour for _, colour in coloured}
        all_are_joined = len(colours) == len(coloured)
        if all_are_joined:
            if len(clique) + len(coloured) > self.to_beat:
                self.best = clique + [vertex for vertex, _ in coloured]
                self.to_beat = len(self.best)
            return
        for vertex, colour in reversed(coloured):
            if len(clique) + colour <= self.to_beat:
                return
            self.grow([*clique, vertex], candidates & self.neighbours[vertex])
            candidates ^= 1 << vertex


def largest_clique(neighbours: list[int], start: list[int], above: int = 0) -> Clique:
    """A largest clique through the vertices `start`, or none if it has at most `above` vertices."""
    candidates = (1 << len(neighbours)) - 1
    for vertex in start:
        candidates &= neighbours[vertex]
    search = _CliqueSearch(neighbours, above)
    search.grow(start, candidates)
    return Clique(search.best, search.nodes)


def _graph(spaces: list[Subspace], most_shared: int) -> list[int]:
    """For each space, the set of those with which it shares at most so many vectors."""
    vectors_of = [list(map(tuple, space.vectors())) for space in spaces]
    places: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for place, vectors in enumerate(vectors_of):
        for vector in vectors:
            places[vector].append(place)
    holders = {vector: np.array(found) for vector, found in places.items()}  # the spaces that hold each vector

    neighbours = []
    for vectors in vectors_of:
        shared = np.bincount(np.concatenate([holders[vector] for vector in vectors]))  # with each space
        as_bytes = np.packbits(shared <= most_shared, bitorder="little").tobytes()
        neighbours.append(int.from_bytes(as_bytes, "little"))
    return neighbours


@cache
def largest_code(field: Field, k: int, n: int, d: int, above: int = 0) -> Optimum:
    """A largest set of k-spaces at distance at least d, or no codewords if it has at most `above`.

    GL(n, q) preserves distances, and is transitive on k-spaces and on pairs of disjoint ones. So the first
    codeword may be fixed, and for d = 2k the second too.
    """
    # Any order is sound. This one brings together spaces that share their last rows, which colours well.
    spaces = sorted(Grassmannian(field, k, n), key=lambda space: space.basis[::-1])
    neighbours = _graph(spaces, most_shared=field.q ** (k - d // 2))
    start = [0]
    if d == 2 * k and neighbours[0]:
        start.append(neighbours[0].bit_length() - 1)
    clique = largest_clique(neighbours, start, above)
    return Optimum([spaces[vertex] for vertex in clique.vertices], clique.nodes)
