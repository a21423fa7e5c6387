"""The lists of codewords that a run keeps in its folder, so that `recheck` never has to run a construction."""

import base64
import hashlib
import io
import zipfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from verify.checking.code import Code
from verify.errors import InputError
from verify.kernels.jit import Array
from verify.records.case import Case


class Unreadable(Exception):
    """A file that a record points to cannot be had."""


class ListFile(NamedTuple):
    name: str  # within the run's folder
    content: str  # in base 64


def content_name(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


@lru_cache(1)
def list_file(code: Code) -> ListFile:
    assert code.matrices is not None
    buffer = io.BytesIO()
    np.savez_compressed(buffer, matrices=code.matrices)
    return ListFile(f"codes/{content_name(code.matrices.tobytes())}.npz", base64.b64encode(buffer.getvalue()).decode())


def load_list(folder: Path, name: str, case: Case) -> Array:
    """Raises `Unreadable`, or `InputError` if the file is not what its name and the case say."""
    try:
        matrices = np.load(folder / name)["matrices"]
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        raise Unreadable(f"{name} is missing or unreadable") from None
    if content_name(matrices.tobytes()) != Path(name).stem:
        raise InputError(f"{name} was altered")
    if matrices.dtype != np.uint16 or matrices.shape[1:] != (case.k, case.n) or matrices.max(initial=0) >= case.q:
        raise InputError(f"{name} is not a code for this case")
    return matrices


def stored_code(folder: Path, case: Case, name: str | None) -> Code:
    """The list of codewords that a run stored, or the paper's code if it stored none."""
    return Code(case, load_list(folder, name, case) if name else None)


@dataclass(frozen=True)
class StoredLists:
    """They stand in for the construction of a stored run. In a case without one, it gave the paper's list."""

    folder: str
    names: tuple[tuple[Case, str], ...]

    def matrices(self, case: Case) -> Array | None:
        name = dict(self.names).get(case)
        return load_list(Path(self.folder), name, case) if name else None
