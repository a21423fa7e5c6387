import itertools
import random
from collections import Counter

import pytest

from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.subspace import Subspace
from verify.kernels.cover import Cover
from verify.kernels.pairs import distance_counts
from verify.kernels.stack import Stack


def stack(words):
    return Stack.of(words[0].field, [word.rows for word in words])


@pytest.mark.parametrize(("q", "k", "n"), [(2, 2, 4), (2, 2, 5), (2, 3, 6), (3, 2, 4), (4, 2, 4), (3, 1, 2)])
@pytest.mark.parametrize("seed", range(3))
def test_the_search_agrees_with_brute_force_while_a_partial_spread_grows(q, k, n, seed):
    spaces, source = list(Grassmannian(GF(q), k, n)), random.Random(seed)
    addable, words = spaces, []
    while addable:
        words.append(source.choice(addable))
        addable = [space for space in addable if space.distance(words[-1]) == 2 * k]
        cover = Cover(stack(words))
        search = cover.search(10**9)
        assert cover.overlap() is None and cover.scan() == (len(spaces), len(addable)) and search.finished
        if addable:
            assert Subspace.span(GF(q), n, search.addable) in addable
    assert search.addable is None and search.excluded == len(spaces)
    assert len(cover.holes()) == cover.hole_count == ((q**n - 1) - len(words) * (q**k - 1)) // (q - 1)


def test_a_spent_budget_is_not_a_finished_search():
    search = Cover(stack([Grassmannian(GF(2), 2, 5)[0]])).search(1)
    assert search.addable is None and not search.finished


def test_an_overlap_names_two_words_and_a_common_vector():
    words = [Grassmannian(GF(3), 2, 4)[index] for index in (0, 129, 128)]
    (i, j), vector = Cover(stack(words)).overlap()
    assert i != j and any(vector) and vector in words[i] and vector in words[j]


@pytest.mark.parametrize(
    ("q", "k", "n"),
    [
        (2, 3, 6),
        (2, 4, 20),
        (2, 2, 63),
        (2, 2, 70),
        (2, 4, 64),
        (2, 5, 130),
        (16, 3, 20),
        (3, 3, 5),
        (4, 2, 4),
        (5, 2, 4),
        (9, 2, 3),
        (13, 3, 5),
        (17, 2, 4),
    ],
)
def test_distance_counts_agree_with_the_reference(q, k, n):
    spaces, source = Grassmannian(GF(q), k, n), random.Random(q + n)
    words = [spaces[source.randrange(source.choice([spaces.size, 20]))] for _ in range(45)]
    words += [spaces[spaces.size - 1 - i] for i in range(5)]
    words += [Subspace(q, (u + v).rows[-k:]) for u, v in itertools.pairwise(words[:10])]
    assert distance_counts(stack(words)) == Counter(u.distance(v) for u, v in itertools.combinations(words, 2))


@pytest.mark.parametrize(("q", "n", "through_a_point"), [(2, 7, 63), (3, 5, 40)])
def test_distance_counts_of_all_lines_span_several_blocks(q, n, through_a_point):
    lines = list(Grassmannian(GF(q), 2, n))
    meeting = len(lines) * (q + 1) * (through_a_point - 1) // 2
    assert distance_counts(stack(lines)) == {2: meeting, 4: len(lines) * (len(lines) - 1) // 2 - meeting}
