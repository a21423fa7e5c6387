"""The lists of codewords that a run keeps in its folder, so that `recheck` never has to run a construction."""

import base64
import hashlib
import io
import zipfile
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from verify.algebra import GF
from verify.checking.code import Code
from verify.checking.constructions import Listed
from verify.errors import InputError
from verify.kernels.jit import Array
from verify.records.case import Case, Json


class Unreadable(Exception):
    """A file that a record points to cannot be had."""


class ListFile(NamedTuple):
    name: str  # within the run's folder
    content: str  # in base 64


def content_name(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


def _name_of(case: Case, matrices: Array) -> str:
    return content_name(f"{case.q},{case.k},{case.n};".encode() + matrices.tobytes())


@lru_cache(2)
def list_file(code: Code) -> ListFile:
    assert code.matrices is not None
    buffer = io.BytesIO()
    np.savez_compressed(buffer, matrices=code.matrices)
    name = code.stored_as or f"codes/{_name_of(code.case, code.matrices)}.npz"
    return ListFile(name, base64.b64encode(buffer.getvalue()).decode())


def load_list(folder: Path, name: str, case: Case) -> Array:
    """Raises `Unreadable`, or `InputError` if the file is not what its name and the case say."""
    try:
        matrices = np.load(folder / name)["matrices"]
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        raise Unreadable(f"{name} is missing or unreadable") from None
    without_the_case = content_name(matrices.tobytes())  # as releases up to 0.2.0 name a list
    if Path(name).stem not in (_name_of(case, matrices), without_the_case):
        raise InputError(f"{name} was altered")
    if not matrices.size:  # those releases give all empty lists one name
        return np.empty((0, case.k, case.n), np.uint16)
    if matrices.dtype != np.uint16 or matrices.shape[1:] != (case.k, case.n) or matrices.max(initial=0) >= case.q:
        raise InputError(f"{name} is not a code for this case")
    return matrices


def stored_code(folder: Path, case: Case, name: str | None) -> Code:
    """The list of codewords that a run stored, or the paper's code if it stored none."""
    return Code(case, load_list(folder, name, case) if name else None, stored_as=name)


def _name_of_listed(listed: Listed) -> str:
    shape = f"{listed.field.q},{listed.field.modulus},{listed.k},{listed.n};"
    return f"codes/{content_name(shape.encode() + listed.forms.tobytes())}.npz"


@lru_cache(2)
def file_of_listed(listed: Listed) -> ListFile:
    """For the code of a `@construction`, whose case need not give its field."""
    buffer = io.BytesIO()
    np.savez_compressed(buffer, matrices=listed.forms, q=listed.field.q, modulus=listed.field.modulus)
    return ListFile(_name_of_listed(listed), base64.b64encode(buffer.getvalue()).decode())


@lru_cache(1)
def stored_listed(folder: Path, name: str | None) -> Listed:
    """Raises `Unreadable`, or `InputError` if the file is not what its name says."""
    if name is None:
        raise InputError("it names no list of codewords")
    try:
        stored = np.load(folder / name)
        matrices, q, modulus = stored["matrices"], stored["q"].tolist(), stored["modulus"].tolist()
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        raise Unreadable(f"{name} is missing or unreadable") from None
    field = GF(q, modulus)
    if matrices.dtype != np.uint16 or matrices.ndim != 3 or not matrices.size or matrices.max() >= field.q:
        raise InputError(f"{name} is not a code")
    listed = Listed.of(field, matrices, matrices.shape[1])
    if _name_of_listed(listed) != name:
        raise InputError(f"{name} was altered")
    return listed


@dataclass(frozen=True)
class StoredLists:
    """They stand in for the construction of a stored run.

    `names` has the file of each piece that had one, by its id.
    """

    folder: str
    names: Json = field(hash=False)
