"""The field that a value from outside knows itself to be over.

Those of galois, python-flint, sympy and Sage know theirs, and so do our own elements, subspaces and codes. They are
told by what they can do, so none of those libraries is imported for it.
"""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import flint

from verify.errors import InputError


class OwnField(NamedTuple):
    """F_p[x] modulo a polynomial, constant term first. A prime field has no modulus."""

    p: int
    modulus: tuple[int, ...] = ()


class OwnElement(NamedTuple):
    """Its coefficients over F_p, constant term first."""

    field: OwnField
    coefficients: list[int]


def own_field(p: Any, modulus: Iterable[Any] = ()) -> OwnField:
    coefficients = tuple(int(c) for c in modulus)
    return OwnField(int(p), coefficients if len(coefficients) > 2 else ())


def field_of_container(value: Any) -> OwnField | None:
    """That of a galois array, a `Subspace` or a code, whose entries come out as plain integers."""
    kind = type(value)
    if hasattr(kind, "irreducible_poly"):
        return own_field(kind.characteristic, kind.irreducible_poly.coeffs.tolist()[::-1])
    field: Any = getattr(value, "field", None)
    if hasattr(field, "p") and hasattr(field, "modulus"):
        return own_field(field.p, field.modulus)
    return None


def _in_prime_field(p: Any, residue: Any) -> OwnElement:
    return OwnElement(own_field(p), [int(residue) % int(p)])


def _of_flint(element: Any) -> OwnElement:
    """An element does not give its modulus. But x^m, reduced, is x^m less the modulus."""
    coefficients = [int(c) for c in element.to_list()]
    p = int(element.polynomial().modulus())
    power = flint.fmpz_poly([0] * len(coefficients) + [1])
    reduced = (0 * element + power).to_list()
    return OwnElement(own_field(p, [*(-int(c) % p for c in reduced), 1]), coefficients)


def _of_sage(element: Any) -> OwnElement | None:
    ring = element.parent()
    p = int(ring.characteristic())
    if p == 0:
        return None
    if ring.order() == p:
        return _in_prime_field(p, element)
    return OwnElement(own_field(p, ring.modulus().list()), [int(c) for c in element.polynomial().list()])


def _of_an_extension_field(element: Any, name: str) -> OwnElement:
    base = element.arithmetic.field
    if element.arithmetic.degree == 1:
        return OwnElement(own_field(base.p, base.modulus), base.coefficients(element.vector[0]))
    if base.degree > 1:
        raise InputError(f"{name} lies in an extension of {base}, whose elements have no numbers; use its .vector")
    return OwnElement(own_field(base.p, element.arithmetic.polynomial), element.vector)


def as_own_element(value: Any, name: str) -> OwnElement | None:
    """None if the value does not know a field."""
    library = type(value).__module__.partition(".")[0]
    if library in ("builtins", "numpy"):
        return None
    if hasattr(value, "arithmetic"):
        return _of_an_extension_field(value, name)
    if hasattr(type(value), "irreducible_poly") and value.ndim == 0:
        field = field_of_container(value)
        assert field
        return OwnElement(field, [int(value) // field.p**place % field.p for place in range(type(value).degree)])
    if isinstance(value, flint.fq_default):
        return _of_flint(value)
    if isinstance(value, flint.nmod):
        return _in_prime_field(value.modulus(), value)
    if isinstance(value, flint.fmpz_mod):
        residue, p = re.findall(r"\d+", repr(value))  # nothing else gives its modulus
        return _in_prime_field(p, residue)
    if library == "sympy" and hasattr(value, "mod"):
        return _in_prime_field(value.mod, value)
    if library == "sage" and hasattr(value, "parent"):
        return _of_sage(value)
    return None
