"""Codes that are not text: numpy's files and arrays, and lists in memory."""

import io
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from verify.algebra.values import MAX_ENTRIES
from verify.errors import shown
from verify.formats.contents import JOINED, MATRIX, MAX_LENGTH, Array, Collector, Contents, Declarations, Declared
from verify.formats.dialects import ANOTHER_MEANING
from verify.formats.notation import words_of
from verify.formats.refusals import Refusal

_PARAMETERS = ("q", "k", "n", "modulus")


def _wrong_kind(dtype: object, shape: tuple[int, ...]) -> Refusal:
    return Refusal(f"the array must hold integers in the shape (codewords, k, n), not {dtype} in {shape}"[:200])


def from_array(array: Array) -> Contents:
    """A numpy array, of matrices or of rows."""
    if array.ndim not in (2, 3) or array.dtype.kind not in "iubf":
        raise _wrong_kind(array.dtype, array.shape)
    *_, height, n = array.shape
    if array.size > MAX_ENTRIES or n > MAX_LENGTH:
        raise Refusal(f"above the limit of {MAX_ENTRIES:,} entries, or of n = {MAX_LENGTH}")
    in_codewords = array.ndim == 3

    def locate(row: int) -> str:
        return f"codeword {row // height}, row {row % height + 1}" if in_codewords else f"row {row + 1}"

    collector = Collector()
    if array.size:
        rows = np.asarray(array).reshape(-1, n)
        collector.add_array(rows.astype(np.uint8) if rows.dtype.kind == "b" else rows, np.arange(len(rows)), height)
    return Contents(collector.finished(), "numpy", locate, in_codewords=in_codewords)


def from_lists(matrices: Iterable[Sequence[Iterable[Any]]]) -> Contents:
    """The entries know no field, and are read as they print."""
    collector = Collector()
    places: list[tuple[int, int]] = []
    for index, rows in enumerate(matrices):
        if not rows:
            collector.add_matrix_without_rows(len(places))
        for number, row in enumerate(rows, 1):
            collector.add(map(str, row), len(places), MATRIX if number == 1 else JOINED)
            places.append((index, number))

    def locate(row: int) -> str:
        return "codeword {}, row {}".format(*places[row])

    return Contents(collector.finished(), "matrices", locate, in_codewords=True)


def loaded(data: bytes) -> Array:
    """The array in a .npy file. The header is checked before anything is allocated, and nothing is unpickled."""
    stream = io.BytesIO(data)
    try:
        is_of_version_1 = np.lib.format.read_magic(stream) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if is_of_version_1 else np.lib.format.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):
            shape, is_by_columns, dtype = read_header(stream)
    except Exception:  # numpy's header parser raises many kinds
        raise Refusal("the .npy header is damaged") from None
    if dtype.kind not in "iubf" or min(shape, default=1) <= 0:
        raise _wrong_kind(dtype, shape)
    size = math.prod(shape)
    left_over = len(data) - stream.tell() - size * dtype.itemsize
    if left_over < 0:
        raise Refusal(f"the file is too short for an array of shape {shape}; it may be truncated"[:200])
    if data[len(data) - left_over :].strip(b"\0\r\n"):
        raise Refusal("more follows the first array; save all codewords as one array")
    return np.frombuffer(data, dtype, size, stream.tell()).reshape(shape, order="F" if is_by_columns else "C")


def _parameter(name: str, array: Array) -> Declared:
    numbers = array.ravel()[:100].tolist()
    are_integers = all(type(number) is int for number in numbers)
    if name == "modulus":
        if not are_integers:
            raise Refusal("its modulus is not a list of integers")
        return Declared(name, tuple(numbers), None)
    if not are_integers or len(numbers) > 1:
        raise Refusal(f"its {name} is not an integer")
    return Declared(name, numbers[0], None)


def _stem(name: str) -> str:
    """What the names of one array for each codeword have in common: U1, U2, ... or A, B, ..."""
    return re.sub(r"\d+|^[A-Za-z]$", "", name)


def from_archive(members: dict[str, bytes]) -> Contents:
    """A .npz file holds the code as one array, or an array for each codeword. It may give q, k, n and modulus too."""
    arrays = {}
    declared = []
    for member, data in members.items():
        try:
            array = loaded(data)
        except Refusal as refusal:
            raise Refusal(refusal.cause, member[:40]) from None
        name = member.removesuffix(".npy")
        if name in _PARAMETERS:
            declared.append(_parameter(name, array))
        else:
            arrays[name] = array
        if ANOTHER_MEANING.search(words_of(name)):
            raise Refusal(f"the name {shown(name)} says that these are not just the codewords; rename it if they are")
    if len(arrays) == 1:
        found = from_array(*arrays.values())
    elif all(array.ndim == 2 for array in arrays.values()) and len(set(map(_stem, arrays))) == 1:
        found = from_lists(array.tolist() for array in arrays.values())
    else:
        raise Refusal(f"it holds several arrays, {', '.join(arrays)[:100]}; save the code alone")
    return found.changed(kind="numpy", declarations=Declarations(tuple(declared)))
