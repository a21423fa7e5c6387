"""From rows of text to matrices over the field."""

import re
from typing import NamedTuple

import numpy as np

from verify.algebra import Field
from verify.errors import shown
from verify.formats.cells import HEXADECIMAL
from verify.formats.contents import Contents, Style
from verify.formats.reading import entries
from verify.formats.reading.layouts import TURNED, lengths_for_packed_rows
from verify.formats.refusals import Hint, Refusal, hint, hint_without_value
from verify.formats.rows import MAX_LENGTH, Array

_LONGEST_SHOWN = 90  # characters


class Matrices(NamedTuple):
    """Matrices of any heights, as they were read.

    Attributes:
        rows: Those of all of them.
        starts: The first row of each.
        places: The same among the rows of the file, which differ for --layout columns.
    """

    rows: Array
    starts: list[int]
    places: list[int]

    def heights(self) -> Array:
        return np.diff(self.starts, append=len(self.rows))

    def listed(self) -> list[list[list[int]]]:
        rows = self.rows.tolist()
        return [rows[start:stop] for start, stop in zip(self.starts, [*self.starts[1:], len(rows)], strict=True)]

    def are_in_echelon_form(self) -> bool:
        """Every row starts with a 1, further right than the row above it."""
        leads = (self.rows != 0).argmax(axis=1)
        follows_a_row = ~np.isin(np.arange(len(self.rows)), self.starts)
        moves_right = np.diff(leads, prepend=0) > 0
        return bool((self.rows[np.arange(len(leads)), leads] == 1).all() and moves_right[follows_a_row].all())

    def first_shown(self) -> str:
        rows = self.rows[: self.heights()[0]][:_LONGEST_SHOWN, :_LONGEST_SHOWN].tolist()
        text = " / ".join(" ".join(map(str, row)) for row in rows)
        return f"[{text[:_LONGEST_SHOWN]}{' ...' if len(text) > _LONGEST_SHOWN else ''}]"


def _hints_at_packed_rows(contents: Contents, field: Field, n: int | None) -> list[Hint]:
    texts = contents.rows.texts
    if contents.in_words or not all(map(HEXADECIMAL.fullmatch, texts)):
        return []
    if sum(not text.isdigit() for text in texts) > 1:
        (length,) = lengths_for_packed_rows(contents, field.q, 16)
        flags = "--layout hex" if n else "-n and --layout hex"
        return [Hint(f"{flags} (for rows as hexadecimal numbers)", ({"n": n or length, "layout": "hex"},))]
    if n is None and 2 * sum(len(text) > 9 or int(text, 16) >= field.q for text in texts) > len(texts):
        lengths = lengths_for_packed_rows(contents, field.q, 10)
        return [hint_without_value("-n (for one word a line as base-q integers)", "n", lengths)]
    return []


def _uneven(contents: Contents, odd: Array, usual: int, n: int | None) -> Refusal:
    lengths = contents.rows.lengths()
    first = int(odd[0])
    cause = f"this row has {lengths[first]} entries, but " + (f"n is {n}" if n else f"the others have {usual}")
    hints = []
    if 0 < first == len(lengths) - 1:
        cause += "; the file may be truncated"
    elif first == 0 and odd[-1] < len(lengths) // 2 and contents.style != Style.NONE:
        line = contents.line(int(contents.rows.marks[odd[-1]]))
        hints.append(hint("if the file starts with a header", skip=line))
    return Refusal(cause, contents.rows.mark(first), hints)


def rows_over(field: Field, contents: Contents, n: int | None) -> Array:
    """All rows, which must have one length."""
    lengths = contents.rows.lengths()
    commonest = lengths[0] if len(lengths) < 3 else np.bincount(np.minimum(lengths, MAX_LENGTH + 1)).argmax()
    usual = n or int(commonest)
    if not 0 < usual <= MAX_LENGTH:
        raise Refusal(f"n must be from 1 to the limit of {MAX_LENGTH}, not {shown(usual)}")
    try:
        odd = np.flatnonzero(lengths != usual)
        if len(odd):
            raise _uneven(contents, odd, usual, n)
        return entries.values(contents, field).reshape(-1, usual)
    except Refusal as refusal:
        hints = [*refusal.hints, *_hints_at_packed_rows(contents, field, n)]
        raise Refusal(refusal.cause, refusal.place, hints) from None


def as_meant(contents: Contents, rows: Array, starts: list[int], layout: str | None) -> Matrices:
    """The matrices that those of the file stand for."""
    written = Matrices(rows, starts, starts)
    if layout not in TURNED:
        return written
    heights = written.heights()
    height = int(heights[0])
    odd = np.flatnonzero((heights != height) | (heights == 0))
    if len(odd):
        cause = f"this matrix has {heights[odd[0]]} rows, but the first has {height}"
        raise Refusal(cause, contents.rows.mark(starts[odd[0]]))
    if height + (rows.shape[1] if layout == "lifted" else 0) > MAX_LENGTH:
        raise Refusal(f"n is above the limit of {MAX_LENGTH}")

    matrices = rows[starts[0] :].reshape(len(starts), height, -1)
    if layout == "columns":
        matrices = matrices.transpose(0, 2, 1)
    elif not all(re.fullmatch(r"1|Mod.*|Z\(2\)|.*\^0", scalar) for scalar in contents.declarations.scalars):
        raise Refusal("the matrices are multiplied by a scalar, which changes [I A]; print the products")
    else:
        identities = np.broadcast_to(np.eye(height, dtype=rows.dtype), (len(starts), height, height))
        matrices = np.concatenate([identities, matrices], axis=2)
    count, k, n = matrices.shape
    return Matrices(matrices.reshape(-1, n), list(range(0, count * k, k)), starts)
