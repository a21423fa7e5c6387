"""The one comparison of two runs, for `diff`, `regress` and `run --baseline`."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from verify.records.schema import (
    DECIDED,
    UNDECIDED,
    Change,
    ChangeKind,
    Key,
    Purpose,
    Record,
    Regressions,
    Verdict,
    WhichCode,
)


class ChangedCode(NamedTuple):
    """A code whose set of codewords differs, with the records that have the two fingerprints."""

    which: WhichCode
    before: Record
    after: Record


@dataclass(frozen=True)
class Comparison:
    """The records of the later run by how they stand to the earlier one, smallest case first.

    Attributes:
        before: The records of the earlier run that were run.
        same: Decided, and as before.
        broken: Not as expected, and with another verdict before.
        mended: As expected, and with another verdict before.
        undecided: Decided before, and no longer.
        never_decided: Undecided both times, which shows nothing.
        not_run: The run was stopped first.
        new: The earlier run lacks them, so they were compared with nothing.
        smaller: They cover less than before.
        vanished: Records of the earlier run that the later one should have made again.
        left_out: Its other records, outside what the later one was asked for.
        changed: The codes that differ.
    """

    before: dict[Key, Record]
    same: list[Record] = field(default_factory=list)
    broken: list[Record] = field(default_factory=list)
    mended: list[Record] = field(default_factory=list)
    undecided: list[Record] = field(default_factory=list)
    never_decided: list[Record] = field(default_factory=list)
    not_run: list[Record] = field(default_factory=list)
    new: list[Record] = field(default_factory=list)
    smaller: list[Record] = field(default_factory=list)
    vanished: list[Record] = field(default_factory=list)
    left_out: list[Record] = field(default_factory=list)
    changed: list[ChangedCode] = field(default_factory=list)

    def _verdicts(self, kind: ChangeKind, records: list[Record]) -> list[Change]:
        changes = []
        for record in records:
            old = self.before.get(record.key)
            changes.append(Change(kind, str(record.key), f"{old.verdict if old else 'absent'} -> {record.verdict}"))
        return changes

    @property
    def alarming(self) -> list[Change]:
        """The differences that make the answer "no"."""
        failing_newly = [record for record in self.new if record.unexpected]
        changes = self._verdicts(ChangeKind.VERDICT, self.broken + self.mended + failing_newly)
        for which, before, after in self.changed:
            changes.append(Change(ChangeKind.CODE, str(which), f"{before.fingerprint} -> {after.fingerprint}"))
        changes += self._verdicts(ChangeKind.LOST_COVERAGE, self.undecided)
        for record in self.smaller:
            counts = f"{self.before[record.key].checked} -> {record.checked} {record.unit}"
            changes.append(Change(ChangeKind.LOST_COVERAGE, str(record.key), counts))
        for record in self.vanished:
            changes.append(Change(ChangeKind.LOST_COVERAGE, str(record.key), f"{record.verdict} -> absent"))
        return changes

    @property
    def not_compared(self) -> list[Record]:
        """The records that leave the answer open."""
        return self.never_decided + self.not_run + [record for record in self.new if record.verdict in UNDECIDED]

    @property
    def all_changes(self) -> list[Change]:
        as_expected = [record for record in self.new if record.verdict in DECIDED and not record.unexpected]
        harmless = [Change(ChangeKind.NEW_CASE, str(record.key), record.verdict) for record in as_expected]
        return self.alarming + self._verdicts(ChangeKind.NOT_COMPARED, self.not_compared) + harmless

    def as_stored(self, name: str, purpose: Purpose) -> Regressions:
        return Regressions(name, tuple(self.alarming), purpose, len(self.same), len(self.not_compared))


def claim_ids(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(record.claim for record in records))


def _covers_less(before: Record, after: Record) -> bool:
    """A refutation stops at its witness, fewer queries can cover as much, and another code has other counts."""
    counts_coverage = after.verdict != Verdict.REFUTED and before.unit == after.unit != "queries"
    return counts_coverage and before.fingerprint == after.fingerprint and after.checked < before.checked


def _list_for(found: Comparison, record: Record) -> list[Record]:
    old = found.before.get(record.key)
    if record.verdict == Verdict.NOT_RUN:
        return found.not_run
    if old is None:
        return found.new
    if record.verdict in UNDECIDED:
        return found.never_decided if old.verdict in UNDECIDED else found.undecided
    if (record.verdict, record.unexpected) != (old.verdict, old.unexpected):
        return found.broken if record.unexpected else found.mended
    return found.smaller if _covers_less(old, record) else found.same


def _codes(records: Sequence[Record]) -> dict[WhichCode, dict[str, Record]]:
    """For each code and fingerprint, a record that has it; if possible, one that names its list."""
    found: dict[WhichCode, dict[str, Record]] = defaultdict(dict)
    for record in records:
        if record.fingerprint and (record.code_file or record.fingerprint not in found[record.which_code]):
            found[record.which_code][record.fingerprint] = record
    return found


def _changed_codes(old: Sequence[Record], new: Sequence[Record]) -> list[ChangedCode]:
    before = _codes(old)
    after = _codes(new)
    changed = []
    for which in sorted(before.keys() & after.keys(), key=lambda which: (which.case.order, which.construction)):
        pairs = [(one, other) for one in before[which] for other in after[which] if one != other]
        if pairs:
            one, other = min(pairs)
            changed.append(ChangedCode(which, before[which][one], after[which][other]))
    return changed


def compared(
    old: Sequence[Record], new: Sequence[Record], was_asked_for: Callable[[Record], bool] = lambda record: True
) -> Comparison:
    """`was_asked_for` tells whether the later run should have made a record of the earlier one again."""
    found = Comparison(
        before={record.key: record for record in old if record.verdict != Verdict.NOT_RUN and not record.settled_by}
    )
    for record in sorted(new, key=lambda record: record.case.order):
        if not record.settled_by:  # the other method speaks for it
            _list_for(found, record).append(record)
    made = {record.key for record in new}
    for record in sorted(found.before.values(), key=lambda record: record.case.order):
        if record.key not in made:
            (found.vanished if was_asked_for(record) else found.left_out).append(record)
    found.changed.extend(_changed_codes(old, new))
    return found
