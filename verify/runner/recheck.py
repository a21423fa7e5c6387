"""Confirming a stored run: its witnesses in the reference arithmetic, its queries by cvc5, its checkers again."""

import importlib.util
import multiprocessing
import threading
import zipfile
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from verify.checking.code import Code
from verify.codes.construction import listable
from verify.coq.installation import CoqFailed, CoqTooSlow, installed
from verify.coq.library import shipped_library
from verify.errors import InputError
from verify.records.case import Case
from verify.records.results import combine
from verify.records.values import CONJECTURE, DECIDED, FOR_ALL_PARAMETERS, Document, Record, Result, StoredQuery
from verify.runner import completeness
from verify.runner.audit import SOLVED, Finding
from verify.runner.catalogue import all_claims
from verify.runner.execute import check, content_name
from verify.runner.plan import Piece, split
from verify.runner.witness import objection
from verify.smt import solver

NO_CVC5 = "cvc5 is not installed"


class _Unreadable(Exception):
    """A file that a record points to cannot be had."""


@lru_cache(1)
def _stored_code(folder: Path, case: Case, file: str | None) -> Code:
    """The list of words that a run stored, or the paper's code if it stored none."""
    if file is None:
        return Code(case)
    try:
        matrices = np.load(folder / file)["matrices"]
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        raise _Unreadable(f"{file} is missing or unreadable") from None
    if content_name(matrices.tobytes()) != Path(file).stem:
        raise InputError(f"{file} was altered")
    if matrices.dtype != np.uint16 or matrices.shape[1:] != (case.k, case.n) or matrices.max(initial=0) >= case.q:
        raise InputError(f"{file} is not a code for this case")
    return Code(case, matrices)


def _replay(folder: Path, record: Record, piece: Result) -> tuple[str, str]:
    claim, case = all_claims().get(record.claim), record.case
    if claim is None:
        return "undecided", "this release does not know the claim"
    try:
        subject = _stored_code(folder, case, piece.code_file) if claim.about_code else case
    except InputError as error:
        return "disagreed", str(error)
    except _Unreadable as error:
        return "undecided", str(error)
    if isinstance(subject, Code) and piece.fingerprint not in (None, subject.fingerprint):
        return "disagreed", "the stored code is not the one that was checked"
    reason = objection(claim, subject, piece.witness or {})
    return ("disagreed", reason) if reason else ("agreed", "")


def _of_built_in_claims(document: Document) -> list[Record]:
    """A user's conjecture is never run again."""
    own = {claim.id for claim in document.claims if claim.source == CONJECTURE} - all_claims().keys()
    return [record for record in document.results if record.claim not in own]


def witnesses(folder: Path, document: Document) -> Iterator[Finding]:
    for record in _of_built_in_claims(document):
        others = [piece for piece in record.pieces if piece.witness != record.witness]
        for result in [record, *others]:
            if result.witness:
                status, why = _replay(folder, record, result)
                yield Finding(status, f"the witness of {record.key}", why, record.key)


def queries(folder: Path, document: Document, seconds: float, jobs: int) -> Iterator[Finding]:
    local, solvers, installed = threading.local(), [], importlib.util.find_spec("cvc5") is not None

    def judge(query: StoredQuery) -> tuple[str, str]:
        if not (folder / query.file).is_file():
            return "undecided", "the file is missing"
        script = (folder / query.file).read_bytes()
        if content_name(script) != Path(query.file).stem:
            return "disagreed", "the file was altered"
        if not installed:
            return "undecided", NO_CVC5
        if not hasattr(local, "solver"):
            local.solver = solver.Solver("cvc5", seconds)
            solvers.append(local.solver)
        answer = local.solver.solve(script.decode(errors="replace"))
        if "unknown" in (answer.status, query.answer):
            return "undecided", answer.reason or "z3 gave no answer"
        if answer.status != query.answer:
            return "disagreed", f"z3 says {query.answer}, cvc5 says {answer.status}"
        return "agreed", ""

    tasks = [(record.key, query) for record in document.results for query in record.queries]
    pool = ThreadPoolExecutor(jobs)
    try:
        for (key, query), (status, why) in zip(tasks, pool.map(judge, [query for _, query in tasks]), strict=True):
            yield Finding(status, f"{query.file} ({key}: {query.name})", why, key)
    finally:
        pool.shutdown(cancel_futures=True)
        for each in solvers:
            each.close()


