"""The spaces at distance below k from a k-space, generated instead of searched for.

Around V = [I 0], a space that meets V in a dimensions and has b more has exactly one basis

    [ A 0 ]    A: an a-space of F_q^k          B: a b-space of F_q^(n-k)
    [ C B ]    C: any b rows that are zero in the pivot columns of A

and lies at distance k - a + b. A change of basis carries these templates to any other k-space.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from verify.algebra.field import Field
from verify.algebra.grassmannian import Grassmannian
from verify.kernels.jit import Array
from verify.kernels.stack import BATCH, Stack


class Nearby(NamedTuple):
    """Spaces of one dimension, each with the codeword that it was generated around."""

    spaces: Stack
    codewords: Stack
    indices: Array

    def first(self, failing: Array) -> dict[str, Any]:
        """The first failing space and the index of its codeword, as witnesses name them."""
        place = int(np.argmax(failing))
        return {"index": self.indices[place], "received": self.spaces.matrix(place)}


class _Shell(NamedTuple):
    """The templates with one a and one b: the choices of A, those of B, and the number of choices of C."""

    inner: Grassmannian
    outer: Grassmannian
    glue: int

    @property
    def size(self) -> int:
        return self.inner.size * self.outer.size * self.glue


class Ball:
    """The templates are numbered from 0 to size - 1, those of the least dimension a + b first.

    A `radius` keeps only those within that distance.
    """

    def __init__(self, field: Field, k: int, n: int, radius: int | None = None) -> None:
        self.field = field
        self.k = k
        self.n = n
        dimensions = [(a, b) for a in range(1, k + 1) for b in range(a) if radius is None or k - a + b <= radius]
        self._shells = [
            _Shell(Grassmannian(field, a, k), Grassmannian(field, b, n - k), glue=field.q ** ((k - a) * b))
            for a, b in sorted(dimensions, key=sum)
        ]
        self.size = sum(shell.size for shell in self._shells)

    def templates(self, positions: range, most: int) -> Iterator[Stack]:
        """The templates at some of the positions, at `most` so many at a time."""
        first = 0  # the position at which the shell starts
        for shell in self._shells:
            start = max(positions.start - first, 0)
            stop = min(positions.stop - first, shell.size)
            for begin in range(start, stop, most):
                end = min(begin + most, stop)
                yield self._assembled(shell, np.arange(begin, end))
            first += shell.size

    def _assembled(self, shell: _Shell, numbers: Array) -> Stack:
        k = self.k
        a = shell.inner.k
        b = shell.outer.k
        count = len(numbers)
        of_a, of_b, of_c = np.unravel_index(numbers, (shell.inner.size, shell.outer.size, shell.glue))

        out = np.zeros((count, a + b, self.n), np.uint16)
        inner = Stack.numbered(shell.inner, of_a).matrices()
        out[:, :a, :k] = inner
        out[:, a:, k:] = Stack.numbered(shell.outer, of_b).matrices()

        # The digits of C's number fill the columns in which A has no pivot.
        free = np.ones((count, k), bool)
        np.put_along_axis(free, (inner != 0).argmax(axis=2), False, axis=1)
        free_in_c = np.broadcast_to(free[:, None, :], (count, b, k))
        digits = Stack.from_integers(self.field, (k - a) * b, of_c[None]).matrices()
        out[:, a:, :k][free_in_c] = digits.reshape(-1)
        return Stack.of(self.field, out)

    def around(self, codewords: Stack, positions: range) -> Iterator[Nearby]:
        """The spaces at these positions of the ball around each codeword. The codewords are in echelon form."""
        for first, some in codewords.batches():
            in_a_batch = max(1, BATCH // len(some))  # templates, each of which gives a space around every codeword
            made_at_once = in_a_batch * max(1, BATCH // in_a_batch)
            indices = np.tile(np.arange(len(some)), in_a_batch)
            repeated = some[indices]
            for many in self.templates(positions, made_at_once):
                for _, templates in many.batches(in_a_batch):
                    spaces = templates.transported(some)
                    count = len(spaces)
                    yield Nearby(spaces, repeated[:count], first + indices[:count])
