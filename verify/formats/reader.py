"""From a file, or matrices in memory, to a list of k-spaces over a definite field."""

import contextlib
import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from verify.algebra import polynomial
from verify.algebra.field import Field, prime_power
from verify.algebra.gf import GF
from verify.algebra.matrix import Matrix
from verify.algebra.polynomial import PolynomialLike
from verify.errors import InputError, integer, shown
from verify.formats import entries, layout, parse
from verify.formats.table import MAX_LENGTH, Table
from verify.formats.text import display_name, read_bytes


@dataclass(frozen=True)
class CodeFile:
    """`words` has shape (size, k, n), in reduced echelon form. `understood` tells the user how it was read."""

    field: Field
    words: Any
    understood: str


def _given(table: Table, name: str, option: Any) -> Any:
    """An option and the file's own syntax must agree. A comment counts only where both are silent."""
    declared = table.declared.get(name)
    if None not in (option, declared) and option != declared:
        table.refuse(f"the file says {name} = {shown(declared)}, but -{name} is {option}")
    return declared if option is None else option


def _field(table: Table, q: int | None, modulus: PolynomialLike) -> Field:
    q = _given(table, "q", q) or entries.gap_order(table)
    if q is None and (q := table.remarked.get("q")):  # type: ignore[assignment]
        table.notes.append("q is taken from a comment")
    if q is None:
        table.refuse("the file does not say which field it is over; give -q")
    own: Any = table.declared.get("modulus")
    if own is None and modulus is None and table.remarked.get("q", q) == q:
        own = table.remarked.get("modulus")
    try:
        field = GF(q, own)
    except InputError as error:
        table.refuse(str(error))
    if modulus is not None and own is not None and GF(q, modulus) is not field:
        table.refuse(f"the file's modulus is {polynomial.show(field.modulus)}, which is not that of --modulus")
    return field if modulus is None else GF(q, modulus)


def _rows(table: Table, field: Field, n: int | None) -> Any:
    """All rows, as an array."""
    lengths = np.diff(np.frombuffer(table.ends, np.int64), prepend=0)
    usual = n or int(lengths[0] if len(lengths) < 3 else np.bincount(np.minimum(lengths, MAX_LENGTH + 1)).argmax())
    if not 0 < usual <= MAX_LENGTH:
        table.refuse(f"n must be from 1 to the limit of {MAX_LENGTH}, not {shown(usual)}")
    if len(odd := np.flatnonzero(lengths != usual)):
        row, early = int(odd[0]), int(odd[-1]) < len(lengths) // 2 and table.kind == "rows"
        cause = f"this row has {lengths[row]} entries, but {f'n is {n}' if n else f'the others have {usual}'}"
        if early:
            cause += f"; if the file starts with a header, pass over it with --skip {table.marks[int(odd[-1])]}"
        table.refuse(cause + "; the file may be truncated" * (0 < row == len(lengths) - 1), row)
    packed = "; for one word a line as base-q integers, give -n" * (not table.grouped and n is None)
    return entries.values(table, field, packed).reshape(-1, usual)


def _options(q: int | None, k: int | None, n: int | None, skip: int) -> tuple[Any, ...]:
    if q is not None:
        prime_power(q)
    sizes = [
        None if value is None else integer(value, name, least=1) for name, value in zip("qkn", (q, k, n), strict=True)
    ]
    if (sizes[2] or 0) > MAX_LENGTH:
        raise InputError(f"n is {shown(n)}, above the limit of {MAX_LENGTH} for a code that is read")
    return *sizes, integer(skip, "skip", least=0)


