"""`bounds` gives what the formulas and the literature give, and the searches behind the paper's bounds are exact."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import replace

from verify.checking import LIBRARY, Case, Claim, Json, Limits, Method, Outcome, has_two_codewords, library_calls
from verify.checking.library_calls import Calls, Compared, Question, answer, ask
from verify.codes import bounds
from verify.geometry.certificates import Certificate, objection
from verify.geometry.optimum import largest_clique

CLAIM = Claim(
    "library-bounds",
    LIBRARY,
    "Each bound that the library lists is that of its formula or its source, and the best are reported. Its checker "
    "accepts a certificate only if the rules allow each step, and its search for cliques finds a largest one.",
    about_code=False,
    applies=has_two_codewords,
)
CALLS = Calls(CLAIM)

# The best upper bounds in the literature, by (q, k, n). docs/bounds.md names the sources.
_PUBLISHED = {
    (2, 3, 8): 34,
    (2, 3, 11): 290,
    (2, 4, 11): 132,
    (2, 4, 15): 2180,
    (2, 5, 13): 259,
    (2, 5, 18): 8451,
    (2, 6, 16): 1032,
    (2, 6, 17): 2066,
    (3, 3, 8): 248,
    (4, 3, 8): 1032,
}
_FAMILIES = tuple((q, k, 2 * k + r) for q in (2, 3, 4) for k in range(1, 7) for r in range(k))


def _points(q: int, dimension: int) -> int:
    return sum(q**i for i in range(dimension))


def _drake_freeman(case: Case) -> int:
    """By bisection for the floor of their theta, in place of a square root."""
    qk = case.q**case.k
    qr = case.q**case.r
    low = 0
    high = qr
    while low < high:
        middle = (low + high + 1) // 2
        if (2 * middle + 2 * qk - 2 * qr + 1) ** 2 <= 1 + 4 * qk * (qk - qr):
            low = middle
        else:
            high = middle - 1
    return _points(case.q, case.n) // _points(case.q, case.k) - low - 1


def _by_formula(case: Case) -> dict[str, int]:
    """The bounds that have a formula, by the first codeword of their source."""
    q, k, n = case.q, case.k, case.n
    size = 1 + sum(q ** (n - i * k) for i in range(1, case.h))
    found = {"Proposition": size, "Lemma": _points(q, n) // _points(q, k), "Theorem": _points(q, n - k + 1)}
    if case.r:
        found["Drake"] = _drake_freeman(case)
    if case.r and k > _points(q, case.r):
        found["Nastase"] = size
    if (q, k, case.r) == (2, 3, 2):
        found["34" if n == 8 else "lifting"] = size + 1
    return found


@CALLS.comparison
def listed_bounds(case: Case) -> Compared:
    """bounds."""
    formulas = _by_formula(case)
    size = formulas["Proposition"]
    lower = size + ((case.q, case.k, case.r) == (2, 3, 2))
    by_formula = min(formulas[name] for name in ("Lemma", "Theorem", "Drake", "Nastase") if name in formulas)
    published = _PUBLISHED.get((case.q, case.k, case.n))

    def read() -> Json:
        known = bounds(case.q, case.k, case.n)
        uppers = [bound for bound in known.bounds if bound.side == "upper"]
        values = {bound.source.split()[0]: bound.value for bound in known.bounds}
        optimal = True if known.upper == size else False if lower > size else None
        return {
            "formulas": {name: value for name, value in values.items() if name not in ("a", "Kurz,")},
            "construction": known.construction,
            "lower": known.lower,
            "published": published and known.upper,
            "the derived bound is listed, and no formula is better": values["a"] == known.derived <= by_formula,
            "only the 131 holes improve on it": known.derived - known.upper,
            "the best is reported": known.upper == min(bound.value for bound in uppers) >= lower,
            "with its source": known.sources["upper"] in [b.source for b in uppers if b.value == known.upper],
            "optimal follows": known.optimal is optimal,
        }

    expected = {
        "formulas": formulas,
        "construction": size,
        "lower": lower,
        "published": published,
        "the derived bound is listed, and no formula is better": True,
        "only the 131 holes improve on it": int((case.q, case.k, case.r) == (2, 5, 3)),
        "the best is reported": True,
        "with its source": True,
        "optimal follows": True,
    }
    return Compared(answer(read), expected)


def _step_is_allowed(q: int, step: list[int], excluded: set[tuple[int, int]]) -> bool:
    """The table of rules in docs/bounds.md."""
    e, c, rule, *ends = step
    possible = [m for m in range(c % q**e, c + 1, q**e) if (e - 1, m) not in excluded]
    if not ends:
        return rule == 1 and not any(q * m < c for m in possible)
    a, b = ends
    if not (0 <= a < b <= c and (c - a) % q**e == (c - b) % q**e == 0) or any(a < m < b for m in possible):
        return False
    if rule == 2:
        return b < c and (c - q * a) * (c - q * b) + c * (q - 1) <= 0
    return rule == 3 and (c - 1 - q * a) * (c - 1 - q * b) + (c - 1) * (q - 1) < 0


def _is_allowed(certificate: Certificate) -> bool:
    q, k, r = certificate.q, certificate.k, certificate.r
    if q < 2 or not 0 <= r < k or certificate.excess < 0:
        return False
    excluded: set[tuple[int, int]] = set()
    for step in certificate.steps:
        e, c, *_ = step
        if not (1 <= e < k and c >= 1 and _step_is_allowed(q, list(step), excluded)):
            return False
        excluded.add((e, c))
    holes = _points(q, k + r) - (certificate.excess + 1) * _points(q, k)
    return holes < 0 or (k - 1, holes) in excluded


def _altered(certificate: Certificate) -> Iterator[Certificate]:
    """The certificate with one step left out, or one number changed."""
    steps = certificate.steps
    for change in (-1, 1):
        yield replace(certificate, q=certificate.q + change)
        yield replace(certificate, k=certificate.k + change)
        yield replace(certificate, r=certificate.r + change)
        yield replace(certificate, excess=certificate.excess + change)
    for i, step in enumerate(steps[:10]):
        yield replace(certificate, steps=steps[:i] + steps[i + 1 :])
        modulus = certificate.q ** step[0]
        for place, change in itertools.product(range(len(step)), (-modulus, -1, 1, modulus)):
            changed = (*step[:place], step[place] + change, *step[place + 1 :])
            yield replace(certificate, steps=(*steps[:i], changed, *steps[i + 1 :]))


def _with_one_small_step(q: int, k: int) -> Iterator[Certificate]:
    """Their excess leaves no holes to exclude, so only the step is judged."""
    for e, c in itertools.product(range(k + 1), range(12)):
        ends = itertools.combinations_with_replacement(range(-q, c + q + 1), 2)
        steps = [(e, c, 1), (e, c, 2), *((e, c, rule, a, b) for a, b in ends for rule in (1, 2, 3))]
        yield from (Certificate(q, k, 0, 1, (step,)) for step in steps)


def _judged_alike(certificates: list[Certificate]) -> Compared:
    def misjudged() -> list[Json]:
        return [each.as_json() for each in certificates if (objection(each) is None) != _is_allowed(each)][:1]

    return Compared(answer(misjudged), [])


@CALLS.comparison
def altered_certificates(case: Case) -> Compared:
    """The checker of certificates, on altered ones. The first that it misjudges is shown."""
    certificate = Certificate.from_json(bounds(case.q, case.k, case.n).certificate)
    return _judged_alike([certificate, *_altered(certificate)])


@CALLS.comparison
def single_steps(case: Case) -> Compared:
    """The checker of certificates, on every step with small numbers. The first that it misjudges is shown."""
    return _judged_alike(list(_with_one_small_step(case.q, case.k)))


@CALLS.comparison
def clique(case: Case, seed: int) -> Compared:
    """The search for a largest clique through one vertex, in a random graph of ten."""
    source = random.Random(seed)
    edges = {pair for pair in itertools.combinations(range(10), 2) if source.random() < 0.65}
    neighbours = [sum(1 << j for j in range(10) if (i, j) in edges or (j, i) in edges) for i in range(10)]

    def is_clique(vertices: list[int]) -> bool:
        return set(itertools.combinations(sorted(vertices), 2)) <= edges

    through_0 = ([0, *others] for size in range(10) for others in itertools.combinations(range(1, 10), size))
    largest = max(len(vertices) for vertices in through_0 if is_clique(vertices))

    def sizes() -> list[int]:
        found = [largest_clique(neighbours, [0], above).vertices for above in (0, largest - 1, largest)]
        return [len(vertices) for vertices in found if is_clique(vertices)]

    return Compared(answer(sizes), [largest, largest, 0])


def _questions(case: Case) -> Iterator[Question]:
    yield ask(listed_bounds)
    if case.q**case.k <= 1000:
        yield ask(altered_certificates)
    if (case.k, case.n) == (3, 6) and case.q <= 3:
        yield ask(single_steps)
    if (case.q, case.k, case.n) == (2, 2, 4):  # this does not depend on the case, so one case asks
        yield from (ask(clique, seed=seed) for seed in range(30))


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    lambda case: case.q * case.k,
    Limits(quick=24, standard=24, deep=24, asked=72),
    cases=_FAMILIES + tuple(_PUBLISHED),
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_bounds(case: Case) -> Outcome:
    return CALLS.settle(case, _questions(case))
