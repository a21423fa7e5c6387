"""Joining shards, or any runs of the same code, into one."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from verify.errors import InputError
from verify.records.results import cases_with_several_codes, combine, cross_check
from verify.records.values import DECIDED, Description, Document, Heading, Key, PieceResult, Selection

Stored = list[tuple[Path, Document]]


def _descriptions(stored: Stored) -> list[Description]:
    """What each run says of itself, if all are about the same code."""
    runs, identities = [], set()
    for path, document in stored:
        if (run := document.run) is None:
            raise InputError(f"{path} does not say what was run, so it cannot be merged")
        runs.append(run)
        identities.add(
            (run.source, run.construction and run.construction.digest, run.conjectures and run.conjectures.digest)
        )
        if len(identities) > 1:
            raise InputError(f"{stored[0][0]} and {path} come from different checker or construction code")
    # The same construction file gives another code if, say, a data file that it reads has changed.
    known = {case for _, document in stored for case in cases_with_several_codes(document.results)}
    for case in cases_with_several_codes(record for _, document in stored for record in document.results):
        if case not in known:
            raise InputError(f"conflict: the runs checked different codes at {case}")
    return runs


def _best_pieces(stored: Stored) -> tuple[dict[Key, Heading], dict[Key, dict[int, tuple[PieceResult, Path]]]]:
    """For each record and each start of a piece: the result that says most, and the run that has it."""
    headings: dict[Key, Heading] = {}
    best: dict[Key, dict[int, tuple[PieceResult, Path]]] = defaultdict(dict)
    for path, document in stored:
        for record in document.results + document.elsewhere:
            if record.verdict != "error" and record.finding != combine(record, record.all_pieces).finding:
                raise InputError(f"conflict in {path}: {record.key} does not follow from its own pieces")
            headings.setdefault(record.key, record)
            for piece in record.all_pieces:
                held, source = best[record.key].setdefault(piece.start, (piece, path))
                if held.verdict in DECIDED and piece.verdict in DECIDED:
                    if held.finding != piece.finding:
                        both = " and ".join("{} ({} checked, code {})".format(*p.finding) for p in (held, piece))
                        raise InputError(f"conflict between {source} and {path}: {record.key} is {both}")
                elif piece.verdict in DECIDED or held.verdict == "not-run":
                    best[record.key][piece.start] = piece, path
    return headings, best


def _joined(runs: list[Description], planned_if_different: int) -> Description:
    parts = tuple(dict.fromkeys(replace(part, shard=(1, 1)) for run in runs for part in run.selections))
    alike = len(parts) == 1
    planned = max(run.planned or 0 for run in runs) if alike else planned_if_different
    return replace(
        runs[0],
        selection=parts[0] if alike else Selection("merged"),
        parts=() if alike else parts,
        planned=planned if all(run.planned for run in runs) else None,
        moduli=tuple(dict.fromkeys(entry for run in runs for entry in run.moduli)),
        omitted=tuple(dict.fromkeys(line for run in runs for line in run.omitted)),
        seconds=round(sum(run.seconds for run in runs), 1),
    )


def merged(stored: Stored) -> tuple[Document, dict[str, Path]]:
    """The merged document, and where to find the queries and codes that it refers to."""
    runs, (headings, best) = _descriptions(stored), _best_pieces(stored)
    files = {}
    for piece, path in (entry for pieces in best.values() for entry in pieces.values()):
        for name in filter(None, [piece.code_file, *(query.file for query in piece.queries)]):
            file = (path if path.is_dir() else path.parent) / name
            if file.is_file():
                files[name] = file
    records = [combine(heading, [piece for piece, _ in best[key].values()]) for key, heading in headings.items()]
    claims = tuple({claim.id: claim for _, document in stored for claim in document.claims}.values())
    run = _joined(runs, len(records) + sum(document.lost_records for _, document in stored))
    results, definitions = cross_check(records, claims), max(document.definitions for _, document in stored)
    unchecked = stored[0][1].unchecked
    return Document(run=run, claims=claims, unchecked=unchecked, results=results, definitions=definitions), files
