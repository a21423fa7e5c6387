"""Codes under collineations: `compare`, `automorphism_group` and `canonical_form`. Cheap answers come first."""

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

from verify.algebra import GF, Field, matrix
from verify.algebra.field import embedding
from verify.algebra.parameters import checked_ambient
from verify.algebra.polynomial import PolynomialLike
from verify.algebra.values import refuse_too_many_entries
from verify.coding.code import SubspaceCode
from verify.errors import InputError, seconds_given, short_repr
from verify.formats.as_read import CodeAsRead
from verify.formats.refusals import Options
from verify.formats.sources import as_read
from verify.groups import Collineation, Group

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


def _by_a_search(first: SubspaceCode, second: SubspaceCode, seconds: float) -> _Answer:
    from verify.geometry import isomorphisms

    deadline = time.monotonic() + seconds
    graphs = [isomorphisms.Graph(code, deadline) for code in (first, second)]
    if graphs[0].invariant != graphs[1].invariant:
        return _Answer(False, "a complete search finds no map")
    one = graphs[0].canonical()
    other = one and graphs[1].canonical()
    if one is None or other is None:
        return _Answer(None, f"{_STOPPED} after {seconds:g} s")
    if one.form != other.form:
        return _Answer(False, "a complete search finds no map")
    collineation = one.collineation.then(other.collineation.inverse(first.field), first.field)
    assert isomorphisms.carries(collineation, first, second), "the map between equal canonical forms fails"
    return _Answer(True, "a map was found, applied and checked", collineation)


def equivalence_of(first: SubspaceCode, second: SubspaceCode, seconds: float) -> tuple[bool | None, str]:
    """The answer and its reason, without the groups. The codes are over one field."""
    answer = _without_a_search(first, second)
    if answer is None and seconds > 0:
        answer = _by_a_search(first, second, seconds)
    if answer is None or (answer.equivalent is None and answer.reason.startswith(_STOPPED)):
        return None, "the time ran out"
    return answer.equivalent, answer.reason


def _group_order(code: SubspaceCode, deadline: float) -> int | None:
    from verify.geometry import isomorphisms

    if time.monotonic() > deadline or isomorphisms.obstacle(code):
        return None
    return isomorphisms.Graph(code, deadline).group_order()


def _listable(source: Any, options: Options) -> CodeAsRead:
    read = as_read(source, options)
    checked_ambient(read.code.q, read.code.n)
    refuse_too_many_entries(read.code.size * read.code.k * read.code.n)
    return read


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
    one, other = _over_one_field(_listable(first, options), _listable(second, options))
    deadline = time.monotonic() + seconds
    answer = _without_a_search(one.code, other.code) or _by_a_search(one.code, other.code, seconds)
    order = _group_order(one.code, deadline)
    orders = [order, order if answer.equivalent else _group_order(other.code, deadline)]
    return Comparison(
        equivalent=answer.equivalent,
        automorphisms=orders,
        map=asdict(answer.collineation) if answer.collineation else None,
        reason=answer.reason,
        understood=[one.understood, other.understood],
    )


def group_of(code: SubspaceCode, seconds: float) -> Group | None:
    """None if the time runs out."""
    from verify.geometry import isomorphisms

    if obstacle := isomorphisms.obstacle(code):
        raise InputError(f"the group cannot be found: {obstacle}")
    graph = isomorphisms.Graph(code, time.monotonic() + seconds)
    generators = graph.generators()
    order = graph.group_order()
    if generators is None or order is None:
        return None
    group = Group(code.field, generators or [matrix.identity(code.n)])
    group.order = order
    return group


