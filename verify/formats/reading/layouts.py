"""Plain numbers can be laid out in several ways. This finds those that fit, and undoes each."""

import itertools
import math
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from verify.algebra import Extension, Field
from verify.algebra.field import conway, conway_root, to_digits
from verify.algebra.polynomial import from_flint, to_flint
from verify.errors import shown
from verify.formats.contents import (
    BAND,
    BARE,
    BLANK,
    JOINED,
    MATRIX,
    TITLE,
    Collector,
    Contents,
    Rows,
    Style,
    refuse_too_many,
)
from verify.formats.notation import HEXADECIMAL, is_digits
from verify.formats.refusals import Refusal, hint, hint_without_value

LAYOUTS = ("rows", "digits", "integers", "hex", "exponents", "flat", "abreast", "columns", "lifted")
PACKED = ("integers", "hex", "exponents")  # each number is a whole row
TURNED = ("columns", "lifted")  # the file's matrices are not those of the codewords
MAX_EXPONENT_ORDER = 2**40  # up to here every Conway polynomial is tabulated

_NUMBER_IN_BASE = {10: re.compile("[0-9]{1,4000}"), 16: HEXADECIMAL}


class Setting(NamedTuple):
    """What is known before the layout is."""

    field: Field
    k: int | None
    n: int | None
    received: bool


def _runs_of_digits(contents: Contents) -> list[str]:
    return [text for text in contents.rows.texts if len(text) > 1 and is_digits(text)]


def fitting(contents: Contents, setting: Setting) -> list[str]:
    """The layouts that the rows may be in, the likeliest first."""
    q = setting.field.q
    _, k, n, received = setting
    if not len(contents.rows):
        return ["rows"]
    widths = [len(text) for text in contents.rows.typical]
    has_n_rows_of_digits = q <= 10 and set(widths) == {n} and bool(_runs_of_digits(contents))
    if n == len(widths) and not has_n_rows_of_digits:
        return ["rows"]
    if contents.in_codewords or (received and contents.style == Style.NONE):
        return ["digits"] if len(widths) == 1 and q <= 10 and _runs_of_digits(contents) else ["rows"]

    runs = _runs_of_digits(contents)
    is_padded = any(run[0] == "0" for run in runs)
    are_digits = q <= 10 and all(len(run) in widths and int(max(run)) < q for run in runs)
    found = []
    if k and n and k > 1 and n != widths[0] and k * n in (len(widths), sum(widths) if runs else 0):
        found.append("flat")
    if runs and max(widths, default=0) > 1 and (is_padded or (are_digits and n in (None, widths[0], sum(widths)))):
        found.append("digits")
    elif received and len(widths) == 1 and are_digits:
        return ["digits"]
    has_large_numbers = any(is_digits(text) and (len(text) > 9 or int(text) >= q) for text in contents.rows.texts)
    is_a_short_row = received and "0" in contents.rows.texts
    if n and len(widths) < n and has_large_numbers and not is_padded and not is_a_short_row:
        found.append("integers")
    return found if found and q <= 10 else [*found, "rows"]


RowsOf = Callable[[list[str]], Iterable[Iterable[str]]]


def as_one_codeword_a_line(contents: Contents, rows: Rows, kind: str) -> Contents:
    if contents.titles and contents.titles.joins_lines:
        raise Refusal("each line is a codeword, but a column gives several the same label", contents.rows.mark(1))
    return contents.changed(rows=rows, kind=f"one codeword a line, {kind}", in_codewords=True)


def _one_codeword_a_line(contents: Contents, kind: str, rows_of: RowsOf, received: bool) -> Contents:
    rows = contents.rows
    usual = len(rows.typical)
    may_differ = received or contents.style == Style.LISTED
    codewords = Collector()
    for place, (entries, mark, _) in enumerate(rows):
        if len(entries) != usual and not may_differ:
            cause = f"{len(entries)} numbers, but other lines have {usual}"
            if place == 0:
                raise Refusal(cause, mark, [hint("if this is a header", skip=contents.line(mark))])
            raise Refusal(f"{cause}; the file may be truncated" if place == len(rows) - 1 else cause, mark)
        cut = MATRIX
        try:
            for coordinates in rows_of(entries):
                codewords.add(coordinates, mark, cut)
                cut = JOINED
        except Refusal as refusal:
            raise Refusal(refusal.cause, mark) from None
    return as_one_codeword_a_line(contents, codewords.finished(), kind)


def _conway_extension(field: Field, n: int) -> Extension:
    """GF(q^n) with its Conway generator as the root. That is the one whose norm is the Conway generator of GF(q)."""
    _, with_exponents = to_flint(field, conway(field.p, field.degree * n)).factor()
    factors = [from_flint(field, factor) for factor, _ in with_exponents]
    norm = conway_root(field)
    constant_term = norm if n % 2 == 0 else field.neg(norm)
    return Extension(field, next(tuple(factor) for factor in factors if factor[0] == constant_term))


def lengths_for_packed_rows(contents: Contents, q: int, base: int) -> list[int]:
    """The least n with which every number is a row."""
    digits = _NUMBER_IN_BASE[base]
    largest = max((int(text, base) for text in contents.rows.texts if digits.fullmatch(text)), default=1)
    return [math.floor(math.log(max(largest, 1), q) + 1e-9) + 1]


