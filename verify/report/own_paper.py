"""What only the report of a user's paper has: a table for each construction, and one of each claim's cases."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from verify.records.case import Case
from verify.records.paper import Kind, StatedClaim
from verify.records.schema import ListedFacts, Method, Record, Verdict
from verify.report.claim_summary import SIGNS, ClaimSummary, Status, status
from verify.report.wording import amount

WHAT_IS_COVERED = (
    "A verdict covers the cases that are listed, and no others. The method exhaustive goes through every instance of "
    "a case, and z3 shows by a solver that the case has no counterexample."
)


class Cell(NamedTuple):
    """`look` is a class of the style sheet, or empty for a cell that is no verdict."""

    text: str
    look: str = ""

    @property
    def with_its_sign(self) -> str:
        return f"{SIGNS[Status(self.look)]} {self.text}" if self.look else self.text


class Table(NamedTuple):
    columns: list[str]
    rows: list[list[Cell]]


class Section(NamedTuple):
    """A construction with its claims, or one other claim. `remarks` are sentences."""

    name: str
    stated: StatedClaim
    claims: list[ClaimSummary]
    table: Table
    remarks: list[str]


def _verdict(record: Record | None) -> Cell:
    if record is None:
        return Cell("not run", Status.ABSENT)
    text = str(record.verdict)
    if record.verdict == Verdict.REFUTED and not record.unexpected:
        text += ", as expected"
    if record.verdict == Verdict.VERIFIED and record.unexpected:
        text += ", but expected to fail"
    if record.verdict == Verdict.VERIFIED and record.unit in ("instances", "spaces"):
        text += f" ({amount(record.checked)})"
    if record.verdict == Verdict.VERIFIED and record.claim == f"{record.construction}-{Kind.MAXIMAL}":
        text += " (not maximal)" if "addable" in record.details else " (maximal)"
    return Cell(text, status(record))


def _cases(claims: Iterable[ClaimSummary]) -> list[Case]:
    return sorted({record.case for claim in claims for record in claim.records}, key=lambda case: case.order)


def _values(case: Case, names: Sequence[str]) -> list[Cell]:
    return [Cell(str(case.values.get(name, ""))) for name in names]


def _of_a_claim(stated: StatedClaim, claim: ClaimSummary) -> Section:
    records = {(record.case, record.method): record for record in claim.records}
    methods = [method for method in Method if any(record.method == method for record in claim.records)]
    rows = [
        [*_values(case, stated.names), *(_verdict(records.get((case, method))) for method in methods)]
        for case in _cases([claim])
    ]
    return Section(stated.id, stated, [claim], Table([*stated.names, *methods], rows), [])


def _facts(facts: ListedFacts | None) -> list[Cell]:
    if facts is None:
        return [Cell("no code"), Cell(""), Cell("")]
    distance = "" if facts.min_distance is None else str(facts.min_distance)
    return [Cell(f"{facts.k}-spaces of GF({facts.q})^{facts.n}"), Cell(f"{facts.size:,}"), Cell(distance)]


def _other_letters(case: Case, facts: ListedFacts) -> str:
    """A case may use k and n for something else. But that may also be a slip."""
    values = case.values
    if (values.get("k", facts.k), values.get("n", facts.n)) == (facts.k, facts.n):
        return ""
    return f"At {case}, the codewords have dimension {facts.k} and length {facts.n}."


def _of_a_construction(stated: StatedClaim, claims: list[ClaimSummary]) -> Section:
    records = {(record.claim, record.case): record for claim in claims for record in claim.records}
    facts = {record.case: piece.listed for record in records.values() for piece in record.all_pieces if piece.listed}
    rows = []
    for case in _cases(claims):
        verdicts = [_verdict(records.get((claim.id, case))) for claim in claims]
        rows.append([*_values(case, stated.names), *_facts(facts.get(case)), *verdicts])
    columns = [*stated.names, "codewords", "size", "distance", *(claim.id for claim in claims)]
    remarks = [remark for case in facts if (remark := _other_letters(case, facts[case]))]
    return Section(stated.construction, stated, claims, Table(columns, rows), remarks)


def sections(stated: Iterable[StatedClaim], claims: Sequence[ClaimSummary]) -> list[Section]:
    """For those of the claims that have records, in the order of the file."""
    by_id = {each.id: each for each in stated}
    groups: dict[str, list[ClaimSummary]] = {}
    for claim in claims:
        if claim.records and claim.id in by_id:
            groups.setdefault(by_id[claim.id].construction or claim.id, []).append(claim)
    found = []
    for group in groups.values():
        first = by_id[group[0].id]
        found.append(_of_a_construction(first, group) if first.construction else _of_a_claim(first, group[0]))
    return found
