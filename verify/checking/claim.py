"""Claims, their checkers, and what a checker hands back."""

import re
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from verify.kernels.routes import Triple
from verify.records.case import Case, Json
from verify.records.paper import Kind
from verify.records.schema import BESIDE_THE_PAPER, CONJECTURE, Method, Statement, Verdict

# A witness function takes the subject and the data of a counterexample. It works the counterexample out
# in the reference arithmetic, and returns what a reader needs to follow it, or None if it is not one.
Witness = Callable[..., Json | None]


class Counterexample(NamedTuple):
    """A witness function, and the arguments that it gets after the subject."""

    witness: Witness
    data: Json


@dataclass(frozen=True)
class Query:
    """A script that was put to a solver, with its answer."""

    name: str
    script: str
    answer: str


@dataclass
class Outcome:
    verdict: Verdict
    checked: int = 0
    message: str = ""
    details: Json = field(default_factory=dict)
    counterexample: Counterexample | None = None
    queries: list[Query] = field(default_factory=list)
    inputs: Json = field(default_factory=dict)  # the digests of the user's data files that were read


def verified(checked: int, **details: Any) -> Outcome:
    """So many instances passed, and none failed. With no instance, that proves nothing."""
    if not checked:
        return Outcome(Verdict.VACUOUS, message="there was no instance to check")
    return Outcome(Verdict.VERIFIED, int(checked), details=details)


def refuted(witness: Witness, checked: int = 0, /, **data: Any) -> Outcome:
    """A suspected counterexample. It is reported only after `witness` has confirmed it from these data."""
    return Outcome(Verdict.REFUTED, int(checked), counterexample=Counterexample(witness, data))


def unknown(reason: str, checked: int = 0) -> Outcome:
    """The checker gave up."""
    return Outcome(Verdict.UNKNOWN, checked, reason)


def agree(what: str, found: object, expected: object) -> None:
    """A check of the checker itself, whose failure is an `error` and says nothing about the claim."""
    if found != expected:
        raise RuntimeError(f"self-check failed: {what} is {found}, but should be {expected}")


ABOUT_THE_PAPER = "the proofs are about the paper's construction"

_IN_THE_PAPER = re.compile("Algorithm|Corollary|Definition|Example|Lemma|Notation|Proposition|Remark|Section|Theorem")

Check = TypeVar("Check", bound=Callable[..., Outcome])


