"""What a run writes about itself. `recheck` derives it again with the same functions."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

from claims import UNCHECKED
from verify.algebra.gf import GF
from verify.prover import sources
from verify.records.results import combine, cross_check
from verify.records.schema import Description, Document, FieldModulus, PieceResult, Selection, UsersFile, Verdict
from verify.runner import identity, provenance
from verify.runner.catalogue import claims_of, heading, statements
from verify.runner.plan import Plan


def description(
    selection: Selection, plan: Plan, construction: UsersFile | None, conjectures: UsersFile | None
) -> Description:
    orders = {piece.case.q for piece in plan.pieces if piece.case.q}
    fields = [GF(q) for q in sorted(orders)]
    return Description(
        selection=selection,
        source=identity.source_digest(),
        construction=construction,
        conjectures=conjectures,
        versions=identity.versions(),
        moduli=tuple(FieldModulus(field.q, field.modulus) for field in fields if field.degree > 1),
        omitted=tuple(plan.notes),
        planned=len(plan.by_record()),
        commit=provenance.commit(),
        date=datetime.date.today().isoformat(),
    )


def without_records(run: Description | None, selections: Sequence[Selection]) -> Document:
    uses_coq = any(selection.coq for selection in selections)
    return Document(
        run=run,
        claims=statements(claims_of(selections)),
        unchecked=UNCHECKED,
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
