"""A code as a coloured graph of points, hyperplanes and codewords, and collineations from what bliss finds in it."""

import importlib.util
import json
import os
import sys
import threading
import time
from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from verify.algebra import Field, Grassmannian, Matrix, Subspace, matrix, point_count
from verify.coding.code import SubspaceCode
from verify.errors import ToolFailure
from verify.files import temporary_folder
from verify.groups import Collineation
from verify.kernels import colours, lists
from verify.kernels.colours import Colours
from verify.kernels.jit import Array
from verify.kernels.stack import Stack, point_vectors
from verify.processes import Server

MAX_POINTS = 2100
MAX_EDGES = 10_000_000
NO_IGRAPH = "it needs igraph, which the extra 'equivalence' adds: pip install igraph"
COMMAND = [sys.executable, "-P", str(Path(__file__).with_name("graph_process.py"))]

_PLANE = 3  # a smaller space is put into one of this dimension, since only there do incidences fix a collineation
_MOST_STEPS_ON_TRANSVERSALS = 3 * 10**8
_ROUNDS = 3


def has_igraph() -> bool:
    return importlib.util.find_spec("igraph") is not None


def obstacle(code: SubspaceCode) -> str | None:
    """Why the graph of a code is not searched."""
    points = point_count(code.q, max(code.n, _PLANE))
    edges_of_codewords = code.size * (code.q**code.k + code.q ** (code.n - code.k))
    if points > MAX_POINTS or code.size * points > 10 * MAX_EDGES or edges_of_codewords > MAX_EDGES:
        return f"it is above the limit of {MAX_POINTS:,} points, or of {MAX_EDGES:,} incidences"
    return None if has_igraph() else NO_IGRAPH


