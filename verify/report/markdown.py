"""The short report, for reading on a code host."""

import re
from collections.abc import Iterable, Iterator, Sequence

from verify.records.schema import Record
from verify.report import grids, own_paper
from verify.report.claim_summary import ClaimSummary
from verify.report.opening import COLUMNS, MAIN_METHODS, MainRow
from verify.report.summary import Summary
from verify.report.witnesses import view
from verify.report.wording import printable, statement_parts

MOST_CHANGES = 20
_IN_MATHEMATICS = str.maketrans({"<": r"\lt ", ">": r"\gt ", "|": r"\vert "})
_ON_THE_PROOFS = (
    "A claim proved in Coq holds for every finite field and all parameters. To rely on it, trust Coq's kernel and read "
    "its statement; that it is about the library's code is checked on small cases by coq-tie, and on samples by "
    "coq-samples. The weaker method symbolic derives a claim from rules that are only checked on small cases."
)
_ON_THE_CASES = (
    "A verdict on cases covers those that were run and no others, and a sample proves nothing. A pair or triple is a "
    "choice of q, k and n; those with k = 1, where codewords are points, are counted apart."
)
OPTIMALITY = (
    "The paper's code is a largest partial spread, or is within so many codewords of one, or is beaten by so many. The "
    "upper bounds are those of the claim certificates, and hold for all n = hk + r by derived-bound, whose evidence in "
    "this run is given above. That the code is beaten is checked by lifted-planes, for the first few n."
)


def trust(summary: Summary) -> str:
    """What the verdicts cover."""
    if summary.is_a_users_paper:
        return own_paper.WHAT_IS_COVERED
    return _ON_THE_CASES if summary.construction else f"{_ON_THE_PROOFS} {_ON_THE_CASES}"


def _verbatim(source: object) -> str:
    return "\n".join(f"    {printable(line)}".rstrip() for line in str(source).split("\n")) + "\n"


def text(value: object) -> str:
    """Text that stays text."""
    return re.sub(r"[\\`*_\[\]<>|&$~#!@]|(?<=\w):(?=//|\w)|(?<=www)\.", r"\\\g<0>", printable(value))


def _mathematics(latex: str) -> str:
    if "`" in latex:  # it would end the formula
        return text(f"${latex}$")
    latex = re.sub(r"\\(rank|rk)(?![a-zA-Z])", r"\\mathrm{\1}\\,", latex)  # no renderer has these
    return "$`" + printable(latex).translate(_IN_MATHEMATICS) + "`$"


def _statement(statement: str) -> str:
    parts = statement_parts(statement)
    return "".join(_mathematics(part.text) if part.is_formula else text(part.text) for part in parts)


def _table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [heading, ["---"] * len(heading), *rows])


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


def _verdict(sign: str, verdict: str, is_proved: bool) -> str:
    marked = text(f"{sign} {verdict}")
    return f"**{marked}**" if is_proved else marked


def _main_row(row: MainRow) -> list[str]:
    cells = [f"{_verdict(cell.sign, cell.verdict, 'proved' in cell.look)} {cell.extent}".strip() for cell in row.cells]
    return [text(row.name), *cells]


def _outcome(summary: Summary) -> Iterator[str]:
    yield f"# {_statement(summary.title) if summary.is_a_users_paper else text(summary.title)}\n"
    remarks = f"{summary.failing_all_the_same} {summary.partial}".strip()
    yield f"**{summary.sign} {text(summary.headline)}** {text(remarks)}".rstrip() + "\n"


def _head(summary: Summary) -> Iterator[str]:
    if summary.conjectures:
        yield _claim_table(summary.conjectures)
    if own := summary.own_code:
        yield f"{text(own.sentence(summary.subject))}\n"
        yield _table(COLUMNS, own.rows())
    if summary.main_rows:
        yield _table(["claim", *MAIN_METHODS.values()], map(_main_row, summary.main_rows))
    if summary.proved:
        yield f"{summary.proved}\n"
    tally = ", ".join(f"{count.claims} {count.label}" for count in summary.tally)
    yield f"Claims: {tally}. The code under test is {text(summary.subject)}.\n"


def _origin(summary: Summary) -> Iterator[str]:
    for name, value in summary.origin:
        if name == "Command":
            yield f"\nTo repeat the run:\n\n{_verbatim(value)}"
        else:
            yield f"- {name}: {text(value)}"


def _regressions(summary: Summary) -> Iterator[str]:
    if not (summary.baseline and summary.against_the_baseline):
        return
    changes = summary.baseline.changes
    yield f"{text(summary.against_the_baseline)}\n"
    for change in changes[:MOST_CHANGES]:
        yield f"- Regression, {text(change.kind)}: {text(change.what)}: {text(change.change)}"
    if changes:
        yield ""


def _problems(summary: Summary) -> Iterator[str]:
    if summary.troubled:
        yield "## Unexpected and undecided\n\nThe smallest such case of each claim.\n"
    for claim in summary.troubled:
        yield from _result(summary, claim, claim.problems[0])


