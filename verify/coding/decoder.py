"""The public decoder, for any code."""

from collections.abc import Iterable, Sequence

from verify.algebra.matrix import Rows
from verify.coding.block_decoder import BlockDecoder
from verify.coding.blocks import Blocks
from verify.coding.code import Decoded, SubspaceCode, required_code
from verify.coding.construction import PartialSpreadCode
from verify.coding.spread_decoders import SpreadDecoder, koetter_kschischang
from verify.errors import DecodingFailure, InputError, shown

_BATCH_FROM = 200  # received spaces; for fewer short codewords, loading the kernels takes longer than decoding


def _decoder_of(code: SubspaceCode, inner: SpreadDecoder) -> BlockDecoder | SubspaceCode:
    """A code keeps its own decoder ready, so that is used unless another is asked for."""
    if not callable(inner):
        raise InputError(f"inner must be a spread decoder, such as euclid, not {shown(inner)}")
    if type(code) is PartialSpreadCode and inner is koetter_kschischang:  # a subclass's `decode` may call a `Decoder`
        return code
    if isinstance(code, PartialSpreadCode):
        return BlockDecoder(Blocks(code), inner)
    if inner is not koetter_kschischang:
        raise InputError(f"a {type(code).__name__} has no inner spread decoder to replace; leave inner out")
    return code


class Decoder:
    """Decodes received spaces of every dimension, up to the code's radius.

    That is the greatest distance below half the minimum: k - 1 for a `PartialSpreadCode`. Every answer is checked
    before it is returned, so none is beyond the radius.

    Args:
        code: The code whose codewords were sent.
        inner: The decoder for the spread of pairs of blocks: `koetter_kschischang`, `euclid`, or a function of your
            own with their arguments. With any but the default, Algorithm 2 is followed step by step in plain Python.
            Only a `PartialSpreadCode` takes another.

    Attributes:
        code: As given.
        inner: As given.

    Raises:
        InputError: If that is no code, or `inner` does not suit it.

    >>> code = PartialSpreadCode(2, 3, 8)
    >>> Decoder(code).decode(code.encode(20) + [[0, 0, 0, 0, 0, 0, 0, 1]]).message
    20
    """

    def __init__(self, code: SubspaceCode, inner: SpreadDecoder = koetter_kschischang) -> None:
        self.code = code
        self.inner = inner
        self._decoder = _decoder_of(required_code(code), inner)

    def __repr__(self) -> str:
        if self.inner is koetter_kschischang:
            return f"Decoder({self.code!r})"
        return f"Decoder({self.code!r}, {getattr(self.inner, '__name__', type(self.inner).__name__)})"

    def decode(self, received: Rows) -> Decoded:
        """Decode one received space.

        Args:
            received: Any rows that span it, or that `Subspace`. There may be any number of them.

        Returns:
            The only codeword within the radius, with its message and that distance.

        Raises:
            DecodingFailure: If there is no such codeword.
            InputError: If the rows are not vectors of F_q^n.

        >>> Decoder(PartialSpreadCode(2, 2, 4)).decode([[1, 1, 1, 1]])
        Decoded(message=1, codeword=[[1, 0, 1, 0], [0, 1, 0, 1]], distance=1)
        """
        return self._decoder.decode(received)

    def decode_batch(self, received: Iterable[Rows]) -> list[Decoded | None]:
        """Decode many received spaces. With the default inner decoder, compiled kernels do the work.

        Args:
            received: Matrices, which may differ in their number of rows. An integer array of shape (count, rows, n)
                is fastest.

        Returns:
            For each, what `decode` returns, or None where that would raise `DecodingFailure`.

        Raises:
            InputError: If the rows of a matrix are not vectors of F_q^n.

        >>> answers = Decoder(PartialSpreadCode(2, 2, 5)).decode_batch([[[0, 0, 0, 1, 1]], [[0, 0, 1, 0, 0]]])
        >>> answers[0].message, answers[1]
        (8, None)
        """
        return self._decoder.decode_batch(received)


def attempt(decoder: Decoder, received: Rows) -> Decoded | None:
    try:
        return decoder.decode(received)
    except DecodingFailure:
        return None


def decode_few_or_many(decoder: Decoder, received: Sequence[Rows]) -> list[Decoded | None]:
    """As `decode_batch`, for a process that has not loaded the kernels and will not need them again."""
    if len(received) >= _BATCH_FROM or not isinstance(decoder.code, PartialSpreadCode):
        return decoder.decode_batch(received)
    return [attempt(decoder, rows) for rows in received]