def automorphism_group(source: Any, q: int | None = None, *, seconds: float = 600, **options: Any) -> Group:
    """Find the collineations that fix a code. This needs the extra `equivalence`.

    Args:
        source: A code, given as for `check`. A repeated codeword can go only to one that is repeated as often.
        q: As for `check`.
        seconds: When to give up.
        options: The others with which `check` reads a source.

    Returns:
        Its group in PGammaL(n, q). Each generator has been applied to the code, and gives it back.

    Raises:
        InputError: If the code cannot be read, or its space has over 2,100 points.
        TimeoutError: If the time runs out.

    >>> automorphism_group([[[1, 0, 0]], [[0, 1, 0]]], q=2).order
    8
    """
    group = group_of(_listable(source, Options(q, **options)).code, seconds_given(seconds, "seconds"))
    if group is None:
        raise TimeoutError(f"the group was not found after {seconds:g} s")
    return group


def _under_conways_modulus(read: CodeAsRead) -> SubspaceCode:
    return read.code if read.code.field.is_conway else _written_over(read, GF(read.code.q), "").code


def canonical_form(source: Any, q: int | None = None, *, seconds: float = 600, **options: Any) -> SubspaceCode:
    """Choose one code from the class of a given one. This needs the extra `equivalence`.

    Args:
        source: A code, given as for `check`.
        q: As for `check`.
        seconds: When to give up.
        options: The others with which `check` reads a source.

    Returns:
        An equivalent code, under Conway's modulus. Two of these are equal exactly if their sources are equivalent. The
        choice may differ between releases, and between versions of igraph.

    Raises:
        InputError: If the code cannot be read, or its space has over 2,100 points.
        TimeoutError: If the time runs out.

    >>> canonical_form([[[1, 0, 0]], [[0, 1, 0]]], q=2) == canonical_form([[[1, 1, 1]], [[0, 0, 1]]], q=2)
    True
    """
    from verify.geometry import isomorphisms

    code = _under_conways_modulus(_listable(source, Options(q, **options)))
    if obstacle := isomorphisms.obstacle(code):
        raise InputError(f"the canonical form cannot be found: {obstacle}")
    found = isomorphisms.Graph(code, time.monotonic() + seconds_given(seconds, "seconds")).canonical()
    if found is None:
        raise TimeoutError(f"the canonical form was not found after {seconds:g} s")
    return found.form


class Sorting(NamedTuple):
    """Codes by their places. One that is `undecided` may belong to any class with its parameters, and is in none."""

    classes: list[list[int]]
    undecided: dict[int, str]  # with the reason
    automorphisms: list[int | None]
    understood: list[str]


def sorted_into_classes(
    sources: Sequence[Any], options: Options, seconds: float, advance: Callable[[], None]
) -> Sorting:
    """Each code has so many seconds."""
    from verify.geometry import isomorphisms

    reads = [_listable(source, options) for source in sources]
    by_field = {(read.code.field, read.may_be_over_a_larger_field): read for read in reads}
    for other in sorted(by_field.values(), key=lambda read: read.code.q):
        reads = [_over_one_field(read, other)[0] for read in reads]
    codes = [_under_conways_modulus(read) for read in reads]
    shapes = [(code.q, code.k, code.n, code.size) for code in codes]
    classes: dict[object, list[int]] = {}
    orders: dict[object, int | None] = {}
    undecided = {}
    keys = []
    for place, code in enumerate(codes):
        deadline = time.monotonic() + seconds
        obstacle = isomorphisms.obstacle(code)
        found = None if obstacle else isomorphisms.Graph(code, deadline).canonical()
        rivals = [other for other, shape in zip(codes, shapes, strict=True) if shape == shapes[place] and not found]
        key = (shapes[place], found.form.array.tobytes() if found else code.fingerprint)
        keys.append(key)
        if any(other.multiset != code.multiset and not _differing_invariant(code, other) for other in rivals):
            undecided[place] = obstacle or f"{_STOPPED} after {seconds:g} s"
        else:
            classes.setdefault(key, []).append(place)
        if key not in orders:
            orders[key] = _group_order(code, deadline)
        advance()
    return Sorting(
        list(classes.values()), undecided, [orders[key] for key in keys], [read.understood for read in reads]
    )
