"""The process in which a user's file runs: a request on standard input, and files as answers."""

import array
import builtins
import gc
import inspect
import io
import json
import os
import signal
import sys
import traceback
import types
from collections import UserDict
from collections.abc import Callable, Iterator, Mapping, MutableMapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, NoReturn

from verify.algebra import GF, Field, Subspace, gf
from verify.algebra.values import checked_matrix
from verify.errors import InputError
from verify.runner.conjectured_code import code_for_a_conjecture

# The files in the request's folder.
CODEWORDS = "words"  # the entries of a code, 16 bits each
ANSWER = "answer"  # JSON; it is written last
ERROR = "error"  # a message, in place of an answer

CANNOT_WRITE = 74  # the exit status if one of those cannot be written


class Task(StrEnum):
    LIST_CODEWORDS = "list the codewords"
    FIND_CONJECTURES = "find the conjectures"
    TRY_CONJECTURE = "try a conjecture"


@dataclass(frozen=True)
class Assignment:
    task: Task
    name: str  # of the file, as the user gave it
    path: str
    source: str
    seconds: float
    folder: str
    case: dict[str, Any]  # q, k, n, p, p_prime and modulus
    most_codewords: int
    conjecture: str

    def write(self, name: str, content: bytes) -> None:
        try:
            Path(self.folder, name).write_bytes(content)
        except OSError:
            os._exit(CANNOT_WRITE)

    def fail(self, cause: str, line: int | None = None) -> NoReturn:
        """Leave at once. An exception could be caught by the user's file."""
        place = self.name if line is None else f"{self.name}, line {line}"
        self.write(ERROR, f"{place}: {cause[:500]}".encode("utf-8", "backslashreplace"))
        os._exit(0)

    def innermost_line(self, frames: traceback.StackSummary) -> int | None:
        """The line of the user's file that a stack has reached."""
        return next((frame.lineno for frame in reversed(frames) if frame.filename == self.path), None)


def new_module(request: Assignment) -> types.ModuleType:
    module = types.ModuleType("construction")
    module.__file__ = request.path
    sys.modules[module.__name__] = module
    sys.path.insert(0, str(Path(request.path).parent))
    return module


def run_file(request: Assignment, module: types.ModuleType, names: MutableMapping[str, Any]) -> types.CodeType:
    """Run the file in the module, with its assignments going to `names`. Returns its compiled code."""
    code = compile(request.source, request.path, "exec", dont_inherit=True)
    exec(code, vars(module), names)
    return code


def first_line(request: Assignment, function: Any) -> int | None:
    code = getattr(inspect.unwrap(function), "__code__", None)
    return code.co_firstlineno if code and code.co_filename == request.path else None


class Items:
    """What a call returns as a list, or yields. `wanted` says what that should be, for messages.

    Python drops the value that a generator returns. Here it is an error, since it may be a codeword or a `False`.
    """

    def __init__(self, request: Assignment, function: Callable[..., Any], arguments: list[Any], wanted: str) -> None:
        self._request = request
        self._wanted = wanted
        self._first_line = first_line(request, function)
        self.returned = function(*arguments)
        self._frame = getattr(self.returned, "gi_frame", None)

    @property
    def line(self) -> int | None:
        """Where the function has got to."""
        if self._frame and self._frame.f_code.co_filename == self._request.path:
            return self._frame.f_lineno
        return self._first_line

    def refuse(self, value: object) -> None:
        self._request.fail(f"returned {value!r:.60}; it should yield {self._wanted}", self.line)

    def __iter__(self) -> Iterator[Any]:
        # Iterating over a mapping would pass over its values.
        if not hasattr(self.returned, "__iter__") or isinstance(self.returned, str | bytes | Mapping):
            self.refuse(self.returned)
        returned_at_the_end = yield from self.returned
        if returned_at_the_end is not None:
            self.refuse(returned_at_the_end)


def _entries(codeword: Any, field: Field, k: int, n: int, name: str) -> list[int]:
    rows = checked_matrix(field, codeword, n, name)
    if isinstance(codeword, Subspace):
        rows += [[0] * n] * (k - len(rows))  # one that is too small refutes the claims
    if len(rows) != k:
        raise InputError(f"{name} has {len(rows)} rows, not k = {k}")
    return [entry for row in rows for entry in row]


