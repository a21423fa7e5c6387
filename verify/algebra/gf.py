"""The one way to obtain a field."""

from collections.abc import Sequence

from verify.algebra.field import Field, conway, field_with_modulus, prime_power
from verify.algebra.polynomial import checked_irreducible


def GF(q: int, modulus: str | Sequence[int] | None = None) -> Field:
    """The field of q elements, under the Conway polynomial unless `modulus` is given.

    >>> GF(4).mul(2, 2), GF(17).mul(16, 16)
    (3, 1)
    """
    p, m = prime_power(q)
    if modulus is None:
        return field_with_modulus(p, conway(p, m))
    checked = checked_irreducible(GF(p), modulus, m, "the modulus")
    return field_with_modulus(p, checked if m > 1 else conway(p, 1))


def as_field(field: Field | int) -> Field:
    return field if isinstance(field, Field) else GF(field)
