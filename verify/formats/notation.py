"""Entries, polynomials and fields as people and programs write them. Nothing here computes in a field."""

import re
from collections.abc import Container
from typing import NamedTuple

from verify.algebra.field import MAX_ORDER
from verify.formats.dialects import GENERATOR, ORDER
from verify.formats.refusals import Refusal

MAX_TEXT = 400  # characters of an entry
HEXADECIMAL = re.compile(r"(?:0x)?[0-9a-fA-F]{1,4000}")

_NUMBER = re.compile(r"[+-]?\d{1,30}(?:[.]0{0,30})?|[+-]?\d(?:[.]\d{0,30})?[eE][+-]?\d\d?", re.ASCII)
_BOXED = re.compile(r"(?:Integer|(?:np|numpy)\.\w+)\((.*)\)")
_VARIABLE = r"(?:\$|[^\W\d]\w*)\.1|[^\W\d]\w*"
_TERM = re.compile(rf"([+-]?)(?:([0-9]{{1,9}})|(?:([0-9]{{1,9}})\*?)?({_VARIABLE})(?:(?:\^|\*\*)([0-9]{{1,9}}))?)")
_BETWEEN_COMMAS = re.compile(r"(?:[^,(]++|\((?:[^()]++|\([^()]*+\))*+\)|\()++")
_AFTER_A_CALL = re.compile(r"(?<=\))\s++(?![-+*\s])")
_SURELY_AN_ENTRY = re.compile(r"Z\(|Mod\d*\(|np\.|\dmod\d|order=|^#")


class Term(NamedTuple):
    """A constant has no name."""

    is_negative: bool
    coefficient: int
    name: str
    exponent: int


def terms(text: str) -> list[Term] | None:
    """Those of a polynomial without spaces, or None if the text is none."""
    found = []
    for part in re.split(r"(?<=.)(?=[+-])", text):
        match = _TERM.fullmatch(part)
        if not match:
            return None
        sign, constant, coefficient, name, exponent = match.groups("")
        found.append(Term(sign == "-", int(constant or coefficient or 1), name, int(exponent or bool(name))))
    return found


def letters_in(text: str) -> set[str]:
    """Those of a polynomial without spaces."""
    return {term.name for term in terms(text) or []} - {""}


def is_generator(name: str, declared: Container[str]) -> bool:
    return name in declared or bool(GENERATOR.fullmatch(name))


