"""The answer of `spreadcheck regress`, grouped by cause so that it fits one screen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from verify.algebra import Matrix
from verify.errors import ExitCode
from verify.records.comparison import ChangedCode, Regress, claims_of
from verify.records.schema import UNDECIDED, Record, Verdict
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


def _some(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - _MOST_NAMES} more" if len(distinct) > _MOST_NAMES else ""
    return ", ".join(distinct[:_MOST_NAMES]) + more


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]} ..."


def _on_one_line(rows: Matrix) -> str:
    return _short("[" + " / ".join(" ".join(map(str, row)) for row in rows) + "]")


def _place(record: Record) -> str:
    return f"({record.case.triple})" if record.case.k and record.case.n else str(record.case)


def _causes(records: list[Record], summary: Summary) -> Iterator[str]:
    """Each claim with its smallest case. Claims that fail there for one reason share a line."""
    smallest: dict[str, Record] = {}
    for record in records:
        smallest.setdefault(record.claim, record)
    importance = {claim.id: not claim.claim.general for claim in summary.claims}
    by_cause = defaultdict(list)
    for record in sorted(smallest.values(), key=lambda record: importance[record.claim]):
        says = record.message or view(record).sentence or f"It is {record.verdict}."
        by_cause[_place(record), says].append(record)

    causes = list(by_cause.items())
    for number, ((place, says), sharing) in enumerate(causes[:_MOST_CAUSES]):
        yield f"  {', '.join(claims_of(sharing))} at {place}: {_short(says)}"
        for matrix in view(sharing[0]).matrices[-_MOST_MATRICES:] if number < 2 else []:
            yield f"    {matrix.label}: {_on_one_line(matrix.rows)}"
    if rest := [record for _, sharing in causes[_MOST_CAUSES:] for record in sharing]:
        yield f"  also {', '.join(f'{record.claim} at {_place(record)}' for record in rest)}"


def _changed(changed: list[ChangedCode]) -> Iterator[str]:
    yield f"The words changed in {plural(len(changed), 'case')}:"
    by_answer = defaultdict(list)
    for each in changed:
        by_answer[each.equivalent, "" if each.equivalent else each.reason].append(each)
    for (equivalent, reason), sharing in by_answer.items():
        cases = _some(f"({each.case.triple})" for each in sharing)
        yield f"  {cases}: {_EQUIVALENCE[equivalent]}{f', since {reason}' if reason else ''}"
    if example := next((each for each in changed if each.left or each.came), None):
        for what, codeword in (("left", example.left), ("came", example.came)):
            happened = f"this word {what}: {_on_one_line(codeword)}" if codeword else f"no word {what}"
            yield f"  At ({example.case.triple}) {happened}"


def _extent(records: list[Record]) -> str:
    return f"{plural(len(records), 'check')}, of {_some(claims_of(records))}, at {_some(map(_place, records))}"


def _sections(found: Regress, summary: Summary) -> Iterator[str]:
    if found.broken:
        names = claims_of(found.broken)
        only_of_shape = all(summary.is_about_the_papers_shape(claim) for claim in summary.claims if claim.id in names)
        remark = ", but only about the paper's own shape, which --general leaves out" if only_of_shape else ""
        yield f"{plural(len(names), 'claim')} broke{remark}:"
        yield from _causes(found.broken, summary)
    if found.undecided:
        yield f"{plural(len(claims_of(found.undecided)), 'claim')} can no longer be decided:"
        yield from _causes(found.undecided, summary)
    if found.mended:
        yield f"Mended: {_extent(found.mended)}."
    if found.changed:
        yield from _changed(found.changed)
    if found.lost:
        yield f"Covered less than before, or not at all: {_extent(found.lost)}."
    if found.new:
        yield f"New, so compared with nothing: {_extent(found.new)}."
    if troubled := [record for record in found.new if record.unexpected or record.verdict in UNDECIDED]:
        yield from _causes(troubled, summary)
    if still := [record for record in found.same if record.unexpected]:
        yield f"Still failing, as in the baseline: {_some(claims_of(still))}."
    if found.left_out:
        yield f"In the baseline, but left out of this run: {plural(len(found.left_out), 'check')}."
    if found.not_run:
        yield f"The run stopped before {plural(len(found.not_run), 'check')}, and the codewords were not compared."


def _text(lines: Iterable[str]) -> str:
    return "\n".join(map(printable, lines))


def compared(found: Regress, summary: Summary, baseline: Path, out: Path, command_to_accept: str) -> str:
    same = plural(len(found.same), "check")
    verdicts = {
        ExitCode.AS_EXPECTED: f"No change against {baseline}: {same} with the same verdicts and codes.",
        ExitCode.NO: f"This differs from {baseline}.",
        ExitCode.UNDECIDED: f"No answer: only {same} could be held against {baseline}.",
    }
    lines = [*_sections(found, summary), verdicts[found.exit_code], f"Full report: {out / 'report.html'}"]
    if (found.exit_code == ExitCode.NO or found.new) and not (found.undecided or found.not_run):
        lines.append(f"If this is meant: {command_to_accept}")
    return _text(lines)


def accepted(summary: Summary, gaps: list[Record], baseline: Path, out: Path) -> str:
    """`gaps` are the records for whose sake the run was not stored."""
    lines = []
    if gaps:
        lines.append(f"Nothing was stored, since the run left {plural(len(gaps), 'check')} undecided.")
        lines += _causes([record for record in gaps if record.verdict != Verdict.NOT_RUN], summary)
    else:
        lines.append(f"Stored {plural(len(summary.records), 'check')} of {summary.subject} as {baseline}.")
        if failing := [record for record in summary.records if record.unexpected]:
            lines.append(f"These claims fail, and are stored so: {', '.join(claims_of(failing))}.")
    return _text([*lines, f"Full report: {out / 'report.html'}"])
