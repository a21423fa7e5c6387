"""Text that was set for the eye, as text with plain rows and brackets. No line moves."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from verify.formats.dialects import CONJUGATE, GF_ARRAY, GREEK, PLAIN_HEADING
from verify.formats.refusals import Refusal

# These stand where something was taken out. Both are white space.
GONE = "\x1f"  # its line is no blank line
BREAK = "\f"  # it ends a matrix

_PLAIN_CHARACTERS = str.maketrans(
    {"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{ZERO WIDTH SPACE}": None}
    | dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}", " ")
    | dict.fromkeys("\N{LEFT DOUBLE QUOTATION MARK}\N{RIGHT DOUBLE QUOTATION MARK}", '"')
    | {chr(ord("\N{FULLWIDTH DIGIT ZERO}") + digit): str(digit) for digit in range(10)}
    | dict.fromkeys("⎡⎢⎣", "[")
    | dict.fromkeys("⎤⎥⎦", "]")
    | dict.fromkeys("\N{MATHEMATICAL LEFT ANGLE BRACKET}\N{LEFT ANGLE BRACKET}\u2329", "<")
    | dict.fromkeys("\N{MATHEMATICAL RIGHT ANGLE BRACKET}\N{RIGHT ANGLE BRACKET}\u232a", ">")
)
_COLOUR = re.compile(r"\x1b\[[\d;]{0,30}[mK]")  # as in a terminal's log
_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED_DIGITS, "0123456789")

# sympy draws a list around its matrices.
_DRAWN = re.compile(r"^ *+(?:[⎡⎢⎣](?=[⎡⎢⎣])(?P<within>.*)[⎤⎥⎦]|(?P<top_row>⎡.*))", re.MULTILINE)
_MIDDLE_OF_A_LIST = re.compile(r"^\[((?:\[ {4,}+\], )++\[ {4,}+\])\] *+$", re.MULTILINE)

_ENVIRONMENT = re.compile(
    r"(?P<before>\\left[(\[]\s*+)?\\begin\{(?:[pbB]?(?:small)?matrix|array)\}(?:\{[lcr| ]*+\})?"
    r"(?P<body>(?:[^\\]|\\(?!end|begin).)*+)\\end\{\w+\}(?(before)(?P<after>\s*+)\\right[)\]])",
    re.DOTALL,
)
_LATEX_SPACING = re.compile(
    r"\\(?:left|right|q?quad|hline|(?:begin|end)\{(?:equation|align|gather|document)\*?\}|[,;!\[\]() \\]|(?=[{}]))|[$&]"
)
_LATEX_BESIDE_A_MATRIX = re.compile(
    r"\\(?:tag|label)\{[^{}\n]*+\}|\\(?:operatorname|mathrm|text)\{(?:rowsp\w*+|rs|span)\}"
)
_GREEK_LETTER = re.compile(rf"\\(?=(?:{GREEK})(?![a-z]))")
_BARRED = re.compile(r"\\(?:bar|overline) ?(\{\\?[a-z]{1,9}\}|\\?[a-z]{1,9})")
_BRACED_EXPONENT = re.compile(r"\^\{(\d{1,9})\}")

_SPAN = re.compile(r"(?<![\w.<])<(\s{0,9}+[\d(\[][^<>|=]*+)>")
_RUNS_OF_DIGITS = re.compile(r"[\d\s,;]++", re.ASCII)
_COORDINATE = r" ?[-\w^+*]{1,20}+ ?"
_HOMOGENEOUS = re.compile(  # (1:0:2) is a point, but (10:01:00) is a time and [1:2:9] is a range
    rf"(?<!\w)(?:\((?!\d\d:\d\d:\d\d\))(?:{_COORDINATE}:){{2,}}+{_COORDINATE}\)|\[(?:{_COORDINATE}:){{3,}}+{_COORDINATE}\])"
)
_FULL_STOP = re.compile(r"([\])}] {0,9}+)\.(?=[ \t]*+$)", re.MULTILINE)


def _without_drawings(text: str) -> str:
    if not text.isascii():
        text = _DRAWN.sub(lambda line: line["within"] or BREAK + (line["top_row"] or ""), text)
        text = re.sub(f"[{_RAISED_DIGITS}]+", lambda raised: "^" + raised[0].translate(_LOWERED), text)
        text = text.translate(_PLAIN_CHARACTERS)
    if "    ], [    " in text:
        text = _MIDDLE_OF_A_LIST.sub(r" \1", text)
    return text


def _bracketed(environment: re.Match[str]) -> str:
    """A LaTeX matrix as a list of rows."""
    body = environment["body"].replace("\\\\ ", "\\\\\t")
    body = re.sub(r"\\hline|\\[,;! ]|(?<=\\\\)\[\w+\]|[{}_]", "", body)
    rows = [re.sub(r"\\(?=[a-z])", "", row).replace("&", ",") for row in body.split("\\\\")]
    in_brackets = "[{}] " if "&" in body else "({}) "  # rows in square brackets without commas may stand abreast
    listed = "".join(in_brackets.format(row) if row.strip() else row for row in rows)
    line_ends = "\n" * f"{environment['before']}{environment['after']}".count("\n")
    return f"[{listed}{line_ends}]"


def _without_latex(text: str) -> str:
    if "\\" not in text:
        return text
    text = _BARRED.sub(rf"\1{CONJUGATE}", text)
    if "\\begin{" in text or "\\langle" in text:
        text = re.sub(r"(?<!\\)%", "#", text)
        text = _ENVIRONMENT.sub(_bracketed, _LATEX_BESIDE_A_MATRIX.sub(" ", text)).replace("$ and $", ", ")
        text = _LATEX_SPACING.sub(" ", text)
        text = text.replace("\\langle", " <").replace("\\rangle", ">")
    return _BRACED_EXPONENT.sub(r"^\1", _GREEK_LETTER.sub("", text))


def _without_angle_brackets(text: str) -> str:
    """<1000, 0101> and <(1,0,0,0), (0,1,0,1)> are matrices, and <1,0,0,0> is a row."""
    if "<" not in text:
        return text
    bare = [content for content in _SPAN.findall(text) if _RUNS_OF_DIGITS.fullmatch(content)]
    lengths = {len(run) for content in bare for run in re.findall(r"\d+", content)}
    runs_are_rows = bool(lengths) and min(lengths) > 2

    def in_brackets(span: re.Match[str]) -> str:
        content = span[1]
        if content.lstrip()[0] in "([":
            return f"span([{content.replace('[', '(').replace(']', ')')}])"
        if runs_are_rows and _RUNS_OF_DIGITS.fullmatch(content):
            return "span([" + re.sub(r"\d+", r"(\g<0>)", content) + "])"
        return f"({content})"

    return _SPAN.sub(in_brackets, text)


_FINING_ROW = re.compile(r"^(?P<before> *+\[?)\[(?P<row>[.1-9a-z]{2,4096}+)\](?=\]? *+$)", re.MULTILINE)
_FINING_ROW_WITH_A_ZERO = re.compile(r"\n *+\[?\[(?!\.\.\.\])[1-9a-z]*+\.[.1-9a-z]*+\]\]? *+(?:\n|\Z)")
_MATLAB_COLUMNS = re.compile(r"\s*+Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:?\s*+")
_MATLAB_ROW = re.compile(r"\s*+-?\d[-\d\s.]*+")
_R_COLUMNS = re.compile(r"\s*+\[,(\d{1,9})\](?:\s++\[,(\d{1,9})\])*+\s*+")
_R_ROW = re.compile(r"\s*+\[(\d{1,9}),\](.*)")
_R_CAPTION = re.compile(r"^(?:(?:\[\[\d++\]\]|\$[\w.]++|\$`[^`\n]*+`)++|, , \w++) *+$", re.MULTILINE)


class _Range(NamedTuple):
    """Some columns of a matrix. `rows` has their entries by the index of the line."""

    heading: int
    first: int
    last: int
    rows: dict[int, list[str]]


def _matlab_rows(lines: list[str], heading: int) -> dict[int, list[str]]:
    index = heading + 1
    if index < len(lines) and not lines[index].strip():
        index += 1
    rows = {}
    while index < len(lines) and _MATLAB_ROW.fullmatch(lines[index]):
        rows[index] = lines[index].split()
        index += 1
    if not rows:
        raise Refusal("no rows follow these columns; the file may be truncated", f"line {heading + 1}")
    return rows


def _r_rows(lines: list[str], heading: int) -> dict[int, list[str]]:
    index = heading + 1
    rows: dict[int, list[str]] = {}
    while index < len(lines) and (row := _R_ROW.fullmatch(lines[index])):
        if int(row[1]) != len(rows) + 1:
            raise Refusal(f"row {row[1]} stands where row {len(rows) + 1} should", f"line {index + 1}")
        rows[index] = row[2].replace('"', "").split()
        index += 1
    return rows


RowsAfter = Callable[[list[str], int], dict[int, list[str]]]


def _ranges(lines: list[str], columns: re.Pattern[str], rows_after: RowsAfter) -> Iterator[_Range]:
    for index, line in enumerate(lines):
        if heading := columns.fullmatch(line):
            found = _Range(index, int(heading[1]), int(heading[2] or heading[1]), rows_after(lines, index))
            width = found.last - found.first + 1
            for row, entries in found.rows.items():
                if len(entries) != width:
                    raise Refusal(f"this row has {len(entries)} entries, under {width} columns", f"line {row + 1}")
            yield found


def _matrices(ranges: Iterator[_Range]) -> list[list[_Range]]:
    matrices: list[list[_Range]] = []
    for each in ranges:
        place = f"line {each.heading + 1}"
        if each.first == 1:
            matrices.append([each])
        elif not matrices or each.first != matrices[-1][-1].last + 1:
            raise Refusal(f"the columns before column {each.first} are missing", place)
        elif len(each.rows) != len(matrices[-1][0].rows):
            raise Refusal(f"these columns have {len(each.rows)} rows, but the first {len(matrices[-1][0].rows)}", place)
        else:
            matrices[-1].append(each)
    return matrices


def _joined(lines: list[str], matrices: list[list[_Range]]) -> str:
    joined = lines.copy()
    for ranges in matrices:
        for each in ranges:
            for index in (each.heading, *each.rows):
                joined[index] = GONE
        first = ranges[0]
        joined[first.heading] = PLAIN_HEADING if first.rows else f"{PLAIN_HEADING} []"
        parts_of_rows = zip(*(each.rows.values() for each in ranges), strict=True)
        for index, parts in zip(first.rows, parts_of_rows, strict=True):
            joined[index] = " ".join(entry for part in parts for entry in part)
    return "\n".join(joined)


def _from_matlab(text: str) -> str:
    lines = text.split("\n")
    matrices = _matrices(_ranges(lines, _MATLAB_COLUMNS, _matlab_rows))
    for first, *later in matrices:
        if not later:
            cause = f"no columns follow column {first.last}; the file may be truncated"
            raise Refusal(cause, f"line {first.heading + 1}")
    return _joined(lines, matrices)


def _as_a_label(caption: re.Match[str]) -> str:
    """R's $code[[2]] as "code element 2:", and its ", , 2" as "element 2:"."""
    numbered = re.sub(r"\[\[|, , ", " element ", caption[0])
    return " ".join(re.sub(r"[$`\]]", " ", numbered).split()) + ":"


