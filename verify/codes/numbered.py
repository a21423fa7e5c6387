"""What the library's two kinds of code have in common: words that are numbered, and never listed unless one asks."""

import operator
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from verify.algebra import GF, Matrix, Polynomial, Rows, Subspace
from verify.codes.decoded import Decoded
from verify.errors import InputError, integer, shown

if TYPE_CHECKING:
    from numpy.typing import NDArray

MAX_LISTED_ENTRIES = 50_000_000


class NumberedCode(ABC):
    """A code as a Python sequence of its words, in the order of their messages."""

    q: int
    k: int
    n: int
    modulus: Polynomial
    size: int

    @abstractmethod
    def encode(self, message: int) -> Matrix: ...

    @abstractmethod
    def decode(self, received: Rows) -> Decoded: ...

    @abstractmethod
    def decode_batch(self, received: Iterable[Rows]) -> list[Decoded | None]: ...

    @abstractmethod
    def _message_of(self, space: Subspace) -> int | None:
        """The number of a k-space, or None if it is no codeword."""

    @abstractmethod
    def _all_words(self) -> "NDArray[Any]": ...

    def message(self, codeword: Rows) -> int:
        """The inverse of `encode`.

        Args:
            codeword: Any rows that span a codeword, or that `Subspace`.

        Returns:
            Its number, from 0 to size - 1.

        Raises:
            InputError: If the rows do not span a codeword.

        >>> from spreadcheck import PartialSpreadCode
        >>> PartialSpreadCode(2, 2, 4).message([[1, 1, 1, 1], [0, 1, 0, 1]])
        1
        """
        space = Subspace.span(GF(self.q, self.modulus), self.n, codeword, "the codeword")
        message = self._message_of(space) if space.dim == self.k else None
        if message is None:
            raise InputError(f"the rows do not span a codeword of {self!r}")
        return message

    def codewords(self) -> "NDArray[Any]":
        """List the whole code.

        Returns:
            A numpy array of shape (size, k, n), in the order of the messages.

        Raises:
            InputError: If it would have more than 50 million entries.

        >>> from spreadcheck import PartialSpreadCode
        >>> PartialSpreadCode(2, 2, 5).codewords().shape
        (9, 2, 5)
        """
        self._refuse_if_too_many(range(self.size), "the code")
        return self._all_words()

    def _refuse_if_too_many(self, messages: range, name: str) -> None:
        most_words = MAX_LISTED_ENTRIES // (self.k * self.n)
        if messages[most_words:]:
            cause = f"size * k * n is above the limit of {MAX_LISTED_ENTRIES:,}"
            raise InputError(f"{name} is too large to list: {cause}; encode gives single words")

    def _checked_message(self, message: int) -> int:
        message = integer(message, "a message")
        if not 0 <= message < self.size:
            last = str(self.size - 1) if self.size < 10**30 else f"size - 1 ({shown(self.size - 1)})"
            raise InputError(f"the message is {shown(message)}, out of range: it must be from 0 to {last}")
        return message

    def __iter__(self) -> Iterator[Matrix]:
        return map(self.encode, range(self.size))

    def __reversed__(self) -> Iterator[Matrix]:
        return map(self.encode, reversed(range(self.size)))

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise OverflowError("the code has more words than len() can return; use its attribute size")
        return self.size

    def __bool__(self) -> bool:
        """Python would otherwise ask `len`."""
        return True

    def __getitem__(self, index: int | slice) -> Any:
        """A word, or for a slice a list of words."""
        messages = range(self.size)
        if isinstance(index, slice):
            self._refuse_if_too_many(messages[index], "the slice")
            return [self.encode(message) for message in messages[index]]
        index = operator.index(index)
        if not -self.size <= index < self.size:
            raise IndexError(f"the index is {shown(index)}, and the size of the code is {shown(self.size)}")
        return self.encode(messages[index])

    def __contains__(self, word: Any) -> bool:
        """As with a list, whatever is not one of the words is not in the code, even if it is no subspace at all."""
        try:
            self.message(word)
        except InputError:
            return False
        return True
