"""The paper's construction with every choice in it made at random."""

import random
from typing import Any

from verify.algebra import GF, Field, Matrix, Polynomial
from verify.algebra.polynomial import is_irreducible
from verify.codes.construction import PartialSpreadCode
from verify.kernels import lists
from verify.kernels.stack import Stack


def _irreducible(field: Field, degree: int, source: random.Random) -> Polynomial:
    while True:
        polynomial = (*source.choices(range(field.q), k=degree), 1)
        if is_irreducible(field, polynomial):
            return polynomial


def _invertible(field: Field, n: int, source: random.Random) -> Matrix:
    while True:
        rows = [source.choices(range(field.q), k=n) for _ in range(n)]
        if lists.rank(field, rows) == n:
            return rows


def random_variant(code: PartialSpreadCode, source: random.Random) -> Any:
    """An array of as many words as the code has: with random p and p', in a random basis, and in a random order."""
    field = GF(code.q)
    p = _irreducible(field, code.k, source)
    p_prime = _irreducible(field, code.k + code.r, source)
    words = PartialSpreadCode(code.q, code.k, code.n, p, p_prime).codewords()
    order = source.sample(range(code.size), code.size)
    return Stack.of(field, words[order]).times(_invertible(field, code.n, source)).echelon().matrices()
