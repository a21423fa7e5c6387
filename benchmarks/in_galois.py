"""The paper's decoder for q = 2 and h = 2, written with the package galois."""

from typing import Any

import numpy as np

from benchmarks.timing import Measured, Missing, rate
from verify.algebra.matrix import Matrix
from verify.codes import PartialSpreadCode
from verify.kernels.jit import Array


class _Decoder:
    """Ranks of blocks, padding, Koetter-Kschischang interpolation, and the check of the distance."""

    def __init__(self, galois: Any, code: PartialSpreadCode) -> None:
        self.code = code
        degree = code.k + code.r
        self.base = galois.GF(2)
        self.field = galois.GF(2**degree, irreducible_poly=galois.Poly(code.p_prime[::-1]))
        self.weights = 1 << np.arange(degree)  # they turn a row of bits into an element
        self.last_powers = self.field(2) ** np.arange(code.r, degree)  # of the root

    def _rank(self, rows: Array) -> int:
        return np.linalg.matrix_rank(self.base(rows))

    def _slope(self, rows: Array) -> Any:
        """By the method of verify/kernels/interpolation.py."""
        k = self.code.k
        xs = rows[:, :k] @ self.weights[self.code.r :]
        ys = rows[:, k:] @ self.weights
        values = self.field([[*xs, 1, 0], [*ys, 0, 1]])
        excess = 0
        for i in range(len(rows)):
            first_is_low = values[0, i] and (not values[1, i] or excess <= 0)
            low = 0 if first_is_low else 1
            other = 1 - low
            pivot = values[low, i].copy()
            if not pivot:
                continue
            values[other] -= values[other, i] / pivot * values[low]
            raised = values[low] ** 2
            raised[-2:] = 0
            values[low] = raised - pivot * values[low]
            excess += 1 if first_is_low else -1
        least = 0 if excess < 0 else 1
        u, v = values[least, -2:]
        return -u / v if v else self.field(0)

    def decode(self, rows: Array) -> Matrix | None:
        k = self.code.k
        n = self.code.n
        t = self._rank(rows)
        if 2 * self._rank(rows[:, :k]) <= t - 1:
            codeword = np.eye(k, n, n - k, int)
        else:
            last_rows = (self._slope(rows) * self.last_powers).vector()
            codeword = np.hstack([np.eye(k, dtype=int), np.array(last_rows)[:, ::-1]])
        distance = 2 * self._rank(np.vstack([codeword, rows])) - k - t
        return codeword.tolist() if distance < k else None


def decoding(code: PartialSpreadCode, received: list[Matrix]) -> Measured:
    try:
        import galois
    except ImportError:
        raise Missing("galois") from None
    decoder = _Decoder(galois, code)
    arrays = [np.array(rows) for rows in received]
    return rate(lambda: [decoder.decode(rows) for rows in arrays], len(arrays))
