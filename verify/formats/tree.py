"""Text to tokens, and tokens to a tree of brackets with positions. Nothing here knows what a matrix is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from verify.formats.dialects import HEADING, SCALAR_CALL
from verify.formats.table import Table

MAX_DEPTH = 16
_LONG = 2000  # characters of plain nested numbers, from which they are worth reading as one array

_HEAD = r"(?:[A-Za-z_.][\w.]{0,60}+(?:\{[\w{}]{1,40}\}(?=\[)|\s{0,9}!\s{0,9}| ?(?=[(<])|(?=\[)))?"
_CONTENT = rf"(?:{SCALAR_CALL}|[^\[\](){{}}<>:=\w]++|\w++)*+"
_SIMPLE_ROW = r"\[(?=[^\[\],]*+,)[\d\s,*^]*+(?:Z\([\d^]++\)[\d\s,*^]*+)*+\]"
_TOKEN = re.compile(
    r"[^\S\n\f\x1f]*+(?:"
    rf"(?P<matrix>\[\s*+{_SIMPLE_ROW}(?:\s*+,\s*+{_SIMPLE_ROW})*+\s*+\])|"
    rf"(?P<heading>{HEADING})"
    r"|(?P<gap>[,;\n\f\x1f][\s,;]*+)"
    rf"|(?P<word>{SCALAR_CALL})"
    rf"|(?P<leaf>(?P<leaf_head>{_HEAD})(?:\[{_CONTENT}\]|\({_CONTENT}\)|\{{{_CONTENT}\}}))"
    rf"|(?P<open>(?P<open_head>{_HEAD})[\[({{]|(?P<sub>sub) ?<[^|<>\n]{{0,80}}\|)"
    r"|(?P<close>[\])}>])"
    r"""|(?P<string>"(?![\[({]|\w+\()(?:[^"\n\\]|\\.)*+"|(?<![\w\])}])'[^'\n]*+')"""
    r"|(?P<assign>:=|->|=>|=|:)"
    r"""|(?P<quote>["@])"""
    r"|(?P<sign>\w++|\S)|$)"
)
_BARE_LINE = re.compile(rf"(?![ \t\x1f\f]*+(?:{HEADING}))(?:{SCALAR_CALL}|[^\n\[\](){{}}=\w]++|\w++)*+(?=\n|\Z)")
_PROSE = re.compile(r"(?![ \t]*+[(\"])(?![^\n]*?(?:[\[{]|\(\s*+(?:\(|$)|= ?\(|(?:" + HEADING + ")))[^\n]*+", re.M)
_PLAIN_LINES = re.compile(r"(?:[\d \t,]*+\n)++", re.ASCII)
_NUMBERS = re.compile(r"[\d\s,\[\]]*+", re.ASCII)
_PARTNER = {"[": "]", "(": ")", "{": "}", "<": ">"}


class Token(NamedTuple):
    """`plain` is lines of digits, `line` any other line without data in brackets, `array` long lists of numbers.

    A `matrix` is a list of plain rows, taken whole for speed. A `leaf` is a bracket with no other in it.
    Its text is its content, and `head` is the name before it.
    """

    kind: str
    text: str
    start: int
    stop: int
    head: str = ""
    bracket: str = ""


@dataclass(slots=True)
class Group:
    head: str
    bracket: str
    start: int
    items: list["Node"]
    stop: int = 0
    kind: str = "group"


Node = Token | Group


def tokens(text: str, arrays: bool) -> Iterator[Token]:
    position, no_array_before, new_line, closers = 0, 0 if arrays else len(text), True, list[str]()
    while position < len(text):
        if new_line and not closers and text[position] != "[":
            if match := _PLAIN_LINES.match(text, position):
                yield Token("plain", match[0], position, position := match.end())
                continue
            match = _BARE_LINE.match(text, position) or _PROSE.match(text, position)
            if match and not (match[0].count("(") > match[0].count(")") and re.search(r"\w\(", match[0])):
                yield Token("line", match[0] + "\n", position, match.end())
                position = match.end() + 1
                continue
        match = _TOKEN.match(text, position)
        assert match
        kind, new_line = match.lastgroup or "quote", False
        start, position = match.start(match.lastgroup or 0), match.end()
        if kind == "string" and not closers and text[start] == '"':
            kind, position = "quote", start + 1  # of a cell in a spreadsheet
        if kind == "gap" and not closers and (end := text.find("\n", start, position)) >= 0:
            position, new_line = end + 1, True
        if kind == "leaf":
            head = match["leaf_head"]
            yield Token(
                kind, text[start + len(head) + 1 : position - 1], start, position, head, text[start + len(head)]
            )
        elif kind == "open":
            if start >= no_array_before and match[0].strip() == "[" and (run := _NUMBERS.match(text, start)):
                no_array_before, whole = run.end(), run[0].rstrip(", \t\n")
                if len(whole) > _LONG and whole.count("[") == whole.count("]"):
                    yield Token("array", whole, start, position := start + len(whole))
                    continue
            bracket = "<" if match["sub"] else match[0][-1]
            closers.append(_PARTNER[bracket])
            yield Token(kind, text[start:position], start, position, match["sub"] or match["open_head"], bracket)
        elif kind != "quote":
            if closers and kind == "close" and match["close"] == closers[-1]:
                closers.pop()
            yield Token("word" if kind == "sign" else kind, text[start:position], start, position)


def statements(table: Table, text: str, arrays: bool) -> Iterator[list[Node]]:
    """The nodes of each line, where a bracket keeps a line going until it is closed."""
    groups = [Group("", "", 0, [])]
    for token in tokens(text, arrays):
        inner = groups[-1]
        if token.kind == "open":
            if len(groups) > MAX_DEPTH:
                table.refuse_at(f"brackets are nested deeper than the limit of {MAX_DEPTH}", token.start)
            groups.append(Group(token.head, token.bracket, token.start, []))
            inner.items.append(groups[-1])
            if token.bracket == "<":
                groups[-1].items.append(token._replace(kind="word", text=token.text[token.text.index("<") + 1 : -1]))
        elif token.kind == "close" and token.text == _PARTNER.get(inner.bracket):
            groups.pop().stop = token.stop
        elif token.kind == "close" and token.text != ">" and (inner.bracket or token.text != ")"):
            opened = f"the {inner.bracket} of {table.locate(inner.start)} is still open" if inner.bracket else ""
            table.refuse_at(f"this {token.text} closes nothing{': ' if opened else ''}{opened}", token.start)
        else:
            inner.items.append(token)
            if len(groups) == 1 and (token.kind in ("plain", "line") or (token.kind == "gap" and "\n" in token.text)):
                yield inner.items
                inner.items = []
    if len(groups) > 1:
        cause = (
            f"the {groups[-1].bracket} of {table.locate(groups[-1].start)} is never closed; the file may be truncated"
        )
        table.refuse_at(cause, len(text.rstrip()))
    yield groups[0].items
