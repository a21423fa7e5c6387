"""Koetter-Kschischang interpolation for a spread, on batches."""

from functools import lru_cache

import numpy as np

from verify.algebra import Field, Polynomial
from verify.kernels.jit import Array, kernel
from verify.kernels.tables import Tables, add, extension_tables, inv, mul, neg


@kernel
def _slopes(tables: Tables, frobenius: Array, xs: Array, ys: Array, values: Array, out: Array) -> None:
    """Two linearized polynomials in (x, y), at first x and y, are made to vanish on one point after another.

    Neither is stored whole. Each has a row of `values`: its values at the t points, then its coefficients of x and of
    y. Of those that do not vanish at the next point, take the one f of lower degree. The other loses a multiple of f,
    and f becomes f^q - f(point)^(q-1) f. In the end the lower one is ux + vy + ..., and the slope is -u/v.
    """
    t = len(xs)
    of_x = t
    of_y = t + 1
    for index in range(len(out)):
        for i in range(t):
            values[0, i] = xs[i, index]
            values[1, i] = ys[i, index]
        values[0, of_x] = 1
        values[0, of_y] = 0
        values[1, of_x] = 0
        values[1, of_y] = 1
        excess = 0  # the q-degree of the first less that of the second
        for i in range(t):
            first_is_low = values[0, i] != 0 and (values[1, i] == 0 or excess <= 0)
            low = 0 if first_is_low else 1
            other = 1 - low
            if values[low, i] == 0:
                continue
            inverse = neg(tables, inv(tables, values[low, i]))
            cancel = mul(tables, inverse, values[other, i])
            vanish = mul(tables, inverse, frobenius[values[low, i]])
            for j in range(i + 1, t + 2):
                value = values[low, j]
                raised = frobenius[value] if j < t else 0  # f^q has no term in x or in y
                values[other, j] = add(tables, values[other, j], mul(tables, cancel, value))
                values[low, j] = add(tables, mul(tables, vanish, value), raised)
            excess += 1 if first_is_low else -1
        least = 0 if excess < 0 else 1
        u = values[least, of_x]
        v = values[least, of_y]
        out[index] = neg(tables, mul(tables, u, inv(tables, v))) if v else 0


@lru_cache(8)
def frobenius_table(field: Field, polynomial: Polynomial) -> Array:
    """a^q for each element a of the extension."""
    tables = extension_tables(field, polynomial)
    exponents = tables.log.astype(np.int64) * field.q % max(tables.order - 1, 1)
    table = tables.exp[exponents]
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
