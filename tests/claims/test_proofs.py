"""The proofs for all parameters hold, need their hypotheses, and can assume nothing."""

from dataclasses import replace

import pytest

from claims.paper import block_rank, bounds, embedding, maximality, projection, size, trivial_intersection
from tests.support import result
from verify.records.case import Case
from verify.runner.papers import all_claims
from verify.smt.axioms import dim, distance, packs
from verify.smt.proofs import STANDING, Proof, Rule, h, k, n, prove, r
from verify.smt.terms import variables

U, V, W, X = variables("U V W X", "Space")
(N,) = variables("N", "Int")

# The proof, a hypothesis, and a weaker one under which the claim is false.
WEAKENED = {
    "block-rank": (block_rank.proof, distance(V, X) < k, distance(V, X) <= k),
    "projection": (projection.proof, distance(V, X) < k, distance(V, X) <= k),
    "embedding": (embedding.proof, distance(V, X) < k, distance(V, X) <= k),
    "trivial-intersection": (trivial_intersection.proof, ~U.equals(V), U.equals(U)),
    "maximality": (maximality.proof, maximality.facts.is_k_space(W), dim(W) <= k),
    "size": (size.proof, STANDING[-1], n >= h * k + r),
    "upper-bound": (bounds.upper_bound_proof, packs(N), packs(N - 1)),
    "optimality-gap": (bounds.gap_proof, packs(N), packs(N - 1)),
}


@pytest.mark.parametrize(
    "name", sorted({c.id for c in all_claims().values() if "symbolic" in c.checkers} | {*WEAKENED})
)
def test_a_proof_holds_but_not_with_a_weaker_hypothesis(name):
    found = result(name, "symbolic", Case())
    assert found["verdict"] == "verified"
    assert [query["answer"] for query in found["queries"]] == ["sat", "unsat"] * found["checked"]
    build, strong, weak = WEAKENED[name]
    proof = build()
    assert strong in proof.given + proof.standing
    given, standing = ([weak if t == strong else t for t in terms] for terms in (proof.given, proof.standing))
    outcome = prove(replace(proof, given=given, standing=standing))
    assert (outcome.verdict, outcome.queries[-1].answer) == ("unknown", "sat")


def test_a_proof_cannot_assume_an_inequality_of_its_own():
    wish = dim(V) <= 0
    with pytest.raises(TypeError, match="no instance of a rule"):
        prove(Proof("wish", [], wish, [wish]))
    with pytest.raises(TypeError, match="not a listed rule"):
        prove(Proof("wish", [], wish, [Rule("unlisted", "size", (), (), wish)()]))
    assert prove(Proof("wish", [], wish, [Proof("lemma", [], wish, []).at()])).verdict == "unknown"


def test_contradictory_premises_prove_nothing():
    assert prove(Proof("absurd", [k < 0], dim(V) <= 0, [])).verdict == "vacuous"


def test_induction_needs_its_base():
    assert prove(Proof("every number is above 1", [], N >= 2, [], induction=N)).verdict == "unknown"
