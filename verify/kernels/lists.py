"""`echelon`, `rank` and `product` of algebra/matrix.py, compiled, for single large matrices."""

from verify.algebra import Field, Matrix, Rows
from verify.kernels.stack import Stack


def echelon(field: Field, rows: Rows) -> Matrix:
    return list(filter(any, Stack.of(field, [rows]).echelon().matrix(0))) if rows else []


def rank(field: Field, rows: Rows) -> int:
    return int(Stack.of(field, [rows]).ranks()[0]) if rows else 0


def product(field: Field, left: Rows, right: Rows) -> Matrix:
    return Stack.of(field, [left]).times(right).matrix(0) if left else []
