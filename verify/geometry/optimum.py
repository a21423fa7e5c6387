"""The largest code in a small Grassmannian, by exact search. No bound of the paper is used to prune."""

from dataclasses import dataclass
from functools import cache

from verify.algebra.field import Field
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.subspace import Subspace

MAX_STEPS = 50_000_000  # vertices coloured


class SearchTooLong(Exception):
    """The budget is spent, so nothing is known about the optimum."""


@dataclass(frozen=True)
class Optimum:
    words: list[Subspace]
    nodes: int


def _colouring(candidates: int, neighbours: list[int]) -> list[tuple[int, int]]:
    """Greedy (vertex, colour) pairs, by colour. A clique has at most one vertex of each colour."""
    coloured, colour = [], 0
    while candidates:
        colour, free = colour + 1, candidates
        while free:
            vertex = (free & -free).bit_length() - 1
            coloured.append((vertex, colour))
            candidates ^= 1 << vertex
            free &= ~neighbours[vertex] & ~(1 << vertex)
    return coloured


def largest_clique(neighbours: list[int], start: list[int], above: int = 0) -> tuple[list[int], int]:
    """A largest clique through the vertices `start`, or none if it has at most `above`; and the nodes visited."""
    best, nodes, steps = list[int](), 0, 0

    def grow(clique: list[int], candidates: int) -> None:
        nonlocal best, nodes, steps
        nodes, steps = nodes + 1, steps + candidates.bit_count()
        if steps > MAX_STEPS:
            raise SearchTooLong(f"the search for the optimum was stopped after {MAX_STEPS:,} steps")
        coloured = _colouring(candidates, neighbours)
        if all(candidates & ~neighbours[vertex] == 1 << vertex for vertex, _ in coloured):
            if len(clique) + len(coloured) > max(len(best), above):
                best = clique + [vertex for vertex, _ in coloured]
            return
        for vertex, colour in reversed(coloured):
            if len(clique) + colour <= max(len(best), above):
                return
            grow([*clique, vertex], candidates & neighbours[vertex])
            candidates ^= 1 << vertex

    common = (1 << len(neighbours)) - 1
    for vertex in start:
        common &= neighbours[vertex]
    grow(start, common)
    return best, nodes


@cache
def largest_code(field: Field, k: int, n: int, d: int, above: int = 0) -> Optimum:
    """A largest set of k-spaces at distance at least d, or no words if it has at most `above`.

    GL(n, q) preserves distances, and is transitive on k-spaces and on pairs of disjoint ones. So the first
    word may be fixed, and for d = 2k the second too.
    """
    # Any order is sound. This one brings together spaces that share their last rows, which colours well.
    spaces = sorted(Grassmannian(field, k, n), key=lambda space: space.basis[::-1])
    numbers: dict[tuple[int, ...], int] = {}
    masks = [sum(1 << numbers.setdefault(tuple(v), len(numbers)) for v in space.vectors()) for space in spaces]
    most_shared = field.q ** (k - d // 2)
    neighbours = [sum(1 << j for j, b in enumerate(masks) if (a & b).bit_count() <= most_shared) for a in masks]
    start = [0, neighbours[0].bit_length() - 1] if d == 2 * k and neighbours[0] else [0]
    clique, nodes = largest_clique(neighbours, start, above)
    return Optimum([spaces[vertex] for vertex in clique], nodes)
