"""What stands among the codewords. It must be a label that each of them has, and that only numbers or names it.

Text before the first codeword or after the last is a title or a footer, for titles.py. But text that shares its line
with a codeword is a label, wherever that codeword is.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from verify.errors import shown
from verify.formats import dialects
from verify.formats.contents import Array, Aside, Contents, Role, Rows, Side
from verify.formats.notation import words_of
from verify.formats.refusals import Refusal

_LONGEST = 300  # characters of a label
_ZEROS = str.maketrans("123456789", "000000000")  # so that texts which differ in their numbers are judged once

# What a label may have beside its number or name.
_PLAIN_WORD = re.compile(
    rf"(?:{dialects.CODEWORD}|basis|generat(?:or|ing|ed)|span(?:ned)?|row(?:space)?|vector|echelon|form|rref|reduced)s?"
    r"|bases|matrices|list|code|spread|received|packets|next|new|found|added|ok|true|info|the|of|by|with|is|has|no|nr|number"
    r"""|[-:=.,;()\[\]#*<>"'|•°]"""
)
_MEASURE = re.compile(
    r"\b(?:dim|dimension|rank|distance|pivots?|[dknq](?= ?=))[ =:]*+[\[(]?\d++(?:, ?\d++)*+[\])]?"
    r"|\((?:message|index|id) \d++\)|\b\d++ ?[x\N{MULTIPLICATION SIGN}] ?\d++"
    r"|\b(?:in |over )?(?:[PA]G|GF)\([\d^, ]++\)(?:\^\d++)?"
    r"|\bshape \([\d, ]++\)|\[?(?:\d{4}-\d\d-\d\d[ T])?\d\d:\d\d:\d\d(?:[.,]\d++)?\]?|\(\d++\.\d++ ?m?s\)",
    re.IGNORECASE,
)
_ORDINAL = re.compile(r"first|second|third|(?:four|fif|six|seven|eigh|nin|ten)th", re.IGNORECASE)
_TOTAL = re.compile(r"(?<=\d) ?(?:of|/) ?(\d{1,9})")
_TYPESETTING = re.compile(
    r"\\(?:begin|end) ?\{?[\w*]++\}?(?:\{[\w|]*+\})?"
    r"|\\(?:item|text\w*+|math\w++|operatorname|\w+skip|noindent|newline|par)\b"
    r"|\b(?:[Ll]et|and)\b|[\\{}$]|(?<!`)`(?!`)|(?<=\w)(?:_(?=[\w{\\])|\^(?=[{(]*+\d))"
)
_SIGN = re.compile(r"\w++(?:[.,]\w++)*+'*+|\S")
_NOT_ITS_ROW_SPACE = re.compile(
    r"\b(?:orbits?|duals?|columns?|inverse|check|base block|starter|rejected|removed)(?![a-z])|^\d+ ?x$"
)
_NAMES_A_CODE = re.compile(
    rf"\b(?:{dialects.WHOLE_CODE}|row|vector)(?: no| nr| number)?[ .#]*+(?:\d++|\b\w\b)\W*+$", re.IGNORECASE
)
_BETWEEN_CELLS = ' \t,;|"\\'
_BARE_NUMBERS = re.compile(rf"[\d{re.escape(_BETWEEN_CELLS)}]++")
_PUNCTUATION = re.compile(r"[\s,.;:|()\[\]]*+")
_RULE = re.compile(r"[-=*_~+#|─═ ]{2,}+|[-*]|(?i:begin|end)|```\w*+")
_QUERY = re.compile(r"(\w++)\([\w, ]*+\)")
_INTRODUCTION = re.compile(r".*(?:[:=]|\b(?:is|are|consists of))\s*+")

# In a comment.
_PART_OF_A_CODE = re.compile(rf"orbit|regul[ui]|part\b|pivot|type|coset|layer|step|level|page|{dialects.CODEWORD}")
_HEADING_OF_A_CODE = re.compile(
    rf"(?:(?!of |to |in |from )\w+ ){{0,3}}(?:{dialects.WHOLE_CODE})(?: \w{{1,3}})?(?: \d.*)?"
)


class _Places(NamedTuple):
    """The marks of the first and last row of each codeword. Codewords that stand side by side share a place."""

    firsts: Array
    lasts: Array
    are_shared: bool

    def gaps_of(self, asides: Sequence[Aside]) -> list[int]:
        """For each aside, how many places start before it."""
        return np.searchsorted(self.firsts, [aside.mark for aside in asides], side="right").tolist()


