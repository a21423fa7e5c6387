"""What a run writes about itself. `recheck` derives it again with the same functions."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

from claims import UNCHECKED
from verify.algebra.gf import GF
from verify.coq import installation, sources
from verify.records.results import combine, cross_check
from verify.records.schema import (
    FORMAT,
    OWN_PAPER_FORMAT,
    Description,
    Document,
    FieldModulus,
    Key,
    PieceResult,
    Selection,
    UsersFile,
    Verdict,
)
from verify.runner import provenance
from verify.runner.papers import claims_of, heading, statements
from verify.runner.plan import Piece, Plan, make_plan
from verify.runner.provenance import by_this_code, source_digest, versions


def description(
    selection: Selection,
    plan: Plan,
    construction: UsersFile | None,
    conjectures: UsersFile | None,
    paper: UsersFile | None = None,
) -> Description:
    orders = {piece.case.q for piece in plan.pieces if piece.case.q}
    if selection.paper:
        orders = {each.formula.q for claim in selection.paper.claims for each in claim.cases if each.formula}
    coq = installation.installed() if selection.coq else None
    fields = [GF(q) for q in sorted(orders)]
    return Description(
        selection=selection,
        source=source_digest(),
        construction=construction,
        conjectures=conjectures,
        paper=paper,
        versions=versions() | ({"Coq": coq.version} if coq else {}),
        moduli=tuple(FieldModulus(field.q, field.modulus) for field in fields if field.degree > 1),
        omitted=tuple(plan.notes),
        planned=len(plan.by_record()),
        commit=provenance.commit(),
        date=datetime.date.today().isoformat(),
    )


def without_records(run: Description | None, selections: Sequence[Selection]) -> Document:
    uses_coq = any(selection.coq for selection in selections)
    has_a_paper = any(selection.paper for selection in selections)
    return Document(
        format=OWN_PAPER_FORMAT if has_a_paper else FORMAT,
        run=run,
        claims=statements(claims_of(selections)),
        unchecked=() if has_a_paper else UNCHECKED,
        results=(),
        definitions=sources.definitions() if uses_coq else "",
    )


def assembled(run: Description, plan: Plan, done: dict[str, PieceResult]) -> Document:
    """The document of a run that has finished the pieces with these ids."""
    claims = claims_of([run.selection])
    combined = []
    for key, pieces in plan.by_record().items():
        results = [done.get(piece.id) or piece.result(Verdict.NOT_RUN) for piece in pieces]
        combined.append(combine(heading(claims, key), results))
    frame = without_records(run, [run.selection])
    records = cross_check(combined, frame.claims)
    own = {piece.key for piece in plan.shard(run.selection.shard)}
    return replace(
        frame,
        results=tuple(record for record in records if record.key in own),
        elsewhere=tuple(record for record in records if record.key not in own),
    )


def planned_pieces(run: Description) -> dict[Key, list[Piece]]:
    """The records in which a run by this code has a part, each with the pieces of all shards."""
    pieces: dict[Key, list[Piece]] = {}
    for selection in run.selections:
        plan = make_plan(selection, own_code=run.construction is not None)
        by_record = plan.by_record()
        pieces |= {piece.key: by_record[piece.key] for piece in plan.shard(selection.shard)}
    return pieces


def completed(document: Document) -> Document:
    """The document, with `not-run` for each record that its plan has and it lacks.

    The plan of other code cannot be made again. There the reports go by the stored number of planned records.
    """
    if document.run is None or not by_this_code(document.run):
        return document
    own = planned_pieces(document.run)
    claims = claims_of(document.run.selections)
    listed = {record.key for record in document.results}
    missing = []
    for key, pieces in own.items():
        if key not in listed:
            results = [piece.result(Verdict.NOT_RUN, "its record is missing") for piece in pieces]
            missing.append(combine(heading(claims, key), results))
    stated = {claim.id for claim in document.claims}
    return replace(
        document,
        claims=document.claims + tuple(claim for claim in statements(claims) if claim.id not in stated),
        results=document.results + tuple(missing),
        elsewhere=tuple(record for record in document.elsewhere if record.key not in own),
    )
