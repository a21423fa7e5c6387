"""The orbits of words under a group of matrices that acts on rows from the right."""

import itertools
from typing import Any

import numpy as np

from verify.algebra import Field
from verify.algebra.values import MAX_ENTRIES
from verify.formats.refusals import Refusal, hint
from verify.kernels.stack import BATCH, Stack

MAX_WORDS = 1_000_000


class _Words:
    """Distinct words in the order in which they were met, each as the bytes of its echelon form."""

    def __init__(self, field: Field, words: Any) -> None:
        self._field = field
        self._shape = words.shape[1:]
        self._most = min(MAX_WORDS, MAX_ENTRIES // words[0].size)
        self.listed = list(dict.fromkeys(word.tobytes() for word in words))
        self._seen = set(self.listed)

    def array(self, start: int = 0, stop: int | None = None) -> Any:
        return np.frombuffer(b"".join(self.listed[start:stop]), np.uint16).reshape(-1, *self._shape)

    def new_images(self, square: Any, start: int, stop: int) -> list[bytes]:
        """The images of some of the words that are not yet among them."""
        images = Stack.of(self._field, self.array(start, stop)).times(square).echelon().matrices()
        as_bytes = images.reshape(len(images), -1).view(f"V{images[0].nbytes}").ravel().tolist()
        return [image for image in as_bytes if image not in self._seen]

    def close_under(self, square: Any, start: int) -> None:
        """Add the orbits under one matrix g of the words from `start` on. Those before are closed under it.

        Images are taken under g, g^2, g^4, ..., so that even one long orbit doubles in each round.
        """
        while True:
            before = len(self.listed)
            for first in range(start, before, BATCH):
                new = self.new_images(square, first, min(first + BATCH, before))
                self._seen.update(new)
                self.listed += new
                if len(self.listed) > self._most:
                    limit = f"{MAX_WORDS:,} words or {MAX_ENTRIES:,} entries"
                    raise Refusal(f"the orbits are above the limit of {limit}")
            if len(self.listed) == before:
                return
            square = _product(self._field, square, square)


def _product(field: Field, left: Any, right: Any) -> Any:
    return Stack.of(field, left[None]).times(right).matrices()[0]


def _add_orbits(found: _Words, field: Field, generators: list[Any]) -> None:
    # Generators of small order, such as two involutions, can have a product with long orbits.
    products = [_product(field, left, right) for left, right in itertools.pairwise(generators)]
    squares = generators + products
    closed_up_to = [0] * len(squares)
    while min(closed_up_to) < len(found.listed):
        for number, square in enumerate(squares):
            found.close_under(square, closed_up_to[number])
            closed_up_to[number] = len(found.listed)


def closure(field: Field, rows: Any, words: Any, wanted: bool) -> Any:
    """The words, then the rest of their orbits. Unless that is `wanted`, there must be no more.

    `rows` are those of the generators.
    """
    n = words.shape[2]
    if not len(rows):
        raise Refusal("--orbits needs n x n generators before the words, with a blank line or a count after them")
    if len(rows) % n or rows.shape[1] != n:
        raise Refusal(f"the generators of the group are not {n} x {n} matrices")
    generators = rows.reshape(-1, n, n)
    if (Stack.of(field, generators).ranks() < n).any():
        raise Refusal("a square matrix beside the words is singular, so it generates no group")
    found = _Words(field, words)
    if wanted:
        _add_orbits(found, field, list(generators))
        return found.array().copy()
    if any(found.new_images(generator, 0, len(found.listed)) for generator in generators):
        hints = [hint("for their orbits", orbits=True)]
        raise Refusal("the words are not closed under the square matrices beside them", hints=hints)
    return words
