"""`Decoder.decode` and `Decoder.decode_batch` give the nearest word of Theorem 13, or refuse."""

import itertools
import random
from collections.abc import Iterator
from typing import Any

import numpy as np

from verify.algebra import Extension, Matrix, Subspace, all_subspaces, subspace_count
from verify.checking import Case, Claim, Code, Limits, Outcome, calls, costs
from verify.checking.calls import FAILS, REFUSED, Calls, Compared, Question, answer, fields, theorem_13
from verify.codes import Decoded, Decoder, euclid, koetter_kschischang

CLAIM = Claim(
    "library-decoder",
    "Library",
    "With either spread decoder, decode and decode_batch give the message, the word of Theorem 13 and the distance "
    "if that is below $k$, from any spanning rows, and refuse every other input.",
    rests_on=("library-code", "decoding"),
)
CALLS = Calls(CLAIM)

_INNER = {"koetter-kschischang": koetter_kschischang, "euclid": euclid}
_LONG_BATCH = 16_400  # more spaces than the kernels take at once


def _right(code: Code, received: Matrix, sent: int, found: Any) -> Any:
    return calls.right_decoding(code.field, theorem_13(code.case), code.k - 1, received, sent, found)


@CALLS.comparison
def decode(code: Code, inner: str, received: Matrix, sent: int) -> Compared:
    """Decoder.decode."""
    found = answer(lambda: fields(Decoder(code.library, _INNER[inner]).decode(received)))
    return Compared(found, _right(code, received, sent, found))


@CALLS.comparison
def decode_batch(code: Code, inner: str, form: str, batch: list[Matrix], sent: list[int], times: int) -> Compared:
    """Decoder.decode_batch.

    The batch is given so many times over, as a list, an iterator or an array; or as a list to the kernels for long
    words, whatever the code's size. The first wrong answer is compared.
    """
    given: Any = batch * times if form == "list" else iter(batch * times)
    if form == "array":
        height = max(map(len, batch))
        filled = [rows + [[0] * code.n] * (height - len(rows)) for rows in batch]
        given = np.tile(np.array(filled, np.int64).reshape(len(batch), height, code.n), (times, 1, 1))
    call = code.long_decoder.decode_all if form == "long words" else Decoder(code.library, _INNER[inner]).decode_batch
    found = answer(lambda: list(map(fields, call(given))))
    if not isinstance(found, list) or len(found) != len(batch) * times:
        return Compared(len(found) if isinstance(found, list) else found, len(batch) * times)
    expected = [_right(code, *instance) for instance in zip(batch, sent, found, strict=False)] * times
    place = next((i for i in range(len(found)) if found[i] != expected[i]), 0)
    return Compared([place, found[place]], [place, expected[place]])


@CALLS.comparison
def bad_input(code: Code, rows: Any) -> Compared:
    """The decoders on what is no matrix over the field."""
    decoder, other = code.decoder, Decoder(code.library, euclid)
    attempts = [
        lambda: fields(decoder.decode(rows)),
        lambda: list(map(fields, decoder.decode_batch([rows]))),
        lambda: list(map(fields, decoder.decode_batch(np.array([rows])))),
        lambda: list(map(fields, other.decode_batch([rows]))),
    ]
    return Compared(list(map(answer, attempts)), [REFUSED] * len(attempts))


@CALLS.comparison
def own_inner(code: Code, gives_up: bool) -> Compared:
    """Decoder with a spread decoder that always gives 0, or None. Only words without any A can then be found."""

    def useless(extension: Extension, rows: Matrix) -> list[int] | None:
        return None if gives_up else [0] * extension.degree

    decoder, (first, second) = Decoder(code.library, useless), map(theorem_13(code.case).word, (0, 1))
    found = answer(lambda: [*map(fields, decoder.decode_batch([first, second])), *decoder.decode_batch([])])
    return Compared(found, [{"message": 0, "codeword": first, "distance": 0}, FAILS])


@CALLS.comparison
def equality(code: Code) -> Compared:
    """Comparing two answers."""
    first, second = map(theorem_13(code.case).word, (0, 1))
    others = [Decoded(0, first, 0), Decoded(1, first, 0), Decoded(0, second, 0), Decoded(0, first, 1), None]
    found = answer(lambda: [code.decoder.decode_batch([first])[0] == other for other in others])
    return Compared(found, [True, False, False, False, False])


