"""Rendering a stored run again, and merging several into a new folder."""

from dataclasses import replace
from pathlib import Path

from verify import interrupts
from verify.errors import InputError
from verify.records import document
from verify.records.folder import Folder
from verify.records.merge import Stored, merged
from verify.records.schema import Document, Verdict
from verify.report.publish import publish, write_reports
from verify.runner import documents
from verify.runner.documents import completed
from verify.runner.papers import claims_of, statements
from verify.runner.plan import make_plan
from verify.runner.provenance import by_this_code


def load(path: Path) -> Document:
    return completed(document.load(path))


def _caught_up(folder: Folder, stored: Document) -> Document | None:
    """The document of a killed run, with what its journal gained after the last `results.json`."""
    if not folder.has_journal() or all(record.verdict != Verdict.NOT_RUN for record in stored.results):
        return None
    run, done = folder.read_journal()
    if not by_this_code(run):
        return None
    later = documents.assembled(run, make_plan(run.selection, own_code=run.construction is not None), done)
    return None if later.results == stored.results else later


def render_again(path: Path) -> None:
    stored = load(path)
    if not path.is_dir():
        raise InputError(f"{path} is not the folder of a run; --format prints a report of a single file")
    folder = Folder(path)
    with folder.locked(), interrupts.while_keeping_results():
        if later := _caught_up(folder, stored):
            publish(folder, later)
        else:
            write_reports(folder, stored)


def _with_the_statements_of_all_cases(results: Document) -> Document:
    """In a user's paper, the wording of a claim on maximality follows from its cases, and each run had only some."""
    if results.run is None or results.run.paper is None:
        return results
    return replace(results, claims=statements(claims_of(results.run.selections)))


def merge_into(out: Path, paths: list[Path]) -> Document:
    together = merged([Stored(path, load(path)) for path in paths])
    results = _with_the_statements_of_all_cases(together.document)
    folder = Folder(out)
    with folder.locked():
        folder.refuse_foreign_files()
        if folder.has_journal():
            raise InputError(f"{out} holds a run of its own; merge into another folder")
        with interrupts.while_keeping_results():
            for name, source in together.files.items():
                folder.write(name, source.read_bytes())
            publish(folder, results)
    return results
