"""A user's Python files, each run in a process of its own so that nothing it does can harm the run."""

import ast
import hashlib
import json
import subprocess
import sys
import tokenize
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from verify.algebra import packing_bound
from verify.algebra.gf import GF
from verify.coding.code import SubspaceCode
from verify.coding.construction import PartialSpreadCode
from verify.errors import InputError, ToolFailure
from verify.files import temporary_folder
from verify.kernels.stack import Stack
from verify.records.case import Case, Json
from verify.records.json_conversion import to_plain
from verify.records.schema import Conjecture, UsersFile
from verify.runner import user_process
from verify.runner.user_process import ANSWER, CANNOT_WRITE, CODEWORDS, ERROR, Assignment, Task

MAX_BYTES = 50_000_000
_ENTRIES_A_SECOND = 100_000
_GRACE_SECONDS = 15  # for starting the process, which keeps to its time limit by itself unless it is stuck


class UserFileError(Exception):
    """The file misbehaved. The message starts with its name, and its line where there is one."""


class _Reply(NamedTuple):
    answer: Any
    codewords: bytes


def _source(path: Path) -> str:
    if not path.is_file():
        raise InputError("no such file")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"above the limit of {MAX_BYTES:,} bytes")
    if path.read_bytes()[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return path.read_text("utf-16")
    with tokenize.open(path) as file:
        return file.read()


def _imported(text: bytes) -> list[str]:
    """The names of the packages and modules that a file imports."""
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError):
        return []
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module]
    return [name.partition(".")[0] for name in names]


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
            source = _source(path)
            ast.parse(source)
        except SyntaxError as error:
            raise InputError(f"{path}, line {error.lineno or 1}: {error.msg}") from None
        except (OSError, ValueError, RecursionError, MemoryError) as error:
            raise InputError(f"{path}: {error}") from None
        return cls(str(path), str(path.absolute()), source, seconds)

    def described(self) -> UsersFile:
        """The digest covers the text, and the modules beside it that it imports."""
        folder = Path(self.path).parent
        texts = [self.source.encode()]
        for text in texts:
            for name in _imported(text):
                for file in [folder / f"{name}.py", *sorted((folder / name).rglob("*.py"))]:
                    if file.is_file() and file.read_bytes() not in texts:
                        texts.append(file.read_bytes())
        return UsersFile(self.name, hashlib.sha256(b"\0".join(texts)).hexdigest()[:24])

    def _request(self, task: Task, folder: Path, case: Case | None, conjecture: str) -> Assignment:
        if case is None:
            return Assignment(task, self.name, self.path, self.source, self.seconds, str(folder), {}, 0, conjecture)
        most_codewords = 2 * packing_bound(case.parameters) + 1000
        seconds = self.seconds + most_codewords * case.k * case.n // _ENTRIES_A_SECOND
        plain = to_plain(case) | {"modulus": case.field.modulus}
        return Assignment(
            task, self.name, self.path, self.source, seconds, str(folder), plain, most_codewords, conjecture
        )

    def _ask(self, task: Task, case: Case | None = None, codewords: bytes = b"", conjecture: str = "") -> _Reply:
        with temporary_folder() as folder:
            request = self._request(task, folder, case, conjecture)
            (folder / CODEWORDS).write_bytes(codewords)
            try:
                status = subprocess.run(
                    [sys.executable, "-P", "-m", user_process.__name__],
                    input=json.dumps(asdict(request)).encode(),
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    timeout=request.seconds + _GRACE_SECONDS,
                ).returncode
            except subprocess.TimeoutExpired:
                raise UserFileError(f"{self.name}: still running after {request.seconds:g} s") from None
            if status == CANNOT_WRITE:
                raise ToolFailure(f"the answer of {self.name} cannot be written to {folder.parent}; is the disk full?")
            if (folder / ERROR).exists():
                raise UserFileError((folder / ERROR).read_text("utf-8"))
            if status or not (folder / ANSWER).exists():
                raise UserFileError(f"{self.name}: ended its process, with status {status}")
            return _Reply(json.loads((folder / ANSWER).read_bytes()), (folder / CODEWORDS).read_bytes())


@dataclass(frozen=True)
class Construction(UserFile):
    def matrices(self, case: Case) -> NDArray[np.uint16]:
        entries = np.frombuffer(self._ask(Task.LIST_CODEWORDS, case).codewords, np.uint16)
        return entries.reshape(-1, case.k, case.n).copy()

    def code(self, like: PartialSpreadCode) -> SubspaceCode:
        """The code for the parameters of `like`, to be printed."""
        field = GF(like.q)
        if like.modulus != field.modulus:
            raise InputError("--modulus: a construction file is not told the modulus")
        try:
            given = self.matrices(Case(like.q, like.k, like.n, like.p, like.p_prime))
        except UserFileError as error:
            raise InputError(str(error)) from None
        codewords = Stack.of(field, given).echelon().matrices()
        has_full_rank = codewords[:, -1].any(axis=1)
        if not has_full_rank.all():
            raise InputError(f"{self.name}: codeword {has_full_rank.argmin()} has dimension below k = {like.k}")
        return SubspaceCode.of_echelon_forms(field, codewords)


@dataclass(frozen=True)
class Conjectures(UserFile):
    def stated(self) -> tuple[Conjecture, ...]:
        """The conjectures that the file has once it is loaded."""
        try:
            statements = self._ask(Task.FIND_CONJECTURES).answer
        except UserFileError as error:
            raise InputError(str(error)) from None
        return tuple(Conjecture(claim, statement) for claim, statement in statements.items())

    def tried(self, claim: str, case: Case, codewords: NDArray[np.uint16]) -> Json:
        """How many instances held, as `checked`, and the `description` of the next one if that is false."""
        return self._ask(Task.TRY_CONJECTURE, case, codewords.tobytes(), claim).answer


class UserFiles(NamedTuple):
    construction: Construction | None = None
    conjectures: Conjectures | None = None
