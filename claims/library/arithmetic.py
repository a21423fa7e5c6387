"""The compiled kernels agree with the reference arithmetic, on every route that verify/kernels/routes.py lists."""

import itertools
import random
from collections import Counter
from collections.abc import Iterator

import numpy as np

from verify.algebra import Grassmannian, Matrix, Subspace, all_subspaces, matrix, point_count
from verify.algebra.field import from_digits
from verify.algebra.matrix import random_rows
from verify.checking import LIBRARY, Case, Claim, Json, Limits, Method, Outcome, costs, library_calls
from verify.checking.library_calls import Calls, Compared, Question, answer, ask, random_space
from verify.codes import OperatorChannel, PartialSpreadCode
from verify.coding.batch_decoders import BinaryDecoder
from verify.coding.blocks import Blocks, DecodingRules
from verify.kernels import lists, routes
from verify.kernels.ball import Ball
from verify.kernels.pairs import distance_counts
from verify.kernels.stack import Stack, every_space, point_vectors

CLAIM = Claim(
    "library-arithmetic",
    LIBRARY,
    "The compiled products, echelon forms, distances, points and lists of spaces are those of the reference "
    "arithmetic, on each side of every threshold at which the kernels change their method.",
    about_code=False,
)
CALLS = Calls(CLAIM)

_MOST_ROWS = 3  # of a codeword in the comparisons that the reference arithmetic has to follow
_SMALL_SPACE = 3000  # subspaces


def _some_spaces(case: Case, count: int, source: random.Random) -> list[Subspace]:
    return [random_space(case.field, min(case.k, _MOST_ROWS), case.n, source) for _ in range(count)]


def _stack(case: Case, spaces: list[Subspace]) -> Stack:
    return Stack.of(case.field, [space.rows for space in spaces])


def _filled_up(rows: Matrix, height: int, n: int) -> Matrix:
    return rows + matrix.zeros(height - len(rows), n)


@CALLS.comparison
def product(case: Case, terms: int, seed: int) -> Compared:
    """The product of two matrices."""
    source = random.Random(seed)
    left = random_rows(case.field, 2, terms, source)
    right = random_rows(case.field, terms, case.n, source)
    return Compared(answer(lambda: lists.product(case.field, left, right)), matrix.product(case.field, left, right))


