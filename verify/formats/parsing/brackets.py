"""From text to tokens, and from those to a tree of brackets. Nothing here knows what a matrix is."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from verify.formats.contents import Side
from verify.formats.dialects import HEADING, SCALAR_CALL
from verify.formats.refusals import Locate, Refusal

Kind = Literal[
    "plain",  # whole lines of digits, spaces and commas
    "line",  # any other line without data in brackets
    "array",  # a long nest of lists of numbers, taken whole for speed
    "matrix",  # a list of simple rows, taken whole for speed
    "leaf",  # a bracket with no other in it; its text is its content
    "open",
    "close",
    "heading",
    "gap",  # commas, semicolons and the ends of lines
    "assign",
    "string",
    "word",  # anything else
    "text",  # made later, from tokens that are not data
]

PARTNER = {"[": "]", "(": ")", "{": "}", "<": ">"}
_LONG = 2000  # characters from which a nest of lists is worth reading as one array

_HEAD = r"(?:[A-Za-z_.][\w.]{0,60}+(?:\{[\w{}]{1,40}\}(?=\[)|\s{0,9}!\s{0,9}| ?(?=[(<])|(?=\[)))?"
_CONTENT = rf"(?:{SCALAR_CALL}|[^\[\](){{}}<>:=\w]++|\w++)*+"
_SIMPLE_ROW = r"\[(?=[^\[\],]*+,)[\d\s,*^]*+(?:Z\([\d^]++\)[\d\s,*^]*+)*+\]"
_ALTERNATIVES = (
    rf"(?P<matrix>\[\s*+{_SIMPLE_ROW}(?:\s*+,\s*+{_SIMPLE_ROW})*+\s*+\])",
    rf"(?P<heading>{HEADING})",
    r"(?P<gap>[,;\n\f\x1f][\s,;]*+)",
    rf"(?P<word>{SCALAR_CALL})",
    rf"(?P<leaf>(?P<leaf_head>{_HEAD})(?:\[{_CONTENT}\]|\({_CONTENT}\)|\{{{_CONTENT}\}}))",
    rf"(?P<open>(?P<open_head>{_HEAD})[\[({{]|(?P<sub>sub) ?<[^|<>\n]{{0,80}}\|)",
    r"(?P<close>[\])}>])",
    r"""(?P<string>"(?:[^"\n\\]|\\.){0,9999}+"|(?<![\w\])}])'[^'\n]{0,9999}+')""",
    r"(?P<assign>:=|->|=>|=|:)",
    r"""(?P<quote>"|(?<=\{)@|@(?=\}))""",
    r"(?P<sign>\w++|\S)",
    r"$",
)
_TOKEN = re.compile(rf"[^\S\n\f\x1f]*+(?:{'|'.join(_ALTERNATIVES)})")
_QUOTED_DATA = re.compile(r'"(?:\w+\()*[\[({][\[({\s]*[-\d].*[\])}]"')

_PLAIN_LINES = re.compile(r"(?:[\d \t,]*+\n)++", re.ASCII)
_BARE_LINE = re.compile(rf"(?![ \t\x1f\f]*+(?:{HEADING}))(?:{SCALAR_CALL}|[^\n\[\](){{}}=\w]++|\w++)*+(?=\n|\Z)")
_START_OF_DATA = rf"[\[{{]|\(\s*+(?:\(|$)|= ?\(|\)[ ,;]*+\(-?\w++[ ,]|{HEADING}"
_PROSE = re.compile(rf"(?![ \t]*+[(\"])(?![^\n]*?(?:{_START_OF_DATA}))[^\n]*+", re.MULTILINE)
_NUMBERS = re.compile(r"[\d\s,\[\]]*+", re.ASCII)


class Token(NamedTuple):
    """`head` is the name before a bracket. Only a text has a `side`."""

    kind: Kind
    text: str
    start: int
    stop: int
    head: str = ""
    bracket: str = ""
    side: Side = Side.ALONE


def _whole_lines(text: str, start: int) -> Token | None:
    """At the start of a line outside all brackets."""
    if match := _PLAIN_LINES.match(text, start):
        return Token("plain", match[0], start, match.end())
    match = _BARE_LINE.match(text, start) or _PROSE.match(text, start)
    if not match:
        return None
    line = match[0]
    opens_a_call = line.count("(") > line.count(")") and re.search(r"\w\(", line)
    return None if opens_a_call else Token("line", f"{line}\n", start, match.end() + 1)


