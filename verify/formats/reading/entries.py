"""Single entries: integers, GAP's Z(q)^i, PARI's Mod(a, p), and polynomials in a generator of the field."""

import math
import re
from functools import cached_property
from typing import NamedTuple

import numpy as np

from verify.algebra import show
from verify.algebra.field import Field, conway_root, prime_power
from verify.errors import InputError, shown
from verify.formats import dialects
from verify.formats.contents import BARE, Array, Binding, Contents
from verify.formats.dialects import ORDER
from verify.formats.notation import (
    MAX_TEXT,
    POLYNOMIAL,
    Modulus,
    Term,
    degree,
    field_order,
    integer_value,
    is_generator,
    letters_in,
    modulus_from,
    terms,
)
from verify.formats.refusals import Refusal

_GAP = re.compile(rf"(?P<sign>-?)(?:(?P<times>\d{{1,9}})\*)?Z\({ORDER}\)(?:\^(?P<power>-?\d{{1,9}}))?", re.ASCII)
_RESIDUE = re.compile(r"Mod\(([-0-9]{1,9}),([0-9]{1,9})\)|\w*IntegerMod(?=([0-9]{1,9}))\d+\(([-0-9]{1,9})\)")
_GALOIS = re.compile(rf"GF\((.*),order={ORDER}\)")
_SYMPY = re.compile(r"([-0-9]+)mod([0-9]{1,9})")
_POLMOD = re.compile(rf"Mod\((.*),(?!\[)({POLYNOMIAL})\)")


class OwnField(NamedTuple):
    """What entries say of their field. The order is that of the smallest field that holds them."""

    order: int | None = None
    moduli: tuple[Modulus, ...] = ()


def _compact(text: str) -> str:
    """Without white space, except where it separates two numbers, which is a mistake to be reported."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(text[: 4 * MAX_TEXT].split()))


def without_residues(text: str) -> str:
    """With each Mod(a,p) as the number a."""
    return _RESIDUE.sub(lambda match: match[1] or match[4], text)


def _order_in(match: re.Match[str], first_group: int) -> int:
    return field_order(int(match[first_group]), int(match[first_group + 1] or 1))


def _field_of_one(text: str) -> OwnField:
    if match := _GAP.fullmatch(text):
        return OwnField(_order_in(match, 3))
    if match := _GALOIS.fullmatch(text):
        return OwnField(_order_in(match, 2))
    if match := _SYMPY.fullmatch(text):
        return OwnField(field_order(int(match[2]), 1))
    residue = _RESIDUE.search(text)
    p = int(residue[2] or residue[3]) if residue else None
    if polmod := _POLMOD.fullmatch(without_residues(text)):
        modulus = modulus_from(polmod[2])
        return OwnField(p and field_order(p, degree(modulus)), (modulus,))
    return OwnField(p)


def _all_written(contents: Contents) -> list[str]:
    """The entries, and what they are multiplied by or defined by."""
    said = contents.declarations
    return [*contents.rows.texts, *said.scalars, *(binding.value or "" for binding in said.bindings)]


def own_field(contents: Contents) -> OwnField:
    characteristic = None
    common_degree = 1
    moduli: set[Modulus] = set()
    for text in _all_written(contents):
        if "(" not in text and "mod" not in text:
            continue
        own = _field_of_one(_compact(text))
        moduli.update(own.moduli)
        if own.order is None:
            continue
        try:
            p, m = prime_power(own.order)
        except InputError:
            raise Refusal(f"{shown(text)} is not in a finite field", contents.rows.mark_of(text)) from None
        if characteristic not in (None, p):
            cause = f"{shown(text)} is not of characteristic {characteristic}, as earlier entries are"
            raise Refusal(cause, contents.rows.mark_of(text))
        characteristic = p
        common_degree = math.lcm(common_degree, m)
    return OwnField(characteristic and field_order(characteristic, common_degree), tuple(sorted(moduli, key=str)))


def _declared_generators(contents: Contents) -> set[str]:
    within_brackets = set() if contents.style in BARE else {dialects.OSCARS_GENERATOR}
    return {*contents.declarations.generators, *within_brackets}


def generator_names(contents: Contents) -> set[str]:
    """The letters for x on which the entries depend."""
    names = set()
    for text in contents.rows.texts:
        if "(" not in text and not text.isdigit():
            names |= letters_in(_compact(text).replace(dialects.CONJUGATE, ""))
    for binding in reversed(contents.declarations.bindings):
        names = (names - {binding.letter}) | letters_in(binding.value or "")
    declared = _declared_generators(contents)
    return {name for name in names if is_generator(name, declared)}


def are_by_gap(contents: Contents) -> bool:
    """GAP's entries mean the same under every modulus."""
    return any("Z(" in text for text in _all_written(contents))


def largest_number(contents: Contents) -> int:
    return max((integer_value(text) or 0 for text in contents.rows.texts), default=0)


class _NoElement(Exception):
    """Its text follows "the entry so-and-so"."""


