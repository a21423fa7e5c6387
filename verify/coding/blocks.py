"""The block structure of C_q(k,n;p,p'), and the rules for it that all decoders of that code share.

A codeword is a leading block, and one field element for each later block.
"""

import bisect
from typing import Any, NamedTuple, Protocol

from verify.algebra import GF, Extension, Matrix, Parameters, Polynomial, Rows, Subspace, matrix
from verify.algebra.field import from_digits, to_digits


class CodeArguments(Protocol):
    q: int
    k: int
    n: int
    p: Polynomial
    p_prime: Polynomial
    modulus: Polynomial


class Contents(NamedTuple):
    """What a codeword is made of: the block that holds its identity matrix, and an element for each later block."""

    lead: int
    elements: Rows


class Blocks:
    """Blocks count from 0. An element is given by the first row of its matrix.

    The family `lead` has its identity in that block, and its messages begin at `starts[lead]`. The last codeword is a
    family of its own.
    """

    def __init__(self, code: CodeArguments) -> None:
        parameters = Parameters(code.q, code.k, code.n)
        self.q, self.k, self.n = code.q, code.k, code.n
        self.h = parameters.h
        self.field = GF(code.q, code.modulus)
        self.columns = parameters.blocks
        # F_q[P] for the blocks of k columns, and F_q[P'] for the last block.
        self.algebras = [Extension(self.field, code.p)] * (self.h - 1) + [Extension(self.field, code.p_prime)]
        self.starts = [0]
        for block in self.columns[:-1]:
            family_size = self.q ** (self.n - block.stop)
            self.starts.append(self.starts[-1] + family_size)
        self.size = self.starts[-1] + 1

    def codeword(self, contents: Contents) -> Matrix:
        """[0 .. 0 I A .. A_(k)], where A_(k) is the last k rows of A."""
        k = self.k
        if contents.lead == self.h - 1:
            return matrix.beside(matrix.zeros(k, self.n - k), matrix.identity(k))
        later = []
        for algebra, element in zip(self.algebras[contents.lead + 1 :], contents.elements, strict=True):
            A = algebra.multiples(algebra.element(element), algebra.degree)
            later.append(A[-k:])
        return matrix.beside(matrix.zeros(k, contents.lead * k), matrix.identity(k), *later)

    def message(self, contents: Contents) -> int:
        digits = [digit for element in contents.elements for digit in element]
        return self.starts[contents.lead] + from_digits(digits, self.q)

    def of_message(self, message: int) -> Contents:
        lead = bisect.bisect_right(self.starts, message) - 1
        first = self.columns[lead].stop  # the column of the first digit
        digits = to_digits(message - self.starts[lead], self.q, self.n - first)
        return Contents(lead, [digits[block.start - first : block.stop - first] for block in self.columns[lead + 1 :]])

    def of_space(self, space: Subspace) -> Contents:
        """Those of the only codeword that a k-space can be, going by its first row."""
        first_row = space.basis[0]
        lead = min(matrix.leading_column(first_row) // self.k, self.h - 1)
        elements = []
        for algebra, block in zip(self.algebras[lead + 1 :], self.columns[lead + 1 :], strict=True):
            # The first of the last k rows of a matrix is its very first row times a power of the root.
            shift = algebra.power(algebra.root, algebra.degree - self.k)
            shifted = algebra.element(first_row[block.start : block.stop])
            elements.append(algebra.vector(algebra.div(shifted, shift)))
        return Contents(lead, elements)


class Padding(NamedTuple):
    """Numbers of zero columns."""

    before: int
    after: int


class DecodingRules:
    """`is_large` and `is_near` take numbers or arrays."""

    def __init__(self, blocks: Blocks) -> None:
        self.blocks = blocks
        self.k = blocks.k

    def is_large(self, rank: Any, t: Any) -> Any:
        """Lemma 22: a block's rank is above (t - 1)/2."""
        return 2 * rank > t - 1

    def is_near(self, distance: Any) -> Any:
        """Within the radius, which is less than half of the minimum distance 2k."""
        return distance < self.k

    def padding(self, width: int) -> Padding:
        """Proposition 32: the zero columns before and after the leading block that bring it to `width`."""
        return Padding(before=width - self.k, after=0)

    def leading_block(self, space: Subspace) -> int:
        """Remark 23: the first block of large rank, or the last block if there is none."""
        for i, block in enumerate(self.blocks.columns[:-1]):
            if self.is_large(space.project(block).dim, space.dim):
                return i
        return self.blocks.h - 1

    def embed(self, pair: Rows, width: int) -> Matrix:
        """[M_1 M] with M_1 padded to `width` columns."""
        before, after = self.padding(width)
        return [[0] * before + list(row[: self.k]) + [0] * after + list(row[self.k :]) for row in pair]
