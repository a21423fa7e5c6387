"""What a decoder takes and returns."""

from collections.abc import Iterable, Iterator
from typing import Any

from verify.algebra.matrix import Matrix, Rows
from verify.brief import described
from verify.errors import InputError, shown


def named_matrices(received: Iterable[Rows]) -> Iterator[tuple[str, Rows]]:
    """The matrices of a batch, each with its name for messages."""
    if not isinstance(received, Iterable):
        raise InputError(f"a batch must be a list of matrices, not {shown(received)}")
    return ((f"received matrix {number}", rows) for number, rows in enumerate(received, 1))


class Decoded:
    """A decoder's answer. Two are equal if all three parts are.

    Args:
        message: The number of the codeword.
        codeword: The codeword in reduced echelon form, as a list of rows or an array.
        distance: Its distance from the received space.

    Attributes:
        message: As given.
        distance: As given.

    >>> Decoded(message=0, codeword=[[1, 0]], distance=0).message
    0
    """

    __slots__ = ("_codeword", "distance", "message")

    def __init__(self, message: int, codeword: Any, distance: int) -> None:
        self.message = message
        self._codeword = codeword
        self.distance = distance

    @property
    def codeword(self) -> Matrix:
        """The codeword in reduced echelon form, as a list of rows.

        >>> Decoded(message=0, codeword=[[1, 0]], distance=0).codeword
        [[1, 0]]
        """
        # A batch hands over arrays. Making lists of them all would take longer than decoding does.
        if not isinstance(self._codeword, list):
            self._codeword = self._codeword.tolist()
        return self._codeword

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Decoded):
            return NotImplemented
        return (self.message, self.distance, self.codeword) == (other.message, other.distance, other.codeword)

    def __repr__(self) -> str:
        return described(self, "message", "codeword", "distance")
