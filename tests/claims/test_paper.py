"""The whole paper is accounted for, and its errata fail where they should."""

import pytest

import claims
from tests.support import result
from verify.checking import BEYOND, Claim
from verify.records.case import Case
from verify.records.outcome import outcome_of
from verify.records.results import combine
from verify.records.schema import Document
from verify.runner.execute import run_piece
from verify.runner.papers import all_claims, heading
from verify.runner.plan import Piece

CLAIMS = all_claims()


def test_every_numbered_statement_is_checked_or_listed():
    checked = {number for claim in CLAIMS.values() for number in claim.numbers}
    listed = {entry.number for entry in claims.UNCHECKED}
    assert checked | listed == set(range(1, 35))
    assert listed == {4, 6, 9, 11, 29, 31} and not checked & listed
    assert "Algorithms 1 and 2" in CLAIMS["decoding"].source


def test_claims_name_only_claims_and_have_checkers():
    for claim in CLAIMS.values():
        assert claim.checkers and (claim.witnesses or list(claim.checkers) == ["proof"])
        assert {*claim.rests_on, claim.correction or claim.id} <= set(CLAIMS)


def test_an_ill_formed_claim_is_refused():
    with pytest.raises(ValueError, match="must be a place in the paper"):
        Claim("mine", "Kurz 2017", "")
    with pytest.raises(ValueError, match="needs both"):
        Claim("mine", BEYOND, "", fails=lambda case: True)


@pytest.mark.parametrize(("parameters", "sizes"), [((2, 2, 4), (5, 7)), ((2, 3, 6), (9, 15)), ((3, 2, 4), (10, 13))])
def test_spreads_miss_the_singleton_bound(parameters, sizes):
    witness = result("spread-meets-singleton", "certificate", Case(*parameters))["witness"]
    assert (witness["size"], witness["bound"]) == sizes
    assert result("spread-meets-upper-bound", "certificate", Case(*parameters))["verdict"] == "verified"


def test_definition_26_as_printed_has_too_few_words():
    witness = result("kk-size-as-printed", "exhaustive", Case(2, 3, 6))["witness"]
    assert (witness["s"], witness["found"], witness["formula"]) == (1, 4, 8)
    assert result("kk-size", "exhaustive", Case(2, 3, 6))["verdict"] == "verified"


def test_stopping_after_k_rows_can_give_the_wrong_word():
    witness = result("truncation", "exhaustive", Case(2, 3, 6))["witness"]
    assert witness["wrong_codeword"] == [[0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 1, 0], [0, 0, 0, 0, 0, 1]]


@pytest.mark.parametrize(("name", "method"), [("truncation", "exhaustive"), ("spread-meets-singleton", "certificate")])
def test_two_errata_hold_for_points(name, method):
    assert result(name, method, Case(3, 1, 3))["verdict"] == CLAIMS[name].expected(Case(3, 1, 3), method) == "verified"


def test_an_erratum_fails_the_run_only_if_it_stops_being_refuted(monkeypatch):
    def status():
        piece = Piece("spread-meets-singleton", Case(2, 2, 4), "certificate")
        return outcome_of(Document(results=(combine(heading(CLAIMS, piece.key), [run_piece(piece)[0]]),))).exit_code

    assert status() == 0
    monkeypatch.setattr("claims.paper.spreads.singleton_bound", lambda q, k, n, d: 5)
    assert status() == 1
