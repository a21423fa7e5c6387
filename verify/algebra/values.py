"""The door through which matrices come in from outside. A value that knows its field keeps it, or is refused."""

import itertools
import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from typing import Any, NamedTuple

from verify.algebra.field import Field, as_ours, prime_power
from verify.algebra.gf import GF
from verify.algebra.own_fields import as_own_element, field_of_container
from verify.errors import InputError, shown

MAX_ENTRIES = 60_000_000  # size * k * n, of a code that is listed
_MOST_YIELDED = 1_000_000  # rows of a matrix, or entries of a row, that come from an iterator


class GivenMatrix(NamedTuple):
    """Rows whose entries are not yet checked, and the first field that they or their container show."""

    rows: list[list[Any]]
    field: Field | None


def is_truth_value(value: object) -> bool:
    """Nothing else will do: a list or a number would pass for true."""
    numpy = sys.modules.get("numpy")
    return isinstance(value, bool) or (numpy is not None and isinstance(value, numpy.bool_))


def refuse_too_many_entries(entries: int, name: str = "the code") -> None:
    if entries > MAX_ENTRIES:
        raise InputError(f"{name} is too large to list: size * k * n is above the limit of {MAX_ENTRIES:,} entries")


def item_or_slice(numbered: Callable[[int], Any], size: int, entries_of_each: int, index: int | slice) -> Any:
    """Indexing, for a sequence of matrices that may be far too long to list."""
    numbers = range(size)
    if isinstance(index, slice):
        chosen = numbers[index]
        refuse_too_many_entries(len(chosen[: MAX_ENTRIES + 1]) * entries_of_each, "the slice")
        return [numbered(number) for number in chosen]
    index = operator.index(index)
    if not -size <= index < size:
        raise IndexError(f"the index is {shown(index)}, and the size is {shown(size)}")
    return numbered(numbers[index])


def _as_list(values: Any, name: str) -> list[Any]:
    """An iterator may be endless."""
    if type(values) is list or type(values) is tuple:
        return list(values)
    most = MAX_ENTRIES if isinstance(values, Sized) else _MOST_YIELDED
    if not (isinstance(values, Sized) and len(values) > most):
        listed = list(itertools.islice(values, most + 1))
        if len(listed) <= most:
            return listed
    raise InputError(f"{name} is above the limit of {most:,} rows, or entries in a row")


def _as_lists(matrix: Any, name: str) -> list[list[Any]]:
    """The rows of a list, an array or a `Subspace`."""
    try:
        plain = matrix.tolist() if hasattr(matrix, "tolist") else getattr(matrix, "basis", matrix)
        return [list(row) if type(row) is list else _as_list(row, name) for row in _as_list(plain, name)]
    except (TypeError, OverflowError):
        raise InputError(f"{name} must be a list of rows, not {shown(matrix)}") from None


def field_of(value: Any, name: str) -> Field | None:
    """That of a galois array, a `Subspace` or a code."""
    own = field_of_container(value)
    return as_ours(own, name) if own else None


def _field_of_entries(rows: list[list[Any]], name: str) -> Field | None:
    for row in rows:
        for entry in row:
            if type(entry) is not int and (element := as_own_element(entry, f"an entry of {name}")):
                return as_ours(element.field, name)
    return None


def given_matrix(matrix: Any, name: str) -> GivenMatrix:
    rows = _as_lists(matrix, name)
    return GivenMatrix(rows, field_of(matrix, name) or _field_of_entries(rows, name))


def given_codewords(codewords: Any) -> Iterator[GivenMatrix]:
    """Too many are refused: after the first if their number is known, and otherwise as they come."""
    if isinstance(codewords, str | bytes | dict) or not isinstance(codewords, Iterable):
        raise InputError(f"the codewords must be a list of matrices, each a list of rows, not {shown(codewords)}")
    try:
        count = len(codewords) if isinstance(codewords, Sized) else 1
    except OverflowError:
        count = MAX_ENTRIES + 1
    entries = 0
    for index, codeword in enumerate(codewords):
        given = given_matrix(codeword, f"codeword {index}")
        entries += max(1, sum(map(len, given.rows)))
        refuse_too_many_entries(entries * count if index == 0 else entries)
        yield given


def named_matrices(received: Any) -> Iterator[tuple[str, Any]]:
    """The matrices of a batch, each with its name for messages."""
    if not isinstance(received, Iterable):
        raise InputError(f"a batch must be a list of matrices, not {shown(received)}")
    return ((f"received matrix {number}", rows) for number, rows in enumerate(received, 1))


def chosen_field(asked: Field | int, own: Field | None, name: str) -> Field:
    """An order leaves the modulus to a value that knows its own. A field must be that very one."""
    if isinstance(asked, Field):
        agrees = own in (None, asked)
    else:
        p, m = prime_power(asked)
        agrees = own is None or own.q == p**m
    if not agrees:
        in_use = asked if isinstance(asked, Field) else f"GF({asked})"
        raise InputError(f"{name} is over {own}, which is another field than the {in_use} in use")
    if isinstance(asked, Field):
        return asked
    return own or GF(asked)


def _entry(field: Field, entry: Any, place: str) -> int:
    value = field.number_of(entry, place)
    if not 0 <= value < field.q:
        raise InputError(f"{place} is {shown(value)}, outside {field} = 0..{field.q - 1}")
    return value


def checked_matrix(field: Field, rows: Any, n: int, name: str = "the matrix") -> list[list[int]]:
    """`rows` as a matrix of Python integers, if each row is a vector of F_q^n."""
    if type(rows) is not list:
        field.refuse_another(field_of_container(rows), name)
    matrix = _as_lists(rows, name)
    for number, row in enumerate(matrix, 1):
        if len(row) != n:
            raise InputError(f"row {number} of {name} has {len(row)} entries, not n = {n}")
        for column, entry in enumerate(row):
            if type(entry) is not int or not 0 <= entry < field.q:
                row[column] = _entry(field, entry, f"row {number}, column {column + 1} of {name}")
    return matrix
