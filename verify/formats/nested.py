"""Lists in brackets: JSON arrays, and the literals of GAP, Magma, Sage and numpy."""

import re
from dataclasses import dataclass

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
_SHAPE = re.compile(r"[Mm]atrix\s*\([^\[]{0,80}?,\s*(\d{1,9})\s*,\s*(\d{1,9})\s*,\s*$")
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
            after = re.match(rf"[\s)]*+(?!{_UNIT})([*^].{{0,20}})", gap) if start else None
            call = re.search(rf"\b(?!(?:{_CALLS})\b)\w++\s*\(\s*$", gap[-200:]) if stop < len(self.text) else None
            junk = after[1] if after else call[0] if call else ""
        else:
            junk = _WRAPPING.sub("", gap) if len(gap) < 10_000 else gap.strip()
        if junk:
            place = start + max(gap.find(junk[0]), 0)
            self.refuse(
                f"cannot read {shown(junk)}: files are parsed, not run, so print the matrices themselves", place
            )
        shape = _SHAPE.search(gap[-200:])
        self._gaps[gap] = (int(shape[1]), int(shape[2])) if shape else None
        return self._gaps[gap]

    def word(self, parent: _List, position: int) -> None:
        if parent.rows:
            self.refuse("a matrix stands among rows; a bracket may be missing or doubled", position)
        for _ in range(parent.empties + 1):
            self.table.start_word()
        parent.words, parent.empties = parent.words + 1, 0

    def row(self, match: re.Match[str], shape: tuple[int, int] | None) -> None:
        entries, here, position = split_row(match[1]), self.open[-1], match.start()
        if shape and entries:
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
