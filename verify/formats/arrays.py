"""Codes that are not text: numpy's files and arrays, and lists in memory."""

import io
import math
import warnings
from typing import Any

import numpy as np

from verify.algebra.subspace import Subspace
from verify.errors import InputError
from verify.formats.table import JOINED, MAX_ENTRIES, MAX_LENGTH, WORD, Table


def from_array(name: str, array: Any) -> Table:
    """A numpy array, of matrices or of rows."""
    height = array.shape[-2] if array.ndim > 1 else 1

    def locate(row: int) -> str:
        return f"codeword {row // height}, row {row % height + 1}" if array.ndim == 3 else f"row {row + 1}"

    table = Table(name, "numpy", locate)
    if array.ndim not in (2, 3) or array.dtype.kind not in "iubf":
        table.refuse(f"the array must hold integers in the shape (words, k, n), not {array.dtype} in {array.shape}")
    if array.size > MAX_ENTRIES or array.shape[-1] > MAX_LENGTH:
        table.refuse(f"above the limit of {MAX_ENTRIES:,} entries, or of n = {MAX_LENGTH}")
    if array.size:
        rows = np.asarray(array).reshape(-1, array.shape[-1])
        table.add_array(rows.astype(np.uint8) if rows.dtype.kind == "b" else rows, np.arange(len(rows)), height)
    table.in_words = array.ndim == 3
    return table


def from_lists(codewords: Any) -> Table:
    places = list[tuple[int, int]]()
    table = Table("the codewords", "matrices", lambda row: "codeword {}, row {}".format(*places[row]))
    if hasattr(codewords, "encode") and hasattr(codewords, "modulus"):  # one of the library's codes
        table.declared |= {"q": codewords.q, "modulus": codewords.modulus}
    try:
        for index, word in enumerate(codewords):
            if isinstance(word, Subspace):
                table.declared |= {"q": word.field.q, "modulus": word.field.modulus} if index == 0 else {}
                if (word.field.q, word.field.modulus) != (table.declared.get("q"), table.declared.get("modulus")):
                    table.refuse(f"codeword {index} is not over the field of codeword 0")
            rows = list(word.tolist() if hasattr(word, "tolist") else getattr(word, "rows", word))
            table.empties += [] if rows else [len(table)]
            for number, row in enumerate(rows, 1):
                places.append((index, number))
                table.add_row(map(str, row), len(places) - 1, WORD if number == 1 else JOINED)
    except TypeError:
        table.refuse("they must be a list of matrices, each a list of rows")
    table.in_words = True
    return table


def loaded(name: str, data: bytes) -> Any:
    """The array in a .npy file. The header is checked before anything is allocated, and nothing is unpickled."""
    stream = io.BytesIO(data)
    try:
        old = np.lib.format.read_magic(stream) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):
            shape, fortran, dtype = read_header(stream)
    except Exception:  # numpy's header parser raises many kinds
        raise InputError(f"{name}: the .npy header is damaged") from None
    if dtype.kind not in "iubf" or min(shape, default=1) <= 0:
        raise InputError(
            f"{name}: the array must hold integers in the shape (words, k, n), not {dtype} in {shape}"[:250]
        )
    if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise InputError(f"{name}: the file is too short for an array of shape {shape}; it may be truncated"[:250])
    return np.frombuffer(data, dtype, math.prod(shape), stream.tell()).reshape(shape, order="F" if fortran else "C")


def from_archive(name: str, members: dict[str, bytes]) -> Table:
    """A .npz file holds the code as one array, or as one array for each word. It may also give q, k, n and modulus."""
    arrays = {member.removesuffix(".npy"): loaded(f"{name}, {member[:40]}", data) for member, data in members.items()}
    given = {key: arrays.pop(key).ravel()[:100].tolist() for key in ("q", "k", "n", "modulus") if key in arrays}
    if len(arrays) == 1:
        table = from_array(name, *arrays.values())
    elif all(array.ndim == 2 for array in arrays.values()):
        table = from_lists(arrays.values())
        table.name, table.kind = name, "numpy"
    else:
        raise InputError(f"{name}: it holds several arrays, {', '.join(arrays)[:100]}; save the code alone")
    for key, numbers in given.items():
        if not all(type(number) is int for number in numbers) or (key != "modulus" and len(numbers) > 1):
            table.refuse(f"its {key} is not {'a list of integers' if key == 'modulus' else 'an integer'}")
        table.declared[key] = tuple(numbers) if key == "modulus" else numbers[0]
    return table
