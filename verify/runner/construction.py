"""A user's construction file, run in a process of its own so that nothing it does can harm the run."""

import ast
import hashlib
import json
import subprocess
import sys
import tempfile
import tokenize
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from verify.algebra.parameters import packing_bound
from verify.errors import InputError
from verify.records.case import Case
from verify.records.plain import to_plain

MAX_BYTES = 50_000_000
_ENTRIES_A_SECOND = 100_000


class ConstructionError(Exception):
    """The construction misbehaved. The message starts with its file, and its line where there is one."""


@dataclass(frozen=True)
class Construction:
    """The text is read once, so an edit during the run has no effect, and ssh workers need no copy."""

    name: str
    path: str
    source: str
    seconds: float

    @classmethod
    def read(cls, path: Path, seconds: float) -> "Construction":
        try:
            if not path.is_file():
                raise InputError(f"{path}: no such file")
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"{path}: above the limit of {MAX_BYTES:,} bytes")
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

    def digest(self) -> str:
        """A hash of the text and of the modules beside it that it imports."""
        texts, folder = [self.source.encode()], Path(self.path).parent
        for text in texts:
            for name in _imported(text):
                for file in [folder / f"{name}.py", *sorted((folder / name).rglob("*.py"))]:
                    if file.is_file() and file.read_bytes() not in texts:
                        texts.append(file.read_bytes())
        return hashlib.sha256(b"\0".join(texts)).hexdigest()[:24]

    def matrices(self, case: Case) -> NDArray[np.uint16]:
        most = 2 * packing_bound(case.parameters) + 1000
        seconds = self.seconds + most * case.k * case.n // _ENTRIES_A_SECOND
        with tempfile.TemporaryDirectory(prefix="spreadcheck-") as folder:
            request = {**vars(self), "seconds": seconds, "most": most, "case": to_plain(case), "folder": folder}
            command = [sys.executable, "-P", str(Path(__file__).with_name("construction_process.py"))]
            try:
                status = subprocess.run(
                    command,
                    input=json.dumps(request).encode(),
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    timeout=seconds + 5,
                ).returncode
            except subprocess.TimeoutExpired:
                raise ConstructionError(f"{self.name}: still running after {seconds:g} s") from None
            if Path(folder, "error").exists():
                raise ConstructionError(Path(folder, "error").read_text("utf-8"))
            if not Path(folder, "done").exists():
                raise ConstructionError(f"{self.name}: ended its process, with status {status}")
            return np.fromfile(Path(folder, "words"), np.uint16).reshape(-1, case.k, case.n)


def _imported(text: bytes) -> list[str]:
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError):
        return []
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module]
    return [name.partition(".")[0] for name in names]
