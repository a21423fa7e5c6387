"""Algorithms 1 and 2."""

import itertools
import random
from functools import partial

import numpy as np

from verify.algebra import Matrix, Subspace, subspace_count
from verify.checking import Case, Claim, Code, Json, Limits, Outcome, agree, costs, refuted, verified
from verify.codes import Decoder, OperatorChannel, euclid, koetter_kschischang
from verify.codes.blocks import is_long
from verify.codes.decoder import attempt
from verify.coq import proved
from verify.kernels.stack import every_space

CLAIM = Claim(
    "decoding",
    "Algorithms 1 and 2; Remarks 25, 33 and 34",
    r"The decoder returns $V$ for every $X$ with $d(V,X) < k$, of any dimension up to $2k-1$. Small cases also "
    "check that it does so with another spread decoder inside, and that it refuses every other space.",
    rests_on=("leading-block", "projection", "embedding", "spread-is-kk"),
)
SEED = 0

_INNER = {"koetter-kschischang": koetter_kschischang, "euclid": euclid}
_ONE_BY_ONE = 1100  # decodable spaces times blocks
_ALL_AS_LISTS = 5000  # decodable spaces
_ALL_AS_LONG_WORDS = 10_000  # spaces
_OFFER_ALL = 15_000_000  # subspaces times words


def _answer(code: Code, rows: Matrix, route: str) -> Matrix | None:
    if route == "batch":
        decoded = code.decoder.decode_batch([rows])[0]
    elif route == "long-word":
        decoded = code.long_decoder.decode_all([rows])[0]
    elif route == "as-written":  # with any but the default inside, even a long word goes through Algorithm 2
        decoded = attempt(Decoder(code.library, partial(koetter_kschischang)), rows)
    else:
        decoded = attempt(Decoder(code.library, _INNER[route]), rows)
    return decoded.codeword if decoded else None


@CLAIM.witness
def not_decoded(code: Code, index: int, received: Matrix, route: str) -> Json | None:
    word, space = code.setting(index, received)
    answer, apart = _answer(code, received, route), word.distance(space)
    if apart >= code.k or answer == word.rows:
        return None
    result = "returns another word" if answer else "refuses it"
    says = f"The received space is at distance {apart} from codeword {index}, but the {route} decoder {result}."
    return {"says": says, "codeword": word.rows, "answer": answer, "distance": apart}


@CLAIM.witness
def not_refused(code: Code, received: Matrix, route: str) -> Json | None:
    answer = _answer(code, received, route)
    if answer is None:
        return None
    word, space = (Subspace.span(code.field, code.n, rows) for rows in (answer, received))
    if word.distance(space) >= code.k:
        fault = f"is at distance {word.distance(space)} from it, not below k = {code.k}"
    elif code.matrices is not None and word not in set(code):
        fault = "is not in the code"
    else:
        return None
    return {"says": f"The {route} decoder accepts the received space, but its answer {fault}.", "answer": answer}


def _offer_every_subspace(code: Code) -> Outcome:
    """The reference is the distance to every codeword."""
    offered, decoders = 0, {"batch": code.batch_decoder}
    if subspace_count(code.q, code.n) <= _ALL_AS_LONG_WORDS:
        decoders["long-word"] = code.long_decoder
    for t in range(code.n + 1):
        for spaces in every_space(code.field, t, code.n):
            distances = [code.words[np.full(len(spaces), i)].distances(spaces, code.k, t) for i in range(code.size)]
            for route, decoder in decoders.items():
                wrong = (decoder.decode(spaces)[1] >= 0) & (np.min(distances, axis=0) >= code.k)
                if wrong.any():
                    return refuted(not_refused, received=spaces.matrix(int(wrong.argmax())), route=route)
            offered += len(spaces)
    agree("the number of subspaces offered", offered, subspace_count(code.q, code.n))
    return verified(offered)


def _cost(case: Case) -> int:
    return costs.decodable(case) if case.q ** (case.k + case.r) <= 2**20 else 10**99


