"""The public `encode`, `decode` and `decode_batch`, on every combination of the kinds of code that routes depend on."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from verify.algebra import Field, Matrix, Subspace, matrix
from verify.checking import LIBRARY, Case, Claim, Limits, Method, Outcome, library_calls
from verify.checking.definitions import Scalars
from verify.checking.library_calls import FAILS, Calls, Compared, Question, answer, ask, fields
from verify.codes import PartialSpreadCode
from verify.kernels.routes import Triple

CLAIM = Claim(
    "library-round-trip",
    LIBRARY,
    "For each kind of field, length of block, remainder and number of blocks, encode gives a codeword of Theorem 13, "
    "and decode and decode_batch find it again from the edge of the radius.",
    about_code=False,
    applies=lambda case: case.n >= 2 * case.k,
    rests_on=("library-decoder",),
)
CALLS = Calls(CLAIM)

# For each kind of field: blocks that are short, long, and past a machine word. That is 64 columns, or for the last two
# fields, whose polynomials of that degree take long to find, an element of 64 bits.
_BLOCKS = {
    2: (3, 24, 65),
    4: (3, 16, 65),  # even, but not binary
    3: (3, 16, 65),  # a small odd prime
    131: (2, 16, 65),  # a middling prime
    65521: (2, 16, 33),  # a large prime
    9: (2, 12, 21),  # an odd extension
}
_REMAINDERS = (0, 1)
_NUMBERS_OF_BLOCKS = (2, 4)

_CASES: tuple[Triple, ...] = tuple(
    (q, k, h * k + r)
    for q, lengths in _BLOCKS.items()
    for k, r, h in itertools.product(lengths, _REMAINDERS, _NUMBERS_OF_BLOCKS)
)


@lru_cache(1)
def _code(case: Case) -> PartialSpreadCode:
    return PartialSpreadCode(case.q, case.k, case.n)


def _last_rows(scalars: Scalars, polynomial: Sequence[int], first_row: list[int], k: int) -> Matrix:
    """Of the matrix in F_q[P] with this first row. By Lemma 28, each row is the one before times P."""
    minus_one = scalars.p - 1
    rows = [first_row]
    while len(rows) < len(first_row):
        *lower, top = rows[-1]
        rows.append(scalars.times([1, scalars.mul(minus_one, top)], [[0, *lower], list(polynomial[:-1])]))
    return rows[-k:]


@lru_cache(8)
def _defined(case: Case, message: int) -> Matrix:
    """The codeword of Theorem 13. Powers of the companion matrices would take too long for blocks this large."""
    q, k, n = case.q, case.k, case.n
    code = _code(case)
    for lead in range(case.h - 1):
        later_columns = n - (lead + 1) * k
        if message < q**later_columns:
            break
        message -= q**later_columns
    else:
        return matrix.beside(matrix.zeros(k, n - k), matrix.identity(k))
    digits = [message // q**place % q for place in range(later_columns)]
    blocks = [matrix.zeros(k, lead * k), matrix.identity(k)]
    for polynomial in [code.p] * (case.h - 2 - lead) + [code.p_prime]:
        width = len(polynomial) - 1
        blocks.append(_last_rows(library_calls.scalars(case), polynomial, digits[:width], k))
        digits = digits[width:]
    return matrix.beside(*blocks)


def _received(field: Field, codeword: Matrix, erasures: int, errors: int, source: random.Random) -> Matrix:
    """A space at distance erasures + errors, which is known without any elimination.

    The errors are zero in the pivots of the codeword, and each has a column in which the others are zero.
    """
    n = len(codeword[0])
    pivots = [matrix.leading_column(row) for row in codeword]
    own_columns = source.sample(sorted(set(range(n)) - set(pivots)), errors)
    added = matrix.random_rows(field, errors, n, source)
    for row, own in zip(added, own_columns, strict=True):
        for column in pivots + own_columns:
            row[column] = int(column == own)

    def stirred(rows: Matrix) -> Matrix:
        rows = source.sample(rows, len(rows))
        for i in range(1, len(rows)):
            rows[i] = field.row_operation(rows[i], source.randrange(field.q), rows[i - 1])
        return rows

    return stirred(stirred(codeword)[erasures:] + added)


@CALLS.comparison
def encode(case: Case, message: int) -> Compared:
    """PartialSpreadCode.encode."""
    return Compared(answer(lambda: _code(case).encode(message)), _defined(case, message))


@CALLS.comparison
def round_trip(case: Case, message: int, erasures: int, seed: int) -> Compared:
    """decode and decode_batch, at the edge of the radius and one step beyond it."""
    code = _code(case)
    source = random.Random(seed)
    codeword = _defined(case, message)
    errors = case.k - 1 - erasures
    near = _received(case.field, codeword, erasures, errors, source)
    beyond = _received(case.field, codeword, erasures, errors + 1, source)

    def is_right_beyond(found: object) -> bool:
        """It may by chance be near another codeword."""
        if not isinstance(found, dict):
            return found == FAILS
        other = _defined(case, found["message"])
        distance = Subspace(case.field, other).distance(Subspace(case.field, beyond))
        return [found["codeword"], found["distance"]] == [other, distance] and distance < case.k

    def decode() -> list[object]:
        in_a_list, other = map(fields, code.decode_batch([near, beyond]))
        (in_an_array,) = map(fields, code.decode_batch(np.array([near])))
        return [fields(code.decode(near)), in_a_list, in_an_array, is_right_beyond(other)]

    right = {"message": message, "codeword": codeword, "distance": case.k - 1}
    return Compared(answer(decode), [right, right, right, True])


def _questions(case: Case) -> Iterator[Question]:
    """About a codeword of the first family, and the next to last codeword of all."""
    source = random.Random(library_calls.SEED)
    in_the_first_family = source.randrange(case.q ** (case.n - case.k))
    next_to_last = sum(case.q ** (case.n - i * case.k) for i in range(1, case.h)) - 1
    for message, erasures in ((in_the_first_family, case.k // 2), (next_to_last, (case.k - 1) // 3)):
        yield ask(encode, message=message)
        yield ask(round_trip, message=message, erasures=min(erasures, case.k - 1), seed=source.getrandbits(32))


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    lambda case: case.k * case.n * math.ceil(math.log2(case.q)),
    Limits(quick=150_000, standard=150_000, deep=150_000, asked=150_000),
    cases=_CASES,
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_messages(case: Case) -> Outcome:
    return CALLS.settle(case, _questions(case), seed=library_calls.SEED)
