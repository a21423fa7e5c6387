"""What can be guessed from bare rows without titles: gaps between blocks, a count, and numbers of rows or columns."""

import re
import statistics
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from verify.formats.contents import BARE, BLANK, MATRIX, MAX_LENGTH, Array, Contents, Rows, Style
from verify.formats.notation import integer_value
from verify.formats.refusals import Hint, hint

_ENTRY = re.compile(r"[^\s,;|]+(?: [+-] [^\s,;|]+)*")
_RULE = re.compile(r"\||\t *\t|[,;] *[,;]")  # a bar, or an empty cell


class Spacing(NamedTuple):
    """The sizes of the parts of a full line, in entries and in characters without the spaces. Empty if it has one."""

    entries: tuple[int, ...] = ()
    characters: tuple[int, ...] = ()

    @property
    def block(self) -> int | None:
        """The number of entries in a part, if all have the same."""
        return self.entries[0] if len(set(self.entries)) == 1 else None


def _is_wide(place: int, lines: list[list[re.Match[str]]]) -> bool:
    """Whether the gap before this entry is wider than any that aligning columns would leave."""

    def least_gap(before: int) -> int:
        return min(line[before].start() - line[before - 1].end() for line in lines)

    def least_step(before: int) -> int:
        return min(line[before].end() - line[before - 1].end() for line in lines)

    places = range(1, min(len(lines[0]), 100))
    is_wider = least_gap(place) > min(map(least_gap, places))
    return is_wider and least_step(place) > statistics.median_low(map(least_step, places))


def spacing_of(contents: Contents) -> Spacing:
    if contents.titles:
        return Spacing(contents.titles.blocks, contents.titles.blocks)
    if contents.style not in BARE:
        return Spacing()
    lines = [list(_ENTRY.finditer(line.replace('"', "")[:2000])) for line in contents.sample[:60]]
    width = max(map(len, lines), default=0)
    full = [line for line in lines if len(line) == width]
    if not 1 < width <= 200:
        return Spacing()

    cuts = [0]
    for place in range(1, width):
        gaps = [line[0].string[line[place - 1].end() : line[place].start()] for line in full]
        if all(map(_RULE.search, gaps)) or (all(len(gap) > 1 for gap in gaps) and _is_wide(place, full)):
            cuts.append(place)
    are_runs_of_digits = all(len(entry[0]) > 1 and entry[0].isdigit() for line in full for entry in line)
    if len(cuts) == 1 and are_runs_of_digits and any(entry[0][0] == "0" for line in full for entry in line):
        cuts = list(range(width))
    if len(cuts) == 1:
        return Spacing()
    parts = [full[0][start:stop] for start, stop in zip(cuts, [*cuts[1:], width], strict=True)]
    return Spacing(tuple(map(len, parts)), tuple(sum(len(entry[0]) for entry in part) for part in parts))


class Counted(NamedTuple):
    """`announced` is 0 if no line counts the codewords."""

    contents: Contents
    announced: int = 0


def without_the_count(contents: Contents) -> Counted:
    rows = contents.rows
    if len(rows) < 3 or contents.in_codewords or contents.titles:
        return Counted(contents)
    last = rows.row(len(rows) - 1)
    # Where rows are single numbers, a count can be told from them only if some are padded with zeros.
    digits = len(last[0]) if len(last) == 1 else 0
    if digits and not any(len(text) > 1 and text[0] == "0" for text in rows.texts):
        return Counted(contents)

    first_ends = rows.ends[: min(len(rows) - 1, 4 * MAX_LENGTH)]
    lone = np.flatnonzero(np.diff(first_ends, prepend=0) == 1)
    characters = np.array([len(text) for text in rows.texts])[rows.entries[first_ends[lone] - 1]]
    if (characters == digits).all():
        return Counted(contents)
    place = int(lone[characters != digits][0])
    count = integer_value(rows.row(place)[0]) or 0
    if count <= (place == 0):
        return Counted(contents)
    follows_squares = place % (digits or len(last) or 1) == 0
    marked_codewords = 1 + int((rows.cuts[place + 2 :] >= BLANK).sum())
    fits = marked_codewords == count or (marked_codewords == 1 and (len(rows) - place - 1) % count == 0)
    if not (follows_squares and fits):
        return Counted(contents)

    codewords = rows.between(place + 1, len(rows))
    group = contents.changed(rows=rows.between(0, place)) if place else contents.group
    return Counted(contents.changed(f"a line announces {count} codewords", rows=codewords, group=group), count)


