"""What a decoder returns."""

from dataclasses import dataclass

from verify.algebra.matrix import Matrix


@dataclass(frozen=True)
class Decoded:
    """The codeword in reduced echelon form, its message, and its distance from the received space."""

    message: int
    codeword: Matrix
    distance: int
