"""Which file is which format."""

from collections.abc import Callable

from verify.harness import document
from verify.harness.case import Json
from verify.harness.folder import Folder
from verify.report import html, markdown, tables
from verify.report.summary import Summary

FORMATS: dict[str, Callable[[Summary], str]] = {
    "markdown": markdown.render,
    "html": html.render,
    "csv": tables.results_csv,
    "junit": tables.junit,
    "latex": tables.latex,
    "baseline": lambda summary: document.dumps(document.baseline(summary.document)),
}
_FILES = {"report.md": "markdown", "report.html": "html", "results.csv": "csv", "junit.xml": "junit"}


def write_reports(folder: Folder, results: Json) -> None:
    summary = Summary(results)
    for name, kind in _FILES.items():
        folder.write(name, FORMATS[kind](summary).encode(errors="backslashreplace"))


def publish(folder: Folder, results: Json) -> None:
    folder.write("results.json", document.dumps(results).encode())
    write_reports(folder, results)
