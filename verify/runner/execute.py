"""One piece of work, as a plain function from data to data.

A counterexample is confirmed in the reference arithmetic before it is reported, and again by `recheck`.
"""

import base64
import inspect
import json
import time
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from verify.checking.claim import Claim, Counterexample, Outcome, Witness, public_name, refuted, unknown
from verify.checking.code import Code
from verify.checking.constructions import Built, Listed
from verify.errors import is_tool_failure, shown
from verify.geometry.optimum import SearchTooLong
from verify.records.case import Case, Json
from verify.records.paper import StatedCase
from verify.records.schema import CONJECTURE, FOR_ALL_PARAMETERS, Method, PieceResult, StoredQuery, Verdict
from verify.runner.own_papers import OwnClaim
from verify.runner.papers import all_claims, as_claim
from verify.runner.plan import Piece
from verify.runner.stored_lists import StoredLists, content_name, file_of_listed, list_file, stored_code, stored_listed
from verify.runner.user_files import Conjectures, Construction, PaperFile, UserFileError


def deficient_word(code: Code, index: int) -> Json | None:
    """Every claim about the code starts from codewords of dimension k, so this refutes them all."""
    codeword = code.codeword(index)
    if codeword.dim == code.k:
        return None
    return {"says": f"Codeword {index} has dimension {codeword.dim}, not k = {code.k}.", "codeword": codeword.rows}


def _plain(value: Any) -> Any:
    """As it would come back from JSON: numpy values and tuples cross neither processes nor files."""
    return json.loads(json.dumps(value, default=lambda item: item.tolist()))


def _kinds(claim: Claim) -> dict[str, Witness]:
    if claim.about_code:
        return claim.witnesses | {public_name(deficient_word): deficient_word}
    return claim.witnesses


def confirmed(claim: Claim, subject: object, counterexample: Counterexample) -> Json | None:
    """The witness as it is stored, or None if the reference arithmetic does not bear it out."""
    names = {function: name for name, function in _kinds(claim).items()}
    if counterexample.witness not in names:
        raise TypeError(f"{counterexample.witness.__name__} is not a witness of the claim {claim.id}")
    data = _plain(counterexample.data)
    worked_out = counterexample.witness(subject, **data)
    if worked_out is None:
        return None
    if not isinstance(worked_out, dict) or "says" not in worked_out:
        raise TypeError(f"a witness must return None, or a dict that `says` what is wrong, not {shown(worked_out)}")
    return _plain({"kind": names[counterexample.witness], **worked_out, **data})


def _arguments_in(stored: Json, function: Witness) -> Json:
    _, *parameters = inspect.signature(function).parameters.values()
    if any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters):
        return {name: value for name, value in stored.items() if name not in ("kind", "says")}
    return {parameter.name: stored[parameter.name] for parameter in parameters}


def objection(claim: Claim, subject: object, stored: Json) -> str | None:
    """Why a stored witness does not stand, or None if it does. Its sentence may be worded differently."""
    function = _kinds(claim).get(str(stored.get("kind")))
    if function is None:
        return f"this claim has no witness of the kind {stored.get('kind')!r}"
    try:
        again = confirmed(claim, subject, Counterexample(function, _arguments_in(stored, function)))
    except (ValueError, TypeError, LookupError, ArithmeticError, StopIteration) as error:
        return f"it is malformed: {type(error).__name__}: {error}"
    if again is None:
        return "it is not a counterexample"
    wrong = [name for name in again if name != "says" and again[name] != stored.get(name)]
    return f"its {', '.join(wrong)} should be different" if wrong else None


OwnCode = Construction | StoredLists | None  # where the codewords come from, if they are not the paper's


class Done(NamedTuple):
    """A result, and the files that it refers to: by their paths in the run's folder, in base 64."""

    result: PieceResult
    files: dict[str, str]


class _Built(NamedTuple):
    """A user's code as it was given, and the data files that were read for it."""

    code: Code
    inputs: Json


