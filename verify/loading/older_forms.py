"""Files with a function `codewords`, or with functions `conjecture_*`. None may be passed over in silence."""

import array
import gc
import inspect
import types
from collections import UserDict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from verify.algebra import GF, gf
from verify.errors import InputError
from verify.loading.assignment import ENTRIES, Assignment
from verify.loading.calling import Items, entries_of, first_line, tried
from verify.loading.conjectured_code import code_for_a_conjecture

PREFIX = "conjecture_"
_MOST_PARTS = 10_000


def _parts(function: object) -> list[object]:
    """A function with all that it holds, such as its code, and a function that it wraps."""
    found = [function]
    seen = {id(function)}
    for part in found:
        shared = (part.__globals__, part.__builtins__) if isinstance(part, types.FunctionType) else ()  # type: ignore[attr-defined,unused-ignore]
        for inner in gc.get_referents(part):
            is_shared = isinstance(inner, types.ModuleType | type) or any(inner is each for each in shared)
            if not is_shared and id(inner) not in seen and len(found) < _MOST_PARTS:
                seen.add(id(inner))
                found.append(inner)
    return found


class Names(UserDict[str, Any]):
    """The names of a module. A conjecture may be replaced only by something that wraps it."""

    def __init__(self, assignment: Assignment, module: types.ModuleType) -> None:
        self.data = vars(module)
        self._assignment = assignment

    def __setitem__(self, name: str, value: Any) -> None:
        before = self.data.get(name)
        if name.startswith(PREFIX) and callable(before) and not any(part is before for part in _parts(value)):
            self._assignment.fail_here(f"{name} is defined a second time")
        self.data[name] = value


def _definitions(code: types.CodeType) -> Iterator[types.CodeType]:
    """Every function and class that is written in the code, at any depth."""
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield constant
            yield from _definitions(constant)


def _refuse_unusable(assignment: Assignment, name: str, function: Any) -> None:
    if not callable(function):
        assignment.fail(f"{name} is {function!r:.40}, not a function; rename it if it is no conjecture")
    line = first_line(assignment, function)
    if name == PREFIX:
        assignment.fail(f"{name} needs a name after the prefix", line)
    if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
        assignment.fail(f"{name} is async; write an ordinary function", line)


def _refuse_out_of_reach(assignment: Assignment, named: dict[str, Any]) -> None:
    code = compile(assignment.snapshot.source, assignment.snapshot.path, "exec", dont_inherit=True)
    in_use = [part for function in named.values() for part in _parts(function) if isinstance(part, types.CodeType)]
    for definition in _definitions(code):
        name = definition.co_name
        if name.startswith(PREFIX) and name not in named and definition not in in_use:
            cause = f"{name} would never run, since it is not among the file's names once that is loaded"
            assignment.fail(cause, definition.co_firstlineno)


def conjectures(assignment: Assignment, module: types.ModuleType) -> dict[str, Callable[..., Any]]:
    """The functions, by the ids of their claims."""
    named = {name: value for name, value in vars(module).items() if name.startswith(PREFIX)}
    _refuse_out_of_reach(assignment, named)
    found: dict[str, Callable[..., Any]] = {}
    for name, function in named.items():
        _refuse_unusable(assignment, name, function)
        claim = name.removeprefix(PREFIX).replace("_", "-")
        if claim in found:
            assignment.fail(f"two conjectures would have the id {claim}", first_line(assignment, function))
        found[claim] = function
    if not found:
        assignment.fail(f"defines no function whose name starts with {PREFIX}")
    return found


def statement(function: Any) -> str:
    """The docstring, on one line. That of `functools.partial` itself is no statement."""
    text = function.__doc__
    if hasattr(function, "func") and text == type(function).__doc__:
        text = function.func.__doc__
    return " ".join(str(text or "It has no docstring.").split())


def statements(assignment: Assignment, module: types.ModuleType) -> dict[str, str]:
    return {claim: statement(function) for claim, function in conjectures(assignment, module).items()}


def list_codewords(assignment: Assignment, module: types.ModuleType) -> None:
    function = getattr(module, "codewords", None)
    if not callable(function):
        assignment.fail("defines no function codewords(q, k, n, p, p_prime)")
    case = assignment.details["case"]
    q, k, n = case["q"], case["k"], case["n"]
    returned = function(q, k, n, case["p"], case["p_prime"])
    codewords = Items(assignment, function, returned, wanted="matrices, or return a list of them")
    if not hasattr(returned, "__iter__"):
        assignment.fail(f"codewords returned {returned!r:.60}, not a list of matrices", codewords.line)
    field = GF(q)
    entries = array.array("H")
    for index, codeword in enumerate(codewords):
        if index == assignment.details["most_codewords"]:
            assignment.fail(f"gives more than {index} codewords, far more than any partial spread has", codewords.line)
        try:
            entries.extend(entries_of(codeword, field, k, n, f"codeword {index}"))
        except InputError as fault:
            assignment.fail(str(fault), codewords.line)
    assignment.write(ENTRIES, entries.tobytes())


def refuse_the_bare_order(assignment: Assignment) -> None:
    """Under another modulus than Conway's, whatever is built over the order q alone is not over the code's field."""
    case = assignment.details["case"]
    field = GF(case["q"], case["modulus"])
    cause = f"the order {field.q} alone means Conway's modulus, but the code is over {field}; use code.field"
    if not field.is_conway:
        gf.on_a_bare_order[field.q] = lambda: assignment.fail_here(cause)


def try_conjecture(assignment: Assignment, module: types.ModuleType) -> dict[str, Any]:
    details = assignment.details
    if statements(assignment, module) != dict(details["statements"]):
        assignment.fail("does not define the same conjectures every time that it is loaded")
    function = conjectures(assignment, module)[details["claim"]]
    code = code_for_a_conjecture(details["case"], Path(assignment.folder, ENTRIES).read_bytes())
    return tried(Items(assignment, function, function(code), wanted="a truth value and a description"))
