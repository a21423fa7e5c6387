"""What reading a source gives."""

from dataclasses import dataclass
from typing import NamedTuple

from verify.algebra import Field, show
from verify.coding.code import SubspaceCode


class StatedPolynomial(NamedTuple):
    """The p or p' of the paper's construction, as a file gives it: a text, or coefficients."""

    name: str  # "p" or "p_prime"; or "modulus", for the one that their coefficients refer to
    value: str | tuple[int, ...]
    place: str


@dataclass(frozen=True)
class CodeAsRead:
    """A code, with what else its source tells.

    Attributes:
        code: The code.
        understood: How the source was read, for the user.
        may_be_over_a_larger_field: Whether only its entries told the field.
        polynomials: Those of the paper's construction that it states.
        digest: The SHA-256 of the very bytes that were read, if it is a file.
    """

    code: SubspaceCode
    understood: str
    may_be_over_a_larger_field: bool = False
    polynomials: tuple[StatedPolynomial, ...] = ()
    digest: str | None = None


def shape_in_words(field: Field, size: int, k: int, n: int) -> str:
    under = f" with modulus {show(field.modulus)}" if field.degree > 1 else ""
    return f"{size:,} spaces of dimension {k} in GF({field.q})^{n}{under}"
