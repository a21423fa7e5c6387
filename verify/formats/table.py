"""What every format is parsed into: rows of entries, still as text, and what the file says about them."""

import bisect
import copy
from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import NoReturn

from verify.errors import InputError

MAX_ENTRIES = 60_000_000
MAX_LENGTH = 4096


class _Numbering(dict[str, int]):
    def __missing__(self, text: str) -> int:
        self[text] = len(self)
        return len(self) - 1


class Table:
    """An entry cannot be read until the field is known, so each distinct text gets a number meanwhile.

    `starts` has the first row of each word. With `grouped` false the file does not mark words, and
    `breaks` has the rows that follow a comment or a title, which may or may not be meant to.
    """

    def __init__(self, name: str, kind: str) -> None:
        self.name, self.kind = name, kind
        self.locate: Callable[[int], str] = lambda line: f"line {line}"
        self.texts = _Numbering()
        self.entries, self.ends, self.marks = array("I"), array("q"), array("q")
        self.starts: list[int] = []
        self.breaks: list[int] = []
        self.grouped = True
        self.declared: dict[str, object] = {}  # q, n, k and modulus, from the file's own syntax
        self.remarked: dict[str, object] = {}  # the same, from comments and titles
        self.captions: dict[str, set[str]] = {}  # numbered comments and titles, by their text without the numbers
        self.generators: set[str] = set()
        self.integers_are_residues = False  # as in GAP, Magma and Sage, where 2 is 1 + 1
        self.announced = 0  # the number of words, according to a header
        self.notes: list[str] = []

    def emptied(self) -> "Table":
        """A table with no rows, about the same file."""
        other = copy.copy(self)
        other.texts, other.entries, other.ends, other.marks = _Numbering(), array("I"), array("q"), array("q")
        other.starts, other.breaks, other.grouped = [], [], True
        return other

    def __len__(self) -> int:
        return len(self.ends)

    def rows(self, first: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The number and the entries of each row from `first` on."""
        texts = [text.strip() for text in self.texts]
        for row in range(first, len(self)):
            yield row, [texts[number] for number in self.entries[self.ends[row - 1] if row else 0 : self.ends[row]]]

    def row(self, row: int) -> list[str]:
        """The entries of one row. This takes time in proportion to the number of distinct texts."""
        return next(self.rows(row))[1]

    def start_word(self) -> None:
        self.starts.append(len(self.ends))

    def add_row(self, entries: Iterable[str], mark: int) -> None:
        """`mark` is whatever `locate` needs to say where the row is."""
        self.entries.extend(map(self.texts.__getitem__, entries))
        self.ends.append(len(self.entries))
        self.marks.append(mark)
        if len(self.entries) > MAX_ENTRIES:
            self.refuse(f"more than the limit of {MAX_ENTRIES:,} entries", len(self) - 1)

    def declare(self, name: str, value: object) -> None:
        if self.declared.setdefault(name, value) != value:
            self.refuse(f"the file gives {name} as both {self.declared[name]} and {value}")

    def where(self, row: int) -> str:
        return self.locate(self.marks[min(row, len(self) - 1)]) if len(self) else "line 1"

    def row_of_entry(self, entry: int) -> int:
        return bisect.bisect_right(self.ends, entry)

    def row_of_text(self, text: str) -> int:
        return self.row_of_entry(self.entries.index(self.texts[text]))

    def refuse(self, cause: str, row: int | None = None) -> NoReturn:
        raise InputError(f"{self.name}{'' if row is None else ', ' + self.where(row)}: {cause}")

    def refuse_line(self, cause: str, line: int) -> NoReturn:
        raise InputError(f"{self.name}, line {line}: {cause}")
