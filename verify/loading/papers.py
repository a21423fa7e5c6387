"""Files with `@claim` and `@construction`. None of what they declare may be passed over in silence."""

import array
import inspect
import traceback
import types
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from verify.algebra import GF, Field, Subspace
from verify.algebra.gf import as_field
from verify.algebra.values import (
    checked_matrix,
    chosen_field,
    field_of,
    given_codewords,
    is_truth_value,
    refuse_too_many_entries,
)
from verify.authoring.decorators import DECLARED, Declaration, arguments_for
from verify.authoring.forall import Forall, Tracer
from verify.authoring.formula import Formula
from verify.coding.code import Decoded, code_in
from verify.errors import DecodingFailure, InputError, shown
from verify.loading import wording
from verify.loading.assignment import ENTRIES, Assignment
from verify.loading.calling import Items, first_line, tried
from verify.records.case import Json, Values, values_of
from verify.records.json_conversion import to_plain
from verify.records.paper import Kind, Paper, StatedCase, StatedClaim

_KINDS = {"size": Kind.SIZE, "min_distance": Kind.DISTANCE, "maximal": Kind.MAXIMAL, "decoder": Kind.DECODER}
_METHODS = ("exhaustive", "z3")


def _is_the_files_own(assignment: Assignment, module: types.ModuleType, declaration: Declaration) -> bool:
    """It declares that itself, or imports it by name."""
    is_imported = any(value is declaration.decorated for value in vars(module).values())
    return declaration.file == assignment.snapshot.path or is_imported


def _line(assignment: Assignment, declaration: Declaration) -> int | None:
    return declaration.line if declaration.file == assignment.snapshot.path else None


def _id(declaration: Declaration) -> str:
    return declaration.name.replace("_", "-")


def _kinds(declaration: Declaration) -> dict[str, Kind]:
    """Its claims, by their ids."""
    if declaration.is_a_construction:
        return {f"{_id(declaration)}-{_KINDS[keyword]}": _KINDS[keyword] for keyword in declaration.keywords}
    uses_forall = "forall" in inspect.signature(declaration.function).parameters
    return {_id(declaration): Kind.FORALL if uses_forall else Kind.GENERATOR}


def declarations(assignment: Assignment, module: types.ModuleType) -> dict[str, Declaration]:
    """By their ids. A construction is also listed under the id of each of its claims."""
    found: dict[str, Declaration] = {}
    for declaration in DECLARED:
        if _is_the_files_own(assignment, module, declaration):
            for name in {_id(declaration), *_kinds(declaration)}:
                if found.setdefault(name, declaration) is not declaration:
                    assignment.fail(f"the id {name} is taken a second time", _line(assignment, declaration))
    return found


def remarks(assignment: Assignment, module: types.ModuleType) -> Json:
    """The names of what the file declares, of what only its modules do, and of constructions that state nothing."""
    own = [each for each in DECLARED if _is_the_files_own(assignment, module, each)]
    return {
        "declared": [each.name for each in own],
        "declared_elsewhere": [each.name for each in DECLARED if each not in own],
        "without_claims": [each.name for each in own if not _kinds(each)],
    }


def _refuse_missing_values(function: Any, what: str, names: Iterable[str], skip: int = 0) -> None:
    parameters = list(inspect.signature(function).parameters.values())
    if len(parameters) < skip:
        raise InputError(f"{what} must take the received space first")
    for parameter in parameters[skip:]:
        is_starred = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        if parameter.default is parameter.empty and not is_starred and parameter.name not in names:
            raise InputError(f"{what} lists {parameter.name}, but a case has no value of that name")


def _refuse_ill_formed(declaration: Declaration) -> None:
    uses_forall = Kind.FORALL in _kinds(declaration).values()
    for case in declaration.cases:
        _refuse_missing_values(declaration.function, declaration.name, [*case, *["forall"] * uses_forall])
        for keyword, value in declaration.keywords.items():
            if callable(value):
                _refuse_missing_values(value, f"{keyword}= of {declaration.name}", case, skip=keyword == "decoder")
        if uses_forall and "q" not in case:
            raise InputError(f"forall works over GF(q), so each case of {declaration.name} needs a q")
    possible = _METHODS if uses_forall else _METHODS[:1]
    methods = declaration.keywords.get("methods", possible)
    if not methods or any(method not in possible for method in methods):
        raise InputError(f"methods= of {declaration.name} may have {' and '.join(possible)}, not {shown(methods)}")
    fails = declaration.keywords.get("fails")
    if isinstance(fails, list) and (strange := [case for case in fails if case not in declaration.cases]):
        raise InputError(f"fails= of {declaration.name} has {shown(strange[0])}, which is not among its cases")


