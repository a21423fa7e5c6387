"""`SubspaceCode`, `read_code` and `Grassmannian`, against plain brute force."""

import itertools
import json
import pickle
import random

import numpy as np
import pytest

from spreadcheck import (
    GF,
    Decoder,
    DecodingFailure,
    Grassmannian,
    InputError,
    OperatorChannel,
    PartialSpreadCode,
    ReedSolomonLikeCode,
    Subspace,
    SubspaceCode,
    certify,
    check,
    compare,
    search,
    simulate,
)
from tests.support import refusal, spreadcheck
from verify.algebra import all_subspaces
from verify.kernels import subspaces


def greedy(q, k, n, distance, seed=0):
    spaces = list(Grassmannian(q, k, n))
    random.Random(seed).shuffle(spaces)
    chosen = []
    for space in spaces:
        if all(space.distance(other) >= distance for other in chosen):
            chosen.append(space)
    return chosen


LISTS = {
    "distance below 2k": lambda: greedy(2, 3, 6, 4)[:20],
    "n < 2k": lambda: greedy(2, 3, 5, 4),
    "n < 2k, odd": lambda: greedy(3, 3, 4, 2),
    "an extension field": lambda: greedy(4, 2, 4, 4),
    "one codeword": lambda: greedy(3, 2, 4, 4)[:1],
    "one binary codeword": lambda: greedy(2, 2, 5, 4)[:1],
    "a repeat": lambda: greedy(2, 2, 4, 4) * 2,
    "more than a block of lanes": lambda: Grassmannian(2, 2, 6)[:260],
}


@pytest.mark.parametrize("name", LISTS)
def test_every_subspace_decodes_as_by_brute_force(name):
    spaces = LISTS[name]()
    code = SubspaceCode(spaces[0].field, spaces)
    least = min((U.distance(V) for U, V in itertools.combinations(spaces, 2)), default=None)
    assert code.min_distance == least
    received = all_subspaces(code.field, code.n)[:: 1 if code.size < 100 else 5]
    expected = []
    for space in received:
        near = [i for i, V in enumerate(spaces) if least is None or 2 * space.distance(V) < least]
        expected.append((near[0], spaces[near[0]].rows, space.distance(spaces[near[0]])) if near else None)
    answers = Decoder(code).decode_batch(received)
    assert [answer and (answer.message, answer.codeword, answer.distance) for answer in answers] == expected
    for space, answer in list(zip(received, answers, strict=True))[::37]:
        if answer:
            assert code.decode(space.rows * 9) == answer
        else:
            with pytest.raises(DecodingFailure):
                code.decode(space.rows * 9)


def test_long_binary_rows_decode_as_the_algebraic_code_does():
    algebraic = PartialSpreadCode(2, 3, 70)
    messages = [0, 5, 2**60, algebraic.size - 1]
    code = SubspaceCode(2, [algebraic[message] for message in messages])
    channel = OperatorChannel(code, erasures=1, errors=1)
    assert [code.decode(channel.transmit(rows)).message for rows in code] == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "code", [PartialSpreadCode(3, 2, 5), ReedSolomonLikeCode(4, 2, 2, 2), ReedSolomonLikeCode(3, 3, 3, 1)]
)
def test_an_algebraic_code_is_a_subspace_code(code):
    spaces = [Subspace(code.q, rows) for rows in code]
    listed = SubspaceCode(code.q, spaces)
    assert isinstance(code, SubspaceCode) and code.field is GF(code.q) and code.subspaces() == spaces
    assert code.min_distance == min(U.distance(V) for U, V in itertools.combinations(spaces, 2))
    assert code.dual().subspaces() == [space.dual() for space in spaces]
    assert listed == code == pickle.loads(pickle.dumps(listed)) and hash(listed) == hash(code)
    assert listed != SubspaceCode(code.q, spaces[::-1])


def test_a_subclass_with_codewords_of_its_own_is_judged_by_them():
    class Faulty(PartialSpreadCode):
        def encode(self, message):
            return super().encode(max(message, 1))

    assert Faulty(2, 2, 4).min_distance == check(Faulty(2, 2, 4)).min_distance == 0


def test_a_code_does_not_change_with_the_array_that_it_came_from_or_gave():
    given = PartialSpreadCode(3, 2, 4).codewords()
    code = SubspaceCode(3, given)
    given[:] = 0
    code.codewords()[:] = 0
    assert list(code) == list(PartialSpreadCode(3, 2, 4))


