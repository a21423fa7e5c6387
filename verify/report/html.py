"""The full report: one self-contained page."""

from collections.abc import Sequence
from functools import cache

import jinja2

from verify.records.values import BEYOND, Unchecked
from verify.report import figures, formulas, markdown, summary, witnesses
from verify.report.own_code import COLUMNS


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("verify.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {
        "typeset": cache(formulas.typeset),
        "state": summary.status,
        "amount": summary.amount,
        "plural": summary.plural,
        "text": summary.printable,
        "view": witnesses.view,
        "grids": figures.grids,
    }
    environment.globals |= {"SIGNS": summary.SIGNS, "LETTERS": figures.LETTERS, "NODE": figures.NODE}
    environment.globals |= {
        "TRUST": markdown.TRUST,
        "OPTIMALITY": markdown.OPTIMALITY,
        "MOST_CHANGES": markdown.MOST_CHANGES,
    }
    return environment.get_template("report.html")


def _tables(run: summary.Summary) -> list[tuple[str, Sequence[summary.ClaimSummary | Unchecked]]]:
    """For the paper's code, the claims and the statements with nothing to check, in the paper's order."""
    if run.own_code or (run.run and run.run.conjectures):
        return [(title, claims) for title, claims in run.groups]
    rows: list[summary.ClaimSummary | Unchecked] = []
    waiting = list(run.document.unchecked)
    beyond = [claim for claim in run.claims if claim.claim.source == BEYOND]
    for claim in (claim for claim in run.claims if claim not in beyond):
        while waiting and waiting[0].number < min(claim.claim.numbers, default=0):
            rows.append(waiting.pop(0))
        rows.append(claim)
    return [("", rows + waiting), *([(BEYOND, beyond)] if beyond else [])]


def render(run: summary.Summary) -> str:
    pictures = {"graph": figures.dependencies(run), "optimality": figures.optimality(run)}
    return _template().render(s=run, tables=_tables(run), COLUMNS=COLUMNS, **pictures)
