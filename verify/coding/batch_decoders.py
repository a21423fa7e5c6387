"""The paper's decoder on batches, compiled: by tables, for long codewords, and for long binary ones."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from verify.algebra import Extension, Matrix, Rows
from verify.algebra.field import from_digits
from verify.coding import batch_encoder
from verify.coding.arrays import received_arrays
from verify.coding.blocks import DecodingRules
from verify.coding.code import Decoded
from verify.kernels import binary_words, bit_rows, carryless, extension, long_words, routes
from verify.kernels.interpolation import frobenius_table, slopes
from verify.kernels.jit import Array
from verify.kernels.stack import Stack
from verify.kernels.tables import extension_tables, field_tables


class Candidates(NamedTuple):
    """For each received space, the only codeword that can be near it."""

    codewords: Stack
    dims: Array  # of the received spaces
    leads: Array  # the leading block of each codeword
    later: Array  # the elements in its later blocks, in the form that the decoder's `messages` takes


class Answers(NamedTuple):
    """The candidates, their distances from the received spaces, and whether those are within the radius."""

    codewords: Stack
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
        batches = received_arrays(self.code.field, self.code.n, 2 * self.code.k, received)
        return [answer for batch in batches for answer in self.decode_array(batch)]


class _StackDecoder(BatchDecoder):
    """A decoder that holds its matrices in a `Stack`."""

    @abstractmethod
    def candidates(self, received: Stack) -> Candidates: ...

    @abstractmethod
    def messages(self, found: Candidates) -> list[int]:
        """`Blocks.message` on a batch."""

    def _checked(self, found: Candidates, received: Stack) -> Answers:
        distances = found.codewords.distances(received, self.code.k, found.dims)
        return Answers(found.codewords, distances, decoded=self.rules.is_near(distances))

    def decode(self, received: Stack) -> Answers:
        return self._checked(self.candidates(received), received)

    def decode_array(self, array: Array) -> list[Decoded | None]:
        received = Stack.of(self.code.field, array)
        found = self.candidates(received)
        answers = self._checked(found, received)
        each = zip(
            self.messages(found),
            found.codewords.matrices(),
            answers.distances.tolist(),
            answers.decoded.tolist(),
            strict=True,
        )
        return [
            Decoded(message, codeword, distance) if decoded else None for message, codeword, distance, decoded in each
        ]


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
        return Candidates(batch_encoder.codewords(code, leads, elements), dims, leads, later=elements)

    def messages(self, found: Candidates) -> list[int]:
        code = self.code
        kind = np.int64 if routes.messages_fit(code.size) else object
        within_the_family = np.zeros(len(found.leads), kind)
        for j in reversed(range(1, code.h)):
            within_the_family = (
                within_the_family * batch_encoder.choices(code, found.leads, j).astype(kind) + found.later[j]
            )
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
        self._digits_in_a_machine_word = 62 // (self.code.q - 1).bit_length()

    def _identities(self, leads: Array) -> Array:
        """Codewords that are zero but for the identity matrix in their leading block."""
        k = self.code.k
        n = self.code.n
        codewords = np.zeros((len(leads), k, n), np.uint16)
        first_columns = np.where(leads == self.code.h - 1, n - k, leads * k)
        rows = np.arange(k)
        codewords[np.arange(len(leads))[:, None], rows, first_columns[:, None] + rows] = 1
        return codewords

    def _room(self, algebra: Extension) -> long_words.Work:
        return long_words.work_for(2 * self.code.k, algebra.degree, self.rules.padding(algebra.degree).before)

    def candidates(self, received: Stack) -> Candidates:
        code = self.code
        reduced = received.echelon()
        spaces = reduced.matrices()
        dims = spaces.any(axis=2).sum(axis=1)
        leads = self.leading_blocks(reduced, dims)
        codewords = self._identities(leads)
        filling = -code.n % self._digits_in_a_machine_word
        digits = np.zeros((len(received), code.n + filling), np.uint16)
        fields = tuple(map(extension.arithmetic, self._algebras, self._frobenius))
        works = tuple(map(self._room, self._algebras))
        long_words.later_blocks(field_tables(code.field), fields, works, spaces, dims, leads, codewords, digits)
        return Candidates(Stack.of(code.field, codewords), dims, leads, later=digits)

    def messages(self, found: Candidates) -> list[int]:
        """The digits up to the end of the leading block are zero, and are divided off."""
        code = self.code
        group = self._digits_in_a_machine_word
        grouped = found.later.reshape(len(found.leads), -1, group) @ code.q ** np.arange(group)
        return [
            code.starts[lead] + from_digits(long_digits, code.q**group) // code.q ** code.columns[lead].stop
            for lead, long_digits in zip(found.leads.tolist(), grouped.tolist(), strict=True)
        ]


class _PackedCodeword(NamedTuple):
    """It is unpacked only if its `Decoded` is asked for the codeword."""

    limbs: Array
    n: int

    def tolist(self) -> Matrix:
        return bit_rows.unpacked(self.limbs, self.n).tolist()


class _Found(NamedTuple):
    """For each received space, the only codeword that can be near it."""

    codewords: Array
    leads: Array
    digits: Array  # a row: in the columns of each block after the leading one, the coordinates of its element
    distances: Array


class BinaryDecoder(BatchDecoder):
    """With `portable`, it multiplies as on a processor that has no carry-less multiplication."""

    def __init__(self, rules: DecodingRules, portable: bool = False) -> None:
        super().__init__(rules)
        by_instruction = carryless.HAS_THE_INSTRUCTION and not portable
        self._fields = [carryless.binary_field(algebra, by_instruction) for algebra in self.code.algebras[-2:]]

    def _found(self, array: Array) -> _Found:
        k = self.code.k
        n = self.code.n
        received = bit_rows.packed(array)
        count, rows, limbs = received.shape
        dims = bit_rows.ranks(received, range(n))
        leads = self._first_large_blocks(dims, lambda block, some: bit_rows.ranks(received[some], block))

        codewords = np.zeros((count, k, limbs), bit_rows.LIMB)
        digits = np.zeros((count, limbs), bit_rows.LIMB)
        fields = tuple(map(carryless.with_its_own_room, self._fields))
        works = tuple(
            binary_words.work_for(each, 2 * k, limbs, self.rules.padding(each.degree).before) for each in fields
        )
        room = np.empty((limbs, rows), bit_rows.LIMB)
        binary_words.nearest_codewords(fields, works, n, received.copy(), room, leads, codewords, digits)

        of_the_sums = bit_rows.ranks(np.concatenate([codewords, received], axis=1), range(n))
        return _Found(codewords, leads, digits, distances=2 * of_the_sums - k - dims)

    def decode(self, received: Stack) -> Answers:
        found = self._found(received.matrices())
        codewords = Stack.of(self.code.field, bit_rows.unpacked(found.codewords, self.code.n))
        return Answers(codewords, found.distances, decoded=self.rules.is_near(found.distances))

    def decode_array(self, array: Array) -> list[Decoded | None]:
        code = self.code
        found = self._found(array)
        answers: list[Decoded | None] = [None] * len(array)
        leads = found.leads.tolist()
        distances = found.distances.tolist()
        for i in np.flatnonzero(self.rules.is_near(found.distances)).tolist():
            within_the_family = int.from_bytes(found.digits[i].tobytes(), "little") >> code.columns[leads[i]].stop
            message = code.starts[leads[i]] + within_the_family
            answers[i] = Decoded(message, _PackedCodeword(found.codewords[i], code.n), distances[i])
        return answers
