"""Bounds on the size of a partial spread, in exact integers."""

import math
from dataclasses import dataclass, field
from typing import Any

from verify.algebra.parameters import Parameters, construction_size, packing_bound, singleton_bound
from verify.geometry.certificates import objection
from verify.geometry.derivation import derive

_KURZ = "Kurz, Constructions and bounds for subspace codes"
_PLANES = "34 planes of GF(2)^8, as first found by El-Zanati, Jordon, Seelinger, Sissokho and Spence (2010)"
_LIFTED = f"lifting {_PLANES}, which is carried out up to n = 17"
_PUBLISHED_UPPER = {(2, 4, 11): (132, _KURZ), (2, 6, 16): (1032, _KURZ), (2, 6, 17): (2066, _KURZ)}


@dataclass(frozen=True)
class Bound:
    """`checked_by` is the claim that checks the bound, or None if this project only cites it."""

    side: str
    value: int
    source: str
    checked_by: str | None = None


@dataclass(frozen=True)
class Bounds:
    """`lower` and `upper` are the best of `bounds`. `optimal` is None where it is not known here.

    `derived` is the upper bound that the `certificate` proves.
    """

    q: int
    k: int
    n: int
    construction: int
    lower: int
    upper: int
    optimal: bool | None
    sources: dict[str, str]
    bounds: list[Bound]
    derived: int = 0
    certificate: dict[str, Any] = field(default_factory=dict)


def _drake_freeman(parameters: Parameters) -> int:
    qk, qr = parameters.q**parameters.k, parameters.q**parameters.r
    return packing_bound(parameters) - (math.isqrt(1 + 4 * qk * (qk - qr)) - (2 * qk - 2 * qr + 1)) // 2 - 1


def bounds(q: int, k: int, n: int) -> Bounds:
    """The size of the paper's code, beside bounds on the largest partial k-spread of F_q^n.

    >>> known = bounds(2, 3, 8)
    >>> known.construction, known.lower, known.upper, known.optimal
    (33, 34, 34, False)
    """
    parameters = Parameters(q, k, n)
    q, k, n, size = parameters.q, parameters.k, parameters.n, construction_size(parameters)
    certificate = derive(q, k, parameters.r)
    if fault := objection(certificate):
        raise RuntimeError(f"the certificate for the derived bound is rejected: {fault}")
    derived = size - 1 + certificate.excess
    found = [
        Bound("lower", size, "Proposition 17 (the construction)", "size"),
        Bound("upper", packing_bound(parameters), "Lemma 7", "upper-bound"),
        Bound("upper", singleton_bound(q, k, n, 2 * k), "Theorem 3 (Singleton-like)", "singleton-bound"),
        Bound("upper", derived, "a derivation from the holes", "derived-bound"),
    ]
    if parameters.r:
        found.append(Bound("upper", _drake_freeman(parameters), "Drake and Freeman (1979)"))
        if k > (q**parameters.r - 1) // (q - 1):
            found.append(Bound("upper", size, "Nastase and Sissokho (2017)", "largest-code"))
    if (q, k, n) in _PUBLISHED_UPPER:
        found.append(Bound("upper", *_PUBLISHED_UPPER[q, k, n]))
    if (q, k, parameters.r) == (2, 3, 2):
        found.append(Bound("lower", size + 1, _PLANES if n == 8 else _LIFTED, "lifted-planes"))
    lower = max((bound for bound in found if bound.side == "lower"), key=lambda bound: bound.value)
    upper = min((bound for bound in found if bound.side == "upper"), key=lambda bound: bound.value)
    optimal = None
    if upper.value == size or lower.value > size:
        optimal = upper.value == size
    sources = {"construction": found[0].source, "lower": lower.source, "upper": upper.source}
    return Bounds(q, k, n, size, lower.value, upper.value, optimal, sources, found, derived, certificate.as_json())
