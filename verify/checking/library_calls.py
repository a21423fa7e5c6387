"""How a claim about the library is checked: calls as a user makes them, each beside what the definitions give."""

import inspect
import random
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from verify.algebra import matrix
from verify.algebra.field import Field
from verify.algebra.matrix import Matrix, Rows, random_rows
from verify.algebra.subspace import Subspace
from verify.checking.claim import Claim, Outcome, public_name, refuted, verified
from verify.checking.code import Code
from verify.checking.definitions import Definition26, Scalars, Theorem13
from verify.errors import DecodingFailure, InputError, is_tool_failure
from verify.records.case import Case, Json

SEED = 0
ABOUT_THE_LIBRARY = "it is about the library's own code"
REFUSED = InputError.__name__
FAILS = DecodingFailure.__name__

# Codes too large to list.
LARGE = (
    (2, 2, 19),  # listed in several batches
    (2, 3, 63),  # the longest packed rows
    (2, 2, 65),  # messages between 2^63 and 2^64
    (2, 3, 71),  # messages above 2^64
    (2, 11, 31),  # the largest tables
    (2, 11, 32),  # just past them
    (3, 4, 47),
    (3, 7, 20),
    (8, 3, 10),
    (9, 3, 11),
    (9, 5, 17),
    (256, 2, 11),
    (65521, 1, 6),
)


class Compared(NamedTuple):
    found: Any
    expected: Any


Comparison = Callable[..., Compared]


class Question(NamedTuple):
    """A comparison, and the plain arguments that it gets after the subject."""

    comparison: Comparison
    arguments: Json


def ask(comparison: Comparison, /, **arguments: Any) -> Question:
    return Question(comparison, arguments)


def answer(call: Callable[[], Any]) -> Any:
    """What a call returns, or the name of the exception that it raises."""
    try:
        return call()
    except (InputError, DecodingFailure) as refusal:
        return type(refusal).__name__
    except Exception as crash:
        if is_tool_failure(crash) or isinstance(crash, MemoryError):
            raise
        return f"{type(crash).__name__}: {crash}"[:200]


class Calls:
    """The comparisons of one claim. Each takes the subject and plain arguments, so a witness can replay it."""

    def __init__(self, claim: Claim) -> None:
        self._known: dict[str, Comparison] = {}
        claim.witness(self.wrong_answer)

    def comparison(self, function: Comparison) -> Comparison:
        """Its docstring starts with what is called. Stored runs name it, so its name and arguments are fixed."""
        self._known[public_name(function)] = function
        return function

    def wrong_answer(self, subject: Code | Case, name: str, arguments: Json) -> Json | None:
        found, expected = self._known[name](subject, **arguments)
        if found == expected:
            return None
        called = (inspect.getdoc(self._known[name]) or name).splitlines()[0].rstrip(".")
        return {"says": f"{called}: the library is wrong.", "answer": found, "right_answer": expected}

    def settle(self, subject: Code | Case, questions: Iterable[Question], **details: Any) -> Outcome:
        """Ask the questions up to the first wrong answer."""
        checked = 0
        for comparison, arguments in questions:
            found, expected = comparison(subject, **arguments)
            if found != expected:
                return refuted(self.wrong_answer, checked, name=public_name(comparison), arguments=arguments)
            checked += 1
        return verified(checked, **details)


@lru_cache(4)
def scalars(case: Case) -> Scalars:
    return Scalars(case.q, case.modulus or case.field.modulus)


@lru_cache(4)
def theorem_13(case: Case) -> Theorem13:
    return Theorem13(scalars(case), case.k, case.n, case.p, case.p_prime)


def some_messages(defined: Theorem13, source: random.Random) -> list[int]:
    """The first, the last and a random message of the first two and the last two families, and the last codeword."""
    families = []
    start = 0
    for size in defined.family_sizes:
        families.append([start, start + size - 1, start + source.randrange(size)])
        start += size
    outer_families = families[:2] + families[-2:]
    return sorted({message for family in outer_families for message in family} | {start})


def random_space(field: Field, k: int, n: int, source: random.Random) -> Subspace:
    """A k-space whose rows start with runs of zeros half of the time, so that its pivots can be anywhere."""
    while True:
        rows = random_rows(field, k, n, source)
        for row in rows:
            zeros = source.choice([0, source.randrange(n)])
            row[:zeros] = [0] * zeros
        space = Subspace.span(field, n, rows)
        if space.dim == k:
            return space


def respanned(field: Field, rows: Matrix, extra: int, source: random.Random) -> Matrix:
    """Random rows with the same span, `extra` more of them than before."""
    while rows:
        mixing = random_rows(field, len(rows) + extra, len(rows), source)
        if matrix.rank(field, mixing) == len(rows):
            return matrix.product(field, mixing, rows)
    return rows


def disturbed(field: Field, codeword: Matrix, erasures: int, errors: int, source: random.Random) -> Matrix:
    """A basis of a space at distance erasures + errors from the codeword. The library's channel has no part in it."""
    added = matrix.random_independent_rows(field, errors, len(codeword[0]), source, of=codeword)
    kept = respanned(field, codeword, 0, source)[erasures:]
    return respanned(field, kept + added, 0, source)


def fields(decoded: Any) -> Any:
    """Every field of a decoder's answer."""
    if decoded is None:
        return FAILS
    return {"message": decoded.message, "codeword": decoded.codeword, "distance": decoded.distance}


@lru_cache(1024)  # every route of a decoder asks about the same spaces
def _codeword_and_distance(
    field: Field, defined: Theorem13 | Definition26, message: int, rows: Rows
) -> tuple[Matrix, int]:
    codeword = defined.codeword(message)
    return codeword, Subspace.span(field, defined.n, codeword).distance(Subspace.span(field, defined.n, rows))


def right_decoding(
    field: Field, defined: Theorem13 | Definition26, radius: int, received: Rows, sent: int, found: Any
) -> Any:
    """The fields of the codeword within the radius: the one sent, or else the one found. There cannot be two."""
    candidates = [sent]
    if isinstance(found, dict):
        candidates.append(found["message"])
    for message in candidates:
        if type(message) is int and 0 <= message < defined.size:
            codeword, distance = _codeword_and_distance(field, defined, message, tuple(map(tuple, received)))
            if distance <= radius:
                return {"message": message, "codeword": codeword, "distance": distance}
    return FAILS


def malformed(q: int, n: int) -> list[list[list[Any]]]:
    """Matrices that are not made of vectors of F_q^n."""
    zeros: list[Any] = [0] * (n - 1)
    too_long = [[1, *zeros, 0]] * n
    too_short = [zeros]
    return [too_long, too_short, [[*zeros, q]], [[-1, *zeros]], [[*zeros, 0.5]]]
