"""Claims and their checkers."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from verify.checking.outcome import Outcome, Witness
from verify.records.case import Case
from verify.records.values import Statement

ABOUT_THE_PAPER = "the proofs are about the paper's construction"

Check = TypeVar("Check", bound=Callable[..., Outcome])


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The most work that each profile gives to one case, and the most that `--case` may ask for."""

    quick: float
    standard: float
    deep: float
    asked: float


@dataclass(frozen=True)
class Checker:
    """One way to check a claim.

    `cost` counts the work of a case, so that plans are the same on every machine. With `positions`, the
    function takes a range of them as a second argument, and large cases are split. `cases` replaces the
    profiles' triples by fixed ones, and with `varied` each is also run with other polynomials than the defaults.
    `builtin_only` gives the reason why it is not run on a user's code.
    """

    method: str
    function: Callable[..., Outcome]
    unit: str
    cost: Callable[[Case], float]
    limits: Limits
    positions: Callable[[Case], int] | None = None
    cases: tuple[tuple[int, int, int], ...] = ()
    varied: bool = False
    builtin_only: str = ""
    needs_coq: bool = False
    rests_on: tuple[str, ...] = ()


@dataclass(eq=False)
class Claim:
    """A statement of the paper. `statement` is text with LaTeX between dollar signs.

    With `about_code`, checkers receive the `Code` under test; otherwise a `Case` with the given
    `parameters`. An erratum names the claim that is its `correction`, and says where it `fails`. So does a
    `caveat`, which is a false reading of a sentence that is true as worded.
    """

    id: str
    source: str
    statement: str
    aliases: dict[str, str] = field(default_factory=dict)
    about_code: bool = True
    general: bool = False  # whether every maximal partial spread satisfies it
    parameters: str = "qkn"
    applies: Callable[[Case], bool] = lambda case: True
    fails: Callable[[Case], bool] = lambda case: False
    correction: str = ""
    caveat: bool = False
    rests_on: tuple[str, ...] = ()
    checkers: dict[str, Checker] = field(default_factory=dict)
    witnesses: dict[str, Witness] = field(default_factory=dict)

    def checker(
        self, method: str, unit: str, cost: Callable[[Case], float], limits: Limits, **options: Any
    ) -> Callable[[Check], Check]:
        """The `options` are the further fields of `Checker`."""

        def register(function: Check) -> Check:
            self.checkers[method] = Checker(method, function, unit, cost, limits, **options)
            return function

        return register

    def witness(self, function: Witness) -> Witness:
        """Admit a kind of counterexample. Stored runs name it, so its name and arguments are fixed."""
        self.witnesses[function.__name__.replace("_", "-")] = function
        return function

    def expected(self, case: Case, method: str) -> str:
        if self.correction and (method == "proof" or self.fails(case)):
            return "refuted"
        return "unrefuted" if method == "sampled" else "verified"

    @property
    def numbers(self) -> list[int]:
        """The paper's numbered statements that this claim covers. Algorithms and sections count apart."""
        parts = [part for part in self.source.split(";") if not re.search("Algorithm|Section", part)]
        return [int(number) for part in parts for number in re.findall(r"\d+", part)]

    def stated(self) -> Statement:
        proof = self.checkers.get("symbolic")
        return Statement(
            id=self.id,
            source=self.source,
            numbers=tuple(self.numbers),
            aliases=self.aliases,
            statement=self.statement,
            correction=self.correction,
            caveat=self.caveat,
            rests_on=self.rests_on,
            proof_rests_on=proof.rests_on if proof else (),
            about_code=self.about_code,
            general=self.general,
        )
