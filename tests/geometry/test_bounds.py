"""Derived bounds against published ones, and both checkers against damaged certificates."""

import json
import re
from dataclasses import replace

import pytest

from tests.support import spreadcheck
from verify.cli.answers import describe_bounds
from verify.codes import bounds
from verify.coq import installation, program, sources
from verify.errors import ToolFailure
from verify.geometry import bounds as known_bounds
from verify.geometry.certificates import Certificate, objection
from verify.geometry.derivation import derive
from verify.geometry.search import PLANES


@pytest.mark.parametrize(
    ("triple", "derived"),
    [
        *[((2, 3, 8), 34), ((2, 3, 11), 290), ((2, 4, 11), 132), ((2, 4, 15), 2180), ((3, 3, 8), 248)],
        *[((2, 6, 16), 1032), ((2, 6, 17), 2066), ((2, 5, 13), 260), ((4, 3, 8), 1032)],
    ],
)
def test_known_values(triple, derived):
    assert bounds(*triple).derived == derived


def test_lifting_settles_the_planes():
    assert (bounds(2, 3, 11).lower, bounds(2, 3, 11).upper, bounds(2, 3, 11).optimal) == (290, 290, False)


def test_a_cited_bound_is_shown_only_where_it_is_better():
    assert "only cited" not in spreadcheck("bounds", "-q2", "-k4", "-n11").stdout
    known = bounds(2, 4, 11)
    assert re.search(r"132 .*Kurz.*only cited", describe_bounds(replace(known, derived=133)))


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9])
def test_no_formula_is_better_and_the_papers_code_is_not_excluded(q):
    for k in range(1, 9):
        for n in range(2 * k, 3 * k):
            known = bounds(q, k, n)
            formulas = [b.value for b in known.bounds if b.side == "upper" and "Kurz" not in b.source]
            assert known.lower <= known.derived == min(formulas)


def test_a_small_budget_only_weakens_the_bound():
    found = [derive(5, 8, 6, budget) for budget in (0, 1, 3, 10, 100)]
    assert [objection(each) for each in found] == [None] * 5
    assert found[0].excess > derive(5, 8, 6).excess <= min(each.excess for each in found)


def damaged():
    """Each of these would prove something that is false or unproved."""
    planes, long = Certificate(2, 3, 2, 2, ((2, 10, 2, 2, 6),)), derive(2, 8, 4)
    yield from (replace(long, steps=long.steps[:i] + long.steps[i + 1 :]) for i in range(len(long.steps)))
    yield from (replace(long, steps=long.steps[::-1]), replace(long, q=3), replace(long, r=5))
    yield from (replace(planes, excess=excess) for excess in (1, 0, -1, -40))
    for rule in range(5):  # 17 holes exist, since 34 planes do
        for a, b in ((5, 9), (1, 17), (9, 5), (5, 10), (9, 13), (-3, 21), (9, 9)):
            yield replace(planes, excess=1, steps=((2, 17, rule, a, b),))
    yield from (replace(planes, excess=1, steps=((0, m, 1), (1, 1, 1), (1, 5, 1), (2, 17, 1))) for m in (0, 1))


def test_damaged_certificates_are_refused():
    assert len(derive(2, 8, 4).steps) > 1
    assert [each for each in damaged() if objection(each) is None] == []


@pytest.mark.skipif(not installation.installed(), reason="Coq with MathComp is not installed")
def test_coq_refuses_them_too():
    good = {Certificate(2, 6, 5, 18, ((5, 850, 3, 402, 434),)), derive(2, 8, 4)}
    assert program.accepted((*good, *damaged())) == good


def test_the_planes_in_coq_are_the_shipped_ones():
    listed = re.search(r"Definition planes .*?\]\]", sources.shipped()["Planes"], re.DOTALL)[0]
    rows = [row for word in json.loads(PLANES.read_text())["codewords"] for row in word]
    assert re.findall(r"\d{2,}", listed) == ["".join(map(str, row)) for row in rows]


@pytest.mark.parametrize(("n", "upper"), [(13, 259), (18, 8451), (23, 270595)])
def test_131_holes_are_excluded_for_every_n(n, upper):
    known = bounds(2, 5, n)
    assert (2**n - 1) - (upper + 1) * 31 == 131
    assert known.upper == upper and "2006.10382" in known.sources["upper"]


def test_a_wrong_formula_is_caught_before_it_is_given(monkeypatch):
    right = known_bounds._drake_freeman
    monkeypatch.setattr(known_bounds, "_drake_freeman", lambda parameters: right(parameters) - 1)
    with pytest.raises(ToolFailure, match="fails its own check"):
        bounds(2, 3, 8)
    monkeypatch.setattr(known_bounds, "_is_drake_freeman", lambda parameters, value: True)
    with pytest.raises(ToolFailure, match="contradict each other"):
        bounds(2, 3, 8)
