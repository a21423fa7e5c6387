"""Which file is which format."""

from collections.abc import Callable

from verify.records import document
from verify.records.folder import Folder
from verify.records.values import Document
from verify.report import html, markdown, tables
from verify.report.summary import Summary

FORMATS: dict[str, Callable[[Summary], str]] = {
    "markdown": markdown.render,
    "html": html.render,
    "csv": tables.results_csv,
    "junit": tables.junit,
    "latex": tables.latex,
    "baseline": lambda summary: document.baseline(summary.document),
}
_FILES = {"report.md": "markdown", "report.html": "html", "results.csv": "csv", "junit.xml": "junit"}


def write_reports(folder: Folder, results: Document) -> None:
    summary = Summary(results)
    for name, kind in _FILES.items():
        folder.write(name, FORMATS[kind](summary).encode(errors="backslashreplace"))


def publish(folder: Folder, results: Document) -> None:
    folder.write("results.json", document.dumps(results).encode())
    write_reports(folder, results)
