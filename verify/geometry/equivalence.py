"""`compare`: are two codes the same up to a collineation? The cheap answers come first, then the search."""

import time
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

from verify.algebra import Field, matrix
from verify.algebra.field import embedding
from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import PolynomialLike
from verify.algebra.values import refuse_too_many_entries
from verify.coding.code import SubspaceCode
from verify.errors import InputError, seconds_given, short_repr
from verify.formats.as_read import CodeAsRead
from verify.formats.refusals import Options
from verify.formats.sources import as_read
from verify.groups import Collineation

_MOST_HOLES_SPANNED = 10**6


@dataclass(frozen=True)
class Comparison:
    """What `compare` finds out about two codes.

    Attributes:
        equivalent: Whether a collineation carries the first to the second, or None if that is undecided.
        automorphisms: The orders of the two groups in PGammaL(n, q). One that was not found is None.
        map: None, or `{"frobenius": i, "matrix": rows}`: raise the first code's entries to the power p^i, and multiply
            its rows on the right by the matrix. That has been done, and gives the second code.
        reason: How the answer was reached, or why there is none.
        understood: How each source was read, in words.

    >>> found = compare([[[1, 0]], [[0, 1]]], [[[0, 1]], [[1, 0]]], q=2)
    >>> found.reason, found.map
    ('they have the same words', {'frobenius': 0, 'matrix': [[1, 0], [0, 1]]})
    """

    equivalent: bool | None
    automorphisms: list[int | None]
    map: dict[str, Any] | None
    reason: str
    understood: list[str]

    def __repr__(self) -> str:
        return short_repr(self, "equivalent", "automorphisms", "reason")


_STOPPED = "the search was stopped"


class _Answer(NamedTuple):
    equivalent: bool | None
    reason: str
    collineation: Collineation | None = None


def _written_over(read: CodeAsRead, field: Field, note: str) -> CodeAsRead:
    """The same code under another modulus, or in a larger field."""
    import numpy as np

    images = np.array(embedding(read.code.field, field), np.uint16)
    code = SubspaceCode.of_echelon_forms(field, images[read.code.array])
    return replace(read, code=code, understood=f"{read.understood}; {note}")


def _over_one_field(first: CodeAsRead, second: CodeAsRead) -> tuple[CodeAsRead, CodeAsRead]:
    """The two codes with their entries written alike, if they can be over the same field.

    A file such as GAP's shows only the least field that holds its entries, and may be over a larger one.
    """
    one = first.code.field
    other = second.code.field
    if one is other or one.p != other.p:
        return first, second
    if one.q == other.q:
        return first, _written_over(second, one, "its entries were converted to the first code's modulus")
    if first.may_be_over_a_larger_field and other.degree % one.degree == 0:
        return _written_over(first, other, f"it is taken over {other}, as the other code is"), second
    if second.may_be_over_a_larger_field and one.degree % other.degree == 0:
        return first, _written_over(second, one, f"it is taken over {one}, as the other code is")
    if first.may_be_over_a_larger_field and second.may_be_over_a_larger_field:
        raise InputError(f"the entries lie in {one} and in {other}; give -q for a field that holds both")
    return first, second


def invariants(code: SubspaceCode) -> dict[str, object]:
    """Counts that every collineation keeps, by their names in the plural. One that is out of reach is None."""
    import numpy as np

    from verify.kernels.stack import Stack

    incidence = code.incidence
    rows = np.unique(code.array.reshape(-1, code.n), axis=0)
    (span,) = Stack.of(code.field, rows[None]).ranks()
    span_of_holes = None
    if incidence.cover and incidence.cover.hole_count <= _MOST_HOLES_SPANNED:
        span_of_holes = len(incidence.cover.span_of_holes())
    try:
        distances = incidence.distances
    except InputError:  # too many pairs
        distances = None
    return {
        "numbers of holes": incidence.holes(disjoint=False),
        "spans": int(span),
        "spans of their holes": span_of_holes,
        "distances": distances,
    }


