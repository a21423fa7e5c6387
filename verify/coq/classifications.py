"""The certificate of a classification of partial spreads.

For each listed code and each k-space that can be added to it, it has a collineation that carries the two to a listed
code. By induction on the size, no class is then missing.
"""

import textwrap
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import verify
from verify.algebra import Field, Matrix, gaussian_binomial, matrix
from verify.coq import terms
from verify.coq.certificate_files import refuse_changed_files, reserved, texts_of, write_certificate
from verify.coq.certify import prove
from verify.coq.installation import HOW_TO_INSTALL, CoqFailed, CoqTooSlow, CoqUnusable
from verify.errors import InputError, ToolFailure
from verify.geometry.classification import Question, classify

MAX_SPACES = 12_000
MAX_CLASSES = 3000
MAX_MAPS = 100_000

_ROWS_IN_A_PART = 500


class ListedCode(NamedTuple):
    maximal: bool
    codewords: list[Matrix]


@dataclass(frozen=True)
class Listing:
    """All that the files follow from. `maps` has a list for the empty code, and one for each class."""

    field: Field
    k: int
    n: int
    up_to: int | None
    classes: list[ListedCode]
    maps: list[list[str]]
    version: str = verify.__version__

    @property
    def title(self) -> str:
        sizes = f" of size up to {self.up_to}" if self.up_to else ""
        return f"At most {len(self.classes)} classes of partial {self.k}-spreads of GF({self.field.q})^{self.n}{sizes}"

    def _parts(self) -> list[list[str]]:
        lines = []
        for maximal, codewords in self.classes:
            written = "; ".join(terms.rows_term(codeword, self.field.q) for codeword in codewords)
            lines.append(f"({str(maximal).lower()}, [:: {written}])")
        length = max(1, _ROWS_IN_A_PART // (self.k * max(len(each.codewords) for each in self.classes)))
        return [lines[start : start + length] for start in range(0, len(lines), length)]

    def texts(self, is_for_make: bool = True) -> dict[str, str]:
        counts = "; ".join(str(len(maps)) for maps in self.maps)
        values: dict[str, Any] = {
            "version": self.version,
            "title": self.title,
            "listing": self,
            "is_a_classification": True,
            "bits": terms.table_bits(self.field.q, 10**9),
            "parts": self._parts(),
            "maps": [each for maps in self.maps for each in maps],
            "counts": textwrap.fill(counts, width=110, subsequent_indent="  "),
        }
        return texts_of("classification/", self.field, ["CertifyCorrect", "Classification"], values, is_for_make)


def refuse_if_out_of_reach(question: Question) -> None:
    if question.distance != 2 * question.k:
        raise InputError("--certify is for partial spreads, so the distance must be 2k")
    if question.smallest > 1:
        raise InputError("--certify proves the classes of all sizes up to one; give --up-to in place of --size")
    too_large = "this classification is too large to certify"
    if gaussian_binomial(question.n, question.k, question.q) > MAX_SPACES:
        raise InputError(f"{too_large}: the {question.k}-spaces are above the limit of {MAX_SPACES:,}")
    if question.classifier.estimated_classes(question.largest or float("inf")) > MAX_CLASSES:
        raise InputError(f"{too_large}: by an estimate its classes are above the limit of {MAX_CLASSES:,}")


def _as_coq_lists_it(form: Matrix) -> list[tuple[int, list[int]]]:
    """A key that sorts k-spaces as `all_words` has them."""
    return [(matrix.leading_column(row), row) for row in reversed(form)]


def listing_for(question: Question, progress: Callable[[str], None]) -> Listing:
    from verify.kernels import subspaces

    classifier = question.classifier
    field = classifier.field
    found = classify(question.q, question.k, question.n, up_to=question.largest)
    codes = [subspaces.numbers(each.code.stack, question.k)[:, 0].tolist() for each in found]
    with_the_empty: list[list[int]] = [[], *codes]
    addable = [[] if len(code) == question.largest else classifier.node(code, 1).addable.tolist() for code in with_the_empty]
    if len(found) > MAX_CLASSES or sum(map(len, addable)) > MAX_MAPS:
        raise InputError(f"this classification is above the limit of {MAX_CLASSES:,} classes or {MAX_MAPS:,} maps")
    targets = {}
    for place, code in enumerate(codes):
        form, to_the_form = classifier.canonical(code)
        targets[form.array.tobytes()] = place, to_the_form.inverse(field)

    width = terms.entry_width(field.q)

    def written(code: list[int]) -> str:
        form, to_the_form = classifier.canonical(code)
        place, from_the_form = targets[form.array.tobytes()]
        collineation = to_the_form.then(from_the_form, field)
        numbers = [collineation.frobenius, *(entry for row in collineation.matrix for entry in row)]
        return "".join(f"{number:0{width}}" for number in numbers) + f"{place:0{4 * width}}"

    maps = []
    for code, spaces in zip(with_the_empty, addable, strict=True):
        progress(f"finding the maps for the codes of size {len(code)}")
        spaces.sort(key=lambda space: _as_coq_lists_it(classifier.forms[space].tolist()))
        maps.append([written([*code, space]) for space in spaces])
    classes = [ListedCode(each.maximal, each.code.array.tolist()) for each in found]
    return Listing(field, question.k, question.n, question.largest, classes, maps)


def certify_listing(listing: Listing, out: Path, seconds: float, progress: Callable[[str], None]) -> str:
    """Write the folder. Returns why Coq has not checked it, or nothing if it has."""
    files = listing.texts()
    with reserved(out):
        write_certificate(out, files)
        try:
            prove(listing.texts(is_for_make=False), time.monotonic() + seconds, progress)
        except CoqUnusable as failure:
            return f"{failure}. {HOW_TO_INSTALL}"
        except CoqTooSlow:
            return "the time ran out; give more --seconds, or run make in the folder"
        except CoqFailed as failure:
            raise ToolFailure(f"Coq rejected the certificate in {out}, which proves nothing: {failure}") from None
        refuse_changed_files(out, files)
    return ""