def _questions(code: Code, instances: list[tuple[Matrix, int]], long_batch: bool) -> Iterator[Question]:
    for (received, sent), inner in itertools.product(instances, _INNER):
        yield decode, {"inner": inner, "received": received, "sent": sent}
    for start in range(0, len(instances), 50):
        some = instances[start : start + 50]
        batch = {"batch": [rows for rows, _ in some], "sent": [sent for _, sent in some], "times": 1}
        for form in ("list", "array", "long words"):
            yield decode_batch, {"inner": "koetter-kschischang", "form": form, **batch}
        yield decode_batch, {"inner": "euclid", "form": "iterator", **batch}
    for form in ("iterator", "array") if long_batch else ():
        yield (
            decode_batch,
            {"inner": "koetter-kschischang", "form": form, **batch, "times": _LONG_BATCH // len(some) + 1},
        )
    for rows in calls.malformed(code.q, code.n):
        yield bad_input, {"rows": rows}
    for gives_up in (False, True):
        yield own_inner, {"gives_up": gives_up}
    yield equality, {}


def _subspaces_and_words(case: Case) -> int:
    return subspace_count(case.q, min(case.n, 12)) * (costs.words(case) + 40)


@CLAIM.checker(
    "exhaustive",
    "calls",
    _subspaces_and_words,
    Limits(quick=20_000, standard=180_000, deep=2 * 10**6, asked=10**8),
    builtin_only=calls.ABOUT_THE_LIBRARY,
)
def every_subspace(code: Code) -> Outcome:
    """Each in one random set of spanning rows. The nearest word is found by measuring the distance to all."""
    defined, source = theorem_13(code.case), random.Random(calls.SEED)
    words = [Subspace.span(code.field, code.n, defined.word(message)) for message in range(defined.size)]
    instances = []
    for space in all_subspaces(code.field, code.n):
        distances = [space.distance(word) for word in words]
        rows = calls.respanned(code.field, space.rows, source.choice([0, 1]), source)
        instances.append((rows, distances.index(min(distances))))
    return CALLS.settle(code, _questions(code, instances, long_batch=False), subspaces=len(instances))


@CLAIM.checker(
    "sampled",
    "calls",
    costs.by_definition,
    costs.BY_DEFINITION,
    cases=((2, 3, 11), (3, 2, 7), (8, 2, 5), (9, 2, 6), *calls.LARGE),
    varied=True,
    builtin_only=calls.ABOUT_THE_LIBRARY,
)
def some_spaces(code: Code) -> Outcome:
    """Around words of the first and last families: at the edge of the radius, and one step outside it."""
    defined, source, field, k = theorem_13(code.case), random.Random(calls.SEED), code.field, code.k
    messages = calls.some_messages(defined, source)
    if costs.by_definition(code.case) > 500:
        messages = [source.randrange(defined.family_sizes[0]), *messages[-2:]]
    instances: list[tuple[Matrix, int]] = [([], 0), ([[0] * code.n], 0)]
    for turn, message in enumerate(messages):
        word, erasures = defined.word(message), [0, k - 1, source.randrange(k)][turn % 3]
        for errors in (k - 1 - erasures, k - erasures):
            rows = calls.disturbed(field, word, erasures, errors, source)
            instances.append((calls.respanned(field, rows, turn % 2, source), message))
    for errors in (k - 1, k, min(k + 1, code.n - k)):  # very many rows, of which only the last show the errors
        rows = calls.disturbed(field, word, 0, errors, source)
        instances.append((calls.respanned(field, word, 3 * k, source) + rows, message))
    late = calls.respanned(field, word, 0, source)  # errors that agree with the word in all blocks but one
    for row in late[: (k - 1) // 2]:
        row[source.randrange(code.n)] = source.randrange(code.q)
    instances.append((late, message))
    long_batch = (code.q, k, code.n) == (3, 2, 7)
    return CALLS.settle(code, _questions(code, instances, long_batch), seed=calls.SEED)
