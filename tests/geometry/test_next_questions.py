"""`check` with a distance, with its holes, and with its group."""

import itertools
import json
import random

import pytest

from spreadcheck import GF, InputError, PartialSpreadCode, ReedSolomonLikeCode, Subspace, check, search
from tests.support import refusal, spreadcheck
from verify.algebra import Grassmannian, matrix
from verify.geometry import isomorphisms

LIFTED = ReedSolomonLikeCode(2, k=3, m=3, s=2)  # its minimum distance is 4


def run(words, *options, q=2):
    return spreadcheck("check", "-", *options, stdin=json.dumps({"q": q, "codewords": list(words)}))


@pytest.mark.parametrize(("q", "k", "n"), [(2, 3, 7), (3, 2, 5), (4, 2, 4), (2, 2, 9)])
def test_the_distance_and_its_witness_are_those_of_brute_force(q, k, n):
    source = random.Random(0)
    spaces = Grassmannian(GF(q), k, n)
    for size in (1, 2, 3, 4, 9, 30):
        words = [spaces[source.randrange(spaces.size)] for _ in range(size)]
        least = min((u.distance(v) for u, v in itertools.combinations(words, 2)), default=99)
        for distance in range(2 * k + 2):
            found = check(words, distance=distance)
            assert found.meets_distance == (least >= distance)
            if not found.meets_distance:
                i, j = found.witness["pair"]
                assert i < j and words[i].distance(words[j]) == found.witness["distance"] == least
                vector = found.witness["vector"]
                assert vector is None if least == 2 * k else any(vector) and vector in words[i] & words[j]


def test_the_exit_code_follows_the_distance_alone():
    assert [run(LIFTED, *options).returncode for options in ([], ["--distance=4"], ["--distance=5"])] == [1, 0, 1]
    done = run([*LIFTED, LIFTED[7]], "--distance=4")
    assert done.returncode == 1 and "no: codewords 7 and 64 (counting from 0) are at distance 0" in done.stdout
    undecided = search(2, 2, 5, size=5, maximal=True)
    assert [run(undecided, "--budget=0", *options).returncode for options in ([], ["--distance=4"])] == [3, 0]
    assert run(PartialSpreadCode(2, 2, 4)[:3], "--distance=5").returncode == 1
    assert "the distance" in refusal(run(LIFTED, "--distance=-1"))


@pytest.mark.parametrize("words", [PartialSpreadCode(4, 2, 5), PartialSpreadCode(3, 2, 4), LIFTED], ids=repr)
def test_the_holes_are_the_points_in_no_word(words):
    covered = {tuple(point) for word in words for point in Subspace(words.q, word).points()}
    everything = Subspace(words.q, matrix.identity(words.n)).points()
    assert check(words, holes=True).hole_points == sorted(point for point in everything if tuple(point) not in covered)


def test_long_lists_of_holes_are_for_json_and_longer_ones_are_refused():
    assert "[0, 0, 1, 0, 0]" in run(PartialSpreadCode(2, 2, 5), "--holes").stdout
    word = [[[1] + [0] * 6]]
    assert len(run(word, "--holes").stdout.splitlines()) < 20
    assert len(json.loads(run(word, "--holes", "--json").stdout)["hole_points"]) == 126
    assert not {"hole_points", "automorphisms", "meets_distance"} & set(json.loads(run(word, "--json").stdout))
    for n, limit in ((21, "1,000,000"), (40, "points in the space")):
        assert limit in refusal(run([[[1] + [0] * (n - 1)]], "--holes"))


def test_the_group_is_that_of_brute_force():
    field = GF(2)
    words = {Subspace(2, [row]) for row in ([1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1])}
    matrices = [rows for rows in itertools.product(matrix.vectors(field, 3), repeat=3) if matrix.rank(field, rows) == 3]
    order = sum({Subspace(2, matrix.product(field, word.rows, rows)) for word in words} == words for rows in matrices)
    assert check(list(words), group=True).automorphisms == order
    done = run(PartialSpreadCode(3, 2, 4), "--group", "--json", q=3)
    assert (done.returncode, json.loads(done.stdout)["automorphisms"]) == (0, 5760)  # |GammaL(2,9)| / 2


def test_a_group_that_is_not_found_is_undecided_or_refused(monkeypatch):
    done = run(PartialSpreadCode(2, 2, 4), "--group", "--seconds=0.001", "--json")
    assert (done.returncode, json.loads(done.stdout)["automorphisms"]) == (3, None) and "stopped" in done.stderr
    assert "which was not asked for" in refusal(run(LIFTED, "--seconds=5"))
    assert "2,100 points" in refusal(run(PartialSpreadCode(2, 6, 12), "--group"))
    monkeypatch.setattr(isomorphisms, "has_igraph", lambda: False)
    with pytest.raises(InputError, match="pip install igraph"):
        check(LIFTED, group=True)
