"""Matrices over GF(q) as lists of rows."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from verify.algebra.field import Field, Vector
from verify.errors import InputError, integer, shown

Matrix = list[Vector]
Rows = Sequence[Sequence[int]]


def checked(field: Field, rows: Any, n: int, name: str = "the matrix") -> Matrix:
    """`rows` as a matrix of Python integers, if each row is a vector of F_q^n."""
    if isinstance(own := getattr(rows, "field", None), Field) and own is not field:
        raise InputError(f"{name} is over another field than the {field} in use, or has another modulus")
    try:
        matrix = [list(row) for row in (rows.tolist() if hasattr(rows, "tolist") else getattr(rows, "basis", rows))]
    except TypeError:
        raise InputError(f"{name} must be a list of rows, not {shown(rows)}") from None
    for number, row in enumerate(matrix, 1):
        if len(row) != n:
            raise InputError(f"row {number} of {name} has {len(row)} entries, not n = {n}")
        for column, entry in enumerate(row):
            if type(entry) is not int or not 0 <= entry < field.q:
                place = f"row {number}, column {column + 1} of {name}"
                row[column] = integer(entry, place)
                if not 0 <= row[column] < field.q:
                    raise InputError(f"{place} is {shown(row[column])}, outside {field} = 0..{field.q - 1}")
    return matrix


def identity(size: int) -> Matrix:
    return [[int(row == column) for column in range(size)] for row in range(size)]


def zeros(rows: int, columns: int) -> Matrix:
    return [[0] * columns for _ in range(rows)]


def beside(*blocks: Rows) -> Matrix:
    return [list(itertools.chain(*parts)) for parts in zip(*blocks, strict=True)]


def columns(rows: Rows, *spans: range) -> Matrix:
    return [[row[column] for span in spans for column in span] for row in rows]


def combination(field: Field, coefficients: Sequence[int], rows: Rows, n: int) -> Vector:
    total = [0] * n
    for coefficient, row in zip(coefficients, rows, strict=True):
        if coefficient:
            total = field.add_multiple(total, coefficient, row)
    return total


def product(field: Field, left: Rows, right: Rows) -> Matrix:
    return [combination(field, row, right, len(right[0])) for row in left]


def add_multiple(field: Field, a: Rows, c: int, b: Rows) -> Matrix:
    """The matrix A + cB."""
    return [field.add_multiple(u, c, v) for u, v in zip(a, b, strict=True)]


def powers(field: Field, square: Rows, count: int) -> list[Matrix]:
    """The first `count` powers of a matrix, from the identity."""
    result = [identity(len(square))]
    while len(result) < count:
        result.append(product(field, result[-1], square))
    return result


def evaluate(field: Field, coefficients: Sequence[int], square: Rows) -> Matrix:
    """A polynomial at a square matrix."""
    total = zeros(len(square), len(square))
    for coefficient in reversed(coefficients):
        total = add_multiple(field, product(field, total, square), coefficient, identity(len(square)))
    return total


def vectors(field: Field, n: int) -> Iterator[Vector]:
    """All of F_q^n."""
    return map(list, itertools.product(range(field.q), repeat=n))


def echelon(field: Field, rows: Rows) -> Matrix:
    """The reduced row echelon form, without zero rows."""
    matrix = [list(row) for row in rows]
    done = 0
    for column in range(len(matrix[0]) if matrix else 0):
        if done == len(matrix):
            break
        found = next((i for i in range(done, len(matrix)) if matrix[i][column]), None)
        if found is None:
            continue
        pivot = matrix[found]
        if pivot[column] != 1:
            pivot = field.scaled(field.inv(pivot[column]), pivot)
        matrix[found] = matrix[done]
        matrix = [field.add_multiple(r, field.neg(r[column]), pivot) if r[column] else r for r in matrix]
        matrix[done] = pivot
        done += 1
    return matrix[:done]


def rank(field: Field, rows: Rows) -> int:
    return len(echelon(field, rows))


def leading_column(row: Sequence[int]) -> int:
    return next(column for column, entry in enumerate(row) if entry)
