"""A table whose columns have titles. It is read by them, and nothing about it is guessed."""

import csv
import itertools
import re
import string
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from verify.errors import shown
from verify.formats import dialects
from verify.formats.contents import (
    BARE,
    BLANK,
    JOINED,
    MATRIX,
    TITLE,
    WIDE,
    Aside,
    Collector,
    Contents,
    OddColumn,
    Role,
    Style,
    Titles,
)
from verify.formats.notation import integer_value, is_row, split_row, words_of
from verify.formats.parsing.findings import Findings
from verify.formats.parsing.transcripts import Source
from verify.formats.parsing.typesetting import GONE
from verify.formats.refusals import Refusal

_MOST_LINES_ABOVE = 100
_LONGEST_HEADER = 100_000  # characters
_SEPARATORS = ("\t", ";", ",", "|", " ")
_ROW_NAMES = "(row name)"  # in place of a title that is missing
_NUMBERED = re.compile(r"(\D{0,30}?)[ _\[({]{0,2}(\d{1,4})(?:[ _,.c]|\]\[)?((?<!\d)\d{1,4})?[\])}]?")
_NUMBERS_AS_TITLES = re.compile(r"""(?:[\s"|]*+[A-Za-z#][^,;\t ]*+[,;\t |]++|"?"?[,;\t])++"?(?:0\W++1|1\W++2)""")
_RULE = re.compile(r"[-=+|:,;\s]*+")


class _Column(Enum):
    COORDINATE = auto()
    CODEWORD = auto()  # numbers or names the codewords, or the lines of the table
    ROW = auto()  # numbers the rows of each codeword
    CODE = auto()
    PARAMETER = auto()
    NOTE = auto()
    POSITION = auto()  # of a single entry
    UNKNOWN = auto()


_ITS_NUMBER = r"(?: ?(?:id|index|idx|no|nr|num|number|name|label))?"
_KNOWN_TITLES = {
    rf"(?:{dialects.CODEWORD}|cw|message|label|name|id|index|idx|no|nr|i|unnamed 0|){_ITS_NUMBER}": _Column.CODEWORD,
    rf"(?:row|vector|basis(?: vector)?|generator){_ITS_NUMBER}": _Column.ROW,
    rf"(?:{dialects.WHOLE_CODE}){_ITS_NUMBER}": _Column.CODE,
    r"q|k|n": _Column.PARAMETER,
    r"notes?|comments?|remarks?|description": _Column.NOTE,
    rf"(?:col|column|coord|coordinate|position|pos|j){_ITS_NUMBER}": _Column.POSITION,
}


class _Index(NamedTuple):
    """The title of a coordinate, such as x3 or a2_4."""

    letter: str
    numbers: tuple[int, ...]


class Header(NamedTuple):
    """`coordinates` are the places of their columns, in the order of their titles."""

    start: int
    stop: int
    separator: str
    titles: list[str]
    coordinates: list[int]
    height: int
    blocks: tuple[int, ...]


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return split_row(line.replace(",", "\0"))
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]


def _known(title: str) -> _Column:
    words = words_of(title)
    return next((kind for pattern, kind in _KNOWN_TITLES.items() if re.fullmatch(pattern, words)), _Column.UNKNOWN)


def _is_a_grid(pairs: list[tuple[int, ...]]) -> bool:
    rows = sorted({pair[0] for pair in pairs})
    columns = sorted({pair[-1] for pair in pairs})
    is_full = sorted(pairs) == list(itertools.product(rows, columns))
    return is_full and len(rows) > 1 and len(columns) > 1 and rows[0] <= 1 and columns[0] <= 1


def _indices(titles: list[str]) -> dict[int, _Index]:
    """Of the titles that share their letter with another."""
    found = {}
    for place, title in enumerate(titles):
        if match := _NUMBERED.fullmatch(title):
            found[place] = _Index(match[1].strip(), tuple(int(digits) for digits in match.groups()[1:] if digits))
    letters = [index.letter for index in found.values()]
    found = {place: index for place, index in found.items() if letters.count(index.letter) > 1}

    # a11 to a24 have two indices, unless they run through all numbers between.
    numbers = sorted(index.numbers[0] for index in found.values())
    have_two_digits = all(re.search(r"(?<!\d)\d\d$", titles[place]) for place in found)
    if found and have_two_digits and numbers[-1] - numbers[0] >= len(numbers):
        in_pairs = {place: _Index(index.letter, divmod(index.numbers[0], 10)) for place, index in found.items()}
        if _is_a_grid([index.numbers for index in in_pairs.values()]):
            return in_pairs
    return found


