"""What a run says about each claim and about the paper. Every format starts from this."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from verify.algebra.polynomial import show
from verify.records.case import Case
from verify.records.values import (
    BEYOND,
    CONJECTURE,
    FOR_ALL_PARAMETERS,
    METHODS,
    TIE,
    UNDECIDED,
    Document,
    Record,
    Statement,
)
from verify.report.own_code import OwnCode

# Each status has a sign as well as a word, so that colour is never the only signal.
SHAPE = "Claims about the paper's own shape, which another good code need not have"
SIGNS = {"unexpected": "✗", "undecided": "?", "erratum": "!", "verified": "✓", "unrefuted": "~", "absent": "·"}


def printable(text: object) -> str:
    """One line, with control characters spelled out."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(text))


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def amount(count: int) -> str:
    digits = str(count)
    return f"{count:,}" if len(digits) <= 13 else f"{digits[0]}.{digits[1:3]}e{len(digits) - 1}"


def coverage(cases: Iterable[Case]) -> str:
    """Distinct parameters, whatever the polynomials. With k = 1 the words are points, so those are counted apart."""
    distinct = {(case.q, case.k, case.n) for case in cases}
    proper = [(q, k, n) for q, k, n in distinct if k != 1]
    points = len(distinct) - len(proper)
    noun = "triple" if all(k and n for _, k, n in distinct) else "pair"
    if not proper:
        return f"{plural(points, noun)} with k = 1" if points else ""
    text = plural(len(proper), noun)
    with_remainder = sum(n % k > 0 for _, k, n in proper if k)
    if 0 < with_remainder < len(proper):
        text += f" ({with_remainder} with r > 0)"
    return f"{text} and {points} with k = 1" if points else text


def status(record: Record) -> str:
    if record.unexpected:
        return "unexpected"
    if record.verdict in UNDECIDED:
        return "undecided"
    return "erratum" if record.verdict == "refuted" else record.verdict


def worst(records: Iterable[Record]) -> str:
    return min(map(status, records), key=list(SIGNS).index, default="absent")


class MethodRow(NamedTuple):
    method: str
    verdicts: str
    checked: str


@dataclass
class ClaimSummary:
    """`records` are in order of size, smallest case first."""

    claim: Statement
    records: list[Record]
    tied: bool = False  # whether the run has tied the proofs in Coq to the library

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def source(self) -> str:
        return self.claim.source + "".join(f" (alias {name})" for name in self.claim.aliases.values())

    @cached_property
    def status(self) -> str:
        return worst(self.records)

    @cached_property
    def verdict(self) -> str:
        if self.status == "unexpected":
            return "refuted" if any(r.verdict == "refuted" for r in self.problems) else "no longer refuted"
        if self.status == "undecided":
            return ", ".join(sorted({record.verdict for record in self.problems}))
        return {"erratum": "refuted, as expected", "absent": "not selected"}.get(self.status, self.status)

    @cached_property
    def problems(self) -> list[Record]:
        """Unexpected results, then undecided ones, and last those not run."""
        found = [record for record in self.records if status(record) in ("unexpected", "undecided")]
        return sorted(found, key=lambda record: (not record.unexpected, record.verdict == "not-run"))

    @property
    def counterexamples(self) -> list[Record]:
        """One for each case, unexpected ones first."""
        by_case: dict[Case, Record] = {}
        for record in self.records:
            if record.witness and (record.case.q or len(self.records) == 1):
                by_case.setdefault(record.case, record)
        return sorted(by_case.values(), key=lambda record: status(record) == "erratum")

    @property
    def proof(self) -> Record | None:
        """The theorem in Coq, if it stands. For an erratum it gives counterexamples."""
        return next((r for r in self.records if r.method == "proof" and status(r) in ("verified", "erratum")), None)

    @property
    def symbolic(self) -> Record | None:
        return next((r for r in self.records if r.method == "symbolic" and r.verdict == "verified"), None)

    def _coverage(self, *verdicts: str) -> str:
        return coverage(r.case for r in self.records if r.case.q and r.verdict in verdicts)

    @cached_property
    def evidence(self) -> str:
        """The strongest evidence first."""
        parts = []
        if self.proof:
            untied = " (not tied to this code in this run)" if self.claim.about_code and not self.tied else ""
            parts.append(f"proved in Coq{untied}" if self.proof.verdict == "verified" else "disproved in Coq")
        if refuted := self._coverage("refuted"):
            parts.append(f"fails in {refuted}")
        if self.symbolic and not self.proof:
            parts.append("all parameters, from unproved rules")
        if verified := self._coverage("verified"):
            parts.append(f"holds in {verified}" if refuted else verified)
        if sampled := self._coverage("unrefuted"):
            parts.append(f"a sample in {sampled}")
        if undecided := self._coverage("vacuous", "unknown", "error"):
            parts.append(f"undecided in {undecided}")
        if missing := self._coverage("not-run"):
            parts.append(f"not run in {missing}")
        if any(r.method in FOR_ALL_PARAMETERS and status(r) == "undecided" for r in self.records):
            parts.append("a proof is undecided")
        return "; ".join(parts) or "none"

    @property
    def methods(self) -> list[MethodRow]:
        """For each method that ran: its verdicts and the number of instances."""
        rows = []
        for method in METHODS:
            if records := [record for record in self.records if record.method == method]:
                verdicts = Counter(record.verdict for record in records)
                checked = f"{records[0].unit}: {amount(sum(record.checked for record in records))}"
                listed = ", ".join(f"{count:,} {verdict}" for verdict, count in verdicts.most_common())
                rows.append(MethodRow(method, listed, checked))
        return rows


