"""What a decoder takes and returns."""

from collections.abc import Iterable, Iterator
from typing import Any

from verify.algebra.matrix import Matrix, Rows
from verify.errors import InputError, shown


def named_matrices(received: Iterable[Rows]) -> Iterator[tuple[str, Rows]]:
    """The matrices of a batch, each with its name for messages."""
    if not isinstance(received, Iterable):
        raise InputError(f"a batch must be a list of matrices, not {shown(received)}")
    return ((f"received matrix {number}", rows) for number, rows in enumerate(received, 1))


class Decoded:
    """The codeword in reduced echelon form, its message, and its distance from the received space."""

    __slots__ = ("_codeword", "distance", "message")

    def __init__(self, message: int, codeword: Any, distance: int) -> None:
        self.message, self._codeword, self.distance = message, codeword, distance

    @property
    def codeword(self) -> Matrix:
        # A batch hands over arrays. Making lists of them all would take longer than decoding does.
        if not isinstance(self._codeword, list):
            self._codeword = self._codeword.tolist()
        return self._codeword

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Decoded):
            return NotImplemented
        return (self.message, self.distance, self.codeword) == (other.message, other.distance, other.codeword)

    def __repr__(self) -> str:
        return f"Decoded(message={self.message}, codeword={self.codeword}, distance={self.distance})"