def _spaces(table: Table, field: Field, rows: Any, starts: list[int], k: int | None) -> Any:
    """Each word in echelon form, with its redundant rows gone."""
    from verify.kernels.stack import Stack

    firsts = np.array(starts)
    heights, dims, reduced = np.diff(firsts, append=len(rows)), np.zeros(len(starts), np.int64), []
    for height in np.unique(heights[heights > 0]):
        chosen = np.flatnonzero(heights == height)
        forms = Stack.of(field, rows[firsts[chosen, None] + np.arange(height)]).echelon().matrices()
        dims[chosen] = forms.any(axis=2).sum(axis=1)
        reduced.append((chosen, forms))
    usual = k or int(dims[0] if len(dims) < 3 else np.bincount(dims).argmax())
    if len(odd := np.flatnonzero((dims != usual) | (dims == 0))):
        index = int(odd[0])
        cause = f"codeword {index} has dimension {dims[index]}"
        cause += (f", but k is {k}" if k else f", but the others have {usual}") if usual else ""
        short = 0 < index == len(dims) - 1 and heights[index] < heights[0]
        table.refuse(cause + "; the file may be truncated" * bool(short), starts[index])
    words = np.empty((len(starts), usual, rows.shape[1]), np.uint16)
    for chosen, forms in reduced:
        words[chosen] = forms[:, :usual]
    return words


def _words(table: Table, field: Field, rows: Any, k: int | None, remarked_k: int | None) -> Any:
    """Where only titles part the rows, they mark the words if each part spans a k-space."""
    height = k if k or table.grouped or table.announced else remarked_k
    if height and table.breaks and not table.grouped and not table.announced:
        with contextlib.suppress(InputError):
            return _spaces(table, field, rows, [0, *table.breaks], height)
    return _spaces(table, field, rows, layout.word_starts(table, height), k)


def read_code(
    source: Any,
    q: int | None = None,
    k: int | None = None,
    n: int | None = None,
    modulus: PolynomialLike = None,
    skip: int = 0,
) -> CodeFile:
    """`source` is a path, the bytes of a file, an array, or a list of matrices."""
    q, k, n, skip = _options(q, k, n, skip)
    if isinstance(source, str | Path):
        table = parse.parse(display_name(Path(source)), read_bytes(Path(source)), skip)
    elif isinstance(source, bytes):
        table = parse.parse("the data", source, skip)
    else:
        table = parse.from_array("the array", source) if isinstance(source, np.ndarray) else parse.from_lists(source)
    if not len(table):
        table.refuse("there are no codewords in it")
    field, k, n = _field(table, q, modulus), _given(table, "k", k), _given(table, "n", n)
    for name, value in (("k", k), ("n", n)):
        if value is not None and not 1 <= value <= MAX_LENGTH:
            table.refuse(f"{name} must be from 1 to the limit of {MAX_LENGTH}, not {shown(value)}")
    remarked: Any = {name: v for name, v in table.remarked.items() if isinstance(v, int) and 0 < v <= MAX_LENGTH}
    table = layout.settled(table, field.q, n or remarked.get("n"))
    rows = _rows(table, field, n)
    words = _words(table, field, rows, k, remarked.get("k"))
    under = f" with modulus {polynomial.show(field.modulus)}" * (field.degree > 1)
    shape = f"{len(words):,} spaces of dimension {words.shape[1]} in {field}^{words.shape[2]}{under}"
    return CodeFile(field, words, "; ".join([f"{table.name} as {table.kind}: {shape}", *table.notes]))


def read_matrices(path: Path, q: int, n: int, modulus: PolynomialLike, skip: int) -> tuple[Field, list[Matrix], str]:
    """Received spaces: any number of matrices, each of any height. The text tells the user how they were read."""
    table = parse.parse(display_name(path), read_bytes(path), skip)
    field = _field(table, q, modulus)
    if not table.starts:
        table.refuse("there is no matrix in it; [] is the zero space")
    table = layout.settled(table, q, _given(table, "n", n), received=True)
    rows = _rows(table, field, n).tolist() if len(table) else []
    starts = layout.matrix_starts(table)
    count = f"{len(starts):,} {'matrix' if len(starts) == 1 else 'matrices'}"
    matrices = [rows[start:stop] for start, stop in itertools.pairwise([*starts, len(rows)])]
    return field, matrices, "; ".join([f"{table.name} as {table.kind}: {count}", *table.notes])
