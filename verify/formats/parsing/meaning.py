"""The value of each line and bracket. All that is in it becomes data or an aside, or is refused."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from verify.errors import shown
from verify.formats import dialects
from verify.formats.contents import Aside, Role
from verify.formats.dialects import WRAPPERS, Wrapper
from verify.formats.notation import POLYNOMIAL, FieldName, field_in, is_row, modulus_from, split_row
from verify.formats.parsing import values
from verify.formats.parsing.brackets import Group, Node, Token, split
from verify.formats.parsing.findings import ASSIGNED, Findings
from verify.formats.parsing.values import Matrices, Matrix, Part, Row, Value
from verify.formats.refusals import Refusal

_BRACKETS = ("leaf", "group", "matrix", "array")
_SCALAR = re.compile(rf"-?Z\({dialects.ORDER}\)(?:\^\d+)?|Mod\(1, ?\d+\)|One\(.*\)")
_PARAMETERS = ("q", "n", "k", "modulus")
_WRITTEN_BY_THIS_TOOL = ("p", "p_prime", "message", "distance")  # keys that say nothing about how to read the words
_POLYNOMIAL = re.compile(r"\[[\d,\s]+\]|[\d* ]*x[\dx^*+\- ]*")
_LIST_OF_MATRICES = re.compile(r"\[\s*\[\s*\[")


def _name(head: str) -> str:
    return head.strip(" \n!").partition("{")[0].rpartition(".")[2] if head else ""


def _is_list(node: Node) -> bool:
    return node.kind in _BRACKETS and (node.bracket != "(" or not node.head)


def _is_record(node: Group) -> bool:
    if _name(node.head) not in dialects.RECORDS and (node.head or node.bracket != "{"):
        return False
    return any(item.kind == "assign" for item in node.items)


def has_matrix(node: Node) -> bool:
    """Whether a node is more than a row, a title's bracket or a call with scalar arguments."""
    if isinstance(node, Token):
        if node.kind == "leaf":
            return node.bracket == "[" and (";" in node.text or "\n" in node.text)
        return node.kind in ("array", "matrix")
    holds_rows = node.bracket != "(" or not node.head or WRAPPERS.get(_name(node.head), Wrapper()).whole
    return (holds_rows and any(map(_is_list, node.items))) or any(map(has_matrix, node.items))


class _Heading(NamedTuple):
    field: FieldName | None
    is_of_the_zero_space: bool


@lru_cache(16)  # a file has the same few again and again
def _heading(text: str) -> _Heading:
    return _Heading(field_in(text, {}), bool(re.search(r"dimension 0\b", text)))


