"""A run as a baseline: its verdicts, and the codewords of its smaller codes. Nothing in it varies from run to run."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from verify import interrupts
from verify.algebra import GF
from verify.checking.code import Code
from verify.checking.constructions import Listed
from verify.coding.code import SubspaceCode
from verify.errors import InputError
from verify.files import write_whole
from verify.kernels.stack import Stack
from verify.records import document
from verify.records.schema import Document, Method, Record, StoredCode, Verdict
from verify.runner.stored_lists import stored_code, stored_listed

MOST_ROWS = 2500  # of a code whose codewords are stored


def code_of(folder: Path, record: Record) -> SubspaceCode:
    """The one that a record of the run in this folder is about."""
    if record.listed:
        return stored_listed(folder, record.code_file).code
    return stored_code(folder, record.case, record.code_file).listed


def _as_stored(code: SubspaceCode, fingerprint: str) -> StoredCode | None:
    if code.size * code.k > MOST_ROWS or code.q**code.n > 1 << 63:
        return None
    rows_as_numbers = code.stack[code.stack.sorting_order()].integers().T.tolist()
    return StoredCode(fingerprint, " ".join(",".join(map(str, codeword)) for codeword in rows_as_numbers))


def _from_stored(stored: StoredCode, record: Record) -> Listed | None:
    shape = record.listed or record.case
    try:
        field = GF(shape.q, shape.modulus or None)
        numbers = np.array([codeword.split(",") for codeword in stored.words.split()], np.int64).reshape(-1, shape.k)
    except (ValueError, OverflowError):
        return None
    if not 0 <= numbers.min(initial=0) <= int(numbers.max(initial=0)) < shape.q**shape.n:
        return None
    return Listed(field, Stack.from_integers(field, shape.n, numbers.T).echelon().matrices())


def code_in_a_baseline(baseline: Document, record: Record) -> SubspaceCode | None:
    """The stored codewords of one of its records, or the paper's. They count only if they have its fingerprint."""
    stored = [_from_stored(each, record) for each in baseline.codes if each.fingerprint == record.fingerprint]
    if not stored and not record.listed:
        papers = Code(record.case)
        return papers.listed if papers.fingerprint == record.fingerprint else None
    for listed in filter(None, stored):
        if record.fingerprint == (listed.fingerprint if record.listed else listed.code.fingerprint):
            return listed.code
    return None


def _steady(record: Record) -> Record:
    """Which counterexample is met first, and when, depends on the order of the codewords and on the solver."""
    return replace(record, witness=None, checked=0) if record.verdict == Verdict.REFUTED else record


def to_be_replaced(path: Path) -> Document:
    """The baseline that is there, or an empty one. Any other file is refused."""
    if not path.exists():
        return Document(results=())
    with suppress(InputError):
        if path.is_file() and "run" not in (data := document.load_plain(path)):
            return document.typed(data, path)
    raise InputError(f"{path} is no baseline, so --accept leaves it alone; remove it, or name another file")


def store(path: Path, folder: Path, run: Document, kept: Sequence[Record], old_codes: Sequence[StoredCode]) -> None:
    """`kept` are records of the old baseline, whose codes are among `old_codes`."""
    codes: dict[str | None, StoredCode | None] = {}
    for record in run.results:
        if record.fingerprint and record.fingerprint not in codes:
            codes[record.fingerprint] = _as_stored(code_of(folder, record), record.fingerprint)
    still_needed = {record.fingerprint for record in kept} - codes.keys()
    all_codes = [*filter(None, codes.values()), *(code for code in old_codes if code.fingerprint in still_needed)]

    # The order is that of the run, so that git shows only real changes.
    places = {claim.id: place for place, claim in enumerate(run.claims)}
    records = [*map(_steady, run.results), *kept]
    records.sort(
        key=lambda record: (places.get(record.claim, -1), record.case.order, list(Method).index(record.method))
    )
    all_codes.sort(
        key=lambda code: next(i for i, record in enumerate(records) if record.fingerprint == code.fingerprint)
    )
    with interrupts.while_keeping_results():
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        write_whole(
            target,
            document.baseline(Document(format=run.format, results=tuple(records), codes=tuple(all_codes))).encode(),
        )
