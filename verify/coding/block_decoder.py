"""The paper's decoder: Lemma 22, Lemma 24, Proposition 32, and Algorithms 1 and 2."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from verify.algebra import Rows, Subspace
from verify.algebra.values import checked_matrix, named_matrices
from verify.coding.blocks import Blocks, Contents, DecodingRules
from verify.coding.code import Decoded
from verify.coding.spread_decoders import SpreadDecoder, koetter_kschischang
from verify.errors import DecodingFailure
from verify.kernels.routes import decodes_by_tables, decodes_in_limbs, is_long

if TYPE_CHECKING:
    from verify.coding.batch_decoders import BatchDecoder


def long_decoder(rules: DecodingRules) -> "BatchDecoder":
    """The decoder for long codewords. It loads the compiler."""
    from verify.coding.batch_decoders import BinaryDecoder, LongDecoder

    return BinaryDecoder(rules) if decodes_in_limbs(rules.blocks.q) else LongDecoder(rules)


class BlockDecoder:
    """Chooses between Algorithm 2 in plain Python and the compiled decoders. `Decoder` explains the methods."""

    def __init__(self, blocks: Blocks, inner: SpreadDecoder = koetter_kschischang) -> None:
        self._blocks = blocks
        self._inner = inner
        self._rules = DecodingRules(blocks)

    def decode(self, received: Rows) -> Decoded:
        blocks = self._blocks
        name = "the received matrix"
        if self._inner is koetter_kschischang and is_long(blocks.q, blocks.k, blocks.n):
            from verify.coding.arrays import received_array

            rows = received_array(blocks.field, blocks.n, 2 * blocks.k, received, name)
            (answer,) = self._long.decode_array(rows[None])
        else:
            answer = self._algorithm_2(received, name)
        if answer is None:
            raise DecodingFailure(f"no codeword is at distance below k = {blocks.k} from the received space")
        return answer

    def decode_batch(self, received: Iterable[Rows]) -> list[Decoded | None]:
        if self._inner is not koetter_kschischang:
            return [self._algorithm_2(rows, name) for name, rows in named_matrices(received)]
        return self.for_batches.decode_all(received)

    @property
    def for_batches(self) -> "BatchDecoder":
        blocks = self._blocks
        return self._with_tables if decodes_by_tables(blocks.q, blocks.k, blocks.n) else self._long

    @cached_property
    def _long(self) -> "BatchDecoder":
        return long_decoder(self._rules)

    @cached_property
    def _with_tables(self) -> "BatchDecoder":
        from verify.coding.batch_decoders import TableDecoder

        return TableDecoder(self._rules)

    def _algorithm_2(self, received: Rows, name: str) -> Decoded | None:
        """As the paper has it, in the reference arithmetic."""
        blocks = self._blocks
        space = Subspace.span(blocks.field, blocks.n, received, name)
        if not 0 < space.dim < 2 * blocks.k:
            return None
        lead = self._rules.leading_block(space)
        elements = [self._decode_pair(space, lead, j) for j in range(lead + 1, blocks.h)]
        contents = Contents(lead, elements)
        codeword = blocks.codeword(contents)
        distance = Subspace.span(blocks.field, blocks.n, codeword).distance(space)
        if not self._rules.is_near(distance):
            return None
        return Decoded(blocks.message(contents), codeword, distance)

    def _decode_pair(self, space: Subspace, lead: int, j: int) -> list[int]:
        """The first row of the matrix in block j. Any vector will do if there is none: the answer is checked."""
        blocks = self._blocks
        algebra = blocks.algebras[j]
        pair = space.project(blocks.columns[lead], blocks.columns[j])
        answer = self._inner(algebra, self._rules.embed(pair.basis, algebra.degree))
        if answer is None:
            return [0] * algebra.degree
        (first_row,) = checked_matrix(blocks.field, [answer], algebra.degree, "the spread decoder's answer")
        return first_row
