"""What changed between two runs."""

from collections import defaultdict
from collections.abc import Sequence

from verify.records.case import Case
from verify.records.values import DECIDED, Change, Record

KINDS = ("changed verdict", "changed code", "lost coverage", "new case")
ALARMING = KINDS[:3]


def _fingerprints(records: Sequence[Record]) -> dict[Case, set[str]]:
    found = defaultdict(set)
    for record in records:
        if record.fingerprint:
            found[record.case].add(record.fingerprint)
    return found


def _compare(before: Record | None, after: Record | None) -> tuple[str, str] | None:
    now = after.verdict if after else "absent"
    if before is None or before.verdict == "not-run":
        return None if now in ("absent", "not-run") else ("new case", now)
    if after is None or (before.verdict in DECIDED and now not in DECIDED):
        return "lost coverage", f"{before.verdict} -> {now}"
    if before.verdict != now:
        return "changed verdict", f"{before.verdict} -> {now}"
    if now != "refuted" and before.unit == after.unit != "queries" and after.checked < before.checked:
        return "lost coverage", f"{before.checked} -> {after.checked} {after.unit}"
    return None


def changes(old: Sequence[Record], new: Sequence[Record]) -> list[Change]:
    """Every difference that matters, by kind and then smallest case first."""
    before, after = {record.key: record for record in old}, {record.key: record for record in new}
    found = []
    for key in sorted(before | after, key=lambda key: key.case.order):
        if change := _compare(before.get(key), after.get(key)):
            found.append(Change(change[0], str(key), change[1]))
    old_codes, new_codes = _fingerprints(old), _fingerprints(new)
    for case in sorted(old_codes.keys() & new_codes.keys(), key=lambda case: case.order):
        if old_codes[case] != new_codes[case]:
            moved = " -> ".join("/".join(sorted(codes[case])) for codes in (old_codes, new_codes))
            found.append(Change("changed code", str(case), moved))
    return sorted(found, key=lambda change: KINDS.index(change.kind))


def regressions(baseline: Sequence[Record], run: Sequence[Record]) -> tuple[Change, ...]:
    """The alarming changes among the cases that this run has finished. Its report shows the rest as not run."""
    finished = {record.key for record in run if record.verdict != "not-run"}
    relevant = [record for record in baseline if record.key in finished]
    return tuple(change for change in changes(relevant, run) if change.kind in ALARMING)
