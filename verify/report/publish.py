"""Which file is which format."""

from collections.abc import Callable
from contextlib import suppress

from verify.records import document
from verify.records.folder import Folder
from verify.records.schema import Document
from verify.report import html, latex, markdown, tables
from verify.report.summary import Summary

FORMATS: dict[str, Callable[[Summary], str]] = {
    "markdown": markdown.render,
    "html": html.render,
    "csv": tables.results_csv,
    "junit": tables.junit,
    "latex": latex.render,
    "baseline": lambda summary: document.baseline(summary.document),
}
_FILES = {"report.md": "markdown", "report.html": "html", "results.csv": "csv", "junit.xml": "junit"}


def reports(results: Document) -> dict[str, bytes]:
    """The content of each report, by the name of its file."""
    summary = Summary(results)
    return {name: FORMATS[kind](summary).encode(errors="backslashreplace") for name, kind in _FILES.items()}


def write_reports(folder: Folder, results: Document) -> None:
    folder.remove(_FILES)
    for name, content in reports(results).items():
        folder.write(name, content)


def publish(folder: Folder, results: Document) -> None:
    """The old reports go first, so that none outlives its results if the disk is full."""
    folder.remove(_FILES)
    folder.write("results.json", document.dumps(results).encode())
    write_reports(folder, results)


def withdraw(folder: Folder) -> None:
    """After a failure of the tool there is no answer, and no report may show one."""
    with suppress(OSError):
        folder.remove(_FILES)
