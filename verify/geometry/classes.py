"""Codes up to equivalence, by canonical augmentation (McKay), and spreads by completing small partial spreads.

Each class is extended by one k-space from each orbit of its group. The larger code is kept only if that space is, up to
the new group, the codeword that a canonical rule would remove. So every class has one parent, and the subtrees are
independent pieces of work.
"""

import math
import random
import time
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from verify.algebra import GF, Grassmannian
from verify.coding.code import SubspaceCode
from verify.errors import InputError
from verify.geometry import isomorphisms
from verify.geometry.graph_process import Coloured
from verify.kernels import colours, complete_searches, subspaces
from verify.kernels.jit import Array
from verify.kernels.stack import Stack

MAX_COMPLETIONS = 10_000_000

_PROBES = 6
_POINTS_OF_A_SMALL_SPACE = 160


class OutOfTime(Exception):
    pass


class Node(NamedTuple):
    """One class. A k-space is known by its number in the Grassmannian."""

    codewords: list[int]
    order: int  # of its group
    generators: Array | None  # of its group, as rows of images of the points; None until they are needed
    addable: Array  # the k-spaces that can be added, in order


def order_of_pgammal(q: int, n: int) -> int:
    return GF(q).degree * math.prod(q**n - q**i for i in range(n)) // (q - 1)


