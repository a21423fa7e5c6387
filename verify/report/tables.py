"""The results for spreadsheets and CI servers."""

import csv
import io
from typing import NamedTuple
from xml.etree import ElementTree

from verify.algebra.field import show
from verify.records.outcome import RunOutcome
from verify.records.schema import Record, Verdict
from verify.report.claim_summary import Status, status
from verify.report.summary import Summary
from verify.report.wording import printable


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
        *("" if number is None else number for number in map(case.values.get, "qkn")),
        *(_polynomial(case.p), _polynomial(case.p_prime)),
        *(record.method, record.verdict, record.expected, record.checked, record.unit),
        *(record.fingerprint or "", record.seconds, _says(record), _polynomial(case.modulus)),
        *([] if case.named is None else [case.as_option]),
    ]


def results_csv(summary: Summary) -> str:
    out = io.StringIO()
    out.write("claim,q,k,n,p,p_prime,method,verdict,expected,checked,unit,fingerprint,seconds,message,modulus")
    out.write(",case\n" if summary.is_a_users_paper else "\n")
    writer = csv.writer(out, lineterminator="\n")
    for record in summary.records:
        writer.writerow(map(_cell, _csv_row(record)))
    return out.getvalue()


class _Test(NamedTuple):
    """A test case of JUnit. It has a `tag` unless it passed."""

    title: str
    seconds: float
    tag: str = ""
    kind: str = ""
    message: str = ""
    command: str = ""


_TAGS = {Status.UNEXPECTED: "failure", Status.UNDECIDED: "error"}


def _add_suite(root: ElementTree.Element, name: str, tests: list[_Test]) -> None:
    tags = [test.tag for test in tests]
    counts = {"tests": len(tests), "failures": tags.count("failure"), "errors": tags.count("error")}
    suite = ElementTree.SubElement(root, "testsuite", {key: str(count) for key, count in counts.items()}, name=name)
    for test in tests:
        item = ElementTree.SubElement(suite, "testcase", classname=name, name=test.title, time=str(test.seconds))
        if test.tag:
            ElementTree.SubElement(item, test.tag, type=test.kind, message=test.message).text = test.command


def _test_of(summary: Summary, record: Record) -> _Test:
    """Where the outcome is about the baseline, a record fails nothing by itself."""
    title = printable(f"{record.case} by {record.method}")
    tag = "skipped" if record.settled_by else _TAGS.get(status(record))
    if tag is None:
        return _Test(title, record.seconds)
    if summary.is_about_the_baseline:
        tag = "skipped"
    message = f"{record.verdict}, expected {record.expected}. {_says(record)}".strip()
    return _Test(title, record.seconds, tag, record.verdict, message, summary.command(record.claim, record))


def _tests_of_the_outcome(summary: Summary) -> list[_Test]:
    """What the records do not show by themselves."""
    tag = _TAGS.get(summary.status, "")
    if summary.is_about_the_baseline:
        assert summary.baseline
        changes = summary.baseline.changes if summary.outcome == RunOutcome.CHANGED else ()
        tests = [_Test(printable(each.what), 0, "failure", each.kind, printable(each.change)) for each in changes]
        return [_Test("the comparison with the baseline", 0, tag, "baseline", printable(summary.headline)), *tests]
    if summary.document.lost_records or not summary.records:
        return [_Test("every planned record is there", 0, "error", Verdict.NOT_RUN, summary.partial)]
    return []


def junit(summary: Summary) -> str:
    """It has a failure exactly if the exit code is 1.

    An undecided check is an error, so that no server shows success.
    """
    root = ElementTree.Element("testsuites", name="spreadcheck")
    for claim in summary.all_claims:
        if claim.records:
            _add_suite(root, printable(claim.id), [_test_of(summary, record) for record in claim.records])
    if tests := _tests_of_the_outcome(summary):
        _add_suite(root, "the run", tests)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"
