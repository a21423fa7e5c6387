"""Statements as plain HTML. Browsers set MathML badly unless the machine has a maths font."""

import unicodedata
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_SHAPES = {
    "msub": "{}<sub>{}</sub>",
    "msup": "{}<sup>{}</sup>",
    "msubsup": '{0}<span class="scripts"><span>{2}</span><span>{1}</span></span>',
    "mfrac": '<span class="stacked fraction"><span>{}</span><span>{}</span></span>',
    "atop": '<span class="stacked"><span>{}</span><span>{}</span></span>',
}
_SPACED = set("=<>≤≥≠+∩\N{UNION}⊆∈↦⊕\N{MINUS SIGN}\N{SET MINUS}")
_PRIME = "\N{PRIME}"
# The converter's sign for a set difference is missing from common fonts.
_COMMON_GLYPHS = str.maketrans("\N{REVERSE SOLIDUS OPERATOR}", "\N{SET MINUS}")


def _symbol(element: Element) -> Markup:
    text = Markup(element.text or "").unescape().translate(_COMMON_GLYPHS)
    if element.tag == "mspace" or text == ",":
        return escape(f"{text}\N{THIN SPACE}")
    if text in _SPACED:
        return Markup('<span class="operator">{}</span><wbr>').format(text)
    if element.get("stretchy") == "true" and text in ("[", "]"):
        return Markup('<span class="tall">{}</span>').format(text)
    is_variable = len(text) == 1 and unicodedata.name(text, "").startswith(("LATIN", "GREEK"))
    return Markup("<i>{}</i>").format(text) if is_variable and element.tag == "mi" else escape(text)


def _written(element: Element) -> Markup:
    """The statement comes from a data file, so none of its markup is let through."""
    parts = list(map(_written, element))
    shape = _SHAPES.get("atop" if element.get("linethickness") == "0" else element.tag)
    if shape and parts[-1] != _PRIME:
        return Markup(shape).format(*parts)
    return _symbol(element) + Markup().join(parts)


def _formula(latex: str) -> Markup:
    try:
        written = _written(convert_to_element(latex.replace(r"\dim ", r"\dim\,")))
    except Exception:  # the converter has no common base for its errors
        written = escape(latex)
    return Markup('<span class="formula">{}</span>').format(written)


def typeset(statement: str) -> Markup:
    return Markup().join(_formula(part) if i % 2 else escape(part) for i, part in enumerate(statement.split("$")))
