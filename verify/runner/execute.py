"""One piece of work, as a plain function from data to data."""

import base64
import hashlib
import io
import time
import traceback
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from verify.checking.claim import Claim
from verify.checking.code import Code
from verify.checking.outcome import Outcome, refuted
from verify.geometry.optimum import SearchTooLong
from verify.records.case import Case
from verify.records.values import FOR_ALL_PARAMETERS, PieceResult, StoredQuery
from verify.runner.catalogue import all_claims
from verify.runner.conjectures import as_claim
from verify.runner.plan import Piece
from verify.runner.user_files import Conjectures, Construction, UserFileError
from verify.runner.witness import confirmed, deficient_word

# The files that a result refers to, by their path in the run's folder, in base 64.
Files = dict[str, str]


@lru_cache(1)
def _code(case: Case, construction: Construction | None) -> Code | UserFileError:
    try:
        return Code(case, construction.matrices(case) if construction else None)
    except UserFileError as error:
        return error  # remembered, so that a hang is not waited for once for every claim


def content_name(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


@lru_cache(1)
def _code_file(code: Code) -> tuple[str, str]:
    """The list of words that was checked, so that `recheck` never has to run a construction."""
    assert code.matrices is not None
    buffer = io.BytesIO()
    np.savez_compressed(buffer, matrices=code.matrices)
    return f"codes/{content_name(code.matrices.tobytes())}.npz", base64.b64encode(buffer.getvalue()).decode()


def _outcome(claim: Claim, piece: Piece, subject: Code | Case) -> Outcome:
    if isinstance(subject, Code) and subject.deficient:
        return refuted(deficient_word, index=subject.deficient[0])
    checker = claim.checkers[piece.method]
    try:
        outcome = checker.function(subject, *([range(piece.start, piece.stop)] if checker.positions else []))
    except SearchTooLong as error:
        return Outcome("unknown", message=str(error))
    if piece.method == "sampled" and outcome.verdict == "verified":
        outcome.verdict = "unrefuted"
    return outcome


def check(claim: Claim, piece: Piece, subject: Code | Case) -> tuple[PieceResult, Files]:
    """Run the checker on this subject, and confirm any counterexample that it finds."""
    outcome, files, queries = _outcome(claim, piece, subject), {}, []
    for query in outcome.queries:
        path = f"queries/{content_name(query.script.encode())}.smt2"
        files[path] = base64.b64encode(query.script.encode()).decode()
        queries.append(StoredQuery(query.name, path, query.answer))
    result = piece.result(outcome.verdict, outcome.message)
    result = replace(result, checked=outcome.checked, details=outcome.details, queries=tuple(queries))
    if outcome.verdict == "refuted":
        assert outcome.counterexample
        result = replace(result, witness=confirmed(claim, subject, *outcome.counterexample))
        if result.witness is None:
            found = f"{outcome.counterexample[1]}"[:300]
            result = replace(
                result, verdict="error", message=f"the reference arithmetic rejects the counterexample {found}"
            )
    if isinstance(subject, Code) and subject.matrices is not None:
        result = replace(result, fingerprint=subject.fingerprint)
        if result.witness or subject.is_another_list:
            name, content = _code_file(subject)
            files[name] = content
            result = replace(result, code_file=name)
    return result, files


def run_piece(
    piece: Piece, construction: Construction | None = None, conjectures: Conjectures | None = None
) -> tuple[PieceResult, Files]:
    """Never raises: whatever goes wrong is the verdict `error`."""
    started, files = time.perf_counter(), Files()
    try:
        claim = all_claims().get(piece.claim) or as_claim(piece.claim, "", conjectures)
        needs_code = claim.about_code and piece.method not in FOR_ALL_PARAMETERS
        subject = _code(piece.case, construction) if needs_code else piece.case
        if isinstance(subject, UserFileError):
            result = piece.result("error", str(subject))
        else:
            result, files = check(claim, piece, subject)
            if construction and isinstance(subject, Code):
                result = replace(result, code=subject.facts)
    except UserFileError as error:
        result = piece.result("error", str(error))
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{'/'.join(Path(frame.filename).parts[-2:])}, line {frame.lineno}"
        result = piece.result("error", f"{place}: {type(error).__name__}: {error}"[:1000])
    return replace(result, seconds=round(time.perf_counter() - started, 3)), files
