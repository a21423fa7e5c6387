"""Codes behave as Python's own objects do, and what takes one kind of code takes the other."""

import copy
import doctest
import inspect
import itertools
import pickle
import subprocess
import sys

import pytest

import spreadcheck
import verify.codes
from spreadcheck import (
    GF,
    Decoder,
    ExtensionField,
    Grassmannian,
    Group,
    InputError,
    OperatorChannel,
    PacketChannel,
    PartialSpreadCode,
    ReedSolomonLikeCode,
    Subspace,
    SubspaceCode,
    bounds,
    certify,
    check,
    classify,
    compare,
    euclid,
    search,
    simulate,
)
from tests.support import ROOT, theorem_13
from verify.algebra.polynomial import irreducibles

HUGE = PartialSpreadCode(2, 64, 200)
SMALL_CODES = [PartialSpreadCode(3, 2, 4), PartialSpreadCode(2, 2, 5), ReedSolomonLikeCode(2, k=2, m=3, s=1)]


def test_both_names_give_the_very_same_objects():
    assert set(spreadcheck.__all__) == {*verify.codes.__all__, "__version__"}
    assert all(getattr(spreadcheck, name) is getattr(verify.codes, name) for name in verify.codes.__all__)


def test_importing_loads_nothing_heavy():
    program = "import sys, spreadcheck; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "spreadcheck" in loaded and not {"numpy", "numba", "z3", "sympy", "pytest", "jinja2"} & set(loaded)


def test_membership_is_that_of_theorem_13_in_any_basis():
    code = PartialSpreadCode(3, 2, 5)
    words = theorem_13(3, 2, 5, code.p, code.p_prime)
    for space in Grassmannian(GF(3), 2, 5):
        a, b = space.rows
        other_basis = [b, GF(3).add_multiple(a, 1, b), a]
        assert (space in code) == (other_basis in code) == (space in words)


@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
def test_a_code_is_the_sequence_of_its_words(code):
    words = [code.encode(message) for message in range(code.size)]
    assert len(code) == len(words) and list(reversed(code)) == words[::-1] and code.codewords().tolist() == words
    assert [code[i] for i in range(-len(words), len(words))] == words + words
    assert code[1:-1:2] == words[1:-1:2]
    assert [code.message(word[::-1]) for word in words] == list(range(code.size))
    members = [space.rows for space in Grassmannian(GF(code.q), code.k, code.n) if space in code]
    assert sorted(members) == sorted(words)
    for index in (len(words), -len(words) - 1):
        with pytest.raises(IndexError):
            code[index]
    for other in (words[0][:1], [[1, 0]], "word", None, Subspace(5, words[0])):
        assert other not in code


def test_a_huge_code_is_never_listed():
    assert HUGE and HUGE[-1] == HUGE.encode(HUGE.size - 1) and HUGE[10**30] in HUGE
    assert HUGE[-2:] == [HUGE[-2], HUGE[-1]]
    with pytest.raises(OverflowError, match="size"):
        len(HUGE)
    for too_much in (lambda: HUGE[:], lambda: check(HUGE)):
        with pytest.raises(InputError, match="limit"):
            too_much()


@pytest.mark.parametrize("triple", [(3, 1, 3), (3, 2, 4), (3, 2, 6), (2, 3, 7)])
def test_partial_spread_codes_are_equal_if_their_words_are(triple):
    q, k, n = triple
    choices = itertools.product(irreducibles(GF(q), k), irreducibles(GF(q), k + n % k))
    codes = {choice: PartialSpreadCode(q, k, n, *choice) for choice in choices}
    words = {choice: frozenset(theorem_13(q, k, n, *choice)) for choice in codes}
    for one, other in itertools.product(codes, repeat=2):
        assert (codes[one] == codes[other]) == (words[one] == words[other])
    assert len(set(codes.values())) == len(set(words.values()))


