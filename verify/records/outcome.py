"""The one outcome of a run.

The exit code, the terminal and every report show this value, and work out none of their own.
"""

from enum import Enum, auto

from verify.errors import ExitCode
from verify.records.schema import Document, Purpose, Regressions


class RunOutcome(Enum):
    AS_EXPECTED = auto()
    UNEXPECTED = auto()
    UNDECIDED = auto()
    UNCHANGED = auto()
    CHANGED = auto()
    NOT_COMPARED = auto()
    ACCEPTED = auto()
    NOT_ACCEPTED = auto()

    @property
    def exit_code(self) -> ExitCode:
        if self in (RunOutcome.AS_EXPECTED, RunOutcome.UNCHANGED, RunOutcome.ACCEPTED):
            return ExitCode.AS_EXPECTED
        return ExitCode.NO if self in (RunOutcome.UNEXPECTED, RunOutcome.CHANGED) else ExitCode.UNDECIDED


def outcome_of_a_comparison(found: Regressions) -> RunOutcome:
    if found.changes:
        return RunOutcome.CHANGED
    return RunOutcome.NOT_COMPARED if found.undecided or not found.same else RunOutcome.UNCHANGED


def outcome_of(document: Document) -> RunOutcome:
    records = document.results
    is_incomplete = document.lost_records > 0 or not records
    baseline = document.baseline
    if baseline and baseline.purpose == Purpose.REGRESS:
        found = outcome_of_a_comparison(baseline)
        return RunOutcome.NOT_COMPARED if is_incomplete and found == RunOutcome.UNCHANGED else found
    if baseline and baseline.purpose == Purpose.ACCEPT:
        has_a_gap = is_incomplete or any(record.is_a_gap for record in records)
        return RunOutcome.NOT_ACCEPTED if has_a_gap else RunOutcome.ACCEPTED
    if any(record.unexpected for record in records):
        return RunOutcome.UNEXPECTED
    if is_incomplete or any(record.is_open for record in records):
        return RunOutcome.UNDECIDED
    return RunOutcome.AS_EXPECTED
