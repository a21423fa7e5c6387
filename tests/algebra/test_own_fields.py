"""A value that knows its field keeps it, or is refused, at every place where a matrix comes in."""

import copy
import json
import pickle

import flint
import galois
import numpy as np
import pytest
import sympy

from spreadcheck import (
    GF,
    ExtensionField,
    Grassmannian,
    InputError,
    OperatorChannel,
    PartialSpreadCode,
    ReedSolomonLikeCode,
    Subspace,
    SubspaceCode,
    certify,
    check,
    companion_matrix,
    compare,
)
from tests.support import records, refusal, spreadcheck

MODULUS = "x^3+x^2+1"
OTHER = GF(8, MODULUS)
LINES = [[[1, 0, 0, 0], [0, 1, 0, 0]], [[1, 0, 1, 2], [0, 1, 4, 5]]]  # they meet under MODULUS, and not under Conway's


def in_galois(matrices):
    return galois.GF(8, irreducible_poly=MODULUS, compile="python-calculate")(matrices)


def entry_by_entry(element):
    return [[[element(OTHER.coefficients(a)) for a in row] for row in rows] for rows in LINES]


FORMS = {
    "a galois array": lambda: in_galois(LINES),
    "galois matrices": lambda: list(in_galois(LINES)),
    "galois rows": lambda: [list(rows) for rows in in_galois(LINES)],
    "galois scalars": lambda: [[list(row) for row in rows] for rows in in_galois(LINES)],
    "only the last in galois": lambda: [LINES[0], in_galois(LINES[1])],
    "flint": lambda: entry_by_entry(flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(2)([1, 0, 1, 1]))),
    "our elements": lambda: entry_by_entry(ExtensionField(2, 3, MODULUS)),
    "an array of our elements": lambda: np.array(entry_by_entry(ExtensionField(2, 3, MODULUS)), object),
    "subspaces": lambda: [Subspace(OTHER, rows) for rows in LINES],
}
with_each_form = pytest.mark.parametrize("form", FORMS)


def test_the_lines_meet_only_under_the_other_modulus():
    assert len(in_galois(LINES).reshape(4, 4).row_space()) == 3 and check(LINES, 8).partial_spread


@with_each_form
def test_the_field_is_kept_where_only_its_order_is_asked_for(form, tmp_path):
    lines = FORMS[form]()
    assert SubspaceCode(8, lines).field is Subspace(8, lines[1]).field is OTHER
    assert check(lines).min_distance == check(lines, 8).min_distance == check(lines, OTHER).min_distance == 2
    assert not certify(lines, tmp_path, 8).partial_spread
    assert compare(lines, SubspaceCode(8, LINES)).equivalent is False


@with_each_form
def test_another_field_is_refused(form):
    lines = FORMS[form]()
    line = lines[1]
    calls = [
        lambda: SubspaceCode(GF(8), lines),
        lambda: SubspaceCode(16, lines),
        lambda: Subspace(GF(8), line),
        lambda: Subspace(7, line),
        lambda: check(lines, 8, modulus="x^3+x+1"),
        lambda: check(lines, 9, layout="columns"),
        lambda: Grassmannian(8, 2, 4).index(line),
        lambda: ReedSolomonLikeCode(8, 2, 4, 1, points=line),
    ]
    for code in (PartialSpreadCode(8, 2, 4), ReedSolomonLikeCode(8, 2, 2, 1), SubspaceCode(8, LINES)):
        calls += [
            lambda code=code: code.decode(line),
            lambda code=code: code.decode_batch(lines),
            lambda code=code: code.message(line),
            lambda code=code: OperatorChannel(code).transmit(line),
        ]
    for call in calls:
        with pytest.raises(InputError, match="another field"):
            call()


def test_a_layout_keeps_the_field():
    assert check(in_galois([[[0, 0], [0, 0]], [[1, 2], [4, 5]]]), layout="lifted").min_distance == 2
    assert check(in_galois(LINES).reshape(4, 4), k=2).min_distance == 2


@pytest.mark.parametrize(
    "residue",
    [lambda a, p: flint.nmod(a, p), lambda a, p: flint.fmpz_mod_ctx(p)(a), lambda a, p: sympy.GF(p)(a)],
    ids=["nmod", "fmpz_mod", "sympy"],
)
def test_residues_know_their_prime(residue):
    assert Subspace(5, [[residue(2, 5), residue(-1, 5)]]).rows == [[1, 2]]
    for q, p in ((7, 5), (25, 5)):
        with pytest.raises(InputError, match="another field"):
            check([[[residue(2, p), residue(1, p)]]], q)