def words_of(name: str) -> str:
    """A name, a key or a title in small letters, with one space between its words."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", parted)).lower()


def is_digits(text: str) -> bool:
    return text.isdigit() and text.isascii()


def integer_value(text: str) -> int | None:
    """The integer that a text stands for, also as spreadsheets and numpy write it: 1.0 or 1.000e+00."""
    if boxed := _BOXED.fullmatch(text[:MAX_TEXT]):
        text = boxed[1]
    if not _NUMBER.fullmatch(text):
        return None
    if "e" not in text.lower():
        return int(text.partition(".")[0])
    return int(float(text)) if float(text).is_integer() else None


def split_row(content: str) -> list[str]:
    """The entries of one row. An entry such as `2*z + 1` may have spaces in it, and `Mod(1, 2)` a comma."""
    if '"' in content or "'" in content:
        content = content.replace('"', "").replace("'", "")
    if "Mod(" in content or "order=" in content:
        entries = _BETWEEN_COMMAS.findall(content.strip())
        return entries if len(entries) > 1 else _AFTER_A_CALL.split(content.strip())
    for separator in ",;":
        if separator in content:
            entries = content.split(separator)
            return entries if entries[-1].strip() else entries[:-1]
    return content.replace(" + ", "+").replace(" - ", "-").replace(" mod ", "mod").replace("|", " ").split()


def _is_like_a_number(text: str) -> bool:
    """l, I, o and O are slips for 1 and 0. GAP displays 0 as a dot."""
    if text in ("", "-", "+") or (text.startswith(".") and not text.strip(".0123456789")):
        return True
    digits = sum(map(str.isdigit, text))
    return 2 * digits > len(text) - (text[0] in "lIoO") or bool(_SURELY_AN_ENTRY.search(text))


def is_row(entries: list[str], generators: Container[str], hexadecimal: bool) -> bool:
    """Whether these are mostly entries. A row with a slip in it must be refused as a row, and not taken for a title."""
    some = [entry.strip()[:MAX_TEXT] for entry in entries[:64]]
    like_entries = 0
    names: set[str] = set()
    for text in some:
        if _is_like_a_number(text) or (hexadecimal and HEXADECIMAL.fullmatch(text)):
            like_entries += 1
        elif polynomial := terms(text.replace(" ", "")):
            used = {term.name for term in polynomial if term.name}
            if all(is_generator(name, generators) for name in used):
                like_entries += 1
                names |= used
    if len(names) > 1 and not any(text.isdigit() for text in some):
        return False  # the titles of columns
    if 2 * like_entries == len(some) > 0:
        return all(len(text) == 1 for text in some)
    return 2 * like_entries > len(some)


Modulus = tuple[int, ...] | str  # coefficients from the constant term up, or a polynomial in x
UNREADABLE = "?"

_NAME = r"[A-Za-z_]\w{0,30}"
_POWER = r"(?:\d{1,9}\*?)?[A-Za-z](?: ?(?:\^|\*\*) ?\d{1,3})?"
_LATER_TERMS = rf"(?>(?: ?[+-] ?(?:{_POWER}|\d{{1,9}})){{1,40}})"
POLYNOMIAL = rf"\[[\d, ]{{1,200}}\]|(?:\d{{1,9}} ?\+ ?)?{_POWER}{_LATER_TERMS}(?![\w^*])"

_FIELD = re.compile(rf"(?:\b(?:GF|FiniteField|GaloisField)\( ?|Finite Field .{{0,40}}?of size |\border=){ORDER}")
_BEFORE_A_MODULUS = (
    r"(?:modulus|irreducible_poly|[Pp]olynomial) ?= ?['\"]?",
    r"Polynomial\(GF\(\d+\), ?",
    r"GF\([\d^* ]+, ?['\"]\w+['\"], ?",
    r"ext ?<.{1,20}\| ?",
    r"\.extension\( ?",
)
_MODULUS = re.compile(rf"(?:{'|'.join(_BEFORE_A_MODULUS)})({POLYNOMIAL})")
_HAS_MODULUS = re.compile(r"modulus ?=|irreducible_poly|ext ?<|\bGF\([^()]{0,40}(?:[A-Za-z](?:\^|\*\*)|\[)")
_GENERATOR_NAME = re.compile(
    rf"\w\.?<({_NAME})> ?:?=|Finite Field in ({_NAME})|GF\([^()]{{1,20}}['\"]({_NAME})['\"]|({_NAME}) ?= ?\w+\.gen\("
)
EXTENSION = re.compile(
    r"\bext ?<|\.extension\(|\b(?:GF|FiniteField|GaloisField|AlgebraicExtension)\( ?(?:GF\(|[A-Z]\w* ?,)"
)
_DEGREE_OF_AN_EXTENSION = re.compile(r"(?:\||extension\(|[^\d ] ?,) ?(\d{1,2}) ?[>,)]")
_SHAPE = re.compile(r"MatrixSpace\(.*?(?<![\w^])(\d{1,9}) ?, ?(\d{1,9}) ?\)\s*$")
_NUMBERS_ITS_ELEMENTS = re.compile(r"galois|order=|\) array\.")


class FieldName(NamedTuple):
    """A field of order base^exponent, as a file describes it. The exponent is 0 if the file does not show it."""

    base: int
    exponent: int
    modulus: Modulus | None = None
    generator: str = ""
    shape: tuple[int, int] | None = None  # of the matrices, if this is a space of them
    residues: bool = True  # 2 means 1 + 1
    mark: int = 0
    commanded: bool = False  # named after a prompt, so perhaps for something else

    def has_order(self, q: int) -> bool:
        """Or may have."""
        if self.exponent == 0:
            return q % self.base == 0
        return self.exponent <= 16 and self.base**self.exponent == q


def field_order(base: int, exponent: int) -> int:
    if exponent > 16 or base**exponent > MAX_ORDER:
        order = base if exponent == 1 else f"{base}^{exponent}"
        raise Refusal(f"a field of order {order} is above the limit of {MAX_ORDER}")
    return base**exponent


def modulus_from(text: str) -> Modulus:
    """A list of coefficients, or a polynomial in any one letter as one in x."""
    if text.startswith("["):
        return tuple(int(digits[:9]) for digits in re.findall(r"\d+", text))
    letter = min(filter(str.isalpha, text), default="x")
    return text.replace(" ", "").replace(letter, "x")


def degree(modulus: Modulus) -> int:
    if isinstance(modulus, tuple):
        return len(modulus) - 1
    return max(map(int, re.findall(r"[\^*](\d+)", modulus)), default=1)


def _modulus_in(text: str) -> Modulus | None:
    written = _MODULUS.search(text)
    if not written:
        return UNREADABLE if _HAS_MODULUS.search(text) else None
    modulus = modulus_from(written[1])
    if isinstance(modulus, tuple) and "irreducible_poly" in text:
        return modulus[::-1]  # galois lists the highest coefficient first
    return modulus


def _written_out(text: str) -> FieldName | None:
    match = _FIELD.search(text)
    if not match:
        return None
    residues = not _NUMBERS_ITS_ELEMENTS.search(text)
    return FieldName(int(match[1]), int(match[2] or 1), _modulus_in(text), residues=residues)


def _extension(below: FieldName, text: str) -> FieldName:
    """Over a field that is not prime, the modulus over the prime field is not known."""
    modulus = _modulus_in(text)
    if modulus is not None and modulus != UNREADABLE:
        relative_degree = degree(modulus)
    elif written := _DEGREE_OF_AN_EXTENSION.search(text):
        relative_degree = int(written[1])
        modulus = None
    else:
        relative_degree = 0
        modulus = UNREADABLE
    is_over_a_prime_field = below.exponent == 1 and all(below.base % d for d in range(2, min(below.base, 257)))
    return FieldName(below.base, below.exponent * relative_degree, modulus if is_over_a_prime_field else UNREADABLE)


def field_in(text: str, known: dict[str, FieldName]) -> FieldName | None:
    """The field that a short statement or an argument names, itself or by a name that is known."""
    text = " ".join(text[:500].split())
    names = re.findall(_NAME, text.rpartition("=")[2])
    found = _written_out(text) or next((known[name] for name in names if name in known), None)
    if found is None:
        return None
    if EXTENSION.search(text):
        found = _extension(found, text)
    if generator := _GENERATOR_NAME.search(text):
        found = found._replace(generator="".join(generator.groups("")))
    if shape := _SHAPE.search(text):
        found = found._replace(shape=(int(shape[1]), int(shape[2])))
    return found
