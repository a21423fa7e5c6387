"""Many matrices of one shape. Callers see one interface; binary ones are packed into machine words."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from verify.algebra.field import Field
from verify.algebra.grassmannian import Grassmannian
from verify.algebra.matrix import Matrix
from verify.algebra.parameters import point_count
from verify.kernels import dense, packed, routes
from verify.kernels.jit import Array
from verify.kernels.tables import field_tables

BATCH = 1 << 14


def point_offsets(q: int, n: int) -> Array:
    """Points are numbered by the column of their leading 1, then by the later entries as base-q digits."""
    return np.cumsum([0] + [q ** (n - 1 - lead) for lead in range(n)], dtype=np.int64)


def point_vectors(field: Field, n: int, numbers: Any) -> Array:
    """The vector, with leading entry 1, of each numbered point."""
    offsets = point_offsets(field.q, n)
    leads = np.searchsorted(offsets, numbers, side="right")[:, None] - 1
    after_the_lead = np.asarray(numbers)[:, None] - offsets[leads]
    places = np.arange(n) - leads - 1  # of each column among the digits; the leading 1 is at -1
    digits = after_the_lead // field.q ** np.maximum(places, 0) % field.q
    return np.where(places >= 0, digits, places == -1).astype(np.uint16)


@dataclass(frozen=True)
class Stack(ABC):
    """Matrices with n columns and equally many rows. Two stacks of one length pair their matrices up in order."""

    field: Field
    n: int
    data: Array

    @staticmethod
    def of(field: Field, matrices: Any) -> "Stack":
        """From an array of shape (count, rows, n), whose entries must lie in the field."""
        data = np.require(matrices, np.uint16, ["C_CONTIGUOUS", "WRITEABLE", "ENSUREARRAY"])
        n = data.shape[2]
        stack = _Dense(field, n, data)
        if routes.packs(field.q, n):
            return _Packed(field, n, stack.integers())
        return stack

    @staticmethod
    def from_integers(field: Field, n: int, numbers: Array) -> "Stack":
        """The inverse of `integers`."""
        numbers = np.ascontiguousarray(numbers, np.int64)
        if routes.packs(field.q, n):
            return _Packed(field, n, numbers)
        return _Dense(field, n, _digits(field, n, numbers))

    @staticmethod
    def numbered(spaces: Grassmannian, indices: Array) -> "Stack":
        """The spaces with these numbers in the Grassmannian."""
        completions = np.array(spaces.completions, np.int64)
        indices = np.array(indices, np.int64)
        if routes.packs(spaces.field.q, spaces.n):
            bits = np.zeros((spaces.k, len(indices)), np.int64)
            packed.numbered_spaces(completions, indices, np.zeros_like(indices), bits)
            return _Packed(spaces.field, spaces.n, bits)
        out = np.zeros((len(indices), spaces.k, spaces.n), np.uint16)
        dense.numbered_spaces(spaces.field.q, completions, indices, out)
        return _Dense(spaces.field, spaces.n, out)

    @staticmethod
    def beside(blocks: Sequence["Stack"]) -> "Stack":
        """The block matrices [A B ...]."""
        field = blocks[0].field
        n = sum(block.n for block in blocks)
        if not routes.packs(field.q, n):
            return _Dense(field, n, _joined([(block.matrices(), range(block.n)) for block in blocks]))
        bits = np.zeros_like(blocks[0].data)
        shift = 0
        for block in blocks:
            bits |= block.data << shift
            shift += block.n
        return _Packed(field, n, bits)

    def zeros(self, n: int) -> "Stack":
        """As many zero matrices, with as many rows and n columns."""
        return Stack.from_integers(self.field, n, np.zeros((self.rows, len(self)), np.int64))

    def matrix(self, index: int) -> Matrix:
        return self[[int(index)]].matrices()[0].tolist()

    def times(self, factor: Any) -> "Stack":
        """Each matrix times one matrix, on the right."""
        factor = np.array(factor, np.uint16, order="C")
        out = np.zeros((len(self), self.rows, factor.shape[1]), np.uint16)
        dense.products(field_tables(self.field), np.array(self.matrices()), factor, out)
        return Stack.of(self.field, out)

    def project(self, *spans: range) -> "Stack":
        return Stack.beside([self.columns(span) for span in spans])

    def distances(self, other: "Stack", own_ranks: Any = None, other_ranks: Any = None) -> Array:
        """The subspace distance from each row space to its partner. Ranks that are known may be passed."""
        if own_ranks is None:
            own_ranks = self.ranks()
        if other_ranks is None:
            other_ranks = other.ranks()
        return 2 * self.above(other).ranks_in_place() - own_ranks - other_ranks

    def ranks(self) -> Array:
        return replace(self, data=self.data.copy()).ranks_in_place()

    def repeated(self, index: int, count: int) -> "Stack":
        """One of the matrices, so many times."""
        return self[np.full(count, index)]

    def shared_with(self, basis: Matrix) -> Array:
        """The dimension that each space has in common with the span of these independent rows."""
        space = Stack.of(self.field, [basis or [[0] * self.n]])
        of_the_sums = np.empty(len(self), np.int64)
        for start, some in self.batches():
            of_the_sums[start : start + len(some)] = some.above(space.repeated(0, len(some))).ranks()
        return self.ranks() + len(basis) - of_the_sums

    def differs(self, other: "Stack") -> Array:
        """For each matrix, whether its partner is another."""
        if np.array_equal(self.data, other.data):
            return np.zeros(len(self), bool)
        if routes.packs(self.field.q, self.n):
            return (self.data != other.data).any(axis=0)
        return (self.data != other.data).any(axis=(1, 2))

    def duals(self) -> "Stack":
        """The orthogonal spaces, in reduced echelon form. These must be in that form too, and of full rank.

        Each column without a pivot gives one row: 1 in that column, and minus the column's entries in the pivots.
        """
        count = len(self)
        pivots = self.pivots()
        is_free = np.ones((count, self.n), bool)
        np.put_along_axis(is_free, pivots, False, axis=1)
        free = np.nonzero(is_free)[1].reshape(count, self.n - self.rows)
        negatives = np.array([self.field.neg(a) for a in range(self.field.q)], np.uint16)
        entries = np.take_along_axis(self.matrices(), free[:, None, :], axis=2)
        checks = np.zeros((count, self.n - self.rows, self.n), np.uint16)
        np.put_along_axis(checks, free[:, :, None], 1, axis=2)
        np.put_along_axis(checks, pivots[:, None, :], negatives[entries].transpose(0, 2, 1), axis=2)
        return Stack.of(self.field, checks).echelon()

    def pivots(self) -> Array:
        """The column in which each row starts: shape (count, rows)."""
        found = np.empty((len(self), self.rows), np.int64)
        for start, some in self.batches():
            found[start : start + len(some)] = (some.matrices() != 0).argmax(axis=2)
        return found

    def occurrences(self, others: "Stack") -> Array:
        """For each of the other matrices, how many of these are equal to it."""
        # Row by row, all matrices are numbered so that two have one number if they agree so far.
        numbers = np.zeros(len(self) + len(others), np.int64)
        for row in np.concatenate([self.integers(), others.integers()], axis=1):
            values, places = np.unique(row, return_inverse=True)
            _, numbers = np.unique(numbers * len(values) + places, return_inverse=True)
        counts = np.bincount(numbers[: len(self)], minlength=len(numbers))
        return counts[numbers[len(self) :]]

    def sorting_order(self) -> Array:
        """The indices of the matrices, so that equal ones are neighbours. Fingerprints depend on it."""
        return np.lexsort(self.integers())

    def batches(self, size: int = BATCH) -> Iterator[tuple[int, "Stack"]]:
        """The matrices in runs of at most `size`, each with the index at which it starts."""
        for start in range(0, len(self), size):
            yield start, self[start : start + size]

    def points(self) -> Array:
        """The numbers of the points of each space, shape (points, count). Needs echelon forms of full rank."""
        q = self.field.q
        out = np.empty((point_count(q, self.rows), len(self)), np.int64)
        self._points(point_offsets(q, self.n), out)
        return out

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def __getitem__(self, selection: Any) -> "Stack":
        """Some of the matrices, by a slice or an array of indices."""

    @property
    @abstractmethod
    def rows(self) -> int: ...

    @abstractmethod
    def matrices(self) -> Array:
        """The entries: shape (count, rows, n)."""

    @abstractmethod
    def integers(self, span: range | None = None) -> Array:
        """Each row, or part of it, as base-q digits with the first least significant: shape (rows, count)."""

    @abstractmethod
    def columns(self, span: range) -> "Stack": ...

    @abstractmethod
    def above(self, other: "Stack") -> "Stack":
        """Each matrix with the rows of its partner below its own."""

    @abstractmethod
    def ranks_in_place(self) -> Array:
        """The matrices are overwritten."""

    @abstractmethod
    def echelon(self) -> "Stack":
        """Reduced echelon forms, with zero rows last."""

    @abstractmethod
    def transported(self, codewords: "Stack") -> "Stack":
        """For each matrix in turn, its image under a basis change that takes [I 0] to each codeword in turn."""

    @abstractmethod
    def _points(self, offsets: Array, out: Array) -> None: ...


def _digits(field: Field, n: int, numbers: Array) -> Array:
    out = np.empty((numbers.shape[1], numbers.shape[0], n), np.uint16)
    dense.from_integers(field.q, numbers, out)
    return out


def _joined(parts: list[tuple[Array, range]]) -> Array:
    """Some columns of each of these batches, side by side. numpy is slow at copying very short rows."""
    count, rows, _ = parts[0][0].shape
    width = sum(len(span) for _, span in parts)
    out = np.empty((count * rows, width), np.uint16)
    place = 0
    for batch, span in parts:
        dense.copy_columns(batch.reshape(count * rows, batch.shape[2]), span.start, len(span), out, place)
        place += len(span)
    return out.reshape(count, rows, width)


class _Dense(Stack):
    """`data` has the shape that dense.py takes."""

    def __len__(self) -> int:
        return len(self.data)

    def __getitem__(self, selection: Any) -> Stack:
        if isinstance(selection, slice):
            return _Dense(self.field, self.n, np.ascontiguousarray(self.data[selection]))
        return _Dense(self.field, self.n, self.data.take(selection, axis=0))

    @property
    def rows(self) -> int:
        return self.data.shape[1]

    def matrices(self) -> Array:
        return self.data

    def integers(self, span: range | None = None) -> Array:
        if span is None:
            span = range(self.n)
        if self.field.q ** len(span) > 1 << 63:
            raise OverflowError(f"{len(span)} entries of {self.field} do not fit in a machine word")
        out = np.empty((self.rows, len(self)), np.int64)
        dense.to_integers(self.field.q, self.data, span.start, span.stop, out)
        return out

    def columns(self, span: range) -> Stack:
        return self.project(span)

    def project(self, *spans: range) -> Stack:
        return Stack.of(self.field, _joined([(self.data, span) for span in spans]))

    def above(self, other: Stack) -> Stack:
        return _Dense(self.field, self.n, np.concatenate([self.data, other.data], axis=1))

    def ranks_in_place(self) -> Array:
        ranks = np.empty(len(self), np.int64)
        dense.echelon(field_tables(self.field), self.data, False, ranks)
        return ranks

    def echelon(self) -> Stack:
        data = self.data.copy()
        dense.echelon(field_tables(self.field), data, True, np.empty(len(self), np.int64))
        return _Dense(self.field, self.n, data)

    def transported(self, codewords: Stack) -> Stack:
        out = np.empty((len(self) * len(codewords), self.rows, self.n), np.uint16)
        dense.transport(field_tables(self.field), self.data, codewords.data, np.empty(self.n, np.uint32), out)
        return _Dense(self.field, self.n, out)

    def _points(self, offsets: Array, out: Array) -> None:
        span = np.zeros((self.field.q ** (self.rows - 1), self.n), np.uint16)
        dense.points(field_tables(self.field), offsets, self.data, span, out)


class _Packed(Stack):
    """`data` has the shape that packed.py takes."""

    def __len__(self) -> int:
        return self.data.shape[1]

    def __getitem__(self, selection: Any) -> Stack:
        if isinstance(selection, slice):
            return _Packed(self.field, self.n, np.ascontiguousarray(self.data[:, selection]))
        return _Packed(self.field, self.n, self.data.take(selection, axis=1))

    @property
    def rows(self) -> int:
        return len(self.data)

    def matrices(self) -> Array:
        return _digits(self.field, self.n, self.data)

    def integers(self, span: range | None = None) -> Array:
        if span is None:
            return self.data
        mask = (1 << len(span)) - 1
        return (self.data >> span.start) & mask

    def columns(self, span: range) -> Stack:
        return _Packed(self.field, len(span), self.integers(span))

    def above(self, other: Stack) -> Stack:
        return _Packed(self.field, self.n, np.concatenate([self.data, other.data]))

    def ranks_in_place(self) -> Array:
        out = np.zeros(len(self), np.int64)
        packed.ranks(self.data, out)
        return out

    def echelon(self) -> Stack:
        data = self.data.copy()
        packed.echelon(data)
        return _Packed(self.field, self.n, data)

    def transported(self, codewords: Stack) -> Stack:
        out = np.empty((self.rows, len(self) * len(codewords)), np.int64)
        packed.transport(self.data, codewords.data, out)
        return _Packed(self.field, self.n, out)

    def _points(self, offsets: Array, out: Array) -> None:
        packed.points(offsets, self.data, out)


def _every_binary_space(field: Field, k: int, n: int, size: int) -> Iterator[Stack]:
    pivots = (1 << k) - 1
    entries = np.zeros(k, np.int64)
    while not pivots >> n:
        bits = np.empty((k, size), np.int64)
        count, pivots = packed.next_spaces(n, pivots, entries, bits)
        yield _Packed(field, n, np.ascontiguousarray(bits[:, :count]))


def every_space(field: Field, k: int, n: int, size: int = BATCH) -> Iterator[Stack]:
    """The whole Grassmannian, in batches of at most `size`, in no particular order."""
    if routes.lists_by_odometer(field.q, k, n):
        yield from _every_binary_space(field, k, n, size)
        return
    spaces = Grassmannian(field, k, n)
    for start in range(0, spaces.size, size):
        stop = min(start + size, spaces.size)
        yield Stack.numbered(spaces, np.arange(start, stop))
