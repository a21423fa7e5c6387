"""The file `results.json`: writing it, and reading it back with every field checked."""

import json
import re
from pathlib import Path
from typing import Any

from verify.errors import InputError, shown
from verify.formats.text import read_text
from verify.harness.case import Json
from verify.harness.outcome import DECIDED, METHODS, UNDECIDED
from verify.harness.results import key, label

FORMAT = 1
MAX_BYTES = 1 << 30

_TEXT = (str, type(None))
_PIECE: Json = {
    "verdict": set(DECIDED + UNDECIDED),
    "checked": int,
    "witness?": (dict, type(None)),
    "message?": str,
    "fingerprint?": _TEXT,
    "details?": dict,
    "queries?": [{"name": str, "file": re.compile(r"queries/\w+\.smt2"), "answer": str}],
    "code_file?": (re.compile(r"codes/\w+\.npz"), type(None)),
    "seconds?": (int, float),
}
PIECE = _PIECE | {"start": int, "stop": int, "total": int}
_RECORD = _PIECE | {
    "claim": str,
    "case": {"q?": range(2, 65537), "k?": range(1, 14001), "n?": range(1, 14001)}
    | {"p?": [int], "p_prime?": [int], "modulus?": [int]},
    "method": set(METHODS),
    "expected": set(DECIDED),
    "unit?": str,
    "pieces?": [PIECE],
}
_CLAIM = {
    "id": str,
    "source": str,
    "statement": str,
    "numbers": [int],
    "aliases": dict,
    "correction": str,
    "caveat?": bool,
    "rests_on": [str],
    "proof_rests_on": [str],
}
SELECTION = {
    "profile": str,
    "claims": [str],
    "cases": [[int]],
    "methods": [str],
    "p": _TEXT,
    "p_prime": _TEXT,
    "shard": [int],
    "modulus?": _TEXT,
}
RUN = {
    "selection": SELECTION,
    "source": str,
    "construction": ({"name": str, "digest": str}, type(None)),
    "versions": dict,
    "moduli": [{"q": int, "modulus": [int]}],
    "omitted": [str],
    "planned?": (int, type(None)),
    "parts?": [SELECTION],
    "seconds?": (int, float),
}
_DOCUMENT = {
    "results": [_RECORD],
    "elsewhere?": [_RECORD],
    "claims?": [_CLAIM],
    "unchecked?": [{"number": int, "source": str, "kind": str, "statement": str}],
    "run?": RUN,
    "baseline?": ({"name": str, "changes": [{"kind": str, "what": str, "change": str}]}, type(None)),
}


def mismatch(value: Any, shape: Any, place: str) -> str | None:
    """The first place at which `value` is not of this shape. A name ending in ? is optional."""
    if isinstance(shape, tuple):
        problems = [mismatch(value, option, place) for option in shape]
        return problems[0] if all(problems) else None
    if isinstance(shape, list) and isinstance(value, list):
        return next(filter(None, (mismatch(v, shape[0], f"{place}[{i}]") for i, v in enumerate(value))), None)
    if isinstance(shape, dict) and isinstance(value, dict):
        for name, inner in shape.items():
            if name.rstrip("?") in value:
                if problem := mismatch(value[name.rstrip("?")], inner, f"{place}.{name.rstrip('?')}"):
                    return problem
            elif not name.endswith("?"):
                return f"{place}.{name} is missing"
        return None
    if isinstance(shape, re.Pattern):
        fits = isinstance(value, str) and bool(shape.fullmatch(value))
    elif isinstance(shape, set | range):
        fits = type(value) in (str, int) and value in shape
    else:
        fits = type(value) is shape
    return None if fits else f"{place} cannot be {shown(value)}"


def load(path: Path) -> Json:
    """A `results.json` or a baseline, or the folder that holds one. Fields left out get their defaults."""
    path = path / "results.json" if path.is_dir() else path
    try:
        document = json.loads(read_text(path, MAX_BYTES))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(f"{path}: not a results file: too deeply nested, or a number is too long") from None
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(f"{path}: not a results file: it has no format field")
    if document["format"] != FORMAT:
        raise InputError(
            f"{path}: format {shown(document['format'])} is not known to this release, which reads {FORMAT}"
        )
    if problem := mismatch(document, _DOCUMENT, ""):
        raise InputError(f"{path}: {problem[1:]}")
    return _completed(path, {"elsewhere": [], "claims": [], "unchecked": [], "run": None, "baseline": None, **document})


def _completed(path: Path, document: Json) -> Json:
    known, seen = {claim["id"] for claim in document["claims"]}, set()
    for record in document["results"] + document["elsewhere"]:
        for entry in [record, *record.get("pieces", [])]:
            defaults: Json = {"witness": None, "message": "", "fingerprint": None, "details": {}, "queries": []}
            entry |= (defaults | {"code_file": None, "seconds": 0}) | entry
        record.setdefault("unit", "instances")
        if key(record) in seen:
            raise InputError(f"{path}: {label(key(record))} is listed twice")
        seen.add(key(record))
        if record["claim"] not in known:
            known.add(record["claim"])
            blank: Json = {name: shape() if isinstance(shape, type) else [] for name, shape in _CLAIM.items()}
            del blank["caveat?"]
            document["claims"].append(blank | {"id": record["claim"]})
    for claim in document["claims"]:
        claim.setdefault("caveat", claim["id"] == "truncation")  # files without the field know only this caveat
    return document


def lost_records(document: Json) -> int:
    """How many fewer records there are than the run says that it planned. Only a shard leaves some to others."""
    run = document["run"]
    if not run or not run.get("planned"):
        return 0
    elsewhere = 0 if run["selection"]["shard"][-1:] == [1] else len(document["elsewhere"])
    return max(0, run["planned"] - len(document["results"]) - elsewhere)


def dumps(document: Json) -> str:
    """One record a line, so that a change to a committed baseline reads well."""

    def part(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n  " + ",\n  ".join(json.dumps(item) for item in value) + "\n ]"
        return json.dumps(value)

    return "{" + ",\n ".join(f"{json.dumps(name)}: {part(value)}" for name, value in document.items()) + "\n}\n"


def baseline(document: Json) -> Json:
    """What `diff` compares, and nothing that varies with the machine or the moment."""
    kept = ("claim", "case", "method", "verdict", "expected", "checked", "unit", "witness", "fingerprint")
    return {"format": FORMAT, "results": [{name: record[name] for name in kept} for record in document["results"]]}
