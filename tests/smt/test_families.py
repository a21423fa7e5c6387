"""The families that the solver ranges over hold the listed words, and no others."""

import itertools
import random

import pytest

from verify.algebra import GF, Subspace, matrix
from verify.codes import PartialSpreadCode
from verify.smt.families import families


def members(field, family):
    """Each member with its key, by trying all coefficients."""
    if not family.affine:
        return list(zip(family.indices, family.matrices, strict=True))
    base, *directions = family.matrices
    found = []
    for key in itertools.product(range(field.q), repeat=len(directions)):
        rows = base
        for c, direction in zip(key, directions, strict=True):
            rows = matrix.add_multiple(field, rows, c, direction)
        found.append((key, rows))
    return found


def recovered(field, words):
    found = families(field, list(enumerate(words)))
    return sorted((family.indices[key], rows) for family in found for key, rows in members(field, family))


@pytest.mark.parametrize("triple", [(2, 2, 5), (2, 2, 6), (3, 2, 4), (4, 1, 3)])
def test_any_list_of_words_is_recovered_even_with_repeats(triple):
    field = GF(triple[0])
    words = [Subspace(field, rows) for rows in PartialSpreadCode(*triple)]
    source = random.Random(0)
    lists = [source.sample(words, len(words))]
    for size in range(1, 10):
        lists += [source.choices(words[:9], k=size) for _ in range(20)]
    for listed in lists:
        assert recovered(field, listed) == [(index, word.rows) for index, word in enumerate(listed)]


def test_the_papers_code_is_an_affine_family_for_each_leading_block_and_the_last_word():
    words = [Subspace(3, rows) for rows in PartialSpreadCode(3, 2, 7)]
    found = families(GF(3), list(enumerate(words)))
    assert [(family.affine, family.size(3)) for family in found] == [(True, 3**5), (True, 3**3), (False, 1)]
