"""The short report, for reading on a code host."""

import re
from collections.abc import Iterator

from verify.records.values import Record
from verify.report import figures
from verify.report.own_code import COLUMNS
from verify.report.summary import SIGNS, ClaimSummary, Summary, plural, printable
from verify.report.witnesses import view

MOST_CHANGES = 20
_IN_MATHEMATICS = str.maketrans({"<": r"\lt ", ">": r"\gt ", "|": r"\vert ", "`": None})
TRUST = (
    "A claim proved in Coq holds for every finite field and all parameters. To rely on it, trust Coq's kernel and read "
    "its statement; that it is about the library's code is checked on small cases only, by coq-tie. The weaker method "
    "symbolic derives a claim from rules that are only checked on small cases. Every other verdict covers the cases "
    "that were run and no others, and a sample proves nothing. A pair or triple is a choice of q, k and n; those with "
    "k = 1, where words are points, are counted apart."
)
OPTIMALITY = (
    "The paper's code is a largest partial spread, or is within so many words of one, or is beaten by so many. The "
    "upper bounds are those of the claim certificates, and hold for all n = hk + r by derived-bound, whose evidence in "
    "this run is given above. That the code is beaten is checked by lifted-planes, for the first few n."
)


def _verbatim(source: object) -> str:
    return "\n".join(f"    {printable(line)}".rstrip() for line in str(source).split("\n")) + "\n"


def text(value: object) -> str:
    """Text that stays text."""
    return re.sub(r"[\\`*_\[\]<>|&$~#!@]|(?<=\w):(?=//|\w)|(?<=www)\.", r"\\\g<0>", printable(value))


def _statement(statement: str) -> str:
    def mathematics(source: str) -> str:
        return "$`" + printable(source).translate(_IN_MATHEMATICS) + "`$"

    return "".join(mathematics(part) if i % 2 else text(part) for i, part in enumerate(statement.split("$")))


def _result(summary: Summary, claim: ClaimSummary, record: Record) -> Iterator[str]:
    yield f"### {text(claim.id)} at {text(record.case)}: {record.verdict} ({record.method})\n"
    if summary.is_about_the_papers_shape(claim):
        yield "This claim is only about the paper's own shape.\n"
    if record.message:
        yield f"Cause: {text(record.message)}\n"
    lines = []
    if record.witness:
        shown = view(record)
        yield f"Witness: {text(shown.sentence)}\n"
        lines = [*shown.lines(), ""]
    yield _verbatim("\n".join([*lines, summary.command(claim.id, record)]))


def _sections(summary: Summary) -> Iterator[str]:
    yield "# Partial Spreads in Random Network Coding: verification report\n"
    if own := summary.own_code:
        yield f"**{text(own.sentence(summary.subject))}**\n"
        yield from (f"| {' | '.join(row)} |" for row in [COLUMNS, ("---",) * len(COLUMNS), *own.rows()])
        yield ""
    if summary.proved:
        yield f"**{summary.proved}**\n"
    yield f"**{summary.headline}** {text(summary.partial)}".rstrip() + "\n"
    tally = ", ".join(f"{count} {label}" for _, count, label in summary.tally)
    yield f"Claims: {tally}. The code under test is {text(summary.subject)}.\n"
    if summary.baseline:
        changes = summary.baseline.changes
        yield f"Against the baseline {text(summary.baseline.name)}: {plural(len(changes), 'regression')}.\n"
        for change in changes[:MOST_CHANGES]:
            yield f"- Regression, {text(change.kind)}: {text(change.what)}: {text(change.change)}"
        if changes:
            yield ""
    if summary.troubled:
        yield "## Unexpected and undecided\n\nThe smallest such case of each claim.\n"
    for claim in summary.troubled:
        yield from _result(summary, claim, claim.problems[0])
    for title, claims in summary.groups:
        yield f"## {title or 'Claims'}\n"
        yield "| source | claim | statement | verdict | evidence |\n| --- | --- | --- | --- | --- |"
        for claim in claims:
            cells = [text(claim.source), text(claim.id), _statement(claim.claim.statement)]
            yield f"| {' | '.join(cells)} | {text(SIGNS[claim.status])} {claim.verdict} | {claim.evidence} |"
        yield ""
    yield f"{TRUST}\n"
    if grids := figures.optimality(summary):
        yield f"## How good the paper's code is\n\n{OPTIMALITY}\n"
    for grid in grids:
        yield f"| q = {grid['q']} | {' | '.join(f'r = {r}' for r in grid['rs'])} |\n| --- |{' --- |' * len(grid['rs'])}"
        yield from (f"| k = {k} | {' | '.join(text(label) for _, label in cells)} |" for k, cells in grid["rows"])
        yield ""
    if unchecked := summary.document.unchecked:
        listed = ", ".join(f"{entry.source} ({entry.kind})" for entry in unchecked)
        yield f"Nothing to check: {text(listed)}.\n"
    if summary.errata:
        yield "## Errata and caveats\n"
    for claim in summary.errata:
        for record in claim.counterexamples[:1]:
            yield from _result(summary, claim, record)
        if claim.claim.caveat:
            yield "This is a caveat: the paper is true as worded, and only this reading of it fails.\n"
        yield f"The corrected statement is the claim {text(claim.claim.correction)}.\n"
    if proved := [(claim, claim.proof) for claim in summary.selected if claim.proof]:
        yield "## Statements in Coq\n"
        for claim, proof in proved:
            yield f"**{text(claim.id)}**: {_statement(claim.claim.statement)} ([definitions](#definitions))\n"
            yield _verbatim(proof.details.get("statement", ""))
        yield f"## Definitions\n\n{_verbatim(summary.document.definitions)}"
    yield "## Coverage\n\n| claim | method | cases | instances |\n| --- | --- | --- | --- |"
    for claim in summary.selected:
        for row in claim.methods:
            yield f"| {text(claim.id)} | {row.method} | {row.verdicts} | {text(row.checked)} |"
    if summary.setup:
        yield "\n## What was run\n"
    for name, value in summary.setup:
        yield f"- {name}: {text(value)}"


def render(summary: Summary) -> str:
    return "\n".join(_sections(summary)) + "\n"