@lru_cache(1)
def _built_or_error(case: Case, construction: Construction) -> _Built | UserFileError:
    try:
        matrices, inputs = construction.built(case)
    except UserFileError as error:
        return error  # remembered, so that a hang is not waited for once for every claim
    return _Built(Code(case, matrices), inputs)


def built(case: Case, construction: Construction) -> _Built:
    found = _built_or_error(case, construction)
    if isinstance(found, UserFileError):
        raise UserFileError(str(found))
    return found


@lru_cache(1)
def listed_code(case: Case, folder: str = "", name: str | None = None) -> Code:
    """One that a run has stored, or the paper's."""
    return stored_code(Path(folder), case, name)


def _breach(outcome: object) -> str | None:
    """How what a checker returned falls outside the protocol of `verified`, `refuted` and `unknown`."""
    if not isinstance(outcome, Outcome):
        return f"{shown(outcome)}, which is no Outcome"
    if outcome.verdict not in list(Verdict) or outcome.verdict in (Verdict.UNREFUTED, Verdict.NOT_RUN):
        return f"the verdict {outcome.verdict}, which is not a checker's to give"
    if type(outcome.checked) is not int or outcome.checked < (outcome.verdict == Verdict.VERIFIED):
        return f"{outcome.verdict} with the count {shown(outcome.checked)}"
    if isinstance(outcome.counterexample, Counterexample) != (outcome.verdict == Verdict.REFUTED):
        return f"{outcome.verdict} {'with' if outcome.counterexample else 'without'} a counterexample"
    return None


def _outcome(claim: Claim, piece: Piece, subject: object) -> Outcome:
    if isinstance(subject, Code) and subject.first_deficient is not None:
        return refuted(deficient_word, index=subject.first_deficient)
    checker = claim.checkers[piece.method]
    arguments = [range(piece.start, piece.stop)] if checker.positions else []
    try:
        outcome = checker.function(subject, *arguments)
    except SearchTooLong as error:
        return unknown(str(error))
    if breach := _breach(outcome):
        return Outcome(Verdict.ERROR, message=f"the checker returned {breach}")
    if piece.method == Method.SAMPLED and outcome.verdict == Verdict.VERIFIED:
        return replace(outcome, verdict=Verdict.UNREFUTED)
    return outcome


def with_its_code(done: Done, code: Code, is_own: bool) -> Done:
    """The result with what it says of the code: the fingerprint, the list if needed, and what a user's code is."""
    if code.matrices is None:
        return done
    result = replace(done.result, fingerprint=code.fingerprint, code=code.facts if is_own else None, code_file=None)
    if not (result.witness or code.is_another_list):
        return Done(result, done.files)
    file = list_file(code)
    return Done(replace(result, code_file=file.name), done.files | {file.name: file.content})


def check(claim: Claim, piece: Piece, subject: object) -> Done:
    """Run the checker on this subject, and confirm any counterexample that it finds."""
    outcome = _outcome(claim, piece, subject)
    files = {}
    queries = []
    for query in outcome.queries:
        script = query.script.encode()
        path = f"queries/{content_name(script)}.smt2"
        files[path] = base64.b64encode(script).decode()
        queries.append(StoredQuery(query.name, path, query.answer))
    result = replace(
        piece.result(Verdict(outcome.verdict), outcome.message),
        checked=outcome.checked,
        details=json.loads(json.dumps(outcome.details)),  # as they will be stored, if they can be
        queries=tuple(queries),
        inputs=outcome.inputs,
    )
    if outcome.counterexample:
        result = replace(result, witness=confirmed(claim, subject, outcome.counterexample))
        if result.witness is None:
            message = f"the reference arithmetic rejects the counterexample {str(outcome.counterexample.data)[:300]}"
            result = replace(result, verdict=Verdict.ERROR, message=message)
    return Done(result, files)


