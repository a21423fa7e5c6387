"""The whole way from a text to its `Contents`. Each of its parts becomes rows or an aside."""

import gc
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from verify.algebra.values import MAX_ENTRIES
from verify.formats import dialects
from verify.formats.contents import (
    BAND,
    BLANK,
    JOINED,
    TITLE,
    WIDE,
    WORD,
    Aside,
    Collector,
    Contents,
    Declarations,
    Role,
    Style,
    refuse_too_many,
)
from verify.formats.notation import is_row, split_row
from verify.formats.parsing.brackets import Token, statements
from verify.formats.parsing.findings import Findings
from verify.formats.parsing.meaning import Clauses, Interpreter
from verify.formats.parsing.source import Source, source_of
from verify.formats.parsing.typesetting import BREAK, GONE
from verify.formats.parsing.values import Matrices, Matrix, NotRegular, Part, Row
from verify.formats.refusals import Locate, placed_by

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


_NUMBER_OR_SEPARATOR = bytes.maketrans(b"123456789.-\t\n,;[{", b"00000000000      ")
_ASKS_FOR_A_PART = re.compile(r"\w\[-?\d")  # as in Display(C[1])
_WITHOUT_SPACE = re.compile(r"\S.*")


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A tree has no cycles, and looking for them again and again would take longer than reading does."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _refuse_too_long(text: str) -> None:
    """Each number after a separator starts an entry, so too many can be seen long before they would be parsed."""
    if len(text) <= 2 * MAX_ENTRIES:
        return
    step = 1 << 22
    count = 0
    for start in range(0, len(text), step):
        part = text[max(start - 1, 0) : start + step].encode("ascii", "replace")
        count += part.translate(_NUMBER_OR_SEPARATOR).count(b" 0")
    refuse_too_many(count)


def _data_and_strays(parts: list[Part], source: Source, role: Role) -> tuple[list[Part], list[Aside]]:
    """Beside matrices in brackets, no bare line is data. In a transcript, nor is a lone number or a row by a list."""
    has_a_list = any(isinstance(part, Matrices) for part in parts)
    has_brackets = has_a_list or any(isinstance(part, Matrix) and part.rows for part in parts)
    in_a_transcript = role == Role.ANSWER
    if not (has_brackets or in_a_transcript):
        return parts, []

    def stray(text: str, start: int, is_a_short_answer: bool) -> Aside:
        is_of_another_command = is_a_short_answer or _ASKS_FOR_A_PART.search(source.command_before(start))
        return Aside(Role.COMMAND if in_a_transcript and is_of_another_command else role, text, start)

    data: list[Part] = []
    strays = []
    for part in parts:
        if isinstance(part, Token) and part.kind in ("plain", "line") and part.text.strip():
            is_lone = in_a_transcript and len(split_row(part.text[:200])) == 1
            is_a_lone_answer = is_lone and source.is_a_whole_answer(part.start, part.stop)
            if has_brackets or is_a_lone_answer:
                lines = _WITHOUT_SPACE.finditer(part.text)
                strays += [stray(line[0].rstrip(), part.start + line.start(), is_a_lone_answer) for line in lines]
                continue
        elif isinstance(part, Row) and in_a_transcript and has_a_list:
            is_whole = source.is_a_whole_answer(part.start, part.start + len(part.text) + 2)
            strays.append(stray(f"[{part.text}]", part.start, is_whole))
            continue
        data.append(part)
    return data, strays


def _contents(source: Source, text: str, role: Role, hexadecimal: bool, arrays: bool = True) -> Contents:
    locate = source.lines.locate
    findings = Findings()
    for command in _WITHOUT_SPACE.finditer(source.commands):
        findings.note_fields(command[0], command.start(), commanded=True)
    interpreter = Interpreter(text, findings)
    clauses = Clauses(interpreter, findings, hexadecimal)
    try:
        parts = [part for line in statements(text, arrays, locate) for part in clauses.parts_of(line)]
    except NotRegular:
        return _contents(source, text, role, hexadecimal, arrays=False)
    data, strays = _data_and_strays(parts, source, role)
    data = list(interpreter.arranged(data))

    said = findings.declarations()
    found = sorted_out(data, said, locate, hexadecimal, role)
    return found.changed(
        kind="PARI" if findings.is_by_pari or found.is_displayed_by_pari else found.kind,
        group=sorted_out(findings.group, said, locate, hexadecimal, role) if findings.group else None,
        asides=(*found.asides, *strays, *findings.asides),
    )


def _of_a_transcript(source: Source, hexadecimal: bool) -> Contents:
    """The answers are its data. Only if they hold none are the commands read."""
    answers = _contents(source, source.answers, Role.ANSWER, hexadecimal)
    has_data = len(answers.rows) or answers.rows.empties
    may_be_in_the_commands = any(sign in source.commands for sign in "[{(") or not answers.asides
    if not has_data and may_be_in_the_commands:
        typed = _contents(source, source.commands, Role.TEXT, hexadecimal)
        return typed.changed(asides=typed.asides + answers.asides)
    commands = [Aside(Role.COMMAND, line[0], line.start()) for line in _WITHOUT_SPACE.finditer(source.commands)]
    return answers.changed("the commands after prompts were passed over", asides=(*answers.asides, *commands))


def _has_a_caption_for_each_matrix(contents: Contents) -> bool:
    """Captions are texts that differ only in their numbers."""
    captions = defaultdict(set)
    for aside in contents.asides:
        form = re.sub(r"\d+", "", aside.text[:200])
        if aside.role != Role.COMMAND and form != aside.text and not re.search("row|vector", form.lower()):
            captions[form].add(aside.text)
    parts = len(contents.rows.empties) + int((contents.rows.cuts != JOINED).sum())
    return any(len(texts) == parts for texts in captions.values())


def scan(text: str, skip: int, hexadecimal: bool) -> Contents:
    source = source_of(text, skip)
    _refuse_too_long(source.answers)
    with _no_garbage_collection(), placed_by(source.lines.locate):
        if source.commands.strip():
            found = _of_a_transcript(source, hexadecimal)
        else:
            found = _contents(source, source.answers, Role.TEXT, hexadecimal)
    found = found.changed(asides=tuple(sorted(found.asides + source.comments, key=lambda aside: aside.mark)))
    return found.changed(has_captions=found.has_captions or _has_a_caption_for_each_matrix(found))