def _places(rows: Rows, starts: list[int]) -> _Places:
    with_rows = np.unique([start for start in starts if start < len(rows)]).astype(np.int64)
    empty = [mark for _, mark in rows.empties]
    firsts = np.concatenate([np.minimum.reduceat(rows.marks, with_rows), empty])
    lasts = np.concatenate([np.maximum.reduceat(rows.marks, with_rows), empty])
    order = np.argsort(firsts, kind="stable")
    firsts = firsts[order].astype(np.int64)
    reached = np.maximum.accumulate(lasts[order]).astype(np.int64)
    is_new = np.concatenate([[True], firsts[1:] > reached[:-1]])
    return _Places(firsts[is_new], reached[np.roll(is_new, -1)], are_shared=not is_new.all())


def _without_numbers(text: str) -> str:
    return re.sub(r"\d+", "0", text)


def _no_label(aside: Aside, why: str) -> Refusal:
    text = shown(aside.text.strip())
    if aside.role == Role.NAME:
        return Refusal(f"the name {text} {why}; keep one code, as one list of matrices", aside.mark)
    where = "stands among the codewords" if aside.side == Side.ALONE else "stands beside a codeword"
    shares = "" if aside.side == Side.ALONE else "a row shares this line with text: "
    return Refusal(f"{shares}{text} {where}, and {why}; if it changes nothing, put # before it", aside.mark)


class _Label(NamedTuple):
    """Its signs are words, numbers and single characters. In its `form`, each number or short name is None."""

    signs: list[str]
    form: tuple[str | None, ...]
    is_assigned: bool


def _label(text: str, is_shared: bool) -> _Label:
    text = _TYPESETTING.sub("", text[:_LONGEST]).strip(" \t,;")
    for parts in (re.split(r"\s\s++|\t|,++", text), text.split()) if is_shared else ():
        if len(set(map(_without_numbers, parts))) == 1:
            text = parts[0]
    is_assigned = text.endswith("=")
    signs = _SIGN.findall(_TOTAL.sub("", _MEASURE.sub("", text)).rstrip(" :=.)").lstrip("("))
    is_one_word = sum(sign[0].isalnum() for sign in signs) == 1

    def form_of(sign: str) -> str | None:
        if not sign[0].isalnum() or (len(sign) > 1 and _PLAIN_WORD.fullmatch(sign.lower())):
            return sign.lower()
        is_a_name = is_one_word or len(sign) <= 2 or not sign.isalpha() or _ORDINAL.fullmatch(sign)
        return None if is_a_name else sign.lower()

    return _Label(signs, tuple(map(form_of, signs)), is_assigned)


def _differ_in_one_number_at_most(column: list[Aside]) -> bool:
    joined = "\n".join(aside.text for aside in column)
    if len(set(_without_numbers(joined).split("\n"))) > 1:
        return False
    numbers = re.findall(r"\d+", joined)
    in_each = len(numbers) // len(column)
    return sum(len(set(numbers[place::in_each])) > 1 for place in range(in_each)) <= 1


def _refuse_unless_they_count_up(column: list[Aside]) -> None:
    """Numbers without a colon or a bracket are the cells of a table, and may as well be multiplicities."""
    first = column[0].text.strip(_BETWEEN_CELLS)
    for step, aside in enumerate(column):
        if first not in ("0", "1") or aside.text.strip(_BETWEEN_CELLS) != str(int(first) + step):
            raise _no_label(aside, "does more than number it")


