"""Lists in brackets: JSON arrays, and the literals of GAP, Magma, Sage and numpy."""

import re
from dataclasses import dataclass
from functools import cached_property

from verify.errors import shown
from verify.formats.entries import split_row
from verify.formats.preamble import ORDER, order, remark
from verify.formats.table import Table

MAX_DEPTH = 16

_BRACKET = re.compile(r"\[([^\[\]]*)\]|\[|\]")
_CALLS = "VectorSpace|SubspaceNC|Subspace|ImmutableMatrix|RowSpace|[Mm]atrix|[Vv]ector|subspace|span|array"
_ARGUMENT = r"(?:GF\([^()]{1,60}\)|[A-Za-z_]\w*)(?:\^\d+)?|\d+"
_UNIT = rf"\*\s*(?:One\(\s*(?:GF\([^()]{{1,20}}\)|\w+)\s*\)|Z\({ORDER}\)\^0)"
# What may stand between two lists. Anything else might change their meaning, and is refused.
_WRAPPING = re.compile(
    rf'(?:\b\w+\.)?\b(?:{_CALLS})\s*\((?:\s*(?:{_ARGUMENT})\s*,){{0,3}}|{_UNIT}|\b\w+\s*!|\.row_space\(\)|"basis"'
    rf"|(?<=,)\s*(?:GF\([^()]{{1,60}}\)|\w+)\s*\)|[\s,()]"
)
_SIZES = r"(?<![\w^])(\d{1,9})\s*,\s*(\d{1,9})\s*"
_MATRIX = re.compile(rf"[Mm]atrix\s*\((?:\s*(?:{_ARGUMENT})\s*,){{0,3}}\s*$")
_MATRIX_SPACE = re.compile(rf"\b(\w+)\s*:=\s*[KR]?MatrixSpace\([^;\n]{{0,80}}?{_SIZES}\)")
_OTHER_CALL = re.compile(
    rf"\b(?!(?:{_CALLS}|[Aa]ppend|[Pp]rint)\b)\w++\s*\((?:\s*(?:{_CALLS})\s*\((?:\s*(?:{_ARGUMENT})\s*,){{0,3}})?\s*$"
)
_OPERATION = re.compile(rf"(?>(?:[\s)]|\.row_space\(\)|{_UNIT})*)(?P<text>[*^].{{0,20}}|\.[A-Za-z]\w*)")
_SUBSPACE = re.compile(r"\bsub\s*<[^|<>]{1,80}\|([^<>]*)>")
_TUPLE = re.compile(r"(?<![\w)])\(([^()\[\],]*,[^()\[\]]*)\)")


def with_square_brackets(text: str) -> str:
    """Magma's sets and sub< V | rows >, and Python's tuples, as lists."""
    if "sub" in text:
        text = _SUBSPACE.sub(r"[\1]", text)
    if "{" in text:
        text = text.replace("{@", "{").replace("@}", "}").translate({123: "[", 125: "]"})
    return _TUPLE.sub(r"[\1]", text) if re.search(r"\[\s*\([^()]*,", text) else text


@dataclass
class _List:
    position: int
    rows: int = 0
    words: int = 0
    empties: int = 0  # empty lists seen before it was known whether they are rows or words


