"""Which modulus a file is under. All that it says on that must agree.

An aside may give one as a polynomial, a relation such as a^3 = a + 1, a list or a number.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from verify.algebra import GF, Field, show
from verify.algebra.field import to_digits
from verify.algebra.polynomial import Polynomial, PolynomialLike
from verify.errors import InputError
from verify.formats.contents import Aside, Contents, Role
from verify.formats.dialects import GREEK
from verify.formats.notation import UNREADABLE, Modulus, letters_in, modulus_from, terms
from verify.formats.reading import entries
from verify.formats.reading.entries import without_residues
from verify.formats.refusals import Refusal, hint, hint_without_value

_LONGEST = 5000  # characters of an aside that are searched
_MAY_HAVE_ONE = re.compile(r"\^|\*\*|(?i:poly|coeff|modul|\bmod\b|gf\(|aes|rijndael)")

_VARIABLE = rf"(?:{GREEK}|[^\W\d_]\d?)(?![^\W_])"
_TERM = rf"(?:(?:\d{{1,9}}\*?)?{_VARIABLE}(?:\^\d{{1,3}}+)?|\d{{1,9}}+)"
_SIDE = rf"-?{_TERM}(?:[+-]{_TERM}){{0,40}}+"
_EQUATION = re.compile(rf"(?<![\w^+*-]){_SIDE}(?:={_SIDE}){{0,3}}+(?![\w^+*-])")
_PARAMETERS = {"q", "n", "k", "p"}  # as in q^2 + 1 lines

_NAMES_A_MODULUS = re.compile(
    r"modul[ui]|(?:irreducible|prim\w*|defining|field|reduction)[ _-]?poly|root of|^\W*(?:poly\w*|mod)\W*[:=]|\]\s*/",
    re.IGNORECASE,
)
_NUMBER = r"0x[0-9a-f]{1,5}|0b[01]{1,17}|[\[(] ?\d{1,5}(?:[, ]+\d{1,5}){1,40} ?[\])]|\d{1,17}(?:[, ]+\d{1,5}){0,40}"
_WORDS_BEFORE_A_LIST = r"[^\d^]{1,60}?(?=[\[(]? ?\d++[, ]++\d++[, ]++\d)"
_AS_NUMBERS = re.compile(
    rf"""(?P<name>modulus|\bmod\b|\w*poly\w*|\bcoeff\w*)(?:["']?(?: is)? ?[=:]{{0,2}} ?["']?|{_WORDS_BEFORE_A_LIST})"""
    rf"(?P<number>{_NUMBER})(?![\w^+*])"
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
        if with_a_power is None or len(letters := letters_in(with_a_power)) != 1:
            continue
        others = [side for side in sides if side != with_a_power and letters_in(side) <= letters]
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


def _field(q: int, modulus: Modulus | None, mark: int | None) -> Field:
    try:
        return GF(q, modulus)
    except InputError as error:
        raise Refusal(str(error), mark) from None


def _of_the_data(contents: Contents, q: int) -> list[Mention]:
    given = [(each.value, each.mark) for each in contents.declarations.declared if each.name == "modulus"]
    given += [(modulus, contents.rows.mark(0)) for modulus in entries.own_field(contents).moduli]
    found = []
    for modulus, mark in given:
        candidates = () if modulus == UNREADABLE else (_field(q, modulus, mark).modulus,)
        found.append(Mention(candidates, True, mark))
    readable = [mention for mention in found if mention.candidates]
    for mention in readable:
        if mention.candidates != readable[0].candidates:
            here, before = show(mention.candidates[0]), show(readable[0].candidates[0])
            raise Refusal(f"the modulus is {here} here, but {before} before", mention.mark)
    return found


def _beside_the_data(contents: Contents, conway: Field) -> list[Mention]:
    found = []
    for named in contents.declarations.fields:
        if not named.has_order(conway.q):
            continue
        if named.modulus:
            modulus = as_modulus(conway.q, named.modulus)
            found.append(Mention((modulus,) if modulus else (), True, named.mark))
        elif named.generator:  # Sage and Magma then take the Conway polynomial
            found.append(Mention((conway.modulus,), False, named.mark))
    generators = entries.generator_names(contents)
    for aside in contents.asides:
        found += mentions_in(aside, conway, generators)
    if entries.are_by_gap(contents):
        return [mention for mention in found if mention.is_sure]
    return found


def _chosen_by_the_user(q: int, option: PolynomialLike, of_the_data: list[Mention], others: list[Mention]) -> Field:
    """The option chooses among what the file says, but does not overrule it."""
    if isinstance(option, str) and not option.startswith("["):
        option = modulus_from(entries.without_residues("".join(option.split())))
    field = GF(q, option)
    for mentions in (of_the_data, others):
        sure = [mention for mention in mentions if mention.is_sure and mention.candidates]
        if sure and not any(field.modulus in mention.candidates for mention in sure):
            cause = f"the file's modulus is {show(sure[0].candidates[0])}, which is not that of --modulus"
            raise Refusal(cause, sure[0].mark)
    return field


def _refuse_other_moduli(field: Field, mentions: list[Mention], is_settled: bool) -> None:
    for mention in mentions:
        if mention.candidates == (field.modulus,) or (is_settled and field.modulus in mention.candidates):
            continue
        choices = list(mention.candidates)
        if is_settled or not mention.is_sure:
            choices.append(field.modulus)
        written = " or ".join(map(show, mention.candidates))
        if is_settled:
            cause = f"the modulus may be {written} here, but it is {show(field.modulus)} elsewhere"
        else:
            cause = f"this may mean that the modulus is {written}"
        raise Refusal(cause, mention.mark, [hint(modulus=show(each)) for each in dict.fromkeys(choices)])


def with_its_modulus(q: int, contents: Contents, option: PolynomialLike) -> Field:
    conway = _field(q, None, None)
    of_the_data = _of_the_data(contents, q)
    others = _beside_the_data(contents, conway) if conway.degree > 1 and q != 4 else []  # GF(4) has only one
    if option is not None:
        return _chosen_by_the_user(q, option, of_the_data, others)

    mentions = of_the_data + others
    any_modulus = hint_without_value("--modulus", "modulus", [conway.modulus])
    settled = [mention.candidates[0] for mention in mentions if mention.is_sure and len(mention.candidates) == 1]
    for mention in mentions:
        if not mention.candidates and conway.degree > 1 and (mention.is_sure or not settled):
            raise Refusal(f"cannot read this modulus as one of GF({q})", mention.mark, [any_modulus])
    field = GF(q, settled[0]) if settled else conway
    if conway.degree > 1:
        _refuse_other_moduli(field, [mention for mention in mentions if mention.candidates], bool(settled))
    if contents.kind == "PARI" and conway.degree > 1 and q > 4 and not mentions and entries.generator_names(contents):
        cause = "PARI does not print its modulus, which is seldom Conway's, but x.mod does"
        raise Refusal(cause, hints=[any_modulus])
    return field
