"""Parts to `Contents`: each becomes rows or an aside."""

import re
from collections.abc import Iterable

from verify.formats import dialects
from verify.formats.cells import is_row, split_row
from verify.formats.contents import Aside, Contents, Declarations, Role, Style
from verify.formats.parsing.tokens import Token
from verify.formats.parsing.typesetting import BREAK, GONE
from verify.formats.parsing.values import Matrices, Matrix, Part, Row
from verify.formats.refusals import Locate
from verify.formats.rows import BAND, BLANK, JOINED, TITLE, WIDE, WORD, Collector

_SAMPLE = 200  # lines
_AFTER_BLANK_LINES = (JOINED, BLANK, WIDE)
_GAPS_GENERATOR = re.compile(rf"z ?= ?(Z\({dialects.ORDER}\))")  # as Display prints it
_LABELS = (
    r"(?![lIoO])[A-Za-z_]+\d+:?",  # V12; but l and O are slips for 1 and 0
    r"\d+[:)]",
    r"[A-Za-z]",
    r"(?:[A-Za-z_]{2,}+,)++0,1,2(?:,\d++)*+",  # the titles of columns
)
_LABEL = re.compile("|".join(_LABELS))


class _Sorter:
    def __init__(self, said: Declarations, hexadecimal: bool, role_of_text: Role) -> None:
        self._said = said
        self._hexadecimal = hexadecimal
        self._role_of_text = role_of_text
        self._rows = Collector()
        self._asides: list[Aside] = []

        # What has come since the last row.
        self._cut = WORD
        self._blank_lines = 0
        self._gaps_generator = ""

        # What has been seen of the file's form.
        self._style = Style.NONE
        self._matrices = 0
        self._matrices_on_lines = 0
        self._has_a_list = False
        self._has_headings = False
        self._has_captions = False
        self._second_list: int | None = None
        self._titles: list[str] = []
        self._sample: list[str] = []

    def add(self, parts: Iterable[Part]) -> None:
        after_a_displayed_row = False
        for part in parts:
            if isinstance(part, Token):
                self._token(part, after_a_displayed_row)
            elif isinstance(part, Matrices):
                self._list(part)
            elif isinstance(part, Matrix):
                self._note_data_after_a_list(part.start)
                self._matrix(part)
            else:
                self._row(split_row(part.text), part.start, Style.DISPLAYED if part.displayed else Style.LISTED)
            after_a_displayed_row = isinstance(part, Row) and part.displayed

    def _token(self, token: Token, after_a_displayed_row: bool) -> None:
        if token.kind == "plain":
            self._plain_lines(token)
        elif token.kind == "line":
            self._line(token.text, token.start)
        elif token.kind == "text":
            self._set_aside(token.text, token.start)
        elif token.kind == "heading":
            self._cut = WORD
            self._has_headings = True
        elif BREAK in token.text or (after_a_displayed_row and "," in token.text):
            self._cut = WORD

    def _note_data_after_a_list(self, mark: int) -> None:
        if self._has_a_list and self._second_list is None:
            self._second_list = mark

    def _row(self, entries: list[str], mark: int, style: Style) -> None:
        if self._has_a_list:
            self._note_data_after_a_list(mark)
        if self._gaps_generator:
            entries = [entry.replace("z", self._gaps_generator) for entry in entries]
        if self._blank_lines:
            self._cut = max(self._cut, _AFTER_BLANK_LINES[min(self._blank_lines, 2)])
            self._blank_lines = 0
        self._rows.add(entries, mark, self._cut)
        self._cut = JOINED
        self._style = style

    def _matrix(self, matrix: Matrix) -> None:
        if not matrix.rows:
            self._rows.add_matrix_without_rows()
        cut = BAND if self._blank_lines else WORD
        for row in matrix.rows:
            self._rows.add(split_row(row.text), row.start, cut)
            cut = JOINED
        self._cut = WORD
        self._blank_lines = 0
        self._matrices += 1
        self._matrices_on_lines += matrix.is_a_line

    def _list(self, found: Matrices) -> None:
        if len(self._rows) and self._second_list is None:
            self._second_list = found.start
        self._has_a_list = True
        for matrix in found.matrices:
            self._matrix(matrix)
        if found.regular:
            _, k, n = found.regular.numbers.shape
            self._rows.add_array(found.regular.numbers.reshape(-1, n), found.regular.marks, k)
            self._cut = WORD

    def _plain_lines(self, token: Token) -> None:
        lines = token.text.split("\n")[:-1]
        if len(self._sample) < _SAMPLE:
            self._sample += lines[:_SAMPLE]
        with_commas = Style.COMMAS
        with_spaces = Style.SPACES
        mark = token.start
        for line in lines:
            bare = line.strip(", \t")
            if not bare:
                self._blank_lines += 1
            elif "," in bare:
                self._row(bare.split(","), mark, with_commas)
            else:
                self._row(bare.split(), mark, with_spaces)
            mark += len(line) + 1

    def _is_row(self, text: str) -> bool:
        return is_row(split_row(text), self._said.generators, self._hexadecimal)

    def _line(self, raw: str, mark: int) -> None:
        if BREAK in raw:
            self._cut = WORD
        line = raw.replace('"', "").replace("'", "").strip().strip(",; \t")
        rows = line.split(";")
        if not line:
            self._cut = max(self._cut, TITLE)
            self._blank_lines += GONE not in raw and BREAK not in raw
        elif generator := _GAPS_GENERATOR.fullmatch(line):
            self._gaps_generator = generator[1]
            self._cut = max(self._cut, TITLE)
            self._has_captions = True
        elif len(rows) > 1 and all(self._is_row(row) and len(split_row(row)) > 1 for row in rows):
            self._note_data_after_a_list(mark)
            self._matrix(Matrix(mark, [Row(row, mark) for row in rows]))
        elif self._is_row(line) and (self._hexadecimal or not _LABEL.fullmatch(line)):
            self._row(split_row(line), mark, Style.COMMAS if "," in line or ";" in line else Style.SPACES)
            if len(self._sample) < _SAMPLE:
                self._sample.append(line)
        else:
            self._set_aside(raw.strip(), mark)

    def _set_aside(self, text: str, mark: int) -> None:
        self._asides.append(Aside(self._role_of_text, text, mark))
        self._cut = max(self._cut, TITLE)
        if not len(self._rows):
            self._titles = split_row(text)

    def contents(self, locate: Locate) -> Contents:
        return Contents(
            rows=self._rows.finished(),
            kind="lists" if self._matrices or self._has_a_list else "rows",
            locate=locate,
            style=self._style,
            in_words=self._has_a_list or self._has_headings or self._matrices > 1,
            words_on_lines=self._matrices == self._matrices_on_lines > 1,
            has_captions=self._has_captions,
            titles=tuple(title.strip() for title in self._titles),
            sample=tuple(self._sample),
            second_list=self._second_list,
            declarations=self._said,
            asides=tuple(self._asides),
        )


def sorted_out(
    parts: Iterable[Part], said: Declarations, locate: Locate, hexadecimal: bool, role_of_text: Role
) -> Contents:
    sorter = _Sorter(said, hexadecimal, role_of_text)
    sorter.add(parts)
    return sorter.contents(locate)
