"""What a bracket holds: a row, a matrix, or a list of matrices. Anything else in it is refused."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn

import numpy as np

from verify.errors import shown
from verify.formats import dialects
from verify.formats.dialects import WRAPPERS, FieldName, field_in
from verify.formats.entries import field_order, split_row
from verify.formats.table import Table
from verify.formats.tree import Group, Node, Token

_NO_ROW = re.compile(r"[-+]++| {4,}+")  # Sage's rule between blocks, and sympy's space between rows
_INNER_ROW = re.compile(r"\[([^\]]*+)\]")
_BRACKETS = ("leaf", "group", "matrix", "array")
_SCALAR = re.compile(rf"-?Z\({dialects.ORDER}\)(?:\^\d+)?|Mod\(1, ?\d+\)|One\(.*\)")
_WRAPPED = range(60, 81)  # numpy and Magma break a row after so many characters


class Row(NamedTuple):
    """`displayed` rows are like [1 0 0]. A comma after one ends its matrix."""

    text: str
    start: int
    displayed: bool = False


@dataclass(slots=True)
class Matrix:
    start: int
    rows: list[Row] = field(default_factory=list)


class Matrices(NamedTuple):
    """Either a list, or a regular `array` of shape (count, k, n)."""

    start: int
    matrices: list[Matrix]
    array: Any = None
    text: str = ""  # of the array


Value = Row | Matrix | Matrices
Part = Value | Token  # the tokens are gaps and headings


class NotRegular(Exception):
    """A long list of numbers is not a list of matrices of one shape, so it must be read token by token."""


def _array(token: Token) -> Matrices:
    """With each number cut to one 0 and no white space, the text must be that of an array of zeros."""
    data = token.text.encode()
    signs = np.frombuffer(data.translate(bytes.maketrans(b"123456789", b"0" * 9), b" \t\n\r\f\v"), np.uint8)
    is_digit = signs == ord("0")
    frame = signs[~(is_digit & np.roll(is_digit, 1))].tobytes()
    n, k = frame.count(b"0", 0, frame.find(b"]")), frame.count(b"[", 2, frame.find(b"]]"))
    if not 0 < k * n <= len(frame) or b"0" * 6 in signs.tobytes():
        raise NotRegular
    matrix = b"[" + b",".join([b"[" + b",".join([b"0"] * n) + b"]"] * k) + b"]"
    count = len(frame) // (len(matrix) + 1)
    numbers = np.fromstring(data.translate(bytes.maketrans(b"[],", b"   ")), np.int32, sep=" ")
    if frame != b"[" + b",".join([matrix] * count) + b"]" or len(numbers) != count * k * n:
        raise NotRegular
    return Matrices(token.start, [], numbers.reshape(count, k, n), token.text)


def split(items: list[Node], signs: str) -> Iterator[list[Node]]:
    part: list[Node] = []
    for item in items:
        if isinstance(item, Token) and item.kind == "gap":
            if any(sign in item.text for sign in signs):
                yield part
                part = []
        else:
            part.append(item)
    yield part


class Interpreter:
    def __init__(self, table: Table, text: str) -> None:
        self.table, self.text = table, text

    def source(self, nodes: list[Node]) -> str:
        return self.text[nodes[0].start : min(nodes[-1].stop, nodes[0].start + 500)] if nodes else ""

    def unreadable(self, node: Node) -> NoReturn:
        around = self.text[node.start : node.start + 100]
        for summary, advice in dialects.SUMMARIES.items():
            if re.match(summary, around.lstrip("[{( ")):
                self.table.refuse_at(advice, node.start)
        what = shown(node.head + node.bracket if node.head else self.source([node]).strip())
        self.table.refuse_at(f"cannot read {what}: files are parsed, not run, so print the matrices alone", node.start)

    def has_matrix(self, node: Node) -> bool:
        """Whether a node is more than a row, a title's bracket or a call with scalar arguments."""
        if isinstance(node, Token):
            lines = node.kind == "leaf" and node.bracket == "[" and (";" in node.text or "\n" in node.text)
            return node.kind in ("array", "matrix") or lines
        listed = any(map(_is_list, node.items))
        wrapper = WRAPPERS.get(_name(node.head))
        holds_rows = node.bracket != "(" or not node.head or bool(wrapper and wrapper.whole)
        return (listed and holds_rows) or any(map(self.has_matrix, node.items))

    def over(self, named: FieldName | None, start: int) -> None:
        """The data say that they are over this field."""
        if named:
            self.table.declare("q", field_order(self.table, *named.order), start)
            self.table.residues |= named.residues
            self.table.generators[named.generator] = named
            if named.modulus:
                self.table.declare("modulus", named.modulus, start)

    def value(self, node: Node) -> Value | None:
        if node.kind == "array":
            return _array(node)  # type: ignore[arg-type]
        if node.kind == "matrix":
            rows = _INNER_ROW.finditer(self.text, node.start + 1, node.stop)
            return Matrix(node.start, [Row(row[1], row.start()) for row in rows])
        name, known = _name(node.head), self.table.fields.get(_name(node.head))
        if isinstance(node, Group) and (name in dialects.RECORDS or not name) and _has_names(node):
            return self._record(node)
        if node.head and not (name in WRAPPERS or known or "!" in node.head):
            self.unreadable(node)
        self.over(known, node.start)
        if isinstance(node, Token):
            found = self._leaf(node)
        else:
            found = self._call(node) if node.head and node.bracket == "(" else self._list(node)
        return self._shaped(found, known.shape) if known and known.shape and isinstance(found, Row) else found

    def _leaf(self, leaf: Token) -> Value | None:
        text = leaf.text
        commas = "," in (re.sub(dialects.SCALAR_CALL, "", text) if "Mod(" in text else text)
        row = Row(text, leaf.start, leaf.bracket == "[" and not commas)
        if ";" not in text and "\n" not in text and text.strip(" -+"):
            return row
        if _NO_ROW.fullmatch(text):
            return None
        lines = list(re.finditer(r"[^;\s][^;]*+" if commas else r"[^;\s][^;\n]*+", text))
        widths = {len(split_row(line[0])) for line in lines}
        wraps = lines and ";" not in text and (len(widths) > 1 or len(lines) == 1 or len(lines[0][0]) in _WRAPPED)
        if wraps or widths == {1}:
            return row
        if commas and len(lines) > 1:
            self.table.kind = "PARI"
        return Matrix(leaf.start, [Row(line[0], leaf.stop - 1 - len(text) + line.start()) for line in lines])

    def _shaped(self, row: Row, shape: tuple[int, int]) -> Matrix:
        entries = split_row(row.text)
        if len(entries) != shape[0] * shape[1]:
            self.table.refuse_at(f"a {shape[0]} x {shape[1]} matrix has {len(entries)} entries", row.start)
        starts = range(0, len(entries), shape[1] or 1)
        return Matrix(row.start, [Row(",".join(entries[i : i + shape[1]]) + ",", row.start) for i in starts])

    def _call(self, call: Group) -> Value | None:
        """The last argument with data in it counts. The others may give the field and the sizes."""
        found, sizes, name = None, list[int](), _name(call.head)
        wrapper = WRAPPERS.get(name, dialects.Wrapper(residues=False))
        for argument in split(call.items, ","):
            text, named = self.source(argument), any(node.kind == "assign" for node in argument)
            if not named and any(self.has_matrix(node) or _is_list(node) for node in argument):
                if found and "Basis" not in name:
                    self.unreadable(call)
                (found,) = [*self.parts(argument), None][:1]
            elif re.fullmatch(r"[0-9]{1,9}", text):
                sizes.append(int(text))
            elif over := field_in(text, self.table.fields):
                self.over(over._replace(residues=over.residues and wrapper.residues), call.start)
        if isinstance(found, Row) and wrapper.whole:
            if len(sizes) == 1:
                self.table.refuse_at("a matrix given as one flat list needs both its sizes", call.start)
            return self._shaped(found, (sizes[0], sizes[1])) if sizes else Matrix(call.start, [found])
        return None if isinstance(found, Token) else found

    def _record(self, record: Group) -> Value | None:
        """A dictionary: the code is under one of the usual keys, or else it is all the values that are matrices."""
        found, others = dict[str, list[Node]](), list[str]()
        for entry in filter(None, split(record.items, ",")):
            place = next((i for i, node in enumerate(entry) if node.kind == "assign"), None)
            if place != 1 or len(entry) == 2:
                self.table.refuse_at('a name and a value, as in "q": 2, were expected here', entry[0].start)
            key, nodes = self.source(entry[:place]).strip("\"'"), entry[place + 1 :]
            if key in found:
                self.table.refuse_at(f"{shown(key)} is given a second time", entry[0].start)
            if key in ("q", "n", "k", "modulus"):
                self._parameter(key, self.source(nodes).strip("\"'"), entry[0].start)
            elif key in dialects.CODE_KEYS or any(map(self.has_matrix, nodes)):
                found[key] = nodes
            elif re.search(r"\d\W+\d", self.source(nodes)) and key not in ("p", "p_prime"):
                others.append(key)
        usual = [key for key in dialects.CODE_KEYS if key in found][:1]
        others += [key for key in found if usual and key != usual[0]]
        if others and len(self.table.notes) < 5:
            self.table.notes.append(f"the value of {', '.join(map(shown, others[:5]))} was passed over")
        values = [value for key in usual or found for value in self.parts(found[key]) if not isinstance(value, Token)]
        if len(values) > 1 and not all(isinstance(value, Matrix) for value in values):
            self.table.refuse_at('several values could be the code; call one "codewords"', record.start)
        return values[0] if len(values) == 1 else self._gathered(values, record.start) if values else None

    def _parameter(self, key: str, text: str, start: int) -> None:
        text = re.sub(r"(?<=[0-9])\.0*+(?![0-9])", "", text)  # whole numbers, written with a point
        if key == "modulus" and re.fullmatch(rf"{dialects.POLYNOMIAL}|x", text := " ".join(text.split())):
            self.table.declare(key, dialects.modulus_from(text), start)
        elif key != "modulus" and re.fullmatch(r"[0-9]{1,30}", text):
            self.table.declare(key, int(text), start)
        elif text not in ("null", "None"):
            self.table.refuse_at(
                f"{key} must be {'a list' if key == 'modulus' else 'an integer'}, not {shown(text)}", start
            )

    def parts(self, nodes: list[Node]) -> Iterator[Part]:
        """The values among these nodes, with the gaps and headings between them."""
        run: list[Node] = []
        for node in [*nodes, Token("gap", "", 0, 0)]:
            if node.kind not in ("gap", "heading"):
                run.append(node)
                continue
            for data in run if len(run) == 1 and run[0].kind in _BRACKETS else self._operands(run):
                if (value := self.value(data)) is not None:
                    yield value
            run = []
            if node.stop:
                yield node  # type: ignore[misc]

    def _operands(self, run: list[Node]) -> Iterator[Node]:
        """Brackets that follow one another. A scalar factor or a harmless method may come with them."""
        factor: list[Node] = []
        for node in [*run, None]:
            is_bracket = node is not None and node.kind in _BRACKETS
            if node is not None and not (is_bracket and node.head != "One"):
                factor.append(node)
                continue
            if factor:
                text = "".join(self.source(factor).split())
                if not (_SCALAR.fullmatch(text.strip("*")) and "*" in text[0] + text[-1]):
                    self.unreadable(factor[0])
                self.over(field_in(text, self.table.fields), factor[0].start)
                self.table.scalars.add("1" if "One" in text else text.strip("*"))
                self.table.residues, factor = True, []
            if node is not None and node.head.strip() not in dialects.HARMLESS_METHODS:
                yield node

    def _list(self, group: Group) -> Value | None:
        items = group.items
        if group.bracket == "<":
            self.over(field_in(self.source(items[:1]), self.table.fields), group.start)
            items, self.table.residues = items[1:], True
        shown_in_lines = bool(items) and items[0].kind == "gap" and items[0].text.lstrip(" ")[:1] == "\n"  # type: ignore[union-attr]
        values, rows, ends_matrix = list[Value](), list[Row](), False
        for part in self.arranged(self.parts(items), shown_in_lines):
            if isinstance(part, Token):
                if rows and (part.kind == "heading" or ("," in part.text and rows[-1].displayed)):
                    values.append(Matrix(rows[0].start, rows))
                    rows, ends_matrix = [], True
                ends_matrix |= part.kind == "heading"
            elif isinstance(part, Row):
                rows.append(part)
            else:
                values.append(part)
        if rows and not values and not ends_matrix:
            return Matrix(group.start, rows)
        if rows and not ends_matrix:
            self.table.refuse_at("a row stands among matrices; a bracket may be missing or doubled", rows[0].start)
        values += [Matrix(rows[0].start, rows)] if rows else []
        if len(values) == 1 and (isinstance(values[0], Matrices) or group.bracket == "(" or group.head):
            return values[0]
        return self._gathered(values, group.start) if values else None

    def _gathered(self, values: list[Value], start: int) -> Matrices:
        for value in values:
            if not isinstance(value, Matrix):
                self.table.refuse_at("a list of matrices stands beside others here; keep one list", value.start)
        return Matrices(start, values)  # type: ignore[arg-type]

    def arranged(self, parts: Iterable[Part], in_lines: bool) -> Iterator[Part]:
        """The same parts, with matrices that stand side by side taken apart, and headings heeded."""
        held: list[Part] | None = None  # Magma's generators, which an echelonized basis replaces
        for part in self._abreast(parts, in_lines):
            if isinstance(part, Token) and part.kind == "heading":
                yield from held if held and "Echelonized" not in part.text else ()
                held = [] if "Generators" in part.text else None
                self.over(field_in(part.text, {}), part.start)
                yield part
                yield from [Matrix(part.start)] if re.search(r"dimension 0\b", part.text) else ()
            elif held is None:
                yield part
            else:
                held.append(part)
        yield from held or ()

    def _abreast(self, parts: Iterable[Part], in_lines: bool) -> Iterator[Part]:
        band: list[list[Part]] = []
        alone = 0  # displayed rows on the lines just before, each on a line of its own
        for line in _lines(parts):
            rows = [part for part in line if isinstance(part, Row) and part.displayed]
            commas = sum(map(_is_comma, line[:-1]))
            if len(rows) > commas + 1 or (band and (rows or all(_is_gap(part) for part in line))):
                band.append(line)
                last = line[-1]
                if not (isinstance(last, Token) and (last.text.count("\n") > 1 or "\f" in last.text)):
                    continue
                line = []
            elif len(rows) > 1 and alone and in_lines:
                self.table.refuse_at(
                    "matrices of different heights stand side by side; print one at a time", rows[0].start
                )
            yield from self._columns(band)
            yield from line
            band, alone = [], len(rows) == 1 and not any(map(_is_comma, line))
        yield from self._columns(band)

    def _columns(self, band: list[list[Part]]) -> Iterator[Matrix]:
        lines = [rows for line in band if (rows := [part for part in line if isinstance(part, Row)])]
        if len(lines) == 1:
            yield Matrix(lines[0][0].start, lines[0])
        elif lines:
            if not any(_is_comma(part) for line in band for part in line):
                cause = "a line may be one word, or a row of each of several; put commas between the rows of a word"
                self.table.refuse_at(cause, lines[0][0].start)
            for rows in lines:
                if len(rows) != len(lines[0]):
                    self.table.refuse_at(
                        f"{len(rows)} rows stand side by side here, but {len(lines[0])} above", rows[0].start
                    )
            yield from (Matrix(column[0].start, list(column)) for column in zip(*lines, strict=True))


def _lines(parts: Iterable[Part]) -> Iterator[list[Part]]:
    line: list[Part] = []
    for part in parts:
        line.append(part)
        if isinstance(part, Token) and "\n" in part.text:
            yield line
            line = []
    yield from [line] if line else ()


def _is_gap(part: Part) -> bool:
    return isinstance(part, Token) and part.kind == "gap"


def _is_comma(part: Part) -> bool:
    return _is_gap(part) and "," in part.text  # type: ignore[union-attr]


def _name(head: str) -> str:
    return head.strip(" \n!").partition("{")[0].rpartition(".")[2]


def _has_names(group: Group) -> bool:
    return (group.bracket == "{" or bool(group.head)) and any(item.kind == "assign" for item in group.items)


def _is_list(node: Node) -> bool:
    return node.kind in _BRACKETS and (node.bracket != "(" or not node.head)
