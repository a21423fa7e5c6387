"""`spreadcheck regress`: a run, which is then stored as the baseline or compared with it."""

import json
import shlex
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from verify.algebra import Matrix
from verify.coding.code import SubspaceCode
from verify.errors import ExitCode, InputError, ToolFailure
from verify.geometry.equivalence import equivalence_of
from verify.records import document
from verify.records.comparison import ChangedCode, Comparison, claim_ids
from verify.records.folder import Folder
from verify.records.outcome import RunOutcome, outcome_of
from verify.records.schema import Document, Purpose, Selection
from verify.report import regress as wording
from verify.report.publish import withdraw
from verify.report.regress import ExaminedChange
from verify.report.summary import Summary
from verify.runner import baselines
from verify.runner.run import Baseline, RunOptions, perform
from verify.runner.user_files import UserFiles
from verify.runner.workers import Listener, Workers

OF_THE_PAPER = Path("reports/baseline.json")


@dataclass(frozen=True)
class RegressOptions:
    """`seconds` are for comparing all changed codes with the old ones. `arguments` are all that the user gave."""

    files: UserFiles
    selection: Selection
    named_baseline: Path | None
    out: Path
    workers: Workers
    seconds: float
    arguments: list[str]

    @property
    def baseline(self) -> Path:
        if self.named_baseline:
            return self.named_baseline
        file = self.files.construction or self.files.paper
        return Path(file.name).with_suffix(".baseline.json") if file else OF_THE_PAPER

    @property
    def command_to_accept(self) -> str:
        return shlex.join(["spreadcheck", "regress", *self.arguments, "--accept"])


class Answer(NamedTuple):
    text: str
    as_json: str
    exit_code: ExitCode


def _one_more(code: SubspaceCode, other: SubspaceCode) -> Matrix | None:
    """A codeword that the first has more often than the other."""
    surplus = code.multiset - other.multiset
    return np.frombuffer(min(surplus), np.uint16).reshape(code.k, code.n).tolist() if surplus else None


def _equivalence(old: SubspaceCode, new: SubspaceCode, deadline: float) -> tuple[bool | None, str]:
    if (old.q, old.k, old.n) != (new.q, new.k, new.n):
        return False, "their fields or dimensions differ"
    if old.size != new.size:
        return False, "their sizes differ"
    if not all(code.array[:, -1].any(axis=1).all() for code in (old, new)):
        return None, "a codeword has too small a dimension"
    try:
        return equivalence_of(old, new, deadline - time.monotonic())
    except ToolFailure as failure:
        return None, str(failure)


def _examined(
    found: Comparison, baseline: Document, options: RegressOptions, listener: Listener
) -> list[ExaminedChange]:
    """Whether each changed code is the old one in other coordinates. The smallest come first, while there is time."""
    deadline = time.monotonic() + options.seconds

    def examine(changed: ChangedCode) -> ExaminedChange:
        which, before, after = changed
        old = baselines.code_in_a_baseline(baseline, before)
        if old is None:
            return ExaminedChange(which, None, "the baseline does not hold the old codewords")
        new = baselines.code_of(options.out, after)
        equivalent, reason = _equivalence(old, new, deadline)
        return ExaminedChange(which, equivalent, reason, left=_one_more(old, new), came=_one_more(new, old))

    if found.not_run:  # after an interrupt, the user wants no more work
        return [ExaminedChange(changed.which, None, "the run was stopped") for changed in found.changed]
    examined = []
    pool = ThreadPoolExecutor(options.workers.local)
    try:
        with listener.progress(len(found.changed), "changed codes") as advance:
            for each in pool.map(examine, found.changed):
                examined.append(each)
                advance(str(each.which))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return examined


def _performed(options: RegressOptions, baseline: Baseline, listener: Listener) -> Document:
    return perform(
        RunOptions(options.selection, options.files, options.workers, options.out, baseline=baseline), listener
    )


def accept(options: RegressOptions, listener: Listener) -> Answer:
    """What the old baseline has outside this run's selection is kept, and the rest of it is replaced."""
    baseline = Baseline(options.baseline, Purpose.ACCEPT, baselines.to_be_replaced(options.baseline))
    results = _performed(options, baseline, listener)
    outcome = outcome_of(results)
    found = baseline.compared_with(results)
    changed = {each.which for each in found.changed}
    outdated = [record for record in found.left_out if record.fingerprint and record.which_code in changed]
    kept = [record for record in found.left_out if record not in outdated]
    dropped = found.vanished + outdated
    if outcome == RunOutcome.ACCEPTED:
        try:
            baselines.store(options.baseline, options.out, results, kept, baseline.document.codes)
        except BaseException:
            withdraw(Folder(options.out))  # they say that it is stored
            raise
    text = wording.accepted(Summary(results), kept, dropped, options.out)
    refuted = sorted({record.claim for record in results.results if record.unexpected})
    fields = {"broken": [], "mended": [], "changed": [], "accepted": outcome == RunOutcome.ACCEPTED, "refuted": refuted}
    return Answer(text, json.dumps(fields | {"dropped": [str(record.key) for record in dropped]}), outcome.exit_code)


def compare(options: RegressOptions, listener: Listener) -> Answer:
    if not options.baseline.exists():
        raise InputError(f"there is no baseline {options.baseline}; store one with: {options.command_to_accept}")
    baseline = Baseline(options.baseline, Purpose.REGRESS, document.load(options.baseline))
    results = _performed(options, baseline, listener)
    found = baseline.compared_with(results)
    changes = _examined(found, baseline.document, options, listener)
    text = wording.compared(found, changes, Summary(results), options.out, options.command_to_accept)
    fields = {
        "broken": claim_ids(found.broken),
        "mended": claim_ids(found.mended),
        "changed": [change.as_json() for change in changes],
        "undecided": claim_ids(found.undecided + found.not_compared),
        "lost": claim_ids(found.smaller + found.vanished),
        "new": claim_ids(found.new),
    }
    return Answer(text, json.dumps(fields), outcome_of(results).exit_code)
