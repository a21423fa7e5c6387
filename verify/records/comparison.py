"""What changed between two runs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from verify.algebra import Matrix
from verify.errors import ExitCode
from verify.records.case import Case, Json
from verify.records.json_conversion import to_plain
from verify.records.schema import DECIDED, UNDECIDED, Change, ChangeKind, Key, Record, Verdict

ALARMING = (ChangeKind.VERDICT, ChangeKind.CODE, ChangeKind.LOST_COVERAGE)


def covers_less(before: Record, after: Record) -> bool:
    """A refutation stops at its witness, and fewer queries can cover as much."""
    counts_coverage = after.verdict != Verdict.REFUTED and before.unit == after.unit != "queries"
    return counts_coverage and after.checked < before.checked


def _change(key: Key, before: Record | None, after: Record | None) -> Change | None:
    if before is None or before.verdict == Verdict.NOT_RUN:
        if after is None or after.verdict == Verdict.NOT_RUN:
            return None
        return Change(ChangeKind.NEW_CASE, str(key), after.verdict)
    if after is None:
        return Change(ChangeKind.LOST_COVERAGE, str(key), f"{before.verdict} -> absent")
    if before.verdict != after.verdict:
        is_lost = before.verdict in DECIDED and after.verdict not in DECIDED
        kind = ChangeKind.LOST_COVERAGE if is_lost else ChangeKind.VERDICT
        return Change(kind, str(key), f"{before.verdict} -> {after.verdict}")
    if covers_less(before, after):
        return Change(ChangeKind.LOST_COVERAGE, str(key), f"{before.checked} -> {after.checked} {after.unit}")
    return None


def _fingerprints(records: Sequence[Record]) -> dict[Case, str]:
    found = defaultdict(set)
    for record in records:
        if record.fingerprint:
            found[record.case].add(record.fingerprint)
    return {case: "/".join(sorted(fingerprints)) for case, fingerprints in found.items()}


def _changed_codes(old: Sequence[Record], new: Sequence[Record]) -> list[Change]:
    before = _fingerprints(old)
    after = _fingerprints(new)
    return [
        Change(ChangeKind.CODE, str(case), f"{before[case]} -> {after[case]}")
        for case in sorted(before.keys() & after.keys(), key=lambda case: case.order)
        if before[case] != after[case]
    ]


def changes(old: Sequence[Record], new: Sequence[Record]) -> list[Change]:
    """Every difference that matters, by kind and then smallest case first."""
    before = {record.key: record for record in old}
    after = {record.key: record for record in new}
    found = []
    for key in sorted(before | after, key=lambda key: key.case.order):
        if change := _change(key, before.get(key), after.get(key)):
            found.append(change)
    found += _changed_codes(old, new)
    return sorted(found, key=lambda change: list(ChangeKind).index(change.kind))


def regressions(baseline: Sequence[Record], run: Sequence[Record]) -> tuple[Change, ...]:
    """The alarming changes among the cases that this run has finished. Its report shows the rest as not run."""
    finished = {record.key for record in run if record.verdict != Verdict.NOT_RUN}
    relevant = [record for record in baseline if record.key in finished]
    return tuple(change for change in changes(relevant, run) if change.kind in ALARMING)


class ChangedCode(NamedTuple):
    """A case whose set of codewords differs, with one codeword that `left` and one that `came`, where there is one."""

    case: Case
    equivalent: bool | None
    reason: str
    left: Matrix | None = None
    came: Matrix | None = None

    def as_json(self) -> Json:
        polynomials = to_plain(self.case)
        triple = {name: polynomials.pop(name) for name in "qkn"}
        return self._asdict() | {"case": triple, "polynomials": polynomials}


def claims_of(records: list[Record]) -> list[str]:
    return list(dict.fromkeys(record.claim for record in records))


@dataclass(frozen=True)
class Regress:
    """The records of a run by how they stand to the baseline, smallest case first.

    Attributes:
        same: With the verdict that they had.
        broken: Not as expected, and with another verdict before.
        mended: As expected, and with another verdict before.
        undecided: With another verdict before.
        new: The baseline lacks them, so they were compared with nothing.
        not_run: The run was stopped first.
        lost: They cover less than before, or are no longer planned.
        left_out: Records of the baseline outside the cases or claims that were asked for.
    """

    same: list[Record] = field(default_factory=list)
    broken: list[Record] = field(default_factory=list)
    mended: list[Record] = field(default_factory=list)
    undecided: list[Record] = field(default_factory=list)
    new: list[Record] = field(default_factory=list)
    not_run: list[Record] = field(default_factory=list)
    lost: list[Record] = field(default_factory=list)
    left_out: list[Record] = field(default_factory=list)
    changed: list[ChangedCode] = field(default_factory=list)

    @property
    def exit_code(self) -> ExitCode:
        fails_newly = any(record.unexpected for record in self.new)
        if self.broken or self.mended or self.undecided or self.lost or self.changed or fails_newly:
            return ExitCode.NO
        if self.not_run or not self.same or any(record.verdict in UNDECIDED for record in self.new):
            return ExitCode.UNDECIDED
        return ExitCode.AS_EXPECTED

    def as_json(self) -> Json:
        return {
            "broken": claims_of(self.broken),
            "mended": claims_of(self.mended),
            "changed": [each.as_json() for each in self.changed],
            "undecided": claims_of(self.undecided + self.not_run),
            "lost": claims_of(self.lost),
            "new": claims_of(self.new),
        }
