"""Deriving the records of a stored run again, by the workers and the functions that a run uses."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError
from verify.records.case import Case
from verify.records.results import cases_with_several_codes, combine, cross_check, tile
from verify.records.schema import (
    BY_A_SOLVER,
    DECIDED,
    FOR_ALL_PARAMETERS,
    Document,
    Heading,
    Key,
    PieceResult,
    Record,
    Verdict,
    WhichCode,
    joined_paper,
)
from verify.runner.distribute import distribute
from verify.runner.execute import Done, listed_code, with_its_code
from verify.runner.own_papers import RUN_THE_FILE
from verify.runner.papers import heading
from verify.runner.plan import Piece, applies, is_too_large, whole
from verify.runner.provenance import by_this_code
from verify.runner.rechecking.findings import Status
from verify.runner.rechecking.second_opinions import claims_known, conjecture_ids, own_claims_of
from verify.runner.stored_lists import StoredLists, Unreadable, load_list, stored_listed
from verify.runner.work import Work
from verify.runner.workers import Listener, Workers

_REPEATABLE = (*DECIDED, Verdict.VACUOUS)  # the other verdicts depend on the machine, or on a user's file
_FEW_PIECES = 20  # which take a few seconds


class NotRepeated(NamedTuple):
    status: Status
    why: str


@dataclass
class Derivation:
    """A stored record, and what it comes to when its pieces are replaced by those that were done again."""

    stored: Record
    to_repeat: dict[int, Piece]  # by their places among the stored pieces
    not_repeated: NotRepeated | None  # why some of it is not repeated
    record: Record


class _Deriver:
    def __init__(self, folder: Path, document: Document, everything: bool) -> None:
        self.document = document
        self.everything = everything
        self.records = document.results + document.elsewhere
        self.same_code = by_this_code(document.run)
        self.conjectures = conjecture_ids(document)
        self.claims = claims_known(document)
        self.own = own_claims_of(document)
        self.without_a_list: dict[WhichCode, NotRepeated] = {}
        self._any_list: dict[Case, str] = {}
        is_about_the_paper = document.run is not None and not (document.run.construction or document.run.paper)
        self.lists = None if is_about_the_paper else self._lists(folder)

    def _if_it_differs(self, why: str) -> NotRepeated:
        """Another release may honestly have done otherwise."""
        return NotRepeated(Status.DISAGREED if self.same_code else Status.NOT_CONFIRMED, why)

    def _lists(self, folder: Path) -> StoredLists:
        """The names of the files are entered as the pieces are planned."""
        named = {(record.which_code, piece.code_file) for record in self.records for piece in record.all_pieces}
        for which, name in sorted(((which, name) for which, name in named if name), key=str):
            try:
                if which.construction:
                    stored_listed(folder, name)
                else:
                    load_list(folder, name, which.case)
            except InputError as error:
                self.without_a_list[which] = NotRepeated(Status.DISAGREED, str(error))
            except Unreadable as error:
                self.without_a_list.setdefault(which, NotRepeated(Status.UNDECIDED, str(error)))
            self._any_list[which.case] = name
        for which in cases_with_several_codes(self.records):
            self.without_a_list[which] = NotRepeated(Status.NOT_CONFIRMED, "the run had several codes in this case")
        return StoredLists(str(folder.absolute()), {})

    def _list_of(self, record: Record, piece: PieceResult) -> str | None:
        """The first release stored a list only with a witness, so there any list of the case stands in."""
        return piece.code_file or (None if self.same_code else self._any_list.get(record.case))

    def _why_not_repeatable(self, record: Record) -> NotRepeated | None:
        """Why none of a record can be repeated."""
        if record.which_code in self.without_a_list:
            return self.without_a_list[record.which_code]
        own = self.own.get(record.claim)
        if own and own.stated.kind in RUN_THE_FILE:
            return NotRepeated(Status.NOT_CONFIRMED, f"a user's {own.stated.kind} is never run again")
        if record.claim in self.conjectures:
            return NotRepeated(Status.NOT_CONFIRMED, "a conjecture is never run again")
        claim = self.claims.get(record.claim)
        if claim is None or record.method not in claim.checkers:
            return self._if_it_differs("this release does not have the checker")
        checker = claim.checkers[record.method]
        if own and not own.admits(record.case):
            return NotRepeated(Status.DISAGREED, "the stored paper does not admit the case")
        if own and record.construction != own.stated.construction:
            return NotRepeated(Status.DISAGREED, "it names another construction than its claim does")
        if record.method not in FOR_ALL_PARAMETERS and not own:
            try:
                admitted = applies(claim, record.case)
                admitted = admitted and not is_too_large(claim, checker, record.case, checker.limits.asked)
            except (InputError, ArithmeticError):
                admitted = False
            if not admitted:
                return self._if_it_differs("this release does not admit the case")
        pieces = record.all_pieces
        if not tile(pieces) or (len(pieces) > 1 and pieces[0].total != whole(record.key, checker).total):
            return self._if_it_differs("its pieces do not tile the positions of its case")
        return None

    def planned(self, record: Record) -> Derivation:
        is_small_and_own = record.claim in self.own and len(record.all_pieces) <= _FEW_PIECES
        if not (self.everything or record.method in BY_A_SOLVER or is_small_and_own):
            return Derivation(record, {}, None, record)
        if not_repeated := self._why_not_repeatable(record):
            return Derivation(record, {}, not_repeated, record)
        stored = record.all_pieces
        if len(stored) == 1:
            pieces = [whole(record.key, self.claims[record.claim].checkers[record.method])]
        else:
            pieces = [Piece(*record.key, piece.start, piece.stop, piece.total) for piece in stored]
        to_repeat = {place: piece for place, piece in enumerate(pieces) if stored[place].verdict in _REPEATABLE}
        if self.lists:
            self.lists.names.update(
                {piece.id: self._list_of(record, stored[place]) for place, piece in to_repeat.items()}
            )
        if len(to_repeat) < len(pieces):
            not_repeated = NotRepeated(Status.NOT_CONFIRMED, "work that was left undecided is not repeated")
        return Derivation(record, to_repeat, not_repeated, record)

    def _with_code_derived(self, record: Record, piece: PieceResult) -> PieceResult:
        """Even where the checker is not run again, what a result says of the code can be derived."""
        speaks_of_the_code = piece.code or piece.fingerprint or piece.code_file
        cannot_be_derived = record.which_code in self.without_a_list or not self.same_code
        if record.construction and speaks_of_the_code and not cannot_be_derived and self.lists and piece.code_file:
            listed = stored_listed(Path(self.lists.folder), piece.code_file)
            return replace(piece, fingerprint=listed.fingerprint, listed=listed.facts)
        if not (self.everything and speaks_of_the_code) or cannot_be_derived or self.own:
            return piece
        try:
            code = (
                listed_code(record.case, self.lists.folder, piece.code_file) if self.lists else listed_code(record.case)
            )
        except InputError:  # the case has no code
            return replace(piece, code=None, fingerprint=None, code_file=None)
        return with_its_code(Done(piece, {}), code, is_own=self.lists is not None).result

    def _why_not_comparable(self, stored: PieceResult, again: PieceResult | None) -> NotRepeated | None:
        """Why a piece that was repeated cannot be compared."""
        if again is None:
            return NotRepeated(Status.UNDECIDED, "its worker died")
        if again.verdict not in _REPEATABLE:
            return NotRepeated(Status.UNDECIDED, f"it is now {again.verdict}: {again.message}")
        if not self.same_code and stored.fingerprint != again.fingerprint:
            return self._if_it_differs("its fingerprint is neither that of the paper's code nor that of a stored list")
        return None

    def _heading(self, derivation: Derivation) -> Heading:
        stored = derivation.stored
        if (own := self.own.get(stored.claim)) and own.admits(stored.case) and stored.method in own.claim.checkers:
            return heading(self.claims, stored.key)
        if stored.claim in self.conjectures:
            as_stored = Heading(**stored.heading_fields())
            return replace(as_stored, expected=Verdict.VERIFIED, unit="instances")
        if self._why_not_repeatable(stored):
            return stored
        return heading(self.claims, stored.key)

    def finish(self, derivation: Derivation, repeated: dict[Piece, PieceResult]) -> None:
        pieces = []
        for place, stored in enumerate(derivation.stored.all_pieces):
            piece = derivation.to_repeat.get(place)
            if piece is None:
                pieces.append(self._with_code_derived(derivation.stored, stored))
            elif not_repeated := self._why_not_comparable(stored, repeated.get(piece)):
                derivation.not_repeated = not_repeated
                pieces.append(stored)
            else:
                pieces.append(replace(repeated[piece], inputs=stored.inputs))
        derivation.record = combine(self._heading(derivation), pieces)


def derived(
    folder: Path, document: Document, everything: bool, workers: Workers, listener: Listener
) -> dict[Key, Derivation]:
    """Without `everything`, only checkers that use a solver are run again, and the small ones of a user's paper."""
    deriver = _Deriver(folder, document, everything)
    in_order = sorted(deriver.records, key=lambda record: record.case.order)
    derivations = {record.key: deriver.planned(record) for record in in_order}
    pieces = tuple(piece for derivation in derivations.values() for piece in derivation.to_repeat.values())

    repeated: dict[Piece, PieceResult] = {}
    with listener.progress(len(pieces), "pieces") as advance:

        def receive(piece: Piece, done: Done) -> None:
            repeated[piece] = done.result
            advance(f"{piece.claim} at {piece.case}")

        paper = joined_paper(document.run.selections) if document.run else None
        distribute(Work(pieces, lists=deriver.lists, paper=paper), workers, receive)
    for derivation in derivations.values():
        deriver.finish(derivation, repeated)

    # A record that others have overruled is derived only together with them.
    for record in cross_check([derivation.record for derivation in derivations.values()], document.claims):
        derivation = derivations[record.key]
        if derivation.stored.verdict == Verdict.ERROR or record.settled_by:
            derivation.record = record
    return derivations
