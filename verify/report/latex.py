"""The results as LaTeX to paste into a paper. It needs no package."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from verify.report.summary import Summary
from verify.report.wording import printable

_CHARACTERS_IN_A_LINE = 72  # of the whole width in a small font, with room to spare
_LINES_ON_A_PAGE = 40

_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030b\u030c\u0327", "`'^~\"Hvc", strict=True))


def _in_latex(character: str) -> str:
    """Only ASCII is sure to compile. Greek letters and common accents have commands, and the rest get their number."""
    if character.isascii():
        return character.translate(_LATEX)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    name = unicodedata.name(character, "").removeprefix("GREEK SMALL LETTER ").lower().replace("lamda", "lambda")
    is_greek = "\u03b1" <= character <= "\u03c9"
    if is_greek and name.isalpha() and name != "omicron":
        return f"$\\{name}$"
    return f"[U+{ord(character):04X}]"


def text(value: str) -> str:
    return "".join(map(_in_latex, printable(value)))


def _lines_of(row: Sequence[str], shares: Sequence[float]) -> int:
    """How many a row is likely to take."""
    widths = [int(share * _CHARACTERS_IN_A_LINE) for share in shares]
    return max(1, *(len(textwrap.wrap(cell, width)) for cell, width in zip(row, widths, strict=True)))


def _pages(rows: Sequence[Sequence[str]], shares: Sequence[float]) -> list[list[Sequence[str]]]:
    pages: list[list[Sequence[str]]] = [[]]
    used = 0
    for row in rows:
        lines = _lines_of(row, shares)
        if pages[-1] and used + lines > _LINES_ON_A_PAGE:
            pages.append([])
            used = 0
        pages[-1].append(row)
        used += lines
    return pages


def _row(cells: Sequence[str]) -> str:
    return " & ".join(r"\raggedright{}" + text(cell) for cell in cells) + r" \tabularnewline"


def _tables(columns: dict[str, float], rows: Sequence[Sequence[str]], caption: str) -> Iterator[str]:
    """A table cannot break across pages, so a long one is given as several. Each column has its share of the width."""
    shares = list(columns.values())
    pages = _pages(rows, shares)
    for number, page in enumerate(pages, 1):
        part = f" (Part {number} of {len(pages)}.)" if len(pages) > 1 else ""
        yield r"\begin{table}"
        yield r"\centering\footnotesize"
        yield r"\begin{tabular}{" + "".join(f"p{{{share}\\linewidth}}" for share in shares) + "}"
        yield r"\hline"
        yield _row(list(columns))
        yield r"\hline"
        yield from map(_row, page)
        yield r"\hline"
        yield r"\end{tabular}"
        yield r"\caption{" + text(caption + part) + "}"
        yield r"\end{table}"


def render(summary: Summary) -> str:
    columns = {"Statement": 0.21, "Claim": 0.23, "Verdict": 0.14, "Evidence": 0.27}
    rows = [(claim.source, claim.id, claim.verdict, claim.evidence) for claim in summary.selected]
    sentences = [summary.headline, summary.failing_all_the_same, f"Machine verification of {summary.subject}."]
    caption = " ".join(filter(None, [*sentences, summary.partial]))
    return "\n".join(_tables(columns, rows, caption)) + "\n"
