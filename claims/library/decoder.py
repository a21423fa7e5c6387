"""`Decoder.decode` and `Decoder.decode_batch` give the nearest codeword of Theorem 13, or refuse."""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from verify.algebra import Extension, Matrix, Subspace, all_subspaces, matrix
from verify.checking import LIBRARY, Case, Claim, Code, Limits, Method, Outcome, costs, library_calls
from verify.checking.library_calls import FAILS, REFUSED, Calls, Compared, Question, answer, ask, fields, theorem_13
from verify.codes import Decoded, Decoder, euclid, koetter_kschischang
from verify.kernels import routes

CLAIM = Claim(
    "library-decoder",
    LIBRARY,
    "With either spread decoder, decode and decode_batch give the message, the codeword of Theorem 13 and the distance "
    "if that is below $k$, from any spanning rows, and refuse every other input.",
    rests_on=("library-code", "decoding"),
)
CALLS = Calls(CLAIM)

_DEFAULT = "koetter-kschischang"
_INNER = {_DEFAULT: koetter_kschischang, "euclid": euclid}
_LONG_BATCH = 16_400  # more spaces than the kernels take at once


class _Instance(NamedTuple):
    """Received rows, and the message of a codeword that is at least as near to them as any other within the radius."""

    rows: Matrix
    sent: int


def _as_array(code: Code, batch: list[Matrix]) -> Any:
    height = max(map(len, batch))
    filled = [rows + matrix.zeros(height - len(rows), code.n) for rows in batch]
    return np.array(filled, np.int64).reshape(len(batch), height, code.n)


def _right(code: Code, received: Matrix, sent: int, found: Any) -> Any:
    return library_calls.right_decoding(code.field, theorem_13(code.case), code.k - 1, received, sent, found)


@CALLS.comparison
def decode(code: Code, inner: str, received: Matrix, sent: int) -> Compared:
    """Decoder.decode."""
    found = answer(lambda: fields(Decoder(code.library, _INNER[inner]).decode(received)))
    return Compared(found, _right(code, received, sent, found))


@CALLS.comparison
def decode_batch(code: Code, inner: str, form: str, batch: list[Matrix], sent: list[int], times: int) -> Compared:
    """Decoder.decode_batch.

    The batch is given so many times over, as a list, an iterator or an array; or as a list to the kernels for long
    codewords, whatever the code's size, and for q = 2 also to their portable form. The first wrong answer is compared.
    """
    given: np.ndarray | Iterable[Matrix]
    if form == "array":
        given = np.tile(_as_array(code, batch), (times, 1, 1))
    elif form == "list":
        given = batch * times
    else:
        given = iter(batch * times)
    call: Callable[[Any], list[Decoded | None]]
    if form == "long words":
        call = code.long_decoder.decode_all
    elif form == "portable":
        call = code.portable_decoder.decode_all
    else:
        call = Decoder(code.library, _INNER[inner]).decode_batch
    found = answer(lambda: list(map(fields, call(given))))
    count = len(batch) * times
    if not isinstance(found, list):
        return Compared(found, count)
    if len(found) != count:
        return Compared(len(found), count)
    expected = [_right(code, rows, sent[i], found[i]) for i, rows in enumerate(batch)] * times
    place = next((i for i in range(count) if found[i] != expected[i]), 0)
    return Compared([place, found[place]], [place, expected[place]])


@CALLS.comparison
def bad_input(code: Code, rows: Any) -> Compared:
    """The decoders on what is no matrix over the field."""
    decoder = code.decoder
    other = Decoder(code.library, euclid)
    attempts = [
        lambda: fields(decoder.decode(rows)),
        lambda: list(map(fields, decoder.decode_batch([rows]))),
        lambda: list(map(fields, decoder.decode_batch(np.array([rows])))),
        lambda: list(map(fields, other.decode_batch([rows]))),
    ]
    return Compared(list(map(answer, attempts)), [REFUSED] * len(attempts))


@CALLS.comparison
def own_inner(code: Code, gives_up: bool) -> Compared:
    """Decoder with a spread decoder that always gives 0, or None. Only codewords without any A can then be found."""

    def useless(extension: Extension, rows: Matrix) -> list[int] | None:
        return None if gives_up else [0] * extension.degree

    decoder = Decoder(code.library, useless)
    first, second = map(theorem_13(code.case).codeword, (0, 1))
    in_a_batch = answer(lambda: [*map(fields, decoder.decode_batch([first, second])), *decoder.decode_batch([])])
    one_by_one = [answer(lambda: fields(decoder.decode(first))), answer(lambda: fields(decoder.decode(second)))]
    right = [{"message": 0, "codeword": first, "distance": 0}, FAILS]
    return Compared([in_a_batch, one_by_one], [right, right])


@CALLS.comparison
def equality(code: Code) -> Compared:
    """Comparing two answers."""
    first, second = map(theorem_13(code.case).codeword, (0, 1))
    others = [Decoded(0, first, 0), Decoded(1, first, 0), Decoded(0, second, 0), Decoded(0, first, 1), None]
    found = answer(lambda: [code.decoder.decode_batch([first])[0] == other for other in others])
    return Compared(found, [True, False, False, False, False])


