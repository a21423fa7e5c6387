"""Comments, line continuations, and the statements in which a file declares its field."""

import re

from verify.algebra.field import MAX_ORDER
from verify.formats.table import Table

# Stands for a line that has been taken out. It counts as white space, but the line is not blank.
GONE = "\x1f"

ORDER = r"(\d{1,9})(?: ?(?:\^|\*\*) ?(\d{1,9}))?"
_NAME = r"[A-Za-z_]\w{0,30}"
_COMMENT = re.compile(r"(?:#|//|%)[^\n]*|/\*(?s:.*?)(?:\*/|\Z)")
_POWER = r"(?:\d{1,9}\*?)?[a-z](?: ?(?:\^|\*\*) ?\d{1,3})?"
_POLYNOMIAL = (
    rf"\[[\d, ]{{1,200}}\]|(?:\d{{1,9}} ?\+ ?)?{_POWER}(?>(?: ?[+-] ?(?:{_POWER}|\d{{1,9}})){{1,40}})(?![\w^*])"
)
_MODULUS = re.compile(
    rf"(modulus ?[=:] ?|Polynomial\(GF\(\d{{1,9}}\), ?|\bGF\([\d^* ]{{1,20}}, ?['\"]\w{{1,30}}['\"], ?"
    rf"|ext< ?GF\(\d{{1,9}}\) ?\| ?)({_POLYNOMIAL})"
)
_UNREAD_MODULUS = re.compile(r"modulus ?=|\bGF\([^()\n]{0,40}(?:[A-Za-z](?:\^|\*\*)|\[)")
_EXTENSION = re.compile(r"ext< ?GF\((\d{1,9})\) ?\|")
# In a sentence, a field may be another than that of the entries: "from GF(4), by field reduction".
_NOT_IN_PROSE = r"(?:(?<![A-Za-z] )|(?<=[Oo]ver )|(?<=[Ff]ield )|(?=GF\([\d^]{1,20}\)\^))"
_FIELD = re.compile(
    rf"\b{_NOT_IN_PROSE}(?:GF|FiniteField|GaloisField)\( ?{ORDER}(?: ?, ?(\d{{1,9}}) ?\))?"
    rf"|Finite Field [^\n]{{0,40}}?of size {ORDER}"
)
_GENERATOR = re.compile(rf"\w\.?<({_NAME})> ?:?=|Finite Field in ({_NAME})|\b({_NAME}) ?= ?{_NAME}\.gen\(\)")
_REMARK = re.compile(
    r"(?<![\w^])([qnk]) ?[=:] ?(\d{1,9})(?![\d^*]| ?[+/-] ?\d)"
    rf"|\b[Mm]odulus(?: is)? ?[=:]? ?({_POLYNOMIAL})|\b{_NOT_IN_PROSE}GF\((\d{{1,5}})\)"
)
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u200b": None})


def order(table: Table, base: str, exponent: str | None) -> int:
    if int(exponent or 1) > 16 or int(base) ** int(exponent or 1) > MAX_ORDER:
        table.refuse(f"the field order {base}{f'^{exponent}' if exponent else ''} is above the limit of {MAX_ORDER}")
    return int(base) ** int(exponent or 1)


def _modulus(text: str) -> tuple[int, ...] | str:
    """A list of coefficients, or a polynomial in any one letter as one in x."""
    if text[0] == "[":
        return tuple(int(c[:9]) for c in re.findall(r"\d+", text))
    return text.replace(" ", "").replace(min(filter(str.isalpha, text)), "x")


def _degree(modulus: tuple[int, ...] | str) -> int:
    if isinstance(modulus, tuple):
        return len(modulus) - 1
    return max(map(int, re.findall(r"(?:\^|\*\*)(\d+)", modulus)), default=1)


def remark(table: Table, text: str) -> None:
    """Note what a comment or title says about the parameters. One that is given two values is unsettled."""
    for name, number, modulus, field in _REMARK.findall(text[:2000]):
        name, value = ("modulus", _modulus(modulus)) if modulus else (name or "q", int(number or field))
        if table.remarked.setdefault(name, value) != value:
            table.remarked[name] = None
    if len(text) < 200 and (form := re.sub(r"\d+", "", text)) != text:
        table.captions.setdefault(form, set()).add(text)


def cleaned(table: Table, text: str) -> str:
    """The text without comments and continuations, with every line where it was."""
    if not text.isascii():
        text = text.translate(_PLAIN)
    if "\\\n" in text:
        lines, held = [], list[str]()
        for line in [*text.split("\n"), ""]:
            held.append(line.removesuffix("\\"))
            if not line.endswith("\\"):
                lines += ["".join(held)] + [GONE] * (len(held) - 1)
                held = []
        text = "\n".join(lines)

    def without(comment: re.Match[str]) -> str:
        remark(table, comment[0])
        return GONE + f"\n{GONE}" * comment[0].count("\n")

    return _COMMENT.sub(without, text)


def declarations(table: Table, text: str) -> str:
    """Note the field that GAP, Magma or Sage text declares. Returns the text without any list of coefficients."""
    if not any(word in text for word in ("GF(", "Field")):
        return text
    table.generators |= (
        {"".join(names) for names in _GENERATOR.findall(text)}
        if "<" in text or "gen(" in text or " in " in text
        else set()
    )
    moduli = {_modulus(found) for _, found in _MODULUS.findall(text)}
    for modulus in sorted(moduli, key=str):
        table.declare("modulus", modulus)
    extension = _EXTENSION.search(text)
    if not moduli and (unread := extension or _UNREAD_MODULUS.search(text)):
        cause = "cannot read this modulus; write it as a list of coefficients, or use --skip and --modulus"
        table.refuse_line(cause, text.count("\n", 0, unread.start()) + 1)
    if extension:
        table.declare("q", order(table, extension[1], str(_degree(moduli.pop()))))
    else:
        for base, exponent, degree, size, power in sorted(set(_FIELD.findall(text))):
            table.declare("q", order(table, base or size, exponent or degree or power))
    return _MODULUS.sub(rf"\1{GONE}", text)
