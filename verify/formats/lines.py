"""Rows on lines of their own: digits, CSV, and matrices as GAP, Magma and Sage display them."""

import re
from collections.abc import Iterator

from verify.formats.entries import looks_like_entry, split_row
from verify.formats.preamble import GONE, ORDER, remark
from verify.formats.table import Table

_DIGITS = re.compile(r"[\d \t]+", re.ASCII)
_GAP_GENERATOR = re.compile(rf"z ?= ?(Z\({ORDER}\))")
_ENCLOSED = re.compile(r"\[([^\[\]]*)\]|(?<!\w)\(([^()]*)\)")
_RULE = re.compile(r"\[[-+]+\],?")
_HEADING = re.compile(r"Vector space of degree|Basis matrix:|Generators:|Echelonized basis:|User basis")
_ROW_THEN_HEADING = re.compile(r"(?<=\],) *(?=Vector space of degree)")
_LABEL = re.compile(r"(?![lIoO])[A-Za-z_]+\d+:?|\d+[:)]")  # l and O are slips for 1 and 0


def _logical_lines(table: Table, text: str) -> Iterator[tuple[int, str]]:
    """Magma wraps a long row, so a line that opens a row goes on until the row is closed."""
    held, first = list[str](), 0
    for number, line in enumerate(text.split("\n"), 1):
        bare = line.strip()
        if held:
            held.append(bare)
            if "]" in bare or ")" in bare:
                yield first, " ".join(held)
                held = []
        elif bare[:1] in ("[", "(") and not re.search(r"[\])]", bare) and _is_data(table, split_row(bare[1:])):
            held, first = [bare], number
        elif "Vector" in line:
            yield from ((number, part) for part in _ROW_THEN_HEADING.split(line))
        else:
            yield number, line
    if held:
        table.refuse_line("this row is never closed; the file may be truncated", first)


def _is_data(table: Table, entries: list[str]) -> bool:
    """Mostly entries. A row with a slip in it must be refused as a row, not passed over as a title."""
    some = entries[:64]
    score = sum(
        not e.strip() or looks_like_entry(table, e) or 2 * sum(map(str.isdigit, e)) > len(e.strip()) for e in some
    )
    return 2 * score > len(some) or (2 * score == len(some) > 0 and all(len(e.strip()) == 1 for e in some))


