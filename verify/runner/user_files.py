"""A user's Python files, each run in a process of its own so that nothing it does can harm the run."""

import ast
import hashlib
import json
import subprocess
import sys
import tempfile
import tokenize
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from verify.algebra import packing_bound
from verify.algebra.gf import GF
from verify.codes.construction import PartialSpreadCode
from verify.errors import InputError
from verify.formats.writers import Listing
from verify.kernels.stack import Stack
from verify.records.case import Case, Json
from verify.records.plain import to_plain
from verify.records.values import UsersFile

MAX_BYTES = 50_000_000
PREFIX = "conjecture_"
_ENTRIES_A_SECOND = 100_000


class UserFileError(Exception):
    """The file misbehaved. The message starts with its name, and its line where there is one."""


@dataclass(frozen=True)
class UserFile:
    """The text is read once, so an edit during the run has no effect, and ssh workers need no copy."""

    name: str
    path: str
    source: str
    seconds: float

    @classmethod
    def read(cls, path: Path, seconds: float) -> Self:
        try:
            if not path.is_file():
                raise InputError("no such file")
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"above the limit of {MAX_BYTES:,} bytes")
            if path.read_bytes()[:2] in (b"\xff\xfe", b"\xfe\xff"):
                source = path.read_text("utf-16")
            else:
                with tokenize.open(path) as file:
                    source = file.read()
            ast.parse(source)
        except SyntaxError as error:
            raise InputError(f"{path}, line {error.lineno or 1}: {error.msg}") from None
        except (OSError, ValueError, RecursionError, MemoryError) as error:
            raise InputError(f"{path}: {error}") from None
        return cls(str(path), str(path.absolute()), source, seconds)

    def described(self) -> UsersFile:
        """The digest covers the text, and the modules beside it that it imports."""
        texts, folder = [self.source.encode()], Path(self.path).parent
        for text in texts:
            for name in _imported(text):
                for file in [folder / f"{name}.py", *sorted((folder / name).rglob("*.py"))]:
                    if file.is_file() and file.read_bytes() not in texts:
                        texts.append(file.read_bytes())
        return UsersFile(self.name, hashlib.sha256(b"\0".join(texts)).hexdigest()[:24])

    @contextmanager
    def _answered(self, case: Case, words: bytes, **task: object) -> Iterator[Path]:
        """The folder in which the process has left its answer."""
        most = 2 * packing_bound(case.parameters) + 1000
        seconds = self.seconds + most * case.k * case.n // _ENTRIES_A_SECOND
        with tempfile.TemporaryDirectory(prefix="spreadcheck-") as name:
            folder, modulus = Path(name), case.field.modulus
            (folder / "words").write_bytes(words)
            request = {**vars(self), **task, "seconds": seconds, "most": most, "folder": name}
            try:
                status = subprocess.run(
                    [sys.executable, "-P", str(Path(__file__).with_name("user_process.py"))],
                    input=json.dumps(request | {"case": to_plain(case) | {"modulus": modulus}}).encode(),
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    timeout=seconds + 5,
                ).returncode
            except subprocess.TimeoutExpired:
                raise UserFileError(f"{self.name}: still running after {seconds:g} s") from None
            if (folder / "error").exists():
                raise UserFileError((folder / "error").read_text("utf-8"))
            if not (folder / "done").exists():
                raise UserFileError(f"{self.name}: ended its process, with status {status}")
            yield folder


@dataclass(frozen=True)
class Construction(UserFile):
    def matrices(self, case: Case) -> NDArray[np.uint16]:
        with self._answered(case, b"") as folder:
            return np.fromfile(folder / "words", np.uint16).reshape(-1, case.k, case.n)

    def listing(self, like: PartialSpreadCode) -> Listing:
        """The code for the parameters of `like`, to be printed."""
        field = GF(like.q)
        if like.modulus != field.modulus:
            raise InputError("--modulus: a construction file is not told the modulus")
        try:
            given = self.matrices(Case(like.q, like.k, like.n, like.p, like.p_prime))
        except UserFileError as error:
            raise InputError(str(error)) from None
        words = Stack.of(field, given).echelon().matrices()
        for index in np.flatnonzero(~words[:, -1].any(axis=1)):
            raise InputError(f"{self.name}: codeword {index} has dimension below k = {like.k}")
        title = f"{len(words)} words, from a construction file"
        return Listing(field, like.k, like.n, (word.tolist() for word in words), title, {})


@dataclass(frozen=True)
class Conjectures(UserFile):
    def stated(self) -> tuple[tuple[str, str], ...]:
        """The id and the statement of each conjecture. The file is not run for this."""
        found: dict[str, str] = {}
        for node in ast.parse(self.source).body:
            if isinstance(node, ast.FunctionDef) and node.name.startswith(PREFIX) and node.name != PREFIX:
                name = node.name.removeprefix(PREFIX).replace("_", "-")
                if name in found:
                    raise InputError(f"{self.name}, line {node.lineno}: {node.name} is defined a second time")
                found[name] = " ".join((ast.get_docstring(node) or "It has no docstring.").split())
        if not found:
            raise InputError(f"{self.name}: defines no function whose name starts with {PREFIX}")
        return tuple(found.items())

    def tried(self, name: str, case: Case, words: NDArray[np.uint16]) -> Json:
        """How many instances held, as `checked`, and the `description` of the next one if that is false."""
        with self._answered(case, words.tobytes(), function=PREFIX + name.replace("-", "_")) as folder:
            return json.loads((folder / "answer").read_text("utf-8"))


class UserFiles(NamedTuple):
    construction: Construction | None = None
    conjectures: Conjectures | None = None


def _imported(text: bytes) -> list[str]:
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError):
        return []
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module]
    return [name.partition(".")[0] for name in names]
