"""From the results of pieces to the records of `results.json`, and from records to an exit code."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from verify.harness.case import Case, Json
from verify.harness.outcome import DECIDED, METHODS, UNDECIDED

Key = tuple[str, Case, str]

_OF_A_PIECE = (
    "verdict",
    "checked",
    "witness",
    "message",
    "fingerprint",
    "details",
    "queries",
    "code_file",
    "seconds",
)


def key(record: Json) -> Key:
    return record["claim"], Case.from_json(record["case"]), record["method"]


def label(place: Key) -> str:
    return f"{place[0]} at {place[1]} by {place[2]}"


def finding(entry: Json) -> tuple[object, ...]:
    """What two runs of the same record or piece must agree on."""
    return entry["verdict"], entry["checked"], entry["fingerprint"]


def unexpected(record: Json) -> bool:
    return record["verdict"] in DECIDED and record["verdict"] != record["expected"]


def exit_code(records: Iterable[Json]) -> int:
    records = list(records)
    return 1 if any(map(unexpected, records)) else 3 * any(r["verdict"] in UNDECIDED for r in records)


def piece_result(piece: Any, verdict: str, message: str = "") -> Json:
    """The result of a piece of which nothing else is known."""
    return {
        "start": piece.start,
        "stop": piece.stop,
        "total": piece.total,
        "verdict": verdict,
        "checked": 0,
        "witness": None,
        "message": message,
        "fingerprint": None,
        "details": {},
        "queries": [],
        "code_file": None,
        "seconds": 0,
    }


def pieces_of(record: Json) -> list[Json]:
    """A record lists its pieces only if it says something else than its one piece does."""
    return record.get("pieces") or [{"start": 0, "stop": 1, "total": 1} | {name: record[name] for name in _OF_A_PIECE}]


def tile(pieces: list[Json]) -> bool:
    """Whether the pieces, in order, cover 0..total-1 with no gap and no overlap."""
    ends = [0] + [piece["stop"] for piece in pieces]
    return [piece["start"] for piece in pieces] == ends[:-1] and {piece["total"] for piece in pieces} == {ends[-1]}


def combine(heading: Json, pieces: list[Json]) -> Json:
    """The record of one (claim, case, method). `heading` has those three, `expected` and `unit`."""
    pieces = sorted(pieces, key=lambda piece: piece["start"])
    precedence = ("refuted", "error", "unknown", "not-run", "vacuous", "unrefuted", "verified")
    telling = min(pieces, key=lambda piece: precedence.index(piece["verdict"]))
    record = {name: heading[name] for name in ("claim", "case", "method", "expected", "unit")}
    record |= {name: telling[name] for name in _OF_A_PIECE}
    fingerprints = {piece["fingerprint"] for piece in pieces} - {None}
    record["fingerprint"] = record["fingerprint"] or min(fingerprints, default=None)
    record["checked"] = sum(piece["checked"] for piece in pieces)
    record["seconds"] = round(sum(piece["seconds"] for piece in pieces), 3)
    if len(pieces) > 1 or not tile(pieces):
        record["pieces"] = pieces
    if record["verdict"] in ("verified", "unrefuted"):
        if not tile(pieces):
            _overrule(record, "its pieces do not tile the whole range")
        elif len(fingerprints) > 1:
            _overrule(record, "its pieces ran on different codes: the construction is not deterministic")
    return record


def _overrule(record: Json, reason: str) -> None:
    record |= {"pieces": pieces_of(record), "verdict": "error", "message": reason}


def cases_with_several_codes(records: Iterable[Json]) -> list[Case]:
    found: dict[Case, set[str]] = defaultdict(set)
    for record in records:
        found[key(record)[1]] |= {piece["fingerprint"] for piece in pieces_of(record)} - {None}
    return [case for case, fingerprints in found.items() if len(fingerprints) > 1]


def cross_check(records: list[Json], claims: list[Json]) -> list[Json]:
    """The records in the report's order, with `error` wherever they contradict one another."""
    failing = {r["claim"] for r in records if r["verdict"] == "refuted"}
    by_id: Mapping[str, Json] = {claim["id"]: claim for claim in claims}
    by_case = defaultdict(list)
    for record in records:
        if record["verdict"] in ("verified", "refuted"):
            by_case[key(record)[:2]].append(record)
    for group in by_case.values():
        if len({record["verdict"] for record in group}) > 1:
            verdicts = ", ".join(sorted(f"{record['method']} says {record['verdict']}" for record in group))
            same = len({record["fingerprint"] for record in group}) == 1
            for record in group:
                _overrule(record, f"the methods disagree: {verdicts}" + ("" if same else ", on different codes"))
    unsteady = set(cases_with_several_codes(records))
    for record in records:
        if record["verdict"] in ("verified", "unrefuted") and key(record)[1] in unsteady:
            _overrule(record, "the construction gave different codes for this case in the course of the run")
        if record["method"] == "symbolic" and record["verdict"] == "verified":
            broken = failing & {record["claim"], *by_id[record["claim"]]["proof_rests_on"]}
            if broken:
                _overrule(
                    record,
                    f"the proof does not apply to the code that was run, which fails {', '.join(sorted(broken))}",
                )
    places = {claim: place for place, claim in enumerate(by_id)}
    return sorted(records, key=lambda r: (places[r["claim"]], key(r)[1].order, METHODS.index(r["method"])))