@pytest.mark.parametrize(
    ("codewords", "cause"),
    [
        ([], "at least one codeword"),
        ("code.json", "must be a list of matrices"),
        ([[[1, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 0, 0]]], "codeword 1 has dimension 1"),
        ([[[1, 0]], [[1, 0, 0]]], "row 1 of codeword 1 has 3 entries"),
        ([[[1, 2]]], "outside GF"),
        (np.array([[[1, -1]]]), "outside GF"),
        (np.ma.array([[[1, 1]]], mask=[[[0, 1]]]), "must be an integer"),
        ([[[0, 0]]], "zero space"),
        ([[1, 0], [0, 1]], "must be a list of rows"),
        ([[itertools.repeat(0)]], "limit"),
        (Grassmannian(2, 10, 30), "limit"),
        (PartialSpreadCode(2, 64, 200), "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_code_is_refused(codewords, cause):
    with pytest.raises(InputError, match=cause):
        SubspaceCode(2, codewords)


def test_limits_come_before_the_listing(tmp_path, monkeypatch):
    monkeypatch.setattr(PartialSpreadCode, "_listed", lambda code: pytest.fail("the code was listed"))
    code = PartialSpreadCode(2, 2, 21)
    for call in (lambda: certify(code, tmp_path), lambda: check(code, group=True), code.dual, lambda: check(code, 3)):
        with pytest.raises(InputError):
            call()


def test_whatever_takes_a_code_takes_any():
    found = search(2, 2, 5, size=7, maximal=True)
    for code in (found, found.code, SubspaceCode(2, found)):
        assert check(code).maximal and compare(code, found.codewords, 2).equivalent
        assert simulate(code, errors=1, trials=20).decoded == 20
        assert Decoder(code).decode(OperatorChannel(code, erasures=1).transmit(code[3])).message == 3


@pytest.mark.parametrize(
    ("q", "k", "n", "distance"), [(2, 3, 6, 4), (2, 4, 6, 4), (3, 2, 4, 2), (2, 3, 5, 3), (4, 2, 3, 2)]
)
def test_maximality_at_a_distance(q, k, n, distance):
    maximal = greedy(q, k, n, distance)
    assert check(maximal, distance=distance).maximal_at_distance is True
    for left_out in (0, len(maximal) - 1):
        others = maximal[:left_out] + maximal[left_out + 1 :]
        found = check(others, distance=distance)
        addable = Subspace(q, found.addable_at_distance)
        assert found.maximal_at_distance is False and addable.dim == k
        assert min(addable.distance(space) for space in others) >= distance
    assert check(maximal, distance=distance + 2).maximal_at_distance is None


def test_a_spent_budget_decides_nothing():
    assert check(greedy(2, 3, 6, 4), distance=4, budget=5000).maximal_at_distance is None


@pytest.mark.parametrize(("q", "t", "k", "n"), [(2, 2, 3, 5), (3, 1, 2, 4), (4, 2, 2, 3)])
def test_the_numbers_of_subspaces_are_those_of_the_grassmannian(q, t, k, n):
    code = SubspaceCode(q, list(Grassmannian(q, k, n))[::7])
    for space, numbers in zip(code.subspaces(), subspaces.numbers(code.stack, t).tolist(), strict=True):
        assert sorted(numbers) == [i for i, small in enumerate(Grassmannian(q, t, n)) if small <= space]


def test_a_grassmannian_is_a_sequence():
    lines = Grassmannian(3, 2, 4)
    assert len(lines) == len(set(lines)) == 130 and lines[-2:] == list(lines)[-2:]
    assert Subspace(GF(9), lines[3].rows) not in lines and "line" not in lines and lines[3].rows in lines
    with pytest.raises(IndexError):
        lines[130]
    assert list(Grassmannian(2, 3, 2)) == []
    huge = Grassmannian(2, 30, 70)
    assert huge.index(huge[10**100]) == 10**100
    for arguments in ((6, 1, 2), (2, -1, 2), (2, 1.5, 3), (2, 1000, 2000)):
        with pytest.raises(InputError):
            Grassmannian(*arguments)


def test_the_commands_take_a_code_file(tmp_path):
    code = ReedSolomonLikeCode(2, 3, 3, 2)
    file = tmp_path / "code.txt"
    file.write_text("\n\n".join("\n".join(" ".join(map(str, row)) for row in rows) for rows in code))
    assert "give -q" in refusal(spreadcheck("encode", "--code", file, 0))
    assert json.loads(spreadcheck("encode", "--code", file, "-q2", 9, "--json").stdout)["codeword"] == code[9]
    done = spreadcheck("decode", "--code", file, "-q2", "-", "--json", stdin=f"{code[9][:2]}\n{code[9][:1]}\n")
    assert done.returncode == 1 and [json.loads(line)["message"] for line in done.stdout.splitlines()] == [9, None]
    done = spreadcheck("simulate", "--code", file, "-q2", "--errors=2", "--trials=30", "--json")
    assert done.returncode == 0 and json.loads(done.stdout)["decoded"] == 0
    assert json.loads(spreadcheck("convert", file, "-q2").stdout) == {"q": 2, "k": 3, "n": 6, "codewords": list(code)}
    assert (
        json.loads(spreadcheck("check", file, "-q2", "--distance=4", "--json").stdout)["maximal_at_distance"] is False
    )
    assert "-n" in refusal(spreadcheck("encode", "-q2", "-k2", 0))
    assert "--p " in refusal(spreadcheck("encode", "--code", file, "--p=x+1", 0))
    assert "n is 5" in refusal(spreadcheck("simulate", "--code", file, "-q2", "-n5"))


def test_convert_prints_what_build_does():
    options = ["-q8", "-k2", "-n4", "--modulus=x^3+x^2+1"]
    text = spreadcheck("build", *options, "--format=magma").stdout
    assert spreadcheck("convert", "-", stdin=text).stdout == spreadcheck("build", *options).stdout
