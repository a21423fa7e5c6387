"""`PartialSpreadCode` is the code of Theorem 13."""

import itertools
import json
import random
from collections.abc import Iterator
from typing import Any

from verify.algebra import Matrix, default_irreducible, matrix, show
from verify.checking import LIBRARY, Claim, Code, Json, Limits, Method, Outcome, costs, library_calls
from verify.checking.library_calls import REFUSED, Calls, Compared, Question, answer, ask, theorem_13
from verify.codes import PartialSpreadCode
from verify.formats.writers import written

CLAIM = Claim(
    "library-code",
    LIBRARY,
    "For the given $p$, $p'$ and modulus, encode, iteration and codewords give the codewords of Theorem 13, rebuilt "
    "from powers of the companion matrices, in the documented order; message inverts them and refuses all else.",
    rests_on=("companion-field",),
)
CALLS = Calls(CLAIM)
_MOST_LISTED = 60_000_000  # entries, as docs/library.md states


@CALLS.comparison
def attributes(code: Code, given: list[str], as_text: bool) -> Compared:
    """The attributes of PartialSpreadCode.

    It is `given` the case's p, its p', both or neither, and always the modulus.
    """
    q, k, n = code.q, code.k, code.n
    of_the_case = {"p": code.case.p, "p_prime": code.case.p_prime, "modulus": code.case.modulus or code.field.modulus}
    chosen = {name: of_the_case[name] for name in [*given, "modulus"]}
    passed: Json = {name: show(value) if as_text else value for name, value in chosen.items()}
    defaults = {"p": default_irreducible(code.field, k), "p_prime": default_irreducible(code.field, k + n % k)}
    numbers = {"q": q, "k": k, "n": n, "h": n // k, "r": n % k, "size": theorem_13(code.case).size}
    polynomials = {name: show(value) for name, value in (defaults | chosen).items()}

    def read() -> Json:
        built = PartialSpreadCode(q, k, n, **passed)
        found = {name: getattr(built, name) for name in numbers}
        return found | {name: show(getattr(built, name)) for name in polynomials}

    return Compared(answer(read), numbers | polynomials)


@CALLS.comparison
def admitted(code: Code, arguments: Json, size: int | None) -> Compared:
    """PartialSpreadCode at the edge of what it admits."""
    return Compared(answer(lambda: PartialSpreadCode(**arguments).size), size or REFUSED)


@CALLS.comparison
def encode(code: Code, message: Any) -> Compared:
    """PartialSpreadCode.encode."""
    defined = theorem_13(code.case)
    exists = type(message) is int and 0 <= message < defined.size
    expected = defined.codeword(message) if exists else REFUSED
    return Compared(answer(lambda: code.library.encode(message)), expected)


@CALLS.comparison
def message_of(code: Code, rows: Matrix, message: int | None) -> Compared:
    """PartialSpreadCode.message.

    The rows span the codeword `message`, or else meet it without being it, and so span no codeword. With None they are
    no matrix at all.
    """
    spans = message is not None and matrix.echelon(code.field, rows) == theorem_13(code.case).codeword(message)
    return Compared(answer(lambda: code.library.message(rows)), message if spans else REFUSED)


@CALLS.comparison
def iteration(code: Code, count: int) -> Compared:
    """Iteration over a PartialSpreadCode."""
    defined = theorem_13(code.case)
    expected = [defined.codeword(message) for message in range(min(count, defined.size))]
    return Compared(answer(lambda: list(itertools.islice(code.library, count))), expected)


@CALLS.comparison
def as_a_sequence(code: Code) -> Compared:
    """Indices, `len`, `in` and `==` on a PartialSpreadCode."""
    defined = theorem_13(code.case)
    library = code.library
    size = defined.size
    first, second, last = map(defined.codeword, (0, 1, size - 1))
    by_default = PartialSpreadCode(code.q, code.k, code.n, modulus=library.modulus)
    with_default_p = PartialSpreadCode(code.q, code.k, code.n, p_prime=library.p_prime, modulus=library.modulus)
    # For k > 1, the matrices of the root x show p in the second block if h > 2, and p' in the last block.
    showing = [code.q, code.q ** (code.n - 2 * code.k - code.r + 1)] if code.k > 1 else []
    same_codewords = all(by_default.encode(message) == defined.codeword(message) for message in showing)
    p_is_unseen = all(with_default_p.encode(message) == defined.codeword(message) for message in showing)

    def read() -> Json:
        return {
            "words": [library[0], library[-size], library[-1], next(reversed(library)), library[:2]],
            "beyond": [answer(lambda: library[size])[:10], answer(lambda: library[-size - 1])[:10]],
            "len": answer(lambda: len(library)) == size,
            "in": [second[::-1] in library, second[1:] in library],
            "equal": [library == by_default, len({library, by_default}), library == with_default_p],
        }

    expected = {
        "words": [first, first, last, last, [first, second]],
        "beyond": ["IndexError", "IndexError"],
        "len": size < 2**63,
        "in": [True, False],
        "equal": [same_codewords, 1 if same_codewords else 2, p_is_unseen],
    }
    return Compared(answer(read), expected)


def _printed_head(code: Code) -> list[Any]:
    printed = json.loads("".join(written(code.library, "json")))
    return [printed[name] for name in ("q", "k", "n", "p", "p_prime")]


@CALLS.comparison
def listing(code: Code, messages: list[int]) -> Compared:
    """PartialSpreadCode.codewords, and what `build` says of a small code."""
    defined = theorem_13(code.case)
    is_small = defined.size <= 1000

    def read() -> Json:
        codewords = code.library.codewords()
        head = _printed_head(code) if is_small else None
        return {"shape": list(codewords.shape), "words": codewords[messages].tolist(), "head": head}

    if defined.size * code.k * code.n > _MOST_LISTED:
        return Compared(answer(read), REFUSED)
    codewords = [defined.codeword(message) for message in messages]
    head = [code.q, code.k, code.n, list(code.case.p), list(code.case.p_prime)] if is_small else None
    return Compared(answer(read), {"shape": [defined.size, code.k, code.n], "words": codewords, "head": head})


def _bad_arguments(code: Code) -> list[Json]:
    """Changes to the arguments q, k and n, after which they define no code, or one above the limits."""
    k = code.k
    width = k + code.r
    reducible_or_too_long = f"x^{max(code.field.degree, 2)}"
    changes: list[Json] = [{"q": 6}, {"k": 0}, {"n": 2 * k - 1}, {"p": f"x^{k + 1}+1"}, {"p_prime": [1] * width}]
    if k > 1:
        changes += [{"p": f"x^{k}"}, {"p_prime": f"x^{width}"}]
    changes.append({"modulus": reducible_or_too_long})
    changes += [{"q": 2, "k": 257, "n": 514}, {"q": 2, "k": 129, "n": 386}, {"q": 65521, "k": 65, "n": 130}]
    return changes


def _about_the_arguments(code: Code) -> Iterator[Question]:
    q, k, n = code.q, code.k, code.n
    for given, as_text in itertools.product([[], ["p"], ["p_prime"], ["p", "p_prime"]], [False, True]):
        yield ask(attributes, given=given, as_text=as_text)
    for change in _bad_arguments(code):
        yield ask(admitted, arguments={"q": q, "k": k, "n": n} | change, size=None)
    # The limits are on a block, and not on the length. That does not depend on the case, so one case asks.
    if (q, k, n) == (2, 2, 4):
        for block, length in ((2, 1100), (256, 512)):
            yield ask(admitted, arguments={"q": 2, "k": block, "n": length}, size=(2**length - 1) // (2**block - 1))
    for message in (-1, theorem_13(code.case).size, 0.5):
        yield ask(encode, message=message)
    for rows in library_calls.malformed(q, n):
        yield ask(message_of, rows=rows, message=None)


def _about_the_codewords(code: Code, messages: list[int], source: random.Random) -> Iterator[Question]:
    yield ask(listing, messages=messages)
    for message in messages:
        codeword = theorem_13(code.case).codeword(message)
        yield ask(encode, message=message)
        near_misses = [codeword[1:], library_calls.disturbed(code.field, codeword, 0, 1, source)]
        if code.k > 1:
            near_misses.append(library_calls.disturbed(code.field, codeword, 1, 1, source))
        respanned = library_calls.respanned(code.field, codeword, message % 2, source)
        for rows in [respanned, *near_misses]:
            yield ask(message_of, rows=rows, message=message)


def _questions(code: Code, messages: list[int], iterated: int, source: random.Random) -> Iterator[Question]:
    yield from _about_the_arguments(code)
    yield ask(iteration, count=iterated)
    yield ask(as_a_sequence)
    yield from _about_the_codewords(code, messages, source)


@CLAIM.checker(
    Method.EXHAUSTIVE,
    "calls",
    lambda case: costs.codewords(case) * case.n * costs.product(case),
    Limits(quick=700, standard=3000, deep=10**5, asked=10**6),
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def every_message(code: Code) -> Outcome:
    """Every codeword by every route. `message` gets each in one random basis, and a few spaces near it."""
    size = theorem_13(code.case).size
    source = random.Random(library_calls.SEED)
    return CALLS.settle(code, _questions(code, list(range(size)), size + 1, source))


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    costs.by_definition,
    costs.BY_DEFINITION,
    cases=library_calls.LARGE,
    varied=True,
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_messages(code: Code) -> Outcome:
    source = random.Random(library_calls.SEED)
    defined = theorem_13(code.case)
    messages = library_calls.some_messages(defined, source)
    messages += [source.randrange(defined.size) for _ in range(4)]
    messages += [edge for edge in (2**16 - 1, 2**16, 2**63, 2**64) if edge < defined.size]
    return CALLS.settle(code, _questions(code, messages, 5, source), seed=library_calls.SEED)