class Summary:
    def __init__(self, document: Document) -> None:
        self.document, self.run, self.baseline = document, document.run, document.baseline
        self.records = document.results
        grouped = defaultdict(list)
        for record in sorted(self.records, key=lambda record: record.case.order):
            grouped[record.claim].append(record)
        self.tied = worst(grouped[TIE]) == "verified"
        self.claims = [ClaimSummary(claim, grouped[claim.id], self.tied) for claim in document.claims]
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

    @property
    def groups(self) -> list[tuple[str, list[ClaimSummary]]]:
        """The selected claims, under a title for each kind but the first."""
        shape = [claim for claim in self.selected if self.is_about_the_papers_shape(claim)]
        others = [claim for claim in self.selected if self.own_code and not claim.claim.about_code]
        rest = [claim for claim in self.selected if claim not in shape + others]
        beyond = [claim for claim in rest if claim.claim.source == BEYOND]
        first = [claim for claim in rest if claim not in beyond]
        titled = [("", first), (BEYOND, beyond), (SHAPE, shape), ("Claims that do not depend on the code", others)]
        return [(title, claims) for title, claims in titled if claims]

    def having(self, *statuses: str) -> list[ClaimSummary]:
        """Worst first, then the claim with the smallest failing case, and a cause before its consequences."""
        failing = {claim.id for claim in self.claims if claim.problems}

        def place(claim: ClaimSummary) -> tuple[object, ...]:
            smallest = claim.problems[0].case.order if claim.problems else ()
            shape = self.is_about_the_papers_shape(claim)
            return shape, statuses.index(claim.status), smallest, not failing.isdisjoint(claim.claim.rests_on)

        return sorted((claim for claim in self.claims if claim.status in statuses), key=place)

    @property
    def troubled(self) -> list[ClaimSummary]:
        """The claims with something to show: a surprise or an error, not merely cases still to run."""
        return [c for c in self.having("unexpected", "undecided") if c.problems[0].verdict != "not-run"]

    @property
    def errata(self) -> list[ClaimSummary]:
        return [claim for claim in self.claims if any(status(record) == "erratum" for record in claim.records)]

    @cached_property
    def partial(self) -> str:
        """Why this is less than a whole profile, or nothing."""
        reasons = []
        if missing := sum(record.verdict == "not-run" for record in self.records):
            reasons.append(f"{missing:,} of {len(self.records):,} checks were not run")
        if self.run:
            if lost := self.document.lost_records:
                reasons.append(f"{lost:,} of its {self.run.planned:,} records are missing")
            selection = self.run.selection
            if selection.shard[1] > 1:
                reasons.append(f"it is shard {'/'.join(map(str, selection.shard))}")
            if chosen := [name for name in ("claims", "cases", "methods") if getattr(selection, name)]:
                listed = " and ".join(chosen).replace(" and ", ", ", max(len(chosen) - 2, 0))
                reasons.append(f"only some {listed} were selected")
            if selection.general or selection.conjectures:
                reasons.append(f"it keeps to the {'conjectures' if selection.conjectures else 'general claims'}")
            if selection.profile == "merged":
                reasons.append("it joins runs with different selections")
        if reasons:
            return f"This run is partial: {'; '.join(reasons)}."
        return "" if self.run and self.run.planned else "This run may be partial: it does not say what it planned."

    @property
    def subject(self) -> str:
        return f"the code of {self.construction}" if self.construction else "the paper's construction"

    @cached_property
    def status(self) -> str:
        found = worst(self.records)
        if found != "unexpected" and self.document.lost_records:
            return "undecided"
        return {"erratum": "verified", "absent": "undecided"}.get(found, found)

    @property
    def headline(self) -> str:
        if self.status == "unexpected":
            failing = self.having("unexpected")
            if all(map(self.is_about_the_papers_shape, failing)):
                return f"The code is not the paper's: it fails {plural(len(failing), 'claim')} about that shape."
            return f"{plural(len(failing), 'claim')} did not come out as expected."
        if not self.records:
            return "Nothing was decided."
        if self.status == "undecided" and not self.having("undecided"):
            return "No answer: records are missing."
        if self.status == "undecided":
            return f"No answer yet: {plural(len(self.having('undecided')), 'claim')} left undecided."
        if not self.having("verified", "unrefuted"):
            return "Only known faults of the paper were checked, and they fail as expected."
        caveats = sum(claim.claim.caveat for claim in self.errata)
        errata = len(self.errata) - caveats
        known = [f"{errata} known {'erratum' if errata == 1 else 'errata'}"] if errata else []
        known += [plural(caveats, "caveat")] if caveats else []
        apart = f", apart from {' and '.join(known)}" if known else ""
        if self.partial or self.construction:
            return f"Nothing that was checked fails{apart}."
        return f"The paper is right as far as it was checked{apart}."

    @property
    def proved(self) -> str:
        """What Coq has proved in this run, or nothing."""
        true = [claim for claim in self.claims if claim.proof and claim.proof.verdict == "verified"]
        if not true or any(status(r) == "undecided" for r in self.records if r.method == "proof"):
            return ""
        count = "1 claim is" if len(true) == 1 else f"{len(true)} claims are"
        tie = "" if self.tied else " This run has not tied the proofs to the library."
        return f"{count} proved in Coq for every finite field and all parameters, with no axioms.{tie}"

    @property
    def tally(self) -> list[tuple[str, int, str]]:
        """A status, the number of claims with it, and its label."""
        labels = {
            "verified": "verified",
            "unexpected": "not as expected",
            "erratum": "refuted as expected",
            "undecided": "undecided",
        }
        labels |= {
            name: label
            for name, label in (("unrefuted", "only sampled"), ("absent", "not selected"))
            if self.having(name)
        }
        return [(name, len(self.having(name)), label) for name, label in labels.items()]

    def command(self, claim: str, record: Record | None = None) -> str:
        """The command that reruns a claim, or one case of it, without replacing this run."""
        words = ["spreadcheck", "run", "--claim", claim]
        if record:
            case = record.case
            if case.q:
                words += ["--case", case.triple]
            for option, polynomial in (("--p", case.p), ("--p-prime", case.p_prime), ("--modulus", case.modulus)):
                if polynomial:
                    words += [option, show(polynomial)]
            words += ["--method", record.method]
        elif self.run and self.run.selection.profile != "merged":
            selection = self.run.selection
            words += ["--profile", selection.profile]
            words += [word for case in selection.cases for word in ("--case", ",".join(map(str, case)))]
            for name in ("p", "p_prime", "modulus"):
                if text := getattr(selection, name):
                    words += [f"--{name.replace('_', '-')}", text]
        words += ["--construction", self.construction] if self.construction else []
        if self.run and self.run.conjectures and any(c.id == claim and c.source == CONJECTURE for c in self.claims):
            words += ["--conjectures", self.run.conjectures.name]
        return printable(shlex.join([*words, "--out", "reports/rerun"]))

    @property
    def setup(self) -> list[tuple[str, str]]:
        """What was run."""
        if not self.run:
            return []
        seeds = sorted({str(record.details["seed"]) for record in self.records if "seed" in record.details})
        moduli = [f"GF({entry.q}): {show(entry.modulus)}" for entry in self.run.moduli]
        rows = [
            ("Profile", self.run.selection.profile),
            ("Code", self.subject),
            ("Checks", f"{len(self.records):,}"),
            ("Versions", ", ".join(f"{name} {version}" for name, version in self.run.versions.items())),
            ("Coq", ", ".join(sorted({str(r.details["coq"]) for r in self.records if r.details.get("coq")}))),
            ("Source digest", self.run.source),
            ("Moduli", "; ".join(moduli)),
            ("Polynomials", "p, p' and any other modulus are given with each case"),
            ("Seeds", ", ".join(seeds)),
        ]
        return [(name, value) for name, value in rows if value] + [("Plan", line) for line in self.run.omitted]
