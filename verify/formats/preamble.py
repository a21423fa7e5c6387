"""Comments, line continuations, and the statements in which a file declares its field."""

import re

from verify.algebra.field import MAX_ORDER
from verify.formats.table import Table

# Stands for a line that has been taken out. It counts as white space, but the line is not blank.
GONE = "\x1f"

ORDER = r"(\d{1,9})(?: ?(?:\^|\*\*) ?(\d{1,9}))?"
_NAME = r"[A-Za-z_]\w{0,30}"
_COMMENT = re.compile(r"(?:#|//|%)[^\n]*|/\*(?s:.*?)(?:\*/|\Z)")
_MODULUS = re.compile(r"(?:modulus ?= ?|Polynomial\(GF\(\d{1,9}\), ?)\[([\d, ]{1,200})\]")
_EXTENSION = re.compile(r"ext< ?GF\((\d{1,9})\) ?\|")
_FIELD = re.compile(
    rf"\b(?:GF|FiniteField|GaloisField)\( ?{ORDER}(?: ?, ?(\d{{1,9}}) ?\))?|Finite Field [^\n]{{0,40}}?of size {ORDER}"
)
_GENERATOR = re.compile(rf"\w\.?<({_NAME})> ?:?=|Finite Field in ({_NAME})|\b({_NAME}) ?= ?{_NAME}\.gen\(\)")
_REMARK = re.compile(
    r"(?<![\w^])([qnk]) ?[=:] ?(\d{1,9})(?![\d^*]| ?[+/-] ?\d)|\bmodulus ?= ?([\dx^+]{1,200})|\bGF\((\d{1,5})\)"
)
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u200b": None})


def order(table: Table, base: str, exponent: str | None) -> int:
    if int(exponent or 1) > 16 or int(base) ** int(exponent or 1) > MAX_ORDER:
        table.refuse(f"the field order {base}{f'^{exponent}' if exponent else ''} is above the limit of {MAX_ORDER}")
    return int(base) ** int(exponent or 1)


def remark(table: Table, text: str) -> None:
    """Note what a comment or title says about the parameters. One that is given two values is unsettled."""
    for name, number, modulus, field in _REMARK.findall(text[:2000]):
        name, value = ("modulus", modulus) if modulus else (name or "q", int(number or field))
        if table.remarked.setdefault(name, value) != value:
            table.remarked[name] = None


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
    moduli = {tuple(int(c[:9]) for c in re.findall(r"\d+", found)) for found in _MODULUS.findall(text)}
    for modulus in sorted(moduli):
        table.declare("modulus", modulus)
    extension = _EXTENSION.search(text)
    if not moduli and (unread := extension or re.search(r"modulus ?=|\bGF\([^()\n]{0,40}[xX]\^", text)):
        cause = "cannot read this modulus; write it as a list of coefficients, or use --skip and --modulus"
        table.refuse_line(cause, text.count("\n", 0, unread.start()) + 1)
    if extension:
        table.declare("q", order(table, extension[1], str(len(moduli.pop()) - 1)))
    else:
        for base, exponent, degree, size, power in sorted(set(_FIELD.findall(text))):
            table.declare("q", order(table, base or size, exponent or degree or power))
    return _MODULUS.sub(GONE, text)
