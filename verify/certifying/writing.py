"""The text of a certificate's files. Nothing that a user wrote goes into them but numbers, and two lines of README."""

import json
import textwrap
from typing import Any, NamedTuple

import verify
from verify.algebra import Matrix
from verify.algebra.polynomial import show
from verify.certifying.limits import Shape
from verify.certifying.theorems import Theorems
from verify.geometry.certificates import Step
from verify.prover import installation, library, sources, terms

MODULE = "Certificate"
_CHECKER = "CertifyCorrect"
_ROWS_IN_A_PART = 500  # Coq reads a list by recursion, so the words are given in parts


class Origin(NamedTuple):
    """How the words were read, and the SHA-256 of their file if they came from one."""

    understood: str
    digest: str | None


def _rendered(template: str, values: dict[str, Any]) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("verify.certifying"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(f"{template}.jinja").render(values)


def _parts(shape: Shape, words: list[Matrix]) -> list[list[str]]:
    written = [terms.rows_term(word, shape.field.q) for word in words]
    length = max(1, _ROWS_IN_A_PART // shape.k)
    return [written[start : start + length] for start in range(0, len(written), length)]


def _steps(theorems: Theorems) -> str:
    steps = theorems.bound.steps if theorems.bound else ()
    written = terms.steps_term(Step(*numbers) for numbers in steps)
    return textwrap.fill(written, width=110, subsequent_indent="  ")


def files(shape: Shape, words: list[Matrix], theorems: Theorems, origin: Origin) -> dict[str, str]:
    """The text of each file, by its name."""
    field = shape.field
    proofs = sources.shipped()
    modules = sorted(sources.needed(proofs, [_CHECKER]))
    values = {
        "version": verify.__version__,
        "shape": shape,
        "field": field,
        "modulus": show(field.modulus),
        "field_term": terms.field_term(field),
        "width": terms.entry_width(field.q),
        "bits": terms.table_bits(field.q, shape.operations),
        "parts": _parts(shape, words),
        "theorems": theorems,
        "steps": _steps(theorems),
        "addable": terms.rows_term(theorems.addable or [], field.q),
        "requirements": {module: sources.required(proofs[module]) for module in modules},
        "checker": _CHECKER,
        "prefix": sources.PREFIX,
        "closed": library.CLOSED,
        "how_to_install": installation.HOW_TO_INSTALL,
        "understood": json.dumps(origin.understood),  # one line of ASCII, which cannot leave its block of code
        "digest": origin.digest,
    }
    written = {name: _rendered(name, values) for name in (f"{MODULE}.v", "Makefile", "README.md")}
    return written | {f"{module}.v": proofs[module] for module in modules}