class Classifier:
    """For k-spaces of F_q^n of which no two share a t-space. Those t-spaces are called cells."""

    def __init__(self, q: int, k: int, n: int, t: int) -> None:
        self.field = GF(q)
        self.geometry = isomorphisms.geometry_of(self.field, n)
        self._is_large = self.geometry.size > _POINTS_OF_A_SMALL_SPACE
        self.group_order = order_of_pgammal(q, n)
        self.deadline = math.inf  # as `time.time` counts, which workers share
        spaces = Grassmannian(self.field, k, n)
        stack = Stack.numbered(spaces, np.arange(spaces.size))
        self.forms = stack.matrices()
        self.held = self.geometry.held_by(self.forms)
        self._cell_count = Grassmannian(self.field, t, n).size if t else 1
        if t == 1:
            self.cells = self.held
            self._cell_count = self.geometry.size
        else:  # every two k-spaces share the zero space
            self.cells = subspaces.numbers(stack, t) if t else np.zeros((spaces.size, 1), np.int64)
        # The sum of the keys of its points tells a k-space from all others.
        source = random.Random(0)
        self._point_keys = np.array([source.getrandbits(64) for _ in range(self.geometry.size)], np.uint64)
        self._keys = self._point_keys[self.held].sum(axis=1)
        assert len(np.unique(self._keys, return_index=True)[0]) == spaces.size

    def _mind_the_time(self) -> None:
        if time.time() > self.deadline:
            raise OutOfTime

    def _still_addable(self, addable: Array, space: int) -> Array:
        is_taken = np.zeros(self._cell_count, bool)
        is_taken[self.cells[space]] = True
        return addable[~is_taken[self.cells[addable]].any(axis=1)]

    def node(self, codewords: Sequence[int], order: int) -> Node:
        is_taken = np.zeros(self._cell_count, bool)
        is_taken[self.cells[list(codewords)]] = True
        return Node(list(codewords), order, None, np.flatnonzero(~is_taken[self.cells].any(axis=1)))

    def first(self) -> Node:
        """The one class of size 1."""
        return self.node([0], self.group_order // len(self.forms))

    def _graph(self, codewords: Sequence[int], found: colours.Colours) -> Coloured:
        geometry = self.geometry
        edges = [geometry.own_edges, geometry.edges_to_points(self.held[list(codewords)])]
        if self._is_large:
            edges.append(geometry.edges_to_hyperplanes(self.forms[list(codewords)]))
        return Coloured(
            geometry.vertex_colours(found).tolist(), np.ascontiguousarray(np.concatenate(edges), np.int64).data
        )

    def _coloured(self, codewords: Sequence[int], thoroughly: bool = False) -> colours.Colours:
        """In a small space, bliss is done before a thorough colouring would be."""
        return self.geometry.coloured(self.held[list(codewords)], thoroughly=thoroughly or self._is_large)

    def _generators(self, node: Node) -> Array:
        if node.order == 1:
            return np.empty((0, self.geometry.size), np.int64)
        if node.generators is not None:
            return node.generators
        found = self._graph(node.codewords, self._coloured(node.codewords)).generators()
        return np.array(found, np.int64).reshape(len(found), -1 if found else self.geometry.size)

    def _permutations(self, keys: Array, of_the_images: Array) -> Array:
        """From the keys of some things, and a row of the keys of their images for each generator."""
        by_key = keys.argsort()
        places = by_key[np.minimum(keys[by_key].searchsorted(of_the_images), len(keys) - 1)]
        assert (keys[places] == of_the_images).all(), "a generator does not fix the code"
        return places

    def _on_the_addable(self, node: Node, generators: Array) -> Array:
        held = self.held[node.addable]
        of_the_images = [self._point_keys[images[: self.geometry.size]][held].sum(axis=1) for images in generators]
        return self._permutations(self._keys[node.addable], np.array(of_the_images, np.uint64).reshape(-1, len(held)))

    def orbits(self, node: Node) -> tuple[Array, Array]:
        """The first k-space of each orbit of those that can be added, and the lengths."""
        if node.order == 1 or len(node.addable) <= 1:
            return node.addable, np.ones(len(node.addable), np.int64)
        lengths = np.bincount(colours.orbit_names(self._on_the_addable(node, self._generators(node))))
        (firsts,) = lengths.nonzero()
        return node.addable[firsts], lengths[firsts]

    def _if_canonical(self, codewords: list[int]) -> tuple[int, Array | None] | None:
        """The length of the last codeword's orbit, and generators. None unless it is the one to remove.

        That is one with the greatest colour after one round; of those, after all rounds; and of those, the first.
        """
        roughly = colours.no_colours(self.geometry.size, len(codewords))
        colours.refine(self.geometry.lines, self.held[codewords], roughly, 1)
        finely = self._coloured(codewords)
        ranks = list(zip(roughly.of_codewords.tolist(), finely.of_codewords.tolist(), strict=True))
        if ranks[-1] < max(ranks):
            return None
        first_vertex = 2 * self.geometry.size
        leading = {first_vertex + place for place, rank in enumerate(ranks) if rank == ranks[-1]}
        if len(leading) == 1:
            return 1, None
        graph = self._graph(codewords, finely)
        generators = graph.generators()
        orbit = [first_vertex + len(codewords) - 1]
        for vertex in orbit:
            orbit += {images[vertex] for images in generators}.difference(orbit)
        if len(orbit) < len(leading) and next(v for v in graph.canonical_order() if v in leading) not in orbit:
            return None
        return len(orbit), np.array(generators, np.int64) if generators else None

    def children(self, node: Node) -> Iterator[Node]:
        """The group of a child is the stabiliser of the new codeword, times that codeword's orbit."""
        self._mind_the_time()
        if not len(node.addable):
            return
        spaces, lengths = self.orbits(node)
        held = self.held[[*node.codewords, 0]]
        ties = np.empty(len(spaces), np.int64)
        room = colours.no_colours(self.geometry.size, len(held))
        colours.leading_additions(self.geometry.lines, held, self.held[spaces], room, ties)
        for place in ties.nonzero()[0].tolist():
            space = int(spaces[place])
            codewords = [*node.codewords, space]
            found = (1, None) if ties[place] == 1 else self._if_canonical(codewords)
            if found:
                orbit_length, generators = found
                order = node.order // int(lengths[place]) * orbit_length
                yield Node(codewords, order, generators, self._still_addable(node.addable, space))

    def descendants(self, node: Node, largest: float) -> Iterator[Node]:
        """Depth first, so that only one path is in memory."""
        path = [self.children(node)] if len(node.codewords) < largest else []
        while path:
            child = next(path[-1], None)
            if child is None:
                path.pop()
                continue
            yield child
            if len(child.codewords) < largest:
                path.append(self.children(child))

    def _completions(self, node: Node, size: int) -> Array:
        """A row for each spread that has the code, with the places of its other codewords among the addable."""
        needed = size - len(node.codewords)
        found = [np.empty((0, needed), np.int32)]
        count = 0
        for batch in complete_searches.exact_covers(self.cells[node.addable], needed):
            self._mind_the_time()
            found.append(batch)
            count += len(batch)
            if count > MAX_COMPLETIONS:
                raise InputError(f"one partial spread is above the limit of {MAX_COMPLETIONS:,} completions")
        return np.concatenate(found)

    def _up_to_its_group(self, node: Node, completions: Array) -> Array:
        keys = np.random.default_rng(0).integers(1 << 63, size=len(node.addable), dtype=np.uint64)
        permutations = self._on_the_addable(node, self._generators(node))
        of_the_images = np.array([keys[images][completions].sum(axis=1) for images in permutations], np.uint64)
        moved = self._permutations(keys[completions].sum(axis=1), of_the_images.reshape(-1, len(completions)))
        return completions[np.unique(colours.orbit_names(moved))]

    def spreads_through(self, node: Node, size: int) -> tuple[int, dict[tuple[int, ...], int]]:
        """How many spreads have this code, and the canonical forms of some, with the orders of their groups.

        A spread is taken only if the code's are its codewords of greatest colour. Each has some that are.
        """
        self._mind_the_time()
        completions = self._completions(node, size)
        classes: dict[tuple[int, ...], int] = {}
        for completion in self._up_to_its_group(node, completions) if len(completions) else ():
            self._mind_the_time()
            codewords = [*node.codewords, *node.addable[completion].tolist()]
            found = self._coloured(codewords, thoroughly=True)
            own, others = np.split(found.of_codewords, [len(node.codewords)])
            if own.min() >= others.max():
                graph = self._graph(codewords, found)
                form = isomorphisms.canonical_from(self.code(codewords), graph.canonical_order()).form
                numbers = tuple(sorted(subspaces.numbers(form.stack, form.k)[:, 0].tolist()))
                if numbers not in classes:
                    classes[numbers] = self.geometry.group_order(graph.order())
        return len(completions), classes

    def canonical(self, codewords: Sequence[int]) -> isomorphisms.Canonical:
        graph = self._graph(codewords, self._coloured(codewords))
        return isomorphisms.canonical_from(self.code(codewords), graph.canonical_order())

    def code(self, codewords: Sequence[int]) -> SubspaceCode:
        return SubspaceCode.of_echelon_forms(self.field, self.forms[list(codewords)])

    def estimated_classes(self, largest: float) -> float:
        """The number of codes up to that size over the order of the group, from a few random codes (Knuth)."""
        source = random.Random(0)
        total = 0.0
        for _ in range(_PROBES):
            addable = np.arange(len(self.forms))
            logarithm = -math.log(self.group_order)
            size = 0
            while len(addable) and size < largest and logarithm < 100:  # beyond that, no figure matters
                size += 1
                logarithm += math.log(len(addable) / size)
                total += math.exp(logarithm) / _PROBES
                addable = self._still_addable(addable, addable[source.randrange(len(addable))])
        return total


classifier_for = lru_cache(1)(Classifier)
