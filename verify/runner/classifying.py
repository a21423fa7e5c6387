"""`spreadcheck classify`, on the workers and the journal of a run. Small work is done before any of that is loaded."""

import contextlib
import itertools
import json
import math
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO

from verify.errors import InputError, ToolFailure
from verify.files import temporary_folder
from verify.geometry.classification import Class, Part, Question, Top, double_count, part_below, top_of
from verify.runner.workers import Advance, Listener, Workers

CLASSES = "classes.jsonl"

_NAME = "classify"  # of the claim of its pieces, and of the profile in its journal
_SECONDS_ALONE = 3  # before workers are started, unless they were asked for
_MOST_PIECES = 5000


@dataclass(frozen=True)
class ClassifyOptions:
    question: Question
    workers: Workers
    out: Path | None
    resume: bool
    seconds: float | None


class Classes:
    """Those that have been found, in a temporary file for each size. `why_incomplete` is empty if they are all."""

    def __init__(self, question: Question, files: contextlib.ExitStack) -> None:
        self.question = question
        self.why_incomplete = ""
        self.counts: Counter[int] = Counter()
        self.maximal_orders: dict[int, Counter[int]] = defaultdict(Counter)
        self.sums = Part()  # for the double count. It lists classes only if they are spreads, which may come twice
        self._by_size: dict[int, IO[str]] = defaultdict(lambda: files.enter_context(tempfile.TemporaryFile("w+")))  # noqa: SIM115

    def keep(self, classes: list[Class]) -> None:
        for each in classes:
            size = len(each.codewords)
            self.counts[size] += 1
            self.maximal_orders[size].update([each.order] * each.maximal)
            self._by_size[size].write(json.dumps(each) + "\n")

    def add(self, part: Part) -> None:
        classes = part.classes
        if self.question.is_for_spreads:
            known = set(self.sums.classes)
            classes = [each for each in dict.fromkeys(classes) if each not in known]
            self.sums.classes += classes
        self.keep(classes)
        self.sums.codes.update(part.codes)
        self.sums.extensions.update(part.extensions)
        self.sums.completions += part.completions

    def __iter__(self) -> Iterator[Class]:
        """Smallest size first."""
        for size in sorted(self._by_size):
            self._by_size[size].seek(0)
            yield from (Class(*json.loads(line)) for line in self._by_size[size])

    def as_json_lines(self) -> Iterator[str]:
        """Each is a code file."""
        question = self.question
        modulus = {"modulus": question.classifier.field.modulus} if question.classifier.field.degree > 1 else {}
        head = {"q": question.q, "n": question.n, "k": question.k, **modulus}
        incomplete = {"complete": False} if self.why_incomplete else {}
        for codewords, order, maximal in self:
            facts = {"size": len(codewords), "automorphisms": order, "maximal": maximal, **incomplete}
            yield json.dumps(head | facts | {"codewords": question.classifier.forms[list(codewords)].tolist()}) + "\n"


def _with_an_estimate(advance: Advance, total: int) -> Advance:
    started = time.monotonic()
    counter = itertools.count(1)

    def advance_by_one(label: str) -> None:
        done = next(counter)
        left = (time.monotonic() - started) / done * (total - done)
        advance(f"about {left:,.0f} s left" if left < 600 else f"about {left / 60:,.0f} min left")

    return advance_by_one