def _by_indices(header: Header, indices: dict[int, _Index]) -> Header:
    letters = [index.letter for index in indices.values()]
    if len(set(letters)) > 1:
        in_order = sorted(indices, key=lambda place: (letters.index(indices[place].letter), indices[place].numbers))
        return header._replace(coordinates=in_order, blocks=tuple(map(letters.count, dict.fromkeys(letters))))
    in_order = sorted(indices, key=indices.__getitem__)
    numbers = [index.numbers for index in indices.values()]
    if len(numbers[0]) == 2 and _is_a_grid(numbers):
        return header._replace(coordinates=in_order, height=len({pair[0] for pair in numbers}))
    counts_down = in_order == list(reversed(range(len(header.titles))))  # as the bits of a number are written
    return header._replace(coordinates=list(indices) if counts_down else in_order)


def _is_the_letter_of_a_coordinate(place: int, titles: list[str]) -> bool:
    """i, j, k, n and q mean other things, unless they are among three in the order of the alphabet."""
    if len(titles[place]) != 1 or not titles[place].isalpha():
        return False
    threes = [titles[start : start + 3] for start in range(max(place - 2, 0), place + 1)]
    in_order = [len(three) == 3 and all(three) and "".join(three) in string.ascii_lowercase for three in threes]
    return titles[place] not in "ijknq" or any(in_order)


def _with_its_coordinates(header: Header, below: list[str], is_a_comment: bool) -> Header | None:
    """None if the line has no titles. `below` are the cells of the next line."""
    titles = header.titles
    indices = _indices(titles)
    if len(set(indices.values())) < len(indices) or any("=" in title for title in titles):
        return None
    others = [place for place in range(len(titles)) if place not in indices]
    if any(integer_value(titles[place]) is not None for place in others):
        return None
    if any(not index.letter for index in indices.values()):
        numbers = sorted(index.numbers[0] for index in indices.values())
        counts_up = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
        are_titled = [below[place] and _known(titles[place]) != _Column.UNKNOWN for place in others]
        return _by_indices(header, indices) if counts_up and any(are_titled) else None
    if indices:
        return _by_indices(header, indices)

    letters = [place for place in others if _is_the_letter_of_a_coordinate(place, titles)]
    unknown = [place for place in others if _known(titles[place]) == _Column.UNKNOWN]
    if len(letters) > 2 and len({titles[place] for place in letters}) == len(letters):
        return header._replace(coordinates=list(range(letters[0], letters[-1] + 1)))
    has_known_titles = any(titles[place] for place in others if place not in unknown)
    may_be_prose = header.separator == " " or is_a_comment
    return header._replace(coordinates=unknown) if has_known_titles and unknown and not may_be_prose else None


def _as_a_header(line: str, start: int, below: str) -> Header | None:
    for separator in _SEPARATORS:
        if separator not in below.strip():
            continue
        titles = [title.strip().strip("$") for title in _cells(line.removeprefix("# "), separator)]
        cells = [cell.strip() for cell in _cells(below, separator)]
        if len(cells) == len(titles) + 1 and cells[-1]:  # R and pandas give the column of row names no title
            titles.insert(0, _ROW_NAMES)
        if len(titles) < max(len(cells), 2):
            continue
        cells += [""] * (len(titles) - len(cells))
        as_titles = Header(start, start + len(line), separator, titles, coordinates=[], height=1, blocks=())
        header = _with_its_coordinates(as_titles, cells, is_a_comment=line.startswith("# "))
        if header is None:
            continue
        entries = [cells[place] for place in header.coordinates]
        are_names_of_matrices = separator == " " and len(entries) == len(titles) and min(map(len, entries)) > 2
        filled = list(filter(None, entries))
        is_a_row = 2 * len(filled) > len(entries) and is_row(filled, (), False) and "[" not in "".join(filled)
        if is_a_row and not are_names_of_matrices:
            return header
    return None


def _lines(text: str, start: int) -> Iterator[tuple[str, int]]:
    while start < len(text):
        stop = text.find("\n", start)
        stop = len(text) if stop < 0 else stop
        yield text[start:stop], start
        start = stop + 1


def _is_a_row(line: str) -> bool:
    """Titles such as "a11,a12", ",0,1,2" and "word,0,1,2" look like one, but are none."""
    cells = [cell for cell in split_row(line) if cell.strip()]
    names = {cell for cell in cells if cell.strip().isidentifier()}
    return is_row(cells, (), False) and 2 * len(names) <= len(cells) and not _NUMBERS_AS_TITLES.match(line)


