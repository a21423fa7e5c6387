"""The method `proof`."""

from verify.checking import Case, Claim, Json, Limits, Outcome, refuted, verified
from verify.checking.claim import ABOUT_THE_PAPER
from verify.coq import installation, library, sources
from verify.coq.installation import CoqFailed, CoqTooSlow


def obstacle(claim: str) -> Outcome | None:
    """Why Coq does not prove a claim's statement, or None if it does."""
    try:
        objection = library.shipped_library().objection(sources.coq_name(claim))
    except CoqFailed as failure:
        return undecided(failure)
    return Outcome("unknown", message=objection) if objection else None


def undecided(failure: CoqFailed) -> Outcome:
    return Outcome("unknown" if isinstance(failure, CoqTooSlow) else "error", message=f"Coq: {failure}")


def proved(claim: Claim, counterexample: Case | None = None) -> None:
    """Give a claim the checker that runs its theorem.

    For a false claim, the theorem gives counterexamples. The witness is one of them, as its other checker finds it.
    """

    def proved_counterexample(_: Case) -> Json | None:
        (other,) = (checker for checker in claim.checkers.values() if checker.method != "proof")
        found = other.function(counterexample).counterexample
        if found is None or (worked_out := found[0](counterexample, **found[1])) is None:
            return None
        return {**found[1], **worked_out, "says": f"At {counterexample}: {worked_out['says']}"}

    if counterexample:
        claim.witness(proved_counterexample)
    once = Limits(quick=1, standard=1, deep=1, asked=1)

    @claim.checker("proof", "theorems", lambda _: 1, once, builtin_only=ABOUT_THE_PAPER, needs_coq=True)
    def run_the_theorem(_: Case) -> Outcome:
        outcome = obstacle(claim.id) or (refuted(proved_counterexample, 1) if counterexample else verified(1))
        coq = installation.installed()
        outcome.details = {"statement": sources.statement(claim.id), "coq": coq.version if coq else None}
        return outcome
