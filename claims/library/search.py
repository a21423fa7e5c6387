"""`search` gives partial spreads, tells the truth about them, and finds those that are known to be easy to find."""

import itertools
from collections.abc import Iterator

from verify.algebra import Grassmannian, Subspace, construction_size, packing_bound, point_count
from verify.checking import LIBRARY, Case, Claim, Json, Limits, Method, Outcome, costs, has_two_codewords, library_calls
from verify.checking.library_calls import REFUSED, Calls, Compared, Question, answer, ask
from verify.codes import Found, search

CLAIM = Claim(
    "library-search",
    LIBRARY,
    "What search returns is a partial spread of the size that it says, and maximal if it says so. Within a few "
    "attempts it finds maximal line spreads of the known sizes, and 34 planes of $\\mathbb{F}_2^8$.",
    about_code=False,
    applies=has_two_codewords,
    rests_on=("library-check",),
)
CALLS = Calls(CLAIM)

_MAXIMAL_SIZES = {(2, 2, 5): (5, 7), (2, 2, 7): (37,), (3, 2, 4): (7,), (4, 2, 4): (11, 14), (5, 2, 4): (13, 22)}
_PLANES = {(2, 3, 8): 34}
_SEED_OF_THE_PLANES = 2
_MOST_ATTEMPTS = 60  # counted and not timed, so that the verdict is the same on every machine
_MOST_LISTED = 3000  # k-spaces


class _TooManyAttempts(Exception):
    pass


def _searched(case: Case, size: int | None, maximal: bool, seed: int) -> Found:
    attempts = itertools.count(1)

    def count(best: int) -> None:
        if next(attempts) > _MOST_ATTEMPTS:
            raise _TooManyAttempts(f"the best code of {_MOST_ATTEMPTS} attempts has {best} codewords")

    return search(case.q, case.k, case.n, size, maximal=maximal, seed=seed, seconds=10**6, progress=count)


def _is_maximal(case: Case, covered: set[tuple[int, ...]]) -> bool:
    spaces = Grassmannian(case.field, case.k, case.n)
    return not any(all(tuple(point) not in covered for point in space.points()) for space in spaces)


@CALLS.comparison
def finding(case: Case, size: int | None, maximal: bool, seed: int, words: int) -> Compared:
    """search, where it should come to so many codewords."""
    can_list = costs.k_spaces(case) <= _MOST_LISTED

    def examine() -> Json:
        found = _searched(case, size, maximal, seed)
        covered = {tuple(point) for rows in found.codewords for point in Subspace(case.field, rows).points()}
        return {
            "size": [found.size, len(found.codewords)],
            "points": len(covered),
            "reached": found.reached,
            "maximal as it says": not can_list or found.maximal == _is_maximal(case, covered),
            "maximal if asked": found.maximal or not maximal,
        }

    expected = {
        "size": [words, words],
        "points": words * point_count(case.q, case.k),
        "reached": size in (None, words),
        "maximal as it says": True,
        "maximal if asked": True,
    }
    return Compared(answer(examine), expected)


@CALLS.comparison
def variety(case: Case) -> Compared:
    """search with one seed twice and with another, for as many codewords as the paper's code has."""
    papers = construction_size(case.parameters)

    def examine() -> Json:
        first, again, other = (_searched(case, papers, False, seed) for seed in (0, 0, 1))
        return {
            "repeats": first == again,
            "varies": sorted(first) != sorted(other),
            "searched": not first.is_the_papers,
        }

    return Compared(answer(examine), {"repeats": True, "varies": True, "searched": True})


@CALLS.comparison
def limit(case: Case) -> Compared:
    """search, where the paper's code has 2.7 million entries, and where it has 5.6 million."""
    below = answer(lambda: search(2, 4, 19, size=1).size)
    above = answer(lambda: search(2, 4, 20, size=1).size)
    return Compared([below, above], [1, REFUSED])


@CALLS.comparison
def interrupted(case: Case) -> Compared:
    """search, when it is interrupted after an attempt."""

    def interrupt(best: int) -> None:
        raise KeyboardInterrupt

    try:
        found = search(case.q, case.k, case.n, size=_PLANES[case.q, case.k, case.n], progress=interrupt)
    except KeyboardInterrupt:
        return Compared("nothing", "its best code")
    return Compared(found.size >= construction_size(case.parameters), True)


def _questions(case: Case) -> Iterator[Question]:
    triple = (case.q, case.k, case.n)
    papers = construction_size(case.parameters)
    seed = library_calls.SEED
    yield ask(finding, size=papers - 1, maximal=False, seed=seed, words=papers - 1)
    yield ask(finding, size=packing_bound(case.parameters) + 1, maximal=False, seed=seed, words=papers)
    if case.r == 0:
        yield ask(finding, size=None, maximal=True, seed=seed, words=papers)
    if triple in _MAXIMAL_SIZES:
        yield ask(variety)
    for size in _MAXIMAL_SIZES.get(triple, ()):
        yield ask(finding, size=size, maximal=True, seed=seed, words=size)
    if triple in _PLANES:
        yield ask(finding, size=None, maximal=False, seed=_SEED_OF_THE_PLANES, words=_PLANES[triple])
        yield ask(interrupted)
        yield ask(limit)


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    costs.vectors,
    Limits(quick=625, standard=625, deep=625, asked=2**12),
    cases=(*_MAXIMAL_SIZES, *_PLANES),
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_searches(case: Case) -> Outcome:
    return CALLS.settle(case, _questions(case), seed=library_calls.SEED)
