"""The definitions against which the library is held."""

import numpy as np
import pytest

from tests.support import digits, galois_field
from verify.algebra.gf import GF
from verify.checking.definitions import Scalars, Theorem13


@pytest.mark.parametrize("q", [5, 8, 9, 27])
def test_the_definitions_arithmetic_is_that_of_galois(q):
    scalars, elements = Scalars(q, GF(q).modulus), galois_field(q).elements
    assert [[scalars.mul(a, b) for b in range(q)] for a in range(q)] == np.multiply.outer(elements, elements).tolist()
    assert [[scalars.add(a, b) for b in range(q)] for a in range(q)] == np.add.outer(elements, elements).tolist()


def test_the_definition_has_the_companion_matrix_of_example_16():
    assert Theorem13(Scalars(2, (1, 1)), 3, 6, (1, 1, 0, 1), (1, 1, 0, 1)).codeword(2) == digits(
        "100010", "010001", "001110"
    )