def _in_the_folder(
    options: ClassifyOptions,
    path: Path,
    top: Top,
    spans: list[range],
    deadline: float,
    found: Classes,
    listener: Listener,
) -> None:
    """Whatever order the pieces end in, their classes are taken in the order of the roots."""
    from verify.records.case import Case, values_of
    from verify.records.folder import Folder
    from verify.records.schema import Description, Method, PieceResult, Selection
    from verify.runner.class_files import Classifying, content_of, part_in
    from verify.runner.execute import Done
    from verify.runner.plan import Piece
    from verify.runner.provenance import source_digest
    from verify.runner.work import Work

    asked = values_of({name: int(value or 0) for name, value in asdict(options.question).items()})
    roots = {"roots": str(hash(tuple(top.roots)))}  # another version of igraph may choose others
    description = Description(Selection(_NAME, named_cases=(asked,)), source_digest(), None, roots, (), ())
    pieces = [
        Piece(_NAME, Case(named=asked), Method.EXHAUSTIVE, span.start, span.stop, len(top.roots)) for span in spans
    ]
    folder = Folder(path)
    done: dict[str, PieceResult] = {}
    if options.resume and folder.has_journal():
        journal = folder.read_journal()
        if journal.run != description:
            cause = "it had other options, or another version wrote it; leave out --resume to start again"
            raise InputError(f"cannot resume the classification in {path}: {cause}")
        done = {name: result for name, result in journal.done.items() if content_of(path, result)}
    folder.remove([CLASSES])
    folder.start_journal(description, done)
    missing = tuple(piece for piece in pieces if piece.id not in done)
    if options.resume:
        listener.say(f"{len(missing):,} pieces to run, {len(done):,} kept from before")
    work = Work(missing, classifying=Classifying(options.question, tuple(top.roots), deadline))

    with contextlib.suppress(KeyboardInterrupt), listener.progress(len(missing), "pieces") as shown:
        advance = _with_an_estimate(shown, len(missing))

        def receive(piece: Piece, its: Done) -> None:
            folder.record(piece.id, its.result, its.files)
            done[piece.id] = its.result
            advance("")

        if options.workers.local == 1 and not options.workers.tx:
            for piece in missing:
                receive(piece, work.run(piece))
        else:
            from verify.runner.distribute import distribute

            distribute(work, options.workers, receive)

    lacking = []
    for piece in pieces:
        if content := piece.id in done and content_of(path, done[piece.id]):
            found.add(part_in(content))
        else:
            lacking.append(done[piece.id].message if piece.id in done else "it was stopped")
    if failure := next((cause for cause in lacking if cause == "its worker died"), None):
        raise ToolFailure(f"a piece of the classification failed: {failure}")
    if lacking:
        found.why_incomplete = f"{len(lacking):,} pieces are missing, since {lacking[0]}"


def _alone(question: Question, top: Top, spans: list[range], deadline: float, found: Classes) -> list[range]:
    """Do pieces in this process for a few seconds, and return the others."""
    deadline = min(deadline, time.time() + _SECONDS_ALONE)
    for place, span in enumerate(spans):
        part = part_below(question, top.roots[span.start : span.stop], deadline)
        if part is None:
            return spans[place:]
        found.add(part)
    return []


@contextlib.contextmanager
def _own_folder(path: Path, resume: bool, listener: Listener) -> Iterator[None]:
    from verify.records.folder import JOURNAL, Folder

    folder = Folder(path)
    with folder.locked():
        is_ours = folder.has_journal() and folder.read_journal().run.selection.profile == _NAME
        if not is_ours and (taken := [name for name in (JOURNAL, CLASSES) if (path / name).exists()]):
            raise InputError(f"{path / taken[0]} was not written by a classification; choose another --out")
        if resume and not is_ours:
            listener.say(f"There is nothing to resume in {path}, so the classification starts afresh")
        yield


@contextlib.contextmanager
def classified(options: ClassifyOptions, listener: Listener) -> Iterator[Classes]:
    """A complete list has passed the double count. Only that is written to the folder."""
    question = options.question
    if options.resume and options.out is None:
        raise InputError("--resume needs the --out of the classification")
    deadline = time.time() + options.seconds if options.seconds else math.inf
    with contextlib.ExitStack() as held:
        if options.out:
            held.enter_context(_own_folder(options.out, options.resume, listener))
        found = Classes(question, held)
        top = top_of(question, deadline)
        found.keep(top.part.classes)
        count = min(len(top.roots), _MOST_PIECES)
        cuts = [len(top.roots) * i // count for i in range(count + 1)] if count else []
        spans = [range(*ends) for ends in itertools.pairwise(cuts)]
        if not top.is_finished:
            found.why_incomplete = "the time ran out"
            if options.out:
                (options.out / CLASSES).unlink(missing_ok=True)
        elif options.out:
            _in_the_folder(options, options.out, top, spans, deadline, found, listener)
        else:
            if not options.workers.tx and options.workers.jobs in (None, 1):
                spans = _alone(question, top, spans, deadline, found)
            if spans:
                _in_the_folder(options, held.enter_context(temporary_folder()), top, spans, deadline, found, listener)
        if not found.why_incomplete:
            double_count(question, top, [found.sums])
        if options.out and not found.why_incomplete:
            draft = options.out / f".{CLASSES}.draft"
            with draft.open("w") as file:
                file.writelines(found.as_json_lines())
            draft.replace(options.out / CLASSES)
        yield found
