"""From rows of text to codewords: matrices over the field, where each ends, their spaces, and their orbits."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from verify.algebra import Field
from verify.errors import InputError, shown
from verify.formats.contents import (
    BARE,
    BLANK,
    MATRIX,
    MAX_LENGTH,
    TITLE,
    WIDE,
    Array,
    Contents,
    Declared,
    Style,
)
from verify.formats.notation import HEXADECIMAL
from verify.formats.reading import entries, remarks
from verify.formats.reading.layouts import TURNED, lengths_for_packed_rows
from verify.formats.reading.remarks import Remark
from verify.formats.refusals import Hint, Refusal, hint, hint_without_value

_LONGEST_SHOWN = 90  # characters


class Matrices(NamedTuple):
    """Matrices of any heights, as they were read.

    Attributes:
        rows: Those of all of them.
        starts: The first row of each.
        places: The same among the rows of the file, which differ for --layout columns.
    """

    rows: Array
    starts: list[int]
    places: list[int]

    def heights(self) -> Array:
        return np.diff(self.starts, append=len(self.rows))

    def listed(self) -> list[list[list[int]]]:
        rows = self.rows.tolist()
        return [rows[start:stop] for start, stop in zip(self.starts, [*self.starts[1:], len(rows)], strict=True)]

    def are_in_echelon_form(self) -> bool:
        """Every row starts with a 1, further right than the row above it."""
        leads = (self.rows != 0).argmax(axis=1)
        follows_a_row = ~np.isin(np.arange(len(self.rows)), self.starts)
        moves_right = np.diff(leads, prepend=0) > 0
        return bool((self.rows[np.arange(len(leads)), leads] == 1).all() and moves_right[follows_a_row].all())

    def first_shown(self) -> str:
        rows = self.rows[: self.heights()[0]][:_LONGEST_SHOWN, :_LONGEST_SHOWN].tolist()
        text = " / ".join(" ".join(map(str, row)) for row in rows)
        return f"[{text[:_LONGEST_SHOWN]}{' ...' if len(text) > _LONGEST_SHOWN else ''}]"


def _hints_at_packed_rows(contents: Contents, field: Field, n: int | None) -> list[Hint]:
    texts = contents.rows.texts
    if contents.in_codewords or not all(map(HEXADECIMAL.fullmatch, texts)):
        return []
    if sum(not text.isdigit() for text in texts) > 1:
        (length,) = lengths_for_packed_rows(contents, field.q, 16)
        flags = "--layout hex" if n else "-n and --layout hex"
        return [Hint(f"{flags} (for rows as hexadecimal numbers)", ({"n": n or length, "layout": "hex"},))]
    if n is None and 2 * sum(len(text) > 9 or int(text, 16) >= field.q for text in texts) > len(texts):
        lengths = lengths_for_packed_rows(contents, field.q, 10)
        return [hint_without_value("-n (for one codeword a line as base-q integers)", "n", lengths)]
    return []


def _uneven(contents: Contents, odd: Array, usual: int, n: int | None) -> Refusal:
    lengths = contents.rows.lengths()
    first = int(odd[0])
    cause = f"this row has {lengths[first]} entries, but " + (f"n is {n}" if n else f"the others have {usual}")
    hints = []
    if 0 < first == len(lengths) - 1:
        cause += "; the file may be truncated"
    elif first == 0 and odd[-1] < len(lengths) // 2 and contents.style != Style.NONE:
        line = contents.line(int(contents.rows.marks[odd[-1]]))
        hints.append(hint("if the file starts with a header", skip=line))
    return Refusal(cause, contents.rows.mark(first), hints)


def rows_over(field: Field, contents: Contents, n: int | None) -> Array:
    """All rows, which must have one length."""
    lengths = contents.rows.lengths()
    commonest = lengths[0] if len(lengths) < 3 else np.bincount(np.minimum(lengths, MAX_LENGTH + 1)).argmax()
    usual = n or int(commonest)
    if not 0 < usual <= MAX_LENGTH:
        raise Refusal(f"n must be from 1 to the limit of {MAX_LENGTH}, not {shown(usual)}")
    try:
        odd = np.flatnonzero(lengths != usual)
        if len(odd):
            raise _uneven(contents, odd, usual, n)
        return entries.values(contents, field).reshape(-1, usual)
    except Refusal as refusal:
        hints = [*refusal.hints, *_hints_at_packed_rows(contents, field, n)]
        parameters = {str(field.q), str(usual)}
        is_in_the_first_line = refusal.place == contents.rows.mark(0) and contents.style in BARE
        if is_in_the_first_line and not hints and parameters <= set(contents.rows.row(0)):
            hints = [hint("if this line gives the parameters", skip=contents.line(int(contents.rows.marks[0])))]
        raise Refusal(refusal.cause, refusal.place, hints) from None


def as_meant(contents: Contents, rows: Array, starts: list[int], layout: str | None) -> Matrices:
    """The matrices that those of the file stand for."""
    written = Matrices(rows, starts, starts)
    if layout not in TURNED:
        return written
    heights = written.heights()
    height = int(heights[0])
    odd = np.flatnonzero((heights != height) | (heights == 0))
    if len(odd):
        cause = f"this matrix has {heights[odd[0]]} rows, but the first has {height}"
        raise Refusal(cause, contents.rows.mark(starts[odd[0]]))
    if height + (rows.shape[1] if layout == "lifted" else 0) > MAX_LENGTH:
        raise Refusal(f"n is above the limit of {MAX_LENGTH}")

    matrices = rows[starts[0] :].reshape(len(starts), height, -1)
    if layout == "columns":
        matrices = matrices.transpose(0, 2, 1)
    elif not all(re.fullmatch(r"1|Mod.*|Z\(2\)|.*\^0", scalar) for scalar in contents.declarations.scalars):
        raise Refusal("the matrices are multiplied by a scalar, which changes [I A]; print the products")
    else:
        identities = np.broadcast_to(np.eye(height, dtype=rows.dtype), (len(starts), height, height))
        matrices = np.concatenate([identities, matrices], axis=2)
    count, k, n = matrices.shape
    return Matrices(matrices.reshape(-1, n), list(range(0, count * k, k)), starts)


class Parting(NamedTuple):
    """The first row of each codeword."""

    starts: list[int]
    note: str = ""


def _every(height: int, count: int) -> list[int]:
    return list(range(0, count, height))


def _any_height(rows: Array) -> Hint:
    count, n = rows.shape
    heights = [k for k in range(2, min(n, count + 1)) if count % k == 0]
    return hint_without_value("-k", "k", [*heights[:4], 1])


def height_remarked(remark: Remark | None, rows: Array) -> int | None:
    """A sentence may give the projective dimension. It counts only if that would fit the rows less well."""
    if remark is None or remark.value < 1:
        return None
    k = remark.value
    may_be_projective = remarks.is_projective(remark.aside) or (k == 1 and not remark.is_bare)
    if not may_be_projective or len(rows) % (k + 1):
        return k
    as_said = Matrices(rows, _every(k, len(rows)), [])
    one_more = Matrices(rows, _every(k + 1, len(rows)), [])
    if as_said.are_in_echelon_form() and not one_more.are_in_echelon_form():
        return k
    hints = [hint(k=k + 1), hint(k=k)]
    raise Refusal(f"k = {k} may be the projective dimension, of codewords with {k + 1} rows", remark.aside.mark, hints)


def _by_counting(contents: Contents, rows: Array, height: int | None, announced: int) -> list[int]:
    count = len(rows)
    titled = contents.starts(TITLE)
    if height is None and announced:
        height = count // announced
    if height is None and len(titled) > 1 and titled == _every(titled[1], count):
        height = titled[1]
    if height is None:
        raise Refusal("nothing marks where a codeword ends", hints=[_any_height(rows)])
    last = contents.rows.mark(count - 1)
    if count % height:
        raise Refusal(f"{count} rows do not make codewords of {height} rows; the file may be truncated", last)
    if announced and count != height * announced:
        raise Refusal(
            f"the header announces {announced} codewords, but there are {count // height} of {height} rows", last
        )
    return _every(height, count)


def partings(contents: Contents, rows: Array, height: int | None, announced: int) -> Iterator[Parting]:
    """The ways that the file may mean, to be tried in turn."""
    count = len(rows)
    marked = contents.starts(BLANK)
    has_loose_rows = contents.style != Style.NONE and not contents.in_codewords
    is_double_spaced = has_loose_rows and len(marked) == count and height not in (None, 1)
    if (contents.in_codewords or len(marked) > 1) and not is_double_spaced:
        yield Parting(marked)
        by_blank_lines = not contents.in_codewords and not (contents.rows.cuts[1:] >= MATRIX).any()
        if height and by_blank_lines and count % height == 0 and sum(row % height > 0 for row in marked) <= 1:
            yield Parting(
                _every(height, count), f"every {height} rows were taken for a codeword, wherever blank lines stand"
            )
        return
    titled = contents.starts(TITLE)
    if height and len(titled) > 1 and not announced and not is_double_spaced:
        yield Parting(titled)
    yield Parting(_by_counting(contents, rows, height, announced))


def _wrong_dimension(contents: Contents, matrices: Matrices, dims: Array, k: int | None, usual: int) -> Refusal:
    heights = matrices.heights()
    n = matrices.rows.shape[1]
    index = int(np.flatnonzero((dims != usual) | (dims == 0))[0])
    is_last = index == len(dims) - 1
    following = min(matrices.places[index + (not is_last)], len(contents.rows) - 1)
    cause = f"codeword {index} has dimension {dims[index]}"
    if usual:
        cause += f", but k is {k}" if k else f", but the others have {usual}"
    hints = []
    if dims[0] == n == heights[0]:
        hints.append(hint("if the square matrices at the start generate a group", orbits=True))
    elif heights[index] < usual and not is_last and contents.rows.cuts[following] in (BLANK, WIDE):
        cause += f"; a blank line before {contents.locate(int(contents.rows.marks[following]))} ends it"
    elif index > 0 and is_last and heights[index] < heights[0]:
        cause += "; the file may be truncated"
    return Refusal(cause, contents.rows.mark(matrices.places[index]), hints)


def spaces(contents: Contents, field: Field, matrices: Matrices, k: int | None, may_be_all: bool) -> Array:
    """Each codeword in reduced echelon form, without its redundant rows. Only on request `may_be_all` of the space."""
    from verify.kernels.stack import Stack  # it loads the compiler

    starts = np.array(matrices.starts)
    heights = matrices.heights()
    n = matrices.rows.shape[1]
    dims = np.zeros(len(starts), np.int64)
    by_height = []
    for height in np.unique(heights[heights > 0]):
        chosen = np.flatnonzero(heights == height)
        forms = Stack.of(field, matrices.rows[starts[chosen, None] + np.arange(height)]).echelon().matrices()
        dims[chosen] = forms.any(axis=2).sum(axis=1)
        by_height.append((chosen, forms))

    if not may_be_all and heights.min() >= n and dims.max() == n:
        hints = [hint("for codewords [I A]", layout="lifted")] if heights.max() == n else []
        hints.append(hint("if columns span them", layout="columns"))
        raise Refusal("read by rows, the codewords would be the whole space", hints=hints)
    usual = k or int(dims[0] if len(dims) < 3 else np.bincount(dims).argmax())
    if (dims != usual).any() or usual == 0:
        raise _wrong_dimension(contents, matrices, dims, k, usual)
    codewords = np.empty((len(starts), usual, n), np.uint16)
    for chosen, forms in by_height:
        codewords[chosen] = forms[:, :usual]
    return codewords


def refuse_other_sizes(remarked: remarks.Remarks, field: Field, codewords: Array, other_counts: set[int]) -> None:
    """A line that says nothing but k, n or the number of codewords must be right. Dimensions may be projective."""
    size, k, n = codewords.shape
    for name, found, actual in (("k", remarked.k, k), ("n", remarked.n, n)):
        bare = [remark for remark in found if remark.is_bare]
        if bare and all(remark.value not in (actual, actual - 1) for remark in bare):
            cause = f"this says {name} = {bare[0].value}, but the codewords have {name} = {actual}"
            raise Refusal(f"{cause}; correct it, or remove it", bare[0].aside.mark)
    if len(remarked.size) != 1 or not remarked.size[0].is_bare:
        return
    said = remarked.size[0]
    meanings = {size, *other_counts}
    if not re.search("words|spaces|matrices", said.aside.text):  # "size" and "lines" may count other things
        meanings |= {size * k, k, n, k * n, field.q, field.q ** min(k, 64)}
    if said.value not in meanings:
        raise _miscounted(said.value, size, said.aside.mark)


def _miscounted(said: int, size: int, mark: int | None) -> Refusal:
    return Refusal(f"this says {said} codewords, but there are {size}; correct it, or remove it", mark)


def refuse_other_counts(said: Sequence[Declared], codewords: Array, listed: int) -> None:
    """What a record or a command counts. With --orbits, there are more codewords than `listed` matrices."""
    size, _, n = codewords.shape
    allowed = {"count": (size, listed), "length": (size, listed, n, n - 1)}
    for name, value, mark in said:
        if name in allowed and value not in allowed[name]:
            raise _miscounted(value, size, mark)
    orbits = [each for each in said if each.name == "orbit length"]
    total = sum(each.value for each in orbits)
    if orbits and total != size and any(each.value != n for each in orbits):
        cause = f"the lengths of the orbits add up to {total}, but there are {size} codewords"
        raise Refusal(f"{cause}; list them all, or give the generators of the group", orbits[0].mark)


def closure(field: Field, rows: Any, codewords: Any, wanted: bool) -> Any:
    """The codewords, then the rest of their orbits. Unless that is `wanted`, there must be no more.

    `rows` are those of the generators.
    """
    from verify.groups import Group  # it loads the compiler
    from verify.kernels.stack import Stack

    n = codewords.shape[2]
    if not len(rows):
        raise Refusal("--orbits needs n x n generators before the codewords, with a blank line or a count after them")
    if len(rows) % n or rows.shape[1] != n:
        raise Refusal(f"the generators of the group are not {n} x {n} matrices")
    generators = rows.reshape(-1, n, n)
    if (Stack.of(field, generators).ranks() < n).any():
        raise Refusal("a square matrix beside the codewords is singular, so it generates no group")
    group = Group(field, generators)
    if wanted:
        try:
            return group.closure(codewords)
        except InputError as limit:
            raise Refusal(str(limit)) from None
    listed = {codeword.tobytes() for codeword in codewords}
    for generator in group.collineations:
        if any(image.tobytes() not in listed for image in generator.images(Stack.of(field, codewords)).matrices()):
            hints = [hint("for their orbits", orbits=True)]
            raise Refusal("the codewords are not closed under the square matrices beside them", hints=hints)
    return codewords
