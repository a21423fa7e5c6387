"""Field arithmetic by logarithm tables, for GF(q) and its extensions.

An element of an extension is the integer whose base-q digits are its vector, so both kinds of field add
digit by digit in base p and share these kernels.
"""

from collections.abc import Callable
from functools import lru_cache

import flint
import numpy as np

from verify.algebra.extension import Extension
from verify.algebra.field import Field, from_digits, to_digits
from verify.algebra.polynomial import Polynomial
from verify.kernels.jit import Array, helper, kernel

# The characteristic, the order, log, exp, and log(1 + g^i). log[0] points into a run of zeros in exp.
Tables = tuple[int, int, Array, Array, Array]


@helper
def mul(tables: Tables, a: int, b: int) -> int:
    _, _, log, exp, _ = tables
    return np.int64(exp[np.uint32(log[np.uint32(a)] + log[np.uint32(b)])])  # type: ignore[return-value]


@helper
def add(tables: Tables, a: int, b: int) -> int:
    p, order, log, exp, zech = tables
    a, b = np.int64(a), np.int64(b)  # type: ignore[assignment]
    if p == 2:
        return a ^ b
    if p == order:
        return a + b - p * (a + b >= p)
    if a == 0 or b == 0:
        return a + b
    low, high = min(log[a], log[b]), max(log[a], log[b])
    return np.int64(exp[np.uint32(low + zech[np.uint32(high - low)])])  # type: ignore[return-value]


@helper
def neg(tables: Tables, a: int) -> int:
    return mul(tables, tables[0] - 1, a)


@helper
def inv(tables: Tables, a: int) -> int:
    _, order, log, exp, _ = tables
    return np.int64(exp[order - 1 - log[a]])  # type: ignore[return-value]


@kernel
def _orbit(p: int, images: Array, digits: Array, out: Array) -> None:
    """1, g, g^2, ..., where row i of `images` holds the base-p digits of g * p^i."""
    element = 1
    for step in range(len(out)):
        out[step] = element
        digits[:] = 0
        for i in range(len(digits)):
            digit = element % p
            element //= p
            if digit:
                for j in range(len(digits)):
                    digits[j] += digit * images[i, j]
        for j in range(len(digits) - 1, -1, -1):
            element = element * p + digits[j] % p


def _build(p: int, m: int, times: Callable[[int, int], int], power: Callable[[int, int], int]) -> Tables:
    order = p**m
    primes = [int(prime) for prime, _ in flint.fmpz(order - 1).factor()]
    generator = next(g for g in range(1, order) if all(power(g, (order - 1) // prime) != 1 for prime in primes))
    images = np.array([to_digits(times(generator, p**i), p, m) for i in range(m)], np.int64)
    cycle = np.empty(order - 1, np.int32)
    _orbit(p, images, np.empty(m, np.int64), cycle)
    log = np.full(order, 2 * (order - 1), np.int32)
    log[cycle] = np.arange(order - 1)
    exp = np.concatenate([cycle, cycle, np.zeros(2 * order, np.int32)])
    return p, order, log, exp, log[cycle - cycle % p + (cycle + 1) % p]


@lru_cache(32)
def field_tables(field: Field) -> Tables:
    return _build(field.p, field.degree, field.mul, field.power)


@lru_cache(8)
def extension_tables(field: Field, polynomial: Polynomial) -> Tables:
    extension = Extension(field, polynomial)

    def element(number: int) -> object:
        return extension.element(to_digits(number, field.q, extension.degree))

    return _build(
        field.p,
        field.degree * extension.degree,
        lambda a, b: from_digits(extension.vector(extension.mul(element(a), element(b))), field.q),
        lambda a, exponent: from_digits(extension.vector(extension.power(element(a), exponent)), field.q),
    )


@kernel
def _scale(tables: Tables, c: int, elements: Array, out: Array) -> None:
    for i in range(len(out)):
        out[i] = mul(tables, c, elements[i])


def scaled(tables: Tables, c: int, elements: Array) -> Array:
    """c times each element."""
    out = np.empty(elements.size, np.int64)
    _scale(tables, c, np.ascontiguousarray(elements, np.int64).reshape(-1), out)
    return out.reshape(elements.shape)
