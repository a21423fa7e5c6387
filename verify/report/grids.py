"""The report's grids: which cases were covered, and how good the paper's code is. The templates draw them."""

from collections import defaultdict
from typing import NamedTuple

from verify.records.case import Case
from verify.records.schema import Method, Record, Verdict
from verify.report.claim_summary import SIGNS, ClaimSummary, Status, worst
from verify.report.summary import Summary

LETTERS = {Method.EXHAUSTIVE: "E", Method.Z3: "Z", Method.CERTIFICATE: "C", Method.SAMPLED: "S"}


class Cell(NamedTuple):
    """`style` is a status, or "none" where there can be no case."""

    style: str
    label: str


class Row(NamedTuple):
    k: int
    cells: list[Cell]


class Grid(NamedTuple):
    """For one q. The columns are values of n, or of r."""

    q: int
    columns: list[int]
    rows: list[Row]


_NO_CASE = Cell("none", "")


def _coverage_cell(case: Case, records: list[Record]) -> Cell:
    if not records:
        return _NO_CASE if 0 < case.n < 2 * case.k else Cell(Status.ABSENT, SIGNS[Status.ABSENT])
    state = worst(records)
    sign = "" if state in (Status.VERIFIED, Status.UNREFUTED) else SIGNS[state]
    used = {record.method for record in records}
    return Cell(state, sign + "".join(letter for method, letter in LETTERS.items() if method in used))


def coverage(claim: ClaimSummary) -> list[Grid]:
    """For each q, the (k, n) that were covered, and one more n to show where that ends."""
    by_triple: dict[Case, list[Record]] = defaultdict(list)
    for record in claim.records:
        if record.case.q:
            by_triple[Case(record.case.q, record.case.k, record.case.n)].append(record)
    grids = []
    for q in sorted({case.q for case in by_triple}):
        ks = sorted({case.k for case in by_triple if case.q == q})
        ns = sorted({case.n for case in by_triple if case.q == q})
        if ns != [0]:
            first_gap = next(n for n in range(ns[0], ns[-1] + 2) if n not in ns)
            ns = sorted([*ns, first_gap])
        rows = []
        for k in ks:
            cases = [Case(q, k, n) for n in ns]
            rows.append(Row(k, [_coverage_cell(case, by_triple.get(case, [])) for case in cases]))
        grids.append(Grid(q, ns, rows))
    return grids


def _optimality_cell(at_least_more: object, at_most_more: int) -> Cell:
    if at_least_more == at_most_more != 0:
        return Cell(Status.ERRATUM, f"beaten by {at_least_more}")
    if at_least_more:
        return Cell(Status.ERRATUM, f"beaten by {at_least_more} to {at_most_more:,}")
    if at_most_more:
        return Cell(Status.UNREFUTED, f"within {at_most_more:,}")
    return Cell(Status.VERIFIED, "largest")


def optimality(summary: Summary) -> list[Grid]:
    """For each q, how many codewords more than the paper's code a partial spread can have, by k and r.

    Only what this run has verified is shown, and nothing if it casts doubt on the checker of certificates.
    """
    is_in_doubt = any(
        claim.problems for claim in summary.claims if claim.id in ("derived-bound", "certificates-in-coq")
    )
    if is_in_doubt or summary.construction:
        return []
    at_least: dict[tuple[int, int, int], object] = {}  # by q, k and r
    at_most: dict[tuple[int, int, int], int] = {}
    for record in summary.records:
        case = record.case
        if record.verdict == Verdict.VERIFIED and case.n and case.k:
            if "more" in record.details:
                at_least[case.q, case.k, case.r] = record.details["more"]
            if isinstance(record.details.get("at_most_more"), int):
                at_most[case.q, case.k, case.r] = record.details["at_most_more"]
    cells = {family: _optimality_cell(at_least.get(family), most) for family, most in at_most.items()}
    grids = []
    for order in sorted({q for q, _, _ in cells}):
        ks = sorted({k for q, k, _ in cells if q == order})
        rs = sorted({r for q, _, r in cells if q == order})
        grids.append(Grid(order, rs, [Row(k, [cells.get((order, k, r), _NO_CASE) for r in rs]) for k in ks]))
    return grids
