"""`compare` finds a collineation exactly if there is one, and the orders of the groups."""

import itertools
import random
from collections import Counter
from collections.abc import Iterator

from verify.algebra import ExtensionField, Field, Matrix, Subspace, matrix
from verify.checking import LIBRARY, Case, Claim, Json, Limits, Method, Outcome, costs, library_calls, unknown
from verify.checking.library_calls import Calls, Compared, Question, answer, ask, random_space
from verify.codes import GF, PartialSpreadCode, SubspaceCode, compare
from verify.geometry.equivalence import invariants
from verify.geometry.isomorphisms import NO_IGRAPH, has_igraph

CLAIM = Claim(
    "library-compare",
    LIBRARY,
    "Compare says that two codes are equivalent exactly if a collineation carries one to the other. It gives such a "
    "map, and the group orders that brute force or the literature gives.",
    about_code=False,
    rests_on=("library-check",),
)
CALLS = Calls(CLAIM)

_SECONDS = 10**5  # so that the verdict does not depend on the speed of the machine
_MOST_MATRICES = 1000  # n x n, where all collineations are tried
_ORDERS_IN_PG_3_3 = [5760, 1920]  # of the groups of the regular spread and of the Hall spread


def _image(field: Field, codewords: list[Matrix], frobenius: int, square: Matrix) -> Counter[Subspace]:
    exponent = field.p**frobenius
    raised = [[[field.power(a, exponent) for a in row] for row in codeword] for codeword in codewords]
    return Counter(Subspace(field, matrix.product(field, codeword, square)) for codeword in raised)


def _unmoved(field: Field, codewords: list[Matrix]) -> Counter[Subspace]:
    return Counter(Subspace(field, codeword) for codeword in codewords)


def _images_under_all_collineations(case: Case, codewords: list[Matrix]) -> list[Counter[Subspace]]:
    """Of the multiples of a matrix, the one whose first non-zero entry is 1 stands for all."""
    n = case.n
    images = []
    for entries in matrix.vectors(case.field, n * n):
        square = [entries[i * n : (i + 1) * n] for i in range(n)]
        if matrix.rank(case.field, square) == n and entries[matrix.leading_column(entries)] == 1:
            images += [_image(case.field, codewords, power, square) for power in range(case.field.degree)]
    return images


def _compared(case: Case, first: list[Matrix], second: list[Matrix]) -> Json:
    found = compare(first, second, case.q, seconds=_SECONDS)
    carries = found.map and _image(case.field, first, found.map["frobenius"], found.map["matrix"])
    return {
        "equivalent": found.equivalent,
        "has a map that works": carries == _unmoved(case.field, second),
        "orders": found.automorphisms,
    }


@CALLS.comparison
def against_brute_force(case: Case, first: list[Matrix], second: list[Matrix]) -> Compared:
    """compare, where all collineations can be tried."""
    of_first = _images_under_all_collineations(case, first)
    of_second = _images_under_all_collineations(case, second)
    equivalent = _unmoved(case.field, second) in of_first
    orders = [of_first.count(_unmoved(case.field, first)), of_second.count(_unmoved(case.field, second))]
    expected = {"equivalent": equivalent, "has a map that works": equivalent, "orders": orders}
    return Compared(answer(lambda: _compared(case, first, second)), expected)


@CALLS.comparison
def with_its_image(case: Case, first: list[Matrix], second: list[Matrix]) -> Compared:
    """compare, on a code and its image under a collineation."""

    def examine() -> Json:
        found = _compared(case, first, second)
        return found | {"orders": len(set(found["orders"]) - {None})}

    return Compared(answer(examine), {"equivalent": True, "has a map that works": True, "orders": 1})


def _hall_spread() -> list[Matrix]:
    """The lines y = cx of GF(9)^2, but y = cx^3 where c has norm 1; and the line x = 0."""
    field = ExtensionField(3, 2)
    codewords = [[[0, 0, 1, 0], [0, 0, 0, 1]]]
    for c in field:
        twist = 3 if c**4 == 1 else 1
        codewords.append([x.vector + (c * x**twist).vector for x in (field.one, field.root)])
    return codewords


@CALLS.comparison
def two_spreads(case: Case) -> Compared:
    """compare, on the two spreads of PG(3,3), which no count tells apart."""
    found = answer(lambda: _compared(case, list(PartialSpreadCode(3, 2, 4)), _hall_spread()))
    return Compared(found, {"equivalent": False, "has a map that works": False, "orders": _ORDERS_IN_PG_3_3})


@CALLS.comparison
def in_two_notations(case: Case, modulus: str) -> Compared:
    """compare, on the points (1, x) for the roots x of x^3 + x + 1, under two moduli of GF(8)."""

    def points(field: Field) -> list[Subspace]:
        roots = [x for x in range(8) if field.add(field.power(x, 3), x) == 1]
        return [Subspace(field, [[1, x]]) for x in roots]

    found = answer(lambda: compare(points(GF(8)), points(GF(8, modulus)), seconds=_SECONDS).reason)
    return Compared(found, "they have the same words")


@CALLS.comparison
def counts(case: Case, words: list[Matrix]) -> Compared:
    """The counts that compare looks at first. One that a collineation can change would give a false "no"."""
    spaces = [Subspace(case.field, rows) for rows in words]
    whole_space = Subspace.span(case.field, case.n, []).dual()
    holes = [point for point in whole_space.points() if not any(point in space for space in spaces)]
    expected = {
        "numbers of holes": len(holes),
        "spans": matrix.rank(case.field, [row for rows in words for row in rows]),
        "spans of their holes": matrix.rank(case.field, holes),
        "distances": Counter(u.distance(v) for u, v in itertools.combinations(spaces, 2)),
    }
    found = answer(lambda: invariants(SubspaceCode(case.field, words)))
    return Compared([name for name in expected if not isinstance(found, dict) or found[name] != expected[name]], [])


def _questions(case: Case) -> Iterator[Question]:
    field = case.field
    source = random.Random(library_calls.SEED)
    can_try_all = case.q ** (case.n**2) <= _MOST_MATRICES
    first = [random_space(field, case.k, case.n, source).rows for _ in range(4 if can_try_all else 12)]
    square = matrix.random_independent_rows(field, case.n, case.n, source)
    moved = [space.rows for space in _image(field, first, field.degree - 1, square).elements()][::-1]
    yield ask(counts, words=first)
    if can_try_all:
        yield ask(against_brute_force, first=first, second=moved)
        yield ask(against_brute_force, first=first, second=[first[0]] * len(first))
    elif (case.q, case.k, case.n) == (3, 2, 4):
        yield ask(two_spreads)
    else:
        yield ask(with_its_image, first=first, second=moved)
    if case.q == 8:
        yield ask(in_two_notations, modulus="x^3+x^2+1")


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    costs.vectors,
    Limits(quick=512, standard=512, deep=512, asked=512),
    cases=((2, 2, 3), (4, 1, 2), (8, 1, 3), (3, 2, 4)),
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
    needs_igraph=True,
)
def some_comparisons(case: Case) -> Outcome:
    if not has_igraph():  # as on another host, or in a recheck
        return unknown(NO_IGRAPH)
    return CALLS.settle(case, _questions(case), seed=library_calls.SEED)
