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
    """Spaces of one dimension, each with the word that it was generated around."""

    spaces: Stack
    words: Stack
    indices: Array

    def first(self, failing: Array) -> dict[str, Any]:
        """The first failing space and the index of its word, as witnesses name them."""
        place = int(np.argmax(failing))
        return {"index": self.indices[place], "received": self.spaces.matrix(place)}


class Ball:
    def __init__(self, field: Field, k: int, n: int) -> None:
        self.field, self.k, self.n = field, k, n
        self._shells = [
            (Grassmannian(field, a, k), Grassmannian(field, b, n - k), field.q ** ((k - a) * b))
            for a, b in sorted(((a, b) for a in range(1, k + 1) for b in range(a)), key=sum)
        ]
        self.size = sum(inner.size * outer.size * glue for inner, outer, glue in self._shells)

    def templates(self, positions: range, most: int) -> Iterator[Stack]:
        """The templates at some of the positions 0..size-1, at `most` so many at a time."""
        first = 0
        for inner, outer, glue in self._shells:
            count = inner.size * outer.size * glue
            start, stop = max(positions.start - first, 0), min(positions.stop - first, count)
            for begin in range(start, stop, most):
                numbers = np.arange(begin, min(begin + most, stop))
                yield self._assemble(inner, outer, *np.unravel_index(numbers, (inner.size, outer.size, glue)))
            first += count

    def _assemble(self, inner: Grassmannian, outer: Grassmannian, *numbers: Array) -> Stack:
        k, a, b, count = self.k, inner.k, outer.k, len(numbers[0])
        out = np.zeros((count, a + b, self.n), np.uint16)
        out[:, :a, :k] = Stack.numbered(inner, numbers[0]).matrices()
        out[:, a:, k:] = Stack.numbered(outer, numbers[1]).matrices()
        free = np.ones((count, k), bool)
        np.put_along_axis(free, (out[:, :a, :k] != 0).argmax(axis=2), False, axis=1)
        glue = Stack.from_integers(self.field, (k - a) * b, numbers[2][None]).matrices()
        out[:, a:, :k][np.broadcast_to(free[:, None, :], (count, b, k))] = glue.reshape(-1)
        return Stack.of(self.field, out)

    def around(self, words: Stack, positions: range) -> Iterator[Nearby]:
        """The spaces at these positions of the ball around each word. The words are in echelon form."""
        for first, some in words.batches():
            most = max(1, BATCH // len(some))
            indices = np.tile(np.arange(len(some)), most)
            repeated = some[indices]
            for many in self.templates(positions, most * max(1, BATCH // most)):
                for _, templates in many.batches(most):
                    spaces = templates.transported(some)
                    centres = repeated if len(spaces) == len(repeated) else repeated[: len(spaces)]
                    yield Nearby(spaces, centres, first + indices[: len(spaces)])
