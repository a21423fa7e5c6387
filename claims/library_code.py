"""`PartialSpreadCode` is the code of Theorem 13."""

import itertools
import random
from collections.abc import Iterable, Iterator
from typing import Any

from verify.algebra import Matrix, default_irreducible, matrix, show
from verify.checking import Claim, Code, Json, Limits, Outcome, calls, costs
from verify.checking.calls import REFUSED, Calls, Compared, Question, answer, theorem_13
from verify.codes import PartialSpreadCode

CLAIM = Claim(
    "library-code",
    "Library",
    "For the given $p$, $p'$ and modulus, encode, iteration and codewords give the words of Theorem 13, rebuilt "
    "from powers of the companion matrices, in the documented order; message inverts them and refuses all else.",
    rests_on=("companion-field",),
)
CALLS = Calls(CLAIM)
_MOST_LISTED = 50_000_000  # entries, as docs/library.md states


@CALLS.comparison
def attributes(code: Code, given: list[str], as_text: bool) -> Compared:
    """The attributes of PartialSpreadCode."""
    q, k, n, case = code.q, code.k, code.n, code.case
    polynomials = {"p": case.p, "p_prime": case.p_prime, "modulus": case.modulus or code.field.modulus}
    passed: Json = {name: show(polynomials[name]) if as_text else polynomials[name] for name in [*given, "modulus"]}
    defaults = {"p": default_irreducible(code.field, k), "p_prime": default_irreducible(code.field, k + n % k)}
    expected = {"q": q, "k": k, "n": n, "h": n // k, "r": n % k, "size": theorem_13(case).size}
    expected |= {name: show(value if name in passed else defaults[name]) for name, value in polynomials.items()}

    def read() -> Json:
        built = PartialSpreadCode(q, k, n, **passed)
        return {name: show(getattr(built, name)) if name in polynomials else getattr(built, name) for name in expected}

    return Compared(answer(read), expected)


@CALLS.comparison
def admitted(code: Code, arguments: Json, size: int | None) -> Compared:
    """PartialSpreadCode at the edge of what it admits."""
    return Compared(answer(lambda: PartialSpreadCode(**arguments).size), size or REFUSED)


@CALLS.comparison
def encode(code: Code, message: Any) -> Compared:
    """PartialSpreadCode.encode."""
    defined = theorem_13(code.case)
    exists = type(message) is int and 0 <= message < defined.size
    return Compared(answer(lambda: code.library.encode(message)), defined.word(message) if exists else REFUSED)


@CALLS.comparison
def message_of(code: Code, rows: Matrix, message: int | None) -> Compared:
    """PartialSpreadCode.message.

    The rows span the word `message`, or else meet it without being it, and so span no word. With None they are
    no matrix at all.
    """
    spans = message is not None and matrix.echelon(code.field, rows) == theorem_13(code.case).word(message)
    return Compared(answer(lambda: code.library.message(rows)), message if spans else REFUSED)


@CALLS.comparison
def iteration(code: Code, count: int) -> Compared:
    """Iteration over a PartialSpreadCode."""
    defined = theorem_13(code.case)
    expected = [defined.word(message) for message in range(min(count, defined.size))]
    return Compared(answer(lambda: list(itertools.islice(code.library, count))), expected)


@CALLS.comparison
def listing(code: Code, messages: list[int]) -> Compared:
    """PartialSpreadCode.codewords."""
    defined = theorem_13(code.case)

    def read() -> Json:
        words = code.library.codewords()
        return {"shape": list(words.shape), "words": words[messages].tolist()}

    if defined.size * code.k * code.n > _MOST_LISTED:
        return Compared(answer(read), REFUSED)
    return Compared(answer(read), {"shape": [defined.size, code.k, code.n], "words": list(map(defined.word, messages))})


def _about_the_arguments(code: Code) -> Iterator[Question]:
    q, k, n, width = code.q, code.k, code.n, code.k + code.r
    for given, as_text in itertools.product([[], ["p"], ["p_prime"], ["p", "p_prime"]], [False, True]):
        yield attributes, {"given": given, "as_text": as_text}
    wrong: list[Json] = [{"q": 6}, {"k": 0}, {"n": 2 * k - 1}, {"p": f"x^{k + 1}+1"}, {"p_prime": [1] * width}]
    wrong += [{"p": f"x^{k}"}, {"p_prime": f"x^{width}"}] if k > 1 else []
    wrong += [{"modulus": f"x^{code.field.degree + (code.field.degree == 1)}"}]
    wrong += [{"q": 2, "k": 257, "n": 514}, {"q": 2, "k": 129, "n": 386}, {"q": 65521, "k": 65, "n": 130}]
    for change in wrong:
        yield admitted, {"arguments": {"q": q, "k": k, "n": n} | change, "size": None}
    # The limits are on a block, and not on the length. That does not depend on the case, so one case asks.
    for block, length in ((2, 1100), (256, 512)) if (q, k, n) == (2, 2, 4) else ():
        yield admitted, {"arguments": {"q": 2, "k": block, "n": length}, "size": (2**length - 1) // (2**block - 1)}
    for message in (-1, theorem_13(code.case).size, 0.5):
        yield encode, {"message": message}
    for rows in calls.malformed(q, n):
        yield message_of, {"rows": rows, "message": None}


def _about_the_words(code: Code, messages: list[int], source: random.Random) -> Iterable[Question]:
    defined, field, k = theorem_13(code.case), code.field, code.k
    yield listing, {"messages": messages}
    for message in messages:
        word = defined.word(message)
        yield encode, {"message": message}
        near_misses = [word[1:], calls.disturbed(field, word, 0, 1, source)]
        near_misses += [calls.disturbed(field, word, 1, 1, source)] if k > 1 else []
        for rows in [calls.respanned(field, word, message % 2, source), *near_misses]:
            yield message_of, {"rows": rows, "message": message}


@CLAIM.checker(
    "exhaustive",
    "calls",
    lambda case: costs.words(case) * case.n * costs.product(case),
    Limits(quick=700, standard=3000, deep=10**5, asked=10**6),
    builtin_only=calls.ABOUT_THE_LIBRARY,
)
def every_message(code: Code) -> Outcome:
    """Every word by every route. `message` gets each in one random basis, and a few spaces near it."""
    size = theorem_13(code.case).size
    words = _about_the_words(code, list(range(size)), random.Random(calls.SEED))
    return CALLS.settle(code, itertools.chain(_about_the_arguments(code), [(iteration, {"count": size + 1})], words))


@CLAIM.checker(
    "sampled",
    "calls",
    costs.by_definition,
    costs.BY_DEFINITION,
    cases=calls.LARGE,
    varied=True,
    builtin_only=calls.ABOUT_THE_LIBRARY,
)
def some_messages(code: Code) -> Outcome:
    source, defined = random.Random(calls.SEED), theorem_13(code.case)
    messages = calls.some_messages(defined, source) + [source.randrange(defined.size) for _ in range(4)]
    messages += [edge for edge in (2**16 - 1, 2**16, 2**63, 2**64) if edge < defined.size]
    words = _about_the_words(code, messages, source)
    questions = itertools.chain(_about_the_arguments(code), [(iteration, {"count": 5})], words)
    return CALLS.settle(code, questions, seed=calls.SEED)
