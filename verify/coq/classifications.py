"""The certificate of a classification of partial spreads.

For each listed code and each k-space that can be added to it, it has a collineation that carries the two to a listed
code. By induction on the size, no class is then missing. Equivalent codes have equivalent codes with one codeword more
or less, and in small spaces that tells all classes apart.
"""

import itertools
import textwrap
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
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
from verify.groups import Collineation

MAX_SPACES = 12_000
MAX_CLASSES = 3000
MAX_MAPS = 100_000
MAX_TOLD_APART = 200  # classes

_ROWS_IN_A_PART = 500


class ListedCode(NamedTuple):
    maximal: bool
    codewords: list[Matrix]


@dataclass(frozen=True)
class Listing:
    """All that the files follow from.

    `maps` has a list for the empty code and for each class, with a map for each space that can be added. If so many
    `rounds` show that the classes are different, it then has a list for each class, with one for each codeword removed.
    """

    field: Field
    k: int
    n: int
    up_to: int | None
    classes: list[ListedCode]
    maps: list[list[str]]
    rounds: int = 0
    version: str = verify.__version__

    @property
    def title(self) -> str:
        sizes = f" of size up to {self.up_to}" if self.up_to else ""
        count = f"{'Exactly' if self.rounds else 'At most'} {len(self.classes)}"
        return f"{count} classes of partial {self.k}-spreads of GF({self.field.q})^{self.n}{sizes}"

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
        checkers = ["CertifyCorrect", "Classification", *["Inequivalence"] * bool(self.rounds)]
        return texts_of("classification/", self.field, checkers, values, is_for_make)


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


def _rounds_that_tell_apart(up: list[set[int]], down: list[set[int]]) -> int:
    """Each round colours a code by the colours of its neighbours, as `refined` does. It is 0 if some stay alike."""
    colours = [0] * len(up)
    for rounds in itertools.count(1):
        seen = [
            (colour, {colours[other] for other in above}, {colours[other] for other in below})
            for colour, above, below in zip(colours, up, down, strict=True)
        ]
        refined = [seen.index(each) for each in seen]
        if len(set(refined)) == len(refined):
            return rounds
        if refined == colours:
            break
        colours = refined
    return 0


def listing_for(question: Question, progress: Callable[[str], None]) -> Listing:
    from verify.kernels import subspaces

    classifier = question.classifier
    field = classifier.field
    found = classify(question.q, question.k, question.n, up_to=question.largest)
    codes = [subspaces.numbers(each.code.stack, question.k)[:, 0].tolist() for each in found]
    with_the_empty: list[list[int]] = [[], *codes]
    addable: list[list[int]] = [
        [] if len(code) == question.largest else classifier.node(code, 1).addable.tolist() for code in with_the_empty
    ]
    if len(found) > MAX_CLASSES or sum(map(len, addable)) > MAX_MAPS:
        raise InputError(f"this classification is above the limit of {MAX_CLASSES:,} classes or {MAX_MAPS:,} maps")
    targets = {}
    for place, code in enumerate(codes):
        form, to_the_form = classifier.canonical(code)
        targets[form.array.tobytes()] = place, to_the_form.inverse(field)

    width = terms.entry_width(field.q)

    def written(code: list[int]) -> str:
        place = len(codes)  # that of the empty code
        collineation = Collineation(0, matrix.identity(question.n))
        if code:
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
    listing = Listing(field, question.k, question.n, question.largest, classes, maps)
    is_cut_short = any(each.code.size == question.largest and not each.maximal for each in found)
    if len(found) > MAX_TOLD_APART or is_cut_short:
        return listing

    def places(lists: list[list[str]]) -> list[set[int]]:
        return [{int(each[-4 * width :]) for each in its} for its in lists]

    down = [[written([other for other in code if other != removed]) for removed in code] for code in codes]
    rounds = _rounds_that_tell_apart(places(maps[1:] + maps[:1]), places([*down, []]))
    return replace(listing, maps=maps + down, rounds=rounds) if rounds else listing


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
