"""What the checkers count, against numbers that were worked out elsewhere."""

import pytest

from tests.support import KNOWN, case, result, triple
from verify.kernels.ball import Ball
from verify.kernels.cover import Cover, Search
from verify.records.case import Case
from verify.runner.papers import all_claims

SMALL = [row for row in KNOWN if row["decodable"] <= 5_000_000]


def counted(name, where):
    found = result(name, "exhaustive", where)
    assert found["verdict"] == "verified", found["message"]
    return found


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: str(triple(row)))
def test_words_points_and_k_spaces(row):
    q, k, n = triple(row)
    assert counted("size", case(q, k, n))["checked"] == row["size"]
    assert counted("trivial-intersection", case(q, k, n))["checked"] == (q**n - 1) // (q - 1) - row["holes"]
    search = counted("maximality", case(q, k, n))
    assert (search["checked"], search["details"]["holes"]) == (row["k_spaces"], row["holes"])


@pytest.mark.parametrize("row", SMALL, ids=lambda row: str(triple(row)))
def test_decodable_spaces(row):
    where, all_but_the_last = case(*triple(row)), row["decodable"] - row["decodable"] // row["size"]
    for name in ("block-rank", "leading-block", "decoding"):
        assert counted(name, where)["checked"] == row["decodable"]
    assert counted("projection", where)["checked"] == all_but_the_last
    if all_claims()["embedding"].applies(where):
        assert counted("embedding", where)["checked"] == all_but_the_last


@pytest.mark.parametrize(("parameters", "subspaces"), [((2, 2, 5), 374), ((2, 3, 7), 29212)])
def test_small_cases_offer_the_decoder_every_subspace(parameters, subspaces):
    assert counted("decoding", case(*parameters))["details"]["subspaces_offered"] == subspaces


@pytest.mark.parametrize(("parameters", "optimum"), [((2, 2, 4), 5), ((2, 2, 5), 9), ((3, 2, 4), 10)])
def test_the_true_optimum(parameters, optimum):
    assert counted("upper-bound", Case(*parameters))["details"]["optimum"] == optimum


def test_a_sample_is_never_a_proof():
    assert result("decoding", "sampled", case(2, 3, 8))["verdict"] == "unrefuted"


def test_a_search_that_gives_up_is_undecided(monkeypatch):
    monkeypatch.setattr("verify.geometry.optimum.MAX_STEPS", 10)
    monkeypatch.setattr(Cover, "search", lambda cover, budget: Search(None, False, 7))
    assert result("upper-bound", "exhaustive", Case(2, 2, 6))["verdict"] == "unknown"
    assert result("maximality", "exhaustive", case(2, 3, 8))["verdict"] == "unknown"


def test_a_generator_that_skips_spaces_is_an_error(monkeypatch):
    around = Ball.around
    monkeypatch.setattr(Ball, "around", lambda *arguments: list(around(*arguments))[1:])
    assert result("block-rank", "exhaustive", case(2, 2, 5))["verdict"] == "error"