def _on_a_construction(claim: Claim, piece: Piece, construction: Construction) -> Done:
    """A result must not depend on the order in which a construction gives its codewords, so they are put in order.

    But a witness names codewords by their places, and a conjecture may. Those get the list as it was given.
    """
    given, inputs = built(piece.case, construction)
    code = given if claim.source == CONJECTURE else given.in_standard_order
    done = check(claim, piece, code)
    if done.result.witness and code is not given:
        as_given = check(claim, piece, given)
        if as_given.result.witness:
            code = given
            done = as_given
    done = with_its_code(done, code, is_own=True)
    return Done(replace(done.result, inputs=inputs | done.result.inputs), done.files)


def _attempt(piece: Piece, own: OwnCode, conjectures: Conjectures | None) -> Done:
    claim = all_claims().get(piece.claim) or as_claim(piece.claim, "", conjectures)
    if not claim.about_code or piece.method in FOR_ALL_PARAMETERS:
        return check(claim, piece, piece.case)
    if isinstance(own, Construction):
        return _on_a_construction(claim, piece, own)
    code = listed_code(piece.case, own.folder, own.names.get(piece.id)) if own else listed_code(piece.case)
    return with_its_code(check(claim, piece, code), code, is_own=own is not None)


@lru_cache(2)
def _listed_or_error(file: PaperFile, construction: str, case: Case, size: int) -> tuple[Listed, Json] | UserFileError:
    try:
        return file.built(construction, case, size)
    except UserFileError as error:
        return error


def listed_by(file: PaperFile, construction: str, stated: StatedCase) -> tuple[Listed, Json]:
    """The code of a `@construction`, and the data files that were read for it."""
    found = _listed_or_error(file, construction, stated.case, stated.size or 0)
    if isinstance(found, UserFileError):
        raise UserFileError(str(found))
    return found


def _in_a_paper(piece: Piece, own: OwnClaim, source: PaperFile | StoredLists) -> Done:
    stated = own.cases[piece.case]
    if stated.error:
        raise UserFileError(stated.error)
    if not own.stated.construction:
        return check(own.claim, piece, stated.formula or piece.case)
    if isinstance(source, PaperFile):
        listed, inputs = listed_by(source, own.stated.construction, stated)
    else:
        listed, inputs = stored_listed(Path(source.folder), source.names[piece.id]), {}
    result, files = check(own.claim, piece, Built(listed, stated))
    file = file_of_listed(listed)
    about_the_code = {"fingerprint": listed.fingerprint, "listed": listed.facts, "code_file": file.name}
    return Done(replace(result, inputs=inputs | result.inputs, **about_the_code), files | {file.name: file.content})  # type: ignore[arg-type]


def _place_and_cause(error: Exception) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    file = "/".join(Path(frame.filename).parts[-2:])
    return f"{file}, line {frame.lineno}: {type(error).__name__}: {error}"[:1000]


def _whatever_happens(piece: Piece, attempt: Callable[[], Done]) -> Done:
    """Whatever goes wrong is the verdict `error`, unless the machine is at fault. Only then does this raise."""
    started = time.perf_counter()
    try:
        done = attempt()
    except UserFileError as error:
        done = Done(piece.result(Verdict.ERROR, str(error)), {})
    except Exception as error:
        if is_tool_failure(error):
            raise
        done = Done(piece.result(Verdict.ERROR, _place_and_cause(error)), {})
    seconds = round(time.perf_counter() - started, 3)
    return Done(replace(done.result, seconds=seconds), done.files)


def run_piece(piece: Piece, own: OwnCode = None, conjectures: Conjectures | None = None) -> Done:
    """One of the built-in paper, or of a conjecture."""
    return _whatever_happens(piece, lambda: _attempt(piece, own, conjectures))


def run_piece_of_a_paper(piece: Piece, own: OwnClaim, source: PaperFile | StoredLists) -> Done:
    """`source` gives the codes of its constructions."""
    return _whatever_happens(piece, lambda: _in_a_paper(piece, own, source))
