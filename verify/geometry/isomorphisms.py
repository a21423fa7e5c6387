"""Collineations and group orders, found by bliss in the graph of a code's points, hyperplanes and codewords."""

import importlib.util
import json
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from verify.algebra import Field, Subspace, matrix, point_count
from verify.coding.code import SubspaceCode
from verify.errors import ToolFailure
from verify.files import temporary_folder
from verify.groups import Collineation
from verify.kernels.jit import Array
from verify.kernels.stack import Stack, point_vectors
from verify.processes import Ended, run_child

MAX_POINTS = 2100
MAX_EDGES = 10_000_000
NO_IGRAPH = "it needs igraph, which the extra 'equivalence' adds: pip install igraph"
COMMAND = [sys.executable, "-P", str(Path(__file__).with_name("graph_process.py"))]

_PLANE = 3  # a smaller space is put into one of this dimension, since only there do incidences fix a collineation
_HYPERPLANE_COLOUR = 3  # points have the colours below, and a codeword listed t times has this one plus t


class Searched(NamedTuple):
    """What bliss found in time. The orders are those of the first codes' groups, as far as it came."""

    equivalent: bool | None
    collineation: Collineation | None
    orders: list[int]


def has_igraph() -> bool:
    return importlib.util.find_spec("igraph") is not None


def obstacle(code: SubspaceCode) -> str | None:
    """Why the graph of a code is not searched."""
    points = point_count(code.q, max(code.n, _PLANE))
    edges_of_codewords = code.size * (code.q**code.k + code.q ** (code.n - code.k))
    if points > MAX_POINTS or code.size * points > 10 * MAX_EDGES or edges_of_codewords > MAX_EDGES:
        return f"it is above the limit of {MAX_POINTS:,} points, or of {MAX_EDGES:,} incidences"
    return None if has_igraph() else NO_IGRAPH


def _points(field: Field, n: int) -> Array:
    width = max(n, _PLANE)
    return point_vectors(field, width, np.arange(point_count(field.q, width)))


def _in_hyperplanes(spaces: Stack, points: Array) -> Array:
    """The pairs of a space and a hyperplane that holds it. Hyperplane j is orthogonal to point j."""
    products = spaces.times(points.T).matrices()
    return np.argwhere((products == 0).all(axis=1))


def _save_graph(file: Path, code: SubspaceCode) -> None:
    """The vertices are the points, then the hyperplanes, then the distinct codewords. Edges are inclusions."""
    distinct, repeats = np.unique(code.array, axis=0, return_counts=True)
    field = code.field
    n = code.n
    points = _points(field, n)
    spaces = Stack.of(field, np.pad(distinct, ((0, 0), (0, 0), (0, points.shape[1] - n))))
    first_hyperplane = len(points)
    first_codeword = 2 * len(points)

    held = spaces.points().T
    holders = np.arange(len(distinct)).repeat(held.shape[1])
    edges = [
        _in_hyperplanes(Stack.of(field, points[:, None]), points) + np.array([0, first_hyperplane]),
        np.stack([held.ravel(), first_codeword + holders], axis=1),
        _in_hyperplanes(spaces, points) + np.array([first_codeword, first_hyperplane]),
    ]

    # Where coordinates were added, both the code's own space and the span of those are told apart by colour.
    leaves_the_space = points[:, n:].any(axis=1)
    is_wholly_added = ~points[:, :n].any(axis=1)
    colours = [
        leaves_the_space.astype(int) + is_wholly_added,
        np.full(len(points), _HYPERPLANE_COLOUR),
        _HYPERPLANE_COLOUR + repeats,
    ]
    head = [first_codeword + len(distinct)]
    np.concatenate([head, *colours, np.concatenate(edges).ravel()]).astype(np.intc).tofile(file)


def _collineations(field: Field, n: int, images: list[int]) -> list[Collineation]:
    """The maps that take the unit vectors and their sum where a permutation of the points does."""
    points = _points(field, n).tolist()
    width = len(points[0])

    def image(vector: list[int]) -> list[int]:
        number = points.index(vector + [0] * (width - n))
        return points[images[number]][:n]

    units = [image(unit) for unit in matrix.identity(n)]
    total = image([1] * n)
    # The images of the units are scaled so that they add up to a multiple of the image of their sum.
    as_columns = matrix.transposed([*units, total])
    (relation,) = Subspace.span(field, n + 1, as_columns).dual().rows
    scaled = [field.scaled(c, unit) for c, unit in zip(relation[:n], units, strict=True)]
    return [Collineation(power, scaled) for power in range(field.degree)]


def _group_order(field: Field, n: int, of_the_graph: int) -> int:
    """In a plane, the scalars and the added coordinates act too."""
    if n >= _PLANE:
        return of_the_graph
    if n == 2:
        return of_the_graph // (field.q - 1)
    return field.degree


def _answers(codes: list[SubspaceCode], seconds: float) -> list[dict[str, Any]]:
    """The whole lines that graph_process.py prints in time."""
    with temporary_folder() as folder:
        files = [folder / f"{number}.graph" for number in range(len(codes))]
        for file, code in zip(files, codes, strict=True):
            _save_graph(file, code)
        ended = run_child([*COMMAND, str(seconds), *map(str, files)], seconds)
    if ended.status:
        raise ToolFailure(f"the search for an equivalence failed: {_cause(ended)}")
    *whole_lines, _ = ended.output.split("\n")
    return [json.loads(line) for line in whole_lines]


def _cause(ended: Ended) -> str:
    assert ended.status
    if ended.status < 0:
        return f"bliss was killed by signal {-ended.status}, most likely for lack of memory"
    *_, last_line = ended.errors.strip().split("\n")
    return last_line[:200] or f"bliss ended with status {ended.status}"


def carries(collineation: Collineation, first: SubspaceCode, second: SubspaceCode) -> bool:
    """Whether it is invertible, and takes the codewords of the first code to those of the second."""
    if matrix.rank(first.field, collineation.matrix) < first.n:
        return False
    image = SubspaceCode.of_echelon_forms(first.field, collineation.images(first.stack).matrices())
    return image.multiset == second.multiset


def searched(codes: list[SubspaceCode], seconds: float) -> Searched:
    """The group orders of one code or two, and for two whether a collineation carries the first to the second."""
    field = codes[0].field
    n = codes[0].n
    equivalent = None
    collineation = None
    orders = []
    for answer in _answers(codes, seconds):
        if "order" in answer:
            orders.append(_group_order(field, n, answer["order"]))
        elif answer["images"] is None:
            equivalent = False
        else:
            candidates = _collineations(field, n, answer["images"])
            collineation = next(each for each in candidates if carries(each, *codes))
            equivalent = True
    return Searched(equivalent, collineation, orders)


def group_order(code: SubspaceCode, seconds: float) -> int | None:
    """The order of a code's group in PGammaL(n, q), or None if the time runs out."""
    return next(iter(searched([code], seconds).orders), None)
