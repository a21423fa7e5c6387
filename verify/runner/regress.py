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
from verify.checking.code import Code
from verify.errors import ExitCode, InputError, ToolFailure
from verify.geometry.equivalence import equivalence_of
from verify.records import document
from verify.records.case import Case
from verify.records.comparison import ChangedCode, Regress, covers_less
from verify.records.schema import DECIDED, UNDECIDED, Document, Record, Selection, Verdict
from verify.report import regress as wording
from verify.report.summary import Summary
from verify.runner import baselines, run
from verify.runner.papers import all_claims
from verify.runner.stored_lists import stored_code
from verify.runner.user_files import Construction, UserFiles
from verify.runner.workers import Listener, Workers

_NOT_STORED = "the baseline does not hold the old codewords"


def _one_more(code: Code, other: Code) -> Matrix | None:
    """A codeword that the first has more often than the other."""
    surplus = code.listed.multiset - other.listed.multiset
    return np.frombuffer(min(surplus), np.uint16).reshape(code.k, code.n).tolist() if surplus else None


def _equivalence(old: Code, new: Code, deadline: float) -> tuple[bool | None, str]:
    if old.size != new.size:
        return False, "their sizes differ"
    if old.first_deficient is not None or new.first_deficient is not None:
        return None, "a codeword has too small a dimension"
    try:
        return equivalence_of(old.listed, new.listed, deadline - time.monotonic())
    except ToolFailure as failure:
        return None, str(failure)


def _changed_codes(
    baseline: Document, run: Document, folder: Path, seconds: float, jobs: int, listener: Listener
) -> list[ChangedCode]:
    """Smallest first, so that those are compared before the time runs out."""
    before = baselines.codes_of(baseline.results)
    after = baselines.codes_of(run.results)
    cases = [case for case in before.keys() & after.keys() if before[case].fingerprint != after[case].fingerprint]
    cases.sort(key=lambda case: case.order)
    deadline = time.monotonic() + seconds

    def compared(case: Case) -> ChangedCode:
        old = baselines.code_in_a_baseline(baseline, case, str(before[case].fingerprint))
        if old is None:
            return ChangedCode(case, None, _NOT_STORED)
        new = stored_code(folder, case, after[case].code_file)
        equivalent, reason = _equivalence(old, new, deadline)
        return ChangedCode(case, equivalent, reason, left=_one_more(old, new), came=_one_more(new, old))

    found = []
    pool = ThreadPoolExecutor(jobs)
    try:
        with listener.progress(len(cases), "changed codes") as advance:
            for changed in pool.map(compared, cases):
                found.append(changed)
                advance(f"({changed.case.triple})")
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return found


def _was_in_reach(record: Record, run: Document) -> bool:
    """Whether a record of the baseline should have been made again."""
    assert run.run
    selection = run.run.selection
    claim = all_claims().get(record.claim)
    checker = claim.checkers.get(record.method) if claim else None
    lacks_igraph = checker is not None and checker.needs_igraph and selection.without_igraph
    return not (selection.cases or selection.general or lacks_igraph)


def against(baseline: Document, run: Document, folder: Path, seconds: float, jobs: int, listener: Listener) -> Regress:
    before = {record.key: record for record in baseline.results if record.verdict != Verdict.NOT_RUN}
    after = {record.key: record for record in run.results}
    found = Regress()
    for key in sorted(after, key=lambda key: key.case.order):
        old = before.get(key)
        new = after[key]
        if new.verdict == Verdict.NOT_RUN:
            found.not_run.append(new)
        elif old is None:
            found.new.append(new)
        elif new.verdict == old.verdict:
            has_the_same_code = old.fingerprint == new.fingerprint
            (found.lost if has_the_same_code and covers_less(old, new) else found.same).append(new)
        elif new.verdict in UNDECIDED:
            found.undecided.append(new)
        elif new.unexpected:
            found.broken.append(new)
        else:
            found.mended.append(new)
    for key in before.keys() - after.keys():
        was_decided = before[key].verdict in DECIDED
        (found.lost if was_decided and _was_in_reach(before[key], run) else found.left_out).append(before[key])
    if not found.not_run:  # after an interrupt, the user wants no more work
        found.changed.extend(_changed_codes(baseline, run, folder, seconds, jobs, listener))
    return found


OF_THE_PAPER = Path("reports/baseline.json")
_OF_THE_MOMENT = (Verdict.UNKNOWN, Verdict.ERROR, Verdict.NOT_RUN)


@dataclass(frozen=True)
class RegressOptions:
    """`seconds` are for comparing all changed codes with the old ones."""

    construction: Construction | None
    general: bool
    cases: tuple[tuple[int, int, int], ...]
    named_baseline: Path | None
    out: Path
    workers: Workers
    seconds: float

    @property
    def baseline(self) -> Path:
        if self.named_baseline:
            return self.named_baseline
        return Path(self.construction.name).with_suffix(".baseline.json") if self.construction else OF_THE_PAPER

    @property
    def command_to_accept(self) -> str:
        arguments = ["spreadcheck", "regress"]
        if self.construction:
            arguments += ["--construction", self.construction.name]
        if self.general:
            arguments.append("--general")
        for q, k, n in self.cases:
            arguments += ["--case", f"{q},{k},{n}"]
        if self.named_baseline:
            arguments += ["--baseline", str(self.named_baseline)]
        return shlex.join([*arguments, "--accept"])


class Answer(NamedTuple):
    text: str
    as_json: str
    exit_code: ExitCode


def _performed(request: RegressOptions, baseline: Path | None, listener: Listener) -> Document:
    selection = Selection("quick", cases=request.cases, general=request.general)
    files = UserFiles(request.construction)
    return run.perform(run.RunOptions(selection, files, request.workers, request.out, False, baseline), listener)


def accept(request: RegressOptions, listener: Listener) -> Answer:
    """A run with a gap is not stored, since later runs would be held against nothing there."""
    baselines.refuse_to_replace(request.baseline)
    results = _performed(request, None, listener)
    gaps = [record for record in results.results if record.verdict in _OF_THE_MOMENT]
    if not gaps:
        baselines.store(request.baseline, request.out, results)
    text = wording.accepted(Summary(results), gaps, request.baseline, request.out)
    refuted = sorted({record.claim for record in results.results if record.unexpected})
    fields = {"broken": [], "mended": [], "changed": [], "accepted": not gaps, "refuted": refuted}
    return Answer(text, json.dumps(fields), ExitCode.UNDECIDED if gaps else ExitCode.AS_EXPECTED)


def compare(request: RegressOptions, listener: Listener) -> Answer:
    if not request.baseline.exists():
        raise InputError(f"there is no baseline {request.baseline}; store one with: {request.command_to_accept}")
    baseline = document.load(request.baseline)
    results = _performed(request, request.baseline, listener)
    found = against(baseline, results, request.out, request.seconds, request.workers.local, listener)
    text = wording.compared(found, Summary(results), request.baseline, request.out, request.command_to_accept)
    return Answer(text, json.dumps(found.as_json()), found.exit_code)
