"""What a run says about the paper. Every format starts from this."""

import shlex
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from verify.algebra.field import show
from verify.records.schema import (
    AXIOMS,
    BEYOND,
    CONJECTURE,
    LIBRARY,
    MERGED,
    PROOFS,
    SAMPLED_TIE,
    TIE,
    Description,
    Document,
    Method,
    Record,
    Verdict,
)
from verify.report import commands
from verify.report.claim_summary import PROVED_SIGN, SIGNS, TROUBLE, ClaimSummary, Status, status, worst
from verify.report.opening import MainRow, OwnCode, main_rows
from verify.report.wording import coverage, listed, plural, printable

SHAPE = "Claims about the paper's own shape, which another good code need not have"
_WITHOUT_THE_CODE = "Claims that do not depend on the code"
_CONJECTURES = "Conjectures"
_GENERAL = "Claims that every maximal partial spread satisfies"
PAPER = "The paper"

# The other claims are grouped as their folders are.
_LIBRARY = "The library"
_AXIOMS = "What the proofs assume"
_BY_SOURCE = {CONJECTURE: _CONJECTURES, BEYOND: BEYOND, LIBRARY: _LIBRARY, AXIOMS: _AXIOMS, PROOFS: _AXIOMS}
_TITLES = (_CONJECTURES, _GENERAL, PAPER, BEYOND, _LIBRARY, _AXIOMS, SHAPE, _WITHOUT_THE_CODE)

_LABELS = {
    Status.VERIFIED: "verified on cases",
    Status.UNEXPECTED: "not as expected",
    Status.ERRATUM: "refuted as expected",
    Status.UNDECIDED: "undecided",
    Status.UNREFUTED: "only sampled",
    Status.ABSENT: "not selected",
}


class Group(NamedTuple):
    title: str
    claims: list[ClaimSummary]


class Count(NamedTuple):
    """The number of claims with one status."""

    look: str
    sign: str
    claims: int
    label: str


def _are(count: int, singular: str, several: str) -> str:
    return f"1 {singular} is" if count == 1 else f"{count} {several} are"


def _narrowings(run: Description) -> list[str]:
    """How a selection is less than a whole profile."""
    selection = run.selection
    reasons = []
    if selection.shard.parts > 1:
        reasons.append(f"it is shard {selection.shard}")
    if chosen := [name for name in ("claims", "cases", "methods") if getattr(selection, name)]:
        reasons.append(f"only some {listed(chosen)} were selected")
    if selection.conjectures:
        reasons.append("it keeps to the conjectures")
    elif selection.general:
        reasons.append("it keeps to the general claims")
    if selection.profile == MERGED:
        reasons.append("it joins runs with different selections")
    return reasons


