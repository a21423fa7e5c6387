"""What can be seen of a stored run without repeating any work: does it agree with its plan and with itself?"""

import copy
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError
from verify.harness import completeness
from verify.harness.case import Json
from verify.harness.claim import all_claims
from verify.harness.folder import Folder
from verify.harness.outcome import DECIDED
from verify.harness.plan import Piece
from verify.harness.results import Key, combine, cross_check, finding, key, label, pieces_of

SOLVED = ("z3", "symbolic")


class Finding(NamedTuple):
    status: str  # agreed, disagreed, undecided, or not compared
    what: str
    why: str = ""
    place: Key | None = None

    @classmethod
    def about(cls, place: Key, status: str, why: str = "") -> "Finding":
        return cls(status, label(place), why, place)


def _piece_faults(method: str, piece: Json) -> Iterator[str]:
    verdict, answers = piece["verdict"], [query["answer"] for query in piece["queries"]]
    if verdict == "refuted" and not piece["witness"]:
        yield "it is refuted without a witness"
    if verdict in ("verified", "unrefuted"):
        if piece["witness"]:
            yield f"it is {verdict}, but has a witness"
        if piece["checked"] < 1:
            yield f"it is {verdict} on no instance"
        if (verdict == "unrefuted") != (method == "sampled"):
            yield f"the method {method} cannot give {verdict}"
        if method in SOLVED and (
            len(answers) != 2 * piece["checked"] or answers != ["sat", "unsat"] * piece["checked"]
        ):
            yield "its queries do not support its verdict and count"


def _record_faults(record: Json) -> Iterator[str]:
    for piece in [record, *record.get("pieces", [])]:
        yield from _piece_faults(record["method"], piece)
    if record["verdict"] in DECIDED and finding(record) != finding(combine(record, pieces_of(record))):
        yield "it does not follow from its own pieces"


def _plan_faults(document: Json) -> Iterator[Finding]:
    """For a run by this code, whose plan can be made again."""
    try:
        pieces, own = completeness.planned(document["run"])
    except InputError as error:
        yield Finding("disagreed", "the run's selection", f"it has no plan: {error}")
        return
    if document["claims"] != [claim.to_json() for claim in all_claims().values()]:
        yield Finding("disagreed", "the list of claims", "it is not the one that this code writes")
    records = {key(record): record for record in document["results"]}
    for place in pieces:
        if place in own and place not in records:
            yield Finding.about(place, "disagreed", "it is in the run's plan, but has no record")
    for place, record in records.items():
        if place not in own:
            yield Finding.about(place, "disagreed", "it is not in the run's plan")
        elif wrong := [name for name, value in completeness.heading(place).items() if record[name] != value]:
            yield Finding.about(place, "disagreed", f"the plan gives it another {wrong[0]}")
        elif record["verdict"] in DECIDED and (len(pieces_of(record)) > 1) != (len(pieces[place]) > 1):
            yield Finding.about(place, "disagreed", "its pieces are not those of the plan")


def _journal_faults(folder: Folder, document: Json) -> Iterator[Finding]:
    """The journal is no harder to edit than the results, but an honest one agrees with them."""
    run, done = folder.read_journal()
    if run["source"] != document["run"]["source"]:
        yield Finding("disagreed", "the run's source digest", "the journal has another")
    logged: dict[str, list[Json]] = {}
    for name, piece in done.items():
        logged.setdefault(name.rpartition("[")[0], []).append(piece)
    for record in document["results"]:
        pieces = logged.pop(Piece(*key(record)).id.rpartition("[")[0], None)
        if record["verdict"] in DECIDED and (not pieces or finding(combine(record, pieces)) != finding(record)):
            yield Finding.about(key(record), "disagreed", "the journal says otherwise")
    for name in logged:
        yield Finding("disagreed", name, "it is in the journal, but has no record")


def faults(folder: Path, document: Json) -> Iterator[Finding]:
    for record in document["results"]:
        for fault in dict.fromkeys(_record_faults(record)):
            yield Finding.about(key(record), "disagreed", fault)
    verdicts = {key(record): record["verdict"] for record in document["results"]}
    for record in cross_check(copy.deepcopy(document["results"]), document["claims"]):
        if record["verdict"] != verdicts[key(record)]:
            yield Finding.about(key(record), "disagreed", record["message"])
    if document["run"] and Folder(folder).has_journal():
        yield from _journal_faults(Folder(folder), document)
    planned = document["run"] and document["run"].get("planned")
    listed = len(document["results"]) + len(document["elsewhere"])
    if planned and planned != listed:
        yield Finding("disagreed", "the number of records", f"it is {listed}, but {planned} were planned")
    if completeness.by_this_code(document):
        yield from _plan_faults(document)
