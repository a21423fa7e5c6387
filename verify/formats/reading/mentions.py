"""All that could be a modulus in an aside: a polynomial, a relation such as a^3 = a + 1, a list or a number."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from verify.algebra import GF, Field
from verify.algebra.field import to_digits
from verify.algebra.polynomial import Polynomial
from verify.errors import InputError
from verify.formats.cells import terms
from verify.formats.contents import Aside, Role
from verify.formats.dialects import GREEK
from verify.formats.reading.entries import without_residues

_LONGEST = 5000  # characters of an aside that are searched
_MAY_HAVE_ONE = re.compile(r"\^|\*\*|(?i:poly|modul|\bmod\b|gf\(|aes|rijndael)")

_VARIABLE = rf"(?:{GREEK}|[^\W\d_]\d?)(?![^\W_])"
_TERM = rf"(?:(?:\d{{1,9}}\*?)?{_VARIABLE}(?:\^\d{{1,3}}+)?|\d{{1,9}}+)"
_SIDE = rf"-?{_TERM}(?:[+-]{_TERM}){{0,40}}+"
_EQUATION = re.compile(rf"(?<![\w^+*-]){_SIDE}(?:={_SIDE}){{0,3}}+(?![\w^+*-])")
_PARAMETERS = {"q", "n", "k", "p"}  # as in q^2 + 1 lines

_NAMES_A_MODULUS = re.compile(
    r"modul[ui]|(?:irreducible|prim\w*|defining)[ _-]?poly|root of|^\W*(?:poly\w*|mod)\W*[:=]|\]\s*/", re.IGNORECASE
)
_NUMBER = r"0x[0-9a-f]{1,5}|0b[01]{1,17}|[\[(] ?\d{1,5}(?:[, ]+\d{1,5}){1,40} ?[\])]|\d{1,17}(?:[, ]+\d{1,5}){0,40}"
_AS_NUMBERS = re.compile(
    rf"""(?P<name>modulus|\bmod\b|\w*poly\w*)["']?(?: is)? ?[=:]{{0,2}} ?["']?(?P<number>{_NUMBER})(?![\w^+*])"""
    r"|\bgf\(.{1,200}, ?\d+ ?, ?(?P<argument>\d{1,6}) ?\)",
    re.IGNORECASE,
)
_SPEAKS_OF_ONE = re.compile(r"\bmodulus|\b(?:irreducible|prim[a-z]*)[ _-]?poly", re.IGNORECASE)
_THE_USUAL = re.compile(r"(?<!non-)(?<!not )(?<!not the )\b(?:conway|default|standard|none|null)", re.IGNORECASE)
_BY_ITS_NAME = re.compile(r"\bAES\b|Rijndael")
_OF_AES = (1, 1, 0, 1, 1, 0, 0, 0, 1)


class Mention(NamedTuple):
    """The moduli that a piece of a file may mean. It is `sure` if it says that it is the modulus.

    One without any candidate cannot be read.
    """

    candidates: tuple[Polynomial, ...]
    is_sure: bool
    mark: int | None


def as_modulus(q: int, given: str | Polynomial) -> Polynomial | None:
    with suppress(InputError):
        return GF(q, given).modulus
    return None


def _tight(text: str) -> str:
    text = re.sub(r"\$\.1|\b[A-Z]\.1", "w", text.replace("**", "^"))
    text = re.sub(r"[\\${}]", "", text).replace("==", "=").replace("\N{IDENTICAL TO}", "=")
    text = re.sub(r" ?([-+*^=,]) ?", r"\1", " ".join(text.split()))
    return re.sub(rf"(?<=\d) (?={_VARIABLE}[+^-])", "", without_residues(text))


def _letters(side: str) -> set[str]:
    return {term.name for term in terms(side) or []} - {""}


def _difference(left: str, right: str, p: int) -> Polynomial | None:
    """The monic polynomial that is zero if the sides are equal. None if a coefficient is not in the prime field."""
    coefficients: Counter[int] = Counter()
    for side, is_subtracted in ((left, False), (right, True)):
        for term in terms(side) or []:
            if term.coefficient >= p:
                return None
            coefficients[term.exponent] += -term.coefficient if term.is_negative != is_subtracted else term.coefficient
    degree = max((exponent for exponent, c in coefficients.items() if c % p), default=0)
    inverse = pow(coefficients[degree] % p or 1, -1, p)
    return tuple(coefficients[exponent] * inverse % p for exponent in range(degree + 1))


