"""A whole run: plan it, resume it, distribute it, and keep its folder up to date."""

import contextlib
import importlib
import json
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import asdict

from verify.errors import InputError
from verify.harness import document, identity
from verify.harness.case import Case, Json
from verify.harness.claim import all_claims
from verify.harness.completeness import heading
from verify.harness.construction import Construction, ConstructionError
from verify.harness.diff import regressions
from verify.harness.distribute import Workers, distribute
from verify.harness.folder import Folder
from verify.harness.outcome import DECIDED
from verify.harness.plan import Piece, Plan, Selection, make_plan
from verify.harness.results import combine, cross_check, key, piece_result

_CHECKPOINT_SECONDS = 30


class Run:
    """`resume`, `execute` and `catch_up` need the folder's lock to be held."""

    def __init__(self, folder: Folder, plan: Plan, description: Json, done: dict[str, Json]) -> None:
        self.folder, self.plan, self.description, self.done = folder, plan, description, done
        self.share = plan.shard(*description["selection"]["shard"])
        self.baseline: tuple[str, Json] | None = None

    @classmethod
    def prepare(cls, folder: Folder, selection: Selection, plan: Plan, construction: Construction | None) -> "Run":
        fields = {piece.case.q: piece.case.field for piece in plan.pieces if piece.case.q and not piece.case.modulus}
        description = {
            "selection": json.loads(json.dumps(asdict(selection))),  # with lists, as when it is read back
            "source": identity.source_digest(),
            "construction": construction and {"name": construction.name, "digest": construction.digest()},
            "versions": identity.versions(),
            "moduli": [{"q": q, "modulus": list(f.modulus)} for q, f in sorted(fields.items()) if f.degree > 1],
            "omitted": plan.notes(),
            "planned": len(plan.by_record()),
        }
        return cls(folder, plan, description, {})

    @classmethod
    def catch_up(cls, folder: Folder, results: Json) -> Json | None:
        """The document of a killed run, with what its journal gained after the last `results.json`."""
        if not folder.has_journal() or all(record["verdict"] != "not-run" for record in results["results"]):
            return None
        stored, done = folder.read_journal()
        if stored["source"] != identity.source_digest():
            return None
        plan = make_plan(Selection.from_json(stored["selection"]), bool(stored["construction"]))
        later = cls(folder, plan, stored, done).document()
        return None if later["results"] == results["results"] else later

    def resume(self, construction: Construction | None) -> None:
        """Keep the decided results of the journal. Undecided pieces are tried again."""
        stored, done = self.folder.read_journal()
        decided = {piece: result for piece, result in done.items() if result["verdict"] in DECIDED}
        ours, theirs = self.description["construction"], stored["construction"]
        if stored["source"] != self.description["source"]:
            problem = "other checker or construction code wrote it"
        elif (theirs and theirs["digest"]) != (ours and ours["digest"]):
            problem = (
                f"it is about {theirs['name']}, as that file then was" if theirs else "it is about the built-in code"
            )
        elif Selection.from_json(stored["selection"]) != Selection.from_json(self.description["selection"]):
            problem = "it had another profile, selection or shard (--resume alone takes them over)"
        elif construction and (case := self._changed_case(construction, decided)):
            problem = f"{construction.name} no longer gives the same code at {case}"
        else:
            self.done = decided
            return
        raise InputError(f"cannot resume the run in {self.folder.path}: {problem}; leave out --resume to start again")

    def _changed_case(self, construction: Construction, decided: dict[str, Json]) -> Case | None:
        """An unchanged file may read data that have changed, so it is run again wherever results would be kept."""
        from verify.harness.code import Code

        kept = defaultdict(set)
        for piece in self.share:
            if (result := decided.get(piece.id)) and result["fingerprint"]:
                kept[piece.case].add(result["fingerprint"])
        for case, fingerprints in kept.items():
            try:
                if fingerprints != {Code(case, construction.matrices(case)).fingerprint}:
                    return case
            except ConstructionError as error:
                raise InputError(f"cannot resume the run in {self.folder.path}: at {case}, {error}") from None
        return None

    @property
    def missing(self) -> list[Piece]:
        return [piece for piece in self.share if piece.id not in self.done]

    def execute(
        self,
        workers: Workers,
        construction: Construction | None,
        publish: Callable[[Json], None],
        advance: Callable[[str], None],
    ) -> Json:
        """Do what is missing. `publish` gets the document at the start, now and then, and at the end."""
        started = time.monotonic()
        due = started + _CHECKPOINT_SECONDS

        def receive(piece: Piece, result: Json, files: dict[str, str]) -> None:
            nonlocal due
            self.folder.record(piece.id, result, files)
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
                    distribute(self.missing, workers, construction, receive)
        finally:
            self.description["seconds"] = round(time.monotonic() - started, 1)
            final = self.document()
            publish(final)
        return final

    def document(self) -> Json:
        records = [
            combine(heading(place), [self.done.get(piece.id) or piece_result(piece, "not-run") for piece in pieces])
            for place, pieces in self.plan.by_record().items()
        ]
        listed = [claim.to_json() for claim in all_claims().values()]
        records = cross_check(records, listed)
        owed = {piece.key for piece in self.share}
        own = [key(record) in owed for record in records]
        result = {
            "format": document.FORMAT,
            "run": self.description,
            "baseline": None,
            "claims": listed,
            "unchecked": importlib.import_module("claims").UNCHECKED,
            "results": [record for record, mine in zip(records, own, strict=True) if mine],
            "elsewhere": [record for record, mine in zip(records, own, strict=True) if not mine],
        }
        if self.baseline:
            result["baseline"] = {"name": self.baseline[0], "changes": regressions(self.baseline[1], result)}
        return result
