"""Single entries: integers, GAP's Z(q)^i, PARI's Mod(a, p), and polynomials in a generator of the field."""

import math
import re
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from verify.algebra.field import MAX_ORDER, Field, conway_root, prime_power
from verify.errors import InputError, shown
from verify.formats import dialects
from verify.formats.dialects import GENERATOR, ORDER
from verify.formats.table import Table

_NUMBER = re.compile(r"[+-]?\d{1,30}(?:[.]0{0,30})?|[+-]?\d(?:[.]\d{0,30})?[eE][+-]?\d\d?", re.ASCII)
_GAP = re.compile(rf"(-?)(?:(\d{{1,9}})\*)?Z\({ORDER}\)(?:\^(-?\d{{1,9}}))?", re.ASCII)
_TERM = re.compile(
    r"([+-]?)(?:([0-9]{1,9})|(?:([0-9]{1,9})\*?)?((?:\$|[^\W\d]\w*)\.1|[^\W\d]\w*)(?:(?:\^|\*\*)([0-9]{1,9}))?)"
)
_BOXED = re.compile(r"(?:Integer|(?:np|numpy)\.\w+)\((.*)\)")
_RESIDUE = re.compile(r"Mod\(([-0-9]{1,9}),([0-9]{1,9})\)|\w*IntegerMod(?=([0-9]{1,9}))\d+\(([-0-9]{1,9})\)")
_IN_A_FIELD = re.compile(rf"GF\((.*),order={ORDER}\)|([-0-9]+)mod([0-9]{{1,9}})")
_CELL = re.compile(r"(?:[^,(]++|\((?:[^()]++|\([^()]*+\))*+\)|\()++")
_SURELY_AN_ENTRY = re.compile(r"Z\(|Mod\d*\(|np\.|\dmod\d|order=|^#")
HEXADECIMAL = re.compile(r"(?:0x)?[0-9a-fA-F]{1,4000}")
_MAX_TEXT = 400


def field_order(table: Table, base: int, exponent: int) -> int:
    if exponent > 16 or base**exponent > MAX_ORDER:
        table.refuse(f"a field of order {base}^{exponent} is above the limit of {MAX_ORDER}".replace("^1 ", " "))
    return base**exponent


def split_row(content: str) -> list[str]:
    """The entries of one row. An entry such as `2*z + 1` may have spaces in it, and `Mod(1, 2)` a comma."""
    if '"' in content or "'" in content:
        content = content.replace('"', "").replace("'", "")
    if "Mod(" in content or "order=" in content:
        separated = _CELL.findall(content.strip())
        return separated if len(separated) > 1 else re.sub(r"(?<=\))\s++(?![-+*\s])", "\0", content.strip()).split("\0")
    for separator in ",;":
        if separator in content:
            entries = content.split(separator)
            return entries if entries[-1].strip() else entries[:-1]
    return content.replace(" + ", "+").replace(" - ", "-").replace(" mod ", "mod").replace("|", " ").split()


