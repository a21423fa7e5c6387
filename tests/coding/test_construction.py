import numpy as np
import pytest

from tests.support import KNOWN, digits, theorem_13, triple
from verify.algebra.gf import GF
from verify.algebra.parameters import Parameters, construction_size, decodable_count
from verify.algebra.subspace import Subspace
from verify.codes import InputError, PartialSpreadCode
from verify.coding.construction import checked_block


@pytest.mark.parametrize(
    "arguments",
    [
        (2, 1, 3),
        (2, 2, 7),
        (2, 3, 8),
        (2, 2, 8),
        (3, 2, 5),
        (4, 2, 5),
        (9, 1, 3),
        (2, 3, 7, "x^3+x^2+1", "x^4+x^3+1"),
    ],
)
def test_the_code_is_that_of_theorem_13(arguments):
    code = PartialSpreadCode(*arguments)
    words = [Subspace.span(GF(code.q), code.n, word) for word in code]
    assert set(words) == theorem_13(code.q, code.k, code.n, code.p, code.p_prime) and len(set(words)) == code.size
    assert code.codewords().tolist() == list(code) == [word.rows for word in words]
    assert [code.message(word[::-1]) for word in code] == list(range(code.size))


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: str(triple(row)))
def test_known_counts(row):
    t = Parameters(*triple(row))
    assert PartialSpreadCode(*triple(row)).size == construction_size(t) == row["size"]
    assert decodable_count(t) == row["decodable"]


def test_sizes_do_not_overflow():
    assert PartialSpreadCode(np.int64(2), np.int64(3), np.int64(64)).size == 2635249153387078801


def test_irreducible_need_not_be_primitive():
    quartic = "x^4+x^3+x^2+x+1"
    assert len(np.unique(PartialSpreadCode(2, 4, 8, quartic, quartic).codewords(), axis=0)) == 17
    assert len(np.unique(PartialSpreadCode(5, 1, 2, "x", "x").codewords(), axis=0)) == 6


def test_the_companion_matrix_is_neither_transposed_nor_reversed():
    assert digits("100010", "010001", "001110") in list(PartialSpreadCode(2, 3, 6, p_prime="x^3+x+1"))


def test_messages_are_frozen():
    code = PartialSpreadCode(2, 2, 7)
    assert code.encode(1) == digits("1010000", "0101000")  # A_2 = I, A = 0
    assert code.encode(4) == digits("1000010", "0100001")  # A_2 = 0, A = I
    assert code.encode(32) == digits("0010000", "0001000")


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: PartialSpreadCode(2, 2, 4, p="x^2+1"), r"factor x\+1"),
        (lambda: PartialSpreadCode(2, 2, 5, p_prime="x^2+x+1"), "degree 3"),
        (lambda: PartialSpreadCode(3, 2, 4, p="2x^2+2"), "monic"),
        (lambda: PartialSpreadCode(4, 2, 4, modulus="x^2+1"), "modulus"),
        (lambda: PartialSpreadCode(2, 3, 5), "n >= 2k"),
        (lambda: PartialSpreadCode(2, 0, 5), "at least 1"),
        (lambda: PartialSpreadCode(2, 2, 10**12), "limit"),
        (lambda: PartialSpreadCode(2, 300, 600), "limit"),
        (lambda: PartialSpreadCode(2, 16, 100).codewords(), "too large to list"),
        (lambda: PartialSpreadCode(2, 2, 7).encode(41), "from 0 to 40"),
        (lambda: PartialSpreadCode(2, 2, 7).encode(-1), "from 0 to 40"),
        (lambda: PartialSpreadCode(2, 2, 7).encode(10**9000), "from 0 to 40"),
        (lambda: PartialSpreadCode(2, 2, 4).message(digits("1000", "0010")), "do not span a codeword"),
    ],
)
def test_bad_input_is_named(action, cause):
    with pytest.raises(InputError, match=cause):
        action()


def test_a_block_may_have_exactly_2_to_the_1024_elements():
    checked_block(65536, 64, "k")
    with pytest.raises(InputError, match="1024"):
        checked_block(65536, 65, "k")