class _Tokenizer:
    def __init__(self, text: str, arrays: bool) -> None:
        self.text = text
        self.no_array_before = 0 if arrays else len(text)
        self.closers: list[str] = []

    def _opening(self, match: re.Match[str]) -> Token:
        start = match.start("open")
        if start >= self.no_array_before and match["open"] == "[" and (run := _NUMBERS.match(self.text, start)):
            self.no_array_before = run.end()
            whole = run[0].rstrip(", \t\n")
            if len(whole) > _LONG and whole.count("[") == whole.count("]"):
                return Token("array", whole, start, start + len(whole))
        bracket = "<" if match["sub"] else match["open"][-1]
        self.closers.append(PARTNER[bracket])
        return Token("open", match["open"], start, match.end(), match["sub"] or match["open_head"], bracket)

    def tokens(self) -> Iterator[Token]:
        text = self.text
        closers = self.closers
        position = 0
        at_a_new_line = True
        closing_quote = -1
        while position < len(text):
            if at_a_new_line and text[position] != "[" and (lines := _whole_lines(text, position)):
                yield lines
                position = lines.stop
                continue
            at_a_new_line = False
            match = _TOKEN.match(text, position)
            assert match  # the last alternatives match anything
            kind = match.lastgroup
            start = match.start(kind or 0)
            position = match.end()
            if kind == "gap":
                if not closers and (line_end := text.find("\n", start, position)) >= 0:
                    position = line_end + 1
                    at_a_new_line = True
                yield Token("gap", text[start:position], start, position)
            elif kind == "leaf":
                head = match["leaf_head"]
                opening = start + len(head)
                yield Token("leaf", text[opening + 1 : position - 1], start, position, head, text[opening])
            elif kind == "open":
                token = self._opening(match)
                position = token.stop
                yield token
            elif kind == "close":
                if closers and match["close"] == closers[-1]:
                    closers.pop()
                yield Token("close", match["close"], start, position)
            elif kind == "string" and start == closing_quote:
                position = start + 1
            elif kind == "string" and text[start] == '"' and (not closers or _QUOTED_DATA.fullmatch(match["string"])):
                closing_quote = position - 1  # as of a cell in a spreadsheet; what is between the quotes is read
                position = start + 1
            elif kind in ("matrix", "heading", "string", "assign"):
                yield Token(kind, text[start:position], start, position)  # type: ignore[arg-type]
            elif kind in ("word", "sign"):
                yield Token("word", text[start:position], start, position)


def tokens(text: str, arrays: bool) -> Iterator[Token]:
    return _Tokenizer(text, arrays).tokens()


MAX_DEPTH = 16


class Group(NamedTuple):
    """A bracket with others in it. In Magma's sub<V | ...>, the first item is what stands before the bar."""

    head: str
    bracket: str
    start: int
    stop: int
    items: tuple["Token | Group", ...]
    kind: Literal["group"] = "group"


Node = Token | Group


def split(nodes: Iterable[Node], signs: str) -> Iterator[list[Node]]:
    """The nodes between the gaps that have one of these signs. Other gaps are left out."""
    part: list[Node] = []
    for node in nodes:
        if node.kind != "gap":
            part.append(node)
        elif any(sign in node.text for sign in signs):
            yield part
            part = []
    yield part


def _first_items(opening: Token) -> list[Node]:
    if opening.bracket != "<":
        return []
    return [opening._replace(kind="word", text=opening.text[opening.text.index("<") + 1 : -1])]


def statements(text: str, arrays: bool, locate: Locate) -> Iterator[list[Node]]:
    """The nodes of each line, where a bracket keeps a line going until it is closed."""
    items: list[Node] = []
    around: list[tuple[Token, list[Node]]] = []  # each open bracket, with the items before it
    for token in tokens(text, arrays):
        kind = token.kind
        if kind == "open":
            if len(around) == MAX_DEPTH:
                raise Refusal(f"brackets are nested deeper than the limit of {MAX_DEPTH}", token.start)
            around.append((token, items))
            items = _first_items(token)
        elif kind == "close" and around and token.text == PARTNER[around[-1][0].bracket]:
            opening, outer = around.pop()
            outer.append(Group(opening.head, opening.bracket, opening.start, token.stop, tuple(items)))
            items = outer
        elif kind == "close" and token.text != ">" and (around or token.text != ")"):  # 1) is a caption
            cause = f"this {token.text} closes nothing"
            if around:
                opening = around[-1][0]
                cause += f": the {opening.bracket} of {locate(opening.start)} is still open"
            raise Refusal(cause, token.start)
        else:
            items.append(token)
            if not around and (kind in ("plain", "line") or (kind == "gap" and "\n" in token.text)):
                yield items
                items = []
    if around:
        opening = around[-1][0]
        cause = f"the {opening.bracket} of {locate(opening.start)} is never closed; the file may be truncated"
        raise Refusal(cause, len(text.rstrip()))
    yield items
