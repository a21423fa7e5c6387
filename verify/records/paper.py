"""A user's paper as plain data. The loader makes it of their file, and a run stores it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from verify.authoring.formula import Formula
from verify.records.case import Case, Values
from verify.records.json_conversion import IF_PRESENT


class Kind(StrEnum):
    """What a claim is made from. The last four are the endings of the ids of a construction's claims."""

    FORALL = "forall"
    GENERATOR = "generator"
    SIZE = "size"
    DISTANCE = "distance"
    MAXIMAL = "maximal"
    DECODER = "decoder"


@dataclass(frozen=True)
class StatedCase:
    """What a claim says in one case. A field that its kind has no use for is None.

    Attributes:
        values: The case.
        fails: Whether a refutation is expected.
        formula: What a claim with `forall` has returned.
        size, distance, maximal: As a construction states them.
        codewords, neighbours: For a decoder, the size of the code, and the number of spaces to decode around each.
        error: Why the file could not say it.
    """

    values: Values
    fails: bool = field(default=False, metadata=IF_PRESENT)
    formula: Formula | None = field(default=None, metadata=IF_PRESENT)
    size: int | None = field(default=None, metadata=IF_PRESENT)
    distance: int | None = field(default=None, metadata=IF_PRESENT)
    maximal: bool | None = field(default=None, metadata=IF_PRESENT)
    codewords: int | None = field(default=None, metadata=IF_PRESENT)
    neighbours: int | None = field(default=None, metadata=IF_PRESENT)
    error: str = field(default="", metadata=IF_PRESENT)

    @property
    def case(self) -> Case:
        return Case(named=self.values)


@dataclass(frozen=True)
class StatedClaim:
    """One claim.

    Attributes:
        id, kind, statement, source: As the report gives them.
        place, python: The file and line that declare it, and that text.
        construction: The id of the construction that it is about, if any.
        methods: Those that the file names, if it does.
        names: Those of the values in its cases.
        cases: Those that were selected.
    """

    id: str
    kind: Kind
    statement: str
    source: str
    place: str
    python: str
    construction: str
    methods: tuple[str, ...]
    names: tuple[str, ...]
    cases: tuple[StatedCase, ...]


@dataclass(frozen=True)
class Paper:
    """`title` and `abstract` are the first paragraph of the file's docstring, and the rest."""

    title: str
    abstract: str
    claims: tuple[StatedClaim, ...]


def joined(papers: Sequence[Paper]) -> Paper:
    """One file's paper with the cases of several selections."""
    claims: dict[str, StatedClaim] = {}
    for claim in (claim for paper in papers for claim in paper.claims):
        earlier = claims.get(claim.id, claim).cases
        claims[claim.id] = replace(claim, cases=tuple(dict.fromkeys(earlier + claim.cases)))
    return replace(papers[0], claims=tuple(claims.values()))