def list_codewords(request: Assignment) -> None:
    module = new_module(request)
    run_file(request, module, vars(module))
    function = getattr(module, "codewords", None)
    if not callable(function):
        request.fail("defines no function codewords(q, k, n, p, p_prime)")
    arguments = [request.case[name] for name in ("q", "k", "n", "p", "p_prime")]
    codewords = Items(request, function, arguments, wanted="matrices, or return a list of them")
    if not hasattr(codewords.returned, "__iter__"):
        request.fail(f"codewords returned {codewords.returned!r:.60}, not a list of matrices", codewords.line)
    q, k, n, _, _ = arguments
    entries = array.array("H")
    for index, codeword in enumerate(codewords):
        if index == request.most_codewords:
            request.fail(f"gives more than {index} codewords, far more than any partial spread has", codewords.line)
        try:
            entries.extend(_entries(codeword, GF(q), k, n, f"codeword {index}"))
        except InputError as fault:
            request.fail(str(fault), codewords.line)
    request.write(CODEWORDS, entries.tobytes())


PREFIX = "conjecture_"
_MOST_PARTS = 10_000


def _parts(function: object) -> list[object]:
    """A function with all that it holds, such as its code, and a function that it wraps."""
    found = [function]
    seen = {id(function)}
    for part in found:
        shared = (part.__globals__, vars(builtins)) if isinstance(part, types.FunctionType) else ()
        for inner in gc.get_referents(part):
            is_shared = isinstance(inner, types.ModuleType | type) or any(inner is each for each in shared)
            if not is_shared and id(inner) not in seen and len(found) < _MOST_PARTS:
                seen.add(id(inner))
                found.append(inner)
    return found


class _Names(UserDict[str, Any]):
    """The names of a module. A conjecture may be replaced only by something that wraps it."""

    def __init__(self, request: Assignment, module: types.ModuleType) -> None:
        self.data = vars(module)
        self._request = request

    def __setitem__(self, name: str, value: Any) -> None:
        before = self.data.get(name)
        if name.startswith(PREFIX) and callable(before) and not any(part is before for part in _parts(value)):
            line = self._request.innermost_line(traceback.extract_stack())
            self._request.fail(f"{name} is defined a second time", line)
        self.data[name] = value


def _definitions(code: types.CodeType) -> Iterator[types.CodeType]:
    """Every function and class that is written in the code, at any depth."""
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield constant
            yield from _definitions(constant)


def _refuse_unusable(request: Assignment, name: str, function: Any) -> None:
    if not callable(function):
        request.fail(f"{name} is {function!r:.40}, not a function; rename it if it is no conjecture")
    line = first_line(request, function)
    if name == PREFIX:
        request.fail(f"{name} needs a name after the prefix", line)
    if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
        request.fail(f"{name} is async; write an ordinary function", line)


def _refuse_out_of_reach(request: Assignment, code: types.CodeType, named: dict[str, Any]) -> None:
    in_use = {id(part) for function in named.values() for part in _parts(function)}
    for definition in _definitions(code):
        name = definition.co_name
        if name.startswith(PREFIX) and name not in named and id(definition) not in in_use:
            cause = f"{name} would never run, since it is not among the file's names once that is loaded"
            request.fail(cause, definition.co_firstlineno)


def conjectures(request: Assignment) -> dict[str, Callable[..., Any]]:
    """The functions, by the ids of their claims."""
    module = new_module(request)
    code = run_file(request, module, _Names(request, module))
    named = {name: value for name, value in vars(module).items() if name.startswith(PREFIX)}
    _refuse_out_of_reach(request, code, named)
    found: dict[str, Callable[..., Any]] = {}
    for name, function in named.items():
        _refuse_unusable(request, name, function)
        claim = name.removeprefix(PREFIX).replace("_", "-")
        if claim in found:
            request.fail(f"two conjectures would have the id {claim}", first_line(request, function))
        found[claim] = function
    if not found:
        request.fail(f"defines no function whose name starts with {PREFIX}")
    return found


def statement(function: Any) -> str:
    """The docstring, on one line. That of `functools.partial` itself is no statement."""
    text = function.__doc__
    if hasattr(function, "func") and text == type(function).__doc__:
        text = function.func.__doc__
    return " ".join(str(text or "It has no docstring.").split())


