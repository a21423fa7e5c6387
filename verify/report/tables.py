"""The results for spreadsheets, CI servers and papers."""

import csv
import io
import unicodedata
from xml.etree import ElementTree

from verify.algebra.polynomial import show
from verify.records.values import Record
from verify.report.summary import Summary, printable, status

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
    return (
        f"$\\{name}$"
        if name.isalpha() and "\u03b1" <= character <= "\u03c9" and name != "omicron"
        else f"[U+{ord(character):04X}]"
    )


def _says(record: Record) -> str:
    return printable(record.message or (record.witness or {}).get("says", ""))


def _cell(value: object) -> str:
    """Spreadsheets run a cell that starts like a formula."""
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def results_csv(summary: Summary) -> str:
    out, plain = io.StringIO(), ("method", "verdict", "expected", "checked", "unit", "fingerprint", "seconds")
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["claim", "q", "k", "n", "p", "p_prime", *plain, "message", "modulus"])
    for record in summary.records:
        case = record.case
        numbers = [case.q or "", case.k or "", case.n or ""]
        p, p_prime, modulus = (show(each) if each else "" for each in (case.p, case.p_prime, case.modulus))
        fields = ["" if getattr(record, name) is None else getattr(record, name) for name in plain]
        writer.writerow(map(_cell, [record.claim, *numbers, p, p_prime, *fields, _says(record), modulus]))
    return out.getvalue()


def junit(summary: Summary) -> str:
    """An undecided check is an error, not a skip: a CI server must not show it as a success."""
    root = ElementTree.Element("testsuites", name="spreadcheck")
    for claim in summary.selected:
        statuses, name = [status(record) for record in claim.records], printable(claim.id)
        counts = {
            "tests": len(statuses),
            "failures": statuses.count("unexpected"),
            "errors": statuses.count("undecided"),
        }
        suite = ElementTree.SubElement(root, "testsuite", {what: str(n) for what, n in counts.items()}, name=name)
        for record, state in zip(claim.records, statuses, strict=True):
            title = f"{record.case} by {record.method}"
            item = ElementTree.SubElement(suite, "testcase", classname=name, name=title, time=str(record.seconds))
            if tag := {"unexpected": "failure", "undecided": "error"}.get(state):
                message = f"{record.verdict}, expected {record.expected}. {_says(record)}".strip()
                problem = ElementTree.SubElement(item, tag, type=record.verdict, message=message)
                problem.text = summary.command(claim.id, record)
    if lost := summary.document.lost_records:
        suite = ElementTree.SubElement(root, "testsuite", tests="1", failures="0", errors="1", name="the run")
        item = ElementTree.SubElement(suite, "testcase", classname="the run", name="every planned record is there")
        ElementTree.SubElement(item, "error", type="not-run", message=f"{lost} are missing")
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"


def latex(summary: Summary) -> str:
    """A table that needs no package."""

    def text(value: str) -> str:
        return "".join(map(_in_latex, printable(value)))

    columns = "".join(f"p{{{share}\\linewidth}}" for share in (0.22, 0.24, 0.14, 0.27))
    lines = [r"\begin{table}", r"\centering\footnotesize", f"\\begin{{tabular}}{{{columns}}}", r"\hline"]
    lines += [r"Statement & Claim & Verdict & Evidence \\", r"\hline"]
    for claim in summary.selected:
        cells = (claim.source, claim.id, claim.verdict, claim.evidence)
        lines.append(" & ".join(f"\\raggedright{{}}{text(cell)}" for cell in cells) + r" \tabularnewline")
    caption = f"Machine verification of {summary.subject}. {summary.headline} {summary.partial}".strip()
    return "\n".join([*lines, r"\hline", r"\end{tabular}", f"\\caption{{{text(caption)}}}", r"\end{table}", ""])