class Geometry:
    """PG(n - 1, q), or the plane around it if n < 3. Hyperplane j is orthogonal to point j."""

    def __init__(self, field: Field, n: int) -> None:
        self.field = field
        self.n = n
        self.width = max(n, _PLANE)
        self.size = point_count(field.q, self.width)
        self.vectors = point_vectors(field, self.width, np.arange(self.size))
        self.points = Stack.of(field, self.vectors[:, None])
        self.own_points = np.flatnonzero(~self.vectors[:, n:].any(axis=1))

    def padded(self, matrices: Array) -> Stack:
        return Stack.of(self.field, np.pad(matrices, ((0, 0), (0, 0), (0, self.width - self.n))))

    def held_by(self, matrices: Array) -> Array:
        """A row of points for each of these echelon forms."""
        return np.ascontiguousarray(self.padded(matrices).points().T, np.uint16)

    @cached_property
    def lines(self) -> Array:
        spaces = Grassmannian(self.field, 2, self.width)
        return np.ascontiguousarray(Stack.numbered(spaces, np.arange(spaces.size)).points().T, np.uint16)

    @cached_property
    def _joins(self) -> Array:
        joins = np.zeros((self.size, self.size), np.int32)
        joins[self.lines[:, :, None], self.lines[:, None, :]] = np.arange(len(self.lines))[:, None, None]
        return joins

    @cached_property
    def is_on(self) -> Array:
        """For each point and hyperplane."""
        return self.points.times(self.vectors.T).matrices()[:, 0] == 0

    def _by_transversals(self, held: Array, found: Colours) -> None:
        size, width = held.shape
        owners = np.full(self.size, -1)
        owners[held] = np.arange(size)[:, None]
        in_a_span = min(size, width * (self.field.q - 1) + 2)  # the codewords that fit in the span of two
        steps = size**2 * (width**2 * self.field.q + size + width * in_a_span**2)
        if np.count_nonzero(owners >= 0) == held.size and width > 1 and steps <= _MOST_STEPS_ON_TRANSVERSALS:
            forth, back = np.zeros((2, size, width), np.uint16)
            room = colours.Transversals(forth, back, np.zeros(size, np.int64), np.zeros(width, np.int64))
            colours.by_transversals(
                self.lines, self._joins, held, owners, room, np.zeros(width, np.uint64), found.of_points
            )

    def coloured(self, held: Array, repeats: Array | None = None, thoroughly: bool = True) -> Colours:
        """Colours that every collineation keeps. They give bliss a start."""
        found = colours.no_colours(self.size, len(held))
        if repeats is not None:
            found.of_codewords[:] = repeats
        if thoroughly:
            self._by_transversals(held, found)
        colours.refine(self.lines, held, found, _ROUNDS)
        return found

    def vertex_colours(self, found: Colours, repeats: Array | None = None) -> Array:
        """The vertices are the points, then the hyperplanes, then the distinct codewords.

        What must be kept, such as a multiplicity, is not left to a hash.
        """
        _, of_points = np.unique(found.of_points, return_inverse=True)
        _, of_codewords = np.unique(found.of_codewords, return_inverse=True)
        if self.n < self.width:  # both the code's own space and the span of the added coordinates stay in place
            of_points = 3 * of_points + self.vectors[:, self.n :].any(axis=1) + ~self.vectors[:, : self.n].any(axis=1)
        if repeats is not None:
            _, of_codewords = np.unique(repeats * len(repeats) + of_codewords, return_inverse=True)
        of_hyperplanes = np.full(self.size, 3 * self.size)
        return np.concatenate([of_points, of_hyperplanes, 3 * self.size + 1 + of_codewords])

    def needed_hyperplanes(self, found: Colours) -> Array:
        """Over GF(2), a permutation of the points is linear as soon as it permutes hyperplanes that meet in 0.

        So there the rarest colours of hyperplanes will do, and the graph is much smaller.
        """
        is_needed = np.full(self.size, self.field.q > 2 or self.n < _PLANE)
        sums = np.array([found.of_points[is_on].sum() for is_on in self.is_on], np.uint64)
        _, classes, sizes = np.unique(sums, return_inverse=True, return_counts=True)
        for rarest in np.argsort(sizes, kind="stable"):
            is_needed |= classes == rarest
            if Stack.of(self.field, self.vectors[is_needed][None]).ranks()[0] == self.width:
                break
        return is_needed

    @cached_property
    def own_edges(self) -> Array:
        return np.argwhere(self.is_on) + np.array([0, self.size])

    def edges_to_points(self, held: Array) -> Array:
        holders = 2 * self.size + np.arange(len(held)).repeat(held.shape[1])
        return np.stack([held.ravel(), holders], axis=1)

    def edges_to_hyperplanes(self, matrices: Array) -> Array:
        lies_in = (self.padded(matrices).times(self.vectors.T).matrices() == 0).all(axis=1)
        return np.argwhere(lies_in) + np.array([2 * self.size, self.size])

    def group_order(self, of_the_graph: int) -> int:
        """In a plane, the scalars and the added coordinates act too."""
        if self.n >= _PLANE:
            return of_the_graph
        return of_the_graph // (self.field.q - 1) if self.n == 2 else self.field.degree

    def _onto_a_frame(self, basis: Matrix, unit: Sequence[int]) -> Matrix | None:
        """The rows scaled so that they add up to a multiple of `unit`, if none then vanishes."""
        (relation,) = Subspace.span(self.field, self.n + 1, matrix.transposed([*basis, unit])).dual().rows
        return [self.field.scaled(c, row) for c, row in zip(relation, basis, strict=False)] if all(relation) else None

    def collineation(self, images: Array) -> Collineation:
        """The one that permutes the points so. A frame fixes its matrix, and the other points its Frobenius power."""
        own = self.vectors[self.own_points, : self.n]
        moved = self.vectors[images[self.own_points], : self.n]
        frame = [*matrix.identity(self.n), [1] * self.n]
        *basis, unit = (moved[(own == vector).all(axis=1).argmax()].tolist() for vector in frame)
        square = self._onto_a_frame(basis, unit) or []
        for power in range(self.field.degree if square else 0):
            if np.array_equal(
                Collineation(power, square).images(Stack.of(self.field, own[:, None])).matrices()[:, 0], moved
            ):
                return Collineation(power, square)
        raise ToolFailure("bliss has given a permutation that is no collineation")

    def from_the_first_frame(self, vertices: Sequence[int]) -> Matrix:
        """The matrix that takes the first frame among these vertices to the standard frame."""
        own = set(self.own_points.tolist())
        points = self.vectors[[vertex for vertex in vertices if vertex in own], : self.n]
        reduced = np.array(lists.echelon(self.field, points.T.tolist()))  # its columns are the points' coordinates
        basis = points[(reduced != 0).argmax(axis=1)].tolist()
        square = self._onto_a_frame(basis, points[(reduced != 0).all(axis=0).argmax()].tolist())
        assert square
        return matrix.inverse(self.field, square)


geometry_of = lru_cache(2)(Geometry)


