"""The decoder on batches, through the compiled kernels."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from verify.algebra import Extension, Rows
from verify.algebra.field import from_digits
from verify.codes import batch
from verify.codes.decoded import Decoded
from verify.codes.decoding_rules import DecodingRules
from verify.kernels import extension, long_words, routes
from verify.kernels.interpolation import frobenius_table, slopes
from verify.kernels.jit import Array
from verify.kernels.stack import BATCH, Stack
from verify.kernels.tables import extension_tables, field_tables

_ENTRIES_AT_ONCE = 1 << 22


class Candidates(NamedTuple):
    """For each received space, the only word that can be near it."""

    words: Stack
    dims: Array  # of the received spaces
    leads: Array  # the leading block of each word
    later: Array  # the elements in its later blocks, in the form that the decoder's `messages` takes


class Answers(NamedTuple):
    """The candidates, their distances from the received spaces, and whether those are within the radius."""

    words: Stack
    distances: Array
    decoded: Array


class BatchDecoder(ABC):
    """What all compiled decoders have in common. Each checks the distance of every answer."""

    def __init__(self, rules: DecodingRules) -> None:
        self.rules = rules
        self.code = rules.blocks

    def _first_large_blocks(self, dims: Array, ranks_in: Callable[[range, Array], Array]) -> Array:
        """The first block of large rank in each space, or the last block if there is none.

        `ranks_in` gives the ranks of a block's columns in the spaces with some indices.
        """
        leads = np.full(len(dims), self.code.h - 1)
        pending = np.arange(len(dims))
        for i, block in enumerate(self.code.columns[:-1]):
            large = self.rules.is_large(ranks_in(block, pending), dims[pending])
            leads[pending[large]] = i
            pending = pending[~large]
            if not len(pending):
                break
        return leads

    def leading_blocks(self, received: Stack, dims: Array) -> Array:
        return self._first_large_blocks(dims, lambda block, some: received.columns(block)[some].ranks())

    @abstractmethod
    def decode(self, received: Stack) -> Answers: ...

    @abstractmethod
    def decode_array(self, array: Array) -> list[Decoded | None]: ...

    def decode_all(self, received: Iterable[Rows]) -> list[Decoded | None]:
        entries_of_a_word = self.code.k * self.code.n
        at_once = max(1, min(BATCH, _ENTRIES_AT_ONCE // entries_of_a_word))
        return [answer for array in batch.arrays(self.code, received, at_once) for answer in self.decode_array(array)]


class _StackDecoder(BatchDecoder):
    """A decoder that holds its matrices in a `Stack`."""

    @abstractmethod
    def candidates(self, received: Stack) -> Candidates: ...

    @abstractmethod
    def messages(self, found: Candidates) -> list[int]:
        """`Blocks.message` on a batch."""

    def _checked(self, found: Candidates, received: Stack) -> Answers:
        distances = found.words.distances(received, self.code.k, found.dims)
        return Answers(found.words, distances, decoded=self.rules.is_near(distances))

    def decode(self, received: Stack) -> Answers:
        return self._checked(self.candidates(received), received)

    def decode_array(self, array: Array) -> list[Decoded | None]:
        received = Stack.of(self.code.field, array)
        found = self.candidates(received)
        answers = self._checked(found, received)
        each = zip(
            self.messages(found),
            found.words.matrices(),
            answers.distances.tolist(),
            answers.decoded.tolist(),
            strict=True,
        )
        return [Decoded(message, word, distance) if decoded else None for message, word, distance, decoded in each]


class TableDecoder(_StackDecoder):
    """The steps of Algorithm 2, each on a whole batch, with logarithm tables of the extension fields.

    An element of such a field is an integer, and `later` has one for each block and space.
    """

    def __init__(self, rules: DecodingRules) -> None:
        super().__init__(rules)
        polynomials = {algebra.polynomial for algebra in self.code.algebras[1:]}
        self._tables = {each: extension_tables(self.code.field, each) for each in polynomials}
        self._frobenius = {each: frobenius_table(self.code.field, each) for each in polynomials}

    def _slopes(self, algebra: Extension, leading: Array, block: Array) -> Array:
        padded = leading * self.code.q ** self.rules.padding(algebra.degree).before
        return slopes(self._tables[algebra.polynomial], self._frobenius[algebra.polynomial], padded, block)

    def candidates(self, received: Stack) -> Candidates:
        code = self.code
        dims = received.ranks()
        leads = self.leading_blocks(received, dims)
        elements = np.zeros((code.h, len(received)), np.int64)
        leading = np.zeros((received.rows, len(received)), np.int64)  # each space's leading block, once it is passed
        for j, (block, algebra) in enumerate(zip(code.columns, code.algebras, strict=True)):
            rows = received.integers(block)
            begun = np.flatnonzero(leads < j)
            if len(begun):
                elements[j, begun] = self._slopes(algebra, leading.take(begun, axis=1), rows.take(begun, axis=1))
            leading = np.where(leads == j, rows, leading)
        return Candidates(batch.words(code, leads, elements), dims, leads, later=elements)

    def messages(self, found: Candidates) -> list[int]:
        code = self.code
        kind = np.int64 if routes.messages_fit(code.size) else object
        within_the_family = np.zeros(len(found.leads), kind)
        for j in reversed(range(1, code.h)):
            within_the_family = within_the_family * batch.choices(code, found.leads, j).astype(kind) + found.later[j]
        starts = np.array(code.starts, kind)[found.leads]
        return (starts + within_the_family).tolist()


class LongDecoder(_StackDecoder):
    """For any code, by the shortcut of kernels/long_words.py.

    `later` has a row of digits for each space: in the columns of each later block, the coordinates of its element.
    """

    def __init__(self, rules: DecodingRules) -> None:
        super().__init__(rules)
        self._algebras = self.code.algebras[-2:]  # F_q[P] and F_q[P']
        self._frobenius = [extension.frobenius_matrix(algebra) for algebra in self._algebras]
        self._digits_in_a_word = 62 // (self.code.q - 1).bit_length()

    def _identities(self, leads: Array) -> Array:
        """Words that are zero but for the identity matrix in their leading block."""
        k = self.code.k
        n = self.code.n
        words = np.zeros((len(leads), k, n), np.uint16)
        first_columns = np.where(leads == self.code.h - 1, n - k, leads * k)
        rows = np.arange(k)
        words[np.arange(len(leads))[:, None], rows, first_columns[:, None] + rows] = 1
        return words

    def _room(self, algebra: Extension) -> long_words.Work:
        return long_words.work_for(2 * self.code.k, algebra.degree, self.rules.padding(algebra.degree).before)

    def candidates(self, received: Stack) -> Candidates:
        code = self.code
        reduced = received.echelon()
        spaces = reduced.matrices()
        dims = spaces.any(axis=2).sum(axis=1)
        leads = self.leading_blocks(reduced, dims)
        words = self._identities(leads)
        filling = -code.n % self._digits_in_a_word
        digits = np.zeros((len(received), code.n + filling), np.uint16)
        fields = tuple(map(extension.arithmetic, self._algebras, self._frobenius))
        works = tuple(map(self._room, self._algebras))
        long_words.later_blocks(field_tables(code.field), fields, works, spaces, dims, leads, words, digits)
        return Candidates(Stack.of(code.field, words), dims, leads, later=digits)

    def messages(self, found: Candidates) -> list[int]:
        """The digits up to the end of the leading block are zero, and are divided off."""
        code = self.code
        group = self._digits_in_a_word
        grouped = found.later.reshape(len(found.leads), -1, group) @ code.q ** np.arange(group)
        return [
            code.starts[lead] + from_digits(long_digits, code.q**group) // code.q ** code.columns[lead].stop
            for lead, long_digits in zip(found.leads.tolist(), grouped.tolist(), strict=True)
        ]
