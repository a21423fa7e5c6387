"""The arithmetic of long rows against galois, and the decoder of long words against Algorithm 2."""

import random

import numpy as np
import pytest

from tests.support import galois_field
from verify.algebra import GF, matrix
from verify.codes import Decoder, InputError, OperatorChannel, PartialSpreadCode, Subspace, euclid
from verify.kernels import lists


@pytest.mark.parametrize("q", [2, 3, 4, 9, 127, 131, 256, 65521, 65536])
def test_long_rows(q):
    field, theirs, source = GF(q), galois_field(q), random.Random(q)
    for entries in (range(q), [q - 1]):  # the second gives the largest sums
        left, right = ([source.choices(entries, k=n) for _ in range(rows)] for rows, n in ((3, 21), (21, 70)))
        product = lists.product(field, left, right)
        assert product == (theirs(left) @ theirs(right)).tolist()
        assert lists.echelon(field, product) == list(filter(any, theirs(product).row_reduce().tolist()))


@pytest.mark.parametrize("triple", [(2, 16, 102), (2, 4, 150), (3, 8, 45), (4, 6, 41), (9, 5, 23), (65521, 3, 20)])
def test_errors_that_show_only_in_late_blocks(triple):
    """Each error is a vector of the word with one entry changed, so it agrees with all the blocks before that."""
    code, source = PartialSpreadCode(*triple), random.Random(0)
    field, (q, k, n), received = GF(code.q), triple, []
    for _ in range(40):
        word = code.encode(
            source.randrange(code.size) if source.random() < 0.5 else code.size - 1 - source.randrange(q**k)
        )
        kept = source.randint(1, k)
        rows = [matrix.combination(field, source.choices(range(q), k=k), word, n) for _ in range(2 * kept)]
        for row in rows[: kept - source.randint(0, 1)]:
            row[source.randrange(n)] = source.randrange(q)
        received.append(rows[: len(rows) - source.randint(0, 1)])
    expected = Decoder(code, euclid).decode_batch(received)
    assert None in expected and any(expected)
    assert Decoder(code).decode_batch(received) == expected
    assert [Decoder(code).decode(rows) for rows, right in zip(received, expected, strict=True) if right] == list(
        filter(None, expected)
    )


def test_a_seed_gives_the_same_transmission_with_either_arithmetic(monkeypatch):
    code = PartialSpreadCode(9, 5, 23)
    compiled = OperatorChannel(code, 2, 2, seed=1).transmit(np.array(code.encode(77)))
    monkeypatch.setattr("verify.coding.channel.is_long", lambda *triple: False)
    assert OperatorChannel(code, 2, 2, seed=1).transmit(code.encode(77)) == compiled


@pytest.mark.parametrize("triple", [(4, 2, 4), (4, 8, 67)])
def test_a_masked_entry_and_a_space_over_another_field_are_refused(triple):
    code = PartialSpreadCode(*triple)
    masked = np.ma.array(code.encode(5))
    masked[0, 0] = np.ma.masked
    for rows in (masked, list(masked), Subspace(5, code.encode(5))):
        for call in (Decoder(code).decode, lambda rows: Decoder(code).decode_batch([rows])):
            with pytest.raises(InputError):
                call(rows)
