"""Packed binary rows against python-flint, and their decoder against Algorithm 2, by both multiplications."""

import random

import flint
import numpy as np
import pytest

from tests.support import spreadcheck
from verify.algebra import GF, matrix
from verify.algebra.polynomial import last_irreducibles
from verify.codes import Decoder, InputError, OperatorChannel, PartialSpreadCode, euclid
from verify.coding.batch_decoders import BinaryDecoder
from verify.coding.blocks import Blocks, DecodingRules
from verify.kernels import bit_rows


@pytest.mark.parametrize("n", [1, 63, 64, 65, 128, 200])
def test_ranks_of_any_columns(n):
    source = np.random.default_rng(n)
    batch = source.integers(2, size=(20, 12, 5)) @ source.integers(2, size=(20, 5, n)) % 2
    batch[:, :4] = source.random((20, 4, n)) < 0.02
    assert bit_rows.unpacked(bit_rows.packed(batch), n).tolist() == batch.tolist()
    for start in range(0, n, 21):
        for columns in (range(start, n), range(start, min(n, start + 64))):
            expected = [flint.nmod_mat(rows[:, columns].tolist(), 2).rank() for rows in batch]
            assert bit_rows.ranks(bit_rows.packed(batch), columns).tolist() == expected


def received_spaces(code, source):
    """At the edge of the radius and beyond it, and with errors that show in one block only."""
    k = code.k
    last_family = code.size - 2 - source.getrandbits(k)
    for message in (source.randrange(code.size), last_family, code.size - 1):
        word = code.encode(message)
        for erasures, errors in ((k // 2, (k - 1) // 2), (k // 2, (k + 1) // 2), (k - 1, 0)):
            yield OperatorChannel(code, erasures, errors, source.getrandbits(32)).transmit(word)
        for row in word[: (k - 1) // 2]:
            row[source.randrange(code.n)] ^= 1
        yield word
    yield matrix.identity(code.n)


@pytest.mark.parametrize("triple", [(2, 1, 70), (2, 21, 128), (2, 32, 127), (2, 33, 130), (2, 64, 193), (2, 65, 258)])
def test_both_multiplications_give_the_answers_of_algorithm_2(triple):
    _, k, n = triple
    dense = [next(last_irreducibles(GF(2), degree)) for degree in (k, k + n % k)] if k > 1 else []
    code = PartialSpreadCode(*triple, *dense)
    received = list(received_spaces(code, random.Random(0)))
    expected = Decoder(code, euclid).decode_batch(received)
    assert None in expected and any(expected)
    assert code.decode_batch(received) == expected
    assert BinaryDecoder(DecodingRules(Blocks(code)), portable=True).decode_all(received) == expected


def test_the_widest_block():
    code = PartialSpreadCode(2, 256, 512)
    message = 3**160
    received = OperatorChannel(code, 127, 128).transmit(code.encode(message))
    assert code.decode(received).message == message


def test_a_processor_without_the_instruction_decodes_too(tmp_path):
    arguments = ["simulate", "-q2", "-k40", "-n150", "--erasures=20", "--errors=19", "--trials=3"]
    done = spreadcheck(*arguments, env={"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)})
    assert (done.returncode, done.stdout) == (0, "3 trials: 3 decoded, 0 refused, 0 wrongly decoded\n")


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int32, ">i4", np.int64])
def test_an_array_of_any_integers_is_checked_before_it_is_packed(kind):
    code = PartialSpreadCode(2, 16, 102)
    array = np.asfortranarray(np.array([code[7], code[-1]], kind))
    assert [answer.message for answer in code.decode_batch(array)] == [7, code.size - 1]
    for entry in (2, -1):
        array[1, 3, 100] = np.array(entry).astype(kind)
        with pytest.raises(InputError, match="row 4, column 101 of received matrix 2"):
            code.decode_batch(array)


@pytest.mark.parametrize("kind", [list, tuple])
def test_a_generator_may_change_the_matrix_that_it_yielded(kind):
    code = PartialSpreadCode(2, 16, 102)

    def in_one_buffer():
        buffer = kind(code[0])
        for message in range(3):
            for row, new in zip(buffer, code[message], strict=True):
                row[:] = new
            yield buffer

    assert [answer.message for answer in code.decode_batch(in_one_buffer())] == [0, 1, 2]
