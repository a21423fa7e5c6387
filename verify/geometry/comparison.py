"""`compare`: the cheap answers first, then the search."""

import time
from dataclasses import asdict, dataclass
from typing import Any

from verify.algebra import matrix
from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import PolynomialLike
from verify.errors import seconds_given


@dataclass(frozen=True)
class Comparison:
    """`equivalent` is None if it is undecided, and so is each of the two group orders in `automorphisms`.

    `map` has `frobenius` and `matrix`: raise the first code's entries to the power p^frobenius, and multiply its rows
    on the right by the matrix. That has been done, and gives the second code.
    """

    equivalent: bool | None
    automorphisms: list[int | None]
    map: dict[str, Any] | None
    reason: str
    understood: list[str]


def compare(
    first: Any,
    second: Any,
    q: int | None = None,
    *,
    k: int | None = None,
    n: int | None = None,
    modulus: PolynomialLike = None,
    skip: int = 0,
    layout: str | None = None,
    orbits: bool = False,
    seconds: float = 60,
) -> Comparison:
    """Are two codes equivalent under PGammaL(n, q)? Each is given as to `check`, and the options apply to both.

    >>> compare([[[1, 0, 0]], [[0, 1, 0]]], [[[1, 0, 0]]], q=2).equivalent
    False
    """
    from verify.formats.reader import read_code
    from verify.geometry import equivalence  # it loads the compiler

    seconds = seconds_given(seconds, "seconds")
    one, other = (read_code(source, q, k, n, modulus, skip, layout, orbits) for source in (first, second))
    understood, field, words = [one.understood, other.understood], one.field, [one.words, other.words]
    for code in (one, other):
        checked_ambient(code.field.q, code.words.shape[2])
    if other.field.q == field.q and other.field is not field:
        words[1] = equivalence.in_field(other.field, other.words, field)
        understood[1] += "; its entries were converted to the first code's modulus"
    identity, until = equivalence.Collineation(0, matrix.identity(one.words.shape[2])), time.monotonic() + seconds
    equivalent, found = None, None
    if (field.q, one.words.shape[1:]) != (other.field.q, other.words.shape[1:]):
        equivalent, reason = False, "their parameters differ"
    elif len(one.words) != len(other.words):
        equivalent, reason = False, "their sizes differ"
    elif equivalence.carries(field, identity, *words):
        equivalent, found, reason = True, identity, "they have the same words"
    elif invariant := equivalence.differing_invariant(field, *words):
        equivalent, reason = False, f"their {invariant} differ"
    else:
        reason = equivalence.obstacle(field, words[0]) or ""
    orders: list[int | None] = []
    if not reason:
        answer = equivalence.searched(field, words, seconds)
        orders, found, reason = answer["orders"], answer.get("map"), f"the search was stopped after {seconds:g} s"
        if "map" in answer:
            equivalent = found is not None
            reason = "a map was found, applied and checked" if equivalent else "a complete search finds no map"
    else:
        for each, code in zip((field, other.field if other.field.q != field.q else field), words, strict=True):
            if equivalent and orders:
                orders.append(orders[0])
            elif equivalence.obstacle(each, code) or time.monotonic() >= until:
                orders.append(None)
            else:
                orders += equivalence.searched(each, [code], until - time.monotonic())["orders"] or [None]
    return Comparison(equivalent, [*orders, None, None][:2], asdict(found) if found else None, reason, understood)