@CLAIM.checker("exhaustive", "decodable spaces", _cost, costs.DECODABLE, positions=costs.ball)
def every_decodable_space(code: Code, positions: range) -> Outcome:
    """The kernels behind `decode_batch` get all spaces. `decode_batch` itself gets all in a case of moderate size,
    and `decode`, with each spread decoder, all in a small one. Elsewhere they get some of each dimension. The
    kernels for long words are forced on the code too, and get all spaces unless the case is large.
    """
    small, source = costs.decodable(code.case) * code.h <= _ONE_BY_ONE, random.Random(SEED)
    moderate = costs.decodable(code.case) <= _ALL_AS_LISTS
    all_as_long_words = costs.decodable(code.case) <= _ALL_AS_LONG_WORDS
    checked, offered, dimension = 0, 0, 0
    for near in code.decodable(positions):
        answers, distances, _, _ = code.batch_decoder.decode(near.spaces)
        wrong = (distances < 0) | answers.differs(near.words)
        if wrong.any():
            return refuted(not_decoded, checked, **near.first(wrong), route="batch")
        step = 1 if all_as_long_words else 1 + len(wrong) // 16
        answers, distances, _, _ = code.long_decoder.decode(near.spaces[::step])
        wrong[::step] = (distances < 0) | answers.differs(near.words[::step])
        if wrong.any():
            return refuted(not_decoded, checked, **near.first(wrong), route="long-word")
        step = 1 if moderate else 1 + len(wrong) // 64
        errors_first = near.spaces[::step].matrices()[:, ::-1]
        decoded = code.decoder.decode_batch(errors_first)
        right = near.words[::step].matrices().tolist()
        for place, (answer, word) in enumerate(zip(decoded, right, strict=True)):
            if answer is None or answer.codeword != word:
                rows = errors_first[place]
                return refuted(not_decoded, checked, index=near.indices[place * step], received=rows, route="batch")
        some = source.choices(range(len(wrong)), k=3) if near.spaces.rows > dimension else []
        places = range(len(wrong)) if small else some
        for route, place in itertools.product(_INNER, places):
            rows = near.spaces.matrix(place)
            if _answer(code, rows, route) != near.words.matrix(place):
                return refuted(not_decoded, checked, index=near.indices[place], received=rows, route=route)
        checked, dimension = checked + len(wrong), near.spaces.rows
    if checked and positions.start == 0 and subspace_count(code.q, code.n) * code.size <= _OFFER_ALL:
        everything = _offer_every_subspace(code)
        if everything.verdict != "verified":
            return everything
        offered = everything.checked
    decoders = ["batch", *(["long-word"] if all_as_long_words else []), *(_INNER if small else [])]
    outcome = verified(checked, decoders=decoders, subspaces_offered=offered)
    if checked:
        routes = "every decoder" if small else "decode_batch" if moderate else "the kernels of decode_batch"
        outcome.message = f"{routes}, refusals too" if offered else routes
        outcome.message += "; the kernels for long words" if all_as_long_words and not small else ""
    return outcome


def _trial_cost(case: Case) -> int:
    return case.k * case.n * (case.k + 20) * case.field.degree


@CLAIM.checker(
    "sampled",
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
    source, checked = random.Random(SEED), 0
    routes = ["batch", *_INNER, "as-written" if is_long(code.q, code.k, code.n) else "long-word"]
    for trial in range(max(3, min(60, 400_000 // _trial_cost(code.case))) if code.size else 0):
        index, erasures = source.randrange(code.size), source.randrange(code.k)
        errors = code.k - 1 - erasures + (trial % 3 == 2)
        rows = OperatorChannel(code.library, erasures, errors, source.getrandbits(64)).transmit(code.word(index).rows)
        for route in routes:
            if erasures + errors < code.k and not_decoded(code, index, rows, route):
                return refuted(not_decoded, checked, index=index, received=rows, route=route)
            if erasures + errors == code.k and not_refused(code, rows, route):
                return refuted(not_refused, checked, received=rows, route=route)
        checked += 1
    return verified(checked, seed=SEED, decoders=routes)


proved(CLAIM)
