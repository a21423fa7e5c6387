"""A list of codewords as a few families, each of which a solver can range over.

Words with the same pivots often fill an affine space of matrices, as the paper's do. That is recovered
from the list and checked, never assumed. All other words make up one family that is simply listed.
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
    """Any one word of a family, provided `exists`. Different values of `key` are different places in the list."""

    rows: Symbolic
    key: list[Value]
    exists: Truth
    indices: dict[tuple[int, ...], int]

    def index(self, value: Valuation) -> int:
        return self.indices[tuple(value(self.key))]


@dataclass(frozen=True)
class Family:
    """Affine: `matrices` is a base and the directions. Listed: it is the words. `indices` has each key's place."""

    affine: bool
    matrices: list[Matrix]
    indices: dict[tuple[int, ...], int]

    def size(self, q: int) -> int:
        return q ** (len(self.matrices) - 1) if self.affine else len(self.matrices)

    def member(self, c: Linear, name: str) -> Member:
        any_key = next(iter(self.indices))
        key = c.vector(f"{name}_key", len(any_key))
        if self.affine:
            return Member(c.combination([1, *key], self.matrices), key, True, self.indices)
        chosen = [c.all(map(c.equal, key, digits)) for digits in self.indices]
        rows: Symbolic = [list(row) for row in self.matrices[0]]
        for condition, word in zip(chosen, self.matrices, strict=True):
            for row, own in zip(rows, word, strict=True):
                row[:] = [c.choose(condition, a, b) for a, b in zip(own, row, strict=True)]
        return Member(rows, key, c.any(chosen), self.indices)


def _flat(word: Subspace) -> Entries:
    return tuple(itertools.chain.from_iterable(word.basis))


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
        step = field.add_multiple(point, field.neg(1), origin)
        steps.append(step)
        reached |= {tuple(field.add_multiple(old, c, step)) for old in reached for c in range(1, field.q)}
    return steps if sorted(reached) == sorted(points) else None


def _affine(field: Field, words: dict[int, Subspace]) -> Family | None:
    """The family of these words, if their matrices fill an affine space. A key is a word's coordinates in it."""
    points = list(map(_flat, words.values()))
    steps = _steps_that_fill(field, points)
    if not steps:
        return None
    directions = matrix.echelon(field, steps)
    pivots = [matrix.leading_column(direction) for direction in directions]
    origin = points[0]
    origin_at_pivots = [origin[pivot] for pivot in pivots]
    indices = {}
    for index, point in zip(words, points, strict=True):
        key = field.add_multiple([point[pivot] for pivot in pivots], field.neg(1), origin_at_pivots)
        indices[tuple(key)] = index
    base = next(iter(words.values()))
    shaped = [[direction[i : i + base.n] for i in range(0, len(origin), base.n)] for direction in directions]
    return Family(True, [base.rows, *shaped], indices)


def families(field: Field, words: Sequence[tuple[int, Subspace]]) -> list[Family]:
    """Families that between them hold each of the numbered words exactly once."""
    cells: dict[tuple[int, ...], dict[int, Subspace]] = defaultdict(dict)
    for index, word in words:
        cells[tuple(map(matrix.leading_column, word.basis))][index] = word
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
        found.append(Family(False, [word.rows for word in rest.values()], keys))
    return found


class Pair(NamedTuple):
    """Any two words U and V from the named families, provided the `premises` hold. `step` is V - U."""

    name: str
    c: Linear
    u: Member
    v: Member
    step: Symbolic
    premises: list[Truth]


def pairs(field: Field, words: Sequence[tuple[int, Subspace]]) -> Iterator[Pair]:
    """Between them, every pair of places in the list."""
    for (i, one), (j, other) in itertools.combinations_with_replacement(enumerate(families(field, words), 1), 2):
        c = Linear(field)
        name = f"families {i} and {j}"
        u = one.member(c, "u")
        if i == j and one.affine:
            change = c.vector("change", len(u.key))
            key = list(map(c.add, u.key, change))
            v = Member(c.combination([1, *key], one.matrices), key, True, one.indices)
            yield Pair(name, c, u, v, c.combination(change, one.matrices[1:]), [c.nonzero([change])])
        elif i != j or len(one.indices) > 1:
            v = other.member(c, "v")
            distinct = i != j or c.nonzero(c.difference([v.key], [u.key]))
            yield Pair(name, c, u, v, c.difference(v.rows, u.rows), [u.exists, v.exists, distinct])