def _compact(text: str) -> str:
    """Without white space, except where it separates two numbers, which is a mistake to be reported."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(text[: 4 * _MAX_TEXT].split()))


def _terms(text: str) -> list[re.Match[str] | None]:
    return [_TERM.fullmatch(term) for term in re.split(r"(?<=.)(?=[+-])", text)]


def _is_generator(table: Table, name: str) -> bool:
    return bool(GENERATOR.fullmatch(name)) or table.generators.get(name) is not None


def is_row(table: Table, entries: list[str], hexadecimal: bool) -> bool:
    """Mostly entries. A row with a slip in it must be refused as a row, not passed over as a title."""
    some, score, names = [entry.strip()[:_MAX_TEXT] for entry in entries[:64]], 0, set[str]()
    for text in some:
        is_number = (
            2 * sum(map(str.isdigit, text)) > len(text) - (text[:1] in "lIoO")
            or text in ("", "-", "+", ".", "..", "...")
            or (text[:1] == "." and not text.strip(".0123456789"))
        )
        if is_number or _SURELY_AN_ENTRY.search(text) or (hexadecimal and HEXADECIMAL.fullmatch(text)):
            score += 1
        elif all(terms := _terms(text.replace(" ", ""))):
            used = {term[4] for term in terms if term and term[4]}
            if all(_is_generator(table, name) for name in used):
                score, names = score + 1, names | used
    if len(names) > 1 and not any(text.isdigit() for text in some):
        return False  # the titles of columns
    return 2 * score > len(some) or (2 * score == len(some) > 0 and all(len(text) == 1 for text in some))


def integer_value(text: str) -> int | None:
    """The integer that a text stands for, also as spreadsheets and numpy write it: 1.0 or 1.000e+00."""
    text = text.strip()
    if boxed := _BOXED.fullmatch(text[:_MAX_TEXT]):
        text = boxed[1]
    if not _NUMBER.fullmatch(text):
        return None
    if "e" not in text.lower():
        return int(text.partition(".")[0])
    return int(float(text)) if float(text).is_integer() else None


def _residues(text: str) -> tuple[str, int]:
    """The text with each Mod(a, p) as the number a, and p if there is one."""
    found = _RESIDUE.search(text)
    return _RESIDUE.sub(lambda match: match[1] or match[4], text), int(found[2] or found[3]) if found else 0


def _own_order(table: Table, text: str) -> tuple[int, dialects.Modulus | None] | None:
    """The order of the smallest field that an entry says it lies in, and the modulus if it gives one."""
    if match := _GAP.fullmatch(text):
        return field_order(table, int(match[3]), int(match[4] or 1)), None
    if match := _IN_A_FIELD.fullmatch(text):
        return field_order(table, int(match[2] or match[5]), int(match[3] or 1)), None
    plain, p = _residues(text)
    if (polmod := re.fullmatch(rf"Mod\(.*,({dialects.POLYNOMIAL})\)", plain)) and polmod[1][0] != "[":
        modulus = dialects.modulus_from(polmod[1])
        return field_order(table, p, dialects.degree(modulus)) if p else 0, modulus
    return (p, None) if p else None


def own_field(table: Table) -> int | None:
    """The smallest field that holds all entries that name one. Any modulus that they give is declared."""
    characteristic, degree = 0, 1
    for text in [*table.texts, *table.scalars]:
        if not ("(" in text or "mod" in text) or not (found := _own_order(table, _compact(text))):
            continue
        if found[1]:
            table.declare("modulus", found[1], table.marks[0])
        if not found[0] and found[1]:
            continue
        try:
            p, m = prime_power(found[0])
        except InputError:
            table.refuse(f"{shown(text.strip())} is not in a finite field", table.row_of_text(text))
        if characteristic not in (0, p):
            cause = f"{shown(text.strip())} is not of characteristic {characteristic}, as earlier entries are"
            table.refuse(cause, table.row_of_text(text))
        characteristic, degree = p, math.lcm(degree, m)
    return field_order(table, characteristic, degree) if characteristic else None


def generator_names(table: Table) -> set[str]:
    terms = (
        term
        for text in table.texts
        if "(" not in text and not text.strip().isdigit()
        for term in _terms(_compact(text))
    )
    return {term[4] for term in terms if term and term[4] and _is_generator(table, term[4])}


class _Reader:
    """Raises ValueError with the cause, which the caller places."""

    def __init__(self, table: Table, field: Field) -> None:
        self.table, self.field, self.names = table, field, set[str]()
        symbolic = any(
            integer_value(text) is None and text.strip() != "." and "order=" not in text for text in table.texts
        )
        self.residues = table.residues or symbolic or field.degree == 1

    @cached_property
    def primitive(self) -> int:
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
        field, size = self.field, int(match[3]) ** int(match[4] or 1)
        if (field.q - 1) % (size - 1):
            advice = "for subspaces of a field, print the LogFFE of each basis and use --layout exponents"
            raise ValueError(f"is outside {field}" + (f"; {advice}" if "q" in self.table.declared else ""))
        exponent = (field.q - 1) // (size - 1) * int(match[5] or 1) % (field.q - 1)
        return field.mul(int(match[1] + (match[2] or "1")) % field.p, field.power(self.primitive, exponent))

    def polynomial(self, text: str) -> int:
        field, total, terms = self.field, 0, _terms(text)
        if not all(term and (not term[4] or _is_generator(self.table, term[4])) for term in terms):
            summaries = (advice for summary, advice in dialects.SUMMARIES.items() if re.match(summary, text))
            raise ValueError(f"is not an element of a field{''.join(f': {advice}' for advice in summaries)}")
        for sign, constant, coefficient, name, exponent in (term.groups() for term in terms if term):
            value = self.integer(int(constant or coefficient or 1))
            if name:
                self.names.add(name)
                if field.degree == 1 and name != dialects.PRIMITIVE:
                    raise ValueError(f"is outside {field}, which is a prime field")
                if len(self.names) > 1:
                    raise ValueError(f"brings a second name for the generator: {', '.join(sorted(self.names))}")
                value = field.mul(
                    value, field.power(field.p if field.degree > 1 else self.primitive, int(exponent or 1))
                )
            total = field.sub(total, value) if sign == "-" else field.add(total, value)
        return total

    def value(self, raw: str) -> int:
        text = _compact(raw)
        if not 0 < len(text) <= _MAX_TEXT or len(raw) > 4 * _MAX_TEXT:
            raise ValueError("is too long" if text else "is empty")
        if (own := _own_order(self.table, text)) and own[0] % self.field.p:
            raise ValueError(f"is outside {self.field}")
        if match := _GAP.fullmatch(text):
            return self.gap(match)
        if match := _IN_A_FIELD.fullmatch(text):
            text = match[1] or match[4]
        text = re.sub(r"^Mod\((.*),.*\)$", r"\1", _residues(text)[0])
        number = 0 if text == "." else integer_value(text)
        return self.polynomial(text) if number is None else self.integer(number)


def values(table: Table, field: Field, advice: str) -> NDArray[np.uint16]:
    """Every entry of the table as an element of the field."""
    reader = _Reader(table, field)
    texts = sorted(table.texts, key=lambda text: integer_value(text) is not None) if reader.residues else table.texts
    found = np.zeros(len(table.texts), np.uint16)
    for text in texts:  # a slip that is no number makes the others residues, so it is named first
        try:
            found[table.texts[text]] = reader.value(text)
        except ValueError as cause:
            table.refuse(f"the entry {shown(text.strip())} {cause}{advice}", table.row_of_text(text))
    return found[np.frombuffer(table.entries, np.uint32)]