def test_reed_solomon_like_codes_are_equal_if_they_encode_alike():
    choices = itertools.product((1, 2), irreducibles(GF(2), 3), (0, 1))
    codes = [
        ReedSolomonLikeCode(2, k, 3, 1, p, points=[[1, 0, 0], [0, 1, 1]][:k] if own else None) for k, p, own in choices
    ]
    for one, other in itertools.product(codes, repeat=2):
        assert (one == other) == (list(one) == list(other))
        assert one != other or hash(one) == hash(other)
    assert codes[0] != PartialSpreadCode(2, 1, 4)


@pytest.mark.parametrize("code", [*SMALL_CODES, HUGE], ids=repr)
def test_a_code_that_has_decoded_can_be_copied(code):
    code.decode_batch([code[1]])
    assert pickle.loads(pickle.dumps(code)) == copy.deepcopy(code) == code


def test_every_public_class_has_a_short_repr(tmp_path):
    large = PartialSpreadCode(2, 4, 13)
    things = [
        PartialSpreadCode(256, 20, 50),
        ReedSolomonLikeCode(2, 30, 40, 5),
        Decoder(HUGE, euclid),
        Decoder(HUGE, lambda field, rows: None),
        HUGE.decode(HUGE[-2]),
        OperatorChannel(HUGE, 3, 4),
        PacketChannel(HUGE, 30, loss=0.25),
        Subspace(2, HUGE[5]),
        ExtensionField(256, 24),
        SubspaceCode(2, large),
        Grassmannian(2, 30, 70),
        simulate(large, trials=1),
        bounds(2, 20, 4000),
        check(large, holes=True),
        compare(large, large),
        search(2, 2, 9),
        Group.singer(2, 12),
        classify(2, 2, 4)[-1],
        certify([[[1, 0]], [[1, 0]]], tmp_path, 2),
    ]
    for thing in things:
        assert len(repr(thing)) < 250 and " at 0x" not in repr(thing), repr(thing)
    classes = {value for value in vars(spreadcheck).values() if inspect.isclass(value)}
    assert set(map(type, things)) == {each for each in classes if not issubclass(each, Exception)}


def test_a_reed_solomon_like_code_is_decoded_and_simulated_up_to_its_radius():
    code = ReedSolomonLikeCode(2, k=3, m=3, s=2)
    words = [Subspace(2, word) for word in code]
    spaces = [space for dim in (2, 3, 4) for space in list(Grassmannian(GF(2), dim, 6))[::7]]
    nearest = [next((i for i, word in enumerate(words) if word.distance(space) <= 1), None) for space in spaces]
    assert [answer and answer.message for answer in Decoder(code).decode_batch(spaces)] == nearest
    assert simulate(code, erasures=1, trials=50).decoded == 50
    assert simulate(code, erasures=1, errors=1, trials=50).decoded == 0


def test_what_has_no_meaning_is_refused_by_name():
    words = list(SMALL_CODES[0])
    with pytest.raises(InputError, match="no inner spread decoder"):
        Decoder(ReedSolomonLikeCode(2, 2, 2, 1), euclid)
    for call in (Decoder, simulate):
        with pytest.raises(InputError, match="a code is needed"):
            call(words)
    with pytest.raises(InputError, match="a code is needed"):
        OperatorChannel(words)
    with pytest.raises(InputError, match=r"give the argument q$"):
        check(words)


@pytest.mark.parametrize("release", ["be60038", "457a7a2", "57caaa2"])
def test_the_examples_of_each_release_run_unchanged(release):
    file = ROOT / "tests" / "stored" / "programs" / f"{release}.txt"
    failed, attempted = doctest.testfile(str(file), module_relative=False, optionflags=doctest.ELLIPSIS)
    assert attempted and not failed


def test_a_subclass_whose_own_decode_calls_a_decoder_keeps_working():
    class Mine(PartialSpreadCode):
        def decode(self, received):
            return Decoder(self).decode(received).message

    assert Mine(2, 2, 5).decode(Mine(2, 2, 5)[3]) == 3
