import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import galois_field, matrices
from verify.algebra import matrix
from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian, all_subspaces
from verify.algebra.subspace import Subspace
from verify.kernels.ball import Ball
from verify.kernels.stack import Stack, every_space, point_vectors


@given(st.one_of(matrices(rows=(1, 6)), matrices([2], (1, 9)), matrices([2], (1, 4), (61, 66))))
def test_echelon_forms_agree_with_the_reference_and_galois(drawn):
    field, n, rows = drawn
    stack, expected = Stack.of(field, [rows] * 9), matrix.echelon(field, rows)
    assert stack.ranks().tolist() == [len(expected)] * 9
    assert stack.echelon().matrix(8) == expected + matrix.zeros(len(rows) - len(expected), n)
    assert stack.echelon().matrix(0) == galois_field(field.q)(rows).row_reduce().tolist()
    assert stack.matrix(3) == rows


@given(st.one_of(matrices(rows=(1, 4), columns=(4, 7)), matrices([2], (1, 3), (62, 66))))
def test_projections_agree_with_the_reference(drawn):
    field, n, rows = drawn
    spans = range(2, n), range(3)
    assert Stack.of(field, [rows]).project(*spans).matrix(0) == matrix.columns(rows, *spans)


def test_gf4_is_not_the_integers_modulo_4():
    assert Stack.of(GF(4), [[[1, 2], [2, 3]]]).ranks().tolist() == [1]


@pytest.mark.parametrize(("q", "k", "n"), [(2, 3, 6), (2, 1, 4), (2, 4, 4), (3, 2, 4), (4, 2, 4), (9, 1, 3)])
def test_numbered_spaces_and_their_points_agree_with_the_reference(q, k, n):
    spaces = Grassmannian(GF(q), k, n)
    stack = Stack.numbered(spaces, np.arange(spaces.size))
    assert stack.matrices().tolist() == [space.rows for space in spaces]
    for numbers, space in zip(stack.points().T, spaces, strict=True):
        assert sorted(point_vectors(GF(q), n, numbers).tolist()) == sorted(space.points())


@pytest.mark.parametrize(("q", "k", "n"), [(2, 1, 3), (2, 2, 5), (2, 3, 6), (3, 2, 4), (4, 2, 4), (3, 3, 5), (2, 4, 6)])
def test_the_ball_is_what_a_full_scan_finds(q, k, n):
    field, ball = GF(q), Ball(GF(q), k, n)
    spaces = Grassmannian(field, k, n)
    centres = [spaces[index] for index in (0, spaces.size // 3, spaces.size * 5 // 6, spaces.size - 1)]
    words = Stack.of(field, [centre.rows for centre in centres])
    generated = []
    for positions in (range(ball.size // 3), range(ball.size // 3, ball.size)):
        for near in ball.around(words, positions):
            assert np.array_equal(near.codewords.matrices(), words[near.indices].matrices())
            generated += zip(
                near.indices.tolist(), (Subspace.span(field, n, m) for m in near.spaces.matrices()), strict=True
            )
    scanned = {(i, x) for x in all_subspaces(field, n) for i, v in enumerate(centres) if v.distance(x) < k}
    assert set(generated) == scanned and len(generated) == len(scanned)


@pytest.mark.parametrize(("q", "n"), [(2, 1), (2, 4), (2, 6), (3, 3)])
@pytest.mark.parametrize("size", [1, 5, 1000])
def test_every_space_is_listed_once(q, n, size):
    for k in range(n + 1):
        listed = [rows for batch in every_space(GF(q), k, n, size) for rows in batch.matrices().tolist()]
        assert sorted(listed) == sorted([list(row) for row in space.rows] for space in Grassmannian(GF(q), k, n))
