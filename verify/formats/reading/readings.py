"""Every way to read the rows that fits is tried. If two give different answers, the file is refused."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from verify.formats.contents import Contents
from verify.formats.reading import columns, layouts
from verify.formats.reading.codewords import Matrices
from verify.formats.reading.columns import Spacing, Variant, spacing_of
from verify.formats.reading.layouts import PACKED, Setting
from verify.formats.refusals import Hint, Refusal, hint


class Reading(NamedTuple):
    """`forms` are the spaces of a code, in reduced echelon form; or None for received matrices."""

    contents: Contents
    matrices: Matrices
    forms: Any = None

    def agrees_with(self, other: "Reading") -> bool:
        if self.forms is None:
            return self.matrices.listed() == other.matrices.listed()
        return np.array_equal(self.forms, other.forms)


Finish = Callable[[Contents], Reading]


class _Choice(NamedTuple):
    reading: Reading
    hint: Hint


def _two_readings(first: _Choice, second: _Choice) -> Refusal:
    return Refusal("it can be read in two ways, which differ", hints=[first.hint, second.hint])


def _by_echelon_forms(by_lines: _Choice, by_columns: Reading, bands_are_marked: bool) -> Reading:
    """Of two readings that differ, the one that the file speaks for. If it speaks for neither, it is refused."""
    lines_are_echelon = by_lines.reading.matrices.are_in_echelon_form()
    columns_are_echelon = by_columns.matrices.are_in_echelon_form()
    if bands_are_marked and columns_are_echelon != lines_are_echelon:
        return by_columns if columns_are_echelon else by_lines.reading
    if not bands_are_marked and not columns_are_echelon:
        return by_lines.reading
    raise _two_readings(by_lines, _Choice(by_columns, hint("for codewords side by side", layout="abreast")))


def _blocks_look_like_rows(uncut: Matrices, width: int) -> bool:
    """Cutting gives echelon forms; or nothing speaks for either reading."""
    blocks = uncut.rows.reshape(-1, width)
    if not blocks.any(axis=1).all():
        return False
    count = uncut.rows.shape[1] // width
    by_lines = Matrices(blocks, list(range(0, len(blocks), count)), [])
    by_columns = [uncut._replace(rows=blocks[column::count]) for column in range(count)]
    if by_lines.are_in_echelon_form() or all(each.are_in_echelon_form() for each in by_columns):
        return True
    return not uncut.are_in_echelon_form() and width > uncut.heights().max()


@dataclass(frozen=True)
class _Chooser:
    contents: Contents
    setting: Setting
    layout: str | None
    spacing: Spacing
    finish: Finish

    @property
    def _block_width(self) -> int | None:
        """In coordinates, if bars or gaps part every line into equal blocks."""
        if self.spacing.block and layouts.has_runs_of_digits(self.contents, self.setting.field):
            return self.spacing.characters[0] if len(set(self.spacing.characters)) == 1 else None
        return self.spacing.block

    def _candidates(self) -> Iterator[tuple[Variant, str]]:
        is_settled = self.layout in ("rows", "digits", *PACKED)
        for variant in [Variant(self.contents)] if is_settled else columns.variants(self.contents, self.spacing):
            found = [self.layout] if self.layout else layouts.fitting(variant.contents, self.setting)
            if found == ["rows"] and not self.layout and self.setting.n and self._block_width == self.setting.n:
                found.append("flat")
            for layout in found:
                yield variant, layout

    def _attempt(self, variant: Variant, layout: str) -> Iterator[_Choice]:
        contents = variant.contents
        block = self.spacing.block
        if layout in PACKED and block and block > 1:  # a line may be several codewords
            if self.setting.k != block:
                whole_lines = self.finish(layouts.laid_out(contents, layout, self.setting))
                yield _Choice(whole_lines, hint("for one codeword a line", k=sum(self.spacing.entries)))
            if self.setting.k in (None, block):
                parted = layouts.laid_out(layouts.one_after_another(contents, block, 1), layout, self.setting)
                yield _Choice(self.finish(parted), hint("for codewords side by side", k=block))
        else:
            reading = self.finish(layouts.laid_out(contents, layout, self.setting))
            yield _Choice(reading, variant.hint or hint(layout=layout))

    def _line_by_line(self) -> _Choice:
        found: list[_Choice] = []
        refusals = []
        for variant, layout in self._candidates():
            try:
                for choice in self._attempt(variant, layout):
                    found.append(choice)
            except Refusal as refusal:
                refusals.append(refusal)
                if layout in PACKED and self.spacing.block and self.setting.k is None:
                    refusals[-1] = Refusal(refusal.cause, refusal.place, [*refusal.hints, hint(k=self.spacing.block)])
        if not found:
            raise refusals[0]
        for other in found[1:]:
            if not other.reading.agrees_with(found[0].reading):
                raise _two_readings(found[0], other)
        return found[0]

    def side_by_side(self, width: int) -> Reading:
        contents = self.contents
        if not contents.codewords_on_lines and layouts.has_runs_of_digits(contents, self.setting.field):
            contents = layouts.digits_apart(contents)
        return self.finish(layouts.one_after_another(contents, width, self.setting.k).changed(in_codewords=True))

    def _if_it_reads(self, attempt: Callable[[], Reading]) -> Reading | None:
        try:
            return attempt()
        except Refusal:
            return None

    def _between_lines_and_columns(self, width: int) -> Reading:
        """Each block is known to be a row. A codeword is then a line of blocks, or a column of them."""
        heights = layouts.band_heights(self.contents)
        bands_are_marked = len(heights) > 1 and max(heights) > 1
        try:
            by_lines = self._line_by_line()
        except Refusal:
            by_columns = self._if_it_reads(lambda: self.side_by_side(width))
            if by_columns and (bands_are_marked or by_columns.matrices.are_in_echelon_form()):
                return by_columns
            raise
        if not bands_are_marked and self._speaks_for_lines(by_lines.reading, max(heights), width):
            return by_lines.reading
        by_columns = self._if_it_reads(lambda: self.side_by_side(width))
        if by_columns is None or by_columns.agrees_with(by_lines.reading):
            return by_lines.reading
        return _by_echelon_forms(by_lines, by_columns, bands_are_marked)

    def _speaks_for_lines(self, by_lines: Reading, height: int, width: int) -> bool:
        """Where nothing parts the lines into bands, a column of blocks has this height."""
        columns_are_too_tall = height > width and not self.setting.k
        return height == 1 or columns_are_too_tall or by_lines.matrices.are_in_echelon_form()

    def _rivals(self, width: int) -> list[_Choice]:
        """The readings in which each block is a whole row."""
        narrow = replace(self, setting=self.setting._replace(n=width))
        by_columns = self._if_it_reads(lambda: narrow.side_by_side(width))
        by_lines = self._if_it_reads(lambda: self.finish(layouts.flat(self.contents, narrow.setting)))
        rivals = []
        if by_columns:
            rivals.append(_Choice(by_columns, hint("for codewords side by side", n=width, layout="abreast")))
        if by_lines:
            rivals.append(_Choice(by_lines, hint("for one codeword a line", n=width, layout="flat")))
        return [rival for rival in rivals if rival.reading.matrices.are_in_echelon_form()] or rivals

    def _across_the_gaps(self, width: int) -> Reading:
        """Gaps mostly part blocks, as in [I | A]. But the blocks may look like whole rows themselves."""
        cause = "gaps part each line into what may be rows of their own"
        first_line = self.contents.rows.mark(0)
        try:
            uncut = self._line_by_line().reading
        except Refusal as refusal:
            rivals = self._rivals(width)
            hints = [rival.hint for rival in rivals]
            if rivals and rivals[0].reading.matrices.are_in_echelon_form():
                raise Refusal(cause, first_line, hints) from None
            raise Refusal(refusal.cause, refusal.place, [*refusal.hints, *hints]) from None
        n = uncut.matrices.rows.shape[1]
        if n == width * len(self.spacing.entries) and _blocks_look_like_rows(uncut.matrices, width):
            hints = [rival.hint for rival in self._rivals(width)]
            if hints:
                raise Refusal(cause, first_line, [*hints, hint("for blocks of one row", n=n)])
        return uncut

    def chosen(self) -> Reading:
        n = self.setting.n
        width = len(self.contents.rows.typical) if self.contents.codewords_on_lines else self._block_width
        if self.layout == "abreast":
            if not (n or width):
                raise Refusal("--layout abreast needs -n, since no gaps part the codewords")
            return self.side_by_side(n or width or 0)
        if self.layout or width is None or width < 2:
            return self._line_by_line().reading
        if self.contents.codewords_on_lines or n == width:
            return self._between_lines_and_columns(width)
        if n is None:
            return self._across_the_gaps(width)
        return self._line_by_line().reading


def only_reading(contents: Contents, setting: Setting, layout: str | None, finish: Finish) -> Reading:
    return _Chooser(contents, setting, layout, spacing_of(contents), finish).chosen()
