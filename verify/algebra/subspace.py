"""Subspaces of F_q^n. Each is held in reduced echelon form, so equality is plain."""

from collections.abc import Iterator
from dataclasses import dataclass

from verify.algebra import matrix
from verify.algebra.field import Field, Vector
from verify.algebra.matrix import Matrix, Rows


@dataclass(frozen=True)
class Subspace:
    field: Field
    n: int
    basis: tuple[tuple[int, ...], ...]

    @classmethod
    def span(cls, field: Field, n: int, rows: Rows, name: str = "the matrix") -> "Subspace":
        """The row space of any number of rows, dependent or not."""
        reduced = matrix.echelon(field, matrix.checked(field, rows, n, name))
        return cls(field, n, tuple(map(tuple, reduced)))

    @property
    def dim(self) -> int:
        return len(self.basis)

    @property
    def rows(self) -> Matrix:
        return [list(row) for row in self.basis]

    def __add__(self, other: "Subspace") -> "Subspace":
        return Subspace.span(self.field, self.n, self.basis + other.basis)

    def __and__(self, other: "Subspace") -> "Subspace":
        """The intersection, by Zassenhaus's algorithm."""
        n = self.n
        doubled = [row + row for row in self.basis] + [row + (0,) * n for row in other.basis]
        reduced = matrix.echelon(self.field, doubled)
        return Subspace.span(self.field, n, [row[n:] for row in reduced if not any(row[:n])])

    def __le__(self, other: "Subspace") -> bool:
        return self + other == other

    def __contains__(self, vector: Vector) -> bool:
        return Subspace.span(self.field, self.n, [vector]) <= self

    def distance(self, other: "Subspace") -> int:
        """dim U + dim V - 2 dim(U meet V), by way of the dimension of the sum."""
        return 2 * matrix.rank(self.field, self.basis + other.basis) - self.dim - other.dim

    def project(self, *spans: range) -> "Subspace":
        return Subspace.span(self.field, sum(map(len, spans)), matrix.columns(self.basis, *spans))

    def dual(self) -> "Subspace":
        """The vectors orthogonal to this space under the dot product."""
        pivots = [matrix.leading_column(row) for row in self.basis]
        checks = []
        for free in sorted(set(range(self.n)) - set(pivots)):
            check = [int(column == free) for column in range(self.n)]
            for pivot, row in zip(pivots, self.basis, strict=True):
                check[pivot] = self.field.neg(row[free])
            checks.append(check)
        return Subspace.span(self.field, self.n, checks)

    def vectors(self) -> Iterator[Vector]:
        for coefficients in matrix.vectors(self.field, self.dim):
            yield matrix.combination(self.field, coefficients, self.basis, self.n)

    def points(self) -> Iterator[Vector]:
        """One vector from each 1-dimensional subspace: the one that starts with 1."""
        return (v for v in self.vectors() if any(v) and v[matrix.leading_column(v)] == 1)