class _Judge(NamedTuple):
    """`size` is the number of codewords, or None for received spaces, whose labels may repeat."""

    size: int | None
    is_shared: bool

    def _refuse_another_meaning(self, aside: Aside) -> None:
        words = words_of(aside.text[:_LONGEST])
        is_a_name = aside.role == Role.NAME
        if dialects.ANOTHER_MEANING.search(words) or (not is_a_name and _NOT_ITS_ROW_SPACE.search(words)):
            raise _no_label(aside, "says more than which codeword it is")
        if aside.side == Side.AFTER and re.match(r"x ?\d", words):
            raise _no_label(aside, "says how often it is meant")
        if self.size and not is_a_name and _NAMES_A_CODE.search(aside.text[:_LONGEST]):
            raise _no_label(aside, "names something else than a codeword")
        if self.size and (total := _TOTAL.search(aside.text[:_LONGEST])) and int(total[1]) != self.size:
            raise Refusal(f"this says {total[1]} codewords, but there are {self.size}", aside.mark)

    def _refuse_a_repeat(self, column: list[Aside], names: list[str]) -> None:
        seen = set()
        for aside, name in zip(column, names, strict=True):
            if name in seen and self.size:
                raise _no_label(aside, "comes a second time, so it replaces a codeword or starts another code")
            seen.add(name)

    def refuse_other_text(self, column: list[Aside]) -> None:
        """`column` has one piece of text for each codeword."""
        if self.size and _BARE_NUMBERS.fullmatch(column[0].text):
            _refuse_unless_they_count_up(column)
        if len(column) > 3 and _differ_in_one_number_at_most(column):  # then two tell all about them
            texts = [aside.text for aside in column]
            if 1 < len(set(texts)) < len(texts):
                self._refuse_a_repeat(column, texts)
            column = column[:2]

        labels = [_label(aside.text, self.is_shared) for aside in column]
        form = Counter(label.form for label in reversed(labels)).most_common(1)[0][0]
        for aside, label in zip(column, labels, strict=True):
            self._refuse_another_meaning(aside)
            if label.form != form:
                raise _no_label(column[1] if len(column) == 2 else aside, "is no label that each codeword has")

        # The name is the first sign that varies. Any words may lead up to it, but only plain ones may follow.
        open_places = [place for place, sign in enumerate(form) if sign is None]
        varying = [place for place in open_places if len({label.signs[place] for label in labels}) > 1]
        if varying:
            name = varying[0]
            if len(varying) > 1 and labels[0].signs[name] == labels[1].signs[name]:
                other = next(
                    aside
                    for aside, label in zip(column, labels, strict=True)
                    if label.signs[name] != labels[0].signs[name]
                )
                raise _no_label(other, "starts another series, and so perhaps another code")
            self._refuse_a_repeat(column, [label.signs[name] for label in labels])
        elif labels[0].is_assigned:
            name = max(open_places, default=-1)
        else:
            numbers = [place for place in open_places if not labels[0].signs[place].isalpha()]
            name = numbers[0] if numbers and len(column) == 1 else -1
        for place, sign in enumerate(form):
            is_part_of_the_name = place <= name and (sign is None or sign.isalpha())
            if not is_part_of_the_name and (sign is None or not _PLAIN_WORD.fullmatch(sign)):
                raise _no_label(column[0], "says more than which codeword it is")

    def refuse_other_pieces(self, pieces: list[list[Aside]], places: Array) -> None:
        """`pieces` has those of each codeword."""
        usual = Counter(sorted(map(len, pieces))).most_common(1)[0][0]
        for own, mark in zip(pieces, places.tolist(), strict=True):
            if len(own) > usual:
                wordings = Counter(_without_numbers(aside.text) for each in pieces for aside in each)
                rarest = min(own, key=lambda aside: wordings[_without_numbers(aside.text)])
                raise _no_label(rarest, "is no label that each codeword has")
            if len(own) < usual:
                raise Refusal("this codeword lacks the label that the others have", mark)
        for column in zip(*pieces, strict=True):
            self.refuse_other_text(list(column))


def _says_nothing(text: str, side: Side) -> bool:
    """Punctuation, typesetting, and statements that only print."""
    if len(text) > _LONGEST:
        return False
    if query := _QUERY.fullmatch(text):
        return side == Side.ALONE and bool(dialects.QUERIES.fullmatch(query[1]))
    return bool(_PUNCTUATION.fullmatch(_TYPESETTING.sub("", text)))


class _Gaps(NamedTuple):
    """Entry i of each list is about the text between codewords i - 1 and i.

    Attributes:
        pieces: The text on lines of its own, and before codeword i on its line.
        trailing: The text after codeword i - 1 on its line.
    """

    pieces: list[list[Aside]]
    trailing: list[list[Aside]]


def _gaps(asides: list[Aside], places: _Places) -> _Gaps:
    says_nothing = cache(_says_nothing)
    asides = [aside for aside in asides if not says_nothing(aside.text.translate(_ZEROS), aside.side)]
    asides.sort(key=lambda aside: aside.mark)
    count = len(places.firsts)
    lasts = places.lasts.tolist()
    gaps = _Gaps([[] for _ in range(count + 1)], [[] for _ in range(count + 1)])
    rules = {}
    for aside, gap in zip(asides, places.gaps_of(asides), strict=True):
        if gap and aside.mark < lasts[gap - 1]:
            raise _no_label(aside, "parts the rows of one of them")
        if aside.side == Side.AFTER:
            gaps.trailing[gap].append(aside)
        elif aside.role == Role.NAME or aside.side == Side.BEFORE or not _RULE.fullmatch(aside.text):
            gaps.pieces[gap].append(aside)
        elif 0 < gap < count:
            rules[gap] = aside
    if 0 < len(rules) < count - 1:
        raise _no_label(rules[min(rules)], "parts only some of them, as if they were several codes")
    return gaps


