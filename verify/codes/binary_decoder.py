"""The decoder of long binary words, whose rows are packed into machine words."""

from typing import NamedTuple

import numpy as np

from verify.algebra import Matrix
from verify.codes.batch_decoders import Answers, BatchDecoder
from verify.codes.decoded import Decoded
from verify.codes.decoding_rules import DecodingRules
from verify.kernels import binary_words, bit_rows, carryless
from verify.kernels.jit import Array
from verify.kernels.stack import Stack


class _PackedWord(NamedTuple):
    """It is unpacked only if its `Decoded` is asked for the codeword."""

    limbs: Array
    n: int

    def tolist(self) -> Matrix:
        return bit_rows.unpacked(self.limbs, self.n).tolist()


class _Found(NamedTuple):
    """For each received space, the only word that can be near it."""

    words: Array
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

        words = np.zeros((count, k, limbs), bit_rows.LIMB)
        digits = np.zeros((count, limbs), bit_rows.LIMB)
        fields = tuple(map(carryless.with_its_own_room, self._fields))
        works = tuple(
            binary_words.work_for(each, 2 * k, limbs, self.rules.padding(each.degree).before) for each in fields
        )
        room = np.empty((limbs, rows), bit_rows.LIMB)
        binary_words.nearest_words(fields, works, n, received.copy(), room, leads, words, digits)

        of_the_sums = bit_rows.ranks(np.concatenate([words, received], axis=1), range(n))
        return _Found(words, leads, digits, distances=2 * of_the_sums - k - dims)

    def decode(self, received: Stack) -> Answers:
        found = self._found(received.matrices())
        words = Stack.of(self.code.field, bit_rows.unpacked(found.words, self.code.n))
        return Answers(words, found.distances, decoded=self.rules.is_near(found.distances))

    def decode_array(self, array: Array) -> list[Decoded | None]:
        code = self.code
        found = self._found(array)
        answers: list[Decoded | None] = [None] * len(array)
        leads = found.leads.tolist()
        distances = found.distances.tolist()
        for i in np.flatnonzero(self.rules.is_near(found.distances)).tolist():
            within_the_family = int.from_bytes(found.digits[i].tobytes(), "little") >> code.columns[leads[i]].stop
            message = code.starts[leads[i]] + within_the_family
            answers[i] = Decoded(message, _PackedWord(found.words[i], code.n), distances[i])
        return answers
