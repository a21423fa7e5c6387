"""Statements as plain HTML. Browsers set MathML badly unless the machine has a maths font.

Only a few shapes can be set so. A formula with anything else is shown as its source, never with a part left out.
"""

import re
import unicodedata
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

from verify.report.wording import statement_parts

_SHAPES = {
    "msub": "{}<sub>{}</sub>",
    "msup": "{}<sup>{}</sup>",
    "msubsup": '{0}<span class="scripts"><span>{2}</span><span>{1}</span></span>',
    "mfrac": '<span class="stacked fraction"><span>{}</span><span>{}</span></span>',
}
_WITHOUT_A_BAR = '<span class="stacked"><span>{}</span><span>{}</span></span>'
_IN_A_ROW = ("math", "mrow")
_SYMBOLS = ("mi", "mn", "mo", "mtext", "mspace")
# These only size or space what they stand on, apart from the one that `_written` looks at.
_KNOWN_ATTRIBUTES = {"xmlns", "display", "stretchy", "fence", "form", "minsize", "maxsize", "width", "linethickness"}
_KNOWN_ATTRIBUTES |= {"movablelimits"}
# The converter drops these, or puts their argument beside them.
_DROPPED = re.compile(r"[%&#]|\\\\|\\not\b")
_OPERATORS = re.compile(r"\\(rank|rk)(?![a-zA-Z])|\\(?:operatorname|mathrm)\{([a-zA-Z]+)\}")  # set upright

_SPACED = set("=<>≤≥≠+∩\N{UNION}⊆∈↦⊕\N{MINUS SIGN}\N{SET MINUS}")
_PRIME = "\N{PRIME}"
# The converter's sign for a set difference is missing from common fonts.
_COMMON_GLYPHS = str.maketrans("\N{REVERSE SOLIDUS OPERATOR}", "\N{SET MINUS}")


class _CannotBeSet(Exception):
    pass


def _symbol(element: Element) -> Markup:
    text = Markup(element.text or "").unescape().translate(_COMMON_GLYPHS)
    if text.startswith("\\") and len(text) > 1:  # a command that the converter does not know
        raise _CannotBeSet
    if element.tag == "mspace" or text == ",":
        return escape(f"{text}\N{THIN SPACE}")
    if text in _SPACED:
        return Markup('<span class="operator">{}</span><wbr>').format(text)
    if element.get("stretchy") == "true" and text in ("[", "]"):
        return Markup('<span class="tall">{}</span>').format(text)
    is_letter = len(text) == 1 and unicodedata.name(text, "").startswith(("LATIN", "GREEK"))
    if is_letter and element.tag == "mi":
        return Markup("<i>{}</i>").format(text)
    return escape(text)


def _written(element: Element) -> Markup:
    """The statement comes from a data file, so none of its markup is let through."""
    if not element.attrib.keys() <= _KNOWN_ATTRIBUTES:
        raise _CannotBeSet
    parts = [_written(part) for part in element]
    if element.tag in _SYMBOLS and not parts:
        return _symbol(element)
    if element.tag in _IN_A_ROW or (element.tag == "msup" and parts[-1] == _PRIME):  # a prime is raised already
        return Markup().join(parts)
    if element.tag not in _SHAPES or len(parts) != (3 if element.tag == "msubsup" else 2):
        raise _CannotBeSet
    shape = _WITHOUT_A_BAR if element.get("linethickness") == "0" else _SHAPES[element.tag]
    return Markup(shape).format(*parts)


def _formula(latex: str) -> Markup:
    try:
        if _DROPPED.search(latex) or latex.count("{") != latex.count("}"):
            raise _CannotBeSet
        written = _written(convert_to_element(_OPERATORS.sub(r"\\text{\1\2}\\,", latex).replace(r"\dim ", r"\dim\,")))
    except Exception:  # the converter has no common base for its errors
        return Markup("<code>${}$</code>").format(latex)
    return Markup('<span class="formula">{}</span>').format(written)


def is_well_formed(latex: str) -> bool:
    """For example, it has no double exponent."""
    try:
        convert_to_element(latex)
    except Exception:
        return False
    return True


def typeset(statement: str) -> Markup:
    parts = statement_parts(statement)
    return Markup().join(_formula(part.text) if part.is_formula else escape(part.text) for part in parts)
