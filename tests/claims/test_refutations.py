"""Every checker can fail: those about the code on mutants, and the others on a falsified statement."""

import math
from dataclasses import replace

import numpy as np
import pytest

from claims.paper import subspace_metric
from claims.paper.channel_correction import _rivals
from mutants import constructions, trial
from tests.support import case, result
from verify.algebra import matrix
from verify.algebra.subspace import Subspace
from verify.checking.code import Code
from verify.codes import ReedSolomonLikeCode, bounds
from verify.coq.installation import installed
from verify.geometry.search import lifted_planes
from verify.kernels.carryless import binary_field
from verify.kernels.cover import Overlap
from verify.records.case import Case
from verify.runner.execute import objection
from verify.runner.papers import all_claims
from verify.smt import axioms
from verify.smt.proofs import RULES, Rule
from verify.smt.terms import variables

CLAIMS = all_claims()


def name_of(value):
    return getattr(value, "__name__", None)


@pytest.mark.parametrize(("name", "method"), trial.CHECKERS)
def test_each_checker_of_the_code_refutes_a_mutant(name, method):
    for mutant in trial.FAULTY:
        where, found = trial.first_alarm(mutant, name, method) or (None, None)
        if found and found.witness and found.witness["kind"] != "deficient-word":
            assert found.verdict == "refuted"
            with trial.mutated(mutant, where) as code:
                assert objection(CLAIMS[name], code, found.witness) is None
            assert objection(CLAIMS[name], Code(where), found.witness) is not None
            return
    pytest.fail("it refutes no mutant")


@pytest.mark.parametrize("mutant", trial.FAULTY, ids=name_of)
def test_each_faulty_mutant_is_caught(mutant):
    alarms = (trial.first_alarm(mutant, *checker) for checker in trial.CHECKERS if checker[1] == "exhaustive")
    assert any(alarm and alarm[1].verdict == "refuted" for alarm in alarms)


@pytest.mark.parametrize("mutant", trial.HARMLESS, ids=name_of)
def test_a_harmless_mutant_raises_no_alarm(mutant):
    assert trial.alarms(mutant) == {}
    with trial.mutated(mutant, case(2, 3, 7)) as code:
        assert code.fingerprint == Code(case(2, 3, 7)).fingerprint


def test_a_list_that_is_no_partial_spread_is_not_near_the_optimum():
    _, found = trial.first_alarm(constructions.OneWrongEntry, "optimality-gap", "exhaustive")
    assert found.witness["kind"] == "common-vector"


def test_a_block_outside_the_companion_algebra_refutes_remark_23():
    _, found = trial.first_alarm(constructions.TransposedCompanion, "leading-block", "exhaustive")
    assert found.witness["kind"] == "no-unique-matrix"


def test_there_are_enough_mutants():
    assert len(trial.FAULTY) >= 20


def squared_distance(patch):
    distance, table = Subspace.distance, subspace_metric._distances
    patch.setattr(Subspace, "distance", lambda u, v: distance(u, v) ** 2)
    patch.setattr(subspace_metric, "_distances", lambda *arguments: table(*arguments) ** 2)


def complement_for_dual(patch):
    def complement(space):
        pivots = set(map(matrix.leading_column, space.basis))
        return Subspace.span(
            space.field, space.n, [e for i, e in enumerate(matrix.identity(space.n)) if i not in pivots]
        )

    patch.setattr(Subspace, "dual", complement)


def false_rule(claim, domain, statement):
    named = variables("a b", domain.sort)
    return lambda patch: patch.setitem(RULES, "false", Rule("false", claim, (domain,) * 2, named, statement(*named)))


def replaced(target, value):
    return lambda patch: patch.setattr(f"claims.{target}", value)


def wrong_bounds(**fields):
    return replaced("beyond.upper_bounds.bounds", lambda *triple: replace(bounds(*triple), **fields))


