"""The method `proof`."""

from verify.checking import Case, Claim, Json, Method, Outcome, Verdict, costs, refuted, unknown, verified
from verify.checking.claim import ABOUT_THE_PAPER
from verify.coq import installation, library, sources
from verify.coq.installation import CoqFailed, CoqTooSlow


def undecided(failure: CoqFailed) -> Outcome:
    verdict = Verdict.UNKNOWN if isinstance(failure, CoqTooSlow) else Verdict.ERROR
    return Outcome(verdict, message=f"Coq: {failure}")


def obstacle(claim: str) -> Outcome | None:
    """Why Coq does not prove a claim's statement, or None if it does."""
    try:
        objection = library.shipped_library().objection(sources.coq_name(claim))
    except CoqFailed as failure:
        return undecided(failure)
    return unknown(objection) if objection else None


def _counterexample_at(claim: Claim, case: Case) -> Json | None:
    """The one that the claim's checker for single cases finds."""
    (checker,) = (checker for checker in claim.checkers.values() if checker.method != Method.PROOF)
    found = checker.function(case).counterexample
    if found is None:
        return None
    worked_out = found.witness(case, **found.data)
    if worked_out is None:
        return None
    return {**found.data, **worked_out, "says": f"At {case}: {worked_out['says']}"}


def proved(claim: Claim, counterexample: Case | None = None) -> None:
    """Give a claim the checker that runs its theorem in Coq.

    For a false claim, the theorem gives counterexamples. The witness is the one in the case `counterexample`.
    """

    def proved_counterexample(_: Case) -> Json | None:
        assert counterexample
        return _counterexample_at(claim, counterexample)

    if counterexample:
        claim.witness(proved_counterexample)

    @claim.checker(Method.PROOF, "theorems", costs.one, costs.ONCE, builtin_only=ABOUT_THE_PAPER, needs_coq=True)
    def run_the_theorem(_: Case) -> Outcome:
        outcome = obstacle(claim.id)
        if outcome is None:
            outcome = refuted(proved_counterexample, 1) if counterexample else verified(1)
        coq = installation.installed()
        outcome.details = {"statement": sources.statement(claim.id), "coq": coq.version if coq else None}
        return outcome
