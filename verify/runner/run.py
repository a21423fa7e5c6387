"""A whole run: plan it, resume it, distribute it, and keep its folder up to date."""

import contextlib
import time
from dataclasses import dataclass, replace
from pathlib import Path

from verify import interrupts
from verify.errors import ToolFailure, is_tool_failure
from verify.records import document
from verify.records.diff import regressions
from verify.records.folder import Folder
from verify.records.schema import Document, PieceResult, Regressions, Selection
from verify.report.publish import publish
from verify.report.wording import plural
from verify.runner import documents, small_work
from verify.runner.execute import Done
from verify.runner.listener import Advance, Listener
from verify.runner.pieces import Piece
from verify.runner.plan import make_plan
from verify.runner.resuming import kept_results
from verify.runner.selecting import on_this_machine
from verify.runner.user_files import UserFiles
from verify.runner.work import Work, Workers

_CHECKPOINT_SECONDS = 30
_CHECKPOINT_SHARE = 100  # writing the reports takes at most one part in so many of the time


@dataclass(frozen=True)
class Request:
    """What `spreadcheck run` was asked. `selection` is None if no option made one."""

    selection: Selection | None
    files: UserFiles
    workers: Workers
    out: Path
    resume: bool
    baseline: Path | None


class _Run:
    def __init__(self, request: Request, folder: Folder, selection: Selection) -> None:
        construction, conjectures = request.files
        self.request = request
        self.folder = folder
        self.plan = make_plan(selection, own_code=construction is not None)
        self.share = self.plan.shard(selection.shard)
        self.description = documents.description(
            selection,
            self.plan,
            construction.described() if construction else None,
            conjectures.described() if conjectures else None,
        )
        self.baseline = document.load(request.baseline) if request.baseline else None
        self.done: dict[str, PieceResult] = {}

    @property
    def missing(self) -> list[Piece]:
        return [piece for piece in self.share if piece.id not in self.done]

    def publish(self) -> Document:
        with interrupts.while_keeping_results():
            results = documents.assembled(self.description, self.plan, self.done)
            if self.baseline:
                changes = regressions(self.baseline.results, results.results)
                results = replace(results, baseline=Regressions(str(self.request.baseline), changes))
            publish(self.folder, results)
        return results

    def _do(self, work: Work, advance: Advance) -> None:
        """Do what is missing. Each result goes to the journal at once, and to the reports now and then."""
        due = time.monotonic() + _CHECKPOINT_SECONDS

        def receive(piece: Piece, done: Done) -> None:
            nonlocal due
            self.folder.record(piece.id, done.result, done.files)
            self.done[piece.id] = done.result
            advance(f"{piece.claim} at {piece.case}")
            now = time.monotonic()
            if now > due:
                self.publish()
                due = now + max(_CHECKPOINT_SECONDS, _CHECKPOINT_SHARE * (time.monotonic() - now))

        if small_work.is_small(work, self.request.workers):
            small_work.do(work, receive)
        else:
            from verify.runner.distribute import distribute  # it loads pytest

            distribute(work, self.request.workers, receive)

    def execute(self, advance: Advance) -> Document:
        started = time.monotonic()
        construction, conjectures = self.request.files
        work = Work(tuple(self.missing), construction=construction, conjectures=conjectures)
        if small_work.is_small(work, self.request.workers):
            small_work.prepare(work, self.request.workers)
        try:
            with contextlib.suppress(KeyboardInterrupt):
                self.folder.start_journal(self.description, self.done)
                self.publish()  # so that a killed run never leaves an earlier run's verdicts on show
                self._do(work, advance)
        finally:
            self.description = replace(self.description, seconds=round(time.monotonic() - started, 1))
            final = self.publish()
        return final


def _selection(request: Request, folder: Folder, resumes: bool) -> Selection:
    if resumes and request.selection is None:
        return folder.read_journal().run.selection
    construction, conjectures = request.files
    selection = replace(request.selection or Selection(), conjectures=conjectures.stated() if conjectures else ())
    return on_this_machine(selection, own_code=construction is not None)


def perform(request: Request, listener: Listener) -> Document:
    """After an interrupt, the document has `not-run` for what is left."""
    folder = Folder(request.out)
    resumes = request.resume and folder.has_journal()
    run = _Run(request, folder, _selection(request, folder, resumes))
    with folder.locked():
        folder.refuse_foreign_files()
        if resumes:
            run.done = kept_results(folder, run.description, run.share, request.files.construction)
        elif request.resume:
            listener.say(f"There is no run to resume in {request.out}, so this one starts afresh")
        for note in run.plan.notes:
            listener.say(note)
        kept = f", {len(run.done):,} kept from before" if resumes else ""
        listener.say(f"{plural(len(run.missing), 'piece')} to run{kept}")
        try:
            with listener.progress(len(run.missing), "pieces") as advance:
                results = run.execute(advance)
        except (OSError, ToolFailure) as error:
            if not is_tool_failure(error):
                raise
            cause = f"cannot write to {request.out}: {error.strerror}" if isinstance(error, OSError) else error
            raise ToolFailure(f"{cause}. What was recorded is kept; continue with --resume") from None
    if run.missing:
        listener.say(f"Stopped with {plural(len(run.missing), 'piece')} left; --resume continues the run")
    return results
