import random

import numpy as np
import pytest

from tests.support import digits
from verify.algebra.gf import GF
from verify.algebra.grassmannian import all_subspaces
from verify.algebra.subspace import Subspace
from verify.codes import (
    Decoded,
    Decoder,
    DecodingFailure,
    InputError,
    OperatorChannel,
    PartialSpreadCode,
    ReedSolomonLikeCode,
    euclid,
    koetter_kschischang,
    simulate,
)


def nearest(code, radius):
    """Every subspace, with the answer of a search through all codewords."""
    field = GF(code.q)
    words = [Subspace.span(field, code.n, word) for word in code]
    for space in all_subspaces(field, code.n):
        distance, message = min((word.distance(space), message) for message, word in enumerate(words))
        yield space.rows, Decoded(message, words[message].rows, distance) if distance <= radius else None


def attempt(decoder, rows):
    try:
        return decoder.decode(rows)
    except DecodingFailure:
        return None


@pytest.mark.parametrize(
    ("triple", "decodable"),
    [((2, 1, 3), 7), ((2, 2, 5), 99), ((2, 2, 6), 399), ((2, 3, 6), 1143), ((3, 2, 4), 90), ((4, 2, 4), 187)],
)
def test_every_decoder_agrees_with_nearest_codeword_search(triple, decodable):
    code = PartialSpreadCode(*triple)
    received, expected = map(list, zip(*nearest(code, code.k - 1), strict=True))
    assert sum(answer is not None for answer in expected) == decodable
    assert Decoder(code).decode_batch(received) == expected
    for inner in (koetter_kschischang, euclid):
        assert [attempt(Decoder(code, inner), rows) for rows in received] == expected


def test_the_edge_of_the_radius_at_2_3_7():
    answers = Decoder(PartialSpreadCode(2, 3, 7)).decode_batch(space.rows for space in all_subspaces(GF(2), 7))
    assert (len(answers), sum(answer is not None for answer in answers)) == (29212, 4675)


@pytest.mark.parametrize("triple", [(2, 16, 100), (2, 64, 200), (3, 7, 40), (9, 5, 23), (256, 8, 67), (65536, 2, 5)])
def test_messages_survive_the_worst_correctable_noise(triple):
    code, source = PartialSpreadCode(*triple), random.Random(1)
    for erasures, message in [
        (0, source.randrange(code.size)),
        (code.k // 2, code.size - 2),
        (code.k - 1, code.size - 1),
    ]:
        received = OperatorChannel(code, erasures, code.k - 1 - erasures, seed=erasures).transmit(code.encode(message))
        expected = Decoded(message, code.encode(message), code.k - 1)
        assert Decoder(code).decode(received) == Decoder(code, euclid).decode(received) == expected
        assert Decoder(code).decode_batch([received]) == [expected]


def test_rows_past_the_first_k_are_used():
    rows = digits("000100", "000010", "100000", "010000", "001000")
    decoder = Decoder(PartialSpreadCode(2, 3, 6))
    assert decoder.decode(rows).codeword == digits("100000", "010000", "001000")
    assert decoder.decode(rows[:3]).codeword == digits("000100", "000010", "000001")


def test_batches_take_arrays_and_tall_or_empty_matrices():
    code = PartialSpreadCode(3, 2, 7)
    decoder, everything = Decoder(code), np.eye(7, dtype=int).tolist() * 3
    assert [answer.message for answer in decoder.decode_batch(code.codewords())] == list(range(code.size))
    assert decoder.decode_batch([code.encode(5) * 20, [], everything]) == [
        Decoded(5, code.encode(5), 0),
        None,
        None,
    ]
    assert decoder.decode_batch([]) == []


def test_a_wrong_inner_decoder_cannot_cause_a_wrong_answer():
    code = PartialSpreadCode(2, 2, 5)
    with pytest.raises(DecodingFailure):
        Decoder(code, lambda extension, rows: [1, 0, 0]).decode(code.encode(2))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[1, 0, 0]], "row 1 of .* has 3 entries, not n = 4"),
        ([[0, 0, 2, 0]], r"column 3 of .* outside GF\(2\)"),
        ([[0, 0, 0.5, 0]], "must be an integer"),
        ([1, 0, 0, 0], "list of rows"),
    ],
)
def test_bad_matrices_are_named(rows, cause):
    decoder = Decoder(PartialSpreadCode(2, 2, 4))
    for action in (
        decoder.decode,
        lambda r: decoder.decode_batch([r]),
        lambda r: decoder.decode_batch(np.array([r])),
    ):
        with pytest.raises(InputError, match=cause):
            action(rows)


@pytest.mark.parametrize(("q", "k", "m", "s"), [(2, 3, 3, 1), (2, 2, 3, 2), (3, 2, 2, 1), (2, 2, 3, 1)])
def test_reed_solomon_like_decoding_agrees_with_nearest_codeword_search(q, k, m, s):
    code = ReedSolomonLikeCode(q, k, m, s)
    for rows, expected in nearest(code, k - s):
        assert attempt(code, rows) == expected


@pytest.mark.parametrize("s", range(1, 7))
def test_reed_solomon_like_codes_correct_up_to_their_radius(s):
    points = np.triu(np.full((6, 8), 2)).tolist()
    code = ReedSolomonLikeCode(4, 6, 8, s, points=points)
    for erasures in range(7 - s):
        message = random.Random(erasures).randrange(code.size)
        received = OperatorChannel(code, erasures, 6 - s - erasures, seed=s).transmit(code.encode(message))
        assert code.decode(received).message == message


@pytest.mark.parametrize(("erasures", "errors"), [(0, 0), (1, 2), (3, 0), (3, 5), (0, 5)])
def test_the_channel_loses_and_adds_exactly_what_it_is_told(erasures, errors):
    code = PartialSpreadCode(3, 3, 8)
    outputs = [OperatorChannel(code, erasures, errors, seed).transmit(code.encode(7)) for seed in (1, 1)]
    sent, received = (Subspace.span(GF(3), 8, rows) for rows in (code.encode(7), outputs[0]))
    assert ((sent & received).dim, received.dim) == (3 - erasures, 3 - erasures + errors)
    assert outputs[0] == outputs[1] != code.encode(7)


def test_simulations_tell_refused_from_wrong():
    code = PartialSpreadCode(2, 2, 5)
    assert simulate(code, 1, 0, 50).decoded == 50
    beyond = simulate(code, 2, 1, 200)  # a random point off the codeword: a hole, or in another word
    assert beyond.decoded == 0 and 0 < beyond.refused < beyond.wrong and beyond.refused + beyond.wrong == 200


def test_a_bad_matrix_in_a_batch_is_named_by_its_place_from_1():
    with pytest.raises(InputError, match="received matrix 2"):
        Decoder(PartialSpreadCode(2, 2, 4)).decode_batch([[[1, 0, 0, 0]], [[1, 0, 0, 2]]])