def header_in(source: Source) -> Header | None:
    """The titles, if the first row stands below some. They may be in a comment, as numpy writes them."""
    above: tuple[str, int] | None = None
    for line, start in itertools.islice(_lines(source.answers, 0), _MOST_LINES_ABOVE):
        if len(line) > _LONGEST_HEADER or "[[" in line or line.lstrip().startswith(("[", "{", "(")):
            return None
        if above and line.strip() and (header := _as_a_header(*above, below=line)):
            return header
        with_its_comment = line if line.strip() else source.lines.text[start : start + len(line)]
        if _RULE.fullmatch(with_its_comment):
            continue
        if line.strip() and _is_a_row(line):
            return None
        above = with_its_comment, start
    return None


def refuse_unused_titles(source: Source, contents: Contents) -> None:
    """Where `header_in` does not look, as in a transcript, titles must not be passed over either."""
    first = contents.rows.mark(0)
    if first is None or contents.style not in BARE:
        return
    *above, row = source.answers[max(first - _LONGEST_HEADER, 0) : f"{source.answers}\n".find("\n", first)].split("\n")
    line = next((line for line in reversed(above) if not _RULE.fullmatch(line)), "")
    header = _as_a_header(line, first, row)
    others = [title for place, title in enumerate(header.titles) if place not in header.coordinates] if header else []
    if set(others) - {"", _ROW_NAMES}:
        raise Refusal("the titles above this row belong to a table; save that table as a file of its own", first)


class _Body(NamedTuple):
    """The lines of a table that are rows, and the others."""

    cells: list[list[str]]
    marks: list[int]
    cuts: list[int]
    asides: list[Aside]


def _as_a_row(cells: list[str], header: Header, mark: int) -> list[str] | None:
    """With a cell for each title. None if the line is text, or is empty."""
    width = len(header.titles)
    fits = max(header.coordinates) < len(cells) and not "".join(cells[width:]).strip()
    entries = [cells[place] for place in header.coordinates] if fits else cells
    filled = [entry for entry in entries if entry.strip()]
    if not is_row(filled, (), False) or [cell.strip() for cell in cells] == header.titles:
        return None
    if not fits:
        raise Refusal(f"this line has {len(cells)} cells, but there are {width} titles", mark)
    return (cells + [""] * width)[:width]


def _body(text: str, header: Header) -> _Body:
    body = _Body([], [], [], [])
    separator = header.separator
    is_plain = re.compile(rf"(?:[0-9]++{re.escape(separator)}){{{len(header.titles) - 1}}}[0-9]++").fullmatch
    cut = MATRIX
    mark = header.stop + 1
    for line in text[mark:].split("\n"):
        row = line.split(separator) if is_plain(line) else _as_a_row(_cells(line, separator), header, mark)
        if row:
            body.cells.append(row)
            body.marks.append(mark)
            body.cuts.append(cut)
            cut = JOINED
        elif any(cell.strip() for cell in _cells(line, separator)):
            body.asides.append(Aside(Role.TEXT, line.strip().strip(",;"), mark))
            cut = max(cut, TITLE)
        elif GONE in line:
            cut = max(cut, TITLE)
        else:
            cut = max(cut, WIDE if cut == BLANK else BLANK)
        mark += len(line) + 1
    return body


def _is_one_name(title: str, values: set[str]) -> bool:
    """Whether a column of text has the same name throughout, which is no truth value."""
    is_a_truth_value = min(values).lower() in ("true", "false", "yes", "no")
    return len(values) == 1 and not is_a_truth_value and not dialects.WARNING_TITLE.search(words_of(title))


