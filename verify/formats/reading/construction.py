"""What a file says of the paper's code that it comes from. The numbers of the messages depend on that."""

import re

from verify.formats.as_read import StatedPolynomial
from verify.formats.contents import Contents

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
