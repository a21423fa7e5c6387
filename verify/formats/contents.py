"""All that is in a file, sorted: its rows, what it says about them, and the rest."""

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, NamedTuple

from verify.formats.field_names import FieldName
from verify.formats.refusals import Locate, Refusal
from verify.formats.rows import BLANK, WIDE, Rows


class Role(Enum):
    TEXT = auto()  # a title, a caption, or a statement without a matrix
    ANSWER = auto()  # the same in a transcript, where it may be about something else
    COMMAND = auto()  # what follows a prompt, or the short answer to another command
    COMMENT = auto()
    VALUE = auto()  # an entry of a record that is not the code, or an argument beside a matrix


class Aside(NamedTuple):
    """A piece of a file that is not data. reading/harmless.py decides whether it may be passed over."""

    role: Role
    text: str
    mark: int


class Declared(NamedTuple):
    """q, k, n or the modulus, as the data themselves give it."""

    name: str
    value: Any
    mark: int | None


@dataclass(frozen=True)
class Declarations:
    """What the syntax of a file says about its entries.

    Attributes:
        declared: What the data give.
        fields: The fields that statements name, whether or not the data use them.
        generators: The fields that the entries can refer to, by the names of their generators.
        scalars: What whole matrices are multiplied by.
        residues: Whether 2 means 1 + 1, as in GAP, Magma and Sage.
        labels: The names to which matrices are assigned.
    """

    declared: tuple[Declared, ...] = ()
    fields: tuple[FieldName, ...] = ()
    generators: dict[str, FieldName] = field(default_factory=dict)
    scalars: frozenset[str] = frozenset()
    residues: bool = False
    labels: frozenset[str] = frozenset()

    def value_of(self, name: str) -> Any:
        """None if the data do not give it. They must not give two."""
        found = [each for each in self.declared if each.name == name]
        for each in found:
            if each.value != found[0].value:
                raise Refusal(f"{name} is {each.value} here, but {found[0].value} before"[:200], each.mark)
        return found[0].value if found else None


class Style(Enum):
    """How the rows stand that are not within a matrix in brackets."""

    NONE = auto()  # there are no such rows
    SPACES = auto()  # 1 0 0
    COMMAS = auto()  # 1,0,0
    DISPLAYED = auto()  # [1 0 0]
    LISTED = auto()  # [1, 0, 0] or (1 0 0)


BARE = (Style.SPACES, Style.COMMAS)


@dataclass(frozen=True)
class Contents:
    """What parsing finds.

    Attributes:
        rows: The data.
        kind: The name of the form, for the user.
        locate: Says where a mark is.
        in_words: Whether the file shows that it holds whole words, even if there is only one.
        words_on_lines: Whether each matrix is a line of vectors, with no bracket around them.
        has_captions: Whether text between rows is of a kind that starts a matrix.
        titles: The cells of the line just before the first row.
        sample: The first lines of bare rows, as they are spaced.
        second_list: The mark at which a second list of matrices starts.
        group: The matrices that generate a group, if they are set apart from the words.
        notes: For the line that says how the file was understood.
    """

    rows: Rows
    kind: str
    locate: Locate
    style: Style = Style.NONE
    in_words: bool = False
    words_on_lines: bool = False
    has_captions: bool = False
    titles: tuple[str, ...] = ()
    sample: tuple[str, ...] = ()
    second_list: int | None = None
    group: "Contents | None" = None
    declarations: Declarations = field(default_factory=Declarations)
    asides: tuple[Aside, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def is_displayed_by_pari(self) -> bool:
        """PARI leaves a blank line between rows, and more between matrices."""
        cuts = self.rows.cuts[1:]
        return self.style == Style.DISPLAYED and len(cuts) > 0 and BLANK == cuts.min() < cuts.max()

    def line(self, mark: int) -> int:
        """The number of the line in which a mark lies. Only a text has lines."""
        return int(self.locate(mark).split()[-1])

    def starts(self, least_cut: int) -> list[int]:
        """The first row of each matrix, if a cut of at least this strength starts one."""
        return self.rows.starts(WIDE if self.is_displayed_by_pari else least_cut)

    def changed(self, note: str = "", **changes: Any) -> "Contents":
        return replace(self, notes=(*self.notes, note) if note else self.notes, **changes)
