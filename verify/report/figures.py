"""The geometry of the report's grids and pictures. The templates draw them."""

import itertools
from collections import defaultdict

from verify.records.case import Json
from verify.records.values import METHODS, Record
from verify.report.summary import SIGNS, ClaimSummary, Summary, worst

LETTERS = {"exhaustive": "E", "z3": "Z", "certificate": "C", "sampled": "S"}
NODE = {"width": 190, "height": 26, "across": 230, "down": 36}


def grids(claim: ClaimSummary) -> list[Json]:
    """For each q, the (k, n) that were covered, and one more n to show where that ends."""
    cells: dict[int, dict[tuple[int, int], list[Record]]] = defaultdict(lambda: defaultdict(list))
    for record in claim.records:
        if record.case.q:
            cells[record.case.q][record.case.k, record.case.n].append(record)
    return [_grid(q, cells[q]) for q in sorted(cells)]


def _grid(q: int, cells: dict[tuple[int, int], list[Record]]) -> Json:
    def cell(k: int, n: int) -> tuple[str, str]:
        if (k, n) not in cells:
            return ("none", "") if n and 2 * k > n else ("absent", SIGNS["absent"])
        state, used = worst(cells[k, n]), {record.method for record in cells[k, n]}
        sign = "" if state in ("verified", "unrefuted") else SIGNS[state]
        return state, sign + "".join(LETTERS.get(method, "") for method in METHODS if method in used)

    ks, ns = (sorted({place[axis] for place in cells}) for axis in (0, 1))
    if ns != [0]:
        ns = sorted({*ns, next(n for n in range(ns[0], ns[-1] + 2) if n not in ns)})
    return {"q": q, "ns": ns, "rows": [(k, [cell(k, n) for n in ns]) for k in ks]}


def dependencies(summary: Summary) -> Json:
    """Claims in layers, each to the right of those that it rests on. An edge that others imply is left out."""
    claims = {claim.id: claim for claim in summary.claims}
    under = {name: [other for other in claim.claim.rests_on if other in claims] for name, claim in claims.items()}
    reach = {name: set(others) for name, others in under.items()}
    depth = dict.fromkeys(claims, 0)
    for _ in claims:  # a fixed number of rounds, so that a cycle in an edited file does no harm
        for name, others in under.items():
            reach[name] = reach[name].union(*(reach[other] for other in others))
            depth[name] = min(len(claims), max((depth[other] + 1 for other in others), default=0))
    edges = [(o, name) for name, others in under.items() for o in others if not any(o in reach[x] for x in others)]
    linked = {name for edge in edges for name in edge}
    rows: dict[str, int] = {}
    for layer in sorted(set(depth.values())):
        names = [name for name in claims if depth[name] == layer and name in linked]
        wanted = {name: min((rows.get(a, 0) for a, b in edges if b == name), default=0) for name in names}
        taken = {rows.get(a) for a, b in edges if depth[a] < layer < depth[b]}  # by edges that pass through
        for name in sorted(names, key=wanted.__getitem__):
            rows[name] = next(row for row in itertools.count(wanted[name]) if row not in taken)
            taken.add(rows[name])
    places = {name: (2 + depth[name] * NODE["across"], 2 + row * NODE["down"]) for name, row in rows.items()}
    return {
        "nodes": [(claims[name], *place) for name, place in places.items()],
        "edges": [(*places[a], *places[b]) for a, b in edges],
        "width": max((x for x, _ in places.values()), default=0) + NODE["width"] + 2,
        "height": max((y for _, y in places.values()), default=0) + NODE["height"] + 2,
    }


def optimality(summary: Summary) -> list[Json]:
    """For each q, how many words more than the paper's code a partial spread can have, by k and r.

    Only what this run has verified is shown, and nothing if it casts doubt on the checker of certificates.
    """
    if any(claim.problems for claim in summary.claims if claim.id in ("derived-bound", "certificates-in-coq")):
        return []
    verified = [
        record for record in summary.records if record.verdict == "verified" and record.case.n and record.case.k
    ]
    beaten = {(r.case.q, r.case.k, r.case.r): r.details["more"] for r in verified if "more" in r.details}
    cells: dict[int, dict[tuple[int, int], tuple[str, str]]] = defaultdict(dict)
    for record in verified:
        q, k, r, most = record.case.q, record.case.k, record.case.r, record.details.get("at_most_more")
        if isinstance(most, int):
            least = beaten.get((q, k, r))
            if least:
                cells[q][k, r] = "erratum", f"beaten by {least}" + ("" if least == most else f" to {most:,}")
            else:
                cells[q][k, r] = ("unrefuted", f"within {most:,}") if most else ("verified", "largest")

    def grid(q: int) -> Json:
        ks, rs = (sorted({place[axis] for place in cells[q]}) for axis in (0, 1))
        return {"q": q, "rs": rs, "rows": [(k, [cells[q].get((k, r), ("none", "")) for r in rs]) for k in ks]}

    return [grid(q) for q in sorted(cells)]
