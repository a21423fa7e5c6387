"""Joining shards, or any runs of the same code, into one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError
from verify.records.case import Case
from verify.records.paper import StatedCase
from verify.records.results import cases_with_several_codes, changed_inputs, combine, cross_check, pieces_of
from verify.records.schema import (
    DECIDED,
    MERGED,
    WHOLE,
    Description,
    Document,
    Heading,
    Key,
    PieceResult,
    Selection,
    Verdict,
)


class Stored(NamedTuple):
    """A run, with the path of its folder or of its `results.json`."""

    path: Path
    document: Document

    @property
    def folder(self) -> Path:
        return self.path if self.path.is_dir() else self.path.parent


class Merged(NamedTuple):
    """The joined run, and where to find each query and code that it refers to."""

    document: Document
    files: dict[str, Path]


class _Held(NamedTuple):
    piece: PieceResult
    source: Stored


def _identity(run: Description) -> tuple[str | None, ...]:
    users_files = (run.construction, run.conjectures, run.paper)
    stated = {conjecture for selection in run.selections for conjecture in selection.conjectures}
    return run.source, *(file.digest if file else None for file in users_files), str(sorted(stated))


def _descriptions(stored: Sequence[Stored]) -> list[Description]:
    """What each run says of itself, if all ran the same code on the same statements."""
    runs: list[Description] = []
    for path, document in stored:
        if document.run is None:
            raise InputError(f"{path} does not say what was run, so it cannot be merged")
        if runs and _identity(document.run) != _identity(runs[0]):
            raise InputError(f"{stored[0].path} and {path} come from different checker or construction code")
        runs.append(document.run)
    return runs


def _refuse_different_statements(runs: Sequence[Description]) -> None:
    """The same paper states something else if, say, a data file that it reads has changed."""
    papers = [selection.paper for run in runs for selection in run.selections if selection.paper]
    frames = {tuple(replace(claim, cases=()) for claim in paper.claims) for paper in papers}
    if len(frames) > 1:
        raise InputError("conflict: the runs found different claims in the file")
    stated: dict[tuple[str, Case], StatedCase] = {}
    for claim in (claim for paper in papers for claim in paper.claims):
        for each in claim.cases:
            if stated.setdefault((claim.id, each.case), each) != each:
                raise InputError(f"conflict: the runs state {claim.id} differently at {each.case}")


def _refuse_different_codes(stored: Sequence[Stored]) -> None:
    """The same construction file gives another code if, say, a data file that it reads has changed."""
    within_a_run = {case for _, document in stored for case in cases_with_several_codes(document.results)}
    all_records = [record for _, document in stored for record in document.results]
    for case in cases_with_several_codes(all_records):
        if case not in within_a_run:
            raise InputError(f"conflict: the runs checked different codes at {case}")
    changed_within_a_run = {name for _, document in stored for name in changed_inputs(pieces_of(document.results))}
    for name in changed_inputs(pieces_of(all_records)):
        if name not in changed_within_a_run:
            raise InputError(f"conflict: the runs read different versions of {name}")


def _better(key: Key, held: _Held, offered: _Held) -> _Held:
    """Of two results of one piece, the one that says more."""
    if held.piece.verdict in DECIDED:
        if offered.piece.verdict in DECIDED and offered.piece.reproducible != held.piece.reproducible:
            between = f"{held.source.path} and {offered.source.path}"
            raise InputError(
                f"conflict between {between}: {key} is {held.piece.reproducible} and {offered.piece.reproducible}"
            )
        return held
    if offered.piece.verdict in DECIDED or held.piece.verdict == Verdict.NOT_RUN:
        return offered
    return held


def _best_pieces(stored: Sequence[Stored]) -> dict[Key, dict[int, _Held]]:
    """For each record, and each position at which a piece starts."""
    best: dict[Key, dict[int, _Held]] = defaultdict(dict)
    for source in stored:
        for record in source.document.results + source.document.elsewhere:
            if (
                record.verdict != Verdict.ERROR
                and record.reproducible != combine(record, record.all_pieces).reproducible
            ):
                raise InputError(f"conflict in {source.path}: {record.key} does not follow from its own pieces")
            pieces = best[record.key]
            for piece in record.all_pieces:
                offered = _Held(piece, source)
                pieces[piece.start] = _better(record.key, pieces.get(piece.start, offered), offered)
    return best


def _files(held: _Held) -> dict[str, Path]:
    names = [query.file for query in held.piece.queries]
    if held.piece.code_file:
        names.append(held.piece.code_file)
    folder = held.source.folder
    return {name: folder / name for name in names if (folder / name).is_file()}


def joined(runs: Sequence[Description], records: int) -> Description:
    """The description of several runs together, which have so many records between them."""
    parts = tuple(dict.fromkeys(replace(part, shard=WHOLE) for run in runs for part in run.selections))
    together = replace(
        runs[0],
        moduli=tuple(dict.fromkeys(entry for run in runs for entry in run.moduli)),
        omitted=tuple(dict.fromkeys(line for run in runs for line in run.omitted)),
        seconds=round(sum(run.seconds for run in runs), 1),
    )
    if len(parts) == 1:
        together = replace(together, selection=parts[0], parts=(), planned=max(run.planned or 0 for run in runs))
    else:
        together = replace(together, selection=Selection(MERGED), parts=parts, planned=records)
    if not all(run.planned for run in runs):
        return replace(together, planned=None)
    return together


def merged(stored: Sequence[Stored]) -> Merged:
    runs = _descriptions(stored)
    _refuse_different_statements(runs)
    _refuse_different_codes(stored)
    documents = [document for _, document in stored]
    headings: dict[Key, Heading] = {}
    for document in documents:
        for record in document.results + document.elsewhere:
            headings.setdefault(record.key, record)

    records = []
    files: dict[str, Path] = {}
    for key, pieces in _best_pieces(stored).items():
        records.append(combine(headings[key], [held.piece for held in pieces.values()]))
        for held in pieces.values():
            files |= _files(held)

    claims = tuple({claim.id: claim for document in documents for claim in document.claims}.values())
    lost = sum(document.lost_records for document in documents)
    together = Document(
        format=documents[0].format,
        run=joined(runs, len(records) + lost),
        claims=claims,
        unchecked=documents[0].unchecked,
        results=cross_check(records, claims),
        definitions=max(document.definitions for document in documents),
    )
    return Merged(together, files)
