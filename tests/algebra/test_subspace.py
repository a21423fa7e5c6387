import numpy as np
import pytest
from hypothesis import given

from tests.support import KNOWN, digits, galois_field, matrices, triple
from verify.algebra import matrix
from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian, gaussian_binomial
from verify.algebra.subspace import Subspace


@given(matrices(rows=(1, 6)))
def test_echelon_form_agrees_with_galois(drawn):
    field, _, rows = drawn
    assert matrix.echelon(field, rows) == [r for r in galois_field(field.q)(rows).row_reduce().tolist() if any(r)]


def test_gf4_is_not_the_integers_modulo_4():
    assert matrix.rank(GF(4), [[1, 2], [2, 3]]) == 1


def test_dependent_tall_and_empty_input():
    assert Subspace.span(GF(2), 4, digits("0110", "0011", "0101", "0000", "0110")).rows == digits("0101", "0011")
    assert Subspace.span(GF(2), 4, []).dim == 0


@pytest.mark.parametrize(("modulus", "distance"), [("x^3+x+1", 0), ("x^3+x^2+1", 2)])
def test_the_modulus_matters(modulus, distance):
    field = GF(8, modulus)
    assert Subspace.span(field, 2, [[1, 2]]).distance(Subspace.span(field, 2, [[4, 3]])) == distance


@given(matrices(orders=[2, 3, 4], columns=(1, 4)))
def test_meet_and_dual_agree_with_sets_of_vectors(drawn):
    field, n, rows = drawn
    u, v = Subspace.span(field, n, rows[::2]), Subspace.span(field, n, rows[1::2])
    assert set(map(tuple, (u & v).vectors())) == set(map(tuple, u.vectors())) & set(map(tuple, v.vectors()))
    dots = {
        tuple(x): [matrix.product(field, [x], [[e] for e in row]) for row in u.basis] for x in matrix.vectors(field, n)
    }
    assert set(map(tuple, u.dual().vectors())) == {x for x, values in dots.items() if not np.any(values)}


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: str(triple(row)))
def test_the_number_of_k_spaces(row):
    q, k, n = triple(row)
    assert Grassmannian(GF(q), k, n).size == gaussian_binomial(n, k, q) == row["k_spaces"]


def test_the_gaussian_binomial_does_not_overflow():
    assert gaussian_binomial(np.int64(16), np.int64(8), np.int64(2)) == 63379954960524853651


@pytest.mark.parametrize(("q", "k", "n"), [(2, 2, 4), (3, 2, 3), (4, 1, 3), (2, 0, 3), (2, 3, 3)])
def test_the_numbering_is_a_bijection(q, k, n):
    field, spaces = GF(q), Grassmannian(GF(q), k, n)
    spans = {Subspace.span(field, n, np.reshape(entries, (k, n))) for entries in matrix.vectors(field, k * n)}
    assert set(spaces) == {space for space in spans if space.dim == k}
    assert [spaces.index(space) for space in spaces] == list(range(spaces.size))
