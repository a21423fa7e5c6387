"""From pieces to verdicts, and from two runs to their differences."""

from dataclasses import replace

import pytest

from verify.records.case import Case
from verify.records.comparison import compared
from verify.records.outcome import outcome_of
from verify.records.results import combine, cross_check
from verify.records.schema import Document, Heading, PieceResult, Statement

HEADING = Heading(claim="size", case=Case(2, 2, 4), method="exhaustive", expected="verified", unit="words")


def piece(start=0, stop=9, verdict="verified", **fields):
    return PieceResult(start=start, stop=stop, total=9, verdict=verdict, checked=5, **fields)


def record(verdict="verified", **fields):
    return replace(combine(HEADING, [piece(verdict=verdict, fingerprint="a")]), **fields)


@pytest.mark.parametrize(
    ("pieces", "verdict"),
    [
        ([piece(4, 9), piece(0, 4)], "verified"),
        ([piece(0, 4), piece(5, 9)], "error"),
        ([piece(0, 5), piece(4, 9)], "error"),
        ([piece(0, 8)], "error"),
        ([piece(1, 9)], "error"),
        ([piece(0, 4), piece(0, 4), piece(4, 9)], "error"),
        ([piece(0, 4, fingerprint="a"), piece(4, 9, fingerprint="b")], "error"),
        *(
            ([piece(0, 4), piece(4, 9, other)], other)
            for other in ("not-run", "unknown", "vacuous", "error", "refuted")
        ),
    ],
)
def test_a_case_is_verified_only_if_verified_pieces_tile_it(pieces, verdict):
    assert combine(HEADING, pieces).verdict == verdict


def test_methods_that_disagree_are_both_errors():
    both = cross_check([record(), record("refuted", method="z3")], [Statement("size")])
    assert [(r.verdict, "disagree" in r.message) for r in both] == [("error", True)] * 2


def test_claims_verified_on_different_codes_of_one_case_are_errors():
    both = cross_check(
        [record(), record(claim="maximality", fingerprint="b")], [Statement("size"), Statement("maximality")]
    )
    assert [(r.verdict, "different codes" in r.message) for r in both] == [("error", True)] * 2


@pytest.mark.parametrize(
    ("verdicts", "status"),
    [
        (["verified"], 0),
        (["refuted", "error"], 1),
        *((["verified", v], 3) for v in ("vacuous", "unknown", "error", "not-run")),
    ],
)
def test_exit_codes(verdicts, status):
    assert outcome_of(Document(results=tuple(map(record, verdicts)))).exit_code == status


@pytest.mark.parametrize(
    ("new", "kinds"),
    [
        ([record(seconds=99)], []),
        ([record("refuted")], ["changed verdict"]),
        ([record(fingerprint="b")], ["changed code"]),
        ([record("unknown")], ["lost coverage"]),
        ([record(checked=4)], ["lost coverage"]),
        ([], ["lost coverage"]),
        ([record(), record(method="z3")], ["new case"]),
        ([record(), record("refuted", method="z3")], ["changed verdict"]),
        ([record("not-run")], ["not compared"]),
    ],
)
def test_differences(new, kinds):
    assert [change.kind for change in compared([record()], new).all_changes] == kinds


@pytest.mark.parametrize("verdict", ["vacuous", "unknown", "error"])
def test_what_is_undecided_both_times_is_not_the_same(verdict):
    found = compared([record(verdict)], [record(verdict)])
    assert not found.same and [change.kind for change in found.all_changes] == ["not compared"]
