"""The block structure of C_q(k,n;p,p'): a word is a leading block, and one field element for each later block."""

from typing import Protocol

from verify.algebra import GF, Extension, Matrix, Parameters, Polynomial, Rows, Subspace, matrix
from verify.algebra.field import from_digits, to_digits

MAX_TABLE_ORDER = 1 << 20
_LONG_WORD = 512  # entries


class CodeArguments(Protocol):
    q: int
    k: int
    n: int
    p: Polynomial
    p_prime: Polynomial
    modulus: Polynomial


class Blocks:
    """Blocks count from 0. An element is given by the first row of its matrix.

    The family `lead` has its identity in that block, and its messages begin at `starts[lead]`. The last word is a
    family of its own.
    """

    def __init__(self, code: CodeArguments) -> None:
        parameters = Parameters(code.q, code.k, code.n)
        self.q, self.k, self.n, self.h, self.r = code.q, code.k, code.n, parameters.h, parameters.r
        self.field, self.columns = GF(code.q, code.modulus), parameters.blocks
        # F_q[P] for the blocks of k columns, and F_q[P'] for the last block.
        self.algebras = [Extension(self.field, code.p)] * (self.h - 1) + [Extension(self.field, code.p_prime)]
        self.starts = [0]
        for block in self.columns[:-1]:
            self.starts.append(self.starts[-1] + self.q ** (self.n - block.stop))
        self.size = self.starts[-1] + 1

    def word(self, lead: int, elements: Rows) -> Matrix:
        """[0 .. 0 I A .. A_(k)], with one element for each block after `lead`."""
        if lead == self.h - 1:
            return matrix.beside(matrix.zeros(self.k, self.n - self.k), matrix.identity(self.k))
        later = [
            algebra.multiples(algebra.element(element), algebra.degree)[-self.k :]
            for algebra, element in zip(self.algebras[lead + 1 :], elements, strict=True)
        ]
        return matrix.beside(matrix.zeros(self.k, lead * self.k), matrix.identity(self.k), *later)

    def message(self, lead: int, elements: Rows) -> int:
        return self.starts[lead] + from_digits([digit for element in elements for digit in element], self.q)

    def of_message(self, message: int) -> tuple[int, Matrix]:
        """The leading block and the elements of the word with this number."""
        lead = max(i for i, start in enumerate(self.starts) if start <= message)
        free = self.columns[lead + 1 :]
        digits = to_digits(message - self.starts[lead], self.q, sum(map(len, free)))
        return lead, [digits[block.start - free[0].start : block.stop - free[0].start] for block in free]

    def of_space(self, space: Subspace) -> tuple[int, Matrix]:
        """The leading block and the elements of the only word that a k-space can be, going by its first row."""
        first = space.basis[0]
        lead = min(matrix.leading_column(first) // self.k, self.h - 1)
        elements = []
        for algebra, block in zip(self.algebras[lead + 1 :], self.columns[lead + 1 :], strict=True):
            shift = algebra.power(algebra.root, algebra.degree - self.k)
            elements.append(algebra.vector(algebra.div(algebra.element(first[block.start : block.stop]), shift)))
        return lead, elements


def has_tables(code: Blocks) -> bool:
    """Whether the extension fields are small enough for logarithm tables."""
    return code.q ** (code.k + code.r) <= MAX_TABLE_ORDER


def is_long(q: int, k: int, n: int) -> bool:
    """Whether even a single word is worth loading the compiled kernels for."""
    return k * n >= _LONG_WORD or q ** (k + n % k) > MAX_TABLE_ORDER