def _differing_invariant(first: SubspaceCode, second: SubspaceCode) -> str | None:
    """The name of an invariant in which two codes of one shape differ."""
    of_the_second = invariants(second)
    for name, value in invariants(first).items():
        other = of_the_second[name]
        if value is not None and other is not None and value != other:
            return name
    return None


def _without_a_search(first: SubspaceCode, second: SubspaceCode) -> _Answer | None:
    """The answer, unless it takes a search that can be made."""
    from verify.geometry import isomorphisms  # it loads the compiler

    if (first.q, first.k, first.n) != (second.q, second.k, second.n):
        return _Answer(False, "their parameters differ")
    if first.size != second.size:
        return _Answer(False, "their sizes differ")
    if first.multiset == second.multiset:
        return _Answer(True, "they have the same words", Collineation(0, matrix.identity(first.n)))
    if invariant := _differing_invariant(first, second):
        return _Answer(False, f"their {invariant} differ")
    if obstacle := isomorphisms.obstacle(first):
        return _Answer(None, obstacle)
    return None


def _by_a_search(first: SubspaceCode, second: SubspaceCode, seconds: float) -> tuple[_Answer, list[int | None]]:
    from verify.geometry import isomorphisms

    found = isomorphisms.searched([first, second], seconds)
    reasons = {
        True: "a map was found, applied and checked",
        False: "a complete search finds no map",
        None: f"{_STOPPED} after {seconds:g} s",
    }
    unknown_orders = [None] * (2 - len(found.orders))
    return _Answer(found.equivalent, reasons[found.equivalent], found.collineation), [*found.orders, *unknown_orders]


def equivalence_of(first: SubspaceCode, second: SubspaceCode, seconds: float) -> tuple[bool | None, str]:
    """The answer and its reason, without the groups. The codes are over one field."""
    answer = _without_a_search(first, second)
    if answer is None and seconds > 0:
        answer, _ = _by_a_search(first, second, seconds)
    if answer is None or (answer.equivalent is None and answer.reason.startswith(_STOPPED)):
        return None, "the time ran out"
    return answer.equivalent, answer.reason


def _group_order(code: SubspaceCode, deadline: float) -> int | None:
    from verify.geometry import isomorphisms

    seconds = deadline - time.monotonic()
    if seconds <= 0 or isomorphisms.obstacle(code):
        return None
    return isomorphisms.group_order(code, seconds)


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
    """Tell whether two codes are equivalent under PGammaL(n, q), and find the orders of their groups.

    Beyond what sizes, distances, holes and spans can tell, this needs the extra `equivalence`.

    Args:
        first: A code, given as the `source` of `check` is.
        second: Another.
        q: As for `check`. This and the next five arguments apply to both codes.
        k: As for `check`.
        n: As for `check`.
        modulus: As for `check`.
        skip: As for `check`.
        layout: As for `check`.
        orbits: As for `check`.
        seconds: How long the search may take. What it has not found by then is None.

    Returns:
        The answer with its reason, a collineation if there is one, and the two group orders.

    Raises:
        InputError: If a code cannot be read, or the two leave their common field open.

    >>> compare([[[1, 0, 0]], [[0, 1, 0]]], [[[1, 0, 0]]], q=2).equivalent
    False
    """
    seconds = seconds_given(seconds, "seconds")
    options = Options(q, k, n, modulus, skip, layout, orbits)
    both = [as_read(source, options) for source in (first, second)]
    for read in both:
        checked_ambient(read.code.q, read.code.n)
        refuse_too_many_entries(read.code.size * read.code.k * read.code.n)
    one, other = _over_one_field(*both)
    deadline = time.monotonic() + seconds
    answer = _without_a_search(one.code, other.code)
    if answer is None:
        answer, orders = _by_a_search(one.code, other.code, seconds)
    else:
        order = _group_order(one.code, deadline)
        orders = [order, order if answer.equivalent else _group_order(other.code, deadline)]
    return Comparison(
        equivalent=answer.equivalent,
        automorphisms=orders,
        map=asdict(answer.collineation) if answer.collineation else None,
        reason=answer.reason,
        understood=[one.understood, other.understood],
    )
