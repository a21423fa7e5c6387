"""The answer of `spreadcheck regress`, grouped by cause so that it fits one screen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from verify.algebra import Matrix
from verify.records.case import Json
from verify.records.comparison import Comparison, claim_ids
from verify.records.json_conversion import to_plain
from verify.records.outcome import RunOutcome
from verify.records.schema import Record, Verdict, WhichCode
from verify.report.summary import Summary
from verify.report.witnesses import view
from verify.report.wording import plural, printable

_MOST_CAUSES = 8
_MOST_NAMES = 6
_MOST_MATRICES = 2
_LONGEST = 220  # characters of a sentence or a matrix
_EQUIVALENCE = {
    True: "equivalent to the old code, so the same code in other coordinates",
    False: "not equivalent to the old code",
    None: "equivalence undecided",
}


class ExaminedChange(NamedTuple):
    """A code whose set of codewords differs, with one that `left` and one that `came`, where there is one."""

    which: WhichCode
    equivalent: bool | None
    reason: str
    left: Matrix | None = None
    came: Matrix | None = None

    def as_json(self) -> Json:
        construction, case = self.which
        answer = {"equivalent": self.equivalent, "reason": self.reason, "left": self.left, "came": self.came}
        if construction:
            return {"case": case.values, "construction": construction, **answer}
        polynomials = {name: value for name, value in to_plain(case).items() if name not in case.values}
        return {"case": case.values, **answer, "polynomials": polynomials}

    @property
    def place(self) -> str:
        construction, case = self.which
        return f"{construction} ({case})" if construction else f"({case.triple})"


def _some(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - _MOST_NAMES} more" if len(distinct) > _MOST_NAMES else ""
    return ", ".join(distinct[:_MOST_NAMES]) + more


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]} ..."


def _on_one_line(rows: Matrix) -> str:
    return _short("[" + " / ".join(" ".join(map(str, row)) for row in rows) + "]")


def _place(record: Record) -> str:
    if record.case.named:
        return f"({record.case})"
    return f"({record.case.triple})" if record.case.k and record.case.n else str(record.case)


def _causes(records: list[Record], summary: Summary) -> Iterator[str]:
    """Each claim with its smallest case. Claims that fail there for one reason share a line."""
    smallest: dict[str, Record] = {}
    for record in records:
        smallest.setdefault(record.claim, record)
    importance = {claim.id: not claim.claim.general for claim in summary.all_claims}
    by_cause = defaultdict(list)
    for record in sorted(smallest.values(), key=lambda record: importance[record.claim]):
        says = record.message or view(record).sentence or f"It is {record.verdict}."
        by_cause[_place(record), says].append(record)

    causes = list(by_cause.items())
    for number, ((place, says), sharing) in enumerate(causes[:_MOST_CAUSES]):
        yield f"  {', '.join(claim_ids(sharing))} at {place}: {_short(says)}"
        for matrix in view(sharing[0]).matrices[-_MOST_MATRICES:] if number < 2 else []:
            yield f"    {matrix.label}: {_on_one_line(matrix.rows)}"
    if rest := [record for _, sharing in causes[_MOST_CAUSES:] for record in sharing]:
        yield f"  also {', '.join(f'{record.claim} at {_place(record)}' for record in rest)}"


def _changed(changed: list[ExaminedChange]) -> Iterator[str]:
    """Released examples show these sentences, which is why they say "word"."""
    yield f"The words changed in {plural(len(changed), 'case')}:"
    by_answer = defaultdict(list)
    for each in changed:
        by_answer[each.equivalent, "" if each.equivalent else each.reason].append(each)
    for (equivalent, reason), sharing in by_answer.items():
        cases = _some(each.place for each in sharing)
        yield f"  {cases}: {_EQUIVALENCE[equivalent]}{f', since {reason}' if reason else ''}"
    if example := next((each for each in changed if each.left or each.came), None):
        for what, codeword in (("left", example.left), ("came", example.came)):
            happened = f"this word {what}: {_on_one_line(codeword)}" if codeword else f"no word {what}"
            yield f"  At {example.place} {happened}"


def _extent(records: list[Record]) -> str:
    return f"{plural(len(records), 'check')}, of {_some(claim_ids(records))}, at {_some(map(_place, records))}"


def _sections(found: Comparison, changes: list[ExaminedChange], summary: Summary) -> Iterator[str]:
    if found.broken:
        names = claim_ids(found.broken)
        only_of_shape = all(
            summary.is_about_the_papers_shape(claim) for claim in summary.all_claims if claim.id in names
        )
        remark = ", but only about the paper's own shape, which --general leaves out" if only_of_shape else ""
        yield f"{plural(len(names), 'claim')} broke{remark}:"
        yield from _causes(found.broken, summary)
    if found.undecided:
        yield f"{plural(len(claim_ids(found.undecided)), 'claim')} can no longer be decided:"
        yield from _causes(found.undecided, summary)
    if found.mended:
        yield f"Mended: {_extent(found.mended)}."
    if changes:
        yield from _changed(changes)
    if lost := found.smaller + found.vanished:
        yield f"Covered less than before, or not at all: {_extent(lost)}."
    if found.never_decided:
        yield f"Undecided both times, so not compared: {_extent(found.never_decided)}."
    if found.new:
        yield f"New, so compared with nothing: {_extent(found.new)}."
    if troubled := [record for record in found.new if record.unexpected or record.is_open]:
        yield from _causes(troubled, summary)
    if still := [record for record in found.same if record.unexpected]:
        yield f"Still failing, as in the baseline: {_some(claim_ids(still))}."
    if found.left_out:
        yield f"In the baseline, but left out of this run: {plural(len(found.left_out), 'check')}."
    if found.not_run:
        yield f"The run stopped before {plural(len(found.not_run), 'check')}, and the codewords were not compared."


def _text(lines: Iterable[str]) -> str:
    return "\n".join(map(printable, lines))


def compared(
    found: Comparison, changes: list[ExaminedChange], summary: Summary, out: Path, command_to_accept: str
) -> str:
    lines = [*_sections(found, changes, summary), summary.headline, f"Full report: {out / 'report.html'}"]
    has_a_gap = any(record.is_a_gap for record in summary.records)
    if (summary.outcome == RunOutcome.CHANGED or found.new) and not has_a_gap:
        lines.append(f"If this is meant: {command_to_accept}")
    return _text(lines)


def accepted(summary: Summary, kept: list[Record], dropped: list[Record], out: Path) -> str:
    """`kept` and `dropped` are the records of the old baseline that this run has not made again."""
    lines = [summary.headline]
    if summary.outcome == RunOutcome.NOT_ACCEPTED:
        gaps = [record for record in summary.records if record.is_a_gap]
        lines += _causes([record for record in gaps if record.verdict != Verdict.NOT_RUN], summary)
    else:
        if summary.failing_all_the_same:
            lines.append(summary.failing_all_the_same)
        if kept:
            lines.append(f"Kept from the old baseline, and not run now: {_extent(kept)}.")
        if dropped:
            lines.append(f"These were dropped from the old baseline: {_extent(dropped)}.")
    return _text([*lines, f"Full report: {out / 'report.html'}"])