def _refuse_other_labels(gaps: _Gaps, places: _Places, judge: _Judge) -> None:
    titles, *between, footers = gaps.pieces
    usual = Counter(sorted(map(len, between))).most_common(1)[0][0] if between else 0
    of_the_first = titles[max(len(titles) - usual, 0) :]
    if not usual and titles and titles[-1].side == Side.BEFORE and not _INTRODUCTION.fullmatch(titles[-1].text):
        of_the_first = titles[-1:]
    try:
        if len(of_the_first) < usual:
            raise _no_label(next(filter(None, between))[0], "is no label that each codeword has")
        judge.refuse_other_pieces([of_the_first, *between], places.firsts)
    except Refusal as refusal:
        may_stand_below = 0 < usual <= len(footers) and all(
            each.side == Side.ALONE for each in titles[-1:] + between[0]
        )
        if not may_stand_below:
            raise
        try:
            judge.refuse_other_pieces([*between, footers[:usual]], places.firsts)
        except Refusal:
            raise refusal from None
    if any(gaps.trailing):
        judge.refuse_other_pieces(gaps.trailing[1:], places.firsts)


def _as_a_heading(comment: str) -> list[str]:
    """What other headings would have in common with it. Nothing, if it heads a part of a code."""
    words = words_of(comment)
    found = ["a code"] if _HEADING_OF_A_CODE.fullmatch(words) else []
    is_of_a_part = _PART_OF_A_CODE.search(words) and not re.search(rf"\d (?:{dialects.CODEWORDS})", words)
    if re.search(r"[a-z]{3}|\bq ", words) and not is_of_a_part:
        found.append(re.sub(r"\d+| \w$", "", words).strip())
        if len(words.split()) <= 3 and "=" not in comment:
            found.append("a short heading")
    return found


def _refuse_headings_in_comments(contents: Contents, places: _Places) -> None:
    """A comment is harmless, unless it heads a code, or is like a heading that stands above the first codeword."""
    comments = [aside for aside in contents.asides if aside.role == Role.COMMENT and aside.side == Side.ALONE]
    count = len(places.firsts)
    as_a_heading = cache(_as_a_heading)
    by_wording: dict[str, dict[int, Aside]] = defaultdict(dict)
    for aside, gap in zip(comments, places.gaps_of(comments), strict=True):
        for wording in as_a_heading(aside.text[:_LONGEST].translate(_ZEROS)):
            by_wording[wording].setdefault(gap, aside)
    if of_a_code := by_wording.get("a code"):
        of_a_code.setdefault(0, comments[0])
    for by_gap in by_wording.values():
        among = [gap for gap in by_gap if 0 < gap < count]
        if 0 in by_gap and 0 < len(among) < count - 1:
            cause = "this comment looks like a heading, so a second code may start here"
            raise Refusal(f"{cause}; keep one code, or remove the comment", by_gap[among[0]].mark)


def _are_one_before_each(names: Sequence[Aside], places: _Places) -> bool:
    """The usual case, which needs no sorting into gaps."""
    if len(names) != len(places.firsts) or len(names) < 2:
        return False
    marks = np.array([name.mark for name in names])
    return bool((marks < places.firsts).all() and (marks[1:] > places.lasts[:-1]).all())


def refuse_text_among(contents: Contents, rows: Rows, starts: list[int], size: int | None) -> None:
    """`starts` are the first of the `rows` of each matrix. `size` is None for received spaces."""
    if not len(rows) or not (contents.asides or contents.names):
        return
    places = _places(rows, starts)
    first = places.firsts[0]
    last = places.lasts[-1]
    judge = _Judge(size, places.are_shared)
    texts = [aside for aside in contents.asides if aside.role in (Role.TEXT, Role.ANSWER)]
    has_text_among = any(first < aside.mark < last or aside.side != Side.ALONE for aside in texts)
    if not has_text_among and _are_one_before_each(contents.names, places):
        judge.refuse_other_text(list(contents.names))
    elif has_text_among or any(first < name.mark for name in contents.names):
        _refuse_other_labels(_gaps([*texts, *contents.names], places), places, judge)
    if size:
        _refuse_headings_in_comments(contents, places)
