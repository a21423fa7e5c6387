"""All that is done to confirm a stored run, and what it comes to."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from verify.errors import ExitCode
from verify.records import document
from verify.records.folder import Folder
from verify.records.schema import DECIDED, Document, Record
from verify.runner.provenance import by_this_code
from verify.runner.rechecking import audit, deriving, second_opinions
from verify.runner.rechecking.comparing import Comparer
from verify.runner.rechecking.findings import Finding, Status
from verify.runner.workers import Listener, Workers

_MOST_UNDECIDED = 10  # lines
_MOST_EXAMPLES = 3


def _tally(name: str, findings: list[Finding]) -> str:
    counts = Counter(finding.status for finding in findings)
    statuses = (Status.AGREED, Status.DISAGREED, Status.UNDECIDED)
    return f"{name}: " + ", ".join(f"{counts[status]} {status}" for status in statuses)


@dataclass(frozen=True)
class Recheck:
    document: Document
    everything: bool
    of_the_whole: list[Finding]
    witnesses: list[Finding]
    queries: list[Finding]
    repeated: list[Finding]
    proofs: list[Finding]

    def having(self, status: Status) -> list[Finding]:
        found = self.of_the_whole + self.witnesses + self.queries + self.repeated + self.proofs
        return [finding for finding in found if finding.status == status]

    @property
    def exit_code(self) -> ExitCode:
        if self.having(Status.DISAGREED):
            return ExitCode.NO
        return ExitCode.UNDECIDED if self.having(Status.UNDECIDED) else ExitCode.AS_EXPECTED

    @property
    def lacked_cvc5(self) -> bool:
        return any(finding.why == second_opinions.NO_CVC5 for finding in self.queries)

    def unconfirmed(self) -> list[Record]:
        """A record is confirmed by its witness or by its repetition, if no other finding casts doubt on it."""
        doubted = {finding.key for status in Status if status != Status.AGREED for finding in self.having(status)}
        backed = {finding.key for finding in self.witnesses + self.repeated} - doubted
        return [record for record in self.document.results if record.key not in backed or record.verdict not in DECIDED]

    def _not_confirmed(self) -> Iterator[str]:
        """One line for each field and reason, with the first few records that it applies to."""
        records: dict[tuple[str, str], list[str]] = defaultdict(list)
        for finding in self.having(Status.NOT_CONFIRMED):
            records[finding.what, finding.why] += [str(finding.key)] if finding.key else []
        for (what, why), keys in records.items():
            examples = "; ".join(keys[:_MOST_EXAMPLES])
            if len(keys) > _MOST_EXAMPLES:
                examples += f"; and {len(keys) - _MOST_EXAMPLES:,} more"
            yield f"{Status.NOT_CONFIRMED}: {what}: {why}" + (f" ({examples})" if keys else "")

    def lines(self) -> Iterator[str]:
        undecided = [finding for finding in self.having(Status.UNDECIDED) if finding.why != second_opinions.NO_CVC5]
        for finding in self.having(Status.DISAGREED) + undecided[:_MOST_UNDECIDED]:
            yield f"{finding.status}: {finding.what}: {finding.why}"
        yield from self._not_confirmed()
        yield _tally("witnesses", self.witnesses)
        yield _tally("queries", self.queries)
        yield _tally("repeated", self.repeated)
        if self.proofs:
            yield f"coqchk: {self.proofs[0].status}"
        if not by_this_code(self.document.run):
            differing = len({finding.key for finding in self.having(Status.NOT_CONFIRMED) if finding.key})
            yield f"Another version wrote this run, so its plan and {differing} of its results could not be compared."
        left = len(self.unconfirmed())
        hint = "; --all repeats the enumerations, samples and proofs" if left and not self.everything else ""
        yield f"Not confirmed: {left:,} of {len(self.document.results):,} results{hint}."


def recheck(path: Path, everything: bool, workers: Workers, listener: Listener) -> Recheck:
    """`path` is the folder of a run, or its `results.json`."""
    data = document.load_plain(path)
    stored = document.typed(data, path)
    folder = Folder(path if path.is_dir() else path.parent)
    comparer = Comparer(data, stored)

    of_the_whole = [*audit.faults(folder, stored), *comparer.frame()]
    if path.is_dir() or path.name == "results.json":
        of_the_whole += comparer.reports(folder)
    if everything:
        of_the_whole += comparer.beyond_reach()
    witnesses = list(second_opinions.witnesses(folder.path, stored))
    with listener.progress(
        sum(len(record.queries) for record in stored.results if not record.settled_by), "queries"
    ) as advance:
        queries = second_opinions.queries(folder.path, stored, workers.solver_seconds, workers.local, advance)
    derivations = deriving.derived(folder.path, stored, everything, workers, listener)
    return Recheck(
        document=stored,
        everything=everything,
        of_the_whole=of_the_whole,
        witnesses=witnesses,
        queries=queries,
        repeated=list(comparer.records(derivations)),
        proofs=second_opinions.proofs(stored) if everything else [],
    )
