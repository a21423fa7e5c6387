"""The decoder, with one rule changed in each subclass."""

from functools import cached_property
from typing import Any

from verify.algebra.extension import Extension
from verify.algebra.matrix import Matrix, Rows
from verify.codes import Decoded, Decoder, PartialSpreadCode, euclid, koetter_kschischang
from verify.codes.batch import BatchDecoder
from verify.codes.spread_decoders import SpreadDecoder
from verify.kernels.jit import Array
from verify.kernels.stack import Stack


class AboveHalf(Decoder):
    """A block is large if its rank is above t/2, which comes to the same."""

    def _is_large(self, rank: Any, t: Any) -> Any:
        return 2 * rank > t


class ThresholdTooLow(Decoder):
    """A rank of exactly (t - 1)/2 counts as large."""

    def _is_large(self, rank: Any, t: Any) -> Any:
        return 2 * rank >= t - 1


class ThresholdTooHigh(Decoder):
    """A block is large only if its rank is above (t + 1)/2."""

    def _is_large(self, rank: Any, t: Any) -> Any:
        return 2 * rank > t + 1


class PaddingOnTheWrongSide(Decoder):
    """The r zero columns go after the leading block."""

    def _padding(self, width: int) -> tuple[int, int]:
        return 0, width - self.code.k


class RadiusTooLarge(Decoder):
    """An answer at distance k is accepted."""

    def _is_near(self, distance: Any) -> Any:
        return distance <= self.code.k


class RadiusTooSmall(Decoder):
    """An answer at distance k - 1 is refused."""

    def _is_near(self, distance: Any) -> Any:
        return distance < self.code.k - 1


class _TruncatingBatch(BatchDecoder):
    def decode(self, received: Stack) -> tuple[Stack, Array, Array, Array]:
        return super().decode(Stack.of(received.field, received.matrices()[:, : self.code.k]))


class StopsAfterKRows(Decoder):
    """Only the first k rows are read, as the footnote to Lemma 22 allows."""

    def decode(self, received: Rows) -> Decoded:
        return super().decode(received[: self.code.k])

    @cached_property
    def _batch(self) -> BatchDecoder:
        return _TruncatingBatch(self)


class ConjugateSlope(Decoder):
    """The second spread decoder returns c^q for c."""

    def __init__(self, code: PartialSpreadCode, inner: SpreadDecoder = koetter_kschischang) -> None:
        def conjugated(extension: Extension, rows: Matrix) -> list[int]:
            return extension.vector(extension.frobenius(extension.element(euclid(extension, rows) or [])))

        super().__init__(code, conjugated if inner is euclid else inner)


HARMLESS: list[type[Decoder]] = [AboveHalf]
FAULTY: list[type[Decoder]] = [
    ThresholdTooLow,
    ThresholdTooHigh,
    PaddingOnTheWrongSide,
    RadiusTooLarge,
    RadiusTooSmall,
    StopsAfterKRows,
    ConjugateSlope,
]
