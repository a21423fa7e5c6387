"""The decoder on batches, through the compiled kernels."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

import numpy as np

from verify.algebra import Polynomial, Rows
from verify.algebra.field import from_digits
from verify.codes import batch
from verify.codes.decoded import Decoded
from verify.codes.rules import DecodingRules
from verify.kernels import extension, long_words
from verify.kernels.interpolation import frobenius_table, slopes
from verify.kernels.jit import Array
from verify.kernels.stack import BATCH, Stack
from verify.kernels.tables import Tables, extension_tables, field_tables


class BatchDecoder(ABC):
    """What both ways have in common: the leading block, and the check of every answer."""

    def __init__(self, rules: DecodingRules) -> None:
        self.rules, self.code = rules, rules.blocks

    def leading_blocks(self, received: Stack, dims: Array) -> Array:
        """The first block of large rank in each space, or the last block if there is none."""
        leads = np.full(len(received), self.code.h - 1)
        pending = np.arange(len(received))
        for i, block in enumerate(self.code.columns[:-1]):
            large = self.rules.is_large(received.columns(block)[pending].ranks(), dims[pending])
            leads[pending[large]] = i
            pending = pending[~large]
            if not len(pending):
                break
        return leads

    @abstractmethod
    def candidates(self, received: Stack) -> tuple[Stack, Array, Array, Array]:
        """For each space, the only word that can be near it; the dimensions; leading blocks; and later blocks."""

    @abstractmethod
    def messages(self, leads: Array, later: Array) -> list[int]:
        """`Blocks.message` on a batch."""

    def decode(self, received: Stack) -> tuple[Stack, Array, Array, Array]:
        """The codewords, their distances (-1 where decoding fails), and what `messages` takes."""
        answers, dims, leads, later = self.candidates(received)
        distances = answers.distances(received, self.code.k, dims)
        return answers, np.where(self.rules.is_near(distances), distances, -1), leads, later

    def decode_array(self, array: Array) -> list[Decoded | None]:
        answers, distances, leads, later = self.decode(Stack.of(self.code.field, array))
        found = zip(self.messages(leads, later), answers.matrices(), distances.tolist(), strict=True)
        return [Decoded(message, word, d) if d >= 0 else None for message, word, d in found]

    def decode_all(self, received: Iterable[Rows]) -> list[Decoded | None]:
        at_once = max(1, min(BATCH, (1 << 22) // (self.code.k * self.code.n)))
        return [answer for array in batch.arrays(self.code, received, at_once) for answer in self.decode_array(array)]


class TableDecoder(BatchDecoder):
    """The steps of Algorithm 2, each on a whole batch, with logarithm tables of the extension fields."""

    def __init__(self, rules: DecodingRules) -> None:
        super().__init__(rules)
        self._tables: dict[Polynomial, tuple[Tables, Array]] = {}
        for algebra in self.code.algebras[1:]:
            if algebra.polynomial not in self._tables:
                tables = extension_tables(algebra.field, algebra.polynomial)
                self._tables[algebra.polynomial] = tables, frobenius_table(tables, self.code.q)

    def candidates(self, received: Stack) -> tuple[Stack, Array, Array, Array]:
        code, dims = self.code, received.ranks()
        leads = self.leading_blocks(received, dims)
        elements = np.zeros((code.h, len(received)), np.int64)
        leading = np.zeros((received.rows, len(received)), np.int64)
        for j, (block, algebra) in enumerate(zip(code.columns, code.algebras, strict=True)):
            rows = received.integers(block)
            after = np.flatnonzero(leads < j)
            if len(after):
                xs = leading.take(after, axis=1) * code.q ** self.rules.padding(algebra.degree)[0]
                elements[j, after] = slopes(*self._tables[algebra.polynomial], xs, rows.take(after, axis=1))
            leading = np.where(leads == j, rows, leading)
        return batch.words(code, leads, elements), dims, leads, elements

    def messages(self, leads: Array, later: Array) -> list[int]:
        code = self.code
        kind = np.int64 if code.size < 1 << 62 else object
        numbers = np.zeros(len(leads), kind)
        for j in reversed(range(1, code.h)):
            numbers = numbers * np.where(leads < j, code.q ** len(code.columns[j]), 1).astype(kind) + later[j]
        return (numbers + np.array(code.starts, kind)[leads]).tolist()


class LongDecoder(BatchDecoder):
    """For any code, by the shortcut of kernels/long_words.py."""

    def __init__(self, rules: DecodingRules) -> None:
        super().__init__(rules)
        self._algebras = self.code.algebras[-2:]
        self._frobenius = list(map(extension.frobenius_matrix, self._algebras))
        self._in_a_word = 62 // (self.code.q - 1).bit_length()  # digits

    def candidates(self, received: Stack) -> tuple[Stack, Array, Array, Array]:
        code, k, count = self.code, self.code.k, len(received)
        reduced = received.echelon()
        spaces = reduced.matrices()
        dims = spaces.any(axis=2).sum(axis=1)
        leads = self.leading_blocks(reduced, dims)
        words = np.zeros((count, k, code.n), np.uint16)
        digits = np.zeros((count, code.n + -code.n % self._in_a_word), np.uint16)
        identity_at = np.where(leads == code.h - 1, code.n - k, leads * k)
        words[np.arange(count)[:, None], np.arange(k), identity_at[:, None] + np.arange(k)] = 1
        fields = tuple(map(extension.arithmetic, self._algebras, self._frobenius))
        works = tuple(long_words.work_for(2 * k, a.degree, self.rules.padding(a.degree)[0]) for a in self._algebras)
        long_words.later_blocks(field_tables(code.field), fields, works, spaces, dims, leads, words, digits)
        return Stack.of(code.field, words), dims, leads, digits

    def messages(self, leads: Array, later: Array) -> list[int]:
        """The digits up to the end of the leading block are zero, and are divided off."""
        code, size = self.code, self._in_a_word
        long_digits = (later.reshape(len(later), -1, size) @ code.q ** np.arange(size)).tolist()
        return [
            code.starts[lead] + from_digits(digits, code.q**size) // code.q ** code.columns[lead].stop
            for lead, digits in zip(leads.tolist(), long_digits, strict=True)
        ]
