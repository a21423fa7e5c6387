"""Are two codes the same, up to a collineation?"""

import importlib.util
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from verify.algebra import Field, Matrix, Subspace, matrix, point_count
from verify.algebra.field import conway_root
from verify.errors import InputError
from verify.geometry.incidence import Geometry
from verify.kernels.jit import Array
from verify.kernels.stack import Stack, point_vectors

MAX_POINTS = 2100
MAX_EDGES = 10_000_000
NO_IGRAPH = "it needs igraph: install the extra, with pip install '.[equivalence]' in the checkout"


@dataclass(frozen=True)
class Collineation:
    frobenius: int
    matrix: Matrix


def in_field(field: Field, words: Array, other: Field) -> Array:
    """The same words under another modulus, by the isomorphism that matches the two Conway generators."""
    images, a, b, roots = np.zeros(field.q, np.uint16), 1, 1, (conway_root(field), conway_root(other))
    for _ in range(field.q - 1):
        images[a], a, b = b, field.mul(a, roots[0]), other.mul(b, roots[1])
    return images[words]


def _multiset(words: Array) -> list[bytes]:
    return sorted(word.tobytes() for word in words)


def carries(field: Field, found: Collineation, first: Array, second: Array) -> bool:
    if matrix.rank(field, found.matrix) < first.shape[2]:
        return False
    raised = np.array([field.power(a, field.p**found.frobenius) for a in range(field.q)], np.uint16)[first]
    return _multiset(Stack.of(field, raised).times(found.matrix).echelon().matrices()) == _multiset(second)


def differing_invariant(field: Field, first: Array, second: Array) -> str | None:
    """A count that every collineation keeps, and in which two codes of one shape differ."""
    invariants: list[dict[str, object]] = []
    for words in (first, second):
        geometry, rows = Geometry(field, words), np.unique(words.reshape(-1, words.shape[2]), axis=0)
        found: dict[str, object] = {"numbers of holes": geometry.holes(disjoint=False)}
        found["spans"] = int(Stack.of(field, rows[None]).echelon().matrices().any(axis=2).sum())
        if geometry.cover and geometry.cover.hole_count <= 10**6:
            found["spans of their holes"] = len(geometry.cover.span_of_holes())
        try:
            found["distances"] = geometry.distances()
        except InputError:  # too many pairs
            found["distances"] = None
        invariants.append({name: value for name, value in found.items() if value is not None})
    return next((name for name, value in invariants[0].items() if invariants[1].get(name, value) != value), None)


def _graph(field: Field, words: Array) -> dict[str, Array]:
    """Points, then hyperplanes, then words, coloured apart. Its automorphisms are the code's, if n >= 3.

    A smaller space is put into a plane, with the coordinates that are added coloured too.
    """
    distinct, repeats = np.unique(words, axis=0, return_counts=True)
    (count, _, n), wide = distinct.shape, max(words.shape[2], 3)
    stack = Stack.of(field, np.pad(distinct, ((0, 0), (0, 0), (0, wide - n))))
    points = point_vectors(field, wide, np.arange(point_count(field.q, wide)))
    on = Stack.of(field, points[:, None]).times(points.T).matrices()[:, 0] == 0
    held, first_word = stack.points().T, 2 * len(points)
    edges = [
        np.argwhere(on) + np.array([0, len(points)]),
        np.stack([held.ravel(), first_word + np.arange(count).repeat(held.shape[1])], axis=1),
        np.argwhere((stack.times(points.T).matrices() == 0).all(axis=1)) + np.array([first_word, len(points)]),
    ]
    added = points[:, n:].any(axis=1).astype(int) + ~points[:, :n].any(axis=1)
    return {"edges": np.concatenate(edges), "colours": np.concatenate([added, np.full(len(points), 3), 3 + repeats])}


def _collineations(field: Field, n: int, images: list[int]) -> list[Collineation]:
    """The maps that take the unit vectors and their sum where a permutation of the points does."""
    wide = max(n, 3)
    points = point_vectors(field, wide, np.arange(point_count(field.q, wide))).tolist()
    frame = [*matrix.identity(wide)[:n], [1] * n + [0] * (wide - n)]
    *units, total = (points[images[points.index(vector)]][:n] for vector in frame)
    (relation,) = Subspace.span(field, n + 1, list(zip(*units, total, strict=True))).dual().rows
    scaled = [field.scaled(c, unit) for c, unit in zip(relation, units, strict=False)]
    return [Collineation(power, scaled) for power in range(field.degree)]


def obstacle(field: Field, words: Array) -> str | None:
    """Why the graph of a code is not searched."""
    count, k, n = words.shape
    points = point_count(field.q, max(n, 3))
    if points > MAX_POINTS or count * points > 10 * MAX_EDGES or count * (field.q**k + field.q ** (n - k)) > MAX_EDGES:
        return f"it is above the limit of {MAX_POINTS:,} points, or of {MAX_EDGES:,} incidences"
    return None if importlib.util.find_spec("igraph") else NO_IGRAPH


def searched(field: Field, codes: list[Array], seconds: float) -> dict[str, Any]:
    """What bliss finds in time: for two codes the `map` between them, or None; and the `orders` of their groups."""
    with tempfile.TemporaryDirectory(prefix="spreadcheck-") as folder:
        files = [str(Path(folder, f"{number}.npz")) for number in range(len(codes))]
        for file, words in zip(files, codes, strict=True):
            np.savez(file, **_graph(field, words))  # type: ignore[arg-type]
        command = [sys.executable, "-P", str(Path(__file__).with_name("graph_process.py")), str(seconds), *files]
        try:
            output = subprocess.run(command, capture_output=True, timeout=seconds, check=True).stdout
        except subprocess.TimeoutExpired as stopped:
            output = stopped.stdout or b""
    found: dict[str, Any] = {"orders": []}
    for line in map(json.loads, output.split(b"\n")[:-1]):
        n, q = codes[0].shape[2], field.q
        if "order" in line:  # in a plane, the scalars and the added coordinates act too
            found["orders"].append(line["order"] if n >= 3 else line["order"] // (q - 1) if n == 2 else field.degree)
        elif line["images"] is None:
            found["map"] = None
        else:
            found["map"] = next(
                each for each in _collineations(field, n, line["images"]) if carries(field, each, *codes)
            )
    return found
