"""Bounds on the size of a partial spread, in exact integers."""

import math
from dataclasses import dataclass, field
from typing import Any

from verify.algebra.parameters import Parameters, construction_size, packing_bound, point_count, singleton_bound
from verify.errors import ToolFailure, short_repr
from verify.geometry.certificates import objection
from verify.geometry.derivation import derive

_SURVEY = "Kurz, Constructions and bounds for subspace codes"
_PUBLISHED_UPPER = {(2, 4, 11): 132, (2, 6, 16): 1032, (2, 6, 17): 2066}  # in that survey, by (q, k, n)
_NO_131_HOLES = "Kurz, No projective 16-divisible binary linear code of length 131 exists (arXiv 2006.10382)"
_PLANES = "34 planes of GF(2)^8, as first found by El-Zanati, Jordon, Seelinger, Sissokho and Spence (2010)"
_LIFTED = f"lifting {_PLANES}, which is carried out up to n = 17"


@dataclass(frozen=True)
class Bound:
    """One bound on the size of the largest partial spread.

    Attributes:
        side: "lower" or "upper".
        value: The bound.
        source: Where it comes from.
        checked_by: The claim that checks it, or None if this project only cites it.
    """

    side: str
    value: int
    source: str
    checked_by: str | None = None


@dataclass(frozen=True)
class Bounds:
    """What `bounds` knows of the largest partial k-spread of F_q^n.

    Attributes:
        q: The order of the field.
        k: The dimension of the codewords.
        n: The dimension of the whole space.
        construction: The size of the paper's code.
        lower: The best lower bound among `bounds`.
        upper: The best upper bound among `bounds`.
        optimal: Whether the paper's code is a largest one, or None if these bounds leave that open.
        sources: Where `construction`, `lower` and `upper` come from, under those names.
        bounds: Every bound, with its `side`, its `value`, its `source`, and the claim that it is `checked_by`.
        derived: The best upper bound that this project proves.
        certificate: The proof of `derived`, as docs/bounds.md describes it.

    >>> known = bounds(2, 5, 13)
    >>> known.lower, known.upper, known.derived, known.optimal
    (257, 259, 260, None)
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

    def __repr__(self) -> str:
        return short_repr(self, "q", "k", "n", "construction", "lower", "upper")


def _drake_freeman(parameters: Parameters) -> int:
    """Lemma 7 less floor(theta) + 1, where 2 theta = sqrt(1 + 4q^k(q^k - q^r)) - (2q^k - 2q^r + 1)."""
    qk = parameters.q**parameters.k
    qr = parameters.q**parameters.r
    twice_theta = math.isqrt(1 + 4 * qk * (qk - qr)) - (2 * qk - 2 * qr + 1)
    return packing_bound(parameters) - twice_theta // 2 - 1


def _is_drake_freeman(parameters: Parameters, value: int) -> bool:
    """The same without a root: theta is the positive solution x of (x + d)(x + d + 1) = d q^k, for d = q^k - q^r."""
    qk = parameters.q**parameters.k
    d = qk - parameters.q**parameters.r
    x = packing_bound(parameters) - 1 - value
    return (x + d) * (x + d + 1) <= d * qk < (x + d + 1) * (x + d + 2)


def _from_the_literature(parameters: Parameters) -> list[Bound]:
    q, k, n, r = parameters.q, parameters.k, parameters.n, parameters.r
    size = construction_size(parameters)
    found = []
    if r:
        value = _drake_freeman(parameters)
        if not _is_drake_freeman(parameters, value):
            raise ToolFailure(f"the bound of Drake and Freeman, {value}, fails its own check")
        found.append(Bound("upper", value, "Drake and Freeman (1979)"))
    if r and k > point_count(q, r):
        found.append(Bound("upper", size, "Nastase and Sissokho (2017)", "largest-code"))
    if (q, k, n) in _PUBLISHED_UPPER:
        found.append(Bound("upper", _PUBLISHED_UPPER[q, k, n], _SURVEY))
    if (q, k, r) == (2, 5, 3):
        # Whatever n is, three codewords more than the paper's code would leave 131 holes, which would be 16-divisible.
        found.append(Bound("upper", size + 2, _NO_131_HOLES))
    if (q, k, r) == (2, 3, 2):
        found.append(Bound("lower", size + 1, _PLANES if n == 8 else _LIFTED, "lifted-planes"))
    return found


def _check_consistent(lower: Bound, upper: Bound, found: list[Bound], derived: int) -> None:
    if lower.value > upper.value:
        raise ToolFailure(
            f"the bounds contradict each other: at least {lower.value} by {lower.source}, "
            f"but at most {upper.value} by {upper.source}"
        )
    for bound in found:
        if bound.checked_by in ("upper-bound", "singleton-bound") and bound.value < derived:
            raise ToolFailure(f"{bound.source} gives {bound.value}, but the derived bound {derived} includes it")


def bounds(q: int, k: int, n: int) -> Bounds:
    """The size of the paper's code, beside bounds on the largest partial k-spread of F_q^n.

    The answer is checked first: the certificate is replayed, and no bound may contradict another.

    Args:
        q: The order of the field, a prime power up to 65,536.
        k: The dimension of the codewords.
        n: The dimension of the whole space, at least 2k.

    Returns:
        The best bounds, all the others, and where each comes from.

    Raises:
        InputError: If the parameters are not such, or q^n is above 2^14000.

    >>> known = bounds(2, 3, 8)
    >>> known.construction, known.lower, known.upper, known.optimal
    (33, 34, 34, False)
    """
    parameters = Parameters(q, k, n)
    q, k, n = parameters.q, parameters.k, parameters.n
    size = construction_size(parameters)
    certificate = derive(q, k, parameters.r)
    if fault := objection(certificate):
        raise ToolFailure(f"the certificate for the derived bound is rejected: {fault}")
    derived = size - 1 + certificate.excess

    construction = Bound("lower", size, "Proposition 17 (the construction)", "size")
    found = [
        construction,
        Bound("upper", packing_bound(parameters), "Lemma 7", "upper-bound"),
        Bound("upper", singleton_bound(q, k, n, 2 * k), "Theorem 3 (Singleton-like)", "singleton-bound"),
        Bound("upper", derived, "a derivation from the holes", "derived-bound"),
        *_from_the_literature(parameters),
    ]
    lower = max((bound for bound in found if bound.side == "lower"), key=lambda bound: bound.value)
    upper = min((bound for bound in found if bound.side == "upper"), key=lambda bound: bound.value)
    _check_consistent(lower, upper, found, derived)

    optimal = None
    if upper.value == size:
        optimal = True
    elif lower.value > size:
        optimal = False
    return Bounds(
        q=q,
        k=k,
        n=n,
        construction=size,
        lower=lower.value,
        upper=upper.value,
        optimal=optimal,
        sources={"construction": construction.source, "lower": lower.source, "upper": upper.source},
        bounds=found,
        derived=derived,
        certificate=certificate.as_json(),
    )