def _repeat(folder: Path, same_code: bool, seconds: float, record: Record) -> tuple[str, str]:
    """Run a record's checker again. Other code may honestly have asked other queries, or counted otherwise."""
    name, case, method = record.key
    claim, differs = all_claims().get(name), "disagreed" if same_code else "not compared"
    if claim is None or method not in claim.checkers:
        return differs, "this release does not have the checker"
    checker, solver.Z3.seconds = claim.checkers[method], seconds
    try:
        subject: Code | Case = case
        if method not in FOR_ALL_PARAMETERS:
            unlisted = claim.about_code and method != "sampled" and not listable(case.parameters)
            if unlisted or not claim.applies(case) or checker.cost(case) > checker.limits.asked:
                return differs, "this release does not admit the case"
            subject = _stored_code(folder, case, record.code_file) if claim.about_code else case
        if isinstance(subject, Code) and subject.fingerprint != record.fingerprint:
            return differs, "its fingerprint is neither that of the paper's code nor that of a stored list"
        pieces = split(Piece(name, case, method), checker)
        again = combine(record, [check(claim, piece, subject)[0] for piece in pieces])
    except InputError as error:
        return "disagreed", str(error)
    except Exception as error:
        return "undecided", f"{type(error).__name__}: {error}"[:300]
    if again.verdict not in DECIDED:
        return "disagreed" if again.verdict == "vacuous" else "undecided", f"it is now {again.verdict}"
    if again.verdict != record.verdict:
        return "disagreed", f"it is {again.verdict}, not {record.verdict}"
    if again.queries != record.queries:
        return differs, "its queries are not those that its claim and case give"
    if method == "proof" and again.details.get("statement") != record.details.get("statement"):
        return differs, "its statement is not the one that is proved"
    if again.checked != record.checked:
        return differs, f"its count is {again.checked}, not {record.checked}"
    return "agreed", ""


def to_repeat(document: Document, everything: bool) -> list[Record]:
    """The decided records that come from a solver, or all of them, smallest case first."""
    chosen = [r for r in _of_built_in_claims(document) if r.verdict in DECIDED and (everything or r.method in SOLVED)]
    return sorted(chosen, key=lambda record: record.case.order)


def repeated(folder: Path, document: Document, records: list[Record], seconds: float, jobs: int) -> Iterator[Finding]:
    repeat = partial(_repeat, folder, completeness.by_this_code(document.run), seconds)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))
    try:
        for record, future in zip(records, [pool.submit(repeat, record) for record in records], strict=True):
            try:
                status, why = future.result()
            except BrokenExecutor:
                status, why = "undecided", "a worker died"
            yield Finding(status, str(record.key), why, record.key)
    finally:
        pool.shutdown(cancel_futures=True)


def kernel(document: Document) -> Iterator[Finding]:
    """What coqchk says of the proofs, if the run has any."""
    proofs = [record.key for record in document.results if record.method == "proof" and record.verdict in DECIDED]
    if not proofs:
        return
    try:
        why = shipped_library().kernel_objection() or ""
        status = "disagreed" if why else "agreed"
    except CoqFailed as failure:
        status, why = "disagreed" if installed() and not isinstance(failure, CoqTooSlow) else "undecided", str(failure)
    yield from (Finding(status, f"coqchk on {key.claim}", why, key) for key in proofs)


def unconfirmed(document: Document, findings: dict[str, list[Finding]]) -> list[Record]:
    """A record is confirmed by its witness or by its repetition, if no other finding casts doubt on it."""
    doubted = {finding.key for some in findings.values() for finding in some if finding.status != "agreed"}
    backed = {finding.key for finding in findings["witnesses"] + findings["repeated"]} - doubted
    return [record for record in document.results if record.key not in backed or record.verdict not in DECIDED]