def _claim_row(claim: ClaimSummary) -> list[str]:
    verdict = _verdict(claim.sign, claim.verdict, claim.is_proved)
    return [text(claim.source), text(claim.id), _statement(claim.claim.statement), verdict, claim.evidence]


def _claim_table(claims: list[ClaimSummary]) -> str:
    return _table(["source", "claim", "statement", "verdict", "evidence"], map(_claim_row, claims))


def _claims(summary: Summary) -> Iterator[str]:
    for title, claims in summary.grouped(summary.selected):
        if claims != summary.conjectures:  # the report opens with those
            yield f"## {title}\n"
            yield _claim_table(claims)
    yield f"{trust(summary)}\n"


def _optimality(summary: Summary) -> Iterator[str]:
    if found := grids.optimality(summary):
        yield f"## How good the paper's code is\n\n{OPTIMALITY}\n"
    for grid in found:
        heading = [f"q = {grid.q}", *(f"r = {r}" for r in grid.columns)]
        rows = [[f"k = {row.k}", *(text(cell.label) for cell in row.cells)] for row in grid.rows]
        yield _table(heading, rows)


def _unchecked(summary: Summary) -> Iterator[str]:
    if (unchecked := summary.document.unchecked) and not summary.construction:
        listed = ", ".join(f"{entry.source} ({entry.kind})" for entry in unchecked)
        yield f"Nothing to check: {text(listed)}.\n"


def _errata(summary: Summary) -> Iterator[str]:
    if summary.errata:
        yield "## Errata and caveats of the paper\n"
    for claim in summary.errata:
        for record in claim.counterexamples[:1]:
            yield from _result(summary, claim, record)
        if claim.claim.caveat:
            yield "This is a caveat: the paper is true as worded, and only this reading of it fails.\n"
        yield f"The corrected statement is the claim {text(claim.claim.correction)}.\n"


def _in_coq(summary: Summary) -> Iterator[str]:
    """They are about the paper's construction."""
    stated = [claim for claim in summary.selected if claim.in_coq and not summary.construction]
    if stated:
        yield "## Statements in Coq\n"
    for claim in stated:
        remark = "[definitions](#definitions)" if claim.proof else "not proved in this run"
        yield f"**{text(claim.id)}**: {_statement(claim.claim.statement)} ({remark})\n"
        yield _verbatim(claim.in_coq)
    if any(claim.proof for claim in stated):
        yield f"## Definitions\n\n{_verbatim(summary.document.definitions)}"


def _coverage(summary: Summary) -> Iterator[str]:
    rows = [
        [text(claim.id), row.method, row.verdicts, text(row.checked), text(row.place)]
        for claim in summary.selected
        for row in claim.methods
    ]
    yield "## Coverage\n"
    yield _table(["claim", "method", "cases", "instances", "checker"], rows)


def _fingerprints(summary: Summary) -> Iterator[str]:
    if summary.own_code:
        yield "## The codes\n\nA fingerprint is a hash of the set of codewords.\n"
        yield _table(
            ["case", "fingerprint"], [[text(case), text(each)] for case, each in summary.own_code.fingerprints]
        )


def _setup(summary: Summary) -> Iterator[str]:
    if summary.setup:
        yield "## What was run\n"
    for name, value in summary.setup:
        yield f"- {name}: {text(value)}"


def _paragraph(statement: str) -> str:
    """At the start of a line, more signs than elsewhere have a meaning."""
    return re.sub(r"^(\d*)([-+=.)])", r"\1\\\2", _statement(statement)) + "\n"


def _own_claims(summary: Summary) -> Iterator[str]:
    if summary.paper.abstract:
        yield _paragraph(summary.paper.abstract)
    yield _claim_table(summary.selected)
    yield f"{trust(summary)}\n"


def _own_cases(summary: Summary) -> Iterator[str]:
    for section in summary.sections:
        yield f"## {text(section.name)}" + (f" ({text(section.stated.source)})" if section.stated.source else "") + "\n"
        yield _paragraph(section.stated.statement)
        rows = [[text(cell.with_its_sign) for cell in row] for row in section.table.rows]
        yield _table(list(map(text, section.table.columns)), rows)
        yield from (f"{text(remark)}\n" for remark in section.remarks)
        for claim in section.claims:
            for record in [record for record in claim.to_be_explained if record not in claim.problems][:1]:
                yield from _result(summary, claim, record)


def render(summary: Summary) -> str:
    sections = [_outcome, _head, _origin, _problems, _regressions, _errata, _claims, _optimality, _unchecked]
    sections += [_in_coq, _coverage, _fingerprints, _setup]
    if summary.is_a_users_paper:
        sections = [_outcome, _own_claims, _problems, _regressions, _own_cases, _setup, _origin]
    return "\n".join(paragraph for section in sections for paragraph in section(summary)) + "\n"
