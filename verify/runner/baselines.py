"""A run as a baseline: its verdicts, and the codewords of its smaller codes. Nothing in it varies from run to run."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from verify import interrupts
from verify.checking.code import Code
from verify.errors import InputError
from verify.files import write_whole
from verify.kernels.stack import Stack
from verify.records import document
from verify.records.case import Case
from verify.records.schema import Document, Record, StoredCode, Verdict
from verify.runner.stored_lists import stored_code

MOST_ROWS = 2500  # of a code whose codewords are stored


def codes_of(records: Iterable[Record]) -> dict[Case, Record]:
    """For each case, a record that has the fingerprint of its code; if possible, one that names its list."""
    found: dict[Case, Record] = {}
    for record in records:
        if record.fingerprint and (record.code_file or record.case not in found):
            found[record.case] = record
    return found


def _as_stored(code: Code) -> StoredCode:
    rows_as_numbers = code.codewords[code.codewords.sorting_order()].integers().T.tolist()
    return StoredCode(str(code.fingerprint), " ".join(",".join(map(str, codeword)) for codeword in rows_as_numbers))


def _from_stored(stored: StoredCode, case: Case) -> Code | None:
    try:
        numbers = np.array([codeword.split(",") for codeword in stored.words.split()], np.int64).reshape(-1, case.k)
    except (ValueError, OverflowError):
        return None
    if not 0 <= numbers.min(initial=0) <= int(numbers.max(initial=0)) < case.q**case.n:
        return None
    return Code(case, Stack.from_integers(case.field, case.n, numbers.T).matrices().astype(np.uint16))


def code_in_a_baseline(baseline: Document, case: Case, fingerprint: str) -> Code | None:
    """The stored codewords, or the paper's. They count only if they have this fingerprint."""
    stored = [_from_stored(each, case) for each in baseline.codes if each.fingerprint == fingerprint]
    for code in stored or [Code(case)]:
        if code is not None and code.fingerprint == fingerprint:
            return code
    return None


def _steady(record: Record) -> Record:
    """Which counterexample is met first, and when, depends on the order of the codewords and on the solver."""
    return replace(record, witness=None, checked=0) if record.verdict == Verdict.REFUTED else record


def refuse_to_replace(path: Path) -> None:
    """Unless it is a baseline, or nothing."""
    if not path.exists():
        return
    try:
        is_a_baseline = path.is_file() and "run" not in document.load_plain(path)
    except InputError:
        is_a_baseline = False
    if not is_a_baseline:
        raise InputError(f"{path} is no baseline, so --accept leaves it alone; remove it, or name another file")


def store(path: Path, folder: Path, run: Document) -> None:
    codes = {}
    for record in codes_of(run.results).values():
        if record.fingerprint not in codes:
            code = stored_code(folder, record.case, record.code_file)
            if code.size * code.k <= MOST_ROWS:
                codes[record.fingerprint] = _as_stored(code)
    kept = Document(results=tuple(map(_steady, run.results)), codes=tuple(codes.values()))
    with interrupts.while_keeping_results():
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        write_whole(target, document.baseline(kept).encode())
