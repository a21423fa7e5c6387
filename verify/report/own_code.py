"""What a user's construction is, which a report on it opens with."""

from collections.abc import Iterable

from verify.codes import InputError, bounds
from verify.records.case import Case
from verify.records.values import CodeFacts, Record

COLUMNS = ("case", "partial spread", "maximal", "size", "paper's", "largest")


def _flaw(facts: CodeFacts) -> int:
    """0 for the worst, and 3 for a maximal partial spread."""
    return {False: 1, None: 2, True: 3}[facts.maximal] if facts.partial_spread else 0


class OwnCode:
    """`cases` has flaws first, and then the smallest case; points come last."""

    def __init__(self, records: Iterable[Record]) -> None:
        found = {record.case: record.code for record in records if record.code}
        self.unbuilt = {record.case for record in records if record.case.p and record.verdict == "error"} - found.keys()
        self.cases = sorted(found.items(), key=lambda item: (_flaw(item[1]), item[0].k == 1, item[0].order))

    @property
    def status(self) -> str:
        worst = _flaw(self.cases[0][1])
        return "unexpected" if worst < 2 else "undecided" if worst == 2 or self.unbuilt else "verified"

    def sentence(self, subject: str) -> str:
        flaws, total = [_flaw(facts) for _, facts in self.cases], len(self.cases)
        what = ("is no partial spread", "is not maximal", "may not be maximal", "is a maximal partial spread")
        everywhere = "the case that was built" if total == 1 else f"all {total} cases that were built"
        parts = [
            f"{what[flaw]} in {everywhere if flaws.count(flaw) == total else f'{flaws.count(flaw)} of {total} cases'}"
            for flaw in sorted(set(flaws))
        ]
        unbuilt = f" In {len(self.unbuilt)} more, the file gave no code." if self.unbuilt else ""
        return f"{subject[0].upper()}{subject[1:]} {', and '.join(parts)}.{unbuilt}"

    def rows(self) -> list[tuple[str, ...]]:
        """One for each triple, and more only where the polynomials make a difference."""
        return list(dict.fromkeys(_row(case, facts) for case, facts in self.cases))


def _row(case: Case, facts: CodeFacts) -> tuple[str, ...]:
    try:
        known = bounds(case.q, case.k, case.n)
        sizes = (
            str(known.construction),
            str(known.lower) if known.lower == known.upper else f"{known.lower} to {known.upper}",
        )
    except InputError:
        sizes = "", ""
    maximal = {True: "yes", False: "no", None: "undecided"}[facts.maximal] if facts.partial_spread else ""
    return f"({case.triple})", "yes" if facts.partial_spread else "no", maximal, str(facts.size), *sizes