class Interpreter:
    def __init__(self, text: str, findings: Findings) -> None:
        self._text = text
        self._findings = findings

    def source(self, nodes: Sequence[Node]) -> str:
        return self._text[nodes[0].start : nodes[-1].stop] if nodes else ""

    def _unreadable(self, node: Node) -> Refusal:
        around = self._text[node.start : node.start + 100].lstrip("[{( ")
        for summary, advice in dialects.SUMMARIES.items():
            if re.match(summary, around):
                return Refusal(advice, node.start)
        what = shown(node.head + node.bracket if node.head else self.source([node]).strip())
        return Refusal(f"cannot read {what}: files are parsed, not run, so print the matrices alone", node.start)

    def _set_aside(self, nodes: Sequence[Node]) -> None:
        self._findings.asides.append(Aside(Role.VALUE, self.source(nodes), nodes[0].start))

    def _value(self, node: Node) -> Value | None:
        if node.kind == "array":
            return values.of_an_array(node)
        if node.kind == "matrix":
            return values.of_a_matrix(node)
        if isinstance(node, Group) and _is_record(node):
            return self._record(node)
        if not node.head:
            return self._leaf(node) if isinstance(node, Token) else self._list(node)

        name = _name(node.head)
        if isinstance(node, Group) and name in dialects.GROUPS:
            self._findings.group += self._values(node.items)
            return None
        space = self._findings.fields.get(name)
        if not (name in WRAPPERS or space or "!" in node.head):
            raise self._unreadable(node)
        self._findings.data_are_over(space, node.start)
        found: Value | None
        if isinstance(node, Token):
            found = self._leaf(node)
        else:
            found = self._call(node) if node.bracket == "(" else self._list(node)
        if space and space.shape and isinstance(found, Row):
            return values.shaped(found, *space.shape)
        return found

    def _values(self, nodes: Iterable[Node]) -> list[Value]:
        return [part for part in self.parts(nodes) if not isinstance(part, Token)]

    def _leaf(self, leaf: Token) -> Value | None:
        found = values.of_a_leaf(leaf)
        if isinstance(found, Matrix) and len(found.rows) > 1 and values.has_commas(leaf):
            self._findings.is_by_pari = True
        return found

    def _call(self, call: Group) -> Value | None:
        """One argument holds the data. The others may give the field and the sizes."""
        name = _name(call.head)
        wrapper = WRAPPERS.get(name, Wrapper(residues=False))
        data: list[Value] = []
        sizes = []
        for argument in filter(None, split(call.items, ",")):
            is_named = any(node.kind == "assign" for node in argument)
            if not is_named and any(_is_list(node) or has_matrix(node) for node in argument):
                data += self._values(argument)
                continue
            text = self.source(argument)
            if re.fullmatch(r"[0-9]{1,9}", text):
                sizes.append(int(text))
                continue
            if named := field_in(text, self._findings.fields):
                residues = named.residues and wrapper.residues
                self._findings.data_are_over(named._replace(residues=residues), call.start)
            if len(argument) > 1:
                self._set_aside(argument)

        if len(data) == 2 and "Basis" in name:
            return values.restated(*data)
        if len(data) > 1 or len(sizes) > 2:
            raise self._unreadable(call)
        found = data[0] if data else None
        if not (isinstance(found, Row) and wrapper.whole):
            return found
        if len(sizes) == 1:
            raise Refusal("a matrix given as one flat list needs both its sizes", call.start)
        return values.shaped(found, *sizes) if sizes else Matrix(call.start, [found])

    def _entries_of(self, record: Group) -> dict[str, list[Node]]:
        """Each is its name, the sign after it, and its value."""
        entries: dict[str, list[Node]] = {}
        for entry in filter(None, split(record.items, ",")):
            if len(entry) < 3 or entry[0].kind == "assign" or entry[1].kind != "assign":
                raise Refusal('a name and a value, as in "q": 2, were expected here', entry[0].start)
            key = self.source(entry[:1]).strip("\"'")
            if key in entries:
                raise Refusal(f"{shown(key)} is given a second time", entry[0].start)
            entries[key] = entry
        return entries

    def _record(self, record: Group) -> Value | None:
        """A dictionary. The code is under one of the usual keys, or else it is all the values that are matrices."""
        entries = self._entries_of(record)
        usual = [key for key in dialects.CODE_KEYS if key in entries][:1]
        with_matrices = {key for key, entry in entries.items() if any(map(has_matrix, entry[2:]))}
        of_no_group = {key for key in with_matrices if not dialects.GROUP_KEY.search(key)}
        of_the_code = set(usual) or of_no_group or with_matrices

        found: list[Value] = []
        for key, (name, sign, *value) in entries.items():
            if key in of_the_code:
                found += self._values(value)
            elif key in _PARAMETERS:
                self._parameter(key, self.source(value).strip("\"'"), name.start)
            elif key in ("p", "p_prime") and _POLYNOMIAL.fullmatch(text := self.source(value).strip("\"'")):
                self._findings.declare(key, modulus_from(text), name.start)
            elif key in _WRITTEN_BY_THIS_TOOL and len(value) == 1 and key not in with_matrices:
                continue
            elif dialects.GROUP_KEY.search(key) and (key in with_matrices or self._is_rows_of_digits(value)):
                self._findings.group += self._values(value)
            elif key in with_matrices and _LIST_OF_MATRICES.match(self.source(value)):
                cause = f"{shown(key)} holds matrices too, which may be words; remove it, or put them with the others"
                raise Refusal(cause, name.start)
            else:
                self._set_aside([name, sign, *value])
        if len(found) == 1:
            return found[0]
        if not all(isinstance(value, Matrix) for value in found):
            raise Refusal(f"several values could be the code: {shown(sorted(of_the_code), 80)}; keep one", record.start)
        return values.gathered(found, record.start) if found else None

    def _is_rows_of_digits(self, nodes: list[Node]) -> bool:
        return bool(re.fullmatch(r"""\[(?:\s*["']\d{2,}["']\s*,?)+\]""", self.source(nodes)))

    def _parameter(self, key: str, text: str, mark: int) -> None:
        text = re.sub(r"(?<=[0-9])\.0*+(?![0-9])", "", " ".join(text.split()))  # whole numbers, written with a point
        if text in ("null", "None"):
            return
        if key == "modulus":
            if not re.fullmatch(rf"{POLYNOMIAL}|x", text):
                raise Refusal(f"modulus must be a list, not {shown(text)}", mark)
            self._findings.declare(key, modulus_from(text), mark)
        elif re.fullmatch(r"[0-9]{1,30}", text):
            self._findings.declare(key, int(text), mark)
        else:
            raise Refusal(f"{key} must be an integer, not {shown(text)}", mark)

    def parts(self, nodes: Iterable[Node]) -> Iterator[Part]:
        """The values among these nodes, with the gaps and headings between them."""
        run: list[Node] = []
        for node in nodes:
            if node.kind == "gap" or node.kind == "heading":
                if run:
                    yield from self._values_of_a_run(run)
                    run = []
                yield node
            else:
                run.append(node)
        yield from self._values_of_a_run(run)

    def _values_of_a_run(self, run: list[Node]) -> Iterator[Value]:
        """Brackets that follow one another. A scalar factor or a harmless method may come with them."""
        factor: list[Node] = []
        for node in run:
            if node.kind not in _BRACKETS or node.head == "One":
                factor.append(node)
                continue
            if factor:
                self._scalar_factor(factor)
                factor = []
            if node.head.strip() not in dialects.HARMLESS_METHODS and (value := self._value(node)) is not None:
                yield value
        if factor:
            self._scalar_factor(factor)

    def _scalar_factor(self, nodes: list[Node]) -> None:
        text = "".join(self.source(nodes)[:500].split())
        scalar = text.strip("*")
        if scalar == text or not _SCALAR.fullmatch(scalar):
            raise self._unreadable(nodes[0])
        self._findings.data_are_over(field_in(scalar, self._findings.fields), nodes[0].start)
        self._findings.scalars.add("1" if "One" in scalar else scalar)
        self._findings.residues = True

    def _list(self, group: Group) -> Value | None:
        items = group.items
        if group.bracket == "<":
            self._findings.data_are_over(field_in(self.source(items[:1]), self._findings.fields), group.start)
            self._findings.residues = True
            items = items[1:]
        first = items[0] if items else None
        is_displayed = first is not None and first.kind == "gap" and first.text.lstrip(" ").startswith("\n")

        found: list[Value] = []
        rows: list[Row] = []
        rows_are_parted = False  # into several matrices, by headings or commas
        for part in self.arranged(self.parts(items), is_displayed):
            if isinstance(part, Row):
                rows.append(part)
            elif not isinstance(part, Token):
                found.append(part)
            elif part.kind == "heading" or (rows and rows[-1].displayed and "," in part.text):
                rows_are_parted = True
                if rows:
                    found.append(Matrix(rows[0].start, rows))
                    rows = []

        if rows and not rows_are_parted:
            if found:
                raise Refusal("a row stands among matrices; a bracket may be missing or doubled", rows[0].start)
            return Matrix(group.start, rows)
        if rows:
            found.append(Matrix(rows[0].start, rows))
        if len(found) == 1 and (isinstance(found[0], Matrices) or group.bracket == "(" or group.head):
            return found[0]
        return values.gathered(found, group.start) if found else None

    def arranged(self, parts: Iterable[Part], is_a_displayed_list: bool = False) -> Iterator[Part]:
        """The same parts, with matrices that stand side by side taken apart, and headings heeded."""
        after_generators = False
        for part in values.taken_apart(parts, is_a_displayed_list):
            if not (isinstance(part, Token) and part.kind == "heading"):
                yield part
                continue
            heading = _heading(part.text)
            self._findings.data_are_over(heading.field, part.start)
            # Magma's basis joins its generators. If the two disagree, the dimension shows it.
            if not (after_generators and "Echelonized" in part.text):
                yield part
            after_generators = "Generators" in part.text
            if heading.is_of_the_zero_space:
                yield Matrix(part.start)


