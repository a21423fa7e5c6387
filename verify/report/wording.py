"""Numbers, lists and users' text as every report words them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from verify.geometry.bounds import Bounds
from verify.records.case import Case

ANSWERS = {True: "yes", False: "no", None: "undecided"}
_FORMULA = re.compile(r"(?<![\\$])\$((?:[^$\\]|\\.)+)\$(?!\$)")


def size_range(known: Bounds) -> str:
    return str(known.lower) if known.lower == known.upper else f"{known.lower} to {known.upper}"


def printable(text: object) -> str:
    """One line, with control characters spelled out."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(text))


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def amount(count: int) -> str:
    digits = str(count)
    if len(digits) <= 13:
        return f"{count:,}"
    return f"{digits[0]}.{digits[1:3]}e{len(digits) - 1}"


def listed(names: Sequence[str]) -> str:
    """As in "a, b and c"."""
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def coverage(cases: Iterable[Case]) -> str:
    """Distinct parameters, whatever the polynomials.

    With k = 1 the codewords are points, so those are counted apart.
    """
    cases = set(cases)
    if any(case.named is not None for case in cases):
        return plural(len(cases), "case")
    distinct = {Case(case.q, case.k, case.n) for case in cases}
    proper = [case for case in distinct if case.k != 1]
    points = len(distinct) - len(proper)
    noun = "triple" if all(case.k and case.n for case in distinct) else "pair"
    if not proper:
        return f"{plural(points, noun)} with k = 1" if points else ""
    text = plural(len(proper), noun)
    with_remainder = sum(case.r > 0 for case in proper if case.k)
    if 0 < with_remainder < len(proper):
        text += f" ({with_remainder} with r > 0)"
    if points:
        text += f" and {points} with k = 1"
    return text


class Part(NamedTuple):
    text: str
    is_formula: bool


def statement_parts(statement: str) -> Iterator[Part]:
    """A formula stands between single dollar signs. Any other dollar sign is text."""
    for place, text in enumerate(_FORMULA.split(statement)):
        yield Part(text, is_formula=place % 2 == 1)
