"""From whatever a caller gives as a code to a `SubspaceCode`.

A file goes to the reader, and so do plain lists and arrays, whose layout it works out. A code, and values that know
their field, go through the door of coding/arrays.py, where nothing is guessed.
"""

import os
from dataclasses import replace
from typing import Any

from verify.algebra import GF, Field
from verify.algebra.polynomial import PolynomialLike
from verify.algebra.values import (
    checked_matrix,
    chosen_field,
    field_of,
    given_codewords,
    given_matrix,
    refuse_too_many_entries,
)
from verify.coding.code import SubspaceCode, code_in
from verify.errors import InputError
from verify.formats.as_read import CodeAsRead, shape_in_words
from verify.formats.refusals import Options

_NAME = "the code"


def _agree_on_the_field(own: Field, options: Options) -> None:
    q = options.q or own.q
    chosen_field(q if options.modulus is None else GF(q, options.modulus), own, _NAME)


def _as_it_is(code: SubspaceCode, options: Options) -> CodeAsRead:
    """An algebraic code is not listed for this."""
    _agree_on_the_field(code.field, options)
    for name, own, asked in (("k", code.k, options.k), ("n", code.n, options.n)):
        if asked not in (None, own):
            raise InputError(f"the code has {name} = {own}, but the argument {name} is {asked}")
    first = " / ".join(" ".join(map(str, row)) for row in code.encode(0))
    shape = shape_in_words(code.field, code.size, code.k, code.n)
    return CodeAsRead(code, f"the codewords as matrices: {shape}, the first [{first[:60]}{' ...' * (len(first) > 60)}]")


def _by_the_reader(source: Any, own: Field | None, options: Options) -> CodeAsRead:
    """The entries of the source are plain, and are over the field `own` if that is known."""
    from verify.formats import reader

    if own is None:
        return reader.code_of(source, options)
    _agree_on_the_field(own, options)
    return reader.code_of(source, replace(options, q=own, modulus=None).checked())


def _from_memory(source: Any, options: Options) -> CodeAsRead:
    import numpy as np

    has_a_layout = options.layout is not None or options.orbits
    if code := code_in(source):
        return _by_the_reader(code.array, code.field, options) if has_a_layout else _as_it_is(code, options)

    own = field_of(source, _NAME)
    if isinstance(source, np.ndarray):
        refuse_too_many_entries(source.size)
        if np.ma.is_masked(source):
            raise InputError("the array has masked entries")
        if source.dtype.kind != "O":
            if own and source.ndim == 3 and not has_a_layout:
                return _as_it_is(SubspaceCode(own, source), options)
            return _by_the_reader(np.asarray(source), own, options)
        if source.ndim == 2 and (given := given_matrix(source, _NAME)).field:
            rows = checked_matrix(given.field, given.rows, source.shape[1], _NAME)
            return _by_the_reader(np.array(rows), given.field, options)

    matrices = list(given_codewords(source))
    for index, (_, its_own) in enumerate(matrices):
        own = chosen_field(own, its_own, f"codeword {index}") if own else its_own
    plain = [rows for rows, _ in matrices]
    if own is None:
        return _by_the_reader(plain, None, options)
    if not has_a_layout:
        return _as_it_is(SubspaceCode(own, plain), options)
    numbers = [[[own.number_of(entry, "an entry") for entry in row] for row in rows] for rows in plain]
    return _by_the_reader(numbers, own, options)


def as_read(source: Any, options: Options) -> CodeAsRead:
    """`source` is a path, the bytes of a file, a code, an array, or a list of matrices."""
    options = options.checked()
    if not isinstance(source, str | os.PathLike | bytes):
        return _from_memory(source, options)
    from verify.formats import reader  # it loads numpy

    return reader.code_of(reader.File.of(source), options)


def read_code(
    path: Any,
    q: Field | int | None = None,
    *,
    k: int | None = None,
    n: int | None = None,
    modulus: PolynomialLike = None,
    skip: int = 0,
    layout: str | None = None,
    orbits: bool = False,
) -> SubspaceCode:
    """Read a code from a file, as `check` does.

    Args:
        path: The path of a file, or its bytes.
        q: The order of the field, if the file does not settle it.
        k: The dimension of the codewords, likewise.
        n: The length of the rows, likewise.
        modulus: The polynomial that defines GF(q), if it is not Conway's and the file does not give it.
        skip: How many lines at the top of the file are passed over.
        layout: How the file holds the codewords, as with the command's `--layout`.
        orbits: Whether the n x n matrices that come first generate a group, whose orbits of the rest are the code.

    Returns:
        The codewords in the order of the file.

    Raises:
        InputError: If the file cannot be read, contradicts an argument, or is above a limit of size.

    >>> read_code(b"[[[1, 0, 0], [0, 1, 0]], [[0, 1, 0], [0, 0, 1]]]", q=2)
    SubspaceCode(q=2, k=2, n=3, size=2)
    """
    return as_read(path, Options(q, k, n, modulus, skip, layout, orbits)).code
