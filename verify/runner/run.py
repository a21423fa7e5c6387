"""A whole run: plan it, resume it, distribute it, and keep its folder up to date."""

import contextlib
import time
from dataclasses import dataclass, replace
from pathlib import Path

from verify import interrupts
from verify.errors import InputError, ToolFailure, is_tool_failure
from verify.records.comparison import Comparison, compared
from verify.records.folder import OUTPUTS, Folder
from verify.records.results import changed_inputs
from verify.records.schema import (
    DECIDED,
    Description,
    Document,
    PieceResult,
    Purpose,
    Selection,
    UsersFile,
)
from verify.report.publish import publish
from verify.report.wording import plural, printable
from verify.runner import documents
from verify.runner.execute import Done, built
from verify.runner.plan import Piece, as_asked, make_plan, on_this_machine, reach_of
from verify.runner.provenance import by_this_code
from verify.runner.user_files import Construction, UserFileError, UserFiles
from verify.runner.workers import Advance, Listener, Work, Workers, do_small_work, is_small_work, prepare_small_work

_CHECKPOINT_SECONDS = 30
_CHECKPOINT_SHARE = 100  # writing the reports takes at most one part in so many of the time


@dataclass(frozen=True)
class Baseline:
    """An earlier run that this one is compared with. It is read once. For `--accept` there may be none yet."""

    path: Path
    purpose: Purpose
    document: Document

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
    if as_asked(stored.selection) != as_asked(now.selection):
        return "it had another profile, selection or shard (--resume alone takes them over)"
    return None


def _as_built_today(construction: Construction, kept: dict[Piece, PieceResult]) -> dict[Piece, PieceResult]:
    """An unchanged file may read data that have changed, so it is run again wherever results would be kept.

    Raises `UserFileError` if it gives another code. Otherwise the results rest on the data as they are today.
    """
    today = {}
    for piece, result in kept.items():
        if result.fingerprint:
            code, inputs = built(piece.case, construction)
            if code.fingerprint != result.fingerprint:
                raise UserFileError(f"{construction.name} no longer gives the same code at {piece.case}")
            result = replace(result, inputs=inputs)
        today[piece] = result
    return today


def _kept_results(folder: Folder, now: Description, share: list[Piece], files: UserFiles) -> dict[str, PieceResult]:
    """The decided results in the journal that rest on nothing that has changed, by the ids of their pieces.

    Those of conjectures are not kept. A conjecture may depend on anything, and only running it would show.
    """
    journal = folder.read_journal()
    conjectures = {conjecture.id for conjecture in now.selection.conjectures}
    pieces = {piece.id: piece for piece in share if piece.claim not in conjectures}
    decided = {name: result for name, result in journal.done.items() if result.verdict in DECIDED}
    kept = {pieces[name]: result for name, result in decided.items() if name in pieces}
    if any(journal.run.versions.get(name, version) != version for name, version in now.versions.items()):
        kept = {}
    problem = _why_it_is_another_run(journal.run, now)
    if problem is None and files.construction:
        try:
            kept = _as_built_today(files.construction, kept)
        except UserFileError as error:
            problem = str(error)
    if problem:
        raise InputError(f"cannot resume the run in {folder.path}: {problem}; leave out --resume to start again")
    return {piece.id: result for piece, result in kept.items()}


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
        return Work(tuple(self.missing), construction=files.construction, conjectures=files.conjectures)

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


def _selection(options: RunOptions, folder: Folder, resumes: bool) -> Selection:
    """Only what the user asked for is taken over from a stored run. The rest comes from today's files and machine."""
    selection = options.selection or Selection()
    files = options.files
    if resumes and options.selection is None:
        stored = folder.read_journal().run
        selection = as_asked(stored.selection)
        if stored.conjectures and not files.conjectures:
            raise InputError(
                f"cannot resume the run in {folder.path}: it needs --conjectures {stored.conjectures.name}"
            )
    selection = replace(selection, conjectures=files.conjectures.stated() if files.conjectures else ())
    return on_this_machine(selection, own_code=files.construction is not None)


def perform(options: RunOptions, listener: Listener) -> Document:
    """After an interrupt, the document has `not-run` for what is left."""
    folder = Folder(options.out)
    resumes = options.resume and folder.has_journal()
    run = _Run(options, folder, _selection(options, folder, resumes))
    with folder.locked():
        folder.refuse_foreign_files()
        if resumes:
            run.done = _kept_results(folder, run.description, run.share, options.files)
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
