"""What a bracket can hold: a row, a matrix, or a list of matrices."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from verify.formats.contents import Array
from verify.formats.dialects import SCALAR_CALL
from verify.formats.notation import split_row
from verify.formats.parsing.brackets import Token
from verify.formats.parsing.typesetting import BREAK
from verify.formats.refusals import Refusal

_NO_ROW = re.compile(r"[-+]++| {4,}+")  # Sage's rule between blocks, and sympy's space between rows
_INNER_ROW = re.compile(r"\[([^\]]*+)\]")
_WRAPPED = range(60, 81)  # numpy and Magma break a row after so many characters


class Row(NamedTuple):
    """`displayed` rows are like [1 0 0]. A comma after one ends its matrix."""

    text: str
    start: int
    displayed: bool = False


class Matrix(NamedTuple):
    """`is_a_line` if it is vectors on one line, with no bracket around them."""

    start: int
    rows: Sequence[Row] = ()
    is_a_line: bool = False


class Regular(NamedTuple):
    """Matrices of one shape, as an array of shape (count, k, n), and the position of each row."""

    numbers: Array
    marks: Array


class Matrices(NamedTuple):
    start: int
    matrices: Sequence[Matrix] = ()
    regular: Regular | None = None


Value = Row | Matrix | Matrices
Part = Value | Token


class NotRegular(Exception):
    """A long list of numbers is not a list of matrices of one shape, so it must be read token by token."""


def of_an_array(token: Token) -> Matrices:
    """With each number cut to one 0 and no white space, the text must be that of an array of zeros."""
    data = token.text.encode()
    signs = np.frombuffer(data.translate(bytes.maketrans(b"123456789", b"0" * 9), b" \t\n\r\f\v"), np.uint8)
    is_digit = signs == ord("0")
    frame = signs[~(is_digit & np.roll(is_digit, 1))].tobytes()
    n = frame.count(b"0", 0, frame.find(b"]"))
    k = frame.count(b"[", 2, frame.find(b"]]"))
    has_long_numbers = b"0" * 6 in signs.tobytes()
    if not 0 < k * n <= len(frame) or has_long_numbers:
        raise NotRegular
    row = b"[" + b",".join([b"0"] * n) + b"]"
    matrix = b"[" + b",".join([row] * k) + b"]"
    count = len(frame) // (len(matrix) + 1)
    numbers = np.fromstring(data.translate(bytes.maketrans(b"[],", b"   ")), np.int32, sep=" ")
    if frame != b"[" + b",".join([matrix] * count) + b"]" or len(numbers) != count * k * n:
        raise NotRegular
    openings = token.start + np.flatnonzero(np.frombuffer(data, np.uint8) == ord("["))
    of_the_rows = openings[1:].reshape(count, k + 1)[:, 1:].ravel()
    return Matrices(token.start, regular=Regular(numbers.reshape(count, k, n), of_the_rows))


def of_a_matrix(token: Token) -> Matrix:
    rows = _INNER_ROW.finditer(token.text, 1)
    return Matrix(token.start, [Row(row[1], token.start + row.start()) for row in rows])


def has_commas(leaf: Token) -> bool:
    return "," in (re.sub(SCALAR_CALL, "", leaf.text) if "Mod(" in leaf.text else leaf.text)


def of_a_leaf(leaf: Token) -> Row | Matrix | None:
    """Semicolons part rows, and so do the ends of lines unless one row was wrapped."""
    text = leaf.text
    commas = has_commas(leaf)
    row = Row(text, leaf.start, leaf.bracket == "[" and not commas)
    if ";" not in text and "\n" not in text and text.strip(" -+"):
        return row
    if _NO_ROW.fullmatch(text):
        return None
    lines = list(re.finditer(r"[^;\s][^;]*+" if commas else r"[^;\s][^;\n]*+", text))
    if lines and all(len(split_row(line[0])) == 1 for line in lines):
        return row
    if lines and ";" not in text:
        widths = {len(split_row(line[0])) for line in lines}
        if len(widths) > 1 or len(lines) == 1 or len(lines[0][0]) in _WRAPPED:
            return row
    content_start = leaf.stop - 1 - len(text)
    return Matrix(leaf.start, [Row(line[0], content_start + line.start()) for line in lines])


def shaped(row: Row, height: int, width: int) -> Matrix:
    entries = split_row(row.text)
    if len(entries) != height * width:
        raise Refusal(f"a {height} x {width} matrix has {len(entries)} entries", row.start)
    starts = range(0, len(entries), width or 1)
    return Matrix(row.start, [Row(",".join(entries[i : i + width]) + ",", row.start) for i in starts])


def gathered(values: Sequence[Value], start: int) -> Matrices:
    matrices = []
    for value in values:
        if not isinstance(value, Matrix):
            raise Refusal("a list of matrices stands beside others here; keep one list", value.start)
        matrices.append(value)
    return Matrices(start, matrices)


def restated(first: Value, second: Value) -> Matrix:
    """A space that is printed twice, by generators and by a basis. If the two disagree, the dimension shows it."""
    if not (isinstance(first, Matrix) and isinstance(second, Matrix)):
        raise Refusal("a space and its basis were expected here", first.start)
    of_the_basis = {"".join(row.text.split()) for row in second.rows}
    others = [row for row in first.rows if "".join(row.text.split()) not in of_the_basis]
    return Matrix(first.start, [*second.rows, *others])


Line = list[Part]


def _is_gap(part: Part) -> bool:
    return isinstance(part, Token) and part.kind == "gap"


def _is_comma(part: Part) -> bool:
    return isinstance(part, Token) and part.kind == "gap" and "," in part.text


def _ends_a_band(part: Part) -> bool:
    return isinstance(part, Token) and (part.text.count("\n") > 1 or BREAK in part.text)


def _lines(parts: Iterable[Part]) -> Iterator[Line]:
    line: Line = []
    for part in parts:
        line.append(part)
        if isinstance(part, Token) and "\n" in part.text:
            yield line
            line = []
    if line:
        yield line


def _matrices_of(band: list[Line]) -> Iterator[Part]:
    parts = [part for line in band for part in line]
    lines = [rows for line in band if (rows := [part for part in line if isinstance(part, Row)])]
    first = lines[0]
    if len(lines) == 1:
        yield Matrix(first[0].start, first)
    elif not any(map(_is_comma, parts)):
        cause = "a line may be one codeword, or a row of each of several; put commas between the rows of a codeword"
        raise Refusal(cause, first[0].start)
    else:
        for rows in lines:
            if len(rows) != len(first):
                raise Refusal(f"{len(rows)} rows stand side by side here, but {len(first)} above", rows[0].start)
        yield from (Matrix(column[0].start, column) for column in zip(*lines, strict=True))
    yield from (part for part in parts if not isinstance(part, Row) and not _is_gap(part))


def _standing_on_the_last_line(band: list[Line], text: str) -> Iterator[Matrix]:
    """Sage aligns matrices of different heights at the bottom, so a row belongs to the matrix in whose column it is."""
    columns: dict[int, list[Row]] = {}
    starts = {}
    for height, line in enumerate(reversed(band)):
        for part in line:
            if isinstance(part, Token):
                continue
            column = part.start - text.rfind("\n", 0, part.start)
            if height == 0:
                columns[column] = []
                starts[column] = part.start
            if isinstance(part, Row) and column in columns and len(columns[column]) == height:
                columns[column].insert(0, part)
            elif height or not isinstance(part, Matrix) or part.rows:
                raise Refusal("this row stands above no matrix; print the matrices one at a time", part.start)
    return (Matrix(starts[column], rows) for column, rows in columns.items())


def of_different_heights(parts: list[Part], text: str) -> list[Matrix] | None:
    """The matrices of a list that Sage displays in bands. None if no band has lines of different lengths."""
    if not all(
        _is_gap(part) or isinstance(part, Matrix) or (isinstance(part, Row) and part.displayed) for part in parts
    ):
        return None
    bands: list[list[Line]] = [[]]
    for line in _lines(parts):
        if not all(map(_is_gap, line)):
            bands[-1].append(line)
        if _ends_a_band(line[-1]):
            bands.append([])
    counts = [{sum(not _is_gap(part) for part in line) for line in band} for band in bands]
    if all(len(of_a_band) <= 1 for of_a_band in counts):
        return None
    for band in bands:
        if early := [part for line in band[:-1] for part in line if _is_comma(part)]:
            raise Refusal("it is unclear which rows make a matrix here; print them one at a time", early[0].start)
    return [matrix for band in bands for matrix in _standing_on_the_last_line(band, text)]


def taken_apart(parts: Iterable[Part]) -> Iterator[Part]:
    """The same parts, but with a `Matrix` for each column of a band of lines."""
    band: list[Line] = []
    for line in _lines(parts):
        rows = [part for part in line if isinstance(part, Row) and part.displayed]
        if not (rows or band):
            yield from line
            continue
        are_abreast = len(rows) > 1 and len(rows) > sum(map(_is_comma, line[:-1])) + 1
        is_in_the_band = are_abreast or bool(band and (rows or all(map(_is_gap, line))))
        if is_in_the_band:
            band.append(line)
        if band and (not is_in_the_band or _ends_a_band(line[-1])):
            yield from _matrices_of(band)
            band = []
        if not is_in_the_band:
            yield from line
    if band:
        yield from _matrices_of(band)
