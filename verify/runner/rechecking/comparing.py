"""A stored run beside the one that was derived again. All fields are compared, without any being named for it."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from typing import Any

from verify.errors import InputError
from verify.records.case import Json
from verify.records.folder import Folder
from verify.records.json_conversion import to_plain
from verify.records.merge import joined
from verify.records.schema import Description, Document, Key, Method, Result, Selection
from verify.report.publish import reports
from verify.runner import documents
from verify.runner.plan import make_plan
from verify.runner.provenance import by_this_code, source_digest, versions
from verify.runner.rechecking.deriving import Derivation
from verify.runner.rechecking.findings import (
    ABSENT,
    TIMINGS,
    Difference,
    Finding,
    Status,
    differences,
    disagreed,
    in_words,
)

# In a run by another release, only these must be as they are derived now. Any other difference is named.
_SAME_IN_EVERY_RELEASE = ("verdict", "expected", "code", "listed", "pieces.verdict", "pieces.code", "pieces.listed")
# These may differ on another machine, and so may the counterexample that another version of z3 finds.
_OF_THE_MACHINE = ("run.versions", "details.coq", "pieces.details.coq")

_UNREPEATED = ", ".join(field.name for field in fields(Result) if field.name not in TIMINGS)
_ANOTHER_RELEASE = "another release wrote the run, and this one derives something else"
_ANOTHER_MACHINE = "this machine has other versions"


def _is_within(field: str, names: Iterable[str]) -> bool:
    return any(field == name or field.startswith(f"{name}.") for name in names)


def _not_confirmed(fields: str, why: str, key: Key | None = None) -> Finding:
    return Finding(Status.NOT_CONFIRMED, fields, why, key)


class Comparer:
    """`data` is the JSON that was stored, and `document` the same as typed values."""

    def __init__(self, data: Json, document: Document) -> None:
        self.data = data
        self.document = document
        self.same_code = by_this_code(document.run)
        self.same_libraries = document.run is not None and versions().items() <= document.run.versions.items()

    def _judged(self, found: Iterable[Difference], subject: Key | str) -> list[Finding]:
        key = subject if isinstance(subject, Key) else None
        of_the_machine: tuple[str, ...] = _OF_THE_MACHINE
        if key and key.method == Method.Z3 and not self.same_libraries:
            of_the_machine += ("witness",)
        faults = []
        findings = []
        for difference in found:
            if not self.same_code and difference.stored is ABSENT:
                continue  # that release did not have the field, so the run says nothing
            if _is_within(difference.field, of_the_machine):
                findings.append(_not_confirmed(difference.field, _ANOTHER_MACHINE, key))
            elif self.same_code or _is_within(difference.field, _SAME_IN_EVERY_RELEASE):
                faults.append(in_words(difference))
            else:
                findings.append(_not_confirmed(difference.field, _ANOTHER_RELEASE, key))
        if faults:
            findings.append(disagreed(subject, "; ".join(list(dict.fromkeys(faults))[:4])))
        return list(dict.fromkeys(findings))

    def records(self, derivations: dict[Key, Derivation]) -> Iterator[Finding]:
        """A record agrees if all of it was repeated, and nothing differs."""
        all_data = self.data["results"] + self.data.get("elsewhere", [])
        for record, data in zip(self.document.results + self.document.elsewhere, all_data, strict=True):
            derivation = derivations[record.key]
            findings = self._judged(differences(data, to_plain(derivation.record)), record.key)
            if derivation.not_repeated:
                status, why = derivation.not_repeated
                what = _UNREPEATED if status == Status.NOT_CONFIRMED else str(record.key)
                findings.append(Finding(status, what, why, record.key))
            if derivation.to_repeat and not findings:
                findings.append(Finding(Status.AGREED, str(record.key), key=record.key))
            yield from findings

    def _derived_description(self, run: Description) -> Description:
        parts = []
        keys: set[Key] = set()
        for selection in run.selections:
            plan = make_plan(selection, own_code=run.construction is not None)
            conjectures = run.conjectures if selection.conjectures else None
            parts.append(documents.description(selection, plan, run.construction, conjectures, run.paper))
            keys |= plan.by_record().keys()
        return joined(parts, len(keys)) if run.parts else parts[0]

    def _derived_frame(self) -> Document:
        """All but the records. A user's files, the commit, the date and the baseline are taken as they are."""
        run = self.document.run
        if run is None:
            return documents.without_records(None, [Selection(coq=bool(self.document.definitions))])
        derived = replace(run, source=source_digest(), versions=versions())
        if self.same_code:
            try:
                derived = self._derived_description(run)
            except InputError:  # the audit reports that there is no plan
                derived = run
        derived = replace(derived, commit=run.commit, date=run.date)
        return replace(documents.without_records(derived, run.selections), baseline=self.document.baseline)

    def frame(self) -> Iterator[Finding]:
        """What the run says of itself: what was run, the statements, and the definitions."""
        stored = _claims_by_id(self.data)
        derived = _claims_by_id(to_plain(self._derived_frame()))
        for name in ("results", "elsewhere"):
            stored.pop(name, None)
            derived.pop(name, None)
        for name in derived | stored:
            found = differences(stored.get(name, ABSENT), derived.get(name, ABSENT), name)
            yield from self._judged(found, "the list of claims" if name == "claims" else name)
        run = self.document.run
        if run and any(selection.conjectures for selection in run.selections) and not run.conjectures:
            yield disagreed("run.conjectures", "the run has conjectures, but names no file")

    def beyond_reach(self) -> Iterator[Finding]:
        """The fields that cannot be derived."""
        run = self.document.run
        yield _not_confirmed(", ".join(TIMINGS), "timings differ from run to run")
        yield _not_confirmed("baseline", "it is not compared again; `spreadcheck diff` does that")
        if run is None:
            yield _not_confirmed("run", "the file does not say what was run")
            return
        yield _not_confirmed("run.commit, run.date", "only the digest of the source can be compared")
        if self.same_code:
            yield _not_confirmed("run.selection", "it plans these very records, but other options may do so too")
        else:
            planned = "run.selection, run.planned, run.moduli, run.omitted, run.parts"
            yield _not_confirmed(planned, "the plan of another release cannot be made again")
        if run.construction:
            why = f"nothing shows that the lists came from {run.construction.name}, which is never run again"
            yield _not_confirmed("run.construction, code_file, inputs", why)
        if run.paper:
            why = f"nothing shows that the formulas and lists came from {run.paper.name}, which is never run again"
            yield _not_confirmed("run.paper, run.selection.paper, code_file, inputs", why)
        if run.conjectures:
            why = f"nothing shows that the statements came from {run.conjectures.name}, which is never run again"
            yield _not_confirmed("run.conjectures", why)

    def reports(self, folder: Folder) -> Iterator[Finding]:
        """They are rendered again. The templates of another release differ, so there a difference is only named."""
        why = "it is not what results.json gives; `spreadcheck report` writes it again"
        for name, content in reports(self.document).items():
            file = folder.path / name
            if file.is_file() and file.read_bytes().replace(b"\r\n", b"\n") != content:
                yield disagreed(name, why) if self.same_code else _not_confirmed(name, why)


def _claims_by_id(data: Json) -> dict[str, Any]:
    return data | {"claims": {claim["id"]: claim for claim in data.get("claims", [])}}
