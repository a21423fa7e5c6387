"""From the results of pieces to records, and what contradictions among records make of them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from verify.records.case import Case
from verify.records.paper import Kind
from verify.records.schema import (
    DECIDED,
    PASSED,
    SAMPLED_TIE,
    TIE,
    Heading,
    Method,
    PieceResult,
    Record,
    Result,
    Statement,
    Verdict,
    WhichCode,
)

# A record has the first of these verdicts that any of its pieces has.
_PRECEDENCE = (
    Verdict.REFUTED,
    Verdict.ERROR,
    Verdict.UNKNOWN,
    Verdict.NOT_RUN,
    Verdict.VACUOUS,
    Verdict.UNREFUTED,
    Verdict.VERIFIED,
)


def tile(pieces: Sequence[PieceResult]) -> bool:
    """Whether the pieces, in order, cover 0..total-1 with no gap and no overlap."""
    reached = 0
    for piece in pieces:
        if piece.start != reached:
            return False
        reached = piece.stop
    return {piece.total for piece in pieces} == {reached}


def _fingerprints(pieces: Iterable[PieceResult]) -> set[str]:
    return {piece.fingerprint for piece in pieces if piece.fingerprint}


def _overruled(record: Record, reason: str) -> Record:
    return replace(record, pieces=record.all_pieces, verdict=Verdict.ERROR, message=reason)


def _telling_pieces(heading: Heading, pieces: Sequence[PieceResult]) -> Sequence[PieceResult]:
    """The instances that meet a user's assumptions need not be spread over all pieces."""
    if heading.case.named is None:
        return pieces
    return [piece for piece in pieces if piece.verdict != Verdict.VACUOUS] or pieces


def combine(heading: Heading, results: Iterable[PieceResult]) -> Record:
    """The record of all pieces of one claim, case and method."""
    pieces = tuple(sorted(results, key=lambda piece: piece.start))
    telling = min(_telling_pieces(heading, pieces), key=lambda piece: _PRECEDENCE.index(piece.verdict))
    is_one_whole = len(pieces) == 1 and tile(pieces)
    record = replace(
        Record(**heading.heading_fields(), **telling.result_fields()),
        fingerprint=telling.fingerprint or min(_fingerprints(pieces), default=None),
        inputs={name: digest for piece in pieces for name, digest in piece.inputs.items()},
        checked=sum(piece.checked for piece in pieces),
        seconds=round(sum(piece.seconds for piece in pieces), 3),
        pieces=() if is_one_whole else pieces,
    )
    if record.verdict in PASSED and not tile(pieces):
        return _overruled(record, "its pieces do not tile the whole range")
    if record.verdict in PASSED and len(_fingerprints(pieces)) > 1:
        return _overruled(record, "its pieces ran on different codes: the construction is not deterministic")
    return record


def cases_with_several_codes(records: Iterable[Record]) -> list[WhichCode]:
    found: dict[WhichCode, set[str]] = defaultdict(set)
    for record in records:
        found[record.which_code] |= _fingerprints(record.all_pieces)
    return [which for which, fingerprints in found.items() if len(fingerprints) > 1]


def changed_inputs(results: Iterable[Result]) -> list[str]:
    """The user's data files that were not the same for all of these."""
    digests: dict[str, set[str]] = defaultdict(set)
    for result in results:
        for name, digest in result.inputs.items():
            digests[name].add(str(digest))
    return sorted(name for name, seen in digests.items() if len(seen) > 1)


def pieces_of(records: Iterable[Record]) -> list[PieceResult]:
    return [piece for record in records for piece in record.all_pieces]


class _Contradictions:
    """The reasons for which the other records of a run can overrule one."""

    def __init__(self, records: Sequence[Record], claims: Sequence[Statement]) -> None:
        self._claims = {claim.id: claim for claim in claims}
        self._unsteady = set(cases_with_several_codes(records))
        self._changed_inputs = changed_inputs(pieces_of(records))
        self._settled: dict[tuple[str, Case], list[Record]] = defaultdict(list)
        self._failing: set[str] = set()
        for record in records:
            is_vacuous_forall = record.verdict == Verdict.VACUOUS and self._has_forall(record)
            if record.verdict in (Verdict.VERIFIED, Verdict.REFUTED) or is_vacuous_forall:
                self._settled[record.claim, record.case].append(record)
            tie_is_in_doubt = record.claim == TIE and record.verdict not in (Verdict.VERIFIED, Verdict.NOT_RUN)
            if record.verdict == Verdict.REFUTED or tie_is_in_doubt:
                self._failing.add(record.claim)

    def _has_forall(self, record: Record) -> bool:
        """Then all its methods are about the very same formula."""
        return self._claims[record.claim].kind == Kind.FORALL

    def settled_by(self, record: Record) -> Method | None:
        if record.verdict != Verdict.UNKNOWN or not self._has_forall(record):
            return None
        rivals = self._settled[record.claim, record.case]
        return next((other.method for other in rivals if other.verdict in DECIDED and not self.against(other)), None)

    def _undermining(self, record: Record) -> set[str]:
        """The failing claims on which a proof's bearing on the code depends."""
        claim = self._claims[record.claim]
        if record.method == Method.SYMBOLIC:
            return self._failing & {claim.id, *claim.proof_rests_on}
        if record.method == Method.PROOF:
            return self._failing & ({claim.id, TIE, SAMPLED_TIE} if claim.about_code else {claim.id})
        return set()

    def against(self, record: Record) -> str | None:
        rivals = self._settled[record.claim, record.case]
        if record in rivals and len({other.verdict for other in rivals}) > 1:
            verdicts = ", ".join(sorted(f"{other.method} says {other.verdict}" for other in rivals))
            codes = ", on different codes" if len({other.fingerprint for other in rivals}) > 1 else ""
            return f"the methods disagree: {verdicts}{codes}"
        if record.verdict in PASSED and record.which_code in self._unsteady:
            return "the construction gave different codes for this case in the course of the run"
        if record.verdict in PASSED and (changed := [name for name in self._changed_inputs if name in record.inputs]):
            return f"{changed[0]} kept changing in the course of the run"
        if record.verdict == Verdict.VERIFIED and (broken := self._undermining(record)):
            return f"the proof does not apply to the code that was run, which fails {', '.join(sorted(broken))}"
        return None


def cross_check(records: Sequence[Record], claims: Sequence[Statement]) -> tuple[Record, ...]:
    """The records in the report's order, with `error` wherever they contradict one another."""
    contradictions = _Contradictions(records, claims)
    judged = []
    for record in records:
        reason = contradictions.against(record)
        marked = replace(record, settled_by=contradictions.settled_by(record))
        judged.append(_overruled(marked, reason) if reason else marked)
    claim_places = {claim.id: place for place, claim in enumerate(claims)}
    method_places = {method: place for place, method in enumerate(Method)}
    judged.sort(key=lambda record: (claim_places[record.claim], record.case.order, method_places[record.method]))
    return tuple(judged)
