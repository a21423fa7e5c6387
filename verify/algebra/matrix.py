"""Matrices over GF(q) as lists of rows."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from verify.algebra.field import Field, Vector
from verify.errors import InputError, integer, shown

Matrix = list[Vector]
Rows = Sequence[Sequence[int]]


def _as_lists(rows: Any, name: str) -> list[list[Any]]:
    """The rows of a list, an array or a `Subspace`."""
    try:
        plain = rows.tolist() if hasattr(rows, "tolist") else getattr(rows, "basis", rows)
        return [list(row) for row in plain]
    except TypeError:
        raise InputError(f"{name} must be a list of rows, not {shown(rows)}") from None


def _element(field: Field, entry: Any, place: str) -> int:
    value = integer(entry, place)
    if not 0 <= value < field.q:
        raise InputError(f"{place} is {shown(value)}, outside {field} = 0..{field.q - 1}")
    return value


def checked(field: Field, rows: Any, n: int, name: str = "the matrix") -> Matrix:
    """`rows` as a matrix of Python integers, if each row is a vector of F_q^n."""
    own_field = getattr(rows, "field", None)
    if isinstance(own_field, Field) and own_field is not field:
        raise InputError(f"{name} is over another field than the {field} in use, or has another modulus")
    matrix = _as_lists(rows, name)
    for number, row in enumerate(matrix, 1):
        if len(row) != n:
            raise InputError(f"row {number} of {name} has {len(row)} entries, not n = {n}")
        for column, entry in enumerate(row):
            if type(entry) is not int or not 0 <= entry < field.q:
                row[column] = _element(field, entry, f"row {number}, column {column + 1} of {name}")
    return matrix


def identity(size: int) -> Matrix:
    return [[int(row == column) for column in range(size)] for row in range(size)]


def zeros(rows: int, columns: int) -> Matrix:
    return [[0] * columns for _ in range(rows)]


def beside(*blocks: Rows) -> Matrix:
    """The block matrix [A B ...]."""
    return [list(itertools.chain(*parts)) for parts in zip(*blocks, strict=True)]


def transposed(rows: Rows) -> Matrix:
    return [list(column) for column in zip(*rows, strict=True)]


def columns(rows: Rows, *spans: range) -> Matrix:
    return [[row[column] for span in spans for column in span] for row in rows]


def combination(field: Field, coefficients: Sequence[int], rows: Rows, n: int) -> Vector:
    """A linear combination of rows of length n."""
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
    """A polynomial at a square matrix, by Horner's rule."""
    total = zeros(len(square), len(square))
    for coefficient in reversed(coefficients):
        total = add_multiple(field, product(field, total, square), coefficient, identity(len(square)))
    return total


def vectors(field: Field, n: int) -> Iterator[Vector]:
    """All of F_q^n."""
    return map(list, itertools.product(range(field.q), repeat=n))


def _independent(field: Field, rows: Rows) -> dict[int, Vector]:
    """A basis of the row space, by the columns of its leading ones. Each row is zero in those of the rows before it."""
    basis: dict[int, Vector] = {}
    for given in rows:
        row = list(given)
        for pivot, earlier in basis.items():
            if row[pivot]:
                row = field.add_multiple(row, field.neg(row[pivot]), earlier)
        for column, entry in enumerate(row):
            if entry:
                basis[column] = row if entry == 1 else field.scaled(field.inv(entry), row)
                break
        if len(basis) == len(row):
            break
    return basis


def echelon(field: Field, rows: Rows) -> Matrix:
    """The reduced row echelon form, without zero rows."""
    basis = _independent(field, rows)
    reduced: dict[int, Vector] = {}  # from the last row upwards
    for column in sorted(basis, reverse=True):
        row = basis[column]
        for pivot, later in reduced.items():
            if row[pivot]:
                row = field.add_multiple(row, field.neg(row[pivot]), later)
        reduced[column] = row
    return list(reversed(reduced.values()))


def rank(field: Field, rows: Rows) -> int:
    return len(_independent(field, rows))


def intersection(field: Field, first: Rows, second: Rows, reduced: Callable[[Field, Rows], Matrix] = echelon) -> Matrix:
    """The intersection of two row spaces, in reduced echelon form. `reduced` may be a faster `echelon`.

    Zassenhaus: in the echelon form of [U U; V 0], the rows [0 w] give a basis of the intersection.
    """
    if not first:
        return []
    n = len(first[0])
    upper = beside(first, first)
    lower = beside(second, zeros(len(second), n))
    return [row[n:] for row in reduced(field, upper + lower) if not any(row[:n])]


def leading_column(row: Sequence[int]) -> int:
    return next(column for column, entry in enumerate(row) if entry)
