"""Subspaces of F_q^n. Each is held in reduced echelon form, so equality is plain."""

from collections.abc import Iterator
from dataclasses import dataclass

from verify.algebra import matrix
from verify.algebra.field import Field, Vector
from verify.algebra.gf import as_field
from verify.algebra.matrix import Matrix, Rows
from verify.errors import InputError, integer, shown


@dataclass(frozen=True, init=False, repr=False)
class Subspace:
    """The row space of any rows over a field, which may be given by its order. `n` is needed if there are none.

    >>> U, V = Subspace(2, [[1, 0, 0], [0, 1, 0]]), Subspace(2, [[1, 1, 1], [0, 0, 1]])
    >>> (U & V).rows, (U + V).dim, U.distance(V)
    ([[1, 1, 0]], 3, 2)
    """

    field: Field
    n: int
    basis: tuple[tuple[int, ...], ...]

    def __init__(self, field: Field | int, rows: Rows, n: int | None = None) -> None:
        try:
            rows = list(rows)
            length = len(rows[0]) if n is None else integer(n, "n", least=0)
        except (TypeError, IndexError):
            raise InputError(f"a subspace needs a list of rows, and n if there are none, not {shown(rows)}") from None
        vars(self).update(vars(Subspace.span(as_field(field), length, rows)))

    @classmethod
    def of_echelon_form(cls, field: Field, n: int, rows: Rows) -> "Subspace":
        space = object.__new__(cls)
        vars(space).update(field=field, n=n, basis=tuple(map(tuple, rows)))
        return space

    @classmethod
    def span(cls, field: Field, n: int, rows: Rows, name: str = "the matrix") -> "Subspace":
        """As the constructor, with a name for the rows in messages."""
        return cls.of_echelon_form(field, n, matrix.echelon(field, matrix.checked(field, rows, n, name)))

    def __repr__(self) -> str:
        return f"Subspace({self.field}, {self.rows}{'' if self.basis else f', {self.n}'})"

    def _with(self, other: "Subspace") -> tuple[tuple[int, ...], ...]:
        """The rows of both."""
        if not isinstance(other, Subspace) or other.field is not self.field or other.n != self.n:
            raise InputError(f"{shown(other)} is not a subspace of {self.field}^{self.n}")
        return self.basis + other.basis

    @property
    def dim(self) -> int:
        return len(self.basis)

    @property
    def rows(self) -> Matrix:
        return [list(row) for row in self.basis]

    def __add__(self, other: "Subspace") -> "Subspace":
        return Subspace.span(self.field, self.n, self._with(other))

    def __and__(self, other: "Subspace") -> "Subspace":
        """The intersection, by Zassenhaus's algorithm."""
        n = self.n
        doubled = [row + row for row in self.basis] + [row + (0,) * n for row in self._with(other)[self.dim :]]
        reduced = matrix.echelon(self.field, doubled)
        return Subspace.span(self.field, n, [row[n:] for row in reduced if not any(row[:n])])

    def __le__(self, other: "Subspace") -> bool:
        return self + other == other

    def __contains__(self, vector: Vector) -> bool:
        return Subspace.span(self.field, self.n, [vector]) <= self

    def distance(self, other: "Subspace") -> int:
        """dim U + dim V - 2 dim(U meet V), by way of the dimension of the sum."""
        return 2 * matrix.rank(self.field, self._with(other)) - self.dim - other.dim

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
