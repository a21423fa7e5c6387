"""`compare`: the cheap answers first, then the search."""

import time
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from verify.algebra import Field, matrix
from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import PolynomialLike
from verify.brief import described
from verify.errors import InputError, seconds_given

if TYPE_CHECKING:  # these load the compiler, so they are imported only where they are used
    from verify.formats.reader import CodeFile
    from verify.geometry.equivalence import Collineation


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
        return described(self, "equivalent", "automorphisms", "reason")


_STOPPED = "the search was stopped"


class _Answer(NamedTuple):
    equivalent: bool | None
    reason: str
    collineation: "Collineation | None" = None


def _written_over(code: "CodeFile", field: Field, note: str) -> "CodeFile":
    from verify.geometry.equivalence import in_field

    words = in_field(code.field, code.words, field)
    return replace(code, field=field, words=words, understood=f"{code.understood}; {note}")


def _over_one_field(first: "CodeFile", second: "CodeFile") -> tuple["CodeFile", "CodeFile"]:
    """The two codes with their entries written alike, if they can be over the same field.

    A file such as GAP's shows only the least field that holds its entries, and may be over a larger one.
    """
    if first.field is second.field or first.field.p != second.field.p:
        return first, second
    if first.field.q == second.field.q:
        return first, _written_over(second, first.field, "its entries were converted to the first code's modulus")
    if first.may_be_over_a_larger_field and second.field.degree % first.field.degree == 0:
        return _written_over(first, second.field, f"it is taken over {second.field}, as the other code is"), second
    if second.may_be_over_a_larger_field and first.field.degree % second.field.degree == 0:
        return first, _written_over(second, first.field, f"it is taken over {first.field}, as the other code is")
    if first.may_be_over_a_larger_field and second.may_be_over_a_larger_field:
        raise InputError(f"the entries lie in {first.field} and in {second.field}; give -q for a field that holds both")
    return first, second


def _without_a_search(first: "CodeFile", second: "CodeFile") -> _Answer | None:
    """The answer, unless it takes a search that can be made."""
    from verify.geometry import equivalence, isomorphisms

    field = first.field
    size, k, n = first.words.shape
    other_size, other_k, other_n = second.words.shape
    if (field.q, k, n) != (second.field.q, other_k, other_n):
        return _Answer(False, "their parameters differ")
    if size != other_size:
        return _Answer(False, "their sizes differ")
    identity = equivalence.Collineation(0, matrix.identity(n))
    if equivalence.carries(field, identity, first.words, second.words):
        return _Answer(True, "they have the same words", identity)
    if invariant := equivalence.differing_invariant(field, first.words, second.words):
        return _Answer(False, f"their {invariant} differ")
    if obstacle := isomorphisms.obstacle(field, first.words):
        return _Answer(None, obstacle)
    return None


def _by_a_search(first: "CodeFile", second: "CodeFile", seconds: float) -> tuple[_Answer, list[int | None]]:
    from verify.geometry import isomorphisms

    found = isomorphisms.searched(first.field, [first.words, second.words], seconds)
    reasons = {
        True: "a map was found, applied and checked",
        False: "a complete search finds no map",
        None: f"{_STOPPED} after {seconds:g} s",
    }
    unknown_orders = [None] * (2 - len(found.orders))
    return _Answer(found.equivalent, reasons[found.equivalent], found.collineation), [*found.orders, *unknown_orders]


def equivalence_of(field: Field, first: Any, second: Any, seconds: float) -> tuple[bool | None, str]:
    """The answer and its reason, without the groups. Both codes are arrays of words in reduced echelon form."""
    from verify.formats.reader import CodeFile

    one, other = (CodeFile(field, words, "", False) for words in (first, second))
    answer = _without_a_search(one, other)
    if answer is None and seconds > 0:
        answer, _ = _by_a_search(one, other, seconds)
    if answer is None or (answer.equivalent is None and answer.reason.startswith(_STOPPED)):
        return None, "the time ran out"
    return answer.equivalent, answer.reason


def _group_order(code: "CodeFile", deadline: float) -> int | None:
    from verify.geometry import isomorphisms

    seconds = deadline - time.monotonic()
    if seconds <= 0 or isomorphisms.obstacle(code.field, code.words):
        return None
    return isomorphisms.group_order(code.field, code.words, seconds)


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
    from verify.formats.reader import read_code

    def read(source: Any) -> "CodeFile":
        code = read_code(source, q, k, n, modulus, skip, layout, orbits)
        checked_ambient(code.field.q, code.words.shape[2])
        return code

    seconds = seconds_given(seconds, "seconds")
    one, other = _over_one_field(read(first), read(second))
    deadline = time.monotonic() + seconds
    answer = _without_a_search(one, other)
    if answer is None:
        answer, orders = _by_a_search(one, other, seconds)
    else:
        order = _group_order(one, deadline)
        orders = [order, order if answer.equivalent else _group_order(other, deadline)]
    return Comparison(
        equivalent=answer.equivalent,
        automorphisms=orders,
        map=asdict(answer.collineation) if answer.collineation else None,
        reason=answer.reason,
        understood=[one.understood, other.understood],
    )
