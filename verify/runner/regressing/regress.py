"""The whole command: the run, and then storing it or comparing it."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from verify.errors import ExitCode, InputError
from verify.records import document
from verify.records.schema import Document, Selection, Verdict
from verify.report import regress as wording
from verify.report.summary import Summary
from verify.runner import run
from verify.runner.listener import Listener
from verify.runner.regressing import baselines, comparing
from verify.runner.user_files import Construction, UserFiles
from verify.runner.work import Workers

OF_THE_PAPER = Path("reports/baseline.json")
_OF_THE_MOMENT = (Verdict.UNKNOWN, Verdict.ERROR, Verdict.NOT_RUN)


@dataclass(frozen=True)
class Request:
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
        words = ["spreadcheck", "regress"]
        if self.construction:
            words += ["--construction", self.construction.name]
        if self.general:
            words.append("--general")
        for q, k, n in self.cases:
            words += ["--case", f"{q},{k},{n}"]
        if self.named_baseline:
            words += ["--baseline", str(self.named_baseline)]
        return shlex.join([*words, "--accept"])


class Answer(NamedTuple):
    text: str
    as_json: str
    exit_code: ExitCode


def _performed(request: Request, baseline: Path | None, listener: Listener) -> Document:
    selection = Selection("quick", cases=request.cases, general=request.general)
    files = UserFiles(request.construction)
    return run.perform(run.Request(selection, files, request.workers, request.out, False, baseline), listener)


def accept(request: Request, listener: Listener) -> Answer:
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


def compare(request: Request, listener: Listener) -> Answer:
    if not request.baseline.exists():
        raise InputError(f"there is no baseline {request.baseline}; store one with: {request.command_to_accept}")
    baseline = document.load(request.baseline)
    results = _performed(request, request.baseline, listener)
    found = comparing.against(baseline, results, request.out, request.seconds, request.workers.local, listener)
    text = wording.compared(found, Summary(results), request.baseline, request.out, request.command_to_accept)
    return Answer(text, json.dumps(found.as_json()), found.exit_code)
