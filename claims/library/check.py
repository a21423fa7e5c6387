"""`check` says of any code what plain sets of points say."""

import itertools
import random
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from verify.algebra import Grassmannian, Matrix, Subspace, point_count
from verify.checking import LIBRARY, Case, Claim, Json, Limits, Method, Outcome, costs, library_calls
from verify.checking.library_calls import Calls, Compared, Question, answer, ask, random_space
from verify.codes import CodeCheck, check
from verify.kernels import routes
from verify.kernels.cover import Cover
from verify.kernels.stack import Stack

CLAIM = Claim(
    "library-check",
    LIBRARY,
    "For any list of $k$-spaces, check gives the distances, the holes and the maximality that brute force gives, with "
    "a witness that stands.",
    about_code=False,
    rests_on=("library-arithmetic",),
)
CALLS = Calls(CLAIM)

_SMALL_CASES = ((3, 1, 3), (2, 2, 4), (2, 2, 5), (2, 3, 5), (2, 2, 6), (2, 3, 6), (3, 2, 4), (4, 2, 4), (3, 2, 5))
_MOST_LISTED = 1500  # k-spaces
_MOST_IN_A_CODEWORD = 100  # points, where they are listed

Points = frozenset[tuple[int, ...]]


def _points(space: Subspace) -> Points:
    return frozenset(map(tuple, space.points()))


@lru_cache(1)
def _all_k_spaces(case: Case) -> dict[Subspace, Points]:
    return {space: _points(space) for space in Grassmannian(case.field, case.k, case.n)}


def _spaces(case: Case, codewords: list[Matrix]) -> list[Subspace]:
    return [Subspace.span(case.field, case.n, rows) for rows in codewords]


def _covered(codewords: list[Subspace]) -> Points:
    return frozenset().union(*map(_points, codewords))


def _addable_count(case: Case, codewords: list[Subspace]) -> int:
    covered = _covered(codewords)
    return sum(covered.isdisjoint(points) for points in _all_k_spaces(case).values())


def _first_pair_that_meets(codewords: list[Subspace]) -> list[int] | None:
    pairs = itertools.combinations(range(len(codewords)), 2)
    return next(([i, j] for i, j in pairs if (codewords[i] & codewords[j]).dim), None)


def _witness_stands(case: Case, codewords: list[Subspace], found: CodeCheck) -> bool:
    witness = found.witness or {}
    if not found.partial_spread:
        i, j = witness["pair"]
        vector = witness["vector"]
        return [i, j] == _first_pair_that_meets(codewords) and any(vector) and vector in codewords[i] & codewords[j]
    if found.maximal is False:
        space = Subspace.span(case.field, case.n, witness["addable"])
        return space.dim == case.k and not any((space & codeword).dim for codeword in codewords)
    return found.witness is None


def _holes(case: Case, codewords: list[Subspace], disjoint: bool) -> int | None:
    """None where `check` may say None, or this cannot tell."""
    in_a_codeword = point_count(case.q, case.k)
    if disjoint:
        return point_count(case.q, case.n) - len(codewords) * in_a_codeword
    if in_a_codeword > _MOST_IN_A_CODEWORD or point_count(case.q, case.n) >= 2**62:
        return None
    return point_count(case.q, case.n) - len(_covered(codewords))


def _is_maximal(case: Case, codewords: list[Subspace]) -> bool:
    """A space too large to list gets at most two codewords, and such a partial spread can always be extended."""
    if costs.k_spaces(case) <= _MOST_LISTED:
        return _addable_count(case, codewords) == 0
    return case.n < 2 * case.k


@CALLS.comparison
def examination(case: Case, codewords: list[Matrix]) -> Compared:
    """check."""
    spaces = _spaces(case, codewords)
    distances = Counter(u.distance(v) for u, v in itertools.combinations(spaces, 2))
    disjoint = set(distances) <= {2 * case.k}
    holes = _holes(case, spaces, disjoint)

    def examine() -> Json:
        found = check(codewords, case.q)
        return {
            "shape": [found.q, found.k, found.n, found.size],
            "distances": sorted(map(list, found.distances.items())),
            "min_distance": found.min_distance,
            "partial_spread": found.partial_spread,
            "holes": None if holes is None else found.holes,
            "maximal": found.maximal,
            "the witness stands": _witness_stands(case, spaces, found),
            "has bounds": found.bounds is not None,
        }

    expected = {
        "shape": [case.q, case.k, case.n, len(spaces)],
        "distances": sorted(map(list, distances.items())),
        "min_distance": min(distances, default=None),
        "partial_spread": disjoint,
        "holes": holes,
        "maximal": _is_maximal(case, spaces) if disjoint else None,
        "the witness stands": True,
        "has bounds": 2 * case.k <= case.n,
    }
    return Compared(answer(examine), expected)


