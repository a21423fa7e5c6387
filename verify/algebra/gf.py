"""The one way to obtain a field."""

from collections.abc import Callable, Sequence

from verify.algebra.field import Field, conway, field_with_modulus, prime_power
from verify.algebra.polynomial import checked_irreducible

# In the process of a user's file, the order of a case under another modulus than Conway's is no name for a field.
# What is entered here for that order is called in place of making Conway's field.
on_a_bare_order: dict[int, Callable[[], None]] = {}


def GF(q: int, modulus: str | Sequence[int] | None = None) -> Field:
    """The field of q elements. An element is the integer whose base-p digits are its coefficients.

    Args:
        q: A prime power p^m, at most 65,536.
        modulus: A monic irreducible polynomial of degree m over F_p: a text like "x^3+x+1", or its coefficients with
            the constant term first. By default it is the Conway polynomial.

    Returns:
        The field. Two with the same order and modulus are the same object.

    Raises:
        InputError: If q or the modulus is not such.

    >>> GF(4).mul(2, 2), GF(17).mul(16, 16)
    (3, 1)
    """
    p, m = prime_power(q)
    if modulus is None:
        if p**m in on_a_bare_order:
            on_a_bare_order[p**m]()
        return field_with_modulus(p, conway(p, m))
    checked = checked_irreducible(GF(p), modulus, m, "the modulus")
    if m == 1:  # a prime field is the same under every modulus
        return GF(p)
    return field_with_modulus(p, checked)


def as_field(field: Field | int) -> Field:
    return field if isinstance(field, Field) else GF(field)
