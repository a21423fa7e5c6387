"""`check` and `bounds`."""

import itertools
import random
from collections import Counter

import pytest

from tests.support import KNOWN, digits, triple
from verify.algebra.gf import GF
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.subspace import Subspace
from verify.codes import PartialSpreadCode, bounds, check


def vectors(space):
    return {tuple(vector) for vector in space.vectors() if any(vector)}


@pytest.mark.parametrize(("q", "k", "n"), [(2, 2, 4), (2, 2, 5), (3, 2, 4), (4, 2, 4), (2, 3, 5), (2, 3, 6), (5, 1, 2)])
@pytest.mark.parametrize("seed", range(4))
def test_every_answer_agrees_with_sets_of_vectors(q, k, n, seed):
    source, spaces = random.Random(seed), {space: vectors(space) for space in Grassmannian(GF(q), k, n)}
    words = source.choices(list(spaces), k=6) if seed == 0 else []
    for space in source.sample(list(spaces), len(spaces)) if seed else []:
        words += [space] * all(spaces[space].isdisjoint(spaces[word]) for word in words)
    words = words[: max(1, len(words) - (seed == 1))]
    found, covered = check([word.rows for word in words], q), set().union(*map(spaces.get, words))

    dimension = {q**d - 1: d for d in range(k + 1)}
    pairs = Counter(2 * (k - dimension[len(spaces[u] & spaces[v])]) for u, v in itertools.combinations(words, 2))
    assert (found.size, found.distances, found.min_distance) == (len(words), pairs, min(pairs, default=None))
    assert found.holes == (q**n - 1 - len(covered)) // (q - 1)
    assert found.partial_spread == (set(pairs) <= {2 * k})
    if not found.partial_spread:
        i, j = found.witness["pair"]
        assert (
            found.maximal is None and i != j and tuple(found.witness["vector"]) in spaces[words[i]] & spaces[words[j]]
        )
    elif addable := [space for space in spaces if covered.isdisjoint(spaces[space])]:
        assert found.maximal is False and Subspace.span(GF(q), n, found.witness["addable"]) in addable
    else:
        assert (found.maximal, found.witness) == (True, None)


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: str(triple(row)))
def test_the_papers_codes(row):
    found = check(PartialSpreadCode(*triple(row)).codewords(), row["q"])
    assert (found.size, found.holes, found.maximal) == (row["size"], row["holes"], True)
    assert found.bounds.construction == row["size"]


def test_one_word_listed_twice_names_both_places():
    found = check([digits("0110", "0011"), digits("1000", "0100"), digits("0101", "0011")], 2)
    assert (found.partial_spread, found.min_distance, found.witness["pair"]) == (False, 0, [0, 2])


@pytest.mark.parametrize(("modulus", "disjoint"), [("x^3+x+1", False), ("x^3+x^2+1", True)])
def test_the_modulus_matters_and_is_stated(modulus, disjoint):
    found = check([[[1, 2]], [[4, 3]]], 8, modulus=modulus)
    assert found.partial_spread == disjoint and modulus in found.understood


def test_a_spent_budget_is_undecided():
    words = PartialSpreadCode(2, 3, 8).codewords()[:, :, ::-1]
    assert check(words, 2, budget=1).maximal is None
    assert check(words, 2).maximal is True


def test_a_few_words_of_a_huge_space():
    code = PartialSpreadCode(3, 7, 40)
    found = check([code.encode(message) for message in (0, 1, 10**9)], 3)
    assert (found.distances, found.maximal, found.holes) == ({14: 3}, False, (3**40 - 1 - 3 * (3**7 - 1)) // 2)


@pytest.mark.parametrize(
    ("parameters", "construction", "drake_freeman", "upper", "optimal"),
    [
        ((2, 3, 8), 33, 34, 34, False),
        ((2, 4, 11), 129, 133, 132, None),
        ((3, 3, 8), 244, 248, 248, None),
        ((2, 6, 16), 1025, 1033, 1032, None),
        ((2, 6, 17), 2049, 2067, 2066, None),
    ],
)
def test_published_bounds(parameters, construction, drake_freeman, upper, optimal):
    known = bounds(*parameters)
    assert (known.construction, known.upper, known.optimal) == (construction, upper, optimal)
    assert [(b.value, b.checked_by) for b in known.bounds if "Drake" in b.source] == [(drake_freeman, None)]


@pytest.mark.parametrize(
    ("parameters", "size"),
    [((2, 3, 7), 17), ((3, 3, 7), 82), ((2, 4, 9), 33), ((2, 3, 6), 9), ((2, 3, 64), 2635249153387078801)],
)
def test_where_the_construction_is_optimal(parameters, size):
    known = bounds(*parameters)
    assert (known.lower, known.upper, known.optimal) == (size, size, True)
