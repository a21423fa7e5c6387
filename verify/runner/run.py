"""A whole run: plan it, resume it, distribute it, and keep its folder up to date."""

import contextlib
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from claims import UNCHECKED
from verify.algebra.gf import GF
from verify.checking.code import Code
from verify.coq import sources
from verify.errors import InputError
from verify.records.case import Case
from verify.records.diff import regressions
from verify.records.folder import Folder
from verify.records.results import combine, cross_check
from verify.records.values import (
    DECIDED,
    Description,
    Document,
    FieldModulus,
    PieceResult,
    Regressions,
    Selection,
)
from verify.runner import identity
from verify.runner.catalogue import claims_of, heading, statements
from verify.runner.completeness import by_this_code
from verify.runner.distribute import Workers, distribute
from verify.runner.plan import Piece, Plan, make_plan
from verify.runner.user_files import Construction, UserFileError, UserFiles

_CHECKPOINT_SECONDS = 30


class Run:
    """`resume`, `execute` and `catch_up` need the folder's lock to be held."""

    def __init__(self, folder: Folder, plan: Plan, description: Description, done: dict[str, PieceResult]) -> None:
        self.folder, self.plan, self.description, self.done = folder, plan, description, done
        self.share = plan.shard(*description.selection.shard)
        self.baseline: tuple[str, Document] | None = None

    @classmethod
    def prepare(cls, folder: Folder, selection: Selection, plan: Plan, files: UserFiles) -> "Run":
        fields = [GF(q) for q in sorted({piece.case.q for piece in plan.pieces} - {0})]
        description = Description(
            selection=selection,
            source=identity.source_digest(),
            construction=files.construction.described() if files.construction else None,
            conjectures=files.conjectures.described() if files.conjectures else None,
            versions=identity.versions(),
            moduli=tuple(FieldModulus(field.q, field.modulus) for field in fields if field.degree > 1),
            omitted=tuple(plan.notes()),
            planned=len(plan.by_record()),
        )
        return cls(folder, plan, description, {})

    @classmethod
    def catch_up(cls, folder: Folder, results: Document) -> Document | None:
        """The document of a killed run, with what its journal gained after the last `results.json`."""
        if not folder.has_journal() or all(record.verdict != "not-run" for record in results.results):
            return None
        stored, done = folder.read_journal()
        if not by_this_code(stored):
            return None
        later = cls(folder, make_plan(stored.selection, stored.construction is not None), stored, done).document()
        return None if later.results == results.results else later

    def resume(self, construction: Construction | None) -> None:
        """Keep the decided results of the journal. Undecided pieces are tried again."""
        stored, done = self.folder.read_journal()
        decided = {piece: result for piece, result in done.items() if result.verdict in DECIDED}
        ours, theirs = self.description.construction, stored.construction
        if not by_this_code(stored):
            problem = "other checker or construction code wrote it"
        elif (theirs and theirs.digest) != (ours and ours.digest):
            problem = f"it is about {theirs.name}, as that file then was" if theirs else "it is about the built-in code"
        elif (
            stored.conjectures
            and stored.conjectures.digest != (self.description.conjectures or stored.conjectures).digest
        ):
            problem = f"it is about {stored.conjectures.name}, as that file then was"
        elif stored.conjectures and not self.description.conjectures:
            problem = f"it needs --conjectures {stored.conjectures.name}"
        elif stored.selection != self.description.selection:
            problem = "it had another profile, selection or shard (--resume alone takes them over)"
        elif construction and (case := self._changed_case(construction, decided)):
            problem = f"{construction.name} no longer gives the same code at {case}"
        else:
            self.done = decided
            return
        raise InputError(f"cannot resume the run in {self.folder.path}: {problem}; leave out --resume to start again")

    def _changed_case(self, construction: Construction, decided: dict[str, PieceResult]) -> Case | None:
        """An unchanged file may read data that have changed, so it is run again wherever results would be kept."""
        kept = defaultdict(set)
        for piece in self.share:
            if (result := decided.get(piece.id)) and result.fingerprint:
                kept[piece.case].add(result.fingerprint)
        for case, fingerprints in kept.items():
            try:
                if fingerprints != {Code(case, construction.matrices(case)).fingerprint}:
                    return case
            except UserFileError as error:
                raise InputError(f"cannot resume the run in {self.folder.path}: at {case}, {error}") from None
        return None

    @property
    def missing(self) -> list[Piece]:
        return [piece for piece in self.share if piece.id not in self.done]

    def execute(
        self,
        workers: Workers,
        files: UserFiles,
        publish: Callable[[Document], None],
        advance: Callable[[str], None],
    ) -> Document:
        """Do what is missing. `publish` gets the document at the start, now and then, and at the end."""
        started = time.monotonic()
        due = started + _CHECKPOINT_SECONDS

        def receive(piece: Piece, result: PieceResult, stored: dict[str, str]) -> None:
            nonlocal due
            self.folder.record(piece.id, result, stored)
            self.done[piece.id] = result
            advance(f"{piece.claim} at {piece.case}")
            if (now := time.monotonic()) > due:
                publish(self.document())
                due = now + max(_CHECKPOINT_SECONDS, 100 * (time.monotonic() - now))

        self.folder.start_journal(self.description, self.done)
        try:
            with contextlib.suppress(KeyboardInterrupt):
                publish(self.document())  # so that a killed run never leaves an earlier run's verdicts on show
                if self.missing:
                    distribute(self.missing, workers, files, receive)
        finally:
            self.description = replace(self.description, seconds=round(time.monotonic() - started, 1))
            final = self.document()
            publish(final)
        return final

    def document(self) -> Document:
        claims = claims_of([self.description.selection])
        combined = [
            combine(heading(claims, key), [self.done.get(piece.id) or piece.result("not-run") for piece in pieces])
            for key, pieces in self.plan.by_record().items()
        ]
        records, own = cross_check(combined, statements(claims)), {piece.key for piece in self.share}
        results = tuple(record for record in records if record.key in own)
        compared = None
        if self.baseline:
            name, baseline = self.baseline
            compared = Regressions(name, regressions(baseline.results, results))
        return Document(
            run=self.description,
            baseline=compared,
            claims=statements(claims),
            unchecked=UNCHECKED,
            results=results,
            definitions=sources.definitions() if self.description.selection.coq else "",
            elsewhere=tuple(record for record in records if record.key not in own),
        )