_DEEPEST = 4  # levels of a description


def _plain(value: Any, depth: int = 0) -> Any:
    """A description as plain data of moderate size."""
    value = value.tolist() if hasattr(value, "tolist") else getattr(value, "basis", value)
    if isinstance(value, dict) and depth < _DEEPEST:
        return {str(key)[:60]: _plain(item, depth + 1) for key, item in list(value.items())[:30]}
    if isinstance(value, list | tuple | set) and depth < _DEEPEST:
        return [_plain(item, depth + 1) for item in list(value)[:100]]
    if value is None or (isinstance(value, int) and value.bit_length() < 1000):
        return value
    return str(value)[:300]


def _is_truth_value(value: object) -> bool:
    """Nothing else will do: a list or a number would pass for true."""
    numpy = sys.modules.get("numpy")
    return isinstance(value, bool) or (numpy is not None and isinstance(value, numpy.bool_))


def _refuse_the_bare_order(request: Assignment) -> None:
    """Under another modulus than Conway's, whatever is built over the order q alone is not over the code's field."""
    field = GF(request.case["q"], request.case["modulus"])

    def refuse() -> None:
        cause = f"the order {field.q} alone means Conway's modulus, but the code is over {field}; use code.field"
        request.fail(cause, request.innermost_line(traceback.extract_stack()))

    if not field.is_conway:
        gf.on_a_bare_order[field.q] = refuse


def try_conjecture(request: Assignment) -> dict[str, Any]:
    """How many instances held, as `checked`, and the `description` of the next one if that is false."""
    _refuse_the_bare_order(request)
    function = conjectures(request).get(request.conjecture)
    if function is None:
        request.fail(f"does not define the conjecture {request.conjecture} every time that it is loaded")
    code = code_for_a_conjecture(request.case, Path(request.folder, CODEWORDS).read_bytes())
    instances = Items(request, function, [code], wanted="a truth value and a description")
    if instances.returned is None:
        return {"checked": 0}
    if isinstance(instances.returned, tuple) and any(map(_is_truth_value, instances.returned)):
        instances.refuse(instances.returned)  # one pair would be taken for two instances

    checked = 0
    for instance in instances:
        is_a_pair = isinstance(instance, tuple) and len(instance) == 2
        truth, description = instance if is_a_pair else (instance, None)
        if not _is_truth_value(truth):
            request.fail(f"yields {instance!r:.60}, not True or False with a description", instances.line)
        if not truth:
            return {"checked": checked, "description": _plain(description)}
        if _is_truth_value(description) and not description:
            request.fail("yields True with the description False; yield each truth value apart", instances.line)
        checked += 1
    return {"checked": checked}


_MOST_BYTES = 4 << 30


def _forbid_printing(request: Assignment) -> None:
    class Silence(io.StringIO):
        def write(self, text: str) -> NoReturn:
            cause = f"prints {text[:60]!r}; it should only return or yield its answers"
            request.fail(cause, request.innermost_line(traceback.extract_stack()))

    sys.stdout = Silence()


def _limit_time(request: Assignment) -> None:
    def overrun(number: int, frame: types.FrameType | None) -> None:
        cause = f"still running after {request.seconds:g} s; if it needs longer, raise --construction-timeout"
        request.fail(cause, request.innermost_line(traceback.extract_stack(frame)))

    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGALRM, overrun)
        signal.setitimer(signal.ITIMER_REAL, request.seconds)


def _limit_memory() -> None:
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, hard))


def _answer(request: Assignment) -> object:
    if request.task == Task.FIND_CONJECTURES:
        return {claim: statement(function) for claim, function in conjectures(request).items()}
    if request.task == Task.TRY_CONJECTURE:
        return try_conjecture(request)
    list_codewords(request)
    return None


def main() -> NoReturn:
    request = Assignment(**json.load(sys.stdin))
    _forbid_printing(request)
    _limit_time(request)
    _limit_memory()
    try:
        answer = json.dumps(_answer(request))
    except BaseException as error:
        line = request.innermost_line(traceback.extract_tb(error.__traceback__))
        request.fail(f"{type(error).__name__}: {error}", line)
    request.write(ANSWER, answer.encode())
    os._exit(0)  # without waiting for threads that the file left running


if __name__ == "__main__":
    main()
