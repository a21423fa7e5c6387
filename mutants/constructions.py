"""Theorem 13 written out in small steps, and subclasses that each get one step wrong."""

import itertools
import random
from collections.abc import Iterator

from verify.algebra import matrix, polynomial
from verify.algebra.field import Field
from verify.algebra.matrix import Matrix, beside, identity, zeros
from verify.algebra.polynomial import Polynomial
from verify.records.case import Case


class Paper:
    """The construction from companion matrices, unchanged."""

    def __init__(self, case: Case) -> None:
        self.case, self.field = case, case.field
        self.k, self.n, self.h, self.r = case.k, case.n, case.h, case.r

    def companion(self, p: Polynomial) -> Matrix:
        return polynomial.companion(self.field, p)

    def algebra(self, p: Polynomial) -> list[Matrix]:
        return [matrix.evaluate(self.field, c, self.companion(p)) for c in matrix.vectors(self.field, len(p) - 1)]

    def last_blocks(self) -> list[Matrix]:
        return [a[self.r :] for a in self.algebra(self.case.p_prime)]

    def families(self) -> range:
        return range(self.h - 1)

    def family(self, i: int) -> Iterator[Matrix]:
        for blocks in itertools.product(*[self.algebra(self.case.p)] * (self.h - 2 - i), self.last_blocks()):
            yield beside(zeros(self.k, i * self.k), identity(self.k), *blocks)

    def last_codewords(self) -> list[Matrix]:
        return [beside(zeros(self.k, self.n - self.k), identity(self.k))]

    def codewords(self) -> list[Matrix]:
        return [codeword for i in self.families() for codeword in self.family(i)] + self.last_codewords()


class AnotherBasis(Paper):
    """Each codeword is given in a random basis."""

    def codewords(self) -> list[Matrix]:
        source, k = random.Random(0), self.k
        squares = ([source.choices(range(self.field.q), k=k) for _ in range(k)] for _ in itertools.count())
        changes = (square for square in squares if matrix.rank(self.field, square) == k)
        return [matrix.product(self.field, next(changes), codeword) for codeword in super().codewords()]


class AnotherOrder(Paper):
    """The codewords are shuffled."""

    def codewords(self) -> list[Matrix]:
        codewords = super().codewords()
        return random.Random(0).sample(codewords, len(codewords))


class FirstRows(Paper):
    """The first k rows of A are taken in place of the last k, which gives the same code."""

    def last_blocks(self) -> list[Matrix]:
        return [a[: self.k] for a in self.algebra(self.case.p_prime)]


class ReduciblePolynomial(Paper):
    """p and p' are replaced by x^m - 1."""

    def companion(self, p: Polynomial) -> Matrix:
        return super().companion((self.field.neg(1), *[0] * (len(p) - 2), 1))


class PowersOfP(Paper):
    """F_q[P] is taken to be zero and the powers of P, though p need not be primitive."""

    def algebra(self, p: Polynomial) -> list[Matrix]:
        m = len(p) - 1
        powers = matrix.powers(self.field, self.companion(p), self.field.q**m - 1)
        return [zeros(m, m), *(power for i, power in enumerate(powers) if power not in powers[:i])]


class ArithmeticModuloQ(Paper):
    """F_q[P] is computed modulo q, so modulo 4 for GF(4)."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.field = Field(case.q, (0, 1))


class PrimeCoefficients(Paper):
    """The polynomials in P have coefficients in F_p only."""

    def algebra(self, p: Polynomial) -> list[Matrix]:
        lists = itertools.product(range(self.field.p), repeat=len(p) - 1)
        return [matrix.evaluate(self.field, c, self.companion(p)) for c in lists]


class NoMinusSigns(Paper):
    """The last row of the companion matrix is not negated."""

    def companion(self, p: Polynomial) -> Matrix:
        return [*super().companion(p)[:-1], list(p[:-1])]


class TransposedCompanion(Paper):
    """The companion matrix is transposed: a valid partial spread, but another one."""

    def companion(self, p: Polynomial) -> Matrix:
        return [list(column) for column in zip(*super().companion(p), strict=True)]


class NoZeroMatrix(Paper):
    """F_q[P] lacks the zero matrix."""

    def algebra(self, p: Polynomial) -> list[Matrix]:
        return super().algebra(p)[1:]


class DroppedFamily(Paper):
    """The loop over the families stops one short."""

    def families(self) -> range:
        return range(self.h - 2)


class DroppedLastCodeword(Paper):
    """The last codeword is left out."""

    def last_codewords(self) -> list[Matrix]:
        return []


class LastCodewordTwice(Paper):
    """The last codeword is listed again, with its rows reversed."""

    def last_codewords(self) -> list[Matrix]:
        (codeword,) = super().last_codewords()
        return [codeword, codeword[::-1]]


class LastCodewordBeforeTheZeros(Paper):
    """The last codeword ends in [I 0] for [0 I]: a valid partial spread, but another one."""

    def last_codewords(self) -> list[Matrix]:
        return [beside(zeros(self.k, self.n - self.k - self.r), identity(self.k), zeros(self.k, self.r))]


class LastCodewordAcrossBlocks(Paper):
    """The last codeword's identity starts one column before the last block."""

    def last_codewords(self) -> list[Matrix]:
        return [beside(zeros(self.k, self.n - self.k - self.r - 1), identity(self.k), zeros(self.k, self.r + 1))]


class OneWrongEntry(Paper):
    """One entry of one codeword is changed."""

    def codewords(self) -> list[Matrix]:
        codewords = super().codewords()
        codewords[1][-1][-1] = self.field.add(codewords[1][-1][-1], 1)
        return codewords


class RepeatedRow(Paper):
    """One codeword has its first row in place of its last."""

    def codewords(self) -> list[Matrix]:
        codewords = super().codewords()
        codewords[2][-1] = codewords[2][0]
        return codewords


class LongBlockFirst(Paper):
    """The block of k + r columns comes first."""

    def codewords(self) -> list[Matrix]:
        cut = self.n - self.k - self.r
        return [[row[cut:] + row[:cut] for row in codeword] for codeword in super().codewords()]


class ShortLastBlock(Paper):
    """The last block comes from F_q[P], filled up with r zero columns."""

    def last_blocks(self) -> list[Matrix]:
        return [beside(a, zeros(self.k, self.r)) for a in self.algebra(self.case.p)]


class ColumnsForRows(Paper):
    """The last k columns of A, transposed, are taken for its last k rows."""

    def last_blocks(self) -> list[Matrix]:
        return [[list(column) for column in zip(*a, strict=True)][self.r :] for a in self.algebra(self.case.p_prime)]


class InterleavedColumns(Paper):
    """A reshape in the wrong order takes every other column first."""

    def codewords(self) -> list[Matrix]:
        return [[row[::2] + row[1::2] for row in codeword] for codeword in super().codewords()]


HARMLESS = [Paper, AnotherBasis, AnotherOrder, FirstRows]
FAULTY = [mutant for mutant in Paper.__subclasses__() if mutant not in HARMLESS]