def public_name(function: Callable[..., Any]) -> str:
    """The name under which a stored run refers to a function."""
    return function.__name__.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The greatest cost of a case that each profile takes, and that `--case` may ask for."""

    quick: float
    standard: float
    deep: float
    asked: float


@dataclass(frozen=True)
class Checker:
    """One way to check a claim.

    Attributes:
        method: What kind of check it is.
        function: Gets the subject, which is a `Code` or a `Case`, and returns an `Outcome`.
        unit: What it counts, in the plural.
        cost: The work of a case, in any measure. It is counted and not timed, so plans are the same on every machine.
        limits: The greatest cost that is planned.
        positions: The number of positions in a case. If given, the function gets a range of them as a second
            argument, and large cases are split into pieces.
        cases: Triples (q, k, n) that replace those of the profiles.
        varied: Whether each of those is also run with other polynomials than the defaults.
        builtin_only: Why it is not run on a user's code, if it is not.
        needs_coq: Whether it can run only where Coq is installed.
        needs_igraph: The same for igraph.
        rests_on: For a symbolic proof, the claims that check its rules.
        place: Its file and line, which are noted when it is registered.
    """

    method: Method
    function: Callable[..., Outcome]
    unit: str
    cost: Callable[[Case], float]
    limits: Limits
    positions: Callable[[Case], int] | None = None
    cases: tuple[Triple, ...] = ()
    varied: bool = False
    builtin_only: str = ""
    needs_coq: bool = False
    needs_igraph: bool = False
    rests_on: tuple[str, ...] = ()
    place: str = ""


def _place_of_the_caller() -> str:
    """The file and line in the package `claims` from which this was called."""
    for frame, line in traceback.walk_stack(sys._getframe()):  # noqa: SLF001
        module = frame.f_globals.get("__name__", "")
        if module.startswith("claims."):
            return f"{module.replace('.', '/')}.py:{line}"
    return ""


@dataclass(eq=False)
class Claim:
    """A statement, with its checkers and its kinds of counterexample.

    Attributes:
        id: Its name on the command line and in stored runs, which must never change.
        source: Where it stands in the paper, such as "Lemma 22"; or else BEYOND, LIBRARY, PROOFS or AXIOMS.
        statement: Text, with LaTeX between dollar signs.
        aliases: Other ids, each with the name that a report shows for it.
        about_code: Whether its checkers get the `Code` under test. Otherwise they get a `Case`.
        general: Whether every maximal partial spread satisfies it.
        one_case: Whether it is about one choice of parameters, even where it is proved.
        parameters: Which of q, k and n its cases have, if it is not about the code.
        applies: Whether a case meets its hypotheses.
        fails: For a false claim, whether it is false in a case. It comes with a `correction`.
        correction: For a false claim, the id of the corrected one.
        caveat: Whether it is a false reading of a sentence that is true as worded.
        rests_on: The ids of the claims that its argument uses.
        kind, construction: Only for a claim of a user's paper: what it is made from, and which code it is about.
    """

    id: str
    source: str
    statement: str
    aliases: dict[str, str] = field(default_factory=dict)
    about_code: bool = True
    general: bool = False
    one_case: bool = False
    parameters: str = "qkn"
    applies: Callable[[Case], bool] = lambda case: True
    fails: Callable[[Case], bool] | None = None
    correction: str = ""
    caveat: bool = False
    rests_on: tuple[str, ...] = ()
    kind: Kind | None = None
    construction: str = ""
    checkers: dict[Method, Checker] = field(default_factory=dict)
    witnesses: dict[str, Witness] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.kind:  # the rules below are for the built-in paper
            return
        if self.source not in (*BESIDE_THE_PAPER, CONJECTURE) and not _IN_THE_PAPER.match(self.source):
            others = ", ".join(map(repr, BESIDE_THE_PAPER))
            raise ValueError(f"the source of {self.id} must be a place in the paper, or one of {others}")
        if bool(self.fails) != bool(self.correction):
            raise ValueError(f"the false claim {self.id} needs both `fails` and `correction`")

    def checker(
        self, method: Method, unit: str, cost: Callable[[Case], float], limits: Limits, **options: Any
    ) -> Callable[[Check], Check]:
        """Make a function the claim's checker by a method. The arguments are the fields of `Checker`."""
        method = Method(method)

        def register(function: Check) -> Check:
            if method in self.checkers:
                raise ValueError(f"the claim {self.id} has two checkers by the method {method}")
            self.checkers[method] = Checker(
                method, function, unit, cost, limits, place=_place_of_the_caller(), **options
            )
            return function

        return register

    def witness(self, function: Witness) -> Witness:
        """Admit a kind of counterexample. Stored runs name it, so its name and arguments are fixed."""
        self.witnesses[public_name(function)] = function
        return function

    def expected(self, case: Case, method: Method) -> Verdict:
        if self.fails and (method == Method.PROOF or self.fails(case)):
            return Verdict.REFUTED
        return Verdict.UNREFUTED if method == Method.SAMPLED else Verdict.VERIFIED

    @property
    def numbers(self) -> list[int]:
        """The paper's numbered statements that this claim covers. Algorithms and sections count apart."""
        parts = [part for part in self.source.split(";") if not re.search("Algorithm|Section", part)]
        return [int(number) for part in parts for number in re.findall(r"\d+", part)]

    def stated(self) -> Statement:
        symbolic = self.checkers.get(Method.SYMBOLIC)
        return Statement(
            id=self.id,
            source=self.source,
            numbers=() if self.kind else tuple(self.numbers),
            aliases=self.aliases,
            statement=self.statement,
            correction=self.correction,
            caveat=self.caveat,
            rests_on=self.rests_on,
            proof_rests_on=symbolic.rests_on if symbolic else (),
            about_code=self.about_code,
            general=self.general,
            one_case=self.one_case,
            checkers={str(method): checker.place for method, checker in self.checkers.items() if checker.place},
            kind=self.kind,
        )
