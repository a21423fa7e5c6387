"""Joining shards, or any runs of the same code, into one."""

from collections import defaultdict
from pathlib import Path

from verify.errors import InputError
from verify.harness import document
from verify.harness.case import Json
from verify.harness.outcome import DECIDED
from verify.harness.results import Key, cases_with_several_codes, combine, cross_check, key, label, pieces_of


def _finding(piece: Json) -> tuple[object, ...]:
    return piece["verdict"], piece["checked"], piece["fingerprint"]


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
    documents = [document.load(path) for path in paths]
    _same_code(paths, documents)
    headings: dict[Key, Json] = {}
    best: dict[Key, dict[int, tuple[Json, Path]]] = defaultdict(dict)
    for path, each in zip(paths, documents, strict=True):
        for record in each["results"] + each["elsewhere"]:
            place = key(record)
            if record["verdict"] != "error" and _finding(record) != _finding(combine(record, pieces_of(record))):
                raise InputError(f"conflict in {path}: {label(place)} does not follow from its own pieces")
            headings.setdefault(place, record)
            for piece in pieces_of(record):
                held, source = best[place].setdefault(piece["start"], (piece, path))
                if held["verdict"] in DECIDED and piece["verdict"] in DECIDED:
                    if _finding(held) != _finding(piece):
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
        "run": _joined([each["run"] for each in documents]),
        "baseline": None,
        "claims": claims,
        "results": cross_check(records, claims),
        "elsewhere": [],
    }
    return documents[0] | joined, files


def _joined(runs: list[Json]) -> Json:
    selection = runs[0]["selection"] | {"shard": [1, 1]}
    if any(run["selection"] | {"shard": [1, 1]} != selection for run in runs):
        selection |= {"profile": "merged", "claims": [], "cases": [], "methods": [], "p": None, "p_prime": None}
    return runs[0] | {
        "selection": selection,
        "moduli": list({entry["q"]: entry for run in runs for entry in run["moduli"]}.values()),
        "omitted": list(dict.fromkeys(line for run in runs for line in run["omitted"])),
        "seconds": round(sum(run.get("seconds", 0) for run in runs), 1),
    }
