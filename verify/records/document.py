"""The file `results.json`: writing it, and reading it back with every field checked."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from verify.errors import InputError, shown
from verify.formats.text import read_text
from verify.records.case import Json
from verify.records.plain import from_plain, to_plain
from verify.records.values import FORMAT, Document, Statement

MAX_BYTES = 1 << 30
_IN_A_BASELINE = ("claim", "case", "method", "verdict", "expected", "checked", "unit", "witness", "fingerprint")


def load(path: Path) -> Document:
    """A `results.json` or a baseline, or the folder that holds one. Fields left out get their defaults."""
    path = path / "results.json" if path.is_dir() else path
    text = read_text(path, MAX_BYTES)
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: not a results file: too deeply nested, or a number is too long") from None
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"{path}: not a results file: it has no format field")
    if data["format"] != FORMAT:
        raise InputError(f"{path}: format {shown(data['format'])} is not known to this release, which reads {FORMAT}")
    try:
        document = from_plain(Document, data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    claims, seen = {claim.id: claim for claim in document.claims}, set()
    for record in document.results + document.elsewhere:
        if record.key in seen:
            raise InputError(f"{path}: {record.key} is listed twice")
        seen.add(record.key)
        claims.setdefault(record.claim, Statement(record.claim))
    if "truncation" in claims:  # a file need not have the field `caveat`
        claims["truncation"] = replace(claims["truncation"], caveat=True)
    return replace(document, claims=tuple(claims.values()))


def _one_record_a_line(data: Json) -> str:
    """So that a change to a committed baseline reads well."""

    def part(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n  " + ",\n  ".join(json.dumps(item) for item in value) + "\n ]"
        return json.dumps(value)

    return "{" + ",\n ".join(f"{json.dumps(name)}: {part(value)}" for name, value in data.items()) + "\n}\n"


def dumps(document: Document) -> str:
    return _one_record_a_line(to_plain(document))


def baseline(document: Document) -> str:
    """What `diff` compares, and nothing that varies with the machine or the moment."""
    results = [{name: record[name] for name in _IN_A_BASELINE} for record in to_plain(document.results)]
    return _one_record_a_line({"format": FORMAT, "results": results})
