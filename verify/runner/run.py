"""A whole run: plan it, resume it, distribute it, and keep its folder up to date."""

import contextlib
import time
from dataclasses import dataclass, replace
from pathlib import Path

from verify import interrupts
from verify.errors import InputError, ToolFailure, is_tool_failure
from verify.records.comparison import Comparison, compared
from verify.records.folder import OUTPUTS, Folder
from verify.records.paper import Kind, StatedClaim
from verify.records.results import changed_inputs
from verify.records.schema import (
    OWN_PAPER_FORMAT,
    Document,
    Method,
    PieceResult,
    Purpose,
    Selection,
)
from verify.report.publish import publish
from verify.report.wording import plural, printable
from verify.runner import documents
from verify.runner.execute import Done, listed_by
from verify.runner.own_papers import refuse_a_code_too_large
from verify.runner.plan import Piece, make_plan, on_this_machine, reach_of
from verify.runner.resuming import kept_results, stored_selection
from verify.runner.user_files import PaperFile, UserFileError, UserFiles
from verify.runner.work import Work, do_small_work, is_small_work, prepare_small_work
from verify.runner.workers import Advance, Listener, Workers

_CHECKPOINT_SECONDS = 30
_CHECKPOINT_SHARE = 100  # writing the reports takes at most one part in so many of the time


@dataclass(frozen=True)
class Baseline:
    """An earlier run that this one is compared with. It is read once. For `--accept` there may be none yet."""

    path: Path
    purpose: Purpose
    document: Document

    def refuse_another_paper(self, is_a_users: bool) -> None:
        if self.document.results and is_a_users != (self.document.format == OWN_PAPER_FORMAT):
            whose = "the built-in paper" if is_a_users else "a paper of one's own"
            raise InputError(f"{self.path} is about {whose}, and this run is not; name another file with --baseline")

    def compared_with(self, run: Document) -> Comparison:
        return compared(self.document.results, run.results, reach_of(run, self.document))


@dataclass(frozen=True)
class RunOptions:
    """What `spreadcheck run` was asked. `selection` is None if no option made one."""

    selection: Selection | None
    files: UserFiles
    workers: Workers
    out: Path
    resume: bool = False
    baseline: Baseline | None = None


class _Run:
    def __init__(self, options: RunOptions, folder: Folder, selection: Selection) -> None:
        self.options = options
        self.folder = folder
        self.plan = make_plan(selection, own_code=options.files.construction is not None)
        self.share = self.plan.shard(selection.shard)
        self.description = documents.description(selection, self.plan, *options.files.described())
        self.done: dict[str, PieceResult] = {}

    @property
    def missing(self) -> list[Piece]:
        return [piece for piece in self.share if piece.id not in self.done]

    def publish(self) -> Document:
        with interrupts.while_keeping_results():
            results = documents.assembled(self.description, self.plan, self.done)
            if baseline := self.options.baseline:
                stored = baseline.compared_with(results).as_stored(str(baseline.path), baseline.purpose)
                results = replace(results, baseline=stored)
            publish(self.folder, results)
        return results

    def _work(self) -> Work:
        files = self.options.files
        work = Work(tuple(self.missing), construction=files.construction, conjectures=files.conjectures)
        if not files.paper:
            return work
        planned = self.plan.by_record()
        enumerated = [
            key for key in planned if key.method == Method.Z3 and key._replace(method=Method.EXHAUSTIVE) in planned
        ]
        return replace(
            work, paper=self.description.selection.paper, paper_file=files.paper, enumerated=tuple(enumerated)
        )

    def _do(self, advance: Advance) -> None:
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

        work = self._work()
        if is_small_work(work, self.options.workers):
            do_small_work(work, receive)
        else:
            from verify.runner.distribute import distribute  # it loads pytest

            distribute(work, self.options.workers, receive)

    def _redo_what_read_changing_data(self, listener: Listener) -> None:
        """Otherwise the run would be about a mixture of two versions. If they change again, that is an `error`."""
        changed = changed_inputs(self.done.values())
        if not changed:
            return
        listener.say(f"{printable(', '.join(changed))} changed during the run, so all that read it is done again")
        self.done = {name: result for name, result in self.done.items() if result.inputs.keys().isdisjoint(changed)}
        self.folder.start_journal(self.description, self.done)
        with listener.progress(len(self.missing), "pieces") as advance:
            self._do(advance)

    def execute(self, listener: Listener) -> Document:
        started = time.monotonic()
        if is_small_work(self._work(), self.options.workers):
            prepare_small_work(self._work(), self.options.workers)
        try:
            with contextlib.suppress(KeyboardInterrupt):
                self.folder.remove(OUTPUTS)  # so that a run that fails never leaves an earlier run's verdicts on show
                self.folder.start_journal(self.description, self.done)
                self.publish()
                with listener.progress(len(self.missing), "pieces") as advance:
                    self._do(advance)
                self._redo_what_read_changing_data(listener)
        finally:
            self.description = replace(self.description, seconds=round(time.monotonic() - started, 1))
            final = self.publish()
        return final