FALSIFIED = {
    "subspace-metric": (Case(2, 0, 3), squared_distance),
    "duality": (Case(2, 2, 4), complement_for_dual),
    "channel-correction-any-code": (
        Case(2, 0, 3),
        replaced("paper.channel_correction.correctable", lambda t, largest, e, d: 2 * (t + largest - e) <= d),
    ),
    "grassmannian-count": (
        Case(2, 2, 4),
        replaced("paper.grassmannian_count.gaussian_binomial", lambda n, k, q: math.comb(n, k)),
    ),
    "singleton-bound": (
        Case(2, 2, 4),
        replaced("paper.bounds.singleton_bound", lambda q, k, n, d: 35 if d == 2 else 4),
    ),
    "upper-bound": (Case(2, 2, 5), replaced("paper.bounds.packing_bound", lambda t: 8)),
    "lower-bound": (Case(2, 2, 5), replaced("paper.bounds.construction_size", lambda t: 10)),
    "derived-bound": (Case(2, 2, 5), wrong_bounds(derived=8)),
    "certificates": (Case(2, 3, 8), wrong_bounds(derived=33)),
    "certificates-in-coq": (
        Case(2, 3, 8),
        wrong_bounds(derived=33, certificate={"q": 2, "k": 3, "r": 2, "excess": 1, "steps": [[2, 17, 2, 5, 9]]}),
    ),
    "lifted-planes": (
        Case(2, 3, 11),
        replaced("beyond.planes.lifted_planes", lambda n: lifted_planes(n)[:, :, ::2].repeat(2, 2)[:, :, :n]),
    ),
    "spread-existence": (Case(2, 2, 5), replaced("paper.spreads.divides", lambda case: True)),
    "spread-meets-upper-bound": (Case(2, 2, 4), replaced("paper.spreads.packing_bound", lambda t: 6)),
    "companion-field": (Case(2, 2), replaced("paper.companion.irreducibles", lambda field, k: [(1, 0, 1)])),
    "companion-rows": (
        Case(2, 3),
        replaced("paper.companion.companion", lambda field, p: [[0, 0, 1], [1, 0, 1], [0, 1, 0]]),
    ),
    "span-deletion": (
        Case(2, 0, 2),
        replaced("paper.span_deletion.least_left", lambda dim, deleted: dim - deleted // 2),
    ),
    "kk-size": (
        Case(2, 2, 4),
        replaced(
            "paper.kk_size.ReedSolomonLikeCode",
            lambda q, k, m, s, points: ReedSolomonLikeCode(q, k, m, 1, points=points),
        ),
    ),
    "linear-algebra-axioms": (
        Case(2, 0, 2),
        false_rule(
            "linear-algebra-axioms", axioms.SPACE, lambda a, b: axioms.dim(a + b).equals(axioms.dim(a) + axioms.dim(b))
        ),
    ),
    "counting-axioms": (
        Case(2, 2, 4),
        false_rule(
            "counting-axioms",
            axioms.EXPONENT,
            lambda a, b: axioms.power(a * b).equals(axioms.power(a) * axioms.power(b)),
        ),
    ),
}


def is_tested_here(claim):
    """Errata are refuted as they are, and test_library.py has the claims about the library."""
    return not (claim.about_code or claim.correction or claim.source == "Library")


OTHER_CHECKERS = [
    (claim.id, method)
    for claim in filter(is_tested_here, CLAIMS.values())
    for method in claim.checkers
    if method not in ("symbolic", "proof")
]


@pytest.mark.parametrize(("name", "method"), OTHER_CHECKERS)
def test_each_other_checker_refutes_a_false_statement(name, method, monkeypatch):
    assert name in FALSIFIED, f"add {name} to FALSIFIED above, with a case and a patch under which it is false there"
    where, falsify = FALSIFIED[name]
    if CLAIMS[name].checkers[method].needs_coq and not installed():
        pytest.skip("Coq with MathComp is not installed")
    assert result(name, method, where)["verdict"] == "verified"
    falsify(monkeypatch)
    found = result(name, method, where)
    assert found["verdict"] == "refuted", found["message"]
    assert found["witness"]["says"]


def test_a_counterexample_that_the_reference_rejects_is_an_error(monkeypatch):
    monkeypatch.setattr("verify.kernels.cover.Cover.overlap", lambda _: Overlap([0, 1], [1, 0, 0, 0]))
    found = result("maximality", "exhaustive", case(2, 2, 4))
    assert (found["verdict"], found["witness"]) == ("error", None)


@pytest.mark.parametrize(("q", "kernel"), [(2, "binary_words.nearest_codewords"), (3, "long_words.later_blocks")])
def test_a_fault_in_the_kernels_for_long_words_alone_is_refuted(q, kernel, monkeypatch):
    monkeypatch.setattr(f"verify.kernels.{kernel}", lambda *arguments: None)
    for name, method in (("decoding", "exhaustive"), ("decoding", "sampled"), ("library-decoder", "exhaustive")):
        found = result(name, method, case(q, 2, 4))
        assert found["verdict"] == "refuted" and "long" in str(found["witness"]), found["message"]


def test_a_fault_in_the_portable_multiplication_alone_is_refuted(monkeypatch):
    def wrong_if_portable(algebra, by_instruction):
        field = binary_field(algebra, by_instruction)
        return field if by_instruction else field._replace(r_squared=0 * field.r_squared)

    monkeypatch.setattr("verify.kernels.carryless.binary_field", wrong_if_portable)
    for name, method in (("decoding", "sampled"), ("library-decoder", "exhaustive")):
        assert result(name, method, case(2, 2, 5))["verdict"] == "refuted"


def test_a_word_that_holds_as_many_points_as_the_word_sent_is_a_rival():
    """No partial spread has one, so no mutant reaches this. Word 0 is sent three times; -1 marks a hole."""
    holders = np.array([[0, 0, 2], [0, -1, -1], [0, 1, -1]]).T
    assert _rivals(holders, np.zeros(3, int), size=3) == [[2, 1]]
