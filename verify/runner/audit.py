"""What can be seen of a stored run without repeating any work: does it agree with its plan and with itself?"""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError
from verify.records.folder import Folder
from verify.records.results import combine, cross_check
from verify.records.values import DECIDED, Description, Document, Key, Record, Result
from verify.runner import completeness
from verify.runner.catalogue import claims_of, heading, statements
from verify.runner.plan import Piece

SOLVED = ("z3", "symbolic")


class Finding(NamedTuple):
    status: str  # agreed, disagreed, undecided, or not compared
    what: str
    why: str = ""
    key: Key | None = None


Fault = tuple[Key | str, str]  # what is wrong, and why


def _result_faults(method: str, result: Result) -> Iterator[str]:
    if result.verdict == "refuted" and not result.witness:
        yield "it is refuted without a witness"
    if result.verdict not in ("verified", "unrefuted"):
        return
    if result.witness:
        yield f"it is {result.verdict}, but has a witness"
    if result.checked < 1:
        yield f"it is {result.verdict} on no instance"
    if (result.verdict == "unrefuted") != (method == "sampled"):
        yield f"the method {method} cannot give {result.verdict}"
    answers = [query.answer for query in result.queries]
    if method in SOLVED and (len(answers) != 2 * result.checked or answers != ["sat", "unsat"] * result.checked):
        yield "its queries do not support its verdict and count"


def _record_faults(record: Record) -> Iterator[str]:
    for result in [record, *record.pieces]:
        yield from _result_faults(record.method, result)
    if record.verdict in DECIDED and record.finding != combine(record, record.all_pieces).finding:
        yield "it does not follow from its own pieces"


def _plan_faults(run: Description, document: Document) -> Iterator[Fault]:
    """For a run by this code, whose plan can be made again."""
    try:
        own = completeness.planned(run)
    except InputError as error:
        yield "the run's selection", f"it has no plan: {error}"
        return
    claims = claims_of(run.selections)
    if {claim.id: claim for claim in document.claims} != {claim.id: claim for claim in statements(claims)}:
        yield "the list of claims", "it is not the one that this code writes"
    listed = {record.key for record in document.results}
    yield from ((key, "it is in the run's plan, but has no record") for key in own if key not in listed)
    for record in document.results:
        if record.key not in own:
            yield record.key, "it is not in the run's plan"
        elif record.heading_fields() != heading(claims, record.key).heading_fields():
            yield record.key, "the plan gives it another expected verdict or unit"
        elif record.verdict in DECIDED and len(record.all_pieces) != len(own[record.key]):
            yield record.key, "its pieces are not those of the plan"


def _journal_faults(folder: Folder, run: Description, document: Document) -> Iterator[Fault]:
    """The journal is no harder to edit than the results, but an honest one agrees with them."""
    its_run, done = folder.read_journal()
    if its_run.source != run.source:
        yield "the run's source digest", "the journal has another"
    logged = defaultdict(list)
    for name, piece in done.items():
        logged[name.rpartition("[")[0]].append(piece)
    for record in document.results:
        pieces = logged.pop(Piece(*record.key).id.rpartition("[")[0], None)
        if record.verdict in DECIDED and (not pieces or combine(record, pieces).finding != record.finding):
            yield record.key, "the journal says otherwise"
    yield from ((name, "it is in the journal, but has no record") for name in logged)


def _faults(folder: Folder, document: Document) -> Iterator[Fault]:
    for record in document.results:
        yield from ((record.key, fault) for fault in dict.fromkeys(_record_faults(record)))
    verdicts = {record.key: record.verdict for record in document.results}
    for record in cross_check(document.results, document.claims):
        if record.verdict != verdicts[record.key]:
            yield record.key, record.message
    if (run := document.run) is None:
        return
    listed = len(document.results) + len(document.elsewhere)
    if run.planned not in (None, listed):
        yield "the number of records", f"it is {listed}, but {run.planned} were planned"
    if folder.has_journal():
        yield from _journal_faults(folder, run, document)
    if completeness.by_this_code(run):
        yield from _plan_faults(run, document)


def faults(folder: Path, document: Document) -> list[Finding]:
    found = _faults(Folder(folder), document)
    return [Finding("disagreed", str(what), why, what if isinstance(what, Key) else None) for what, why in found]
