"""Proofs for all parameters. A proof can only instantiate listed rules and other proofs."""

import inspect
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from verify.checking import Method, costs
from verify.checking.claim import ABOUT_THE_PAPER, Claim, Outcome, agree, public_name, unknown
from verify.smt.questions import Question, settle
from verify.smt.terms import Operand, Term, script, term

q, k, n, h, r = (Term(name, "Int") for name in "qknhr")


# The hypotheses of Theorem 13, which every proof has.
STANDING = [q >= 2, r >= 0, r < k, h >= 2, n.equals(h * k + r)]


@dataclass(frozen=True)
class Domain:
    """What a rule's variable ranges over: `guard` for the solver, the model's list `name` for enumeration."""

    name: str
    sort: str
    guard: Callable[[Term], Term] | None = None


@dataclass(frozen=True, eq=False)
class Rule:
    """An axiom, or a fact about the construction. `claim` checks it exhaustively on small cases."""

    name: str
    claim: str
    domains: tuple[Domain, ...]
    variables: tuple[Term, ...]
    statement: Term

    def __call__(self, *arguments: Operand) -> "Instance":
        return Instance(self, dict(zip(self.variables, map(term, arguments), strict=True)))

    def holds(self, model: Any, values: Sequence[Any]) -> bool:
        by_name = {variable.name: value for variable, value in zip(self.variables, values, strict=True)}
        return bool(self.statement.evaluate(model, by_name))

    def instances(self, model: Any) -> Iterator[tuple[list[int], int]]:
        """Every choice of values in a small model, as places in its lists, with how many choices it stands for."""
        weighted_places = [model.places(domain.name).items() for domain in self.domains]
        for choice in itertools.product(*weighted_places):
            places = [place for place, _ in choice]
            weights = [weight for _, weight in choice]
            yield places, math.prod(weights)

    def values(self, model: Any, places: list[int]) -> list[Any]:
        return [getattr(model, domain.name)[place] for domain, place in zip(self.domains, places, strict=True)]


RULES: dict[str, Rule] = {}


def rule(claim: str, *domains: Domain) -> Callable[[Callable[..., Term]], Rule]:
    """Make a function a listed rule. Its arguments are the variables, which range over these domains."""

    def register(body: Callable[..., Term]) -> Rule:
        names = inspect.signature(body).parameters
        named = [Term(name, domain.sort, is_variable=True) for name, domain in zip(names, domains, strict=True)]
        statement = body(*named)
        for variable, domain in zip(reversed(named), reversed(domains), strict=True):
            if domain.guard:
                statement = domain.guard(variable).implies(statement)
        name = public_name(body)
        RULES[name] = Rule(name, claim, domains, tuple(named), statement)
        return RULES[name]

    return register


@dataclass(frozen=True, eq=False)
class Instance:
    """A rule or a proved statement, with terms in place of its variables."""

    source: "Rule | Proof"
    values: dict[Term, Term]

    def formula(self) -> Term:
        if isinstance(self.source, Rule) and RULES.get(self.source.name) is not self.source:
            raise TypeError(f"{self.source.name} is not a listed rule")
        for variable, value in self.values.items():
            if not variable.is_variable or variable.sort != value.sort:
                raise TypeError(f"{self.source.name} is instantiated with the wrong sorts")
        return self.source.statement.substitute(self.values)


@dataclass(frozen=True, eq=False)
class Proof:
    """`given` is the claim's own hypotheses. With `induction`, that integer variable counts up from 1."""

    name: str
    given: list[Term]
    conclusion: Term
    using: list[Instance]
    induction: Term | None = None
    standing: list[Term] = field(default_factory=lambda: STANDING)

    @property
    def statement(self) -> Term:
        result = self.conclusion
        from_one = [] if self.induction is None else [self.induction >= 1]
        for hypothesis in [*self.given, *self.standing, *from_one]:
            result = hypothesis.implies(result)
        return result

    def at(self, values: dict[Term, Term] | None = None) -> Instance:
        return Instance(self, values or {})

    def sources(self) -> Iterator["Rule | Proof"]:
        """Everything that this proof rests on, lemmas before their uses, and last the proof itself."""
        for instance in self.using:
            if not isinstance(instance, Instance):
                raise TypeError(f"{self.name} assumes {instance}, which is no instance of a rule or a proof")
            if isinstance(instance.source, Proof):
                yield from instance.source.sources()
            else:
                yield instance.source
        yield self

    def questions(self) -> Iterator[Question]:
        known = [("standing hypothesis", formula) for formula in self.standing]
        known += [("hypothesis", formula) for formula in self.given]
        known += [(instance.source.name, instance.formula()) for instance in self.using]
        goals = {self.name: known}
        if (j := self.induction) is not None:
            before = ("induction hypothesis", self.statement.substitute({j: j - 1}))
            goals = {
                f"{self.name}, base": [*known, ("base", j.equals(1))],
                f"{self.name}, step": [*known, ("step", j >= 2), before],
            }
        for name, premises in goals.items():
            negation = script(f"{name}: the negation", [*premises, ("negated conclusion", ~self.conclusion)])
            yield Question(name, script(f"{name}: the premises", premises), negation, _gap)


def _gap(_: dict[str, int], negated: bool) -> Outcome | None:
    """A model of the negation refutes nothing: it only shows that the listed instances do not suffice."""
    return unknown("the conclusion does not follow from the listed instances") if negated else None


def prove(proof: Proof) -> Outcome:
    """Put the proof, and every proof that it uses, to the solver."""
    sources = list(dict.fromkeys(proof.sources()))
    proofs = [source for source in sources if isinstance(source, Proof)]
    rules = [source for source in sources if isinstance(source, Rule)]
    outcome = settle(question for each in proofs for question in each.questions())
    outcome.details = {
        "given": [str(hypothesis) for hypothesis in proof.standing + proof.given],
        "conclusion": str(proof.conclusion),
        "rules": {each.name: str(each.statement) for each in rules},
        "lemmas": [lemma.name for lemma in proofs[:-1]],
    }
    return outcome


def symbolic(claim: Claim, *rests_on: str) -> Callable[[Callable[[], Proof]], Callable[[], Proof]]:
    """Make a proof the claim's `symbolic` checker. `rests_on` names the claims that check its rules."""

    def register(build: Callable[[], Proof]) -> Callable[[], Proof]:
        @claim.checker(
            Method.SYMBOLIC, "queries", costs.one, costs.ONCE, builtin_only=ABOUT_THE_PAPER, rests_on=rests_on
        )
        def check(_: object) -> Outcome:
            proof = build()
            checking_its_rules = {source.claim for source in proof.sources() if isinstance(source, Rule)}
            agree("what the proof rests on", checking_its_rules, set(rests_on))
            return prove(proof)

        return build

    return register
