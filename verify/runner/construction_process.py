"""The process in which a construction runs. It is a script: a request on standard input, files as answers."""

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


class Runner:
    def __init__(self, request: dict[str, Any]) -> None:
        self.name, self.path, self.folder = request["name"], request["path"], Path(request["folder"])
        self.request, self.case = request, request["case"]

    def fail(self, cause: str, line: int | None = None) -> NoReturn:
        """Leave at once. An exception could be caught by the construction."""
        place = self.name if line is None else f"{self.name}, line {line}"
        (self.folder / "error").write_text(f"{place}: {cause[:500]}", "utf-8", "backslashreplace")
        os._exit(0)

    def line(self, frames: traceback.StackSummary) -> int | None:
        return next((frame.lineno for frame in reversed(frames) if frame.filename == self.path), None)

    def guard(self) -> None:
        runner, seconds = self, self.request["seconds"]

        class Silence(io.StringIO):
            def write(self, text: str) -> int:
                cause = f"prints {text[:60]!r}; a construction only returns or yields its codewords"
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

    def entries(self, word: Any) -> list[int] | str:
        """The entries of a codeword, or what is wrong with it."""
        q, k, n = (self.case[name] for name in "qkn")
        try:
            rows = [list(row) for row in (word.tolist() if hasattr(word, "tolist") else word)]
        except TypeError:
            return f"is not a matrix, but {word!r:.60}"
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

    def collect(self) -> None:
        module = sys.modules["construction"] = types.ModuleType("construction")
        module.__file__ = self.path
        sys.path.insert(0, str(Path(self.path).parent))
        exec(compile(self.request["source"], self.path, "exec"), vars(module))
        function = getattr(module, "codewords", None)
        if not callable(function):
            self.fail("defines no function codewords(q, k, n, p, p_prime)")
        code = getattr(inspect.unwrap(function), "__code__", None)
        start = code.co_firstlineno if code and code.co_filename == self.path else None
        words = function(*(self.case[name] for name in ("q", "k", "n", "p", "p_prime")))
        if not hasattr(words, "__iter__"):
            self.fail(f"codewords returned {words!r:.60}, not a list of matrices", start)
        with (self.folder / "words").open("wb") as file:
            for index, word in enumerate(words):
                frame = getattr(words, "gi_frame", None)
                line = frame.f_lineno if frame and frame.f_code.co_filename == self.path else start
                if index == self.request["most"]:
                    self.fail(f"gives more than {index} codewords, far more than any partial spread has", line)
                entries = self.entries(word)
                if isinstance(entries, str):
                    self.fail(f"codeword {index} {entries}", line)
                file.write(array.array("H", entries))

    def run(self) -> NoReturn:
        self.guard()
        try:
            self.collect()
        except BaseException as error:
            self.fail(f"{type(error).__name__}: {error}", self.line(traceback.extract_tb(error.__traceback__)))
        (self.folder / "done").touch()
        os._exit(0)  # without waiting for threads that the construction left running


if __name__ == "__main__":
    Runner(json.load(sys.stdin)).run()
