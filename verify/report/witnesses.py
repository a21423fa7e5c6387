"""A witness as labelled block matrices and plain values."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from verify.records.case import Case, Json
from verify.records.schema import Record
from verify.report.wording import printable

_MOST_MATRICES = 10
_MOST_ENTRIES = 1500
_LABELS = {
    "vector": "common vector",
    "addable": "space that can be added",
    "received": "received space",
    "answer": "answer",
    "points": "evaluation points",
}
_IN_THE_SENTENCE = {"kind", "says", "index", "pair", "block", "route", "rival", "name", "places", "distance"}
_IN_THE_SENTENCE |= {"found", "formula", "size", "bound", "s", "d"}


@dataclass(frozen=True)
class BlockMatrix:
    """`cuts` are the columns at which a block starts. `marked` are the columns to look at."""

    label: str
    rows: list[list[int]]
    cuts: list[int]
    marked: range

    def lines(self) -> list[str]:
        width = max(len(str(entry)) for row in self.rows for entry in row)

        def cell(column: int, entry: object) -> str:
            return ("| " if column in self.cuts else "") + str(entry).rjust(width)

        lines = ["[ " + " ".join(cell(*pair) for pair in enumerate(row)) + " ]" for row in self.rows]
        if 0 < len(self.marked) < len(self.rows[0]):
            marks = ["^" * width if column in self.marked else "" for column in range(len(self.rows[0]))]
            carets = " ".join(cell(column, mark) for column, mark in enumerate(marks))
            lines.append(f"  {carets.replace('|', ' ')}".rstrip())
        return lines


@dataclass(frozen=True)
class View:
    sentence: str
    matrices: list[BlockMatrix]
    values: list[tuple[str, str]]

    def lines(self) -> list[str]:
        lines = [f"{name}: {value}" for name, value in self.values]
        for matrix in self.matrices:
            lines += [f"{matrix.label}:", *(f"  {line}" for line in matrix.lines())]
        return lines


def _is_matrix(value: Any) -> bool:
    if not (isinstance(value, list) and all(isinstance(row, list) and row for row in value)):
        return False
    return len({len(row) for row in value}) == 1 and all(type(entry) is int for row in value for entry in row)


def _numbers_of(witness: Json, count: int) -> list[Any]:
    """What to call the matrices in a list: the indices of the codewords, if the witness gives as many."""
    numbers = witness.get("pair") or [witness[name] for name in ("index", "rival") if name in witness]
    return numbers if isinstance(numbers, list) and len(numbers) == count else list(range(count))


def _labelled(witness: Json, name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The matrices or other values in one field, each with its label."""
    if name == "vector":
        yield _LABELS[name], [value]
    elif name == "codeword" and "index" in witness:
        yield f"codeword {witness['index']}", value
    elif isinstance(value, list) and value and all(_is_matrix(part) or part == [] for part in value):
        for number, part in zip(_numbers_of(witness, len(value)), value, strict=True):
            yield f"{name.removesuffix('s')} {number}", part
    else:
        yield _LABELS.get(name, name.replace("_", " ")), value


def _not_in_the_sentence(witness: Json) -> Json:
    fields = witness
    if "description" in witness:  # by a conjecture, whose short values are in the sentence
        described = witness["description"] if isinstance(witness["description"], dict) else {}
        fields = {name: value for name, value in described.items() if len(str(value)) > 20}
        return fields
    return {name: value for name, value in fields.items() if name not in _IN_THE_SENTENCE and value is not None}


def _unknowns(witness: Json) -> View:
    """For a claim with `forall`. Its names are the user's, so none has a meaning here."""
    values = []
    matrices = []
    for name, value in witness.items():
        rows = value if _is_matrix(value) else [value]
        if value == []:
            values.append((printable(name), "the zero space"))
        elif _is_matrix(rows):
            matrices.append(BlockMatrix(printable(name), rows, [], range(0)))
        elif name not in ("kind", "says") and f"{name} = {value}" not in witness["says"]:
            values.append((printable(name), printable(value)[:200]))
    return View(printable(witness["says"]), matrices, values)


def _in_blocks(case: Case, label: str, rows: list[list[int]], block: object, mark_all: bool) -> BlockMatrix:
    """`block` is the one that the witness points to, counting from 1."""
    width = len(rows[0])
    starts = list(range(0, width - case.k + 1, case.k)) if case.k and width == case.n else [0]
    marked = range(width if mark_all else 0)
    if type(block) is int and width == case.n and 1 <= block <= len(starts):
        edges = [*starts, width]
        marked = range(edges[block - 1], edges[block])
    return BlockMatrix(label, rows, starts[1:], marked)


def view(record: Record) -> View:
    witness = record.witness or {}
    if witness.get("kind") == "false-at" and isinstance(witness.get("says"), str):
        return _unknowns(witness)
    matrices: list[BlockMatrix] = []
    values = []
    left_out = 0
    for name, whole in _not_in_the_sentence(witness).items():
        for raw_label, value in _labelled(witness, name, whole):
            label = printable(raw_label)
            if value == []:
                values.append((label, "the zero space"))
            elif not _is_matrix(value):
                values.append((label, printable(value)[:200]))
            elif len(matrices) == _MOST_MATRICES or len(value) * len(value[0]) > _MOST_ENTRIES:
                left_out += 1
            else:
                is_the_point = name in ("vector", "addable")
                matrices.append(_in_blocks(record.case, label, value, witness.get("block"), is_the_point))
    if left_out:
        values.append(("further matrices in results.json", str(left_out)))
    return View(printable(witness.get("says", "")), matrices, values)
