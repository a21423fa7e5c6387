"""What a run stores, as typed values. The names of the fields are those of `results.json`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import Annotated, Any, NamedTuple

from verify.records.case import Case, Json, Values
from verify.records.json_conversion import IF_PRESENT
from verify.records.paper import Kind, Paper, joined

FORMAT = 1
OWN_PAPER_FORMAT = 2  # the same, but a case has any names. A release that does not know that must not open it
TIE = "coq-tie"  # the claim that ties the proofs in Coq to the library, on every codeword of small codes
SAMPLED_TIE = "coq-samples"  # the one that does so on samples, also of large codes and of the decoders
CONJECTURE = "Conjecture"  # the source of a user's own claim
BEYOND = "Beyond the paper"  # the source of the claims about how good the code is
LIBRARY = "Library"  # the source of the claims about the library's functions
PROOFS = "Proofs"  # the source of the claims about the proofs in Coq
AXIOMS = "Axioms"  # the source of the claims about the rules of the method symbolic
BESIDE_THE_PAPER = (BEYOND, LIBRARY, PROOFS, AXIOMS)
MERGED = "merged"  # the profile of a run that joins different selections


class Method(StrEnum):
    """In the order in which a report lists them. docs/methods.md says what each covers."""

    PROOF = "proof"
    SYMBOLIC = "symbolic"
    EXHAUSTIVE = "exhaustive"
    Z3 = "z3"
    CERTIFICATE = "certificate"
    SAMPLED = "sampled"


FOR_ALL_PARAMETERS = (Method.PROOF, Method.SYMBOLIC)
BY_A_SOLVER = (Method.Z3, Method.SYMBOLIC)


class Verdict(StrEnum):
    VERIFIED = "verified"
    REFUTED = "refuted"
    UNREFUTED = "unrefuted"
    VACUOUS = "vacuous"
    UNKNOWN = "unknown"
    ERROR = "error"
    NOT_RUN = "not-run"


PASSED = (Verdict.VERIFIED, Verdict.UNREFUTED)
DECIDED = (*PASSED, Verdict.REFUTED)
UNDECIDED = (Verdict.VACUOUS, Verdict.UNKNOWN, Verdict.ERROR, Verdict.NOT_RUN)


class Key(NamedTuple):
    """A run has one record for each of these."""

    claim: str
    case: Case
    method: Method

    def __str__(self) -> str:
        return f"{self.claim} at {self.case} by {self.method}"


class WhichCode(NamedTuple):
    """Records with the same of these are about one code. Only a user's paper has several constructions."""

    construction: str
    case: Case

    def __str__(self) -> str:
        return f"{self.construction} at {self.case}" if self.construction else str(self.case)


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


@dataclass(frozen=True)
class ListedFacts:
    """What the code of a `@construction` is. `min_distance` is None if it has none, or that is not known."""

    q: int
    modulus: tuple[int, ...]
    k: int
    n: int
    size: int
    min_distance: int | None


class Reproducible(NamedTuple):
    """What two runs of the same work must agree on."""

    verdict: Verdict
    checked: int
    fingerprint: str | None

    def __str__(self) -> str:
        return f"{self.verdict} ({self.checked} checked, code {self.fingerprint})"


@dataclass(frozen=True, kw_only=True)
class Result:
    """What a checker found. `witness` and `details` hold whatever its claim puts there."""

    verdict: Verdict
    checked: int
    witness: Json | None = None
    message: str = ""
    fingerprint: str | None = None
    details: Json = field(default_factory=dict)
    queries: tuple[StoredQuery, ...] = ()
    code_file: Annotated[str, re.compile(r"codes/\w+\.npz")] | None = None
    code: CodeFacts | None = field(default=None, metadata=IF_PRESENT)
    listed: ListedFacts | None = field(default=None, metadata=IF_PRESENT)
    inputs: Json = field(default_factory=dict, metadata=IF_PRESENT)  # the digests of the user's data files that it read
    seconds: float = 0

    @property
    def reproducible(self) -> Reproducible:
        return Reproducible(self.verdict, self.checked, self.fingerprint)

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
    method: Method
    expected: Annotated[Verdict, DECIDED]
    unit: str = "instances"
    construction: str = field(default="", metadata=IF_PRESENT)  # in a user's paper, the one that the claim is about

    @property
    def which_code(self) -> WhichCode:
        return WhichCode(self.construction, self.case)

    @property
    def key(self) -> Key:
        return Key(self.claim, self.case, self.method)

    def heading_fields(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(Heading)}


@dataclass(frozen=True, kw_only=True)
class Record(Result, Heading):
    """It lists its `pieces` only if it says something else than its one piece does.

    `settled_by` is set only where one method on a claim with `forall` is `unknown`, and this other one has decided it.
    """

    pieces: tuple[PieceResult, ...] = field(default=(), metadata=IF_PRESENT)
    settled_by: Method | None = field(default=None, metadata=IF_PRESENT)

    @property
    def is_open(self) -> bool:
        return self.verdict in UNDECIDED and not self.settled_by

    @property
    def is_a_gap(self) -> bool:
        """A run with a gap is not stored as a baseline, since later runs would be compared with nothing there."""
        return self.is_open and self.verdict != Verdict.VACUOUS

    @property
    def all_pieces(self) -> tuple[PieceResult, ...]:
        return self.pieces or (PieceResult(start=0, stop=1, total=1, **self.result_fields()),)

    @property
    def unexpected(self) -> bool:
        return self.verdict in DECIDED and self.verdict != self.expected