class Canonical(NamedTuple):
    """The canonical form of a code, and a collineation that carries the code to it."""

    form: SubspaceCode
    collineation: Collineation


def canonical_from(code: SubspaceCode, vertices: Sequence[int]) -> Canonical:
    """The vertices, in canonical order, settle all but a field automorphism. Of those, the least image is taken."""
    field = code.field
    to_the_frame = Collineation(0, geometry_of(field, code.n).from_the_first_frame(vertices))
    options = []
    for power in range(field.degree):
        collineation = to_the_frame.then(Collineation(power, matrix.identity(code.n)), field)
        forms = sorted(form.tobytes() for form in collineation.images(code.stack).matrices())
        options.append((b"".join(forms), power, collineation))
    content, _, collineation = min(options)
    forms_in_order = np.frombuffer(content, np.uint16).reshape(code.array.shape)
    return Canonical(SubspaceCode.of_echelon_forms(field, forms_in_order), collineation)


def carries(collineation: Collineation, first: SubspaceCode, second: SubspaceCode) -> bool:
    """Whether it is invertible, and takes the codewords of the first code to those of the second."""
    if matrix.rank(first.field, collineation.matrix) < first.n:
        return False
    image = SubspaceCode.of_echelon_forms(first.field, collineation.images(first.stack).matrices())
    return image.multiset == second.multiset


_servers: dict[tuple[Any, ...], Server] = {}


def _bliss() -> Server:
    """Starting it takes longer than most searches, so each thread keeps its own alive."""
    whose = (os.getpid(), threading.get_ident(), *COMMAND)
    if whose not in _servers:
        _servers[whose] = Server(COMMAND)
    return _servers[whose]


class Graph:
    """That of one code. Each answer is None if it is not found by the `deadline`, which is one of `time.monotonic`."""

    def __init__(self, code: SubspaceCode, deadline: float) -> None:
        self.code = code
        self.geometry = geometry_of(code.field, code.n)
        self._deadline = deadline
        self._distinct, self._repeats = np.unique(code.array, axis=0, return_counts=True)
        self._held = self.geometry.held_by(self._distinct)

    @cached_property
    def _colours(self) -> Colours:
        return self.geometry.coloured(self._held, self._repeats)

    @property
    def invariant(self) -> bytes:
        """Equivalent codes have the same."""
        return np.sort(self._colours.of_codewords).tobytes()

    @cached_property
    def _numbers(self) -> Array:
        """As graph_process.py reads them."""
        geometry = self.geometry
        vertex_colours = geometry.vertex_colours(self._colours, self._repeats)
        to_codewords = [geometry.edges_to_points(self._held), geometry.edges_to_hyperplanes(self._distinct)]
        edges = np.concatenate([geometry.own_edges, *to_codewords])
        is_kept = np.ones(len(vertex_colours), bool)
        is_kept[geometry.size : 2 * geometry.size] = geometry.needed_hyperplanes(self._colours)
        places = np.cumsum(is_kept) - 1
        kept_edges = places[edges[is_kept[edges].all(axis=1)]]
        return np.concatenate([places[-1:] + 1, vertex_colours[is_kept], kept_edges.ravel()]).astype(np.int64)

    def _asked(self, name: str) -> Any:
        with temporary_folder() as folder:
            self._numbers.tofile(folder / "graph")
            seconds = self._deadline - time.monotonic()
            question = {"file": str(folder / "graph"), "seconds": seconds, "wanted": name}
            line = _bliss().ask(json.dumps(question), seconds) if seconds > 0 else None
        if line is None and time.monotonic() < self._deadline:
            raise ToolFailure("the search for an equivalence failed: bliss died, most likely for lack of memory")
        return line and json.loads(line)

    def group_order(self) -> int | None:
        order = self._asked("order")
        return order and self.geometry.group_order(order)

    def generators(self) -> list[Collineation] | None:
        """Each is applied and checked. They permute the points as those of bliss do, so they give its order."""
        permutations = self._asked("generators")
        if permutations is None:
            return None
        found = [self.geometry.collineation(np.array(images)) for images in permutations]
        if self.code.n == 1:
            found = [Collineation(1, [[1]])] if self.code.field.degree > 1 else []
        if not all(carries(each, self.code, self.code) for each in found):
            raise ToolFailure("a generator that bliss has given does not fix the code")
        return found

    def canonical(self) -> Canonical | None:
        vertices = self._asked("canonical_order")
        return None if vertices is None else canonical_from(self.code, vertices)