def _from_r(text: str) -> str:
    lines = _R_CAPTION.sub(_as_a_label, text).split("\n")
    return _joined(lines, _matrices(_ranges(lines, _R_COLUMNS, _r_rows)))


def _without_displays(text: str) -> str:
    """A wide matrix is displayed in ranges of columns. Its rows are joined on the lines of the first range."""
    if "[1,1] =" in text:  # Octave's cell array, whose matrices have headings and no brackets
        text = re.sub(r"(?m)^[{}] *+$", GONE, text)
        text = re.sub(r"\[\]\(0x\d+\)", "[]", text)
    if ") array." in text:
        text = re.sub(rf"(?m)^ *+\w++ = (?={GF_ARRAY})", "", text)
    if "Column" in text:
        text = _from_matlab(text)
    if "[,1]" in text:
        text = _from_r(text)
    return text


def _from_fining(text: str) -> str:
    """FinInG displays a row as [1..2], with a dot for 0 and letters from 10 on."""
    if not _FINING_ROW_WITH_A_ZERO.search(f"\n{text}"):
        return text

    def apart(row: re.Match[str]) -> str:
        entries = [str(int(sign.replace(".", "0"), 36)) for sign in row["row"]]
        return f"{row['before']}[{' '.join(entries)}]"

    return _FINING_ROW.sub(apart, text)


def plain(text: str) -> str:
    text = _COLOUR.sub("", text)
    text = _without_drawings(text)
    text = _without_latex(text)
    if re.search(rf":{_COORDINATE}:", text):
        text = _HOMOGENEOUS.sub(lambda point: point[0].replace(":", ","), text)
    text = _without_angle_brackets(text)
    if "." in text:
        text = _from_fining(text)
        text = _FULL_STOP.sub(r"\1 ", text)
    return _without_displays(text)
