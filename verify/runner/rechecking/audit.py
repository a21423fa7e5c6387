"""What can be seen of a stored run without repeating any work: does it agree with its plan and with itself?"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from verify.errors import InputError
from verify.records.folder import Folder
from verify.records.json_conversion import to_plain
from verify.records.results import combine, cross_check
from verify.records.schema import (
    BY_A_SOLVER,
    DECIDED,
    PASSED,
    WHOLE,
    Description,
    Document,
    Method,
    PieceResult,
    Record,
    Result,
    Verdict,
)
from verify.runner.documents import planned_pieces
from verify.runner.plan import Piece, record_id
from verify.runner.provenance import by_this_code
from verify.runner.rechecking.findings import Finding, differences, disagreed


def _result_faults(method: Method, result: Result) -> Iterator[str]:
    if result.verdict == Verdict.REFUTED and not result.witness:
        yield "it is refuted without a witness"
    if result.verdict not in PASSED:
        return
    if result.witness:
        yield f"it is {result.verdict}, but has a witness"
    if result.checked < 1:
        yield f"it is {result.verdict} on no instance"
    if (result.verdict == Verdict.UNREFUTED) != (method == Method.SAMPLED):
        yield f"the method {method} cannot give {result.verdict}"
    answers = [query.answer for query in result.queries]
    if method in BY_A_SOLVER and (len(answers) != 2 * result.checked or answers != ["sat", "unsat"] * result.checked):
        yield "its queries do not support its verdict and count"


def _record_faults(record: Record, run: Description | None) -> Iterator[str]:
    for result in [record, *record.pieces]:
        yield from _result_faults(record.method, result)
    if record.verdict in DECIDED and record.reproducible != combine(record, record.all_pieces).reproducible:
        yield "it does not follow from its own pieces"
    if record.code and run and not run.construction:
        yield "it describes a user's code, but run.construction says that there is none"


def _contradictions(document: Document) -> Iterator[Finding]:
    stored = {record.key: record for record in document.results}
    for record in cross_check(document.results, document.claims):
        if record.verdict != stored[record.key].verdict:
            yield disagreed(record.key, record.message)
        elif record.settled_by != stored[record.key].settled_by:
            yield disagreed(record.key, "its settled_by does not follow from the other records")


def _has_these_pieces(record: Record, planned: list[Piece]) -> bool:
    if len(planned) == 1:  # a record does not store the range of its only piece
        return len(record.all_pieces) == 1
    stored = [(piece.start, piece.stop, piece.total) for piece in record.all_pieces]
    return stored == [(piece.start, piece.stop, piece.total) for piece in planned]


def _plan_faults(run: Description, document: Document) -> Iterator[Finding]:
    """For a run by this code, whose plan can be made again."""
    try:
        own = planned_pieces(run)
        of_all_shards = planned_pieces(replace(run, selection=replace(run.selection, shard=WHOLE)))
    except InputError as error:
        yield disagreed("run.selection", f"it has no plan: {error}")
        return
    of_others = {key: pieces for key, pieces in of_all_shards.items() if key not in own}
    for planned, records in ((own, document.results), (of_others, document.elsewhere)):
        listed = {record.key for record in records}
        for key in planned.keys() - listed:
            yield disagreed(key, "it is in the run's plan, but has no record")
        for record in records:
            if record.key not in planned:
                yield disagreed(record.key, "it is not in the run's plan")
            elif not _has_these_pieces(record, planned[record.key]):
                yield disagreed(record.key, "its pieces are not those of the plan")


def _is_logged(piece: PieceResult, logged: PieceResult | None) -> bool:
    if piece.verdict == Verdict.NOT_RUN:  # the journal of a killed run is ahead
        return True
    if logged is None:
        return False
    return not any(differences(to_plain(Result(**piece.result_fields())), to_plain(Result(**logged.result_fields()))))


def _journal_faults(folder: Folder, document: Document) -> Iterator[Finding]:
    """The journal is no harder to edit than the results, but an honest one agrees with them."""
    journal = folder.read_journal()
    for difference in differences(to_plain(document.run), to_plain(journal.run), "run"):
        yield disagreed(difference.field, "the journal says otherwise")
    logged: dict[str, dict[int, PieceResult]] = defaultdict(dict)  # by the record's id and the piece's start
    for name, piece in journal.done.items():
        logged[name.rpartition("[")[0]][piece.start] = piece
    for record in document.results:
        its_own = logged.pop(record_id(record.key), {})
        if not all(_is_logged(piece, its_own.get(piece.start)) for piece in record.all_pieces):
            yield disagreed(record.key, "the journal says otherwise")
    for name in logged:
        yield disagreed(name, "it is in the journal, but has no record")


def faults(folder: Folder, document: Document) -> Iterator[Finding]:
    run = document.run
    for record in document.results + document.elsewhere:
        for fault in dict.fromkeys(_record_faults(record, run)):
            yield disagreed(record.key, fault)
    yield from _contradictions(document)
    if folder.has_journal():
        yield from _journal_faults(folder, document)
    if run is None:
        return
    listed = len(document.results) + len(document.elsewhere)
    if run.planned not in (None, listed):
        yield disagreed("run.planned", f"there are {listed} records, but {run.planned} were planned")
    if by_this_code(run):
        yield from _plan_faults(run, document)
