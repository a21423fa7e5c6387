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

from verify.codes.construction import listable
from verify.errors import InputError
from verify.harness import completeness
from verify.harness.audit import SOLVED, Finding
from verify.harness.case import Case, Json
from verify.harness.claim import all_claims
from verify.harness.code import Code
from verify.harness.execute import check, content_name
from verify.harness.outcome import DECIDED
from verify.harness.plan import Piece, split
from verify.harness.results import combine, key, label, pieces_of
from verify.harness.witness import objection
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


def _replay(folder: Path, record: Json, piece: Json) -> tuple[str, str]:
    claim, case = all_claims().get(record["claim"]), key(record)[1]
    if claim is None:
        return "undecided", "this release does not know the claim"
    try:
        subject = _stored_code(folder, case, piece["code_file"]) if claim.about_code else case
    except InputError as error:
        return "disagreed", str(error)
    except _Unreadable as error:
        return "undecided", str(error)
    if isinstance(subject, Code) and piece["fingerprint"] not in (None, subject.fingerprint):
        return "disagreed", "the stored code is not the one that was checked"
    reason = objection(claim, subject, piece["witness"])
    return ("disagreed", reason) if reason else ("agreed", "")


def witnesses(folder: Path, document: Json) -> Iterator[Finding]:
    for record in document["results"]:
        shown = [record] if record["witness"] else []
        others = [p for p in pieces_of(record) if p["witness"] and p["witness"] != record["witness"]]
        for piece in shown + others:
            status, why = _replay(folder, record, piece)
            yield Finding(status, f"the witness of {label(key(record))}", why, key(record))


def queries(folder: Path, document: Json, seconds: float, jobs: int) -> Iterator[Finding]:
    local, solvers, installed = threading.local(), [], importlib.util.find_spec("cvc5") is not None

    def judge(query: Json) -> tuple[str, str]:
        if not (folder / query["file"]).is_file():
            return "undecided", "the file is missing"
        script = (folder / query["file"]).read_bytes()
        if content_name(script) != Path(query["file"]).stem:
            return "disagreed", "the file was altered"
        if not installed:
            return "undecided", NO_CVC5
        if not hasattr(local, "solver"):
            local.solver = solver.Solver("cvc5", seconds)
            solvers.append(local.solver)
        answer = local.solver.solve(script.decode(errors="replace"))
        if "unknown" in (answer.status, query["answer"]):
            return "undecided", answer.reason or "z3 gave no answer"
        if answer.status != query["answer"]:
            return "disagreed", f"z3 says {query['answer']}, cvc5 says {answer.status}"
        return "agreed", ""

    tasks = [(key(record), query) for record in document["results"] for query in record["queries"]]
    pool = ThreadPoolExecutor(jobs)
    try:
        for (place, query), (status, why) in zip(tasks, pool.map(judge, [query for _, query in tasks]), strict=True):
            yield Finding(status, f"{query['file']} ({label(place)}: {query['name']})", why, place)
    finally:
        pool.shutdown(cancel_futures=True)
        for each in solvers:
            each.close()


def _repeat(folder: Path, same_code: bool, seconds: float, record: Json) -> tuple[str, str]:
    """Run a record's checker again. Other code may honestly have asked other queries, or counted otherwise."""
    name, case, method = key(record)
    claim, differs = all_claims().get(name), "disagreed" if same_code else "not compared"
    if claim is None or method not in claim.checkers:
        return differs, "this release does not have the checker"
    checker, solver.Z3.seconds = claim.checkers[method], seconds
    try:
        subject: Code | Case = case
        if method != "symbolic":
            unlisted = claim.about_code and method != "sampled" and not listable(case.t)
            if unlisted or not claim.applies(case) or checker.cost(case) > checker.limits.asked:
                return differs, "this release does not admit the case"
            subject = _stored_code(folder, case, record["code_file"]) if claim.about_code else case
        if isinstance(subject, Code) and subject.fingerprint != record["fingerprint"]:
            return differs, "its fingerprint is neither that of the paper's code nor that of a stored list"
        pieces = split(Piece(name, case, method), checker)
        again = combine(record, [check(piece, subject)[0] for piece in pieces])
    except InputError as error:
        return "disagreed", str(error)
    except Exception as error:
        return "undecided", f"{type(error).__name__}: {error}"[:300]
    if again["verdict"] not in DECIDED:
        return "disagreed" if again["verdict"] == "vacuous" else "undecided", f"it is now {again['verdict']}"
    if again["verdict"] != record["verdict"]:
        return "disagreed", f"it is {again['verdict']}, not {record['verdict']}"
    if again["queries"] != record["queries"]:
        return differs, "its queries are not those that its claim and case give"
    if again["checked"] != record["checked"]:
        return differs, f"its count is {again['checked']}, not {record['checked']}"
    return "agreed", ""


def to_repeat(document: Json, everything: bool) -> list[Json]:
    """The decided records that come from a solver, or all of them, smallest case first."""
    chosen = [r for r in document["results"] if r["verdict"] in DECIDED and (everything or r["method"] in SOLVED)]
    return sorted(chosen, key=lambda record: key(record)[1].order)


def repeated(folder: Path, document: Json, records: list[Json], seconds: float, jobs: int) -> Iterator[Finding]:
    repeat = partial(_repeat, folder, completeness.by_this_code(document), seconds)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))
    try:
        for record, future in zip(records, [pool.submit(repeat, record) for record in records], strict=True):
            try:
                yield Finding.about(key(record), *future.result())
            except BrokenExecutor:
                yield Finding.about(key(record), "undecided", "a worker died")
    finally:
        pool.shutdown(cancel_futures=True)


def unconfirmed(document: Json, findings: dict[str, list[Finding]]) -> list[Json]:
    """A record is confirmed by its witness or by its repetition, if no other finding casts doubt on it."""
    doubted = {finding.place for some in findings.values() for finding in some if finding.status != "agreed"}
    backed = {finding.place for finding in findings["witnesses"] + findings["repeated"]} - doubted
    return [record for record in document["results"] if key(record) not in backed or record["verdict"] not in DECIDED]
