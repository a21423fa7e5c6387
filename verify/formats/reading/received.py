"""The contents of a file as received spaces: any number of matrices, each of any height."""

from typing import NamedTuple

from verify.algebra import Field, Matrix
from verify.formats.as_read import StatedPolynomial
from verify.formats.contents import Contents
from verify.formats.reading import construction, fields, harmless, remarks
from verify.formats.reading.layouts import TURNED, Setting
from verify.formats.reading.matrices import as_meant, rows_over
from verify.formats.reading.readings import Reading, only_reading
from verify.formats.refusals import Options, Refusal
from verify.formats.rows import BLANK, TITLE


class Received(NamedTuple):
    """`understood` tells the user how they were read."""

    field: Field
    matrices: list[Matrix]
    understood: str
    polynomials: tuple[StatedPolynomial, ...]


def _refuse_another_k(contents: Contents, k: int | None, remarked: list[remarks.Remark]) -> None:
    """The k of the code does not limit the received spaces. But a file that gives another is meant for another code."""
    fields.given(contents, "k", k)
    for remark in remarked:
        if remark.is_bare and k not in (None, remark.value):
            raise Refusal(f"this says k = {remark.value}, but the code has k = {k}", remark.aside.mark)


def received_in(contents: Contents, options: Options, name: str) -> Received:
    if not (len(contents.rows) or contents.rows.empties):
        raise harmless.why_no_rows(contents, "there is no matrix in it; [] is the zero space")
    if contents.group:
        raise Refusal("the generators of a group have no meaning among received spaces", contents.group.rows.mark(0))
    remarked = remarks.remarks_in(contents)
    field = fields.chosen_field(contents, options, remarked.q).field
    _refuse_another_k(contents, options.k, remarked.k)
    n = fields.given(contents, "n", options.n)
    harmless.refuse_statements_and_lines_of_data(contents, field)

    def finish(laid_out: Contents) -> Reading:
        rows = rows_over(field, laid_out, None if options.layout in TURNED else n)
        starts = laid_out.starts(TITLE if laid_out.has_captions else BLANK)
        matrices = as_meant(laid_out, rows, starts, options.layout)
        if matrices.rows.shape[1] != n:
            raise Refusal(f"the vectors have length {matrices.rows.shape[1]}, but n is {n}")
        return Reading(laid_out, matrices)

    if len(contents.rows):
        reading = only_reading(contents, Setting(field, None, n, received=True), options.layout, finish)
        as_read = reading.contents
        matrices = reading.matrices.listed()
        first = reading.matrices.first_shown()
    else:
        as_read = contents
        matrices = [[] for _ in contents.rows.empties]
        first = "[]"
    harmless.refuse_vectors(contents, field, n)
    count = "1 matrix," if len(matrices) == 1 else f"{len(matrices):,} matrices, the first"
    notes = [*harmless.passed_over(contents), *as_read.notes]
    over = "" if field.is_conway else f" over {field}"
    understood = "; ".join([f"{name} as {as_read.kind}{over}: {count} {first}", *notes])
    return Received(field, matrices, understood, construction.polynomials_in(contents))
