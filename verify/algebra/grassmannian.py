"""The k-spaces of F_q^n, numbered, so that a piece of work is a range of indices."""

import math
import sys
from collections.abc import Iterator
from typing import Any

from verify.algebra.field import Field, from_digits, to_digits
from verify.algebra.gf import as_field
from verify.algebra.matrix import Matrix, Rows, leading_column, zeros
from verify.algebra.subspace import Subspace
from verify.algebra.values import item_or_slice
from verify.errors import InputError, integer

_MOST_COLUMNS = 4096
_MOST_BITS = 14_000


def gaussian_binomial(n: int, k: int, q: int) -> int:
    """The product formula of Remark 2.

    >>> gaussian_binomial(4, 2, 2)
    35
    """
    n = integer(n, "n")
    k = integer(k, "k")
    q = integer(q, "q")
    if not 0 <= k <= n:
        return 0
    result = 1
    for i in range(min(k, n - k)):
        result = result * (q ** (n - i) - 1) // (q ** (i + 1) - 1)
    return result


def _completions(q: int, k: int, n: int) -> Matrix:
    """Entry (c, i) counts the ways to finish an echelon form from column c on, with i pivots placed.

    Each column is the next pivot, or is free in the rows so far. This numbers the spaces without the product formula,
    so the two can be checked against each other.
    """
    completions = zeros(n + 1, k + 2)
    completions[n][k] = 1
    for column in reversed(range(n)):
        later = completions[column + 1]
        fewest = max(0, k - (n - column))  # with fewer pivots, too few columns are left
        for placed in range(fewest, min(k, column) + 1):
            as_pivot = later[placed + 1]
            as_free = q**placed * later[placed]
            completions[column][placed] = as_pivot + as_free
    return completions


class Grassmannian:
    """All k-dimensional subspaces of F_q^n, as a sequence of `Subspace`. They are never listed unless you ask.

    It takes `len`, iteration, indexing and `in`. `len` works below 2^63 spaces, and `size` always.

    Args:
        q: A field from `GF`, or its order.
        k: The dimension of the subspaces. If it is above n, there are none.
        n: The dimension of the whole space, at most 4,096. Also q^(k(n-k)) must be at most 2^14000.

    Attributes:
        field, q, k, n: As given.
        size: The number of subspaces.

    Raises:
        InputError: If an argument is not such.

    >>> lines = Grassmannian(2, 2, 4)
    >>> len(lines), lines[0], lines.index(lines[-1])
    (35, Subspace(GF(2), [[1, 0, 0, 0], [0, 1, 0, 0]]), 34)
    """

    def __init__(self, q: Field | int, k: int, n: int) -> None:
        self.field = as_field(q)
        self.q = self.field.q
        self.k = integer(k, "k", least=0)
        self.n = integer(n, "n", least=0)
        if max(self.k, self.n) > _MOST_COLUMNS or self.k * (self.n - self.k) * math.log2(self.q) > _MOST_BITS:
            limit = f"k, n <= {_MOST_COLUMNS:,} and q^(k(n-k)) <= 2^{_MOST_BITS}"
            raise InputError(f"the Grassmannian is above the limit: {limit}")
        self.completions = _completions(self.q, self.k, self.n)
        self.size = self.completions[0][0]

    def __repr__(self) -> str:
        return f"Grassmannian({self.field}, {self.k}, {self.n})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Grassmannian):
            return NotImplemented
        return (self.field, self.k, self.n) == (other.field, other.k, other.n)

    def __hash__(self) -> int:
        return hash((self.field, self.k, self.n))

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise OverflowError("there are more subspaces than len() can return; use the attribute size")
        return self.size

    def __bool__(self) -> bool:
        """Python would otherwise ask `len`."""
        return self.size > 0

    def _numbered(self, number: int) -> Subspace:
        rows = zeros(self.k, self.n)
        placed = 0
        for column in range(self.n):
            as_pivot = self.completions[column + 1][placed + 1]
            if number < as_pivot:
                rows[placed][column] = 1
                placed += 1
            else:
                number, entries = divmod(number - as_pivot, self.q**placed)
                for row, entry in enumerate(to_digits(entries, self.q, placed)):
                    rows[row][column] = entry
        return Subspace.of_echelon_form(self.field, self.n, rows)

    def __getitem__(self, index: int | slice) -> Any:
        """A subspace, or for a slice a list of them."""
        return item_or_slice(self._numbered, self.size, self.k * self.n, index)

    def __iter__(self) -> Iterator[Subspace]:
        return map(self._numbered, range(self.size))

    def __reversed__(self) -> Iterator[Subspace]:
        return map(self._numbered, reversed(range(self.size)))

    def __contains__(self, space: Any) -> bool:
        try:
            self.index(space)
        except InputError:
            return False
        return True

    def index(self, space: Subspace | Rows) -> int:
        """The inverse of indexing.

        Args:
            space: One of the subspaces, or any rows that span it.

        Returns:
            Its number, from 0 to size - 1.

        Raises:
            InputError: If it is no k-space of F_q^n. That is a kind of `ValueError`.

        >>> Grassmannian(3, 1, 2).index([[2, 2]])
        1
        """
        if not (isinstance(space, Subspace) and space.field is self.field and space.n == self.n):
            space = Subspace.span(self.field, self.n, space, "the space")  # type: ignore[arg-type]
        if space.dim != self.k:
            raise InputError(f"the space has dimension {space.dim}, not k = {self.k}")
        pivots = {leading_column(row) for row in space.basis}
        number = 0
        placed = self.k
        for column in reversed(range(self.n)):
            if column in pivots:
                placed -= 1
            else:
                entries = from_digits([row[column] for row in space.basis[:placed]], self.q)
                number = number * self.q**placed + entries + self.completions[column + 1][placed + 1]
        return number


def all_subspaces(field: Field, n: int) -> list[Subspace]:
    return [space for k in range(n + 1) for space in Grassmannian(field, k, n)]


def subspace_count(q: int, n: int) -> int:
    return sum(gaussian_binomial(n, k, q) for k in range(n + 1))
