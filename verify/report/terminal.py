"""The end of a run, as the terminal shows it."""

from collections.abc import Iterator

from verify.report.own_code import COLUMNS
from verify.report.summary import SHAPE, ClaimSummary, Summary, plural, printable
from verify.report.witnesses import view

_MOST_PROBLEMS = 3
_MOST_CASES = 8


def _table(rows: list[tuple[str, ...]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield from ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    yield ""


def _problems(summary: Summary, claims: list[ClaimSummary], most: int) -> Iterator[str]:
    shown: set[str] = set()
    for claim in (claim for claim in summary.troubled if claim in claims):
        record = claim.problems[0]
        witness = view(record) if record.witness else None
        says = record.message or (witness.sentence if witness else f"Expected {record.expected}.")
        if says not in shown and len(shown) < most:
            shown.add(says)
            yield f"{record.key}: {record.verdict}"
            lines = [says, *(witness.lines() if witness else []), f"rerun: {summary.command(claim.id, record)}"]
            yield from [*(f"  {line}" for line in lines), ""]


def _lines(summary: Summary) -> Iterator[str]:
    if own := summary.own_code:
        yield own.sentence(summary.subject)
        rows = own.rows()
        more = [("...", *[""] * (len(COLUMNS) - 1))] if len(rows) > _MOST_CASES else []
        yield from _table([COLUMNS, *rows[:_MOST_CASES], *more])
    for title, claims in summary.groups:
        if title:
            yield f"{title}:"
        yield from _problems(summary, claims, 1 if title == SHAPE else _MOST_PROBLEMS)
        yield from _table([("claim", "verdict", "evidence"), *((c.id, c.verdict, c.evidence) for c in claims)])
    if summary.proved:
        yield summary.proved
    yield f"{summary.headline} {summary.partial}".strip()
    if summary.baseline:
        yield f"Against {summary.baseline.name}: {plural(len(summary.baseline.changes), 'regression')}."


def render(summary: Summary) -> str:
    return "\n".join(map(printable, _lines(summary)))
