"""From the results of pieces to records, and what contradictions among records make of them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from verify.records.case import Case
from verify.records.values import METHODS, TIE, Heading, PieceResult, Record, Statement

_PRECEDENCE = ("refuted", "error", "unknown", "not-run", "vacuous", "unrefuted", "verified")


def tile(pieces: Sequence[PieceResult]) -> bool:
    """Whether the pieces, in order, cover 0..total-1 with no gap and no overlap."""
    ends = [0] + [piece.stop for piece in pieces]
    return [piece.start for piece in pieces] == ends[:-1] and {piece.total for piece in pieces} == {ends[-1]}


def _fingerprints(pieces: Iterable[PieceResult]) -> set[str]:
    return {piece.fingerprint for piece in pieces if piece.fingerprint}


def combine(heading: Heading, results: Iterable[PieceResult]) -> Record:
    pieces = tuple(sorted(results, key=lambda piece: piece.start))
    telling = min(pieces, key=lambda piece: _PRECEDENCE.index(piece.verdict))
    record = replace(
        Record(**heading.heading_fields(), **telling.result_fields()),
        fingerprint=telling.fingerprint or min(_fingerprints(pieces), default=None),
        checked=sum(piece.checked for piece in pieces),
        seconds=round(sum(piece.seconds for piece in pieces), 3),
        pieces=() if len(pieces) == 1 and tile(pieces) else pieces,
    )
    if record.verdict in ("verified", "unrefuted"):
        if not tile(pieces):
            return _overruled(record, "its pieces do not tile the whole range")
        if len(_fingerprints(pieces)) > 1:
            return _overruled(record, "its pieces ran on different codes: the construction is not deterministic")
    return record


def _overruled(record: Record, reason: str) -> Record:
    return replace(record, pieces=record.all_pieces, verdict="error", message=reason)


def cases_with_several_codes(records: Iterable[Record]) -> list[Case]:
    found: dict[Case, set[str]] = defaultdict(set)
    for record in records:
        found[record.case] |= _fingerprints(record.all_pieces)
    return [case for case, fingerprints in found.items() if len(fingerprints) > 1]


def cross_check(records: Sequence[Record], claims: Sequence[Statement]) -> tuple[Record, ...]:
    """The records in the report's order, with `error` wherever they contradict one another."""
    failing = {record.claim for record in records if record.verdict == "refuted"}
    unsteady, statements = set(cases_with_several_codes(records)), {claim.id: claim for claim in claims}
    settled = defaultdict(list)
    for record in records:
        if record.verdict in ("verified", "refuted"):
            settled[record.claim, record.case].append(record)

    if any(record.claim == TIE and record.verdict not in ("verified", "not-run") for record in records):
        failing.add(TIE)

    def undermining(record: Record) -> set[str]:
        """The failing claims on which a proof's bearing on the code depends."""
        claim = statements[record.claim]
        if record.method == "symbolic":
            return failing & {claim.id, *claim.proof_rests_on}
        if record.method == "proof":
            return failing & ({claim.id, TIE} if claim.about_code else {claim.id})
        return set()

    def judged(record: Record) -> Record:
        group = settled[record.claim, record.case]
        if record in group and len({other.verdict for other in group}) > 1:
            verdicts = ", ".join(sorted(f"{other.method} says {other.verdict}" for other in group))
            codes = ", on different codes" if len({other.fingerprint for other in group}) > 1 else ""
            return _overruled(record, f"the methods disagree: {verdicts}{codes}")
        if record.verdict in ("verified", "unrefuted") and record.case in unsteady:
            return _overruled(record, "the construction gave different codes for this case in the course of the run")
        if record.verdict == "verified" and (broken := ", ".join(sorted(undermining(record)))):
            return _overruled(record, f"the proof does not apply to the code that was run, which fails {broken}")
        return record

    places = {claim: place for place, claim in enumerate(statements)}
    return tuple(sorted(map(judged, records), key=lambda r: (places[r.claim], r.case.order, METHODS.index(r.method))))