class _Written(NamedTuple):
    polynomial: Polynomial
    letter: str
    is_a_relation: bool


def _polynomials(text: str, p: int) -> Iterator[_Written]:
    for equation in _EQUATION.findall(text):
        sides = [side for side in equation.split("=") if not re.fullmatch(r"[fmp]", side)]  # as in f = x^3+x+1
        with_a_power = next((side for side in sides if "^" in side), None)
        if with_a_power is None or len(letters := _letters(with_a_power)) != 1:
            continue
        others = [side for side in sides if side != with_a_power and _letters(side) <= letters]
        polynomial = _difference(with_a_power, others[0] if others else "0", p)
        if polynomial and sum(map(bool, polynomial)) > 1:
            yield _Written(polynomial, min(letters), is_a_relation=bool(others))


def _readings_of_numbers(name: str, text: str, field: Field) -> list[Polynomial]:
    """A list may start at either end, unless its name says which. A single number has the coefficients as digits."""
    if text.lower().startswith(("0x", "0b")):
        return [tuple(to_digits(int(text, 0), field.p, field.degree + 2)[:-1])]
    numbers = re.findall(r"\d+", text)
    readings = []
    if len(numbers) == 1 and int(text) < field.p * field.q:
        readings.append(tuple(to_digits(int(text), field.p, field.degree + 1)))
    listed = tuple(map(int, numbers if len(numbers) > 1 else text))
    is_bracketed = text[0] in "[("
    if not (is_bracketed and name == "irreducible_poly"):
        readings.append(listed)
    if not (is_bracketed and name == "modulus"):
        readings.append(listed[::-1])
    return readings


def mentions_in(aside: Aside, field: Field, generators: set[str]) -> Iterator[Mention]:
    """`field` is no prime field, and its own modulus plays no part. `generators` are those that the entries use."""
    text = aside.text[:_LONGEST]
    if not _MAY_HAVE_ONE.search(text):
        return
    names_one = bool(_NAMES_A_MODULUS.search(text))
    orders = re.findall(r"GF\( ?(\d{1,5})(?:\^(\d\d?))?", text)
    may_be_of_another_field = any(int(base) ** int(exponent or 1) != field.q for base, exponent in orders)
    must_be_read = "modulus" in text.lower() and not may_be_of_another_field

    found = []
    tight = _tight(text)
    for polynomial, letter, is_a_relation in _polynomials(tight, field.p):
        modulus = as_modulus(field.q, polynomial) if len(polynomial) == field.degree + 1 else None
        if modulus and (names_one or letter not in _PARAMETERS):
            is_of_the_generator = is_a_relation and generators <= {letter}
            found.append(Mention((modulus,), names_one or is_of_the_generator, aside.mark))
        elif must_be_read:
            found.append(Mention((), True, aside.mark))

    for match in _AS_NUMBERS.finditer(text):
        number = match["number"] or match["argument"]
        readings = _readings_of_numbers((match["name"] or "").lower(), number, field)
        moduli = tuple(dict.fromkeys(filter(None, (as_modulus(field.q, each) for each in readings))))
        if moduli or (names_one and not may_be_of_another_field and number not in (str(field.p), str(field.q))):
            found.append(Mention(moduli, names_one or bool(match["argument"]), aside.mark))

    if field.q == 256 and _BY_ITS_NAME.search(text):
        found.append(Mention((_OF_AES,), False, aside.mark))
    is_written_out = bool(found) or "^" in tight or bool(_AS_NUMBERS.search(text))
    is_about_this_field = aside.role != Role.COMMAND and not may_be_of_another_field
    if is_about_this_field and not is_written_out and _SPEAKS_OF_ONE.search(text) and not _THE_USUAL.search(text):
        found.append(Mention((), False, aside.mark))
    yield from [mention for mention in found if mention.candidates] or found