def _packed(contents: Contents, layout: str, setting: Setting) -> Contents:
    field, _, n, received = setting
    base = 16 if layout == "hex" else 10
    if n is None:
        lengths = lengths_for_packed_rows(contents, field.q, base)
        raise Refusal(f"--layout {layout} needs the length of the rows", hints=[hint_without_value("-n", "n", lengths)])
    size = field.q**n
    if layout == "exponents" and size > MAX_EXPONENT_ORDER:
        raise Refusal("--layout exponents is limited to q^n <= 2^40")
    refuse_too_many(len(contents.rows.entries) * n)
    extension = _conway_extension(field, n) if layout == "exponents" else None
    digits = _NUMBER_IN_BASE[base]

    def row(text: str) -> Iterable[str]:
        number = int(text, base) if digits.fullmatch(text) else -1
        if not 0 <= number < size:
            what = "an exponent" if extension else f"a vector of {field}^{n}"
            raise Refusal(f"{shown(text)} is not {what}, which is a number below {field.q}^{n}")
        if extension:
            return map(str, extension.vector(extension.power(extension.root, number)))
        return map(str, to_digits(number, field.q, n))

    kind = "rows as exponents" if extension else f"rows as base-{field.q} integers"
    return _one_codeword_a_line(contents, kind, lambda entries: map(row, entries), received)


def digits_apart(contents: Contents) -> Contents:
    """Each line as one row, with an entry for each digit."""
    return contents.changed(rows=contents.rows.characters_apart())


def has_runs_of_digits(contents: Contents, field: Field) -> bool:
    return field.q <= 10 and any(len(text) > 1 and text.isdigit() for text in contents.rows.typical)


def _digits(contents: Contents, setting: Setting) -> Contents:
    widths = [len(text) for text in contents.rows.typical]
    cuts = contents.rows.cuts
    is_listed = contents.style in (Style.NONE, Style.LISTED)
    has_blocks_of_lines = (cuts == JOINED).any() and (cuts[1:] >= BLANK).any()
    if len(widths) == 1 or setting.n == sum(widths):
        return digits_apart(contents)
    if setting.n is None and not is_listed:
        if has_blocks_of_lines or len(set(widths)) > 1:
            return digits_apart(contents)
        hints = [hint("for a row", n=sum(widths)), hint("for a codeword", n=widths[0])]
        raise Refusal("a line may be one row or one codeword", contents.rows.mark(0), hints)
    refuse_too_many(contents.rows.characters())
    return _one_codeword_a_line(contents, "rows as digits", list, setting.received)


def flat(contents: Contents, setting: Setting) -> Contents:
    if has_runs_of_digits(contents, setting.field):
        contents = digits_apart(contents)
    entries = len(contents.rows.typical)
    if not entries:
        return contents
    if setting.n:
        width = setting.n
    elif setting.k:
        width = math.ceil(entries / setting.k)
    else:
        heights = [k for k in range(2, math.isqrt(entries) + 1) if entries % k == 0]
        raise Refusal(
            "--layout flat needs the size of a codeword", hints=[hint_without_value("-k or -n", "k", heights)]
        )
    if entries % width == 0 and (contents.rows.lengths() == entries).all():
        return as_one_codeword_a_line(contents, contents.rows.folded(width), "flat")

    def rows_of(line: list[str]) -> list[list[str]]:
        return [line[start : start + width] for start in range(0, len(line), width)]

    return _one_codeword_a_line(contents, "flat", rows_of, setting.received)


def side_of_flat_squares(contents: Contents) -> int | None:
    """k, if the file is one list of lists with k^2 entries each, as a spread set may be."""
    if contents.in_codewords or contents.style in BARE or len(contents.starts(BLANK)) != 1:
        return None
    side = math.isqrt(len(contents.rows.typical))
    return side if side > 1 and side**2 == len(contents.rows.typical) else None


def laid_out(contents: Contents, layout: str, setting: Setting) -> Contents:
    """With one entry for each coordinate."""
    if layout in ("rows", *TURNED) or not len(contents.rows):
        return contents
    if layout == "digits":
        return _digits(contents, setting)
    if layout == "flat":
        return flat(contents, setting)
    return _packed(contents, layout, setting)


class _Line(NamedTuple):
    blocks: list[list[str]]
    mark: int


def band_heights(contents: Contents) -> list[int]:
    """In lines."""
    cuts = contents.rows.cuts
    starts_a_band = cuts[cuts >= MATRIX] == BAND if contents.codewords_on_lines else cuts >= TITLE
    later_starts = np.flatnonzero(starts_a_band[1:]) + 1
    return np.diff(later_starts, prepend=0, append=len(starts_a_band)).tolist()


def _lines(contents: Contents, width: int) -> list[_Line]:
    lines: list[_Line] = []
    for entries, mark, cut in contents.rows:
        if not contents.codewords_on_lines:
            filled = [entry for entry in entries if entry]
            lines.append(_Line([filled[start : start + width] for start in range(0, len(filled), width)], mark))
        elif cut >= MATRIX:
            lines.append(_Line([entries], mark))
        else:
            lines[-1].blocks.append(entries)
    return lines


def one_after_another(contents: Contents, width: int, height: int | None) -> Contents:
    """Each matrix is `width` entries wide. Where nothing marks the bands, each has `height` lines."""
    lines = _lines(contents, width)
    heights = band_heights(contents)
    if height and (height == 1 or len(heights) == 1):
        heights = [height] * -(-len(lines) // height)

    codewords = Collector()
    for start, stop in itertools.pairwise(itertools.accumulate(heights, initial=0)):
        band = lines[start:stop]
        count = len(band[0].blocks)
        for line in band:
            if len(line.blocks) != count:
                raise Refusal(f"{len(line.blocks)} rows stand side by side here, but {count} above", line.mark)
        for column in range(count):
            for number, line in enumerate(band):
                codewords.add(line.blocks[column], line.mark, JOINED if number else MATRIX)
    return contents.changed("they stand side by side", rows=codewords.finished(), codewords_on_lines=False)
