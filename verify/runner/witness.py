"""Counterexamples: confirmed in the reference arithmetic before they are reported, and again by `recheck`."""

import inspect
import json
from typing import Any

from verify.checking.claim import Claim
from verify.checking.code import Code
from verify.checking.outcome import Witness
from verify.records.case import Json


def deficient_word(code: Code, index: int) -> Json | None:
    """Every claim about the code starts from words of dimension k, so this refutes them all."""
    word = code.word(index)
    if word.dim == code.k:
        return None
    return {"says": f"Codeword {index} has dimension {word.dim}, not k = {code.k}.", "codeword": word.rows}


def _plain(value: Any) -> Any:
    """As it would come back from JSON: numpy values and tuples cross neither processes nor files."""
    return json.loads(json.dumps(value, default=lambda item: item.tolist()))


def _kinds(claim: Claim) -> dict[str, Witness]:
    return {**claim.witnesses, "deficient-word": deficient_word} if claim.about_code else claim.witnesses


def confirmed(claim: Claim, subject: object, function: Witness, data: Json) -> Json | None:
    kind = {known: name for name, known in _kinds(claim).items()}[function]
    data = _plain(data)
    worked_out = function(subject, **data)
    return None if worked_out is None else _plain({"kind": kind, **worked_out, **data})


def objection(claim: Claim, subject: object, stored: Json) -> str | None:
    """Why a stored witness does not stand, or None if it does. Its sentence may be worded differently."""
    function = _kinds(claim).get(str(stored.get("kind")))
    if function is None:
        return f"this claim has no witness of the kind {stored.get('kind')!r}"
    try:
        names = list(inspect.signature(function).parameters)[1:]
        again = confirmed(claim, subject, function, {name: stored[name] for name in names})
    except (ValueError, TypeError, LookupError, ArithmeticError, StopIteration) as error:
        return f"it is malformed: {type(error).__name__}: {error}"
    if again is None:
        return "it is not a counterexample"
    wrong = [name for name in again if name != "says" and again[name] != stored.get(name)]
    return f"its {', '.join(wrong)} should be different" if wrong else None
