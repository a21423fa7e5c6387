"""What titles, comments and other asides say about q, k, n, the number of codewords, and the paper's p and p'."""

import re
from typing import NamedTuple

from verify.formats.as_read import StatedPolynomial
from verify.formats.contents import Aside, Contents, Role
from verify.formats.dialects import CODEWORDS, COUNT_OF_CODEWORDS

_LONGEST = 2000  # characters of an aside that are searched
_IS = r"""["']? ?(?::=|[=:]) ?"""
_WHOLE = r"(?![\d^*]|\.\d| ?[+/-] ?\d)"

# After another word, a field may be another than that of the entries: "from GF(4), by field reduction".
_BEFORE_A_FIELD = r"(?<![A-Za-z=] )(?<!=)|(?<=[Oo]ver )|(?<=[Ff]ield )|(?<=[Ff]ield = )|(?=GF\(\d{1,5}\)\^)"
_REMARKS = (
    rf"(?<![\w^])(?P<letter>[qnk]){_IS}(?P<value>\d{{1,9}})(?:(?:\^|\*\*)(?P<exponent>\d\d?))?{_WHOLE}",
    rf"\b(?:{_BEFORE_A_FIELD})GF\((?P<order>\d{{1,5}})(?:\^(?P<degree>\d\d?))?\)",
    rf"\b(?i:size|cardinality|count|total|{COUNT_OF_CODEWORDS}){_IS}(?P<size>\d{{1,9}}){_WHOLE}",
    rf"\|[A-Z]\|{_IS}(?P<cardinality>\d{{1,9}}){_WHOLE}",
    rf"(?<![\w.,-])(?P<count>\d{{1,9}}) (?:{CODEWORDS})\b",
)
_REMARK = re.compile("|".join(_REMARKS))
_MAY_HAVE_ONE = re.compile(rf"""[=:] ?\d|GF\(|\d (?:{CODEWORDS})""")
_FILLERS = {"over", "field", "with", "and", "code", "parameters", "modulus", "the", "is", "name", "total"}
_FILLERS |= {"found", "written", "there", "are", "in", "all", "has"}
_GEOMETRY = re.compile(r"\b[PA]G\( ?\w+ ?, ?(\d{1,5}) ?\)")


class Remark(NamedTuple):
    """It is `bare` if its aside has nothing but parameters. A sentence may be about something else."""

    value: int
    aside: Aside
    is_bare: bool


class Remarks(NamedTuple):
    q: list[Remark]
    k: list[Remark]
    n: list[Remark]
    size: list[Remark]


def _name_and_value(match: re.Match[str]) -> tuple[str, int]:
    if match["letter"]:
        return match["letter"], int(match["value"]) ** int(match["exponent"] or 1)
    if match["order"]:
        return "q", int(match["order"]) ** int(match["degree"] or 1)
    return "size", int(match["size"] or match["cardinality"] or match["count"])


def remarks_in(contents: Contents) -> Remarks:
    found = Remarks([], [], [], [])
    for aside in contents.asides:
        text = aside.text[:_LONGEST]
        if aside.role == Role.COMMAND or not _MAY_HAVE_ONE.search(text):
            continue
        other_words = set(re.findall(r"[a-z]{2,}", _REMARK.sub(" ", text).lower()))
        is_bare = other_words <= _FILLERS and aside.role != Role.ANSWER
        for match in _REMARK.finditer(text):
            name, value = _name_and_value(match)
            getattr(found, name).append(Remark(value, aside, is_bare))
    return found


def agreed(remarks: list[Remark]) -> Remark | None:
    """One of them, if the bare ones agree; or if there are none such, if all do."""
    counted = [remark for remark in remarks if remark.is_bare] or remarks
    return counted[0] if len({remark.value for remark in counted}) == 1 else None


def orders_of_geometries(aside: Aside) -> set[int]:
    """The q of each PG(d,q)."""
    return set(map(int, _GEOMETRY.findall(aside.text[:_LONGEST])))


def is_projective(aside: Aside) -> bool:
    """Whether its dimensions may be one less than those of vector spaces."""
    return bool(re.search(r"(?i:proj)|\bPG\b", aside.text[:_LONGEST]))


POLYNOMIAL_KEYS = ("p", "p_prime")

# The name of the code, as `build` and `encode` print it.
_NAME = re.compile(
    r"\bC_\d+\(\d+,\d+; (?P<p>[\dx^+]+), (?P<p_prime>[\dx^+]+)\)(?: over GF\(\d+, '(?P<modulus>[\dx^+]+)'\))?"
)
_ASSIGNED = re.compile(r"(?<![\w-])(?P<name>p|p'|p[_-]prime) ?:?= ?(?P<value>\d*x(?:[\dx^*]| ?[+-] ?)*)(?![\w(])")


def polynomials_in(contents: Contents) -> tuple[StatedPolynomial, ...]:
    found = [
        (each.name, each.value, each.mark) for each in contents.declarations.declared if each.name in POLYNOMIAL_KEYS
    ]
    for aside in contents.asides:
        if "x" not in aside.text:
            continue
        for match in _NAME.finditer(aside.text):
            found += [(name, value, aside.mark) for name, value in match.groupdict().items() if value]
        for match in _ASSIGNED.finditer(aside.text):
            found.append(("p" if match["name"] == "p" else "p_prime", match["value"], aside.mark))
    first_marks = {(name, value): mark for name, value, mark in reversed(found)}
    return tuple(
        StatedPolynomial(name, value, contents.locate(mark or 0)) for (name, value), mark in first_marks.items()
    )