@CALLS.comparison
def distance_and_holes(case: Case, codewords: list[Matrix], distance: int) -> Compared:
    """check, when it is asked for a distance and for the holes."""
    spaces = _spaces(case, codewords)
    least = min((u.distance(v) for u, v in itertools.combinations(spaces, 2)), default=distance)
    whole_space = Subspace.span(case.field, case.n, []).dual()

    def examine() -> Json:
        found = check(codewords, case.q, distance=distance, holes=True)
        of_the_witness = None
        if found.witness and not found.meets_distance:
            i, j = found.witness["pair"]
            of_the_witness = [i < j, spaces[i].distance(spaces[j]), found.witness["distance"]]
        return {"meets it": found.meets_distance, "witness": of_the_witness, "holes": found.hole_points}

    expected = {
        "meets it": least >= distance,
        "witness": None if least >= distance else [True, least, least],
        "holes": sorted(map(list, _points(whole_space) - _covered(spaces))),
    }
    return Compared(answer(examine), expected)


@CALLS.comparison
def cover(case: Case, codewords: list[Matrix]) -> Compared:
    """The search among the holes, which `check` and the claim maximality share, also where a guess would do."""
    spaces = _spaces(case, codewords)
    covered = _covered(spaces)
    addable = _addable_count(case, spaces)
    whole_space = Subspace.span(case.field, case.n, []).dual()
    holes = sorted(map(list, _points(whole_space) - covered))

    def examine() -> Json:
        marked = Cover(Stack.of(case.field, [codeword.rows for codeword in spaces]))
        search = marked.search(10**9)
        overlap = marked.overlap()
        sharing = [spaces[index] for index in set(overlap.pair) if overlap.vector in spaces[index]] if overlap else []
        return {
            "holes": sorted(marked.holes().tolist()),
            "their span": marked.span_of_holes(),
            "scan": list(marked.scan()),
            "finished": [marked.search(0).finished and addable > 0, search.finished],
            "found": bool(search.addable and covered.isdisjoint(_points(Subspace(case.field, search.addable)))),
            "excluded": None if search.addable else search.excluded,
            "words that share the vector": len(sharing),
        }

    expected = {
        "holes": holes,
        "their span": Subspace.span(case.field, case.n, holes).rows,
        "scan": [costs.k_spaces(case), addable],
        "finished": [False, True],
        "found": addable > 0,
        "excluded": None if addable else costs.k_spaces(case),
        "words that share the vector": 2 if _first_pair_that_meets(spaces) else 0,
    }
    return Compared(answer(examine), expected)


def _random_maximal_code(case: Case, source: random.Random) -> list[Matrix]:
    spaces = list(_all_k_spaces(case).items())
    source.shuffle(spaces)
    covered: set[tuple[int, ...]] = set()
    codewords = []
    for space, points in spaces:
        if covered.isdisjoint(points):
            covered |= points
            codewords.append(space.rows)
    return codewords


def _in_a_small_space(case: Case, source: random.Random) -> Iterator[Question]:
    for _ in range(2):
        maximal = _random_maximal_code(case, source)
        others = [random_space(case.field, case.k, case.n, source).rows for _ in range(3)]
        codes = [maximal, maximal[:-1], maximal[2:], maximal[:1], [*maximal, maximal[-1]], others + maximal[3:]]
        for codewords in filter(None, codes):
            yield ask(examination, codewords=codewords)
            yield ask(cover, codewords=codewords)
    for codewords, distance in ((maximal, 2 * case.k), (maximal, 2 * case.k + 1), ([*maximal, maximal[-1]], 1)):
        yield ask(distance_and_holes, codewords=codewords, distance=distance)


def _in_a_large_space(case: Case, source: random.Random) -> Iterator[Question]:
    first, second = (random_space(case.field, case.k, case.n, source).rows for _ in range(2))
    meets_the_second = library_calls.disturbed(case.field, second, case.k - 1, min(case.k - 1, case.n - case.k), source)
    yield ask(examination, codewords=[first, second, second])
    if len(meets_the_second) == case.k:
        yield ask(examination, codewords=[first, second, meets_the_second])
    if not 2 * case.k <= case.n < 2 * case.k + 2:  # there `check` may honestly fail to guess a space to add
        yield ask(examination, codewords=[first, second])


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    lambda case: case.k * case.n * costs.product(case),
    Limits(quick=1100, standard=1100, deep=1100, asked=5000),
    cases=_SMALL_CASES + routes.POINT_CASES,
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_codes(case: Case) -> Outcome:
    source = random.Random(library_calls.SEED)
    questions = _in_a_small_space if costs.k_spaces(case) <= _MOST_LISTED else _in_a_large_space
    return CALLS.settle(case, questions(case, source), seed=library_calls.SEED)
