"""Reed-Solomon like codes (Definition 26, corrected) and the Koetter-Kschischang decoder."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from verify.algebra import linearized, matrix
from verify.algebra.extension import Extension
from verify.algebra.field import from_digits, to_digits
from verify.algebra.gf import GF
from verify.algebra.matrix import Matrix, Rows
from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import PolynomialLike, chosen_irreducible
from verify.algebra.subspace import Subspace
from verify.algebra.values import checked_matrix, named_matrices
from verify.coding.code import Decoded, SubspaceCode
from verify.coding.construction import checked_block
from verify.coding.interpolation import Point, interpolate
from verify.errors import DecodingFailure, InputError, integer

if TYPE_CHECKING:
    from verify.kernels.jit import Array


class ReedSolomonLikeCode(SubspaceCode):
    """The q^(sm) row spaces [I_k | f(alpha_i)] in F_q^(k+m), at minimum distance 2(k - s + 1).

    f is linearized, of q-degree below s, over F_(q^m) = F_q[x]/(p). The paper calls m n.

    It is a `SubspaceCode`. Two codes are equal if they give the same
    codeword for every message.

    Args:
        q: The order of the field.
        k: The dimension of the codewords.
        m: The degree of the extension field, at least k.
        s: The number of coefficients of f, from 1 to k.
        p: A monic irreducible polynomial of degree m, given as to `PartialSpreadCode`, and with the same default.
        points: The alpha_i, as k independent vectors of F_q^m. By default they are 1, x, ..., x^(k-1).
        modulus: The polynomial that defines GF(q). By default it is the Conway polynomial.

    Attributes:
        q, k, m, s: The parameters.
        n: The dimension k + m of the whole space.
        p, modulus: The polynomials in use, as tuples of coefficients.
        size: The number of codewords.

    Raises:
        InputError: If an argument is not such, or the code is above a limit of size.

    >>> code = ReedSolomonLikeCode(2, k=3, m=3, s=1)
    >>> code.size, code.decode(code.encode(5)[:2]).message
    (8, 5)
    """

    def __init__(
        self,
        q: int,
        k: int,
        m: int,
        s: int,
        p: PolynomialLike = None,
        *,
        points: Rows | None = None,
        modulus: PolynomialLike = None,
    ) -> None:
        field = GF(q, modulus)
        k = integer(k, "k")
        self.m = integer(m, "m")
        self.s = integer(s, "s")
        if not 1 <= self.s <= k <= self.m:
            raise InputError("a Reed-Solomon like code needs 1 <= s <= k <= m")
        checked_block(field.q, self.m, "m")
        checked_ambient(field.q, k + self.m)
        self._set_parameters(field, k, k + self.m, size=field.q ** (self.s * self.m))
        self.p = chosen_irreducible(field, p, self.m, "p")
        self._extension = Extension(field, self.p)
        rows = matrix.identity(self.m)[: self.k] if points is None else points
        self._points = checked_matrix(field, rows, self.m, "points")
        if not len(self._points) == matrix.rank(field, self._points) == self.k:
            raise InputError(f"points must be k = {self.k} independent vectors")

    def __repr__(self) -> str:
        return self._repr_with("q", "k", "m", "s")

    @property
    def min_distance(self) -> int | None:
        """2(k - s + 1).

        >>> ReedSolomonLikeCode(2, k=4, m=4, s=3).min_distance
        4
        """
        return 2 * (self.k - self.s + 1) if self._encodes_as(ReedSolomonLikeCode) else super().min_distance

    @property
    def _parameters(self) -> tuple[object, ...]:
        return self.q, self.modulus, self.k, self.m, self.s

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ReedSolomonLikeCode):
            return NotImplemented
        if (self._parameters, self._points) != (other._parameters, other._points):
            return False
        unit_messages = (self.q**i for i in range(self.s * self.m))  # encoding is linear in the digits
        return self.p == other.p or all(self.encode(unit) == other.encode(unit) for unit in unit_messages)

    __hash__ = SubspaceCode.__hash__

    def encode(self, message: int) -> Matrix:
        """The codeword with a given number.

        Args:
            message: An integer from 0 to size - 1. Its base-q^m digits are the coefficients of f.

        Returns:
            A k x n matrix in reduced echelon form, as a list of rows.

        Raises:
            InputError: If the message is not such.

        >>> ReedSolomonLikeCode(2, k=2, m=2, s=1).encode(1)
        [[1, 0, 1, 0], [0, 1, 0, 1]]
        """
        extension = self._extension
        m = self.m
        digits = to_digits(self._checked_message(message), self.q, self.s * m)
        f = [extension.element(digits[j * m : (j + 1) * m]) for j in range(self.s)]
        values = [linearized.evaluate(extension, f, extension.element(alpha)) for alpha in self._points]
        return matrix.beside(matrix.identity(self.k), [extension.vector(value) for value in values])

    def _point(self, row: Sequence[int]) -> Point:
        """The first k entries of a vector say which combination of the alpha_i is its x."""
        x = matrix.combination(self.field, row[: self.k], self._points, self.m)
        return Point(self._extension.element(x), self._extension.element(row[self.k :]))

    def decode(self, received: Rows) -> Decoded:
        """Decode one received space.

        Args:
            received: Any rows that span it, or that `Subspace`.

        Returns:
            The only codeword at distance at most k - s from it, with its message and that distance.

        Raises:
            DecodingFailure: If there is no such codeword.
            InputError: If the rows are not vectors of F_q^n.

        >>> ReedSolomonLikeCode(2, k=2, m=2, s=1).decode([[1, 1, 1, 1]]).message
        1
        """
        answer = self._nearest(Subspace.span(self.field, self.n, received, "the received matrix"))
        if answer is None:
            raise DecodingFailure(f"no codeword is within distance {self.k - self.s} of the received space")
        return answer

    def decode_batch(self, received: Iterable[Rows]) -> list[Decoded | None]:
        """Decode many received spaces, one by one.

        Args:
            received: Matrices, which may differ in their number of rows.

        Returns:
            For each, what `decode` returns, or None where that would raise `DecodingFailure`.

        Raises:
            InputError: If the rows of a matrix are not vectors of F_q^n.

        >>> ReedSolomonLikeCode(2, k=2, m=2, s=1).decode_batch([[[0, 0, 1, 0]]])
        [None]
        """
        spaces = (Subspace.span(self.field, self.n, rows, name) for name, rows in named_matrices(received))
        return [self._nearest(space) for space in spaces]

    def _nearest(self, space: Subspace) -> Decoded | None:
        f = interpolate(self._extension, [self._point(row) for row in space.basis], self.s)
        if f is None:
            return None
        digits = [digit for coefficient in f for digit in self._extension.vector(coefficient)]
        message = from_digits(digits, self.q)
        codeword = self.encode(message)
        distance = Subspace.span(self.field, self.n, codeword).distance(space)
        radius = self.k - self.s
        return Decoded(message, codeword, distance) if distance <= radius else None

    def _message_of(self, space: Subspace) -> int | None:
        nearest = self._nearest(space)
        return nearest.message if nearest and nearest.distance == 0 else None

    def _listed(self) -> "Array":
        """The block beside the identity is linear in the base-q digits of the message."""
        import numpy as np

        from verify.kernels.stack import BATCH, Stack

        if not self._encodes_as(ReedSolomonLikeCode):
            return self._listed_one_by_one()
        k = self.k
        digits = self.s * self.m
        of_the_units = np.array([self.encode(self.q**i) for i in range(digits)])[:, :, k:].reshape(digits, -1)
        codewords = np.empty((self.size, k, self.n), np.uint16)
        codewords[:, :, :k] = np.eye(k)
        for start in range(0, self.size, BATCH):
            messages = np.arange(start, min(start + BATCH, self.size))
            blocks = Stack.from_integers(self.field, digits, messages[None]).times(of_the_units)
            codewords[messages, :, k:] = blocks.matrices().reshape(-1, k, self.m)
        return codewords
