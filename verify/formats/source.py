"""A file's text without what surrounds the data: prompts, comments, continuations and typesetting."""

import bisect
import re

from verify.errors import InputError
from verify.formats.dialects import ANSWER, CONTINUATION, PROMPT

# These stand where something was taken out. Both are white space: the first is no blank line, the second ends a matrix.
GONE, BREAK = "\x1f", "\f"

_PLAIN = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u200b": None, "\u201c": '"', "\u201d": '"'}
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}  # full-width digits
    | dict.fromkeys("⎡⎢⎣", "[")
    | dict.fromkeys("⎤⎥⎦", "]")
)
_DRAWN = re.compile(r"^ *+(?:[⎡⎢⎣](?=[⎡⎢⎣])(.*)[⎤⎥⎦]|(⎡.*))", re.MULTILINE)  # sympy: a list's line, or a top row
_LABELLED = re.compile(rf"^[ \t]*+(?:(?P<answer>{ANSWER})|(?P<prompt>{PROMPT})|{CONTINUATION})", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(
    r"""(?<=[:{]) ?(?:"[^"\n]*+"|'[^'\n]*+')"""
    r"|(?P<comment>(?:#(?!N/A|[A-Z/0]{3,9}[!?]|#++[,;\t])|//(?! ?Transpose| ?Reverse)|%|^\\\\ [A-Za-z])[^\n]*+"
    r"|(?<!\S)(?:/\*(?s:.*?)(?:\*/|(?P<c>\Z))|\(\*(?s:.*?)(?:\*\)|(?P<m>\Z))))",
    re.MULTILINE,
)
_ASCII_LIST = re.compile(r"^\[((?:\[ {4,}+\], )++\[ {4,}+\])\] *+$", re.MULTILINE)  # the middle line of sympy's list
_ENVIRONMENT = re.compile(
    r"(\\left[(\[]\s*+)?\\begin\{(?:[pbB]?(?:small)?matrix|array)\}(?:\{[lcr| ]*+\})?"
    r"((?:[^\\]|\\(?!end|begin).)*+)\\end\{\w+\}(?(1)(\s*+)\\right[)\]])",
    re.DOTALL,
)
_TYPESETTING = re.compile(
    r"\\(?:left|right|q?quad|hline|(?:begin|end)\{(?:equation|align|gather|document)\*?\}|[,;!\[\]() \\]|(?=[{}]))|[$&]"
)


class Source:
    """No line of `text` moves, apart from those that a backslash continues, so places can be told by position."""

    def __init__(self, name: str, text: str, skip: int) -> None:
        self.name, self.comments, self._joins = name, list[tuple[int, str]](), list[int]()
        if skip:
            *skipped, rest = text.split("\n", min(skip, len(text)))
            text = f"{GONE}\n" * len(skipped) + (rest if len(skipped) == skip else "")
        if not text.isascii():
            text = _DRAWN.sub(lambda m: m[1] or BREAK + m[2], text).translate(_PLAIN)
        if "    ], [    " in text:
            text = _ASCII_LIST.sub(r" \1", text)
        if "[1,1] =" in text:  # Octave's cell array, whose matrices have headings and no brackets
            text = re.sub(r"(?m)^[{}] *+$", GONE, text)
        if "\\begin{" in text:
            text = _TYPESETTING.sub(" ", _ENVIRONMENT.sub(_bracketed, re.sub(r"(?<!\\)%", "#", text)))
        parts = re.split(r"(?<!\\)\\\n", text) if "\\\n" in text else [text]
        for part in parts[:-1]:
            self._joins.append((self._joins[-1] if self._joins else 0) + len(part))
        self.text = "".join(parts)

    def line(self, position: int) -> int:
        return self.text.count("\n", 0, position) + bisect.bisect_right(self._joins, position) + 1

    def answers_and_commands(self) -> tuple[str, str]:
        """Two texts with every character in its place. A file that is no transcript has no commands."""
        answers, commands, position, last = list[str](), list[str](), 0, -2
        for match in _LABELLED.finditer(self.text) if any(sign in self.text for sign in ">:?=") else ():
            stop = self.text.find("\n", match.end())
            stop = match.end() if match["answer"] else len(self.text) if stop < 0 else stop
            if match["answer"] or match["prompt"] or match.start() == last + 1:
                answers += [self.text[position : match.start()], BREAK.ljust(stop - match.start())]
                commands += [_blanked(self.text[position : match.end()]), self.text[match.end() : stop]]
                position, last = stop, stop
        return self._uncommented("".join(answers) + self.text[position:]), self._uncommented("".join(commands))

    def _uncommented(self, text: str) -> str:
        def without(match: re.Match[str]) -> str:
            if match["c"] is not None or match["m"] is not None:
                raise InputError(f"{self.name}, line {self.line(match.start())}: this comment is never closed")
            if not match["comment"]:
                return match[0]
            self.comments.append((match.start(), match[0]))
            return _blanked(match[0])

        # Comments are mostly at the top, so the search ends with the last line that can have one.
        last = len(text) if "/*" in text or "(*" in text else max(map(text.rfind, "#/%\\"))
        stop = 0 if last < 0 else (text + "\n").find("\n", last)
        return _STRING_OR_COMMENT.sub(without, text[:stop]) + text[stop:]


def _blanked(text: str) -> str:
    return "\n".join(GONE * len(line) for line in text.split("\n"))


def _bracketed(environment: re.Match[str]) -> str:
    """A LaTeX matrix as a list of rows."""
    body = re.sub(r"\\hline|\\[,;! ]|(?<=\\\\)\[\w+\]|[{}_]", "", environment[2].replace("\\\\ ", "\\\\\t"))
    rows = [re.sub(r"\\(?=[a-z])", "", row).replace("&", ",") for row in body.split("\\\\")]
    around = "\n" * f"{environment[1]}{environment[3]}".count("\n")
    return "[" + "".join(f"[{row}] " if row.strip() else row for row in rows) + f"{around}]"
