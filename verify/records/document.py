"""The file `results.json`: writing it, and reading it back with every field checked."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from verify.errors import InputError, shown
from verify.formats.text import read_text
from verify.records.case import Json, values_of
from verify.records.json_conversion import from_plain, to_plain
from verify.records.schema import FORMAT, OWN_PAPER_FORMAT, Document, Statement

MAX_BYTES = 1 << 30
_IN_A_BASELINE = ("claim", "case", "method", "verdict", "expected", "checked", "unit", "witness", "fingerprint")
_IN_A_BASELINE_IF_PRESENT = ("construction", "listed")
_WITH_RECORDS = ("results", "elsewhere")

# A file need not have these fields, and what they say of a claim does not depend on the run.
_ALWAYS_SO: dict[str, Json] = {
    "truncation": {"caveat": True},
    "example": {"one_case": True},
    "thirty-four-planes": {"one_case": True},
}


def _file(path: Path) -> Path:
    return path / "results.json" if path.is_dir() else path


def _with_cases_as_values(data: Json, path: Path) -> Json:
    """In a file, a user's case is a dict of integers. Here it becomes what `to_plain` gives for a `Case`."""
    for part in _WITH_RECORDS:
        for place, record in enumerate(data[part] if isinstance(data.get(part), list) else []):
            case = record.get("case") if isinstance(record, dict) else None
            if not isinstance(case, dict) or not all(type(value) is int for value in case.values()):
                raise InputError(f"{path}: {part}[{place}].case cannot be {shown(case)}")
            record["case"] = {"named": to_plain(values_of(case))}
    return data


def _with_cases_as_dicts(data: Json) -> Json:
    for record in (record for part in _WITH_RECORDS for record in data.get(part, [])):
        record["case"] = dict(record["case"].get("named", record["case"]))
    return data


def load_plain(path: Path) -> Json:
    """The JSON data of a `results.json` or a baseline, or of the folder that holds one."""
    path = _file(path)
    text = read_text(path, MAX_BYTES)
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: not a results file: too deeply nested, or a number is too long") from None
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"{path}: not a results file: it has no format field")
    if data["format"] not in (FORMAT, OWN_PAPER_FORMAT):
        known = f"{FORMAT} and {OWN_PAPER_FORMAT}"
        raise InputError(f"{path}: format {shown(data['format'])} is not known to this release, which reads {known}")
    return _with_cases_as_values(data, path) if data["format"] == OWN_PAPER_FORMAT else data


def _refuse_repeats(names: Iterable[object]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{name} is listed twice")


def typed(data: Json, path: Path) -> Document:
    """The data that were loaded from a path, with every field checked. Fields left out get their defaults."""
    try:
        document = from_plain(Document, data)
        records = document.results + document.elsewhere
        _refuse_repeats(record.key for record in records)
        _refuse_repeats(claim.id for claim in document.claims)
    except InputError as error:
        raise InputError(f"{_file(path)}: {error}") from None
    claims = {claim.id: claim for claim in document.claims}
    for record in records:
        claims.setdefault(record.claim, Statement(record.claim))
    always_so = _ALWAYS_SO if document.format == FORMAT else {}
    completed = [replace(claim, **always_so.get(claim.id, {})) for claim in claims.values()]
    return replace(document, claims=tuple(completed))


def load(path: Path) -> Document:
    return typed(load_plain(path), path)


def _one_record_a_line(data: Json) -> str:
    """So that a change to a committed baseline reads well."""

    def part(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n  " + ",\n  ".join(json.dumps(item) for item in value) + "\n ]"
        return json.dumps(value)

    fields = [f"{json.dumps(name)}: {part(value)}" for name, value in _with_cases_as_dicts(data).items()]
    return "{" + ",\n ".join(fields) + "\n}\n"


def dumps(document: Document) -> str:
    return _one_record_a_line(to_plain(document))


def baseline(document: Document) -> str:
    """What `diff` compares, and nothing that varies with the machine or the moment."""
    records = to_plain(tuple(record for record in document.results if not record.settled_by))
    names = _IN_A_BASELINE + _IN_A_BASELINE_IF_PRESENT
    results = [{name: record[name] for name in names if name in record} for record in records]
    codes = {"codes": to_plain(document.codes)} if document.codes else {}
    return _one_record_a_line({"format": document.format, "results": results, **codes})
