"""Single entries: integers, GAP's Z(q)^i, and polynomials in the generator of Magma or Sage."""

import math
import re
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from verify.algebra.field import Field, conway_root, prime_power
from verify.errors import InputError, shown
from verify.formats.preamble import ORDER, order
from verify.formats.table import Table

_NUMBER = re.compile(r"[+-]?\d{1,30}(?:[.]0{1,30})?|[+-]?\d(?:[.]\d{1,30})?[eE][+-]?\d\d?", re.ASCII)
_GAP = re.compile(rf"(-?)(?:(\d{{1,9}})\*)?Z\({ORDER}\)(?:\^(-?\d{{1,9}}))?", re.ASCII)
_TERM = re.compile(
    r"([+-]?)(?:(\d{1,9})|(?:(\d{1,9})\*)?((?:\$|[A-Za-z]\w*)\.1|[A-Za-z]\w*)(?:(?:\^|\*\*)(\d{1,9}))?)", re.ASCII
)
_USUAL_NAMES = re.compile(r"[awz]|z\d\d?|alpha|.*\.1")
_MAX_TEXT = 400


def split_row(content: str) -> list[str]:
    """The entries of one row. An entry such as `2*z + 1` may have spaces in it."""
    for separator in ",;":
        if separator in content:
            entries = content.split(separator)
            return entries if entries[-1].strip() else entries[:-1]
    return content.replace(" + ", "+").replace(" - ", "-").replace("|", " ").split()


def _terms(text: str) -> list[re.Match[str] | None]:
    return [_TERM.fullmatch(term) for term in re.split(r"(?<=.)(?=[+-])", text)]


def _is_generator(table: Table, name: str | None) -> bool:
    return not name or name in table.generators or bool(_USUAL_NAMES.fullmatch(name))


def looks_like_entry(table: Table, text: str) -> bool:
    text = text.strip()[:_MAX_TEXT]
    if re.fullmatch(r"[-+.\d]*[.\d]", text) or _NUMBER.fullmatch(text) or "Z(" in text:
        return True
    return all(term and _is_generator(table, term[4]) for term in _terms(text.replace(" ", "")))


def integer_value(text: str) -> int | None:
    """The integer that a text stands for, also as spreadsheets and numpy write it: 1.0 or 1.000e+00."""
    text = text.strip()
    if not _NUMBER.fullmatch(text):
        return None
    if "e" not in text.lower():
        return int(text.partition(".")[0])
    return int(float(text)) if float(text).is_integer() else None


def _compact(text: str) -> str:
    """Without white space, except where it separates two numbers, which is a mistake to be reported."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(text.split()))


def gap_order(table: Table) -> int | None:
    """The smallest field that holds all entries written as Z(q), if any are."""
    found = {
        match.group(3, 4): text for text in table.texts if "Z" in text and (match := _GAP.fullmatch(_compact(text)))
    }
    characteristic, degree = 0, 1
    for written, text in found.items():
        try:
            p, m = prime_power(order(table, *written))
        except InputError:
            table.refuse(
                f"{shown(text.strip())} is not in a finite field of at most 65536 elements",
                table.row_of_text(text),
            )
        if characteristic not in (0, p):
            table.refuse(
                f"{shown(text.strip())} is not of characteristic {characteristic}, as earlier entries are",
                table.row_of_text(text),
            )
        characteristic, degree = p, math.lcm(degree, m)
    return order(table, str(characteristic), str(degree)) if found else None


class _Reader:
    """Raises ValueError with the cause, which the caller places."""

    def __init__(self, table: Table, field: Field) -> None:
        self.table, self.field, self.names = table, field, set[str]()
        symbolic = any(integer_value(text) is None and text.strip() != "." for text in table.texts)
        self.residues = table.integers_are_residues or symbolic or field.degree == 1

    @cached_property
    def gap_generator(self) -> int:
        return conway_root(self.field)

    def integer(self, value: int) -> int:
        field = self.field
        if self.residues and -field.p < value < field.p:
            return value % field.p
        if not self.residues and 0 <= value < field.q:
            return value
        if abs(value) >= field.q:
            raise ValueError(f"is outside {field}")
        if self.residues:
            raise ValueError(f"would mean {value % field.p} in this syntax; write elements of {field} by its generator")
        raise ValueError(f"is negative, which has a meaning only over a prime field, not over {field}")

    def gap(self, match: re.Match[str]) -> int:
        field, size = self.field, order(self.table, match[3], match[4])
        if size % field.p or (field.q - 1) % (size - 1):
            raise ValueError(f"is outside {field}")
        exponent = (field.q - 1) // (size - 1) * int(match[5] or 1) % (field.q - 1)
        factor = int(match[1] + (match[2] or "1")) % field.p
        return field.mul(factor, field.power(self.gap_generator, exponent))

    def polynomial(self, text: str) -> int:
        field, total = self.field, 0
        for term in _terms(text):
            if not term or not _is_generator(self.table, term[4]):
                raise ValueError("is not an element of a field")
            sign, constant, coefficient, name, exponent = term.groups()
            value = self.integer(int(constant or coefficient or 1))
            if name:
                self.names.add(name)
                if field.degree == 1:
                    raise ValueError(f"is outside {field}, which is a prime field")
                if len(self.names) > 1:
                    raise ValueError(f"brings a second name for the generator: {', '.join(sorted(self.names))}")
                value = field.mul(value, field.power(field.p, int(exponent or 1)))
            total = field.sub(total, value) if sign == "-" else field.add(total, value)
        return total

    def value(self, raw: str) -> int:
        text = _compact(raw)
        if not 0 < len(text) <= _MAX_TEXT:
            raise ValueError("is too long" if text else "is empty")
        if (number := 0 if text == "." else integer_value(text)) is not None:
            return self.integer(number)
        return self.gap(match) if (match := _GAP.fullmatch(text)) else self.polynomial(text)


def values(table: Table, field: Field, advice: str = "") -> NDArray[np.uint16]:
    """Every entry of the table as an element of the field."""
    reader, meanings = _Reader(table, field), []
    for text in table.texts:
        try:
            meanings.append(reader.value(text))
        except ValueError as cause:
            row = table.row_of_text(text)
            hint = advice + "; if this line is a header, pass over it with --skip" * (row == 0 and not table.grouped)
            table.refuse(f"the entry {shown(text.strip())} {cause}{hint}", row)
    return np.array(meanings, np.uint16)[np.frombuffer(table.entries, np.uint32)]
