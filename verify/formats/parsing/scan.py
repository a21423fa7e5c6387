"""The whole way from a text to its `Contents`."""

import gc
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from verify.algebra.values import MAX_ENTRIES
from verify.formats.cells import split_row
from verify.formats.contents import Aside, Contents, Role
from verify.formats.parsing.clauses import Clauses
from verify.formats.parsing.findings import Findings
from verify.formats.parsing.meaning import Interpreter
from verify.formats.parsing.sorting import sorted_out
from verify.formats.parsing.source import Source, source_of
from verify.formats.parsing.tokens import Token
from verify.formats.parsing.tree import statements
from verify.formats.parsing.values import Matrices, Matrix, NotRegular, Part, Row
from verify.formats.refusals import placed_by
from verify.formats.rows import JOINED, refuse_too_many

_NUMBER_OR_SEPARATOR = bytes.maketrans(b"123456789.-\t\n,;[{", b"00000000000      ")
_ASKS_FOR_A_PART = re.compile(r"\w\[-?\d")  # as in Display(C[1])
_WITHOUT_SPACE = re.compile(r"\S.*")


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A tree has no cycles, and looking for them again and again would take longer than reading does."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _refuse_too_long(text: str) -> None:
    """Each number after a separator starts an entry, so too many can be seen long before they would be parsed."""
    if len(text) <= 2 * MAX_ENTRIES:
        return
    step = 1 << 22
    count = 0
    for start in range(0, len(text), step):
        part = text[max(start - 1, 0) : start + step].encode("ascii", "replace")
        count += part.translate(_NUMBER_OR_SEPARATOR).count(b" 0")
    refuse_too_many(count)


def _data_and_strays(parts: list[Part], source: Source, role: Role) -> tuple[list[Part], list[Aside]]:
    """Beside matrices in brackets, no bare line is data. In a transcript, nor is a lone number or a row by a list."""
    has_a_list = any(isinstance(part, Matrices) for part in parts)
    has_brackets = has_a_list or any(isinstance(part, Matrix) and part.rows for part in parts)
    in_a_transcript = role == Role.ANSWER
    if not (has_brackets or in_a_transcript):
        return parts, []

    def stray(text: str, start: int, is_a_short_answer: bool) -> Aside:
        is_of_another_command = is_a_short_answer or _ASKS_FOR_A_PART.search(source.command_before(start))
        return Aside(Role.COMMAND if in_a_transcript and is_of_another_command else role, text, start)

    data: list[Part] = []
    strays = []
    for part in parts:
        if isinstance(part, Token) and part.kind in ("plain", "line") and part.text.strip():
            is_lone = in_a_transcript and len(split_row(part.text[:200])) == 1
            is_a_lone_answer = is_lone and source.is_a_whole_answer(part.start, part.stop)
            if has_brackets or is_a_lone_answer:
                lines = _WITHOUT_SPACE.finditer(part.text)
                strays += [stray(line[0].rstrip(), part.start + line.start(), is_a_lone_answer) for line in lines]
                continue
        elif isinstance(part, Row) and in_a_transcript and has_a_list:
            is_whole = source.is_a_whole_answer(part.start, part.start + len(part.text) + 2)
            strays.append(stray(f"[{part.text}]", part.start, is_whole))
            continue
        data.append(part)
    return data, strays


def _contents(source: Source, text: str, role: Role, hexadecimal: bool, arrays: bool = True) -> Contents:
    locate = source.lines.locate
    findings = Findings()
    for command in _WITHOUT_SPACE.finditer(source.commands):
        findings.note_fields(command[0], command.start(), commanded=True)
    interpreter = Interpreter(text, findings)
    clauses = Clauses(interpreter, findings, hexadecimal)
    try:
        parts = [part for line in statements(text, arrays, locate) for part in clauses.parts_of(line)]
    except NotRegular:
        return _contents(source, text, role, hexadecimal, arrays=False)
    data, strays = _data_and_strays(parts, source, role)
    data = list(interpreter.arranged(data))

    said = findings.declarations()
    found = sorted_out(data, said, locate, hexadecimal, role)
    return found.changed(
        kind="PARI" if findings.is_by_pari or found.is_displayed_by_pari else found.kind,
        group=sorted_out(findings.group, said, locate, hexadecimal, role) if findings.group else None,
        asides=(*found.asides, *strays, *findings.asides),
    )


def _of_a_transcript(source: Source, hexadecimal: bool) -> Contents:
    """The answers are its data. Only if they hold none are the commands read."""
    answers = _contents(source, source.answers, Role.ANSWER, hexadecimal)
    has_data = len(answers.rows) or answers.rows.empties
    may_be_in_the_commands = any(sign in source.commands for sign in "[{(") or not answers.asides
    if not has_data and may_be_in_the_commands:
        typed = _contents(source, source.commands, Role.TEXT, hexadecimal)
        return typed.changed(asides=typed.asides + answers.asides)
    commands = [Aside(Role.COMMAND, line[0], line.start()) for line in _WITHOUT_SPACE.finditer(source.commands)]
    return answers.changed("the commands after prompts were passed over", asides=(*answers.asides, *commands))


def _has_a_caption_for_each_matrix(contents: Contents) -> bool:
    """Captions are texts that differ only in their numbers."""
    captions = defaultdict(set)
    for aside in contents.asides:
        form = re.sub(r"\d+", "", aside.text[:200])
        if aside.role != Role.COMMAND and form != aside.text and not re.search("row|vector", form.lower()):
            captions[form].add(aside.text)
    parts = len(contents.rows.empties) + int((contents.rows.cuts != JOINED).sum())
    return any(len(texts) == parts for texts in captions.values())


def scan(text: str, skip: int, hexadecimal: bool) -> Contents:
    source = source_of(text, skip)
    _refuse_too_long(source.answers)
    with _no_garbage_collection(), placed_by(source.lines.locate):
        if source.commands.strip():
            found = _of_a_transcript(source, hexadecimal)
        else:
            found = _contents(source, source.answers, Role.TEXT, hexadecimal)
    found = found.changed(asides=tuple(sorted(found.asides + source.comments, key=lambda aside: aside.mark)))
    return found.changed(has_captions=found.has_captions or _has_a_caption_for_each_matrix(found))