@dataclass(frozen=True)
class Statement:
    """A claim as the run knew it; `Claim` explains the fields. `numbers` are the paper's statements that it covers."""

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
    one_case: bool = field(default=False, metadata=IF_PRESENT)
    in_coq: str = field(default="", metadata=IF_PRESENT)  # its statement there, whether or not the run proved it
    checkers: Json = field(default_factory=dict, metadata=IF_PRESENT)  # the file and line of each, by its method
    kind: Kind | None = field(default=None, metadata=IF_PRESENT)  # only in a user's paper


@dataclass(frozen=True)
class Unchecked:
    """A numbered statement of the paper that asserts nothing to check."""

    number: int
    source: str
    kind: str
    statement: str


class Shard(NamedTuple):
    """Part `number` out of `parts`, counting from 1."""

    number: int
    parts: int

    def __str__(self) -> str:
        return f"{self.number}/{self.parts}"


WHOLE = Shard(1, 1)


class Conjecture(NamedTuple):
    id: str
    statement: str


@dataclass(frozen=True)
class Selection:
    """What a user asked for, and what the machine had. The plan follows from this alone.

    With `coq`, the checkers that need Coq are planned too. `coq_problem` says why a Coq that is there cannot be used.
    With a `paper`, only its claims are planned, and `named_cases` stand for `cases`.
    """

    profile: str = "standard"
    claims: tuple[str, ...] = ()
    cases: tuple[tuple[int, int, int], ...] = ()
    methods: tuple[str, ...] = ()
    p: str | None = None
    p_prime: str | None = None
    shard: Shard = WHOLE
    modulus: str | None = None
    coq: bool = False
    general: bool = False
    conjectures: tuple[Conjecture, ...] = ()
    coq_problem: str = field(default="", metadata=IF_PRESENT)
    without_igraph: bool = field(default=False, metadata=IF_PRESENT)
    named_cases: tuple[Values, ...] = field(default=(), metadata=IF_PRESENT)
    paper: Paper | None = field(default=None, metadata=IF_PRESENT)


def joined_paper(selections: Iterable[Selection]) -> Paper | None:
    papers = [selection.paper for selection in selections if selection.paper]
    return joined(papers) if papers else None


@dataclass(frozen=True)
class UsersFile:
    """`digest` covers its own modules too. `unused` are sentences on what it defines that the run did not use."""

    name: str
    digest: str
    docstring: str = field(default="", metadata=IF_PRESENT)
    unused: tuple[str, ...] = field(default=(), metadata=IF_PRESENT)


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
    paper: UsersFile | None = field(default=None, metadata=IF_PRESENT)
    parts: tuple[Selection, ...] = field(default=(), metadata=IF_PRESENT)
    commit: str = field(default="", metadata=IF_PRESENT)
    date: str = field(default="", metadata=IF_PRESENT)
    seconds: float = 0

    @property
    def selections(self) -> tuple[Selection, ...]:
        return self.parts or (self.selection,)


class ChangeKind(StrEnum):
    VERDICT = "changed verdict"
    CODE = "changed code"
    LOST_COVERAGE = "lost coverage"
    NOT_COMPARED = "not compared"
    NEW_CASE = "new case"


@dataclass(frozen=True)
class Change:
    kind: ChangeKind
    what: str
    change: str


class Purpose(StrEnum):
    """What a run with a baseline was made for. That decides what its outcome is about."""

    RUN = "run"  # the verdicts; changes are only shown
    REGRESS = "regress"  # whether anything has changed
    ACCEPT = "accept"  # whether it can be stored as the baseline


@dataclass(frozen=True)
class Regressions:
    """The alarming changes against the baseline `name`.

    `same` counts the records that were compared and have not changed, and `undecided` those that could not be compared.
    """

    name: str
    changes: tuple[Change, ...]
    purpose: Purpose = Purpose.RUN
    same: int | None = None
    undecided: int = 0


@dataclass(frozen=True)
class StoredCode:
    """Spaces part the codewords in `words`, and commas their rows.

    A row is a base-q number, its first entry least significant.
    """

    fingerprint: str
    words: str


@dataclass(frozen=True, kw_only=True)
class Document:
    """A whole `results.json`. `elsewhere` has the records that belong to other shards.

    `definitions` are those that the statements in Coq use. Only a baseline has `codes`.
    """

    format: int = FORMAT
    run: Description | None = None
    baseline: Regressions | None = None
    claims: tuple[Statement, ...] = ()
    unchecked: tuple[Unchecked, ...] = ()
    results: tuple[Record, ...]
    elsewhere: tuple[Record, ...] = ()
    definitions: str = ""
    codes: tuple[StoredCode, ...] = field(default=(), metadata=IF_PRESENT)

    @property
    def lost_records(self) -> int:
        """How many fewer records there are than the run says that it planned."""
        if self.run is None or self.run.planned is None:
            return 0
        left_to_others = len(self.elsewhere) if self.run.selection.shard.parts > 1 else 0
        return max(0, self.run.planned - len(self.results) - left_to_others)