class _Scanner:
    def __init__(self, table: Table, text: str) -> None:
        self.table, self.text = table, text
        self.open = [_List(0)]
        self.lists_of_words = 0
        self._gaps: dict[str, tuple[int, int] | None] = {}

    @cached_property
    def matrix_spaces(self) -> dict[str, tuple[int, int]]:
        """Magma's M![...] is a matrix if M is one of these, and otherwise a row."""
        return {name: (int(rows), int(columns)) for name, rows, columns in _MATRIX_SPACE.findall(self.text)}

    def refuse(self, cause: str, position: int) -> None:
        self.table.refuse_line(cause, self.text.count("\n", 0, position) + 1)

    def gap(self, start: int, stop: int) -> tuple[int, int] | None:
        """Check the text between two brackets. Returns the shape, if it opens a matrix given as one flat list."""
        gap, outside = self.text[start:stop], len(self.open) == 1
        if not outside and gap in self._gaps:
            return self._gaps[gap]
        for base, exponent in re.findall(_UNIT, gap):
            self.table.integers_are_residues = True
            if base:
                self.table.declare("q", order(self.table, base, exponent))
        if outside:  # titles and assignments, but no arithmetic on the lists and no unknown function of them
            remark(self.table, gap)
            after = _OPERATION.match(gap) if start else None
            call = _OTHER_CALL.search(gap[-200:]) if stop < len(self.text) else None
            junk = after["text"] if after else call[0] if call else ""
        else:
            junk = _WRAPPING.sub("", gap) if len(gap) < 10_000 else gap.strip()
        if junk:
            place = start + max(gap.find(junk[0]), 0)
            self.refuse(
                f"cannot read {shown(junk)}: files are parsed, not run, so print the matrices themselves", place
            )
        self._gaps[gap] = self.shape(gap[-200:])
        return self._gaps[gap]

    def shape(self, before: str) -> tuple[int, int] | None:
        """It is (0, 0) for a matrix that does not give both sizes."""
        if call := _MATRIX.search(before):
            sizes = re.search(rf"{_SIZES},\s*$", call[0])
            return (int(sizes[1]), int(sizes[2])) if sizes else (0, 0)
        coerced = re.search(r"\b(\w+)\s*!\s*$", before)
        return self.matrix_spaces.get(coerced[1]) if coerced else None

    def word(self, parent: _List, position: int) -> None:
        if parent.rows:
            self.refuse("a matrix stands among rows; a bracket may be missing or doubled", position)
        for _ in range(parent.empties + 1):
            self.table.start_word()
        parent.words, parent.empties = parent.words + 1, 0

    def row(self, match: re.Match[str], shape: tuple[int, int] | None) -> None:
        entries, here, position = split_row(match[1]), self.open[-1], match.start()
        if shape and entries:
            if shape == (0, 0):
                self.refuse(
                    "a matrix given as one flat list needs both its sizes, as in Matrix(F, 2, 4, ...)", position
                )
            if len(entries) != shape[0] * shape[1]:
                self.refuse(f"a {shape[0]} x {shape[1]} matrix has {len(entries)} entries", position)
            self.word(here, position)
            for start in range(0, len(entries), shape[1]):
                self.table.add_row(entries[start : start + shape[1]], position)
        elif not entries and not here.rows:
            here.empties += 1
        elif len(self.open) == 1:
            if not re.search(
                r"^[^=(\[]*[A-Za-z]{2}[^=(\[]*$", self.text[max(position - 200, 0) : position].rpartition("\n")[2]
            ):
                self.refuse("a row stands outside every matrix; a bracket may be missing", position)  # else: a title
        elif here.words or here.empties:
            self.refuse("a row stands among matrices, or after an empty row; a bracket may be missing", position)
        else:
            if not here.rows:
                self.word(self.open[-2], here.position)
            here.rows += 1
            self.table.add_row(entries, position)

    def close(self, position: int) -> None:
        if len(self.open) == 1:
            self.refuse("this ] closes no list", position)
        done = self.open.pop()
        for _ in range(done.empties):
            self.table.start_word()
        self.lists_of_words += bool(done.words)
        if self.lists_of_words > 1 or (self.lists_of_words and self.open[0].words):
            self.refuse(
                "a second list of matrices starts here; keep one, or pass over the first with --skip",
                done.position,
            )

    def scan(self, start: int, stop: int) -> None:
        for match in _BRACKET.finditer(self.text, start, stop):
            shape, start = self.gap(start, match.start()), match.end()
            if match[1] is not None:
                self.row(match, shape)
            elif match[0] == "]":
                self.close(match.start())
            elif len(self.open) >= MAX_DEPTH:
                self.refuse(f"lists are nested deeper than the limit of {MAX_DEPTH}", match.start())
            else:
                self.open.append(_List(match.start()))
        if len(self.open) > 1:
            self.refuse("the file ends inside a list; it may be truncated", len(self.text[:stop].rstrip()))
        self.gap(start, stop)
        for _ in range(self.open[0].empties):
            self.table.start_word()


def scan(table: Table, text: str, start: int = 0, stop: int | None = None) -> bool:
    """Add the matrices in this part of the text to the table. Returns whether they were in a list."""
    scanner = _Scanner(table, text)
    scanner.scan(start, len(text) if stop is None else stop)
    return bool(scanner.lists_of_words)