def _as_a_batch(instances: list[_Instance], inner: str, form: str, times: int = 1) -> Question:
    batch = [instance.rows for instance in instances]
    sent = [instance.sent for instance in instances]
    return ask(decode_batch, inner=inner, form=form, batch=batch, sent=sent, times=times)


def _questions(code: Code, instances: list[_Instance], long_batch: bool) -> Iterator[Question]:
    for instance, inner in itertools.product(instances, _INNER):
        yield ask(decode, inner=inner, received=instance.rows, sent=instance.sent)
    for start in range(0, len(instances), 50):
        some = instances[start : start + 50]
        for form in ["list", "array", "long words"] + ["portable"] * (code.q == 2):
            yield _as_a_batch(some, _DEFAULT, form)
        yield _as_a_batch(some, "euclid", "iterator")
    if long_batch:
        for form in ("iterator", "array"):
            yield _as_a_batch(instances, _DEFAULT, form, times=_LONG_BATCH // len(instances) + 1)
    for rows in library_calls.malformed(code.q, code.n):
        yield ask(bad_input, rows=rows)
    for gives_up in (False, True):
        yield ask(own_inner, gives_up=gives_up)
    yield ask(equality)


def _subspaces_and_codewords(case: Case) -> int:
    return costs.subspaces(case) * (costs.codewords(case) + 40)


@CLAIM.checker(
    Method.EXHAUSTIVE,
    "calls",
    _subspaces_and_codewords,
    Limits(quick=20_000, standard=180_000, deep=2 * 10**6, asked=10**8),
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def every_subspace(code: Code) -> Outcome:
    """Each in one random set of spanning rows. The nearest codeword is the one that holds most of its points."""
    defined = theorem_13(code.case)
    source = random.Random(library_calls.SEED)
    codewords = [Subspace.span(code.field, code.n, defined.codeword(message)) for message in range(defined.size)]
    holder = {tuple(point): message for message, codeword in enumerate(codewords) for point in codeword.points()}
    instances = []
    for space in all_subspaces(code.field, code.n):
        shared = Counter(holder[point] for point in map(tuple, space.points()) if point in holder)
        nearest = min(shared, key=lambda message: (-shared[message], message), default=0)
        rows = library_calls.respanned(code.field, space.rows, source.choice([0, 1]), source)
        instances.append(_Instance(rows, sent=nearest))
    return CALLS.settle(code, _questions(code, instances, long_batch=False), subspaces=len(instances))


def _at_the_edge(code: Code, messages: list[int], source: random.Random) -> Iterator[_Instance]:
    """For each codeword, a space at distance k - 1 and one at distance k."""
    k = code.k
    for turn, message in enumerate(messages):
        codeword = theorem_13(code.case).codeword(message)
        erasures = [0, k - 1, source.randrange(k)][turn % 3]
        for errors in (k - 1 - erasures, k - erasures):
            rows = library_calls.disturbed(code.field, codeword, erasures, errors, source)
            yield _Instance(library_calls.respanned(code.field, rows, turn % 2, source), message)


def _with_hidden_errors(code: Code, message: int, source: random.Random) -> Iterator[_Instance]:
    k = code.k
    codeword = theorem_13(code.case).codeword(message)
    # Very many rows, of which only the last show the errors.
    for errors in (k - 1, k, min(k + 1, code.n - k)):
        rows = library_calls.disturbed(code.field, codeword, 0, errors, source)
        yield _Instance(library_calls.respanned(code.field, codeword, 3 * k, source) + rows, message)
    # Errors that agree with the codeword in all blocks but one.
    rows = library_calls.respanned(code.field, codeword, 0, source)
    for row in rows[: (k - 1) // 2]:
        row[source.randrange(code.n)] = source.randrange(code.q)
    yield _Instance(rows, message)


@CLAIM.checker(
    Method.SAMPLED,
    "calls",
    costs.by_definition,
    costs.BY_DEFINITION,
    cases=((2, 3, 11), (3, 2, 7), (8, 2, 5), (9, 2, 6), *library_calls.LARGE, *routes.DECODER_CASES),
    varied=True,
    builtin_only=library_calls.ABOUT_THE_LIBRARY,
)
def some_spaces(code: Code) -> Outcome:
    """Around codewords of the first and last families: at the edge of the radius, and one step outside it."""
    defined = theorem_13(code.case)
    source = random.Random(library_calls.SEED)
    messages = library_calls.some_messages(defined, source)
    if costs.by_definition(code.case) > 500:
        messages = [source.randrange(defined.family_sizes[0]), *messages[-2:]]
    zero_spaces = [_Instance([], 0), _Instance([[0] * code.n], 0)]
    instances = [*zero_spaces, *_at_the_edge(code, messages, source), *_with_hidden_errors(code, messages[-1], source)]
    long_batch = (code.q, code.k, code.n) == (3, 2, 7)
    return CALLS.settle(code, _questions(code, instances, long_batch), seed=library_calls.SEED)
