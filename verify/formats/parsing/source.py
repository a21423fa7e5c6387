"""A file's text, parted into the answers, the commands after prompts, and the comments."""

import bisect
import itertools
import re
from dataclasses import dataclass
from typing import NamedTuple

from verify.formats.contents import Aside, Role
from verify.formats.dialects import ANSWER, CONTINUATION, PROMPT
from verify.formats.parsing import typesetting
from verify.formats.parsing.typesetting import BREAK, GONE
from verify.formats.refusals import Refusal, placed_by

_LABEL = re.compile(rf"\n[ \t]*+(?:(?P<answer>{ANSWER})|(?P<prompt>{PROMPT})|{CONTINUATION})")
_STRING = r"""(?<=[:{]) ?(?:"[^"\n]*+"|'[^'\n]*+')"""
_TO_THE_LINES_END = (
    r"#(?!N/A|[A-Z/0]{3,9}[!?]|#++[,;\t])",  # but not a spreadsheet's error
    r"//(?! ?Transpose| ?Reverse)",  # but not Mathematica's way to call a function
    r"%",
    r"^\\\\ [A-Za-z]",  # PARI
)
_ENCLOSED = r"(?<!\S)(?:/\*(?s:.*?)(?:\*/|(?P<open>\Z))|\(\*(?s:.*?)(?:\*\)|(?P<also_open>\Z)))"
_STRING_OR_COMMENT = re.compile(
    rf"{_STRING}|(?P<comment>(?:{'|'.join(_TO_THE_LINES_END)})[^\n]*+|{_ENCLOSED})", re.MULTILINE
)
_SPACE = re.compile(r"\s*+")
_CLOSING = re.compile(r"[\s\])};]*+")


class Lines(NamedTuple):
    """`joins` are the positions at which a line that ended in a backslash was joined to the next."""

    text: str
    joins: list[int]

    def locate(self, position: int) -> str:
        before = self.text.count("\n", 0, position) + bisect.bisect_right(self.joins, position)
        return f"line {before + 1}"


class Label(NamedTuple):
    """A prompt with its command, or the label of an answer, which has None."""

    start: int
    stop: int
    command: str | None


@dataclass(frozen=True)
class Source:
    """In `answers` and `commands` every character is in its place. A file that is no transcript has no commands."""

    answers: str
    commands: str
    comments: tuple[Aside, ...]
    labels: tuple[Label, ...]
    lines: Lines

    def _labels_before(self, position: int) -> int:
        return bisect.bisect_right(self.labels, position, key=lambda label: label.stop)

    def command_before(self, position: int) -> str:
        before = self._labels_before(position)
        return (self.labels[before - 1].command or "") if before else ""

    def is_a_whole_answer(self, start: int, stop: int) -> bool:
        """Whether this is all that some command printed."""
        before = self._labels_before(start)
        if not before or self.labels[before - 1].command == "":
            return False
        following = self.labels[before] if before < len(self.labels) else Label(len(self.answers), 0, "")
        if following.command is None and self.labels[before - 1].command is not None:
            return False  # the command's answer is yet to come
        is_first = _end_of(_SPACE, self.answers, self.labels[before - 1].stop) >= start
        return is_first and _end_of(_CLOSING, self.answers, stop) >= following.start


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


def _blanked(text: str) -> str:
    return "\n".join(GONE * len(line) for line in text.split("\n"))


def _skipped(text: str, count: int) -> str:
    *skipped, rest = text.split("\n", min(count, len(text)))
    return f"{GONE}\n" * len(skipped) + (rest if len(skipped) == count else "")


def _joined(text: str) -> Lines:
    parts = re.split(r"(?<!\\)\\\n", text) if "\\\n" in text else [text]
    return Lines("".join(parts), list(itertools.accumulate(map(len, parts[:-1]))))


def _labels(text: str) -> list[Label]:
    labels: list[Label] = []
    if not any(sign in text for sign in ">:?="):
        return labels
    for match in _LABEL.finditer(f"\n{text}"):  # the end of a line is found much faster than the start of one
        start = match.start()
        label_stop = match.end() - 1
        if match["answer"]:
            labels.append(Label(start, label_stop, None))
        elif match["prompt"] or (labels and start == labels[-1].stop + 1):
            line_end = text.find("\n", label_stop)
            stop = len(text) if line_end < 0 else line_end
            labels.append(Label(start, stop, text[label_stop:stop].strip(" ")))
    return labels


def _answers_and_commands(text: str, labels: list[Label]) -> tuple[str, str]:
    answers = []
    commands = []
    position = 0
    for start, stop, command in labels:
        command_start = text.rindex(command, start, stop) if command else stop
        answers += [text[position:start], BREAK.ljust(stop - start)]
        commands += [_blanked(text[position:command_start]), text[command_start:stop]]
        position = stop
    answers.append(text[position:])
    return "".join(answers), "".join(commands)


def _without_comments(text: str) -> tuple[str, list[Aside]]:
    comments = []

    def taken_out(match: re.Match[str]) -> str:
        if match["open"] is not None or match["also_open"] is not None:
            raise Refusal("this comment is never closed", match.start())
        if not match["comment"]:
            return match[0]
        comments.append(Aside(Role.COMMENT, match[0], match.start()))
        return _blanked(match[0])

    # Comments are mostly at the top, so the search ends with the last line that can have one.
    last = len(text) if "/*" in text or "(*" in text else max(map(text.rfind, "#/%\\"))
    if last < 0:
        return text, []
    stop = f"{text}\n".find("\n", last)
    return _STRING_OR_COMMENT.sub(taken_out, text[:stop]) + text[stop:], comments


def source_of(text: str, skip: int) -> Source:
    if skip:
        text = _skipped(text, skip)
    lines = _joined(typesetting.plain(text))
    labels = _labels(lines.text)
    answers, commands = _answers_and_commands(lines.text, labels)
    with placed_by(lines.locate):
        answers, in_answers = _without_comments(answers)
        commands, in_commands = _without_comments(commands)
    return Source(answers, commands, (*in_answers, *in_commands), tuple(labels), lines)
