"""`ReedSolomonLikeCode` is the code of Definition 26, as corrected, over the field of p'."""

import itertools
import random
from collections.abc import Iterator

from verify.algebra import Matrix, Subspace, default_irreducible, matrix
from verify.checking import LIBRARY, Claim, Code, Json, Method, Outcome, costs, library_calls
from verify.checking.definitions import Definition26
from verify.checking.library_calls import REFUSED, Calls, Compared, Question, answer, ask, fields
from verify.codes import OperatorChannel, ReedSolomonLikeCode

CLAIM = Claim(
    "library-reed-solomon",
    LIBRARY,
    "For the given polynomial, points and modulus, the library's Reed-Solomon like codes have the codewords of "
    "Definition 26 as corrected, and decode exactly the spaces within distance $k-s$ of a codeword.",
    rests_on=("kk-size",),
)
CALLS = Calls(CLAIM)
_MOST_LISTED = 30  # codewords


def _built(code: Code, given: Json) -> ReedSolomonLikeCode:
    """`given` has k and s, and may have p and the points. The paper's n is m = k + r here."""
    of_the_case: Json = {"q": code.q, "m": code.k + code.r, "modulus": code.case.modulus or None}
    return ReedSolomonLikeCode(**of_the_case | given)


def _defined(code: Code, given: Json) -> Definition26:
    m = code.k + code.r
    p = given.get("p") or default_irreducible(code.field, m)
    points = given.get("points") or matrix.identity(m)[: given["k"]]
    return Definition26(library_calls.scalars(code.case), p, given["s"], points)


@CALLS.comparison
def attributes(code: Code, given: Json) -> Compared:
    """The attributes of ReedSolomonLikeCode, and iteration over it."""
    defined = _defined(code, given)
    names = ("k", "m", "s", "n", "size")

    def read() -> Json:
        built = _built(code, given)
        return {name: getattr(built, name) for name in names} | {"words": list(itertools.islice(built, 20))}

    codewords = [defined.codeword(message) for message in range(min(20, defined.size))]
    return Compared(answer(read), {name: getattr(defined, name) for name in names} | {"words": codewords})


@CALLS.comparison
def not_admitted(code: Code, given: Json) -> Compared:
    """ReedSolomonLikeCode with arguments that define no code."""
    return Compared(answer(lambda: _built(code, given).size), REFUSED)


@CALLS.comparison
def encode(code: Code, given: Json, message: int) -> Compared:
    """ReedSolomonLikeCode.encode."""
    defined = _defined(code, given)
    expected = defined.codeword(message) if 0 <= message < defined.size else REFUSED
    return Compared(answer(lambda: _built(code, given).encode(message)), expected)


@CALLS.comparison
def decode(code: Code, given: Json, received: Matrix, sent: int) -> Compared:
    """ReedSolomonLikeCode.decode."""
    defined = _defined(code, given)
    radius = defined.k - defined.s
    found = answer(lambda: fields(_built(code, given).decode(received)))
    return Compared(found, library_calls.right_decoding(code.field, defined, radius, received, sent, found))


def _unit_codewords(code: Code, given: Json) -> list[Matrix]:
    """Those of the messages with one digit 1. They determine all others, by linearity."""
    defined = _defined(code, given)
    return [defined.codeword(code.q**place) for place in range(defined.s * defined.m)]


@CALLS.comparison
def other_methods(code: Code, given: Json) -> Compared:
    """`message`, `in`, `==`, `decode_batch` and `codewords` of a ReedSolomonLikeCode."""
    defined = _defined(code, given)
    message = defined.size - 1
    codeword = defined.codeword(message)
    no_codeword = matrix.identity(defined.n)[-defined.k :]
    is_small = defined.size <= _MOST_LISTED
    # With another polynomial, the codewords [1 c] for k = 1 stay as they are, and those for other k need not.
    another_p = {"p": list(code.case.p_prime)}
    pairs = [(one, one | another_p) for one in (given, {"k": 1, "s": 1})]

    def read() -> Json:
        built = _built(code, given)
        return {
            "message": built.message(codeword[::-1]),
            "in": [codeword in built, no_codeword in built],
            "equal": [built == _built(code, given), built == _built(code, {"k": 1, "s": 1, "m": defined.m + 1})],
            "equal with another p": [_built(code, one) == _built(code, other) for one, other in pairs],
            "batch": [each and each.message for each in built.decode_batch([codeword, no_codeword])],
            "listed": built.codewords().tolist() if is_small else None,
        }

    listed = [defined.codeword(each) for each in range(defined.size)] if is_small else None
    expected = {"message": message, "in": [True, False], "equal": [True, False], "batch": [message, None]}
    alike = [_unit_codewords(code, one) == _unit_codewords(code, other) for one, other in pairs]
    return Compared(answer(read), expected | {"listed": listed, "equal with another p": alike})


@CALLS.comparison
def transmit(code: Code, given: Json) -> Compared:
    """OperatorChannel on a Reed-Solomon like code, with one erasure and one error."""
    defined = _defined(code, given)
    sent = Subspace.span(code.field, defined.n, defined.codeword(defined.size - 1))

    def distance() -> int:
        rows = OperatorChannel(_built(code, given), 1, 1).transmit(sent.rows)
        return sent.distance(Subspace.span(code.field, defined.n, rows))

    return Compared(answer(distance), 2)


def _about_one_code(code: Code, given: Json, source: random.Random) -> Iterator[Question]:
    defined = _defined(code, given)
    radius = defined.k - defined.s
    yield ask(attributes, given=given)
    yield ask(transmit, given=given)
    for message in (-1, defined.size - 1, defined.size, source.randrange(defined.size)):
        yield ask(encode, given=given, message=message)
    for distance in range(radius + 2):
        for erasures in range(min(distance, defined.k) + 1):
            sent = source.randrange(defined.size)
            basis = library_calls.disturbed(code.field, defined.codeword(sent), erasures, distance - erasures, source)
            received = library_calls.respanned(code.field, basis, 1, source)
            yield ask(decode, given=given, received=received, sent=sent)


def _bad_arguments(k: int, m: int) -> list[Json]:
    unit = matrix.identity(m)
    too_few = unit[: k - 1]
    with_zero = [*too_few, [0] * m]
    too_many = [*unit[:k], unit[0]]
    bad_numbers: list[Json] = [{"s": 0}, {"s": k + 1}, {"k": m + 1}, {"m": 257}, {"p": f"x^{m + 1}"}]
    return bad_numbers + [{"points": rows} for rows in (too_few, with_zero, too_many)]


def _questions(code: Code) -> Iterator[Question]:
    source = random.Random(library_calls.SEED)
    k = code.k
    m = k + code.r
    for dimension in sorted({1, k, m}):
        for s in range(1, min(dimension, 3) + 1):
            points = library_calls.respanned(code.field, matrix.identity(m), 0, source)[:dimension]
            given = {"k": dimension, "s": s, "p": list(code.case.p_prime), "points": points}
            yield from _about_one_code(code, given, source)
    yield from _about_one_code(code, {"k": k, "s": 1}, source)
    yield ask(other_methods, given={"k": k, "s": 1})
    for change in _bad_arguments(k, m):
        yield ask(not_admitted, given={"k": k, "s": 1} | change)


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    lambda case: costs.by_definition(case) * case.k**2 + case.q,
    costs.BY_DEFINITION,
    cases=((2, 2, 4), (2, 4, 9), (3, 3, 7), (8, 2, 5), (9, 3, 6)),
    varied=True,
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_codes(code: Code) -> Outcome:
    return CALLS.settle(code, _questions(code), seed=library_calls.SEED)
