"""The door of algebra/values.py for many matrices at once: codewords and received spaces become checked arrays."""

import array
import contextlib
import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from verify.algebra import Field, Rows, matrix
from verify.algebra.gf import as_field
from verify.algebra.parameters import checked_ambient
from verify.algebra.values import (
    GivenMatrix,
    checked_matrix,
    chosen_field,
    field_of,
    given_codewords,
    named_matrices,
    refuse_too_many_entries,
)
from verify.errors import InputError
from verify.kernels.jit import Array
from verify.kernels.stack import BATCH, Stack

_ENTRIES_AT_ONCE = 1 << 22


def _fit(entries: Array, field: Field, dimensions: int, n: int) -> bool:
    """Whether an array is sure to pass `checked_matrix`, which is slow."""
    if entries.dtype.kind not in "iu" or entries.ndim != dimensions or entries.shape[-1] != n or not entries.size:
        return False
    return bool(entries.min() >= 0 and entries.max() < field.q)


def _plain_array(value: Any, field: Field, dimensions: int, n: int, name: str) -> Array | None:
    """An array of vectors of F_q^n, or None if the value has to be looked at entry by entry.

    numpy would drop a mask, and the field of an entry. So only unmasked arrays and lists of Python's integers pass.
    """
    entries = None
    if isinstance(value, np.ndarray) and not hasattr(value, "mask"):
        chosen_field(field, field_of(value, name), name)
        entries = np.asarray(value)
    elif dimensions == 2 and isinstance(value, list | tuple) and all(isinstance(row, list | tuple) for row in value):
        with contextlib.suppress(ValueError, OverflowError):
            if set(map(type, itertools.chain.from_iterable(value))) == {int}:
                entries = np.array(value)
    return entries if entries is not None and _fit(entries, field, dimensions, n) else None


def received_array(field: Field, n: int, too_large: int, rows: Rows, name: str) -> Array:
    """One matrix. A tall one is reduced, and cut to the dimension `too_large`, which fails like any larger."""
    entries = _plain_array(rows, field, 2, n, name)
    if entries is None:
        entries = np.array(checked_matrix(field, rows, n, name) or matrix.zeros(1, n))
    if len(entries) > 2 * too_large:
        (reduced,) = Stack.of(field, entries[None]).echelon().matrices()
        return reduced[:too_large]
    return entries


def received_arrays(field: Field, n: int, too_large: int, received: Iterable[Rows]) -> Iterator[Array]:
    """The matrices of a batch, some thousands at a time. Short ones are filled up with zero rows."""
    at_once = max(1, min(BATCH, 2 * _ENTRIES_AT_ONCE // (too_large * n)))
    whole = _plain_array(received, field, 3, n, "the batch")
    if whole is not None:
        for start in range(0, len(whole), at_once):
            yield whole[start : start + at_once]
        return
    matrices = (received_array(field, n, too_large, rows, name) for name, rows in named_matrices(received))
    while some := list(itertools.islice(matrices, at_once)):
        height = max(map(len, some))
        batch = np.zeros((len(some), height, n), np.uint16)
        for place, rows in zip(batch, some, strict=True):
            place[: len(rows)] = rows
        yield batch


def _collected(asked: Field | int, codewords: Iterable[GivenMatrix]) -> tuple[Field, Array]:
    """The first codeword that knows its field settles the modulus. Short matrices are filled up with zero rows."""
    entries = array.array("H")
    heights = []
    n = 0
    for index, (rows, own) in enumerate(codewords):
        name = f"codeword {index}"
        if own:
            asked = chosen_field(asked, own, name)
        if not rows or not rows[0]:
            raise InputError(f"{name} is the zero space")
        n = n or len(rows[0])
        for row in checked_matrix(as_field(asked), rows, n, name):
            entries.extend(row)
        heights.append(len(rows))
    if not heights:
        raise InputError("a code needs at least one codeword")
    refuse_too_many_entries(len(heights) * max(heights) * n)
    matrices = np.zeros((len(heights), max(heights), n), np.uint16)
    is_given = np.arange(max(heights)) < np.array(heights)[:, None]
    matrices[is_given] = np.frombuffer(entries, np.uint16).reshape(-1, n)
    return as_field(asked), matrices


def _reduced(field: Field, matrices: Array) -> Array:
    checked_ambient(field.q, matrices.shape[2])
    reduced = Stack.of(field, matrices).echelon().matrices()
    dims = reduced.any(axis=2).sum(axis=1)
    k = int(dims[0])
    if (dims != k).any():
        index = int((dims != k).argmax())
        raise InputError(f"codeword {index} has dimension {dims[index]}, but codeword 0 has dimension {k}")
    if k == 0:
        raise InputError("codeword 0 is the zero space")
    return np.ascontiguousarray(reduced[:, :k])


def echelon_forms(asked: Field | int, codewords: Any) -> tuple[Field, Array]:
    """The field of some k-spaces, and their reduced echelon forms as an array of shape (size, k, n)."""
    if own := field_of(codewords, "the code"):
        asked = chosen_field(asked, own, "the code")
    if isinstance(codewords, np.ndarray) and codewords.ndim == 3:
        refuse_too_many_entries(codewords.size)
        matrices = _plain_array(codewords, as_field(asked), 3, codewords.shape[2], "the code")
        if matrices is not None:
            return as_field(asked), _reduced(as_field(asked), matrices)
    field, matrices = _collected(asked, given_codewords(codewords))
    return field, _reduced(field, matrices)
