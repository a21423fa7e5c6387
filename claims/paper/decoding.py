"""Algorithms 1 and 2."""

import itertools
import random
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from verify.algebra import Matrix, Subspace, subspace_count
from verify.checking import Case, Claim, Code, Json, Limits, Method, Outcome, Verdict, agree, costs, refuted, verified
from verify.codes import Decoder, OperatorChannel, euclid, koetter_kschischang
from verify.coding.batch_decoders import BatchDecoder
from verify.coding.decoder import attempt
from verify.coq.proofs import proved
from verify.kernels.ball import Nearby
from verify.kernels.routes import has_tables, is_long
from verify.kernels.stack import Stack, every_space

CLAIM = Claim(
    "decoding",
    "Algorithms 1 and 2; Remarks 25, 33 and 34",
    r"The decoder returns $V$ for every $X$ with $d(V,X) < k$, of any dimension up to $2k-1$. Small cases also "
    "check that it does so with another spread decoder inside, and that it refuses every other space.",
    rests_on=("leading-block", "projection", "embedding", "spread-is-kk"),
)
SEED = 0

# The routes by which a space can be decoded. Witnesses store their names.
_BATCH = "batch"
_LONG_CODEWORD = "long-codeword"  # the kernels for long codewords, whatever the code's size
_PORTABLE = "portable"  # the same for q = 2, without the processor's carry-less multiplication
_AS_WRITTEN = "as-written"  # Algorithm 2 in plain Python, even for a long codeword
_INNER = {"koetter-kschischang": koetter_kschischang, "euclid": euclid}  # `decode` with this spread decoder


def _answer(code: Code, rows: Matrix, route: str) -> Matrix | None:
    if route == _BATCH:
        (decoded,) = code.decoder.decode_batch([rows])
    elif route == _LONG_CODEWORD:
        (decoded,) = code.long_decoder.decode_all([rows])
    elif route == _PORTABLE:
        (decoded,) = code.portable_decoder.decode_all([rows])
    elif route == _AS_WRITTEN:
        not_the_default = partial(koetter_kschischang)  # only the default itself is replaced by kernels
        decoded = attempt(Decoder(code.library, not_the_default), rows)
    else:
        decoded = attempt(Decoder(code.library, _INNER[route]), rows)
    return decoded.codeword if decoded else None


@CLAIM.witness
def not_decoded(code: Code, index: int, received: Matrix, route: str) -> Json | None:
    codeword, space = code.setting(index, received)
    answer = _answer(code, received, route)
    apart = codeword.distance(space)
    if apart >= code.k or answer == codeword.rows:
        return None
    result = "returns another codeword" if answer else "refuses it"
    says = f"The received space is at distance {apart} from codeword {index}, but the {route} decoder {result}."
    return {"says": says, "codeword": codeword.rows, "answer": answer, "distance": apart}


@CLAIM.witness
def not_refused(code: Code, received: Matrix, route: str) -> Json | None:
    answer = _answer(code, received, route)
    if answer is None:
        return None
    codeword = Subspace.span(code.field, code.n, answer)
    apart = codeword.distance(Subspace.span(code.field, code.n, received))
    if apart >= code.k:
        fault = f"is at distance {apart} from it, not below k = {code.k}"
    elif code.matrices is not None and codeword not in set(code):
        fault = "is not in the code"
    else:
        return None
    return {"says": f"The {route} decoder accepts the received space, but its answer {fault}.", "answer": answer}


class _Extent(NamedTuple):
    """Which slower routes get every space of a case. The kernels behind `decode_batch` always do."""

    one_by_one: bool  # `decode`, with each spread decoder
    as_lists: bool  # `decode_batch` itself
    as_long_words: bool
    refusals: bool  # whether all other subspaces are offered too

    def in_words(self, offered: int) -> str:
        if self.one_by_one:
            text = "every decoder"
        elif self.as_lists:
            text = "decode_batch"
        else:
            text = "the kernels of decode_batch"
        if offered:
            text += ", refusals too"
        if self.as_long_words and not self.one_by_one:
            text += "; the kernels for long codewords"
        return text


_ALL_AS_LONG_CODEWORDS = 10_000  # spaces


def _extent(code: Code) -> _Extent:
    decodable = costs.decodable(code.case)
    return _Extent(
        one_by_one=decodable * code.h <= 1100,
        as_lists=decodable <= 5000,
        as_long_words=decodable <= _ALL_AS_LONG_CODEWORDS,
        refusals=subspace_count(code.q, code.n) * code.size <= 15_000_000,
    )


def _thinned(near: Nearby, keep_all: bool, about: int) -> Nearby:
    """All of the spaces, or about so many, evenly spread."""
    step = 1 if keep_all else 1 + len(near.spaces) // about
    return Nearby(near.spaces[::step], near.codewords[::step], near.indices[::step])


def _fault_of_kernels(decoder: BatchDecoder, route: str, near: Nearby) -> Json | None:
    answers = decoder.decode(near.spaces)
    wrong = ~answers.decoded | answers.codewords.differs(near.codewords)
    return near.first(wrong) | {"route": route} if wrong.any() else None


def _fault_of_decode_batch(code: Code, near: Nearby) -> Json | None:
    errors_first = near.spaces.matrices()[:, ::-1]
    decoded = code.decoder.decode_batch(errors_first)
    right = near.codewords.matrices().tolist()
    for place, (answer, codeword) in enumerate(zip(decoded, right, strict=True)):
        if answer is None or answer.codeword != codeword:
            return {"index": near.indices[place], "received": errors_first[place], "route": _BATCH}
    return None


