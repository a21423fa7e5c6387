"""What a run stores, as typed values. The names of the fields are those of `results.json`."""

import re
from dataclasses import dataclass, field, fields
from typing import Annotated, Any, NamedTuple

from verify.records.case import Case, Json

FORMAT = 1
METHODS = ("proof", "symbolic", "exhaustive", "z3", "certificate", "sampled")
FOR_ALL_PARAMETERS = ("proof", "symbolic")
TIE = "coq-tie"  # the claim that ties the proofs in Coq to the library
CONJECTURE = "Conjecture"  # the source of a user's own claim
BEYOND = "Beyond the paper"  # the source of the claims about how good the code is
DECIDED = ("verified", "refuted", "unrefuted")
UNDECIDED = ("vacuous", "unknown", "error", "not-run")


class Key(NamedTuple):
    """A run has one record for each of these."""

    claim: str
    case: Case
    method: str

    def __str__(self) -> str:
        return f"{self.claim} at {self.case} by {self.method}"


@dataclass(frozen=True)
class StoredQuery:
    name: str
    file: Annotated[str, re.compile(r"queries/\w+\.smt2")]
    answer: str


@dataclass(frozen=True)
class CodeFacts:
    """What a user's code is, whatever claims are checked on it. `maximal` is None if that is not known."""

    size: int
    partial_spread: bool
    maximal: bool | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """What a checker found. `witness` and `details` hold whatever its claim puts there."""

    verdict: Annotated[str, DECIDED + UNDECIDED]
    checked: int
    witness: Json | None = None
    message: str = ""
    fingerprint: str | None = None
    details: Json = field(default_factory=dict)
    queries: tuple[StoredQuery, ...] = ()
    code_file: Annotated[str, re.compile(r"codes/\w+\.npz")] | None = None
    code: CodeFacts | None = field(default=None, metadata={"omit_if_empty": True})
    seconds: float = 0

    @property
    def finding(self) -> tuple[str, int, str | None]:
        """What two runs of the same work must agree on."""
        return self.verdict, self.checked, self.fingerprint

    def result_fields(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(Result)}


@dataclass(frozen=True, kw_only=True)
class PieceResult(Result):
    """The result on the positions start..stop-1 out of `total`."""

    start: int
    stop: int
    total: int


@dataclass(frozen=True, kw_only=True)
class Heading:
    """What the plan settles about a record."""

    claim: str
    case: Case
    method: Annotated[str, METHODS]
    expected: Annotated[str, DECIDED]
    unit: str = "instances"

    @property
    def key(self) -> Key:
        return Key(self.claim, self.case, self.method)

    def heading_fields(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(Heading)}


@dataclass(frozen=True, kw_only=True)
class Record(Result, Heading):
    """It lists its `pieces` only if it says something else than its one piece does."""

    pieces: tuple[PieceResult, ...] = field(default=(), metadata={"omit_if_empty": True})

    @property
    def all_pieces(self) -> tuple[PieceResult, ...]:
        return self.pieces or (PieceResult(start=0, stop=1, total=1, **self.result_fields()),)

    @property
    def unexpected(self) -> bool:
        return self.verdict in DECIDED and self.verdict != self.expected


@dataclass(frozen=True)
class Statement:
    """A claim as the run knew it. `numbers` are those of the paper's statements that it covers."""

    id: str
    source: str = ""
    numbers: tuple[int, ...] = ()
    aliases: Json = field(default_factory=dict)
    statement: str = ""
    correction: str = ""
    caveat: bool = False
    rests_on: tuple[str, ...] = ()
    proof_rests_on: tuple[str, ...] = ()
    about_code: bool = False
    general: bool = False


@dataclass(frozen=True)
class Unchecked:
    """A numbered statement of the paper that asserts nothing to check."""

    number: int
    source: str
    kind: str
    statement: str


@dataclass(frozen=True)
class Selection:
    """With `coq`, the checkers that need Coq are planned too. `conjectures` has the id and statement of each."""

    profile: str = "standard"
    claims: tuple[str, ...] = ()
    cases: tuple[tuple[int, int, int], ...] = ()
    methods: tuple[str, ...] = ()
    p: str | None = None
    p_prime: str | None = None
    shard: tuple[int, int] = (1, 1)
    modulus: str | None = None
    coq: bool = False
    general: bool = False
    conjectures: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class UsersFile:
    name: str
    digest: str


@dataclass(frozen=True)
class FieldModulus:
    q: int
    modulus: tuple[int, ...]


@dataclass(frozen=True)
class Description:
    """What was run. `planned` counts the records of all shards, and `parts` are the selections of a merged run."""

    selection: Selection
    source: str
    construction: UsersFile | None
    versions: Json
    moduli: tuple[FieldModulus, ...]
    omitted: tuple[str, ...]
    planned: int | None = None
    conjectures: UsersFile | None = None
    parts: tuple[Selection, ...] = field(default=(), metadata={"omit_if_empty": True})
    seconds: float = 0

    @property
    def selections(self) -> tuple[Selection, ...]:
        return self.parts or (self.selection,)


@dataclass(frozen=True)
class Change:
    kind: str
    what: str
    change: str


@dataclass(frozen=True)
class Regressions:
    """The alarming changes against the baseline `name`."""

    name: str
    changes: tuple[Change, ...]


@dataclass(frozen=True, kw_only=True)
class Document:
    """A whole `results.json`. `elsewhere` has the records that belong to other shards.

    `definitions` are those that the statements in Coq use.
    """

    format: int = FORMAT
    run: Description | None = None
    baseline: Regressions | None = None
    claims: tuple[Statement, ...] = ()
    unchecked: tuple[Unchecked, ...] = ()
    results: tuple[Record, ...]
    elsewhere: tuple[Record, ...] = ()
    definitions: str = ""

    @property
    def lost_records(self) -> int:
        """How many fewer records there are than the run says that it planned."""
        if self.run is None or self.run.planned is None:
            return 0
        left_to_others = len(self.elsewhere) if self.run.selection.shard[1] > 1 else 0
        return max(0, self.run.planned - len(self.results) - left_to_others)

    @property
    def exit_code(self) -> int:
        if any(record.unexpected for record in self.results):
            return 1
        return 3 if self.lost_records or any(record.verdict in UNDECIDED for record in self.results) else 0
