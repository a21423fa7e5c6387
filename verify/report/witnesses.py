"""A witness as labelled block matrices and plain values."""

from dataclasses import dataclass
from typing import Any

from verify.records.case import Json
from verify.records.values import Record
from verify.report.summary import printable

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
    rows = isinstance(value, list) and all(isinstance(row, list) and row for row in value)
    return rows and len({len(row) for row in value}) == 1 and all(type(e) is int for row in value for e in row)


def _labelled(witness: Json, name: str, value: Any) -> list[tuple[str, Any]]:
    if name == "vector":
        return [(_LABELS[name], [value])]
    if name == "codeword" and "index" in witness:
        return [(f"codeword {witness['index']}", value)]
    if isinstance(value, list) and value and all(_is_matrix(part) or part == [] for part in value):
        numbers = witness.get("pair") or [witness[n] for n in ("index", "rival") if n in witness]
        numbers = numbers if isinstance(numbers, list) and len(numbers) == len(value) else range(len(value))
        return [(f"{name.removesuffix('s')} {number}", part) for number, part in zip(numbers, value, strict=True)]
    return [(_LABELS.get(name, name.replace("_", " ")), value)]


def view(record: Record) -> View:
    witness, k, n = record.witness or {}, record.case.k, record.case.n
    matrices, values, left_out = list[BlockMatrix](), [], 0
    described = witness.get("description")  # by a conjecture, whose short values are in the sentence
    long_values = {key: v for key, v in described.items() if len(str(v)) > 20} if isinstance(described, dict) else {}
    for name, whole in long_values.items() if "description" in witness else witness.items():
        if name in _IN_THE_SENTENCE or whole is None:
            continue
        for label, value in _labelled(witness, name, whole):
            label = printable(label)
            if not _is_matrix(value):
                values.append((label, "the zero space" if value == [] else printable(value)[:200]))
            elif len(matrices) == _MOST_MATRICES or len(value) * len(value[0]) > _MOST_ENTRIES:
                left_out += 1
            else:
                width = len(value[0])
                starts = list(range(0, n - k + 1, k)) if k and width == n else [0]
                marked = range(width if name in ("vector", "addable") else 0)
                if type(block := witness.get("block")) is int and width == n and 1 <= block <= len(starts):
                    marked = range(*[*starts, n][block - 1 : block + 1])
                matrices.append(BlockMatrix(label, value, starts[1:], marked))
    if left_out:
        values.append(("further matrices in results.json", str(left_out)))
    return View(printable(witness.get("says", "")), matrices, values)