_NUMBERS_PASSED_OVER = "a column that numbers the rows or codewords was passed over"


class Variant(NamedTuple):
    """One way to take the columns, and the option that would choose it."""

    contents: Contents
    hint: Hint | None = None


def _column(rows: Rows, places: Array) -> Array:
    """The entries at these places as numbers, with -1 for any other."""
    values = [integer_value(text) for text in rows.texts]
    numbers = np.array([value if value is not None and 0 <= value < 10**9 else -1 for value in values])
    return numbers[rows.entries[places]]


def _run_of_numbers(contents: Contents, spacing: Spacing) -> int:
    """The length of the runs if the first column goes 0, 0, 1, 1, .., or 1 if it goes 0, 1, 0, 1, ..; else 0."""
    rows = contents.rows
    if len(rows) < 3 or rows.lengths().min() < 3 or integer_value(rows.row(0)[0]) not in (0, 1):
        return 0
    column = _column(rows, rows.ends - rows.lengths())
    column = column - column[0]
    places = np.arange(len(rows))
    run = int((column != 0).argmax())
    period = int(column.max()) + 1
    is_set_off = spacing.entries[:1] == (1,)
    if run and np.array_equal(column, places // run) and (period > 2 or is_set_off):
        return run
    counts_within_codewords = len(rows) >= 3 * period and contents.starts(BLANK)[:2] in ([0], [0, period])
    return int(period > 1 and np.array_equal(column, places % period) and (is_set_off or counts_within_codewords))


def _without_the_first_column(contents: Contents, run: int) -> Contents:
    rows = contents.rows.without_columns([0])
    if run > 1:
        cuts = np.where(np.arange(len(rows)) % run, rows.cuts, MATRIX).astype(np.int8)
        rows = Rows(rows.texts, rows.entries, rows.ends, rows.marks, cuts)
    return contents.changed(_NUMBERS_PASSED_OVER, rows=rows)


def _ends_in_a_constant(rows: Rows, spacing: Spacing) -> bool:
    """Whether the last column is set off, and has one value throughout."""
    is_a_table = len(rows) > 3 and len(rows.row(0)) > 2 and len(set(rows.lengths().tolist())) == 1
    return spacing.entries[-1:] == (1,) and is_a_table and len(set(_column(rows, rows.ends - 1).tolist())) == 1


def variants(contents: Contents, spacing: Spacing) -> Iterator[Variant]:
    """The ways to take columns that have no titles."""
    rows = contents.rows
    are_bare = contents.style in BARE and contents.kind != "lists" and not contents.in_codewords
    is_an_array = contents.style == Style.NONE and contents.kind != "lists" and not contents.in_codewords
    if contents.titles or len(rows) < 2 or not (are_bare or is_an_array):
        yield Variant(contents)
        return
    first = rows.row(0)
    width = len(rows.row(1))
    numbers = list(map(integer_value, first))
    counts_up = len(first) > 2 and numbers in (list(range(len(first))), list(range(1, len(first) + 1)))
    if counts_up and (len(first) < width or (contents.style == Style.COMMAS and len(first) == width)):
        if len(first) == width:
            yield Variant(contents, hint(layout="rows"))
        below = contents.changed("a line that numbers the columns was passed over", rows=rows.between(1, len(rows)))
        if len(first) == width - 1 and (run := _run_of_numbers(below, Spacing((1, len(first))))):
            below = _without_the_first_column(below, run)
        yield from (Variant(variant.contents, variant.hint or hint(skip=1)) for variant in variants(below, Spacing()))
    elif run := _run_of_numbers(contents, spacing):
        yield Variant(contents, hint(n=width))
        yield Variant(_without_the_first_column(contents, run), hint("if the first column numbers them", n=width - 1))
    elif spacing.entries and _ends_in_a_constant(rows, spacing):
        without = contents.changed("the last column was passed over", rows=rows.without_columns([width - 1]))
        yield Variant(contents, hint(n=width))
        yield Variant(without, hint(f"if column {width} is no coordinate", n=width - 1))
    else:
        yield Variant(contents)
