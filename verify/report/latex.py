"""The results as LaTeX to paste into a paper. It needs no package."""

import itertools
import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from verify.report.formulas import is_well_formed
from verify.report.own_paper import Section
from verify.report.summary import Summary
from verify.report.wording import printable, statement_parts

_CHARACTERS_IN_A_LINE = 72  # of the whole width in a small font, with room to spare
_LINES_ON_A_PAGE = 40

_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030b\u030c\u0327", "`'^~\"Hvc", strict=True))

# Commands of packages, or of none, each with what stands in for it in a document that lacks it.
_OF_PACKAGES = {
    "mathbb": r"[1]{\mathbf{#1}}",
    "mathfrak": r"[1]{\mathbf{#1}}",
    "text": r"[1]{\mbox{#1}}",
    "operatorname": r"[1]{\mathop{\mathrm{#1}}\nolimits}",
    "binom": r"[2]{{#1\choose#2}}",
    "rank": r"{\mathop{\mathrm{rank}}\nolimits}",
    "rk": r"{\mathop{\mathrm{rk}}\nolimits}",
}
_OF_LATEX = """
alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi varphi chi psi
omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell infty emptyset forall exists neg prime top bot perp dagger
le leq ge geq ne neq equiv cong sim simeq approx mid parallel in notin ni subset subseteq supset supseteq not to mapsto
rightarrow leftarrow Rightarrow Leftarrow Leftrightarrow iff pm mp times cdot circ ast star oplus otimes cap cup wedge
vee land lor setminus sum prod bigcap bigcup bigoplus dim ker det deg gcd min max log exp bmod pmod frac sqrt dots ldots
cdots langle rangle lfloor rfloor lceil rceil left right big Big vert Vert mathrm mathbf mathcal mathsf mathit bar hat
tilde overline vec quad qquad colon { } | , ; ! # %
"""
_KNOWN_COMMANDS = {*_OF_PACKAGES, *_OF_LATEX.split(), " "}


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


def _formula(latex: str) -> str:
    """A user's formula is let through only if it has nothing but known signs of mathematics. Otherwise it is text."""
    commands = re.findall(r"\\([a-zA-Z]+|.)", latex)
    bare = re.sub(r"\\([a-zA-Z]+|.)", " ", latex)
    depths = list(itertools.accumulate((character == "{") - (character == "}") for character in bare))
    is_balanced = min(depths) >= 0 == depths[-1] and commands.count("left") == commands.count("right")
    has_plain_signs = latex.isascii() and latex.isprintable() and not re.search(r"[%#&$]|\^\^", bare)
    if _KNOWN_COMMANDS.issuperset(commands) and is_balanced and has_plain_signs and is_well_formed(latex):
        return f"${latex}$"
    return text(f"${latex}$")


def _statement(statement: str) -> str:
    return "".join(_formula(part.text) if part.is_formula else text(part.text) for part in statement_parts(statement))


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


def _of_a_users_paper(summary: Summary) -> Iterator[str]:
    """Each statement, and a table of its cases."""
    yield from (rf"\providecommand{{\{name}}}{definition}" for name, definition in _OF_PACKAGES.items())
    yield rf"\paragraph{{{_statement(summary.title)}}}"
    yield text(" ".join(filter(None, [summary.headline, summary.failing_all_the_same, summary.partial])))
    for section in summary.sections:
        source = f"{section.stated.source}, " if section.stated.source else ""
        yield ""
        yield rf"\paragraph{{{text(source + section.name)}.}} {_statement(section.stated.statement)}"
        if section.stated.construction:
            yield from (text(f"{claim.id}: {claim.claim.statement}") for claim in section.claims)
        yield from map(text, section.remarks)
        yield from _case_tables(section)


def _cell(value: str) -> str:
    space = re.fullmatch(r"(\d+-spaces of GF\(\d+\))\^(\d+)", value)
    return f"{space[1]}$^{{{space[2]}}}$" if space else text(value)


def _case_tables(section: Section) -> Iterator[str]:
    """They stand where they are put, since LaTeX can hold back only a few tables."""
    heading = [name.replace(f"{section.name}-", "claim: ") for name in section.table.columns]
    rows = [[cell.text for cell in row] for row in section.table.rows]
    for start in range(0, len(rows), _LINES_ON_A_PAGE):
        yield r"\begin{center}\scriptsize\setlength{\tabcolsep}{2pt}"
        yield r"\makebox[\linewidth]{\begin{tabular}{" + "l" * len(heading) + "}"
        for part in ([heading], rows[start : start + _LINES_ON_A_PAGE]):
            yield r"\hline"
            yield from ("{}" + " & ".join(map(_cell, row)) + r" \\" for row in part)
        yield r"\hline"
        yield r"\end{tabular}}"
        yield r"\end{center}"


def render(summary: Summary) -> str:
    if summary.is_a_users_paper:
        return "\n".join(_of_a_users_paper(summary)) + "\n"
    columns = {"Statement": 0.21, "Claim": 0.23, "Verdict": 0.14, "Evidence": 0.27}
    rows = [(claim.source, claim.id, claim.verdict, claim.evidence) for claim in summary.selected]
    sentences = [summary.headline, summary.failing_all_the_same, f"Machine verification of {summary.subject}."]
    caption = " ".join(filter(None, [*sentences, summary.partial]))
    return "\n".join(_tables(columns, rows, caption)) + "\n"
