"""Joining shards, or any runs of the same code, into one."""

from collections import defaultdict
from pathlib import Path

from verify.errors import InputError
from verify.harness import document
from verify.harness.case import Json
from verify.harness.completeness import completed
from verify.harness.outcome import DECIDED
from verify.harness.results import Key, cases_with_several_codes, combine, cross_check, finding, key, label, pieces_of


def _same_code(paths: list[Path], documents: list[Json]) -> None:
    identities = []
    for path, run in zip(paths, (each["run"] for each in documents), strict=True):
        if run is None:
            raise InputError(f"{path} does not say what was run, so it cannot be merged")
        identities.append((run["source"], run["construction"] and run["construction"]["digest"]))
        if identities[-1] != identities[0]:
            raise InputError(f"{paths[0]} and {path} come from different checker or construction code")
    # The same construction file gives another code if, say, a data file that it reads has changed.
    known = {case for each in documents for case in cases_with_several_codes(each["results"])}
    for case in cases_with_several_codes(record for each in documents for record in each["results"]):
        if case not in known:
            raise InputError(f"conflict: the runs checked different codes at {case}")


def merged(paths: list[Path]) -> tuple[Json, dict[str, Path]]:
    """The merged document, and where to find the queries and codes that it refers to."""
    documents = [completed(document.load(path)) for path in paths]
    _same_code(paths, documents)
    headings: dict[Key, Json] = {}
    best: dict[Key, dict[int, tuple[Json, Path]]] = defaultdict(dict)
    for path, each in zip(paths, documents, strict=True):
        for record in each["results"] + each["elsewhere"]:
            place = key(record)
            if record["verdict"] != "error" and finding(record) != finding(combine(record, pieces_of(record))):
                raise InputError(f"conflict in {path}: {label(place)} does not follow from its own pieces")
            headings.setdefault(place, record)
            for piece in pieces_of(record):
                held, source = best[place].setdefault(piece["start"], (piece, path))
                if held["verdict"] in DECIDED and piece["verdict"] in DECIDED:
                    if finding(held) != finding(piece):
                        findings = (
                            f"{p['verdict']} ({p['checked']} checked, code {p['fingerprint']})" for p in (held, piece)
                        )
                        raise InputError(
                            f"conflict between {source} and {path}: {label(place)} is {' and '.join(findings)}"
                        )
                elif piece["verdict"] in DECIDED or held["verdict"] == "not-run":
                    best[place][piece["start"]] = piece, path
    files = {}
    for piece, path in (entry for pieces in best.values() for entry in pieces.values()):
        for name in filter(None, [piece["code_file"], *(query["file"] for query in piece["queries"])]):
            file = (path if path.is_dir() else path.parent) / name
            if file.is_file():
                files[name] = file
    records = [combine(headings[place], [piece for piece, _ in best[place].values()]) for place in headings]
    claims = list({claim["id"]: claim for each in documents for claim in each["claims"]}.values())
    joined = {
        "run": _joined(documents, len(records)),
        "baseline": None,
        "claims": claims,
        "results": cross_check(records, claims),
        "elsewhere": [],
    }
    return documents[0] | joined, files


def _joined(documents: list[Json], listed: int) -> Json:
    runs = [each["run"] for each in documents]
    parts = [part | {"shard": [1, 1]} for run in runs for part in run.get("parts") or [run["selection"]]]
    parts = [part for place, part in enumerate(parts) if part not in parts[:place]]
    planned = [run.get("planned") for run in runs]
    if len(parts) == 1:
        plan = {"selection": parts[0], "planned": None if None in planned else max(planned)}
    else:
        lost = sum(document.lost_records(each) for each in documents)
        nothing: Json = {"claims": [], "cases": [], "methods": [], "p": None, "p_prime": None, "modulus": None}
        selection = parts[0] | nothing | {"profile": "merged"}
        plan = {"selection": selection, "parts": parts, "planned": None if None in planned else listed + lost}
    return (
        runs[0]
        | plan
        | {
            "moduli": list({entry["q"]: entry for run in runs for entry in run["moduli"]}.values()),
            "omitted": list(dict.fromkeys(line for run in runs for line in run["omitted"])),
            "seconds": round(sum(run.get("seconds", 0) for run in runs), 1),
        }
    )
