"""Coq confirms samples of the library's answers, on codes of the sizes that users run."""

import random
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from verify.algebra import Matrix
from verify.checking import (
    ABOUT_THE_PAPER,
    PROOFS,
    Claim,
    Code,
    Json,
    Limits,
    Method,
    Outcome,
    agree,
    costs,
    library_calls,
    refuted,
    verified,
)
from verify.checking.library_calls import answer, fields, theorem_13
from verify.coq import program, proofs
from verify.coq.installation import CoqFailed
from verify.coq.program import Sample

SAMPLES = Claim(
    "coq-samples",
    PROOFS,
    "On seeded samples, Coq confirms that encode gives a codeword of Theorem 13, and that decode and "
    "decode_batch give the unique nearest codeword, with its message and distance. "
    "These are samples, not a proof. The answer that a space is "
    "not decodable is not covered.",
    applies=lambda case: case.q <= 256,  # Coq tests p and p' on numbers that are written in unary
    rests_on=("decoding",),
)
_WITH_TABLES = ((2, 4, 13), (3, 3, 12), (4, 3, 11))
_LONG = ((2, 16, 102), (2, 32, 160), (3, 13, 39), (9, 5, 23), (16, 4, 18))


def _decode(code: Code, received: Matrix) -> Any:
    return fields(code.decoder.decode(received))


def _decode_batch(code: Code, received: Matrix) -> Any:
    """The space comes second, after the zero space."""
    spaces = np.array([received, received])
    spaces[0] = 0
    return fields(code.decoder.decode_batch(spaces)[1])


_DECODERS: dict[str, Callable[[Code, Matrix], Any]] = {"decode": _decode, "decode_batch": _decode_batch}
_CALLS = ("encode", *_DECODERS)


def _in_coq(code: Code, samples: list[Sample]) -> list[Matrix]:
    """The codeword of each sample, which Coq has shown to be the nearest."""
    found = program.confirmed(code.case, samples)
    agree("Coq's test of the field, p and p'", found is not None, True)
    assert found is not None
    agree("Coq's test of the samples' distances", all(each.is_nearest for each in found), True)
    return [each.codeword for each in found]


def _fault(code: Code, call: str, sample: Sample, codeword: Matrix) -> Json | None:
    right: Any
    if call == "encode":
        found = answer(lambda: code.library.encode(sample.message))
        right = codeword
    else:
        found = answer(lambda: _DECODERS[call](code, sample.received))
        right = {"message": sample.message, "codeword": codeword, "distance": sample.distance}
    if found == right:
        return None
    return {"says": f"The library's {call} differs from what Coq confirms.", "answer": found, "right_answer": right}


@SAMPLES.witness
def unconfirmed_answer(code: Code, call: str, message: int, received: Matrix, distance: int) -> Json | None:
    sample = Sample(message, received, distance)
    (codeword,) = _in_coq(code, [sample])
    return _fault(code, call, sample, codeword)


def _samples(code: Code) -> Iterator[Sample]:
    """Spaces at the edge of the radius, and one codeword as it is. The library has no part in making them."""
    defined = theorem_13(code.case)
    source = random.Random(library_calls.SEED)
    radius = code.k - 1
    first_family = defined.family_sizes[0]
    last_word = defined.size - 1
    in_the_first_family = [source.randrange(first_family) for _ in range(3)]
    in_the_last_family = last_word - 1 - source.randrange(defined.family_sizes[-1])
    messages = [*in_the_first_family, in_the_last_family, last_word]
    erasures = [0, radius // 2, radius, source.randint(0, radius), radius // 2]
    for message, lost in zip(messages, erasures, strict=True):
        received = library_calls.disturbed(code.field, defined.codeword(message), lost, radius - lost, source)
        yield Sample(message, received, radius)
    yield Sample(first_family, defined.codeword(first_family), 0)


@SAMPLES.checker(
    Method.SAMPLED,
    "calls",
    costs.by_definition,
    Limits(quick=10**6, standard=10**6, deep=10**6, asked=3 * 10**6),
    cases=_WITH_TABLES + _LONG,
    builtin_only=ABOUT_THE_PAPER,
    needs_coq=True,
)
def some_answers(code: Code) -> Outcome:
    if obstacle := proofs.obstacle(SAMPLES.id):  # the theorem about Coq's tests must be proved first
        return obstacle
    samples = list(_samples(code))
    try:
        codewords = _in_coq(code, samples)
    except CoqFailed as failure:
        return proofs.undecided(failure)
    checked = 0
    for sample, codeword in zip(samples, codewords, strict=True):
        for call in _CALLS:
            if _fault(code, call, sample, codeword):
                return refuted(unconfirmed_answer, checked, call=call, **sample._asdict())
            checked += 1
    return verified(checked, seed=library_calls.SEED)