def _fault_of_decode(code: Code, near: Nearby, places: Sequence[int]) -> Json | None:
    for route, place in itertools.product(_INNER, places):
        rows = near.spaces.matrix(place)
        if _answer(code, rows, route) != near.codewords.matrix(place):
            return {"index": near.indices[place], "received": rows, "route": route}
    return None


def _accepted_but_far(code: Code, decoder: BatchDecoder, spaces: Stack) -> int | None:
    """The place of the first space that is decoded although it is at distance k or more from every codeword.

    A space is not far if its answer is a codeword and is near. Only the other spaces are measured against all
    codewords.
    """
    answers = decoder.decode(spaces)
    accepted = np.flatnonzero(answers.decoded)
    codewords = answers.codewords[accepted]
    is_a_codeword = code.codewords.occurrences(codewords) > 0
    is_near = codewords.distances(spaces[accepted], code.k, spaces.rows) < code.k
    for place in accepted[~(is_a_codeword & is_near)]:
        if code.codewords.distances(spaces.repeated(place, code.size), code.k, spaces.rows).min() >= code.k:
            return int(place)
    return None


def _offer_every_subspace(code: Code) -> Outcome:
    """No space may be decoded that is at distance k or more from every codeword."""
    decoders = {_BATCH: code.batch_decoder}
    if subspace_count(code.q, code.n) <= _ALL_AS_LONG_CODEWORDS:
        decoders[_LONG_CODEWORD] = code.long_decoder
    offered = 0
    for t in range(code.n + 1):
        for spaces in every_space(code.field, t, code.n):
            for route, decoder in decoders.items():
                place = _accepted_but_far(code, decoder, spaces)
                if place is not None:
                    return refuted(not_refused, received=spaces.matrix(place), route=route)
            offered += len(spaces)
    agree("the number of subspaces offered", offered, subspace_count(code.q, code.n))
    return verified(offered)


def _cost(case: Case) -> int:
    return costs.decodable(case) if has_tables(case.q, case.k, case.n) else costs.OUT_OF_REACH


@CLAIM.checker(Method.EXHAUSTIVE, "decodable spaces", _cost, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    """A route that does not get all spaces gets some of each dimension."""
    extent = _extent(code)
    source = random.Random(SEED)
    checked = 0
    dimension = 0
    for near in code.decodable(positions):
        count = len(near.spaces)
        places: Sequence[int] = []
        if extent.one_by_one:
            places = range(count)
        elif near.spaces.rows > dimension:
            places = source.choices(range(count), k=3)
        fault = (
            _fault_of_kernels(code.batch_decoder, _BATCH, near)
            or _fault_of_kernels(code.long_decoder, _LONG_CODEWORD, _thinned(near, extent.as_long_words, about=16))
            or _fault_of_decode_batch(code, _thinned(near, extent.as_lists, about=64))
            or _fault_of_decode(code, near, places)
        )
        if fault:
            return refuted(not_decoded, checked, **fault)
        checked += count
        dimension = near.spaces.rows
    if not checked:
        return verified(0)

    offered = 0
    if extent.refusals and positions.start == 0:  # once for the case, in its first piece
        refusals = _offer_every_subspace(code)
        if refusals.verdict != Verdict.VERIFIED:
            return refusals
        offered = refusals.checked
    routes = [_BATCH]
    if extent.as_long_words:
        routes.append(_LONG_CODEWORD)
    if extent.one_by_one:
        routes += _INNER
    outcome = verified(checked, decoders=routes, subspaces_offered=offered)
    return replace(outcome, message=extent.in_words(offered))


def _trial_cost(case: Case) -> int:
    return case.k * case.n * (case.k + 20) * case.field.degree


@CLAIM.checker(
    Method.SAMPLED,
    "received spaces",
    _trial_cost,
    Limits(quick=10_000, standard=2 * 10**6, deep=2 * 10**7, asked=10**8),
    cases=(
        (2, 3, 8),
        (3, 7, 40),
        (9, 5, 23),
        (2, 16, 100),
        (256, 8, 67),
        (2, 64, 200),
        (65536, 4, 30),
        (2, 128, 400),
        (256, 4, 300),
    ),
)
def random_transmissions(code: Code) -> Outcome:
    """The worst correctable mixes of erasures and errors, and every third time one error more."""
    if not code.size:
        return verified(0)
    source = random.Random(SEED)
    trials = max(3, min(60, 400_000 // _trial_cost(code.case)))
    routes = [_BATCH, *_INNER, _AS_WRITTEN if is_long(code.q, code.k, code.n) else _LONG_CODEWORD]
    if code.q == 2:
        routes.append(_PORTABLE)
    checked = 0
    for trial in range(trials):
        is_correctable = trial % 3 != 2
        index = source.randrange(code.size)
        erasures = source.randrange(code.k)
        errors = code.k - erasures - is_correctable
        channel = OperatorChannel(code.library, erasures, errors, seed=source.getrandbits(64))
        rows = channel.transmit(code.codeword(index).rows)
        for route in routes:
            if is_correctable and not_decoded(code, index, rows, route):
                return refuted(not_decoded, checked, index=index, received=rows, route=route)
            if not is_correctable and not_refused(code, rows, route):
                return refuted(not_refused, checked, received=rows, route=route)
        checked += 1
    return verified(checked, seed=SEED, decoders=routes)


proved(CLAIM)
