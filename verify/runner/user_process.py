"""The process in which a user's file runs. It is a script: a request on standard input, files as answers."""

import array
import inspect
import io
import json
import numbers
import os
import signal
import sys
import traceback
import types
from pathlib import Path
from typing import Any, NoReturn


class Code(tuple[Any, ...]):
    """What a conjecture is given: the words as `Subspace`, with q, k, n, h, r, p and p_prime."""

    def __new__(cls, case: dict[str, Any], data: bytes) -> "Code":
        from verify.algebra import GF, Subspace

        q, k, n = (case[name] for name in "qkn")
        field, entries = GF(q, case["modulus"]), array.array("H", data)
        rows = [entries[start : start + n] for start in range(0, len(entries), n)]
        code = super().__new__(
            cls, (Subspace.of_echelon_form(field, n, rows[i : i + k]) for i in range(0, len(rows), k))
        )
        vars(code).update(q=q, k=k, n=n, h=n // k, r=n % k, p=case["p"], p_prime=case["p_prime"], field=field)
        return code


def _described(value: Any, depth: int = 0) -> Any:
    """A description as plain data of moderate size."""
    value = value.tolist() if hasattr(value, "tolist") else getattr(value, "basis", value)
    if isinstance(value, dict) and depth < 4:
        return {str(key)[:60]: _described(item, depth + 1) for key, item in list(value.items())[:30]}
    if isinstance(value, list | tuple | set) and depth < 4:
        return [_described(item, depth + 1) for item in list(value)[:100]]
    return value if value is None or (isinstance(value, int) and value.bit_length() < 1000) else str(value)[:300]


class Runner:
    def __init__(self, request: dict[str, Any]) -> None:
        self.name, self.path, self.folder = request["name"], request["path"], Path(request["folder"])
        self.request, self.case = request, request["case"]

    def fail(self, cause: str, line: int | None = None) -> NoReturn:
        """Leave at once. An exception could be caught by the user's file."""
        place = self.name if line is None else f"{self.name}, line {line}"
        (self.folder / "error").write_text(f"{place}: {cause[:500]}", "utf-8", "backslashreplace")
        os._exit(0)

    def line(self, frames: traceback.StackSummary) -> int | None:
        return next((frame.lineno for frame in reversed(frames) if frame.filename == self.path), None)

    def guard(self) -> None:
        runner, seconds = self, self.request["seconds"]

        class Silence(io.StringIO):
            def write(self, text: str) -> int:
                cause = f"prints {text[:60]!r}; it should only return or yield its answers"
                runner.fail(cause, runner.line(traceback.extract_stack()))

        def overrun(number: int, frame: types.FrameType | None) -> None:
            cause = f"still running after {seconds:g} s; if it needs longer, raise --construction-timeout"
            self.fail(cause, self.line(traceback.extract_stack(frame)))

        sys.stdout = Silence()
        if hasattr(signal, "setitimer"):
            signal.signal(signal.SIGALRM, overrun)
            signal.setitimer(signal.ITIMER_REAL, seconds)
        if sys.platform == "linux":
            import resource

            soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
            if soft == resource.RLIM_INFINITY:
                resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, hard))

    def listed(self, values: Any) -> list[Any]:
        """A matrix as a list of rows, or a row as a list of entries, without what numpy and galois wrap them in."""

        def plain(value: Any) -> Any:
            if hasattr(type(value), "irreducible_poly"):
                field = type(value)
                modulus = field.irreducible_poly.coeffs[::-1].tolist()
                if field.order != self.case["q"] or (field.degree > 1 and modulus != self.case["modulus"]):
                    raise LookupError
            return value.tolist() if hasattr(value, "tolist") else value

        return [value if type(value) is int else plain(value) for value in plain(values)]

    def entries(self, word: Any) -> list[int] | str:
        """The entries of a codeword, or what is wrong with it."""
        q, k, n = (self.case[name] for name in "qkn")
        if hasattr(word, "basis") and hasattr(word, "field"):  # a Subspace; one that is too small refutes the claims
            if (word.field.q, list(word.field.modulus)) != (q, self.case["modulus"]):
                return f"is not over GF({q}) with the Conway modulus"
            word = word.rows + [[0] * word.n] * (k - word.dim)
        try:
            rows = [self.listed(row) for row in self.listed(word)]
        except TypeError:
            return f"is not a matrix, but {word!r:.60}"
        except LookupError:
            return f"is a galois array that is not over GF({q}) with the Conway modulus"
        if len(rows) != k:
            return f"has {len(rows)} rows, not k = {k}"
        for row in rows:
            if len(row) != n:
                return f"has a row of {len(row)} entries, not n = {n}"
            for entry in row:
                if not (type(entry) is int or isinstance(entry, numbers.Integral)):
                    return f"has the entry {entry!r:.40}, which is a {type(entry).__name__}, not an integer"
                if not 0 <= int(entry) < q:
                    return f"has the entry {entry!r:.40}, outside GF({q}) = 0..{q - 1}"
        return [int(entry) for row in rows for entry in row]

    def function(self, name: str) -> tuple[Any, int | None]:
        """The user's function of this name, and its first line."""
        module = sys.modules["construction"] = types.ModuleType("construction")
        module.__file__ = self.path
        sys.path.insert(0, str(Path(self.path).parent))
        exec(compile(self.request["source"], self.path, "exec"), vars(module))
        function = getattr(module, name, None)
        if not callable(function):
            self.fail(f"defines no function {name}({'q, k, n, p, p_prime' if name == 'codewords' else 'code'})")
        code = getattr(inspect.unwrap(function), "__code__", None)
        return function, code.co_firstlineno if code and code.co_filename == self.path else None

    def paused_at(self, generator: Any, otherwise: int | None) -> int | None:
        frame = getattr(generator, "gi_frame", None)
        return frame.f_lineno if frame and frame.f_code.co_filename == self.path else otherwise

    def try_conjecture(self) -> None:
        function, start = self.function(self.request["function"])
        instances = function(Code(self.case, (self.folder / "words").read_bytes()))
        if instances is not None and not hasattr(instances, "__iter__"):
            self.fail(f"returned {instances!r:.60}; it should yield a truth value and a description", start)
        answer: dict[str, Any] = {"checked": 0}
        for instance in () if instances is None else instances:
            truth, description = instance if isinstance(instance, tuple) and len(instance) == 2 else (instance, None)
            if type(truth).__name__ not in ("bool", "bool_"):  # a list or a number would pass for true
                self.fail(
                    f"yields {instance!r:.60}, not True or False with a description", self.paused_at(instances, start)
                )
            if not truth:
                answer["description"] = _described(description)
                break
            answer["checked"] += 1
        (self.folder / "answer").write_text(json.dumps(answer), "utf-8")

    def collect(self) -> None:
        function, start = self.function("codewords")
        words = function(*(self.case[name] for name in ("q", "k", "n", "p", "p_prime")))
        if not hasattr(words, "__iter__"):
            self.fail(f"codewords returned {words!r:.60}, not a list of matrices", start)
        with (self.folder / "words").open("wb") as file:
            for index, word in enumerate(words):
                line = self.paused_at(words, start)
                if index == self.request["most"]:
                    self.fail(f"gives more than {index} codewords, far more than any partial spread has", line)
                entries = self.entries(word)
                if isinstance(entries, str):
                    self.fail(f"codeword {index} {entries}", line)
                file.write(array.array("H", entries))

    def run(self) -> NoReturn:
        self.guard()
        try:
            if "function" in self.request:
                self.try_conjecture()
            else:
                self.collect()
        except BaseException as error:
            self.fail(f"{type(error).__name__}: {error}", self.line(traceback.extract_tb(error.__traceback__)))
        (self.folder / "done").touch()
        os._exit(0)  # without waiting for threads that the construction left running


if __name__ == "__main__":
    Runner(json.load(sys.stdin)).run()
