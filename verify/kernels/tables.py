"""Field arithmetic by tables of logarithms, for GF(q) and its extensions.

An element of an extension is the integer whose base-q digits are its vector. So both kinds of field add digit by digit
in base p, and share these kernels. A field here has at most 2^20 elements, so every index fits in 32 bits.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from verify.algebra.extension import Element, Extension
from verify.algebra.field import Field, from_digits, maximal_divisors, to_digits
from verify.algebra.polynomial import Polynomial
from verify.kernels import routes
from verify.kernels.jit import Array, helper, kernel
from verify.kernels.routes import Addition

_addition = helper(routes.addition)


class Tables(NamedTuple):
    """A field, with a generator g of its multiplicative group."""

    p: int
    order: int
    log: Array  # the i with g^i = a. For 0 it is so large that any sum with it points into the zeros of `exp`
    exp: Array  # the powers of g, twice over, and then zeros
    zech: Array  # log(1 + g^i)


@helper
def mul(tables: Tables, a: int, b: int) -> Any:
    """ab = g^(log a + log b). The indices are unsigned, which spares a test for negative ones."""
    exponent = tables.log[np.uint32(a)] + tables.log[np.uint32(b)]
    return np.int64(tables.exp[np.uint32(exponent)])


@helper
def add(tables: Tables, first: int, second: int) -> Any:
    """In an extension of odd characteristic, g^i + g^j = g^i (1 + g^(j-i))."""
    a = np.int64(first)
    b = np.int64(second)
    route = _addition(tables.p, tables.order)
    if route == Addition.XOR:
        return a ^ b
    if route == Addition.MODULO_P:
        return a + b - tables.p * (a + b >= tables.p)
    if a == 0 or b == 0:
        return a + b
    i = min(tables.log[a], tables.log[b])
    j = max(tables.log[a], tables.log[b])
    exponent = i + tables.zech[np.uint32(j - i)]
    return np.int64(tables.exp[np.uint32(exponent)])


@helper
def neg(tables: Tables, a: int) -> Any:
    minus_one = tables.p - 1
    return mul(tables, minus_one, a)


@helper
def inv(tables: Tables, a: int) -> Any:
    """1/a = g^(order - 1 - log a), for a other than 0."""
    return np.int64(tables.exp[tables.order - 1 - tables.log[a]])


@kernel
def _powers(p: int, images: Array, digits: Array, out: Array) -> None:
    """1, g, g^2, ..., where row i of `images` holds the base-p digits of g * p^i. `digits` is room to work in."""
    element = 1
    for exponent in range(len(out)):
        out[exponent] = element
        digits[:] = 0
        for i in range(len(digits)):
            digit = element % p
            element //= p
            if digit:
                for j in range(len(digits)):
                    digits[j] += digit * images[i, j]
        for j in range(len(digits) - 1, -1, -1):
            element = element * p + digits[j] % p


@kernel
def _binary_powers(images: Array, out: Array) -> None:
    """The same for p = 2, where `images[i]` is g * 2^i itself."""
    element = 1
    for exponent in range(len(out)):
        out[exponent] = element
        product = 0
        for i in range(len(images)):
            product ^= images[i] * (element >> i & 1)
        element = product


def _first_generator(order: int, power: Callable[[int, int], int]) -> int:
    exponents = maximal_divisors(order - 1)
    return next(g for g in range(1, order) if all(power(g, exponent) != 1 for exponent in exponents))


def _tables(p: int, m: int, times: Callable[[int, int], int], power: Callable[[int, int], int]) -> Tables:
    """The tables of GF(p^m), from its products and powers in the reference arithmetic."""
    order = p**m
    generator = _first_generator(order, power)
    images = [times(generator, p**i) for i in range(m)]
    powers = np.empty(order - 1, np.int32)
    if p == 2:
        _binary_powers(np.array(images, np.int64), powers)
    else:
        _powers(p, np.array([to_digits(image, p, m) for image in images], np.int64), np.empty(m, np.int64), powers)

    log = np.full(order, 2 * (order - 1), np.int32)
    log[powers] = np.arange(order - 1)
    exp = np.concatenate([powers, powers, np.zeros(2 * order, np.int32)])
    plus_one = powers - powers % p + (powers + 1) % p  # only the lowest digit changes
    return Tables(p, order, log, exp, zech=log[plus_one])


@lru_cache(32)
def field_tables(field: Field) -> Tables:
    return _tables(field.p, field.degree, field.mul, field.power)


@lru_cache(8)
def extension_tables(field: Field, polynomial: Polynomial) -> Tables:
    extension = Extension(field, polynomial)

    def element(number: int) -> Element:
        return extension.element(to_digits(number, field.q, extension.degree))

    def number(a: Element) -> int:
        return from_digits(extension.vector(a), field.q)

    def times(a: int, b: int) -> int:
        return number(extension.mul(element(a), element(b)))

    def power(a: int, exponent: int) -> int:
        return number(extension.power(element(a), exponent))

    return _tables(field.p, field.degree * extension.degree, times, power)


@kernel
def _scale(tables: Tables, c: int, elements: Array, out: Array) -> None:
    for i in range(len(out)):
        out[i] = mul(tables, c, elements[i])


def scaled(tables: Tables, c: int, elements: Array) -> Array:
    """c times each element."""
    flat = np.ascontiguousarray(elements, np.int64).reshape(-1)
    out = np.empty(len(flat), np.int64)
    _scale(tables, c, flat, out)
    return out.reshape(elements.shape)