def _stated_value(declaration: Declaration, keyword: str, case: dict[str, int]) -> Any:
    value = declaration.keywords.get(keyword)
    return value(**arguments_for(value, case)) if callable(value) else value


def _stated_truth(declaration: Declaration, keyword: str, case: dict[str, int]) -> bool:
    value = _stated_value(declaration, keyword, case)
    if not is_truth_value(value):
        raise InputError(f"{keyword}= gives {shown(value)}, not True or False")
    return bool(value)


def _stated_number(declaration: Declaration, keyword: str, case: dict[str, int]) -> int:
    """A quotient such as (q**n - 1) / (q**k - 1) is a float, and is taken where that is exact."""
    value = _stated_value(declaration, keyword, case)
    is_whole = hasattr(value, "__index__") or getattr(value, "denominator", None) == 1
    if is_truth_value(value) or not (is_whole or (isinstance(value, float) and value.is_integer())):
        raise InputError(f"{keyword}= gives {shown(value)}, not an integer")
    return max(-(1 << 62), min(int(value), 1 << 62))  # no code comes near either


def _fails(declaration: Declaration, case: dict[str, int]) -> bool:
    fails = declaration.keywords.get("fails", [])
    return case in fails if isinstance(fails, list) else _stated_truth(declaration, "fails", case)


def _traced(function: Callable[..., Any], case: dict[str, int]) -> Formula:
    tracer = Tracer(GF(case["q"]))
    returned = function(**arguments_for(function, case | {"forall": Forall(tracer)}))
    if inspect.isgenerator(returned):
        raise InputError("a claim with forall returns one truth value, and does not yield")
    return tracer.formula(returned)


def _stated(declaration: Declaration, kind: Kind, values: Values) -> StatedCase:
    case = dict(values)
    stated = StatedCase(values, fails=_fails(declaration, case))
    if kind == Kind.FORALL:
        return replace(stated, formula=_traced(declaration.function, case))
    if kind != Kind.GENERATOR and "size" in declaration.keywords:  # also for the others, whose limits follow from it
        stated = replace(stated, size=_stated_number(declaration, "size", case))
    if kind in (Kind.DISTANCE, Kind.MAXIMAL) and "min_distance" in declaration.keywords:
        stated = replace(stated, distance=_stated_number(declaration, "min_distance", case))
    if kind == Kind.MAXIMAL:
        stated = replace(stated, maximal=_stated_truth(declaration, "maximal", case))
    return stated


def _stated_or_error(assignment: Assignment, declaration: Declaration, kind: Kind, values: Values) -> StatedCase:
    """What goes wrong in one case is the verdict `error` there, and leaves the others alone."""
    try:
        return _stated(declaration, kind, values)
    except Exception as error:
        line = assignment.innermost_line(traceback.extract_tb(error.__traceback__))
        if line is None and kind == Kind.FORALL:
            line = wording.last_line(assignment.snapshot, declaration.function)
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return StatedCase(values, error=assignment.message(cause, line or _line(assignment, declaration)))


def _selected_cases(declaration: Declaration, names: tuple[str, ...], given: list[Json]) -> list[Values]:
    """Of the cases that `--case` gives, a claim takes those that have all its names."""
    cases = declaration.cases
    if given:
        cases = [{name: case[name] for name in names} for case in given if case.keys() >= set(names)]
    return sorted(set(map(values_of, cases)))


def _claims(assignment: Assignment, declaration: Declaration) -> Iterable[StatedClaim]:
    snapshot = assignment.snapshot
    wanted = assignment.details["claims"]
    names = tuple(name for name, _ in values_of({name: 0 for case in declaration.cases for name in case}))
    cases = _selected_cases(declaration, names, assignment.details["cases"])
    docstring = wording.docstring(snapshot, declaration.function)
    for name, kind in _kinds(declaration).items():
        is_selected = not wanted or name in wanted or _id(declaration) in wanted
        yield StatedClaim(
            id=name,
            kind=kind,
            statement=docstring,
            source=declaration.source,
            place=f"{snapshot.relative(declaration.file)}:{declaration.line}",
            python=wording.python_of(snapshot, declaration),
            construction=_id(declaration) if declaration.is_a_construction else "",
            methods=tuple(declaration.keywords.get("methods", ())),
            names=names,
            cases=tuple(_stated_or_error(assignment, declaration, kind, values) for values in cases if is_selected),
        )


