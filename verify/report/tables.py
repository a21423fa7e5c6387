"""The results for spreadsheets, CI servers and papers."""

import csv
import io
import unicodedata
from xml.etree import ElementTree

from verify.algebra.field import show
from verify.records.schema import Record, Verdict
from verify.report.claim_summary import ClaimSummary, Status, status
from verify.report.summary import Summary
from verify.report.wording import printable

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


def _says(record: Record) -> str:
    return printable(record.message or (record.witness or {}).get("says", ""))


def _cell(value: object) -> str:
    """Spreadsheets run a cell that starts like a formula."""
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _polynomial(coefficients: tuple[int, ...]) -> str:
    return show(coefficients) if coefficients else ""


def _csv_row(record: Record) -> list[object]:
    case = record.case
    return [
        record.claim,
        *(number or "" for number in (case.q, case.k, case.n)),
        *(_polynomial(case.p), _polynomial(case.p_prime)),
        *(record.method, record.verdict, record.expected, record.checked, record.unit),
        *(record.fingerprint or "", record.seconds, _says(record), _polynomial(case.modulus)),
    ]


def results_csv(summary: Summary) -> str:
    out = io.StringIO()
    out.write("claim,q,k,n,p,p_prime,method,verdict,expected,checked,unit,fingerprint,seconds,message,modulus\n")
    writer = csv.writer(out, lineterminator="\n")
    for record in summary.records:
        writer.writerow(map(_cell, _csv_row(record)))
    return out.getvalue()


def _test_suite(summary: Summary, claim: ClaimSummary) -> ElementTree.Element:
    name = printable(claim.id)
    statuses = [status(record) for record in claim.records]
    suite = ElementTree.Element(
        "testsuite",
        tests=str(len(statuses)),
        failures=str(statuses.count(Status.UNEXPECTED)),
        errors=str(statuses.count(Status.UNDECIDED)),
        name=name,
    )
    tags = {Status.UNEXPECTED: "failure", Status.UNDECIDED: "error"}
    for record in claim.records:
        title = f"{record.case} by {record.method}"
        item = ElementTree.SubElement(suite, "testcase", classname=name, name=title, time=str(record.seconds))
        if tag := tags.get(status(record)):
            message = f"{record.verdict}, expected {record.expected}. {_says(record)}".strip()
            problem = ElementTree.SubElement(item, tag, type=record.verdict, message=message)
            problem.text = summary.command(claim.id, record)
    return suite


def junit(summary: Summary) -> str:
    """An undecided check is an error, not a skip: a CI server must not show it as a success."""
    root = ElementTree.Element("testsuites", name="spreadcheck")
    root.extend([_test_suite(summary, claim) for claim in summary.selected])
    if lost := summary.document.lost_records:
        suite = ElementTree.SubElement(root, "testsuite", tests="1", failures="0", errors="1", name="the run")
        item = ElementTree.SubElement(suite, "testcase", classname="the run", name="every planned record is there")
        ElementTree.SubElement(item, "error", type=Verdict.NOT_RUN, message=f"{lost} are missing")
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"


def _latex_text(value: str) -> str:
    return "".join(map(_in_latex, printable(value)))


def _latex_row(claim: ClaimSummary) -> str:
    cells = (claim.source, claim.id, claim.verdict, claim.evidence)
    return " & ".join(r"\raggedright{}" + _latex_text(cell) for cell in cells) + r" \tabularnewline"


def latex(summary: Summary) -> str:
    """A table that needs no package."""
    columns = "".join(f"p{{{share}\\linewidth}}" for share in (0.22, 0.24, 0.14, 0.27))
    caption = f"Machine verification of {summary.subject}. {summary.headline} {summary.partial}".strip()
    lines = [
        r"\begin{table}",
        r"\centering\footnotesize",
        r"\begin{tabular}{" + columns + "}",
        r"\hline",
        r"Statement & Claim & Verdict & Evidence \\",
        r"\hline",
        *map(_latex_row, summary.selected),
        r"\hline",
        r"\end{tabular}",
        r"\caption{" + _latex_text(caption) + "}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
