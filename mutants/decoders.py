"""The decoder, with one rule changed by each mutant. A mutant's methods replace those of its base class."""

from collections.abc import Iterable
from typing import Any

from verify.algebra import Extension, Matrix, Rows
from verify.codes import Decoded, Decoder, PartialSpreadCode, euclid, koetter_kschischang
from verify.coding.blocks import DecodingRules, Padding
from verify.coding.spread_decoders import SpreadDecoder

_start, _decode, _decode_batch = Decoder.__init__, Decoder.decode, Decoder.decode_batch


class AboveHalf(DecodingRules):
    """A block is large if its rank is above t/2, which comes to the same."""

    def is_large(self, rank: Any, t: Any) -> Any:
        return 2 * rank > t


class ThresholdTooLow(DecodingRules):
    """A rank of exactly (t - 1)/2 counts as large."""

    def is_large(self, rank: Any, t: Any) -> Any:
        return 2 * rank >= t - 1


class ThresholdTooHigh(DecodingRules):
    """A block is large only if its rank is above (t + 1)/2."""

    def is_large(self, rank: Any, t: Any) -> Any:
        return 2 * rank > t + 1


class PaddingOnTheWrongSide(DecodingRules):
    """The r zero columns go after the leading block."""

    def padding(self, width: int) -> Padding:
        return Padding(before=0, after=width - self.k)


class RadiusTooLarge(DecodingRules):
    """An answer at distance k is accepted."""

    def is_near(self, distance: Any) -> Any:
        return distance <= self.k


class RadiusTooSmall(DecodingRules):
    """An answer at distance k - 1 is refused."""

    def is_near(self, distance: Any) -> Any:
        return distance < self.k - 1


class StopsAfterKRows(Decoder):
    """Only the first k rows are read, as the footnote to Lemma 22 allows."""

    def decode(self, received: Rows) -> Decoded:
        return _decode(self, received[: self.code.k])

    def decode_batch(self, received: Iterable[Rows]) -> list[Decoded | None]:
        return _decode_batch(self, [rows[: self.code.k] for rows in received])


class ConjugateSlope(Decoder):
    """The second spread decoder returns c^q for c."""

    def __init__(self, code: PartialSpreadCode, inner: SpreadDecoder = koetter_kschischang) -> None:
        def conjugated(extension: Extension, rows: Matrix) -> list[int]:
            return extension.vector(extension.frobenius(extension.element(euclid(extension, rows) or [])))

        _start(self, code, conjugated if inner is euclid else inner)


HARMLESS: list[type] = [AboveHalf]
FAULTY: list[type] = [
    ThresholdTooLow,
    ThresholdTooHigh,
    PaddingOnTheWrongSide,
    RadiusTooLarge,
    RadiusTooSmall,
    StopsAfterKRows,
    ConjugateSlope,
]
