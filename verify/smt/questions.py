"""Turning solver answers into a verdict: no `unsat` counts unless its premises are shown to be satisfiable."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from verify.checking.claim import Outcome, Query, agree, unknown, verified
from verify.records.schema import Verdict
from verify.smt import solver
from verify.smt.circuit import Circuit, Truth, Valuation


@dataclass(frozen=True)
class Question:
    """Two scripts: the premises, which must be `sat`, and with them the negated claim, which must be `unsat`.

    `replay` is told of each model, and whether it is one of the negation. If so, it returns the outcome.
    """

    name: str
    premises: str
    negation: str
    replay: Callable[[dict[str, int], bool], Outcome | None]


def question(
    name: str, circuit: Circuit, premises: list[Truth], negation: Truth, counterexample: Callable[[Valuation], Outcome]
) -> Question:
    """A question over GF(q). Every model is evaluated again in the reference arithmetic."""

    def replay(model: dict[str, int], negated: bool) -> Outcome | None:
        value = circuit.valuation(model)
        asserted = [*premises, negation] if negated else premises
        agree(f"the model of '{name}' in the reference arithmetic", all(value(asserted)), True)
        return counterexample(value) if negated else None

    return Question(
        name,
        premises=circuit.script(f"{name}: the premises", premises),
        negation=circuit.script(f"{name}: the negation", [*premises, negation]),
        replay=replay,
    )


def _ending(asked: Question, negated: bool, answer: solver.Answer) -> Outcome | None:
    """The outcome, if this answer is not the one that the claim needs."""
    if answer.status == "sat":
        outcome = asked.replay(answer.model, negated)
        assert outcome or not negated
        return outcome
    if answer.status != "unsat":
        return unknown(f"{asked.name}: {answer.reason}")
    if not negated:
        return Outcome(Verdict.VACUOUS, message=f"{asked.name}: the premises cannot be met")
    return None


def settle(questions: Iterable[Question]) -> Outcome:
    """Put the questions to z3, up to the first that is not closed. The count is of those that were."""
    queries = []
    closed = 0
    for asked in questions:
        for negated, script in ((False, asked.premises), (True, asked.negation)):
            answer = solver.Z3.solve(script)
            queries.append(Query(f"{asked.name}: {'negation' if negated else 'premises'}", script, answer.status))
            if outcome := _ending(asked, negated, answer):
                return replace(outcome, checked=closed, queries=queries)
        closed += 1
    return replace(verified(closed), queries=queries)