def _with_the_decoders_work(file: PaperFile, claim: StatedClaim) -> StatedClaim:
    """How many spaces a decoder gets depends on its code, so that is built before the plan is made."""
    if claim.kind != Kind.DECODER:
        return claim
    cases = []
    for stated in claim.cases:
        refuse_a_code_too_large(claim, stated)
        try:
            if not stated.error:
                listed, _ = listed_by(file, claim.construction, stated)
                stated = replace(stated, codewords=listed.size, neighbours=listed.ball.size if listed.ball else 0)
        except UserFileError as error:
            stated = replace(stated, error=str(error))
        cases.append(stated)
    return replace(claim, cases=tuple(cases))


def _with_what_the_files_state(selection: Selection, files: UserFiles) -> tuple[Selection, UserFiles]:
    """And with what this machine has."""
    if files.paper:
        file, paper = files.paper.stated(selection)
        claims = tuple(_with_the_decoders_work(file, claim) for claim in paper.claims)
        return replace(selection, paper=replace(paper, claims=claims)), UserFiles(paper=file)
    selection = replace(selection, conjectures=files.conjectures.stated() if files.conjectures else ())
    return on_this_machine(selection, own_code=files.construction is not None), files


def perform(options: RunOptions, listener: Listener) -> Document:
    """After an interrupt, the document has `not-run` for what is left."""
    folder = Folder(options.out)
    resumes = options.resume and folder.has_journal()
    selection = options.selection or (stored_selection(folder, options.files) if resumes else Selection())
    selection, files = _with_what_the_files_state(selection, options.files)
    options = replace(options, files=files)
    if options.baseline:
        options.baseline.refuse_another_paper(is_a_users=files.paper is not None)
    run = _Run(options, folder, selection)
    with folder.locked():
        folder.refuse_foreign_files()
        if resumes:
            run.done = kept_results(folder, run.description, run.share, options.files)
        elif options.resume:
            listener.say(f"There is no run to resume in {options.out}, so this one starts afresh")
        for note in [*options.files.notes, *run.plan.notes]:
            listener.say(printable(note))
        kept = f", {len(run.done):,} kept from before" if resumes else ""
        listener.say(f"{plural(len(run.missing), 'piece')} to run{kept}")
        try:
            results = run.execute(listener)
        except (OSError, ToolFailure) as error:
            if not is_tool_failure(error):
                raise
            cause = f"cannot write to {options.out}: {error.strerror}" if isinstance(error, OSError) else error
            raise ToolFailure(f"{cause}. What was recorded is kept; continue with --resume") from None
    if run.missing:
        listener.say(f"Stopped with {plural(len(run.missing), 'piece')} left; --resume continues the run")
    return results
