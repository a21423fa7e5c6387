"""Statements as MathML, which browsers typeset without fonts or scripts from anywhere."""

from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_TAGS = {"math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msub", "msup", "msubsup", "munderover"}
_ATTRIBUTES = {"stretchy", "linethickness", "width", "mathvariant", "lspace", "rspace"}
# The converter's sign for a set difference is missing from common fonts.
_COMMON_GLYPHS = str.maketrans("\N{REVERSE SOLIDUS OPERATOR}", "\N{SET MINUS}")


def _written(element: Element) -> Markup:
    """The statement comes from a data file, so only plain presentation markup is let through."""
    tag = element.tag if element.tag in _TAGS else "mrow"
    attributes = [Markup(' {}="{}"').format(n, v) for n, v in element.attrib.items() if n in _ATTRIBUTES]
    text = Markup(element.text or "").unescape().translate(_COMMON_GLYPHS)
    content = escape(text) + Markup().join(map(_written, element))
    return Markup("<{0}{1}>{2}</{0}>").format(tag, Markup().join(attributes), content)


def _formula(latex: str) -> Markup:
    try:
        return _written(convert_to_element(latex.replace(r"\dim ", r"\dim\,")))
    except Exception:  # the converter has no common base for its errors
        return escape(latex)


def typeset(statement: str) -> Markup:
    return Markup().join(_formula(part) if i % 2 else escape(part) for i, part in enumerate(statement.split("$")))