def test_what_is_over_no_numbered_field_is_refused():
    with pytest.raises(InputError, match="no field"):
        check([flint.nmod_mat([[1, 2]], 4)], 4)
    with pytest.raises(InputError, match="vector"):
        check([[[ExtensionField(4, 2).root, 1]]], 16)


def test_coefficients_keep_their_field():
    for call in (lambda p: PartialSpreadCode(8, 2, 4, p), lambda p: companion_matrix(GF(8), p)):
        with pytest.raises(InputError, match="another field"):
            call(in_galois([1, 1, 1]))


def test_the_operands_of_a_field():
    a = np.uint16(256)
    assert GF(257).mul(a, a) == GF(257).power(a, 2) == 1 and GF(257).add_multiple([a], a, np.array([a])) == [0]
    assert GF(65521).add(np.uint16(65520), np.uint16(65520)) == 65519
    assert GF(9).mul(-1, 1) == GF(9).add(-1, 0) == 2 and GF(4).neg(-1) == 1 and GF(5).mul(-1, 7) == 3
    for call in (lambda: GF(9).mul(9, 1), lambda: GF(4).add(1, 4), lambda: GF(8).inv(in_galois(2))):
        with pytest.raises(InputError):
            call()


def test_an_element_can_be_copied():
    a = ExtensionField(4, 3).primitive
    assert copy.deepcopy(a) == pickle.loads(pickle.dumps(a)) == a


def test_another_modulus_is_shown():
    things = [OTHER, Subspace(OTHER, LINES[1]), PartialSpreadCode(8, 2, 4, modulus=MODULUS), Grassmannian(OTHER, 1, 2)]
    assert all(MODULUS in repr(thing) for thing in things)
    assert "modulus" in repr(SubspaceCode(OTHER, LINES)) and "modulus" not in repr(SubspaceCode(8, LINES))


def messages(done):
    assert done.returncode == 0, done.stderr
    return [json.loads(line)["message"] for line in done.stdout.splitlines()]


@pytest.mark.parametrize("kind", ["json", "text", "gap", "sage"])
def test_decode_heeds_the_polynomials_of_build(kind):
    triple = ["-q2", "-k3", "-n6"]
    text = spreadcheck("build", *triple, "--p-prime=x^3+x^2+1", "--format", kind).stdout
    assert messages(spreadcheck("decode", *triple, "-", "--json", stdin=text)) == list(range(9))
    assert "p_prime" in refusal(spreadcheck("decode", *triple, "--p-prime=x^3+x+1", "-", stdin=text))
    refusal(spreadcheck("decode", "-q2", "-k2", "-n6", "-", stdin=text))


@pytest.mark.parametrize("form", [[], ["--json"]])
@pytest.mark.parametrize("option", [f"--modulus={MODULUS}", "--p-prime=x^2+2x+1"])
def test_decode_heeds_what_encode_was_told(option, form):
    text = spreadcheck("encode", "-q8", "-k2", "-n4", option, 9, 30, *form).stdout
    assert messages(spreadcheck("decode", "-q8", "-k2", "-n4", "-", "--json", stdin=text)) == [9, 30]


def test_a_modulus_as_a_number_in_json_is_heeded():
    assert check(json.dumps({"q": 8, "mod": 13, "codewords": LINES}).encode()).min_distance == 2


CONJECTURES = """
from spreadcheck import *
def conjecture_mixes(code):
    yield Subspace(code.q, code[1].rows) == code[1], {}
def conjecture_keeps(code):
    yield Subspace(code.field, code[1].rows) == code[1] and check(code).partial_spread, {}
def conjecture_finds_rows(code):
    rows = code[1].rows[::-1]
    yield rows in code and rows in code[1:] and rows not in code[2:] and code.index(rows) == code.message(rows) == 1, {}
    yield isinstance(code, SubspaceCode) and code.min_distance == 4 and code.decode(rows[:1]).message == 1, {}
"""


def test_a_conjecture_under_another_modulus(tmp_path):
    (tmp_path / "g.py").write_text(CONJECTURES)
    spreadcheck("run", "--conjectures=g.py", "--case=8,2,4", "--modulus", MODULUS, "--out=.", cwd=tmp_path)
    mixes, keeps, finds_rows = records(tmp_path)
    assert mixes["verdict"] == "error" and "line 4" in mixes["message"] and "code.field" in mixes["message"]
    assert keeps["verdict"] == finds_rows["verdict"] == "verified"


def test_a_profile_gives_a_conjecture_only_conways_modulus():
    from verify.records.schema import Conjecture, Selection
    from verify.runner.plan import make_plan

    cases = [piece.case for piece in make_plan(Selection(conjectures=(Conjecture("mine", ""),))).pieces]
    assert any(case.q == 8 for case in cases) and not any(case.modulus for case in cases)
