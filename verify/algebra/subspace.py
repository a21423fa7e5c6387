"""Subspaces of F_q^n. Each is held in reduced echelon form, so equality is plain."""

from collections.abc import Iterator
from dataclasses import dataclass

from verify.algebra import matrix
from verify.algebra.field import Field, Vector
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.values import checked_matrix, chosen_field, given_matrix
from verify.errors import InputError, integer, shown

_MOST_ENTRIES_SHOWN = 64


@dataclass(frozen=True, init=False, repr=False)
class Subspace:
    """The row space of some rows over a finite field.

    `U + V` is the sum, `U & V` the intersection, `U <= V` inclusion, and `vector in U` membership. They raise
    `InputError` unless both sides lie in the same space. Equal subspaces compare and hash as equal.

    Args:
        field: A field from `GF`, or its order. An order leaves the modulus to rows that know their own.
        rows: Vectors that span the space. They may be dependent.
        n: Their length, which is needed only if there are none.

    Attributes:
        field: The field.
        n: The dimension of the whole space.
        basis: The reduced echelon form, as a tuple of tuples.

    Raises:
        InputError: If the rows are not vectors of one length over the field.

    >>> U = Subspace(2, [[1, 0, 0], [0, 1, 0]])
    >>> V = Subspace(2, [[1, 1, 1], [0, 0, 1]])
    >>> (U & V).rows, (U + V).dim, [1, 1, 0] in U
    ([[1, 1, 0]], 3, True)
    """

    field: Field
    n: int
    basis: tuple[tuple[int, ...], ...]

    def __init__(self, field: Field | int, rows: Rows, n: int | None = None) -> None:
        given = given_matrix(rows, "the matrix")
        if isinstance(rows, Subspace) and n is None:
            n = rows.n
        if n is None and not given.rows:
            raise InputError(f"a subspace needs a list of rows, and n if there are none, not {shown(rows)}")
        length = len(given.rows[0]) if n is None else integer(n, "n", least=0)
        spanned = Subspace.span(chosen_field(field, given.field, "the matrix"), length, given.rows)
        vars(self).update(vars(spanned))  # the fields are frozen, so they cannot be assigned

    @classmethod
    def of_echelon_form(cls, field: Field, n: int, rows: Rows) -> "Subspace":
        """The subspace with a basis that is taken on trust, which is faster than the constructor.

        Args:
            field: A field from `GF`.
            n: The length of the rows.
            rows: A reduced echelon form without zero rows. This is not checked.

        Returns:
            Their span.

        >>> from spreadcheck import GF
        >>> Subspace.of_echelon_form(GF(2), 2, [[1, 1]])
        Subspace(GF(2), [[1, 1]])
        """
        space = object.__new__(cls)
        vars(space).update(field=field, n=n, basis=tuple(map(tuple, rows)))
        return space

    @classmethod
    def span(cls, field: Field, n: int, rows: Rows, name: str = "the matrix") -> "Subspace":
        """As the constructor, with a name for the rows in messages.

        Args:
            field: A field from `GF`.
            n: The length of the rows.
            rows: Any number of vectors.
            name: What a message calls them.

        Returns:
            Their span.

        Raises:
            InputError: If a row is not a vector of length n over the field.

        >>> from spreadcheck import GF
        >>> Subspace.span(GF(3), 2, [[2, 1], [1, 2]])
        Subspace(GF(3), [[1, 2]])
        """
        return cls.of_echelon_form(field, n, matrix.echelon(field, checked_matrix(field, rows, n, name)))

    def __repr__(self) -> str:
        if not self.basis:
            return f"Subspace({self.field}, [], {self.n})"
        if self.dim * self.n > _MOST_ENTRIES_SHOWN:
            return f"<Subspace of dimension {self.dim} in {self.field}^{self.n}>"
        return f"Subspace({self.field}, {self.rows})"

    def _basis_of(self, other: "Subspace") -> tuple[tuple[int, ...], ...]:
        """That of another subspace of the same space."""
        if not isinstance(other, Subspace) or other.field is not self.field or other.n != self.n:
            raise InputError(f"{shown(other)} is not a subspace of {self.field}^{self.n}")
        return other.basis

    @property
    def dim(self) -> int:
        """The dimension, as a vector space.

        >>> Subspace(2, [[1, 1], [1, 1]]).dim
        1
        """
        return len(self.basis)

    @property
    def rows(self) -> Matrix:
        """The reduced echelon form, as a new list of lists.

        >>> Subspace(2, [[1, 1], [0, 1]]).rows
        [[1, 0], [0, 1]]
        """
        return [list(row) for row in self.basis]

    def __add__(self, other: "Subspace") -> "Subspace":
        of_the_sum = matrix.echelon(self.field, self.basis + self._basis_of(other))
        return Subspace.of_echelon_form(self.field, self.n, of_the_sum)

    def __and__(self, other: "Subspace") -> "Subspace":
        common = matrix.intersection(self.field, self.basis, self._basis_of(other))
        return Subspace.of_echelon_form(self.field, self.n, common)

    def __le__(self, other: "Subspace") -> bool:
        return self + other == other

    def __contains__(self, vector: Vector) -> bool:
        return Subspace.span(self.field, self.n, [vector]) <= self

    def distance(self, other: "Subspace") -> int:
        """The subspace distance.

        Args:
            other: A subspace V of the same space as this one, U.

        Returns:
            dim U + dim V - 2 dim(U meet V).

        Raises:
            InputError: If `other` is not a subspace of the same space.

        >>> Subspace(2, [[1, 0, 0]]).distance(Subspace(2, [[0, 1, 0], [0, 0, 1]]))
        3
        """
        of_the_sum = matrix.rank(self.field, self.basis + self._basis_of(other))
        return 2 * of_the_sum - self.dim - other.dim

    def project(self, *spans: range) -> "Subspace":
        """The image under the projection on some of the coordinates.

        Args:
            spans: The columns to keep, counting from 0, in the order in which they are to stand.

        Returns:
            A subspace of a space with as many dimensions as there are such columns.

        >>> Subspace(2, [[1, 0, 1, 1]]).project(range(1), range(2, 4))
        Subspace(GF(2), [[1, 1, 1]])
        """
        image = matrix.echelon(self.field, matrix.columns(self.basis, *spans))
        return Subspace.of_echelon_form(self.field, sum(map(len, spans)), image)

    def dual(self) -> "Subspace":
        """The orthogonal space under the dot product.

        Returns:
            The vectors that are orthogonal to all of this space. They have dimension n - dim.

        >>> Subspace(3, [[1, 1]]).dual()
        Subspace(GF(3), [[1, 2]])
        """
        pivots = [matrix.leading_column(row) for row in self.basis]
        checks = []
        for free in sorted(set(range(self.n)) - set(pivots)):
            check = [int(column == free) for column in range(self.n)]
            for pivot, row in zip(pivots, self.basis, strict=True):
                check[pivot] = self.field.neg(row[free])
            checks.append(check)
        return Subspace.span(self.field, self.n, checks)

    def vectors(self) -> Iterator[Vector]:
        """Go through the vectors of the space.

        Returns:
            An iterator over all q^dim of them, zero first.

        >>> list(Subspace(3, [[1, 2]]).vectors())
        [[0, 0], [1, 2], [2, 1]]
        """
        for coefficients in matrix.vectors(self.field, self.dim):
            yield matrix.combination(self.field, coefficients, self.basis, self.n)

    def points(self) -> Iterator[Vector]:
        """Go through the projective points of the space, which are its 1-dimensional subspaces.

        Returns:
            An iterator over one vector for each: the one whose first non-zero entry is 1.

        >>> list(Subspace(2, [[1, 0], [0, 1]]).points())
        [[0, 1], [1, 0], [1, 1]]
        """
        for i in reversed(range(self.dim)):
            for coefficients in matrix.vectors(self.field, self.dim - 1 - i):
                yield matrix.combination(self.field, [1, *coefficients], self.basis[i:], self.n)
