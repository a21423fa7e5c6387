"""The full report: one self-contained page."""

from collections.abc import Sequence
from functools import cache

import jinja2

from verify.records.schema import Unchecked
from verify.report import dependencies, formulas, grids, markdown, witnesses, wording
from verify.report.claim_summary import SIGNS, ClaimSummary, status
from verify.report.opening import COLUMNS, MAIN_METHODS
from verify.report.summary import PAPER, Summary


@cache
def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("verify.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {
        "typeset": cache(formulas.typeset),
        "state": status,
        "amount": wording.amount,
        "plural": wording.plural,
        "text": wording.printable,
        "view": witnesses.view,
        "grids": grids.coverage,
    }
    environment.globals |= {
        "SIGNS": SIGNS,
        "LETTERS": grids.LETTERS,
        "NODE": dependencies.NODE,
        "COLUMNS": COLUMNS,
        "MAIN_METHODS": MAIN_METHODS,
        "trust": markdown.trust,
        "OPTIMALITY": markdown.OPTIMALITY,
        "MOST_CHANGES": markdown.MOST_CHANGES,
    }
    return environment.get_template(name)


def _in_the_papers_order(claims: list[ClaimSummary], unchecked: Sequence[Unchecked]) -> list[ClaimSummary | Unchecked]:
    rows: list[ClaimSummary | Unchecked] = []
    waiting = list(unchecked)
    for claim in claims:
        number = min(claim.claim.numbers, default=0)
        while waiting and waiting[0].number < number:
            rows.append(waiting.pop(0))
        rows.append(claim)
    return rows + waiting


def _tables(summary: Summary) -> Sequence[tuple[str, Sequence[ClaimSummary | Unchecked]]]:
    """Each with its title. For the paper's code they have all claims, and the statements with nothing to check."""
    if summary.construction or (summary.run and summary.run.conjectures):
        return summary.grouped([claim for claim in summary.selected if claim not in summary.conjectures])
    unchecked = summary.document.unchecked
    groups = summary.grouped(summary.claims)
    return [(title, _in_the_papers_order(claims, unchecked) if title == PAPER else claims) for title, claims in groups]


def render(summary: Summary) -> str:
    if summary.is_a_users_paper:
        return _template("own_paper.html").render(s=summary)
    return _template("report.html").render(
        s=summary, tables=_tables(summary), graph=dependencies.graph(summary), optimality=grids.optimality(summary)
    )
