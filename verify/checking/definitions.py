"""Theorem 13 and Definition 26, written out from powers of companion matrices.

The library is compared with these. They share no code with it, not even the arithmetic of GF(q).
"""

from collections.abc import Sequence
from functools import cache, lru_cache

Vector = list[int]
Matrix = list[Vector]


def _digits(number: int, base: int, count: int) -> Vector:
    return [number // base**place % base for place in range(count)]


def _unit(size: int) -> Matrix:
    return [[int(i == j) for j in range(size)] for i in range(size)]


class Scalars:
    """GF(q) by long multiplication of polynomials over GF(p), modulo `modulus`."""

    def __init__(self, q: int, modulus: Sequence[int]) -> None:
        self.q = q
        self.modulus = modulus
        self.degree = len(modulus) - 1
        self.p = next(divisor for divisor in range(2, q + 1) if q % divisor == 0)
        self.add = cache(self._add)
        self.mul = cache(self._mul)

    def _number(self, coefficients: Vector) -> int:
        return sum(c % self.p * self.p**place for place, c in enumerate(coefficients))

    def _add(self, a: int, b: int) -> int:
        left = _digits(a, self.p, self.degree)
        right = _digits(b, self.p, self.degree)
        return self._number([x + y for x, y in zip(left, right, strict=True)])

    def _mul(self, a: int, b: int) -> int:
        product = [0] * (2 * self.degree - 1)
        for i, x in enumerate(_digits(a, self.p, self.degree)):
            for j, y in enumerate(_digits(b, self.p, self.degree)):
                product[i + j] += x * y
        while len(product) > self.degree:
            top = product.pop()
            for place in range(self.degree):
                product[place - self.degree] -= top * self.modulus[place]
        return self._number(product)

    def times(self, vector: Sequence[int], rows: Sequence[Vector]) -> Vector:
        """A row vector times a matrix."""
        total = [0] * len(rows[0])
        for c, row in zip(vector, rows, strict=True):
            if c and self.degree == 1:
                total = [(a + c * b) % self.p for a, b in zip(total, row, strict=True)]
            elif c:
                total = [self.add(a, self.mul(c, b)) for a, b in zip(total, row, strict=True)]
        return total


class CompanionAlgebra:
    """F_q[P], where P is the companion matrix of Lemma 10."""

    def __init__(self, scalars: Scalars, polynomial: Sequence[int]) -> None:
        self.scalars = scalars
        self.degree = len(polynomial) - 1
        minus_one = scalars.p - 1
        last_row = [scalars.mul(minus_one, c) for c in polynomial[:-1]]
        companion = [*_unit(self.degree)[1:], last_row]
        powers = [_unit(self.degree)]
        while len(powers) < self.degree:
            powers.append([scalars.times(row, powers[-1]) for row in companion])
        self._entries_of_the_powers = [[entry for row in power for entry in row] for power in powers]

    def element(self, coefficients: Sequence[int]) -> Matrix:
        """The sum of the c_i P^i. Its first row is the list of coefficients."""
        entries = self.scalars.times(coefficients, self._entries_of_the_powers)
        return [entries[start : start + self.degree] for start in range(0, len(entries), self.degree)]

    def product(self, a: Vector, b: Vector) -> Vector:
        """The product of two elements, each given by its first row."""
        return self.scalars.times(a, self.element(b))


class Theorem13:
    """The codewords of C_q(k,n;p,p'), numbered as docs/library.md says."""

    def __init__(self, scalars: Scalars, k: int, n: int, p: Sequence[int], p_prime: Sequence[int]) -> None:
        self.q, self.k, self.n = scalars.q, k, n
        self.h = n // k
        self._small = CompanionAlgebra(scalars, p)
        self._large = CompanionAlgebra(scalars, p_prime)
        self.family_sizes = [self.q ** (n - i * k) for i in range(1, self.h)]
        self.size = sum(self.family_sizes) + 1
        self._known_codeword = lru_cache(1024)(self._codeword)

    def codeword(self, message: int) -> Matrix:
        return [list(row) for row in self._known_codeword(message)]

    def _codeword(self, message: int) -> Matrix:
        for i, family_size in enumerate(self.family_sizes, 1):
            if message < family_size:
                return self._in_family(i, message)
            message -= family_size
        return [[0] * (self.n - self.k) + unit for unit in _unit(self.k)]

    def _in_family(self, i: int, number: int) -> Matrix:
        """[0 .. 0 I A .. A A_(k)], with the identity in block i of 1, .., h - 1."""
        k = self.k
        rows = [[0] * (i - 1) * k + unit for unit in _unit(k)]
        for algebra in [self._small] * (self.h - 1 - i) + [self._large]:
            number, own = divmod(number, self.q**algebra.degree)
            block = algebra.element(_digits(own, self.q, algebra.degree))[-k:]
            rows = [row + more for row, more in zip(rows, block, strict=True)]
        return rows


class Definition26:
    """The codewords [I | f(alpha_i)], as corrected. The base-q^m digits of a message are the s coefficients of f."""

    def __init__(self, scalars: Scalars, polynomial: Sequence[int], s: int, points: Matrix) -> None:
        self._algebra = CompanionAlgebra(scalars, polynomial)
        self._scalars = scalars
        self.s = s
        self.k = len(points)
        self.m = len(polynomial) - 1
        self.n = self.k + self.m
        self.size = scalars.q ** (s * self.m)
        self._conjugates = [points]  # entry j holds the alpha_i to the power q^j
        while len(self._conjugates) < s:
            self._conjugates.append([self._to_the_q(alpha) for alpha in self._conjugates[-1]])

    def _to_the_q(self, alpha: Vector) -> Vector:
        times_alpha = self._algebra.element(alpha)
        power = alpha
        for _ in range(self._scalars.q - 1):
            power = self._scalars.times(power, times_alpha)
        return power

    def codeword(self, message: int) -> Matrix:
        q = self._scalars.q
        m = self.m
        f = [_digits(coefficient, q, m) for coefficient in _digits(message, q**m, self.s)]
        rows = []
        for i, unit in enumerate(_unit(self.k)):
            terms = [self._algebra.product(self._conjugates[j][i], f[j]) for j in range(self.s)]
            rows.append(unit + self._scalars.times([1] * self.s, terms))
        return rows