class _Lines:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.blank = self.titled = False  # what has come since the last row
        self.titles: list[tuple[int, str]] = []  # the lines that were taken for text
        self.headings: list[tuple[int, str]] = []
        self.commas = False  # whether rows have them
        self.generator = ""  # what z stands for in GAP's Display
        self.columns: list[list[tuple[list[str], int]]] = []  # the rows of the matrices being read, side by side
        self.superseded = False  # they are Magma's Generators, which an Echelonized basis may follow

    def flush(self) -> None:
        for column in self.columns:
            self.table.start_word()
            for entries, number in column:
                self.table.add_row(entries, number)
        self.columns, self.superseded = [], False

    def rows(self, rows: list[list[str]], number: int) -> None:
        table = self.table
        if self.generator:
            rows = [[entry.replace("z", self.generator) for entry in row] for row in rows]
        if len(rows) > 1 or self.columns or self.superseded:
            self.columns = self.columns or [[] for _ in rows]
            if len(rows) != len(self.columns):
                table.refuse_line(f"{len(rows)} rows stand side by side here, but {len(self.columns)} above", number)
            for column, row in zip(self.columns, rows, strict=True):
                column.append((row, number))
            self.blank = True
            return
        if self.blank or not len(table):
            table.start_word()
        elif self.titled:
            table.breaks.append(len(table))
        table.add_row(rows[0], number)
        self.blank = self.titled = False

    def end_word(self) -> None:
        self.flush()
        self.blank = True

    def heading(self, line: str) -> None:
        self.table.kind = "Sage" if "Basis matrix" in line or "Finite Field" in line else self.table.kind
        if "Echelonized" in line:
            self.table.kind = "Magma"
            self.columns = [] if self.superseded else self.columns
        self.end_word()
        self.superseded = "Generators" in line
        if re.search(r"dimension 0\b", line):
            self.table.start_word()

    def read(self, number: int, raw: str) -> None:
        line = raw.strip()
        if _DIGITS.fullmatch(line):
            return self.rows([line.split()], number)
        line = line.translate({34: None, 39: None}).strip()
        if not line.strip(",;[]{}()\t "):
            self.titled = True
            return None if GONE in raw and not line else self.end_word()
        if shown := _GAP_GENERATOR.fullmatch(line):
            self.generator, self.table.kind, self.titled = shown[1], "GAP", True
            return None
        if _HEADING.search(line):
            self.headings.append((number, line))
            return self.heading(line)
        if _RULE.fullmatch(line):
            return None
        if line[0] in "[(" and not _ENCLOSED.sub("", line).strip("[],; \t"):
            rows = [split_row(square or round) for square, round in _ENCLOSED.findall(line)]
            if all(_is_data(self.table, row) for row in rows) or len(self.table):
                return self.enclosed(rows, line, number)
        line = re.sub(r"^[,;\s]+|[,;\s]+$", "", line)
        parts = [split_row(part) for part in line.strip("[]").split(";")]
        if len(parts) > 1 and all(len(part) > 1 and _is_data(self.table, part) for part in parts):
            return self.word_on_one_line(parts, number)
        if _is_data(self.table, entries := split_row(line)) and not _LABEL.fullmatch(line):
            self.commas |= "," in line or ";" in line
            return self.rows([entries], number)
        remark(self.table, line)
        self.titles.append((number, line))
        self.titled = True
        return None

    def enclosed(self, rows: list[list[str]], line: str, number: int) -> None:
        self.commas |= "," in line.rstrip(",")
        if len(rows) > 1 and line[0] == "(":
            return self.word_on_one_line(rows, number)
        self.rows(rows, number)
        # Sage and Magma put a comma after the last row of a matrix; a list of rows has commas within them too.
        return (
            self.end_word()
            if line.endswith(",") and not any("," in "".join(m) for m in _ENCLOSED.findall(line))
            else None
        )

    def word_on_one_line(self, rows: list[list[str]], number: int) -> None:
        self.end_word()
        for row in rows:
            self.rows([row], number)
        self.end_word()


def _refuse_labelled_rows(table: Table, texts: list[tuple[int, str]], commas: bool) -> None:
    """A row that shares its line with a label must not be passed over with it."""
    usual, seen = table.row(len(table) // 2), {text.strip() for text in table.texts}
    numbers = [text for text in seen if re.fullmatch(r"[0-9]{1,30}", text)]
    digits, most = {"0", "1"}.union(*numbers), 2 * max(map(int, numbers), default=0) + 1

    def fits(token: str) -> bool:
        if len(usual) == 1:
            return len(token) == len(usual[0]) > 2 and set(token) <= digits
        return token in seen or (bool(re.fullmatch(r"[0-9]{1,30}", token)) and int(token) <= most)

    for number, line in texts:
        tokens = re.findall(r"[^\s\[\]()=:|,;]+" if commas else r"[^\s\[\]()=:|]+", line.replace(" + ", "+"))
        if "1" * len(usual) in "".join(str(int(fits(token))) for token in tokens):
            table.refuse_line("a row shares this line with text; part them, or put # before the text", number)


def scan(table: Table, text: str) -> None:
    reader = _Lines(table)
    for number, line in _logical_lines(table, text):
        reader.read(number, line)
    reader.flush()
    if len(table) and (texts := sorted(reader.titles + reader.headings)):
        _refuse_labelled_rows(table, texts, reader.commas)
    if reader.titles:
        more = f" and {len(reader.titles) - 1:,} more" * (len(reader.titles) > 1)
        table.notes.append(f"line {reader.titles[0][0]}{more} passed over as text")
    table.grouped = len(table.starts) > 1 or bool(reader.headings)
