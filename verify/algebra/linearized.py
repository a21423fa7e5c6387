"""Linearized polynomials: entry j of a list is the coefficient of x^(q^j), and there are no top zeros."""

from itertools import zip_longest

from verify.algebra.extension import Element, Extension

Linearized = list[Element]


def evaluate(extension: Extension, f: Linearized, x: Element) -> Element:
    total = extension.zero
    for j, coefficient in enumerate(f):
        if j:
            x = extension.frobenius(x)
        total += extension.mul(coefficient, x)
    return total


def subtract_multiple(extension: Extension, f: Linearized, c: Element, g: Linearized) -> Linearized:
    """f - cg."""
    result = [a - extension.mul(c, b) for a, b in zip_longest(f, g, fillvalue=extension.zero)]
    while result and result[-1].is_zero():
        result.pop()
    return result


def raised(extension: Extension, f: Linearized, times: int = 1) -> Linearized:
    """f^(q^times)."""
    if not f:
        return []
    return [extension.zero] * times + [extension.frobenius(c, times) for c in f]


def with_root(extension: Extension, f: Linearized, value: Element) -> Linearized:
    """A polynomial of the next q-degree with the roots of f and also the x where f(x) = value: f^q - value^(q-1) f."""
    factor = extension.power(value, extension.field.q - 1)
    return subtract_multiple(extension, raised(extension, f), factor, f)
