"""Which results of an earlier run `--resume` keeps: those that rest on nothing that has changed."""

import os
from dataclasses import replace

from verify.errors import InputError
from verify.loading.inputs import digest_of
from verify.records.folder import Folder
from verify.records.paper import Kind, Paper
from verify.records.schema import DECIDED, Description, PieceResult, Selection, UsersFile, Verdict
from verify.runner.execute import built, listed_by
from verify.runner.own_papers import own_claims
from verify.runner.plan import Piece, as_asked
from verify.runner.provenance import by_this_code
from verify.runner.user_files import Construction, PaperFile, UserFileError, UserFiles


def _refusal(folder: Folder, problem: str) -> InputError:
    return InputError(f"cannot resume the run in {folder.path}: {problem}; leave out --resume to start again")


def _why_other_files(stored: Description, files: UserFiles) -> str | None:
    if stored.paper and not files.paper:
        return f"it needs the file {stored.paper.name}"
    if files.paper and not stored.paper:
        return "it is about the built-in paper"
    if stored.conjectures and not files.conjectures:
        return f"it needs --conjectures {stored.conjectures.name}"
    return None


def stored_selection(folder: Folder, files: UserFiles) -> Selection:
    """Only what the user asked for is taken over. The rest comes from today's files and machine."""
    stored = folder.read_journal().run
    if problem := _why_other_files(stored, files):
        raise _refusal(folder, problem)
    return as_asked(stored.selection)


def _same_text(first: UsersFile | None, second: UsersFile | None) -> bool:
    return (first and first.digest) == (second and second.digest)


def _why_it_is_another_run(stored: Description, now: Description) -> str | None:
    if not by_this_code(stored):
        return "other checker or construction code wrote it"
    for was, is_now, without in (
        (stored.construction, now.construction, "it is about the built-in code"),
        (stored.conjectures, now.conjectures, "it had no --conjectures"),
        (stored.paper, now.paper, "it is about the built-in paper"),
    ):
        if not _same_text(was, is_now):
            return f"it is about {was.name}, as that file then was" if was else without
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


def _as_stated_today(
    file: PaperFile, was: Paper, now: Paper, results: dict[Piece, PieceResult]
) -> dict[Piece, PieceResult]:
    """A result is kept if its formula or its code is the same, and so are the data files that it read."""
    before = own_claims(was)
    today = own_claims(now)
    kept = {}
    for piece, result in results.items():
        claim = today[piece.claim].stated
        stated = today[piece.claim].cases[piece.case]
        if (
            claim.kind == Kind.GENERATOR
            or piece.claim not in before
            or before[piece.claim].cases.get(piece.case) != stated
        ):
            continue
        paths = {name: os.path.join(file.snapshot.folder, name) for name in result.inputs}
        if any(digest_of(paths[name]) != digest for name, digest in result.inputs.items()):
            continue
        if not claim.construction or listed_by(file, claim.construction, stated)[0].fingerprint == result.fingerprint:
            kept[piece] = result
    return kept


def kept_results(folder: Folder, now: Description, share: list[Piece], files: UserFiles) -> dict[str, PieceResult]:
    """By the ids of their pieces.

    Those of conjectures and of other generators are not kept. One may depend on anything, and only running it shows.
    """
    journal = folder.read_journal()
    if problem := _why_other_files(journal.run, files) or _why_it_is_another_run(journal.run, now):
        raise _refusal(folder, problem)
    conjectures = {conjecture.id for conjecture in now.selection.conjectures}
    pieces = {piece.id: piece for piece in share if piece.claim not in conjectures}
    final = (*DECIDED, Verdict.VACUOUS) if files.paper else DECIDED
    kept = {pieces[name]: result for name, result in journal.done.items() if name in pieces and result.verdict in final}
    if any(journal.run.versions.get(name, version) != version for name, version in now.versions.items()):
        kept = {}
    try:
        if files.construction:
            kept = _as_built_today(files.construction, kept)
        if files.paper and journal.run.selection.paper and now.selection.paper:
            kept = _as_stated_today(files.paper, journal.run.selection.paper, now.selection.paper, kept)
    except UserFileError as error:
        raise _refusal(folder, str(error)) from None
    return {piece.id: result for piece, result in kept.items()}
