"""A whole run: plan it, resume it, distribute it, and keep its folder up to date."""

import contextlib
import time
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from verify import interrupts
from verify.checking.code import Code
from verify.errors import InputError, ToolFailure, is_tool_failure
from verify.records import document
from verify.records.comparison import regressions
from verify.records.folder import Folder
from verify.records.schema import DECIDED, Description, Document, PieceResult, Regressions, Selection, UsersFile
from verify.report.publish import publish
from verify.report.wording import plural
from verify.runner import documents
from verify.runner.execute import Done
from verify.runner.plan import Piece, make_plan, on_this_machine
from verify.runner.provenance import by_this_code
from verify.runner.user_files import Construction, UserFileError, UserFiles
from verify.runner.workers import Advance, Listener, Work, Workers, do_small_work, is_small_work, prepare_small_work


def _same_text(first: UsersFile | None, second: UsersFile | None) -> bool:
    return (first and first.digest) == (second and second.digest)


def _why_it_is_another_run(stored: Description, now: Description) -> str | None:
    if not by_this_code(stored):
        return "other checker or construction code wrote it"
    if not _same_text(stored.construction, now.construction):
        if stored.construction is None:
            return "it is about the built-in code"
        return f"it is about {stored.construction.name}, as that file then was"
    if not _same_text(stored.conjectures, now.conjectures):
        if stored.conjectures is None:
            return "it had no --conjectures"
        if now.conjectures is None:
            return f"it needs --conjectures {stored.conjectures.name}"
        return f"it is about {stored.conjectures.name}, as that file then was"
    if stored.selection != now.selection:
        return "it had another profile, selection or shard (--resume alone takes them over)"
    return None


def _why_the_code_is_another(construction: Construction, kept: dict[Piece, PieceResult]) -> str | None:
    """An unchanged file may read data that have changed, so it is run again wherever results would be kept."""
    fingerprints = defaultdict(set)
    for piece, result in kept.items():
        if result.fingerprint:
            fingerprints[piece.case].add(result.fingerprint)
    for case, stored in fingerprints.items():
        try:
            if stored != {Code(case, construction.matrices(case)).fingerprint}:
                return f"{construction.name} no longer gives the same code at {case}"
        except UserFileError as error:
            return f"at {case}, {error}"
    return None


def kept_results(
    folder: Folder, now: Description, share: list[Piece], construction: Construction | None
) -> dict[str, PieceResult]:
    """The decided results in the journal, by the ids of their pieces.

    Those of conjectures are not kept. A conjecture may read data that have changed, and only running it would show.
    """
    journal = folder.read_journal()
    conjectures = {conjecture.id for conjecture in now.selection.conjectures}
    pieces = {piece.id: piece for piece in share if piece.claim not in conjectures}
    decided = {name: result for name, result in journal.done.items() if result.verdict in DECIDED}
    kept = {pieces[name]: result for name, result in decided.items() if name in pieces}
    problem = _why_it_is_another_run(journal.run, now)
    if problem is None and construction:
        problem = _why_the_code_is_another(construction, kept)
    if problem:
        raise InputError(f"cannot resume the run in {folder.path}: {problem}; leave out --resume to start again")
    return {piece.id: result for piece, result in kept.items()}


_CHECKPOINT_SECONDS = 30
_CHECKPOINT_SHARE = 100  # writing the reports takes at most one part in so many of the time


@dataclass(frozen=True)
class RunOptions:
    """What `spreadcheck run` was asked. `selection` is None if no option made one."""

    selection: Selection | None
    files: UserFiles
    workers: Workers
    out: Path
    resume: bool
    baseline: Path | None


class _Run:
    def __init__(self, request: RunOptions, folder: Folder, selection: Selection) -> None:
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

        if is_small_work(work, self.request.workers):
            do_small_work(work, receive)
        else:
            from verify.runner.distribute import distribute  # it loads pytest

            distribute(work, self.request.workers, receive)

    def execute(self, advance: Advance) -> Document:
        started = time.monotonic()
        construction, conjectures = self.request.files
        work = Work(tuple(self.missing), construction=construction, conjectures=conjectures)
        if is_small_work(work, self.request.workers):
            prepare_small_work(work, self.request.workers)
        try:
            with contextlib.suppress(KeyboardInterrupt):
                self.folder.start_journal(self.description, self.done)
                self.publish()  # so that a killed run never leaves an earlier run's verdicts on show
                self._do(work, advance)
        finally:
            self.description = replace(self.description, seconds=round(time.monotonic() - started, 1))
            final = self.publish()
        return final


def _selection(request: RunOptions, folder: Folder, resumes: bool) -> Selection:
    if resumes and request.selection is None:
        return folder.read_journal().run.selection
    construction, conjectures = request.files
    selection = replace(request.selection or Selection(), conjectures=conjectures.stated() if conjectures else ())
    return on_this_machine(selection, own_code=construction is not None)


def perform(request: RunOptions, listener: Listener) -> Document:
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