class _Sheet:
    """The columns that are no coordinates."""

    def __init__(self, header: Header, body: _Body, findings: Findings) -> None:
        self._header = header
        self._marks = body.marks
        self._findings = findings
        self._starts: dict[str, list[int]] = {}  # of the codewords, as each column has them
        self.odd: list[OddColumn] = []
        others = [place for place in range(len(header.titles)) if place not in header.coordinates]
        has_a_label = any(header.titles[place] and self._kind(place) == _Column.CODEWORD for place in others)
        for place in sorted(others, key=lambda place: self._kind(place) != _Column.POSITION):
            column = [cells[place].strip() for cells in body.cells]
            if any(column):
                self._heed(place, column, self._kind_by_its_values(place, column, has_a_label))

    def _kind(self, place: int) -> _Column:
        title = self._header.titles[place]
        kind = _known(title)
        if kind == _Column.POSITION and len(self._header.coordinates) > 1:
            return _Column.UNKNOWN
        return _Column.UNKNOWN if not title and place > min(self._header.coordinates) else kind

    def _kind_by_its_values(self, place: int, column: list[str], has_a_label: bool) -> _Column:
        """Left of the coordinates, a column that counts up or holds names is a label, unless its title warns."""
        kind = self._kind(place)
        warns = dialects.WARNING_TITLE.search(words_of(self._header.titles[place]))
        if kind not in (_Column.UNKNOWN, _Column.PARAMETER, _Column.CODE) or warns:
            return kind
        if place > min(self._header.coordinates):
            return kind
        numbers = [integer_value(value) for value in dict.fromkeys(column) if value]
        count = len(numbers)
        counts_up = count > 1 and numbers in (list(range(count)), list(range(1, count + 1)))
        starts_again_and_again = column[count:] == column[:-count]
        if counts_up and starts_again_and_again and kind != _Column.CODE:
            return _Column.ROW
        has_rows_for_a_code = len(column) >= count * len(self._header.coordinates)
        if has_a_label or (kind == _Column.CODE and has_rows_for_a_code):
            return kind
        return _Column.CODEWORD if counts_up or set(numbers) == {None} else kind

    def _heed(self, place: int, column: list[str], kind: _Column) -> None:
        title = self._header.titles[place]
        values = set(column)
        is_text = not any(integer_value(value) is not None for value in values)
        if title == _ROW_NAMES and len(values) < len(column):
            raise Refusal("the lines have one cell more than there are titles", self._marks[0])
        if kind in (_Column.CODEWORD, _Column.ROW):
            self._part_by(title, column, numbers_rows=kind == _Column.ROW)
        elif kind == _Column.POSITION:
            cause = f"under {shown(title)}, each line has the place of one entry; save a whole row on each line"
            raise Refusal(cause, self._header.start)
        elif kind == _Column.NOTE or (kind == _Column.UNKNOWN and is_text and _is_one_name(title, values)):
            notes = zip(column, self._marks, strict=True)
            self._findings.asides += [Aside(Role.COMMENT, note, mark) for note, mark in notes if note]
        elif kind == _Column.CODE and len(values - {""}) > 1:
            other = next(row for row, value in enumerate(column) if value not in ("", column[0]))
            raise Refusal(
                f"the column {shown(title)} changes here, so a second code starts; keep one", self._marks[other]
            )
        elif kind == _Column.PARAMETER and len(values - {""}) == 1 and not is_text:
            self._findings.declare(title.lower(), integer_value(max(values)), self._marks[0])
        elif kind != _Column.CODE:
            self.odd.append(OddColumn(place + 1, title, len(values) == 1, self._header.start))

    def _part_by(self, title: str, column: list[str], numbers_rows: bool) -> None:
        """A label may stand beside each row of its codeword, or only beside the first."""
        filled = column.copy()
        for row in range(1, len(filled)):
            filled[row] = filled[row] or filled[row - 1]
        changes = [row for row in range(len(filled)) if row == 0 or filled[row] != filled[row - 1]]
        labels = [filled[row] for row in changes]
        if len(set(labels)) == len(labels):
            if numbers_rows and 1 < len(labels) < len(filled):
                raise Refusal(f"the table is sorted by {shown(title)}; sort it by codeword", self._marks[1])
            if 1 < len(labels) < len(filled):
                self._starts[title] = changes
        elif len(changes) == len(filled) and (numbers_rows or words_of(title) in ("", "i", "index", "unnamed 0")):
            self._starts[title] = [row for row, cell in enumerate(filled) if cell == filled[0]]
        else:
            first_rows = {filled[row]: row for row in reversed(changes)}
            again = next(row for row in changes if first_rows[filled[row]] != row)
            cause = f"{shown(filled[again])} comes a second time under {shown(title)}"
            raise Refusal(f"{cause}; keep one code, and the rows of each codeword together", self._marks[again])

    def starts(self) -> list[int] | None:
        """The first row of each codeword, if some column shows it."""
        found = list(self._starts.items())
        for title, starts in found[1:]:
            if starts != found[0][1]:
                cause = f"the columns {shown(found[0][0])} and {shown(title)} part the rows differently"
                raise Refusal(cause, self._marks[min(set(starts) ^ set(found[0][1]))])
        return found[0][1] if found else None


def table_under(header: Header, source: Source, findings: Findings) -> Contents:
    body = _body(source.answers, header)
    sheet = _Sheet(header, body, findings)
    cuts = body.cuts
    if starts := sheet.starts():
        cuts = [JOINED] * len(cuts)
        for start in starts:
            cuts[start] = MATRIX

    rows = Collector()
    rows.add_table([cells[place] for cells in body.cells for place in header.coordinates], body.marks, cuts)
    titles = [header.titles[place] for place in header.coordinates]
    return Contents(
        rows=rows.finished(),
        kind="rows",
        locate=source.lines.locate,
        style=Style.SPACES if header.separator == " " else Style.COMMAS,
        titles=Titles(header.height, header.blocks, tuple(sheet.odd), joins_lines=starts is not None),
        asides=tuple(body.asides),
        notes=(f"the coordinates are the columns {shown(titles[0])} to {shown(titles[-1])}",),
    )
