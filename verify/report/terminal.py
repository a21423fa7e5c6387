"""The end of a run, as the terminal shows it."""

from collections.abc import Iterator

from verify.report.summary import Summary, plural, printable
from verify.report.witnesses import view

_MOST_PROBLEMS = 3


def _problems(summary: Summary) -> Iterator[str]:
    shown: set[str] = set()
    for claim in summary.troubled:
        record = claim.problems[0]
        witness = view(record) if record.witness else None
        says = record.message or (witness.sentence if witness else f"Expected {record.expected}.")
        if says not in shown and len(shown) < _MOST_PROBLEMS:
            shown.add(says)
            yield f"{record.key}: {record.verdict}"
            lines = [says, *(witness.lines() if witness else []), f"rerun: {summary.command(claim.id, record)}"]
            yield from [*(f"  {line}" for line in lines), ""]


def _lines(summary: Summary) -> Iterator[str]:
    yield from _problems(summary)
    rows = [("claim", "verdict", "evidence"), *((c.id, c.verdict, c.evidence) for c in summary.selected)]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    yield from (f"{claim:{widths[0]}}  {verdict:{widths[1]}}  {evidence}" for claim, verdict, evidence in rows)
    yield ""
    if summary.proved:
        yield summary.proved
    yield f"{summary.headline} {summary.partial}".strip()
    if summary.baseline:
        yield f"Against {summary.baseline.name}: {plural(len(summary.baseline.changes), 'regression')}."


def render(summary: Summary) -> str:
    return "\n".join(map(printable, _lines(summary)))