@CALLS.comparison
def long_sum(case: Case, terms: int, seed: int) -> Compared:
    """A product over a prime field, with so many large terms that its sums would overflow.

    The first row and the first column are all p - 1. The reference is numpy's product of 64-bit integers.
    """
    p = case.q
    source = np.random.default_rng(seed)
    left = source.integers(p // 2, p, (3, terms))
    right = source.integers(p // 2, p, (terms, 5))
    left[0] = p - 1
    right[:, 0] = p - 1
    found = answer(lambda: Stack.of(case.field, left[None]).times(right).matrix(0))
    return Compared(found, (left @ right % p).tolist())


@CALLS.comparison
def elimination(case: Case, height: int, seed: int) -> Compared:
    """Echelon forms and ranks, of a matrix of each rank."""
    source = random.Random(seed)
    batch = []
    for rank in range(min(height, case.n) + 1):
        basis = random_space(case.field, rank, case.n, source).rows
        rows = library_calls.respanned(case.field, basis, height - rank, source)
        batch.append(_filled_up(rows, height, case.n))
    forms = [matrix.echelon(case.field, rows) for rows in batch]

    def compute() -> Json:
        stack = Stack.of(case.field, batch)
        return {
            "together": stack.echelon().matrices().tolist(),
            "ranks together": stack.ranks().tolist(),
            "apart": [lists.echelon(case.field, rows) for rows in [[], *batch]],
            "ranks apart": [lists.rank(case.field, rows) for rows in [[], *batch]],
        }

    expected = {
        "together": [_filled_up(form, height, case.n) for form in forms],
        "ranks together": [len(form) for form in forms],
        "apart": [[], *forms],
        "ranks apart": [0, *map(len, forms)],
    }
    return Compared(answer(compute), expected)


@CALLS.comparison
def spaces_side_by_side(case: Case, seed: int) -> Compared:
    """Distances, intersections, pivots, projections and equality, of spaces in two batches."""
    firsts = _some_spaces(case, 5, random.Random(seed))
    seconds = [firsts[0], *firsts[2:], firsts[0]]
    pairs = list(zip(firsts, seconds, strict=True))
    spans = range(1, case.n), range(1)

    def compute() -> Json:
        one = _stack(case, firsts)
        other = _stack(case, seconds)
        return {
            "distances": one.distances(other).tolist(),
            "differ": [one.differs(other).tolist(), one.differs(one).tolist()],
            "shared": one.shared_with(seconds[1].rows).tolist(),
            "pivots": one.pivots().tolist(),
            "projections": one.project(*spans).matrices().tolist(),
        }

    expected = {
        "distances": [u.distance(v) for u, v in pairs],
        "differ": [[u != v for u, v in pairs], [False] * len(pairs)],
        "shared": [(u & seconds[1]).dim for u in firsts],
        "pivots": [list(map(matrix.leading_column, u.basis)) for u in firsts],
        "projections": [matrix.columns(u.basis, *spans) for u in firsts],
    }
    return Compared(answer(compute), expected)


@CALLS.comparison
def rows_as_integers(case: Case, seed: int) -> Compared:
    """Rows as base-q numbers, which must be refused if they do not fit in a machine word."""
    spaces = _some_spaces(case, 4, random.Random(seed))
    repeated = [*spaces[1:], spaces[1]]

    def compute() -> Json | str:
        stack = _stack(case, spaces)
        try:
            numbers = stack.integers()
        except OverflowError:
            return "too long"
        return {
            "numbers": numbers.T.tolist(),
            "back": Stack.from_integers(case.field, case.n, numbers).matrices().tolist(),
            "occurrences": _stack(case, repeated).occurrences(stack).tolist(),
        }

    if case.q**case.n > 2**63:
        return Compared(answer(compute), "too long")
    expected = {
        "numbers": [[from_digits(row, case.q) for row in space.basis] for space in spaces],
        "back": [space.rows for space in spaces],
        "occurrences": [repeated.count(space) for space in spaces],
    }
    return Compared(answer(compute), expected)


@CALLS.comparison
def points(case: Case, seed: int) -> Compared:
    """The points of a space."""
    (space,) = _some_spaces(case, 1, random.Random(seed))

    def compute() -> Matrix:
        numbers = _stack(case, [space]).points().ravel()
        return sorted(point_vectors(case.field, case.n, numbers).tolist())

    return Compared(answer(compute), sorted(space.points()))


@CALLS.comparison
def numbered_spaces(case: Case, k: int, seed: int) -> Compared:
    """Spaces by their numbers, and the first of all spaces as they are listed."""
    source = random.Random(seed)
    spaces = Grassmannian(case.field, k, case.n)
    numbers = [0, spaces.size - 1, *(source.randrange(spaces.size) for _ in range(6))]
    most = 1500

    def compute() -> Json:
        batches = itertools.islice(every_space(case.field, k, case.n, size=100), most // 100)
        listed = [rows for batch in batches for rows in batch.matrices().tolist()]
        return {
            "numbered": Stack.numbered(spaces, np.array(numbers)).matrices().tolist(),
            "listed": len(listed),
            "distinct echelon forms": len({str(rows) for rows in listed if _is_echelon_form(rows, case)}),
        }

    count = min(spaces.size, most)
    expected = {"numbered": [spaces[i].rows for i in numbers], "listed": count, "distinct echelon forms": count}
    return Compared(answer(compute), expected)


def _is_echelon_form(rows: Matrix, case: Case) -> bool:
    return matrix.echelon(case.field, rows) == rows


@CALLS.comparison
def ball(case: Case, seed: int) -> Compared:
    """The spaces at distance below k from a codeword, generated in two pieces. They are counted if they are right."""
    codeword = random_space(case.field, case.k, case.n, random.Random(seed))
    near = Counter(space for space in all_subspaces(case.field, case.n) if codeword.distance(space) < case.k)

    def compute() -> Json:
        generator = Ball(case.field, case.k, case.n)
        middle = generator.size // 2
        generated: Counter[Subspace] = Counter()
        for positions in (range(middle), range(middle, generator.size)):
            for nearby in generator.around(_stack(case, [codeword]), positions):
                generated.update(Subspace(case.field, rows) for rows in nearby.spaces.matrices().tolist())
        return {"missing": (near - generated).total(), "too many": (generated - near).total()}

    return Compared(answer(compute), {"missing": 0, "too many": 0})


def _as_pairs(counts: dict[int, int]) -> list[list[int]]:
    return [[distance, count] for distance, count in sorted(counts.items())]


@CALLS.comparison
def random_pairs(case: Case, seed: int) -> Compared:
    """The distances of all pairs of random codewords."""
    codewords = _some_spaces(case, 7, random.Random(seed))
    expected = Counter(u.distance(v) for u, v in itertools.combinations(codewords, 2))
    return Compared(answer(lambda: _as_pairs(distance_counts(_stack(case, codewords)))), _as_pairs(expected))


def _independent_rows(case: Case, count: int, source: random.Random) -> Matrix:
    """Rows that start in different columns, about half of them then with an earlier one added."""
    rows: Matrix = []
    for column in sorted(source.sample(range(case.n), count)):
        row = [0] * column + [1] + source.choices(range(case.q), k=case.n - column - 1)
        if rows and source.random() < 0.5:
            row = case.field.add_multiple(row, 1, source.choice(rows))
        rows.append(row)
    return rows


@CALLS.comparison
def known_pairs(case: Case, words: int, seed: int) -> Compared:
    """The distances of all pairs of many codewords, or of large ones.

    Each codeword is spanned by k of the same independent rows. So two are at twice the number of rows that only one
    has.
    """
    source = random.Random(seed)
    k = case.k
    count = min(2 * k + 4, case.n)
    rows = np.array(_independent_rows(case, count, source))
    chosen = [list(range(k)), list(range(count - k, count))]  # as far apart as can be
    chosen += [source.sample(range(count), k) for _ in range(words - 2)]
    has_row = np.zeros((words, count), np.int16)
    np.put_along_axis(has_row, np.array(chosen), 1, axis=1)
    ordered_pairs = np.bincount((has_row @ has_row.T).astype(np.int64).ravel())  # by the number of rows that they share
    ordered_pairs[k] -= words  # a codeword with itself
    expected = {2 * (k - size): pairs // 2 for size, pairs in enumerate(ordered_pairs.tolist()) if pairs}
    found = answer(lambda: _as_pairs(distance_counts(Stack.of(case.field, rows[chosen]).echelon())))
    return Compared(found, _as_pairs(expected))


@CALLS.comparison
def binary_decoding(case: Case, portable: bool, seed: int) -> Compared:
    """The decoder of long binary codewords, at the edge of the radius. `encode` is the reference arithmetic."""
    code = PartialSpreadCode(case.q, case.k, case.n)
    source = random.Random(seed)
    message = source.randrange(code.size)
    codeword = code.encode(message)
    received = OperatorChannel(code, case.k // 2, (case.k - 1) // 2, seed).transmit(codeword)
    decoder = BinaryDecoder(DecodingRules(Blocks(code)), portable)
    found = answer(lambda: library_calls.fields(*decoder.decode_all([received])))
    return Compared(found, {"message": message, "codeword": codeword, "distance": case.k - 1})


def _questions(case: Case) -> Iterator[Question]:
    q, k, n = case.q, case.k, case.n
    seed = library_calls.SEED
    few_rows = min(k, _MOST_ROWS)
    for codewords in routes.codeword_counts(q, k, n):
        yield ask(known_pairs, words=codewords, seed=seed)
    if (q, k, n) in routes.LIMB_CASES:
        for portable in (False, True):
            yield ask(binary_decoding, portable=portable, seed=seed)
        return
    if n * costs.product(case) > 20_000:  # the reference arithmetic would take long
        return
    for terms in (1, 4, 11):
        yield ask(product, terms=terms, seed=seed)
    if case.field.degree == 1:
        yield ask(long_sum, terms=routes.terms_that_overflow(q), seed=seed)
    for height in (1, 2 * few_rows):
        yield ask(elimination, height=height, seed=seed)
    for comparison in (spaces_side_by_side, rows_as_integers, random_pairs):
        yield ask(comparison, seed=seed)
    if point_count(q, n) < 2**62 and q**few_rows <= 1000:
        yield ask(points, seed=seed)
    if costs.subspaces(case) <= _SMALL_SPACE and k <= _MOST_ROWS:
        yield ask(numbered_spaces, k=k, seed=seed)
        yield ask(ball, seed=seed)
    elif q**n <= 2**63:
        yield ask(numbered_spaces, k=1, seed=seed)


_ENTRIES = Limits(quick=2**18, standard=2**18, deep=2**18, asked=2**18)  # of a codeword


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    lambda case: case.k * case.n,
    _ENTRIES,
    cases=routes.ARITHMETIC_CASES,
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_matrices(case: Case) -> Outcome:
    return CALLS.settle(case, _questions(case), seed=library_calls.SEED)
