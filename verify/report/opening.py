"""The tables with which a report opens: the main claims by method, and what a user's construction is."""

from collections import Counter
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from verify.errors import InputError
from verify.geometry.bounds import bounds
from verify.records.case import Case
from verify.records.results import cases_with_several_codes
from verify.records.schema import CodeFacts, Method, Record, Verdict
from verify.report.claim_summary import ClaimSummary, Status
from verify.report.wording import ANSWERS, size_range

_MAIN_CLAIMS = ("trivial-intersection", "size", "maximality", "block-rank", "embedding", "decoding")
MAIN_METHODS = {Method.PROOF: "Coq", Method.EXHAUSTIVE: "exhaustive", Method.Z3: "z3"}


class MainCell(NamedTuple):
    """`look` is a class of the style sheet."""

    look: str
    sign: str
    verdict: str
    extent: str

    def __str__(self) -> str:
        return f"{self.verdict} {self.extent}".strip()


class MainRow(NamedTuple):
    claim: ClaimSummary
    cells: list[MainCell]

    @property
    def name(self) -> str:
        return self.claim.id + "".join(f" ({alias})" for alias in self.claim.claim.aliases.values())


def _cell(claim: ClaimSummary, method: Method, of_a_construction: bool) -> MainCell:
    alone = ClaimSummary(claim.claim, [record for record in claim.records if record.method == method], claim.tied)
    if alone.status == Status.ABSENT:
        verdict = "not about this code" if of_a_construction and method == Method.PROOF else "not run"
        return MainCell(alone.look, alone.sign, verdict, "")
    if alone.is_proved:
        return MainCell(alone.look, alone.sign, "proved", "for all parameters")
    if alone.status == Status.VERIFIED:
        return MainCell(alone.look, alone.sign, "verified", f"on {alone.evidence}")
    return MainCell(alone.look, alone.sign, alone.verdict, f"({alone.evidence})")


def main_rows(claims: list[ClaimSummary], of_a_construction: bool) -> list[MainRow]:
    """A run about a single one of them needs no table."""
    by_id = {claim.id: claim for claim in claims if any(record.method in MAIN_METHODS for record in claim.records)}
    present = [by_id[name] for name in _MAIN_CLAIMS if name in by_id]
    if len(present) < 2:
        return []
    return [MainRow(claim, [_cell(claim, method, of_a_construction) for method in MAIN_METHODS]) for claim in present]


COLUMNS = ("case", "partial spread", "maximal", "size", "paper's", "largest")


class _Grade(IntEnum):
    NO_PARTIAL_SPREAD = 0
    NOT_MAXIMAL = 1
    PERHAPS_MAXIMAL = 2
    MAXIMAL = 3


_IN_WORDS = {
    _Grade.NO_PARTIAL_SPREAD: "is no partial spread",
    _Grade.NOT_MAXIMAL: "is not maximal",
    _Grade.PERHAPS_MAXIMAL: "may not be maximal",
    _Grade.MAXIMAL: "is a maximal partial spread",
}


def _grade(facts: CodeFacts) -> _Grade:
    if not facts.partial_spread:
        return _Grade.NO_PARTIAL_SPREAD
    if facts.maximal is None:
        return _Grade.PERHAPS_MAXIMAL
    return _Grade.MAXIMAL if facts.maximal else _Grade.NOT_MAXIMAL


def _row(case: Case, facts: CodeFacts) -> tuple[str, ...]:
    try:
        known = bounds(case.q, case.k, case.n)
        other_sizes = (str(known.construction), size_range(known))
    except InputError:
        other_sizes = ("", "")
    maximal = ANSWERS[facts.maximal] if facts.partial_spread else ""
    return f"({case.triple})", ANSWERS[facts.partial_spread], maximal, str(facts.size), *other_sizes


class OwnCode:
    """`cases` has the worst grade first, and then the smallest case; points come last."""

    def __init__(self, records: Iterable[Record]) -> None:
        records = list(records)
        self._facts: dict[Case, CodeFacts] = {}
        for record in records:
            for piece in record.all_pieces:
                if piece.code:  # if the case had several codes, the worst counts
                    self._facts[record.case] = min(self._facts.get(record.case, piece.code), piece.code, key=_grade)
        with_errors = {record.case for record in records if record.case.p and record.verdict == Verdict.ERROR}
        self.unbuilt = with_errors - self._facts.keys()
        self.unsteady = [which.case for which in cases_with_several_codes(records)]
        self.cases = sorted(self._facts, key=lambda case: (_grade(self._facts[case]), case.k == 1, case.order))
        of_the_codes = {(record.case, record.fingerprint) for record in records if record.fingerprint}
        self.fingerprints = sorted(of_the_codes, key=lambda pair: (pair[0].order, pair[1]))

    def _extent(self, count: int) -> str:
        total = len(self.cases)
        if count < total:
            return f"{count} of {total} cases"
        return "the case that was built" if total == 1 else f"all {total} cases that were built"

    def sentence(self, subject: str) -> str:
        counts = Counter(_grade(facts) for case, facts in self._facts.items() if case not in self.unsteady)
        parts = [f"{_IN_WORDS[grade]} in {self._extent(count)}" for grade, count in sorted(counts.items())]
        if self.unsteady:
            parts.insert(0, f"changes from call to call in {self._extent(len(self.unsteady))}")
        text = f"{subject[0].upper()}{subject[1:]} {', and '.join(parts)}."
        if self.unbuilt:
            text += f" In {len(self.unbuilt)} more, the file gave no code."
        return text

    def rows(self) -> list[tuple[str, ...]]:
        """One for each triple, and more only where the polynomials make a difference."""
        return list(dict.fromkeys(_row(case, self._facts[case]) for case in self.cases))