_OPERATORS = ("*", "^", "+", "-", "/")
_AFTER_AN_OPERAND = (*_OPERATORS, ".", "'", "~", "\\", "[", "(", ")")
_END_OF_A_LINE = Token("gap", "\n", 0, 0)
_ADDED_TO = re.compile(r"(\w+)\.append\(|(?:Add|Append)\(\s*~?(\w+)")


def _is_bare(node: Node) -> bool:
    return node.kind in ("gap", "heading") or (node.kind == "leaf" and not node.head)


class Clauses:
    def __init__(self, interpreter: Interpreter, findings: Findings, hexadecimal: bool) -> None:
        self._interpreter = interpreter
        self._findings = findings
        self._hexadecimal = hexadecimal

    def parts_of(self, line: list[Node]) -> Iterator[Part]:
        if not line:
            return
        first = line[0]
        if first.kind == "plain" or first.kind == "line":
            if "=" in first.text:
                self._findings.note_fields(first.text, first.start)
            yield first
        elif len(line) == 2 and first.kind == "matrix" and line[1].kind == "gap":
            yield from self._interpreter.parts(line)
        elif all(map(_is_bare, line)):
            yield from self._bare_brackets(line)
        else:
            is_labelled = any(node.kind == "assign" for node in line)
            signs = ",;" if is_labelled and sum(map(has_matrix, line)) > 1 else ";"
            for clause in split(line, signs):
                yield from self._clause(clause)
            yield _END_OF_A_LINE

    def _as_text(self, nodes: list[Node]) -> Iterator[Token]:
        if nodes:
            yield Token("text", self._interpreter.source(nodes).replace("\n", " "), nodes[0].start, nodes[-1].stop)

    def _bare_brackets(self, nodes: list[Node]) -> Iterator[Part]:
        parts = list(self._interpreter.parts(nodes))
        rows = [part for part in parts if isinstance(part, Row)]
        generators = self._findings.generators
        if rows and not any(is_row(split_row(row.text), generators, self._hexadecimal) for row in rows):
            yield from self._as_text(nodes)
        elif len(rows) > 1 and not any(row.displayed for row in rows):
            yield Matrix(rows[0].start, rows, is_a_line=True)
            yield from (part for part in parts if not isinstance(part, Row))
        else:
            yield from parts

    def _clause(self, nodes: list[Node]) -> Iterator[Part]:
        """Words before and after the matrices are a name or a title. An operator beside them is not."""
        source = self._interpreter.source
        places = [place for place, node in enumerate(nodes) if has_matrix(node)]
        if not places:
            if nodes:
                self._findings.note_fields(source(nodes), nodes[0].start)
            yield from self._as_text(nodes)
            return
        first = places[0]
        stop = places[-1] + 1
        if first and source(nodes[first - 1 : first]) in _OPERATORS:
            first = max(first - 2, 0)
        if source(nodes[stop:]).startswith(_AFTER_AN_OPERAND):
            stop = len(nodes)

        if assigned := ASSIGNED.fullmatch(source(nodes[:first])):
            self._findings.labels.add(assigned[1])
        else:
            yield from self._as_text(nodes[:first])
        if nodes[first].head and (added := _ADDED_TO.match(source(nodes[first:stop]))):
            self._findings.labels.add(added[1] or added[2])
        yield from self._interpreter.parts(nodes[first:stop])
        yield from self._as_text(nodes[stop:])
