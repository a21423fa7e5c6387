"""Witnesses in the reference arithmetic, queries by cvc5, and proofs by Coq's separate checker."""

import importlib.util
import queue
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path

from verify.checking.claim import Claim
from verify.checking.constructions import Built
from verify.coq.installation import CoqFailed, CoqTooSlow, CoqUnusable
from verify.coq.library import shipped_library
from verify.errors import InputError
from verify.records.paper import Kind
from verify.records.schema import (
    CONJECTURE,
    DECIDED,
    OWN_PAPER_FORMAT,
    Document,
    Key,
    Method,
    Record,
    Result,
    StoredQuery,
    joined_paper,
)
from verify.runner.execute import objection
from verify.runner.own_papers import OwnClaim, own_claims
from verify.runner.papers import all_claims
from verify.runner.rechecking.findings import Finding, Status
from verify.runner.stored_lists import Unreadable, content_name, stored_code, stored_listed
from verify.runner.workers import Advance
from verify.smt.solver import Solver

NO_CVC5 = "cvc5 is not installed"

Judgement = tuple[Status, str]  # with the reason, unless it is agreement


def own_claims_of(document: Document) -> dict[str, OwnClaim]:
    """Those of a user's paper, as the run has stored them."""
    paper = joined_paper(document.run.selections) if document.run else None
    return own_claims(paper) if paper else {}


def conjecture_ids(document: Document) -> set[str]:
    """With those of the other generators, which are like them."""
    if document.format == OWN_PAPER_FORMAT:
        return {name for name, own in own_claims_of(document).items() if own.stated.kind == Kind.GENERATOR}
    return {claim.id for claim in document.claims if claim.source == CONJECTURE} - all_claims().keys()


_stored_code = lru_cache(1)(stored_code)  # the witnesses of one case come together


def _subject(folder: Path, key: Key, result: Result, claim: Claim, own: OwnClaim | None) -> tuple[object, str | None]:
    """With the fingerprint of its code, if it has one."""
    if own is None:
        code = _stored_code(folder, key.case, result.code_file) if claim.about_code else None
        return (key.case, None) if code is None else (code, code.fingerprint)
    if key.case not in own.cases:
        raise InputError("the stored paper does not have its case")
    if not own.stated.construction:
        return own.cases[key.case].formula, None
    listed = stored_listed(folder, result.code_file)
    return Built(listed, own.cases[key.case]), listed.fingerprint


def _replayed(folder: Path, key: Key, result: Result, claim: Claim | None, own: OwnClaim | None) -> Judgement:
    if claim is None:
        return Status.UNDECIDED, "this release does not know the claim"
    try:
        subject, fingerprint = _subject(folder, key, result, claim, own)
    except InputError as error:
        return Status.DISAGREED, str(error)
    except Unreadable as error:
        return Status.UNDECIDED, str(error)
    if fingerprint and result.fingerprint not in (None, fingerprint):
        return Status.DISAGREED, "the stored code is not the one that was checked"
    if reason := objection(claim, subject, result.witness or {}):
        return Status.DISAGREED, reason
    return Status.AGREED, ""


def claims_known(document: Document) -> dict[str, Claim]:
    """A user's paper is never mixed up with the built-in one, whatever its ids."""
    if document.format == OWN_PAPER_FORMAT:
        return {name: own.claim for name, own in own_claims_of(document).items()}
    return all_claims()


def _with_witnesses(record: Record) -> list[Result]:
    others = [piece for piece in record.pieces if piece.witness != record.witness]
    return [result for result in [record, *others] if result.witness]


def witnesses(folder: Path, document: Document) -> Iterator[Finding]:
    """Only a user's function could judge the witness of a conjecture, and that is never run again."""
    conjectures = conjecture_ids(document)
    claims = claims_known(document)
    own = own_claims_of(document)
    for record in document.results:
        if record.claim not in conjectures:
            for result in _with_witnesses(record):
                status, why = _replayed(folder, record.key, result, claims.get(record.claim), own.get(record.claim))
                yield Finding(status, f"the witness of {record.key}", why, record.key)


def _solved_again(folder: Path, query: StoredQuery, solver: Solver) -> Judgement:
    file = folder / query.file
    if not file.is_file():
        return Status.UNDECIDED, "the file is missing"
    script = file.read_bytes()
    if content_name(script) != file.stem:
        return Status.DISAGREED, "the file was altered"
    if importlib.util.find_spec("cvc5") is None:
        return Status.UNDECIDED, NO_CVC5
    answer = solver.solve(script.decode(errors="replace"))
    if "unknown" in (answer.status, query.answer):
        return Status.UNDECIDED, answer.reason or "z3 gave no answer"
    if answer.status != query.answer:
        return Status.DISAGREED, f"z3 says {query.answer}, cvc5 says {answer.status}"
    return Status.AGREED, ""


def queries(
    folder: Path, document: Document, seconds: float, jobs: int, advance: Advance = lambda label: None
) -> list[Finding]:
    solvers = [Solver("cvc5", seconds) for _ in range(jobs)]
    idle: queue.SimpleQueue[Solver] = queue.SimpleQueue()
    for solver in solvers:
        idle.put(solver)

    def judge(key: Key, query: StoredQuery) -> Finding:
        solver = idle.get()
        try:
            status, why = _solved_again(folder, query, solver)
        finally:
            idle.put(solver)
        return Finding(status, f"{query.file} ({key}: {query.name})", why, key)

    pool = ThreadPoolExecutor(jobs)
    findings = []
    try:
        relied_on = [record for record in document.results if not record.settled_by]
        tasks = [pool.submit(judge, record.key, query) for record in relied_on for query in record.queries]
        for task in tasks:
            findings.append(task.result())
            advance(findings[-1].status)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for solver in solvers:
            solver.retire()
    return findings


def _compiled_proofs_checked() -> Judgement:
    try:
        reason = shipped_library().kernel_objection()
    except (CoqTooSlow, CoqUnusable) as failure:
        return Status.UNDECIDED, str(failure)
    except CoqFailed as failure:
        return Status.DISAGREED, str(failure)
    return (Status.DISAGREED, reason) if reason else (Status.AGREED, "")


def proofs(document: Document) -> list[Finding]:
    """What coqchk says of the proofs, if the run has any."""
    keys = [record.key for record in document.results if record.method == Method.PROOF and record.verdict in DECIDED]
    if not keys:
        return []
    status, why = _compiled_proofs_checked()
    return [Finding(status, f"coqchk on {key.claim}", why, key) for key in keys]
