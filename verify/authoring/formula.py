"""A claim with `forall` as data: a typed expression tree over GF(q).

Three interpreters read it, and share no encoding: the reference arithmetic, the kernels and z3. An element is a 1 x 1
matrix here, and a vector a matrix of one row.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from verify.algebra import gaussian_binomial
from verify.errors import InputError

MAX_NODES = 20_000
MAX_SIDE = 64  # rows or columns of a matrix
MAX_INTEGER = 1 << 40  # in absolute value


class Sort(StrEnum):
    MATRIX = "matrix"
    SPACE = "space"
    INTEGER = "integer"
    TRUTH = "truth"


class Operation(StrEnum):
    """Beside each stand its arguments, and after a semicolon its data."""

    ANY_MATRIX = "any matrix"  # ; rows, columns
    CONSTANT = "constant"  # ; rows, columns, and the entries row by row
    ADD = "add"  # two matrices
    SCALE = "scale"  # an element and a matrix
    PRODUCT = "product"  # two matrices
    TRANSPOSE = "transpose"  # a matrix
    ROWS = "rows"  # a matrix; the indices of the rows to keep
    ABOVE = "above"  # two matrices, which become [A; B]

    ANY_SPACE = "any space"  # ; k, n
    SPAN = "span"  # a matrix
    SUM = "sum"  # two spaces
    MEET = "meet"  # two spaces
    DUAL = "dual"  # a space

    NUMBER = "number"  # ; its value
    RANK = "rank"  # a matrix
    DIM = "dim"  # a space
    PLUS = "plus"  # two integers
    TIMES = "times"  # an integer; a factor

    TRUE = "true"
    EQUAL = "equal"  # two matrices
    INSIDE = "inside"  # two spaces
    AT_MOST = "at most"  # two integers
    AND = "and"  # two truth values
    NOT = "not"  # a truth value


class Node(NamedTuple):
    """`arguments` are the places of earlier nodes."""

    operation: Operation
    arguments: tuple[int, ...]
    data: tuple[int, ...]


class Shape(NamedTuple):
    """A space lies in F_q^columns, and is spanned by so many `rows`. No integer is further from 0 than its `bound`."""

    sort: Sort
    rows: int = 1
    columns: int = 1
    bound: int = 0


_ARGUMENTS = {
    (): (Operation.ANY_MATRIX, Operation.CONSTANT, Operation.ANY_SPACE, Operation.NUMBER, Operation.TRUE),
    (Sort.MATRIX,): (Operation.TRANSPOSE, Operation.ROWS, Operation.SPAN, Operation.RANK),
    (Sort.MATRIX, Sort.MATRIX): (Operation.ADD, Operation.SCALE, Operation.PRODUCT, Operation.ABOVE, Operation.EQUAL),
    (Sort.SPACE,): (Operation.DUAL, Operation.DIM),
    (Sort.SPACE, Sort.SPACE): (Operation.SUM, Operation.MEET, Operation.INSIDE),
    (Sort.INTEGER,): (Operation.TIMES,),
    (Sort.INTEGER, Sort.INTEGER): (Operation.PLUS, Operation.AT_MOST),
    (Sort.TRUTH,): (Operation.NOT,),
    (Sort.TRUTH, Sort.TRUTH): (Operation.AND,),
}


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise InputError(otherwise)


def _matrix(rows: int, columns: int) -> Shape:
    is_admitted = min(rows, columns) >= 1 and max(rows, columns) <= MAX_SIDE
    _require(is_admitted, f"a matrix must have from 1 to {MAX_SIDE} rows and columns, not {rows} x {columns}")
    return Shape(Sort.MATRIX, rows, columns)


def _integer(bound: int) -> Shape:
    _require(bound <= MAX_INTEGER, "an integer could be above the limit of 2^40")
    return Shape(Sort.INTEGER, bound=bound)


def _shape_without_arguments(operation: Operation, data: Sequence[int]) -> Shape:
    if operation == Operation.TRUE:
        return Shape(Sort.TRUTH)
    if operation == Operation.NUMBER:
        return _integer(abs(data[0]))
    rows, columns, *entries = data
    if operation == Operation.ANY_SPACE:
        _require(0 <= rows <= MAX_SIDE and 1 <= columns <= MAX_SIDE, f"k must be from 0, and n from 1, to {MAX_SIDE}")
        return Shape(Sort.SPACE, rows, columns)
    _require(operation == Operation.ANY_MATRIX or len(entries) == rows * columns, "a constant lacks entries")
    return _matrix(rows, columns)


def _shape_from_one(operation: Operation, a: Shape, data: Sequence[int]) -> Shape:
    if operation == Operation.TRANSPOSE:
        return _matrix(a.columns, a.rows)
    if operation == Operation.ROWS:
        _require(all(0 <= index < a.rows for index in data), "an index is out of range")
        return _matrix(len(data), a.columns)
    if operation == Operation.SPAN:
        return Shape(Sort.SPACE, a.rows, a.columns)
    if operation == Operation.DUAL:
        return Shape(Sort.SPACE, a.columns, a.columns)
    if operation in (Operation.RANK, Operation.DIM):
        return _integer(min(a.rows, a.columns))
    return _integer(a.bound * abs(data[0])) if operation == Operation.TIMES else a


def _shape_from_matrices(operation: Operation, a: Shape, b: Shape) -> Shape:
    misfit = f"the shapes {a.rows} x {a.columns} and {b.rows} x {b.columns} do not fit"
    if operation == Operation.SCALE:
        _require(a.rows == a.columns == 1, misfit)
        return b
    if operation == Operation.PRODUCT:
        _require(a.columns == b.rows, misfit)
        return _matrix(a.rows, b.columns)
    if operation == Operation.ABOVE:
        _require(a.columns == b.columns, misfit)
        return _matrix(a.rows + b.rows, a.columns)
    _require(a == b, misfit)
    return a if operation == Operation.ADD else Shape(Sort.TRUTH)


def _shape_from_spaces(operation: Operation, a: Shape, b: Shape) -> Shape:
    _require(a.columns == b.columns, f"one space lies in F_q^{a.columns}, and the other in F_q^{b.columns}")
    if operation == Operation.INSIDE:
        return Shape(Sort.TRUTH)
    return Shape(Sort.SPACE, a.rows + b.rows if operation == Operation.SUM else min(a.rows, b.rows), a.columns)


def shape_of(node: Node, earlier: Sequence[Shape]) -> Shape:
    """Raises `InputError` if the node is ill-typed. The kernels rely on this, since they check no index."""
    operation, arguments, data = node
    _require(all(0 <= place < len(earlier) for place in arguments), "an argument is no earlier node")
    given = [earlier[place] for place in arguments]
    _require(operation in _ARGUMENTS.get(tuple(shape.sort for shape in given), ()), f"{operation} is ill-typed")
    if not given:
        return _shape_without_arguments(operation, data)
    if len(given) == 1:
        return _shape_from_one(operation, given[0], data)
    a, b = given
    if a.sort == Sort.MATRIX:
        return _shape_from_matrices(operation, a, b)
    if a.sort == Sort.SPACE:
        return _shape_from_spaces(operation, a, b)
    return _integer(a.bound + b.bound) if operation == Operation.PLUS else Shape(Sort.TRUTH)


def _work_of(operation: Operation, result: Shape, given: list[Shape]) -> int:
    """Roughly, the operations on entries."""
    if operation == Operation.PRODUCT:
        return result.rows * result.columns * given[0].columns
    if operation in (Operation.RANK, Operation.DIM, Operation.INSIDE, Operation.MEET):
        rows = sum(shape.rows for shape in given)
        return len(given) * (rows + 1) ** 2 * given[0].columns
    if operation == Operation.DUAL:
        return result.columns**2 * (result.columns + given[0].rows)
    return max(1, *(shape.rows * shape.columns for shape in [result, *given]))


class Form(StrEnum):
    """How an unknown was declared, and so how a witness gives its value."""

    ELEMENT = "element"
    VECTOR = "vector"
    MATRIX = "matrix"
    SUBSPACE = "subspace"


class Unknown(NamedTuple):
    name: str
    form: Form
    node: int


@dataclass(frozen=True)
class Formula:
    """For all values of the unknowns, the node `assumption` implies the node `conclusion`."""

    q: int
    unknowns: tuple[Unknown, ...]
    nodes: tuple[Node, ...]
    assumption: int
    conclusion: int

    @cached_property
    def shapes(self) -> list[Shape]:
        """Raises `InputError` if the formula is ill-formed, as one from an altered file may be."""
        shapes: list[Shape] = []
        for node in self.nodes:
            shapes.append(shape_of(node, shapes))
            is_in_the_field = node.operation != Operation.CONSTANT or all(0 <= a < self.q for a in node.data[2:])
            _require(is_in_the_field, "a constant is outside the field")
        truths = [place for place, shape in enumerate(shapes) if shape.sort == Sort.TRUTH]
        _require(self.assumption in truths and self.conclusion in truths, "the claim is no truth value")
        free = (Operation.ANY_MATRIX, Operation.ANY_SPACE)
        declared = [place for place, node in enumerate(self.nodes) if node.operation in free]
        _require([unknown.node for unknown in self.unknowns] == declared, "the unknowns are not those of the nodes")
        return shapes

    def number_of_values(self, unknown: Unknown) -> int:
        shape = self.shapes[unknown.node]
        if shape.sort == Sort.SPACE:
            return gaussian_binomial(shape.columns, shape.rows, self.q)
        return self.q ** (shape.rows * shape.columns)

    @cached_property
    def instances(self) -> int:
        """The number of ways to choose the unknowns, whether or not they meet the assumption."""
        return math.prod(map(self.number_of_values, self.unknowns))

    @cached_property
    def work(self) -> int:
        """For one instance."""
        shapes = self.shapes
        return sum(
            _work_of(node.operation, shape, [shapes[place] for place in node.arguments])
            for node, shape in zip(self.nodes, shapes, strict=True)
        )