class Summary:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.run = document.run
        self.baseline = document.baseline
        self.records = document.results
        self._by_claim = defaultdict(list)
        for record in sorted(self.records, key=lambda record: record.case.order):
            self._by_claim[record.claim].append(record)
        ties = self._by_claim[TIE]
        self._tied_cases = [record.case for record in ties] if worst(ties) == Status.VERIFIED else []
        # With k = 1 the codewords are all the points, whatever the companion matrices are.
        self.tied = any(case.k > 1 for case in self._tied_cases)
        self.claims = [ClaimSummary(claim, self._by_claim[claim.id], self.tied) for claim in document.claims]
        self.selected = [claim for claim in self.claims if claim.records]
        self.construction = self.run.construction.name if self.run and self.run.construction else None

    @cached_property
    def own_code(self) -> OwnCode | None:
        found = OwnCode(self.records)
        return found if found.cases else None

    def is_about_the_papers_shape(self, claim: ClaimSummary) -> bool:
        """In a run on a user's code: whether a good code of another kind may well fail the claim."""
        stated = claim.claim
        return bool(self.own_code) and stated.about_code and not stated.general and stated.source != CONJECTURE

    def title_of(self, claim: ClaimSummary) -> str:
        """That of its group."""
        stated = claim.claim
        if not self.construction or stated.source == CONJECTURE:
            return _LIBRARY if claim.id in (TIE, SAMPLED_TIE) else _BY_SOURCE.get(stated.source, PAPER)
        if not stated.about_code:
            return _WITHOUT_THE_CODE
        return _GENERAL if stated.general else SHAPE

    def grouped(self, claims: list[ClaimSummary]) -> list[Group]:
        groups = [Group(title, [claim for claim in claims if self.title_of(claim) == title]) for title in _TITLES]
        return [group for group in groups if group.claims]

    @cached_property
    def main_rows(self) -> list[MainRow]:
        return main_rows(self.claims, of_a_construction=bool(self.construction))

    def having(self, *statuses: Status) -> list[ClaimSummary]:
        """Worst first, then the claim with the smallest failing case, and a cause before its consequences."""
        failing = {claim.id for claim in self.claims if claim.problems}

        def place(claim: ClaimSummary) -> tuple[object, ...]:
            smallest = claim.problems[0].case.order if claim.problems else ()
            is_a_consequence = not failing.isdisjoint(claim.claim.rests_on)
            return self.is_about_the_papers_shape(claim), statuses.index(claim.status), smallest, is_a_consequence

        return sorted((claim for claim in self.claims if claim.status in statuses), key=place)

    @property
    def troubled(self) -> list[ClaimSummary]:
        """The claims with something to show: a surprise or an error, not merely cases still to run."""
        return [claim for claim in self.having(*TROUBLE) if claim.problems[0].verdict != Verdict.NOT_RUN]

    @property
    def errata(self) -> list[ClaimSummary]:
        return [claim for claim in self.claims if Status.ERRATUM in map(status, claim.records)]

    @cached_property
    def partial(self) -> str:
        """Why this is less than a whole profile, or nothing."""
        reasons = []
        if missing := sum(record.verdict == Verdict.NOT_RUN for record in self.records):
            reasons.append(f"{missing:,} of {len(self.records):,} checks were not run")
        if self.run:
            if lost := self.document.lost_records:
                reasons.append(f"{lost:,} of its {self.run.planned:,} records are missing")
            reasons += _narrowings(self.run)
        if reasons:
            return f"This run is partial: {'; '.join(reasons)}."
        if not (self.run and self.run.planned):
            return "This run may be partial: it does not say what it planned."
        return ""

    @property
    def subject(self) -> str:
        return f"the code of {self.construction}" if self.construction else "the paper's construction"

    @cached_property
    def status(self) -> Status:
        found = worst(self.records)
        if found == Status.UNEXPECTED:
            return found
        if found == Status.ABSENT or self.document.lost_records:
            return Status.UNDECIDED
        return Status.VERIFIED if found == Status.ERRATUM else found

    def _known_faults(self) -> str:
        caveats = sum(claim.claim.caveat for claim in self.errata)
        errata = len(self.errata) - caveats
        known = []
        if errata:
            known.append(f"{errata} known {'erratum' if errata == 1 else 'errata'}")
        if caveats:
            known.append(plural(caveats, "caveat"))
        return f", apart from {listed(known)}" if known else ""

    @property
    def headline(self) -> str:
        if failing := self.having(Status.UNEXPECTED):
            if all(map(self.is_about_the_papers_shape, failing)):
                return f"The code is not the paper's: it fails {plural(len(failing), 'claim')} about that shape."
            return f"{plural(len(failing), 'claim')} did not come out as expected."
        if not self.records:
            return "Nothing was decided."
        if undecided := self.having(Status.UNDECIDED):
            return f"No answer yet: {plural(len(undecided), 'claim')} left undecided."
        if self.document.lost_records:
            return "No answer: records are missing."
        if not self.having(Status.VERIFIED, Status.UNREFUTED):
            return "Only known faults of the paper were checked, and they fail as expected."
        if self.partial or self.construction:
            return f"Nothing that was checked fails{self._known_faults()}."
        return f"The paper is right as far as it was checked{self._known_faults()}."

    def _tie(self) -> str:
        extent = coverage(self._tied_cases)
        if self.tied:
            return f"This run ties the proofs to the library's encode on {extent}."
        if extent:
            return f"This run has not tied the proofs to the library: it compared them only on {extent}."
        return "This run has not tied the proofs to the library."

    def _sampled_tie(self) -> str:
        records = self._by_claim[SAMPLED_TIE]
        if worst(records) != Status.UNREFUTED:
            return "It has not tied them to the decoders."
        extent = coverage(record.case for record in records)
        return f"Coq confirmed samples of encoding and decoding on {extent}; no refusal to decode is among them."

    @property
    def proved(self) -> str:
        """What Coq has proved in this run, or nothing."""
        true = [claim for claim in self.claims if claim.proof and claim.proof.verdict == Verdict.VERIFIED]
        proofs = [record for record in self.records if record.method == Method.PROOF]
        if not true or Status.UNDECIDED in map(status, proofs):
            return ""
        particular = sum(claim.claim.one_case for claim in true)
        general = len(true) - particular
        sentences = []
        if general:
            extent = "for every finite field and all parameters"
            sentences.append(f"{_are(general, 'claim', 'claims')} proved in Coq {extent}, with no axioms.")
        if particular and general:
            sentences.append(f"{_are(particular, 'more', 'more')} proved for one case only.")
        elif particular:
            sentences.append(f"{_are(particular, 'claim', 'claims')} proved in Coq for one case only, with no axioms.")
        return " ".join([*sentences, self._tie(), self._sampled_tie()])

    @property
    def tally(self) -> list[Count]:
        counts = []
        for one_case, label in ((False, "proved for all parameters"), (True, "proved for one case")):
            if proved := sum(claim.is_proved and claim.claim.one_case == one_case for claim in self.claims):
                counts.append(Count("verified proved", PROVED_SIGN, proved, label))
        for each, label in _LABELS.items():
            claims = sum(not claim.is_proved for claim in self.having(each))
            if claims or each not in (Status.UNREFUTED, Status.ABSENT):
                counts.append(Count(each, SIGNS[each], claims, label))
        return counts

    def command(self, claim: str, record: Record | None = None) -> str:
        """The command that reruns a claim, or one record of it."""
        return printable(shlex.join(commands.rerun(self.run, claim, self._by_claim[claim], record)))

    def _in_details(self, name: str) -> str:
        values = {str(record.details[name]) for record in self.records if record.details.get(name) is not None}
        return ", ".join(sorted(values))

    @property
    def origin(self) -> list[tuple[str, str]]:
        """For the head of a report: by what and when the run was made, as names with their values."""
        if not self.run:
            return []
        versions = [f"{name} {version}" for name, version in self.run.versions.items()]
        if coq := self._in_details("coq"):
            versions.append(f"Coq {coq}")
        return [
            ("Commit", self.run.commit or "not recorded"),
            ("Date", self.run.date or "not recorded"),
            ("Versions", ", ".join(versions)),
            ("Command", "; ".join(map(shlex.join, commands.repeat(self.run)))),
        ]

    @property
    def setup(self) -> list[tuple[str, str]]:
        """What was run, as names with their values."""
        if not self.run:
            return []
        rows = [
            ("Profile", self.run.selection.profile),
            ("Code", self.subject),
            ("Checks", f"{len(self.records):,}"),
            ("Source digest", self.run.source),
            ("Moduli", "; ".join(f"GF({entry.q}): {show(entry.modulus)}" for entry in self.run.moduli)),
            ("Polynomials", "p, p' and any other modulus are given with each case"),
            ("Seeds", self._in_details("seed")),
            *(("Plan", line) for line in self.run.omitted),
        ]
        return [(name, value) for name, value in rows if value]
