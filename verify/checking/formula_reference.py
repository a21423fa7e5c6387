"""The meaning of a `forall` formula at one choice of its unknowns, in the reference arithmetic."""

from collections.abc import Mapping
from typing import Any

from verify.algebra import GF, Field, Subspace, matrix
from verify.algebra.values import checked_matrix
from verify.authoring.formula import Form, Formula, Operation, Shape, Unknown
from verify.errors import InputError
from verify.records.case import Json


def _on_matrices(field: Field, operation: Operation, data: tuple[int, ...], a: Any, b: Any = None) -> Any:
    match operation:
        case Operation.ADD:
            return matrix.add_multiple(field, a, 1, b)
        case Operation.SCALE:
            return [[field.mul(a[0][0], entry) for entry in row] for row in b]
        case Operation.PRODUCT:
            return matrix.product(field, a, b)
        case Operation.TRANSPOSE:
            return matrix.transposed(a)
        case Operation.ROWS:
            return [a[index] for index in data]
        case Operation.ABOVE:
            return a + b
        case Operation.SPAN:
            return Subspace(field, a)
        case Operation.RANK:
            return matrix.rank(field, a)
    assert operation == Operation.EQUAL
    return a == b


def _value(field: Field, operation: Operation, data: tuple[int, ...], a: Any = None, b: Any = None) -> Any:
    """A matrix is a list of rows, and a space a `Subspace`."""
    match operation:
        case Operation.CONSTANT:
            _, columns, *entries = data
            return [entries[start : start + columns] for start in range(0, len(entries), columns)]
        case Operation.NUMBER:
            return data[0]
        case Operation.TRUE:
            return True
        case Operation.SUM | Operation.PLUS:
            return a + b
        case Operation.MEET | Operation.AND:
            return a & b
        case Operation.INSIDE | Operation.AT_MOST:
            return a <= b
        case Operation.DUAL:
            return a.dual()
        case Operation.DIM:
            return a.dim
        case Operation.TIMES:
            return a * data[0]
        case Operation.NOT:
            return not a
    return _on_matrices(field, operation, data, a, b)


def as_shown(unknown: Unknown, rows: list[list[int]]) -> Any:
    """The value as a witness gives it: an integer, a list of those, or a list of rows."""
    if unknown.form == Form.ELEMENT:
        return rows[0][0]
    return rows[0] if unknown.form == Form.VECTOR else rows


def _from_shown(field: Field, unknown: Unknown, shape: Shape, shown: Any) -> Any:
    given = {Form.ELEMENT: [[shown]], Form.VECTOR: [shown]}.get(unknown.form, shown)
    rows = checked_matrix(field, given, shape.columns, unknown.name)
    space = Subspace(field, rows, shape.columns)
    if len(rows) != shape.rows or (unknown.form == Form.SUBSPACE and space.dim != shape.rows):
        raise InputError(f"{unknown.name} does not have the shape that the claim gives it")
    return space if unknown.form == Form.SUBSPACE else rows


def truths(formula: Formula, shown: Mapping[str, Any]) -> tuple[bool, bool]:
    """Those of the assumption and of the conclusion, for values as a witness gives them."""
    field = GF(formula.q)
    unknowns = {unknown.node: unknown for unknown in formula.unknowns}
    values: list[Any] = []
    for place, (operation, arguments, data) in enumerate(formula.nodes):
        if unknown := unknowns.get(place):
            values.append(_from_shown(field, unknown, formula.shapes[place], shown[unknown.name]))
        else:
            values.append(_value(field, operation, data, *(values[argument] for argument in arguments)))
    return values[formula.assumption], values[formula.conclusion]


def false_at(formula: Formula, /, **shown: Any) -> Json | None:
    """The witness function of every such claim."""
    assumed, concluded = truths(formula, shown)
    if concluded or not assumed:
        return None
    short = [f"{name} = {value}" for name, value in shown.items() if isinstance(value, int)]
    if len(short) < len(shown):
        return {"says": "It is false for the values shown."}
    return {"says": f"It is false for {', '.join(short)}." if short else "It is false."}
