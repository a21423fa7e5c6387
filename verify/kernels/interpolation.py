"""Koetter-Kschischang interpolation for a spread, on batches."""

import numpy as np

from verify.kernels.jit import Array, kernel
from verify.kernels.tables import Tables, add, inv, mul, neg


@kernel
def _slopes(tables: Tables, frobenius: Array, xs: Array, ys: Array, values: Array, out: Array) -> None:
    """Two linearized polynomials in (x, y), at first x and y, are made to vanish on one point after another.

    Neither is stored: `values` holds their values at the points, then their coefficients of x and of y.
    """
    t = len(xs)
    for index in range(len(out)):
        for i in range(t):
            values[0, i], values[1, i] = xs[i, index], ys[i, index]
        values[0, t], values[0, t + 1], values[1, t], values[1, t + 1] = 1, 0, 0, 1
        excess = 0  # the q-degree of the first less that of the second
        for i in range(t):
            low = 0 if values[0, i] != 0 and (values[1, i] == 0 or excess <= 0) else 1
            if values[low, i] == 0:
                continue
            inverse = neg(tables, inv(tables, values[low, i]))
            cancel = mul(tables, inverse, values[1 - low, i])
            vanish = mul(tables, inverse, frobenius[values[low, i]])
            for j in range(i + 1, t + 2):
                value = values[low, j]
                values[1 - low, j] = add(tables, values[1 - low, j], mul(tables, cancel, value))
                values[low, j] = add(tables, mul(tables, vanish, value), frobenius[value] if j < t else 0)
            excess += 1 - 2 * low
        least = 0 if excess < 0 else 1
        u, v = values[least, t], values[least, t + 1]
        out[index] = neg(tables, mul(tables, u, inv(tables, v))) if v else 0


def frobenius_table(tables: Tables, q: int) -> Array:
    _, order, log, exp, _ = tables
    table = exp[log.astype(np.int64) * q % max(order - 1, 1)]
    table[0] = 0
    return table


def slopes(tables: Tables, frobenius: Array, xs: Array, ys: Array) -> Array:
    """For each column of points (x, y), the c for which y = cx on over half the dimensions of their span.

    Where there is no such c the answer is arbitrary, so callers check it.
    """
    out = np.empty(xs.shape[1], np.int64)
    values = np.empty((2, len(xs) + 2), np.int64)
    _slopes(tables, frobenius, np.ascontiguousarray(xs), np.ascontiguousarray(ys), values, out)
    return out
