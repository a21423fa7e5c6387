"""A list of codewords as a few families, each of which a solver can range over.

Codewords with the same pivots often fill an affine space of matrices, as the paper's do. That is recovered
from the list and checked, never assumed. All other codewords make up one family that is simply listed.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from verify.algebra import matrix
from verify.algebra.field import Field, to_digits
from verify.algebra.matrix import Matrix
from verify.algebra.subspace import Subspace
from verify.smt.circuit import Truth, Valuation, Value
from verify.smt.linear import Linear, Symbolic

_MAX_AFFINE = 24

Entries = tuple[int, ...]  # of a matrix, row after row


@dataclass(frozen=True)
class Member:
    """Any one codeword of a family, provided `exists`. Different values of `key` are different places in the list."""

    rows: Symbolic
    key: list[Value]
    exists: Truth
    indices: dict[tuple[int, ...], int]

    def index(self, value: Valuation) -> int:
        return self.indices[tuple(value(self.key))]


@dataclass(frozen=True)
class Family:
    """Affine: `matrices` is a base and the directions. Listed: it is the codewords. `indices` has each key's place."""

    affine: bool
    matrices: list[Matrix]
    indices: dict[tuple[int, ...], int]

    def size(self, q: int) -> int:
        return q ** (len(self.matrices) - 1) if self.affine else len(self.matrices)

    def member(self, circuit: Linear, name: str) -> Member:
        any_key = next(iter(self.indices))
        key = circuit.vector(f"{name}_key", len(any_key))
        if self.affine:
            return Member(circuit.combination([1, *key], self.matrices), key, True, self.indices)
        chosen = [circuit.all(map(circuit.equal, key, digits)) for digits in self.indices]
        rows: Symbolic = [list(row) for row in self.matrices[0]]
        for is_chosen, codeword in zip(chosen, self.matrices, strict=True):
            rows = circuit.choose_matrix(is_chosen, codeword, otherwise=rows)
        return Member(rows, key, circuit.any(chosen), self.indices)


def _flat(codeword: Subspace) -> Entries:
    return tuple(itertools.chain.from_iterable(codeword.basis))


def _as_rows(entries: list[int], n: int) -> Matrix:
    return [entries[start : start + n] for start in range(0, len(entries), n)]


def _steps_that_fill(field: Field, points: list[Entries]) -> Matrix | None:
    """Independent steps from the first point that lead to all the points and no others, if there are such.

    The affine space is listed as it grows, so each point costs one addition.
    """
    origin = points[0]
    reached = {origin}
    steps = []
    for point in points:
        if point in reached:
            continue
        if len(reached) * field.q > len(points):
            return None
        step = field.row_operation(point, field.neg(1), origin)
        steps.append(step)
        for old, scalar in itertools.product(list(reached), range(1, field.q)):
            reached.add(tuple(field.row_operation(old, scalar, step)))
    return steps if sorted(reached) == sorted(points) else None


def _affine(field: Field, codewords: dict[int, Subspace]) -> Family | None:
    """The family of these codewords, if their matrices fill an affine space.

    A key is a codeword's coordinates in it.
    """
    points = list(map(_flat, codewords.values()))
    steps = _steps_that_fill(field, points)
    if not steps:
        return None
    directions = matrix.echelon(field, steps)
    pivots = [matrix.leading_column(direction) for direction in directions]
    origin = points[0]
    origin_at_pivots = [origin[pivot] for pivot in pivots]
    indices = {}
    for index, point in zip(codewords, points, strict=True):
        key = field.row_operation([point[pivot] for pivot in pivots], field.neg(1), origin_at_pivots)
        indices[tuple(key)] = index
    base = next(iter(codewords.values()))
    shaped = [_as_rows(direction, base.n) for direction in directions]
    return Family(True, [base.rows, *shaped], indices)


def families(field: Field, codewords: Sequence[tuple[int, Subspace]]) -> list[Family]:
    """Families that between them hold each of the numbered codewords exactly once."""
    cells: dict[tuple[int, ...], dict[int, Subspace]] = defaultdict(dict)
    for index, codeword in codewords:
        pivots = tuple(map(matrix.leading_column, codeword.basis))
        cells[pivots][index] = codeword
    found: list[Family] = []
    rest: dict[int, Subspace] = {}
    for _, cell in sorted(cells.items()):
        if len(found) < _MAX_AFFINE and (family := _affine(field, cell)):
            found.append(family)
        else:
            rest |= cell
    if rest:
        length = next(length for length in range(64) if field.q**length >= len(rest))
        keys = {tuple(to_digits(place, field.q, length)): index for place, index in enumerate(rest)}
        found.append(Family(False, [codeword.rows for codeword in rest.values()], keys))
    return found


class Pair(NamedTuple):
    """Any two codewords U and V from the named families, provided the `premises` hold. `step` is V - U."""

    name: str
    circuit: Linear
    u: Member
    v: Member
    step: Symbolic
    premises: list[Truth]


def _pair_within(field: Field, name: str, family: Family) -> Pair:
    """In an affine family, the second key is the first plus a change that is not zero."""
    circuit = Linear(field)
    u = family.member(circuit, "u")
    change = circuit.vector("change", len(u.key))
    key = list(map(circuit.add, u.key, change))
    v = Member(circuit.combination([1, *key], family.matrices), key, True, family.indices)
    _, *directions = family.matrices
    step = circuit.combination(change, directions)
    return Pair(name, circuit, u, v, step, premises=[circuit.nonzero([change])])


def _pair_between(field: Field, name: str, one: Family, other: Family) -> Pair:
    """If both come from one listed family, their keys must differ."""
    circuit = Linear(field)
    u = one.member(circuit, "u")
    v = other.member(circuit, "v")
    are_distinct = one is not other or circuit.nonzero(circuit.difference([v.key], [u.key]))
    step = circuit.difference(v.rows, u.rows)
    return Pair(name, circuit, u, v, step, premises=[u.exists, v.exists, are_distinct])


def pairs(field: Field, codewords: Sequence[tuple[int, Subspace]]) -> Iterator[Pair]:
    """Between them, every pair of places in the list."""
    numbered = enumerate(families(field, codewords), 1)
    for (i, one), (j, other) in itertools.combinations_with_replacement(numbered, 2):
        name = f"families {i} and {j}"
        if i == j and one.affine:
            yield _pair_within(field, name, one)
        elif i != j or len(one.indices) > 1:
            yield _pair_between(field, name, one, other)
