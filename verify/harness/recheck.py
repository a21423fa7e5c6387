"""Confirming a stored run: witnesses in the reference arithmetic, solver queries by cvc5."""

import importlib.util
import threading
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from verify.errors import InputError
from verify.harness.case import Json
from verify.harness.claim import all_claims
from verify.harness.code import Code
from verify.harness.execute import content_name
from verify.harness.results import key, label, pieces_of
from verify.harness.witness import objection
from verify.smt.solver import Solver

NO_CVC5 = "cvc5 is not installed"


class Finding(NamedTuple):
    status: str  # agreed, disagreed or undecided
    what: str
    why: str = ""


def _replay(folder: Path, record: Json, piece: Json) -> tuple[str, str]:
    claim, case = all_claims().get(record["claim"]), key(record)[1]
    if claim is None:
        return "undecided", "this release does not know the claim"
    if piece["witness"] is None:
        return "disagreed", "it is refuted without a witness"
    try:
        if not claim.about_code:
            reason = objection(claim, case, piece["witness"])
        else:
            matrices = np.load(folder / piece["code_file"])["matrices"] if piece["code_file"] else None
            if matrices is not None and content_name(matrices.tobytes()) != Path(piece["code_file"]).stem:
                return "disagreed", f"{piece['code_file']} was altered"
            code = Code(case, matrices)
            if piece["fingerprint"] not in (None, code.fingerprint):
                return "disagreed", "the stored code is not the one that was checked"
            reason = objection(claim, code, piece["witness"])
    except InputError as error:
        return "disagreed", str(error)
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return "undecided", f"{piece['code_file']} is missing or unreadable"
    return ("disagreed", reason) if reason else ("agreed", "")


def witnesses(folder: Path, document: Json) -> Iterator[Finding]:
    for record in document["results"]:
        shown = [record] if record["witness"] or record["verdict"] == "refuted" else []
        others = [p for p in pieces_of(record) if p["witness"] and p["witness"] != record["witness"]]
        for piece in shown + others:
            status, why = _replay(folder, record, piece)
            yield Finding(status, f"the witness of {label(key(record))}", why)


def queries(folder: Path, document: Json, seconds: float, jobs: int) -> Iterator[Finding]:
    local, solvers, installed = threading.local(), [], importlib.util.find_spec("cvc5") is not None

    def ask(task: tuple[Json, Json | None]) -> Finding:
        record, query = task
        if query is None:
            return Finding("disagreed", label(key(record)), "its queries do not support the verdict")
        what = f"{query['file']} ({label(key(record))}: {query['name']})"
        if not (folder / query["file"]).is_file():
            return Finding("undecided", what, "the file is missing")
        script = (folder / query["file"]).read_bytes()
        if content_name(script) != Path(query["file"]).stem:
            return Finding("disagreed", what, "the file was altered")
        if not installed:
            return Finding("undecided", what, NO_CVC5)
        if not hasattr(local, "solver"):
            local.solver = Solver("cvc5", seconds)
            solvers.append(local.solver)
        answer = local.solver.solve(script.decode(errors="replace"))
        if "unknown" in (answer.status, query["answer"]):
            return Finding("undecided", what, answer.reason or "z3 gave no answer")
        if answer.status != query["answer"]:
            return Finding("disagreed", what, f"z3 says {query['answer']}, cvc5 says {answer.status}")
        return Finding("agreed", what)

    tasks: list[tuple[Json, Json | None]] = []
    for record in document["results"]:
        answers = [query["answer"] for query in record["queries"]]
        proof = record["verdict"] == "verified" and record["method"] in ("z3", "symbolic")
        if proof and answers != ["sat", "unsat"] * max(1, len(answers) // 2):
            tasks.append((record, None))
        tasks += [(record, query) for query in record["queries"]]
    pool = ThreadPoolExecutor(jobs)
    try:
        yield from pool.map(ask, tasks)
    finally:
        pool.shutdown(cancel_futures=True)
        for solver in solvers:
            solver.close()