def stated_paper(assignment: Assignment, module: types.ModuleType) -> Json:
    claims: list[StatedClaim] = []
    for declaration in dict.fromkeys(declarations(assignment, module).values()):
        try:
            _refuse_ill_formed(declaration)
        except InputError as fault:
            assignment.fail(str(fault), _line(assignment, declaration))
        claims += _claims(assignment, declaration)
    return to_plain(Paper(*wording.title_and_abstract(assignment.snapshot), tuple(claims)))


def _asked_for(assignment: Assignment, module: types.ModuleType) -> Declaration:
    declaration = declarations(assignment, module).get(assignment.details["id"])
    if declaration is None:
        assignment.fail("does not declare the same claims every time that it is loaded")
    return declaration


def _called(assignment: Assignment, declaration: Declaration, wanted: str) -> Items:
    function = declaration.function
    returned = function(**arguments_for(function, assignment.details["case"]))
    return Items(assignment, function, returned, wanted)


def try_claim(assignment: Assignment, module: types.ModuleType) -> Json:
    return tried(_called(assignment, _asked_for(assignment, module), wanted="a truth value and a description"))


def _collected(codewords: Items, asked: Field | int | None) -> tuple[Field, int, list[int], "array.array[int]"]:
    """The field, the length, the number of rows of each codeword, and all entries."""
    entries = array.array("H")
    heights: list[int] = []
    n = 0
    for index, (rows, own) in enumerate(given_codewords(codewords)):
        name = f"codeword {index}"
        if asked is None and own is None:
            raise InputError("the field is not known: give the case a q, or give codewords that know their field")
        asked = chosen_field(asked or own, own, name) if own else asked
        n = n or (len(rows[0]) if rows else 0)
        for row in checked_matrix(as_field(asked), rows, n, name):  # type: ignore[arg-type]
            entries.extend(row)
        heights.append(len(rows))
    if asked is None or not n:
        raise InputError("it gives no codeword" if not heights else "it gives only the zero space")
    refuse_too_many_entries(len(heights) * max(heights) * n)
    return as_field(asked), n, heights, entries


def build(assignment: Assignment, module: types.ModuleType) -> Json:
    """The entries go to their file, row by row. The answer says how to read them."""
    codewords = _called(assignment, _asked_for(assignment, module), wanted="matrices, or return a list of them")
    asked = assignment.details["case"].get("q")
    try:
        if own := field_of(codewords.returned, "the code"):
            asked = chosen_field(asked or own, own, "the code")
        if (code := code_in(codewords.returned)) is not None:
            field = chosen_field(asked or code.field, code.field, "the code")
            n, heights, entries = code.n, [code.k] * code.size, code.array
        else:
            field, n, heights, entries = _collected(codewords, asked)  # type: ignore[assignment]
    except InputError as fault:
        line = assignment.innermost_line(traceback.extract_tb(fault.__traceback__))
        assignment.fail(str(fault), line or codewords.line)
    assignment.write(ENTRIES, entries.tobytes())
    return {"q": field.q, "modulus": field.modulus, "n": n, "heights": heights}


def _answer_of(decoder: Callable[..., Any], received: Subspace, arguments: Json) -> Any:
    """A decoder may also answer as those of the library do."""
    try:
        answer = decoder(received, **arguments)
    except DecodingFailure:
        return None
    return answer.codeword if isinstance(answer, Decoded) else answer


def try_decoder(assignment: Assignment, module: types.ModuleType) -> Json:
    """The entries are reduced echelon forms: for each space its rows, then the k of its codeword.

    The answer has how many were decoded rightly, as `checked`, and the wrong `answer` after them if there is one.
    """
    details = assignment.details
    decoder = _asked_for(assignment, module).keywords["decoder"]
    first_parameter = next(iter(inspect.signature(decoder).parameters))
    case = {name: value for name, value in details["case"].items() if name != first_parameter}
    arguments = arguments_for(decoder, case, skip=1)
    field = GF(details["q"], details["modulus"])
    height, k, n = details["height"], details["k"], details["n"]
    entries = array.array("H", Path(assignment.folder, ENTRIES).read_bytes())
    checked = 0
    for start in range(0, len(entries), (height + k) * n):
        rows = [entries[first : first + n].tolist() for first in range(start, start + (height + k) * n, n)]
        received = Subspace.of_echelon_form(field, n, list(filter(any, rows[:height])))
        answer = _answer_of(decoder, received, arguments)
        try:
            spanned = None if answer is None else Subspace.span(field, n, answer, "the decoder's answer").rows
        except InputError as fault:
            assignment.fail(f"{fault}; a decoder returns rows or None", first_line(assignment, decoder))
        if spanned != rows[height:]:
            return {"checked": checked, "answer": spanned}
        checked += 1
    return {"checked": checked}