class _Reader:
    def __init__(self, contents: Contents, field: Field) -> None:
        self._generators = contents.declarations.generators
        self._letters_for_x = _declared_generators(contents)
        self._bound: dict[str, int] = {}
        self._declares_q = contents.declarations.value_of("q") is not None
        self._field = field
        self._names: set[str] = set()
        others = [text for text in contents.rows.texts if integer_value(text) is None]
        has_symbols = any(text != "." and "order=" not in text for text in others)
        self.takes_residues = contents.declarations.residues or has_symbols or field.degree == 1

    def bind(self, binding: Binding) -> None:
        letter = binding.letter
        field = self._field
        is_primitive = binding.is_of_a_primitive_element
        if (
            is_primitive
            and field.degree > 1
            and len({field.power(field.p, i) for i in range(field.q - 1)}) < field.q - 1
        ):
            cause = f"{letter} is a primitive element, which x is not under the modulus {show(field.modulus)}"
            raise Refusal(f"{cause}; say which it is, in a line such as '{letter} = x + 1'", binding.mark)
        try:
            if binding.value is None:
                raise _NoElement("is not understood")
            self._bound[letter] = self.value(binding.value)
        except _NoElement as cause:
            value = f"{shown(binding.value)}, which" if binding.value else "a value that"
            advice = "files are parsed, not run, so print the matrices alone"
            raise Refusal(
                f"the entries use {letter}, and this gives it {value} {cause}; {advice}", binding.mark
            ) from None
        self._names.clear()

    @cached_property
    def _primitive(self) -> int:
        return conway_root(self._field)

    def _integer(self, value: int) -> int:
        field = self._field
        if self.takes_residues and -field.p < value < field.p:
            return value % field.p
        if not self.takes_residues and 0 <= value < field.q:
            return value
        if abs(value) >= field.q:
            raise _NoElement(f"is outside {field}")
        if self.takes_residues:
            raise _NoElement(f"would mean {value % field.p} in this syntax; write elements of {field} by its generator")
        raise _NoElement(f"is negative, which has a meaning only over a prime field, not over {field}")

    def _of_gap(self, match: re.Match[str]) -> int:
        field = self._field
        subfield = _order_in(match, 3)
        if (field.q - 1) % (subfield - 1):
            advice = "; for subspaces of a field, print the LogFFE of each basis and read that with --layout exponents"
            raise _NoElement(f"is outside {field}{advice if self._declares_q else ''}")
        exponent = (field.q - 1) // (subfield - 1) * int(match["power"] or 1) % (field.q - 1)
        factor = int(match["sign"] + (match["times"] or "1")) % field.p
        return field.mul(factor, field.power(self._primitive, exponent))

    def _of_a_term(self, term: Term) -> int:
        field = self._field
        value = self._integer(term.coefficient)
        if term.name in self._bound:
            value = field.mul(value, field.power(self._bound[term.name], term.exponent))
        elif term.name:
            self._names.add(term.name)
            named = self._generators.get(term.name)
            is_an_indeterminate = named and named.has_order(field.p)  # of polynomials over the prime field
            if named and not named.has_order(field.q) and not is_an_indeterminate:
                raise _NoElement(f"is in a field of order {named.base}^{named.exponent}, and not in {field}")
            if field.degree == 1 and term.name != dialects.ALPHA:
                raise _NoElement(f"is outside {field}, which is a prime field")
            if len(self._names) > 1:
                raise _NoElement(f"brings a second name for the generator: {', '.join(sorted(self._names))}")
            generator = field.p if field.degree > 1 else self._primitive  # the number p stands for x
            value = field.mul(value, field.power(generator, term.exponent))
        return field.neg(value) if term.is_negative else value

    def _of_a_polynomial(self, text: str) -> int:
        if text.endswith(dialects.CONJUGATE) and text[:-1].isalpha() and self._field.q == 4:
            return self._field.power(self._of_a_polynomial(text[:-1]), 2)
        found = terms(text)
        if (
            text == "0z"
            or not found
            or not all(name in self._bound or is_generator(name, self._letters_for_x) for name in letters_in(text))
        ):
            advice = [f": {advice}" for summary, advice in dialects.SUMMARIES.items() if re.match(summary, text)]
            raise _NoElement(f"is not an element of a field{''.join(advice)}")
        total = 0
        for term in found:
            total = self._field.add(total, self._of_a_term(term))
        return total

    def value(self, raw: str) -> int:
        text = _compact(raw)
        if not text:
            raise _NoElement("is empty")
        if len(text) > MAX_TEXT or len(raw) > 4 * MAX_TEXT:
            raise _NoElement("is too long")
        if (_field_of_one(text).order or 0) % self._field.p:
            raise _NoElement(f"is outside {self._field}")
        if match := _GAP.fullmatch(text):
            return self._of_gap(match)
        text = without_residues(text)
        if boxed := _GALOIS.fullmatch(text) or _SYMPY.fullmatch(text) or _POLMOD.fullmatch(text):
            text = boxed[1]
        number = 0 if text == "." else integer_value(text)
        return self._of_a_polynomial(text) if number is None else self._integer(number)


def values(contents: Contents, field: Field) -> Array:
    """All entries, one row after another, as elements of the field."""
    reader = _Reader(contents, field)
    for binding in contents.declarations.bindings:
        reader.bind(binding)
    numbered = list(enumerate(contents.rows.texts))
    if reader.takes_residues:  # a slip that is no number makes the others residues, so it is named first
        numbered.sort(key=lambda pair: (integer_value(pair[1]) is not None, pair[1] != "0z"))
    elements = np.zeros(len(numbered), np.uint16)
    for place, text in numbered:
        try:
            elements[place] = reader.value(text)
        except _NoElement as cause:
            raise Refusal(f"the entry {shown(text)} {cause}", contents.rows.mark_of(text)) from None
    return elements[contents.rows.entries]
