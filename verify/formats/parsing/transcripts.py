"""A file's text, parted into the answers, the commands after prompts, and the comments. Most files are one answer."""

import bisect
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from verify.formats.contents import Aside, Declared, Doubt, Role, Side
from verify.formats.dialects import ANSWER, CHANGES, CONTINUATION, PROMPT, QUERIES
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
_BLOCK = r"%\{ *+\n(?s:.*?)\n *+%\}|#=\s(?s:.*?)=#"  # MATLAB and Julia
_STRING_OR_COMMENT = re.compile(
    rf"{_STRING}|(?P<comment>{_BLOCK}|(?:{'|'.join(_TO_THE_LINES_END)})[^\n]*+|{_ENCLOSED})", re.MULTILINE
)
_WIDEST_INDENT = 40
_QUOTED = re.compile(r'"[^"]*+"')
_VARIABLE = re.compile(r"(?<![\w.])[A-Za-z_]\w*+(?! ?\()")
_LOOP_VARIABLE = re.compile(r"\w++(?= in | ?->)")
_KEYWORDS = {"for", "in", "do", "od", "end", "if", "then", "fi"}
_ASKS_FOR_THE_LENGTH = re.compile(r"(?:Length|Size|len|length|numel)\((\w++)\);?")
_ONE_NUMBER = re.compile(r"(?:\[1\] |ans = )?([0-9]{1,9})")
_LAST_ANSWER = {"last", "_", "ans"}
_ASSIGNMENT = re.compile(
    r"(?:^|:|\bdo|\bthen)\s*+(?P<name>\w++)(?:[\[({][^=]*[\])}])?\s*+(?:(?:[-+*|&]|\w++(?=:))?:?=(?!=)|<-)"
)
_CALL = re.compile(r"(?:(?P<owner>\w++)(?:\[[^\]]*+\])*+\.)?(?P<function>\w++)!?\( ?(?=~?(?P<argument>\w*+))~?")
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
    continues: bool = False  # the command of the line above


def _may_change(statement: str, names: set[str], answer: str) -> bool:
    """A function that is called for its answer changes nothing, unless it is known to."""
    is_a_comparison = answer in ("true", "false")
    assignment = _ASSIGNMENT.search(statement)
    if assignment and assignment["name"] in names and not is_a_comparison:
        return True
    if is_a_comparison or names.isdisjoint(_VARIABLE.findall(statement)):
        return False
    for call in _CALL.finditer(statement):
        if call["owner"] in names or call["argument"] in names:
            is_a_query = answer or assignment or QUERIES.fullmatch(call["function"])
            if CHANGES.search(f"{call['function']}(") or "~" in call[0] or not is_a_query:
                return True
    return statement.lstrip().startswith("del ")


@dataclass(frozen=True)
class Source:
    """In `answers` and `commands` every character is in its place. A file that is no transcript has no commands."""

    answers: str
    commands: str
    comments: tuple[Aside, ...]
    labels: tuple[Label, ...]
    lines: Lines

    @cached_property
    def starts_of_answers(self) -> list[int]:
        return [label.stop for label in self.labels]

    def answer_at(self, position: int) -> int:
        """The answers are numbered by how many labels stand before them."""
        return bisect.bisect_right(self.starts_of_answers, position)

    def command_before(self, position: int) -> str:
        """With all its lines."""
        lines: list[str] = []
        for number in reversed(range(self.answer_at(position))):
            if lines and not self.labels[number + 1].continues:
                break
            if (command := self.labels[number].command) is not None:
                lines.append(command)
        return " ".join(reversed(lines))

    def _answer_to(self, number: int) -> str:
        """What the command with this label prints."""
        later = (label.start for label in self.labels[number + 1 : number + 3] if label.command is not None)
        return self.answers[self.labels[number].stop : next(later, len(self.answers))].strip()

    def commands_without_questions(self) -> str:
        """A question prints an answer, and has no matrix in it, and assigns and changes nothing."""
        kept = []
        position = 0
        for number, label in enumerate(self.labels):
            is_simple = label.command and not label.continues and not re.search(r"=|<-|\[\s*\[|;.*\d", label.command)
            if is_simple and self._answer_to(number) and not CHANGES.search(label.command or ""):
                kept += [self.commands[position : label.start], _blanked(self.commands[label.start : label.stop])]
                position = label.stop
        return "".join(kept) + self.commands[position:]

    def counts_after(self, position: int) -> Iterator[Declared]:
        """The answers of later commands such as Length(C), if C is what the answer at this position shows."""
        names = set(_VARIABLE.findall(self.command_before(position)))
        for number in range(self.answer_at(position), len(self.labels)):
            asked = _ASKS_FOR_THE_LENGTH.fullmatch(self.labels[number].command or "")
            if asked and asked[1] in names and (count := _ONE_NUMBER.fullmatch(self._answer_to(number))):
                yield Declared("count", int(count[1]), self.labels[number].start)

    def changes_after(self, position: int) -> Iterator[Doubt]:
        """The later commands that may change what the answer at this position shows."""
        asked = self.command_before(position)
        names = set(_VARIABLE.findall(_QUOTED.sub("", asked))) - set(_LOOP_VARIABLE.findall(asked)) - _KEYWORDS
        for number in range(self.answer_at(position), len(self.labels)):
            label = self.labels[number]
            statements = _QUOTED.sub("", label.command or "").split(";")
            if any(_may_change(each, names | _LAST_ANSWER, self._answer_to(number)) for each in statements):
                yield Doubt(
                    "this command may change the code after it was shown; show it again at the end", label.start
                )

    def is_a_whole_answer(self, start: int, stop: int) -> bool:
        """Whether this is all that some command printed."""
        before = self.answer_at(start)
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
            follows_a_command = bool(labels) and start == labels[-1].stop + 1
            continues = follows_a_command and not re.match(r"\s*(?:\w|>>|\?)", text[start:label_stop])
            labels.append(Label(start, stop, text[label_stop:stop].strip(" "), continues))
    return labels


def _answers_and_commands(text: str, labels: list[Label]) -> tuple[str, str]:
    answers = []
    commands = []
    position = 0
    for start, stop, command, _ in labels:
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
        comment = match[0]
        start = match.start()
        before = text[max(start - _WIDEST_INDENT, 0) : start].rstrip(" \t")
        is_alone = not before or before[-1] == "\n"
        comments.append(Aside(Role.COMMENT, comment, start, Side.ALONE if is_alone else Side.AFTER))
        return _blanked(comment) if "\n" in comment else GONE * len(comment)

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
