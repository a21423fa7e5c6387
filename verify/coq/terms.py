"""Numbers and lists, written as Coq reads them."""

from collections.abc import Iterable, Sequence
from typing import Any

from verify.algebra import Field, Rows

_MOST_TABLE_BITS = 8


def term(value: Any) -> str:
    """A number, or nested lists of numbers."""
    if isinstance(value, int):
        return str(value)
    return f"[:: {'; '.join(map(term, value))}]"


def steps_term(steps: Iterable[Sequence[int]]) -> str:
    """The steps of a certificate for a bound, each with its five numbers, for proofs/Checker.v."""
    written = [f"Step {e} ({c}) ({rule}) ({a}) ({b})" for e, c, rule, a, b in steps]
    return f"[:: {'; '.join(written)}]"


def modulus_term(field: Field) -> str:
    """The elements of a prime field do not depend on its modulus, which is written as x."""
    return term(field.modulus if field.degree > 1 else (0, 1))


def field_term(field: Field) -> str:
    """For proofs/Arithmetic.v."""
    return f"GF {field.p} {modulus_term(field)}"


def table_bits(q: int, operations: int) -> int:
    """The argument `bits` of `arithmetic_of`. Tables are made only if they save work."""
    bits = (q - 1).bit_length()
    return bits if bits <= _MOST_TABLE_BITS and operations > 4**bits else 0


def entry_width(q: int) -> int:
    """The decimal digits that an entry takes in a row."""
    return len(str(q - 1))


def rows_term(rows: Rows, q: int) -> str:
    """A matrix for `read_row`, with each row as a string of digits. Coq must have `dec_uint_scope` open."""
    width = entry_width(q)
    written = ["".join(f"{entry:0{width}}" for entry in row) for row in rows]
    return f"[:: {'; '.join(written)}]"
