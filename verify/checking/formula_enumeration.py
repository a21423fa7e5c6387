"""A `forall` formula on a range of its instances, in the kernels.

The instances are numbered, with a digit for each entry of a matrix and for each subspace. A batch of them goes through
the nodes together, so memory does not grow with their number. A space is held as rows that span it.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from verify.algebra import GF, Grassmannian
from verify.authoring.formula import Formula, Operation, Sort, Unknown
from verify.checking import formula_reference
from verify.checking.claim import Outcome, agree, refuted, verified
from verify.kernels import lanes
from verify.kernels.jit import Array
from verify.kernels.stack import Stack
from verify.records.schema import Verdict

NOTHING_MEETS_THE_ASSUMPTIONS = "nothing meets the assumptions"

_LARGEST_BATCH = 4096
_ENTRIES_AT_ONCE = 1 << 23


class _Spaces:
    """The values of an unknown subspace, which moves on after every `period` instances."""

    def __init__(self, spaces: Grassmannian, period: int) -> None:
        self._spaces = spaces
        self._period = period

    def _numbered(self, numbers: Array) -> Array:
        if self._spaces.k == 0:
            return np.zeros((0, self._spaces.n, len(numbers)), np.uint16)
        return np.ascontiguousarray(Stack.numbered(self._spaces, numbers).matrices().transpose(1, 2, 0))

    @cached_property
    def _all(self) -> Array:
        return self._numbered(np.arange(self._spaces.size))

    def at(self, batch: range) -> Array:
        size = self._spaces.size
        steps = np.arange(batch.start, batch.stop) // self._period
        if size <= _LARGEST_BATCH:
            return self._all.take(steps % size, axis=2)
        distinct = self._numbered(np.arange(steps[0], steps[-1] + 1) % size)
        return distinct.take(steps - steps[0], axis=2)


class _Enumeration:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.field = GF(formula.q)
        self._periods: dict[int, int] = {}  # of the unknowns, by their nodes. The last moves fastest
        self._spaces: dict[int, _Spaces] = {}
        period = 1
        for unknown in reversed(formula.unknowns):
            shape = formula.shapes[unknown.node]
            self._periods[unknown.node] = period
            if shape.sort == Sort.SPACE:
                self._spaces[unknown.node] = _Spaces(Grassmannian(self.field, shape.rows, shape.columns), period)
            period *= formula.number_of_values(unknown)

    def batches(self, positions: range) -> Iterator[range]:
        entries = sum(shape.rows * shape.columns + 4 for shape in self.formula.shapes)
        size = max(16, min(_LARGEST_BATCH, _ENTRIES_AT_ONCE // entries))
        for start in range(positions.start, positions.stop, size):
            yield range(start, min(start + size, positions.stop))

    def _any_matrix(self, place: int, batch: range) -> Array:
        shape = self.formula.shapes[place]
        entries = np.empty((shape.rows * shape.columns, len(batch)), np.uint16)
        period = self._periods[place]
        for lane in entries[::-1]:
            lanes.write_digits(batch.start, period, self.field.q, lane)
            period *= self.field.q
        return entries.reshape(shape.rows, shape.columns, len(batch))

    def _without_arguments(self, place: int, batch: range) -> Array:
        operation, _, data = self.formula.nodes[place]
        match operation:
            case Operation.ANY_MATRIX:
                return self._any_matrix(place, batch)
            case Operation.ANY_SPACE:
                return self._spaces[place].at(batch)
            case Operation.CONSTANT:
                return np.array(data[2:], np.uint16).reshape(*data[:2], 1).repeat(len(batch), axis=2)
            case Operation.NUMBER:
                return np.full(len(batch), data[0], np.int64)
        assert operation == Operation.TRUE
        return np.ones(len(batch), bool)

    def _dual(self, rows: Array) -> Array:
        """The w with w U^T = 0, from [U^T I]."""
        _, n, count = rows.shape
        identity = np.eye(n, dtype=np.uint16)[:, :, None].repeat(count, axis=2)
        return lanes.where_left_vanishes(self.field, rows.transpose(1, 0, 2), identity)

    def _meet(self, u: Array, v: Array) -> Array:
        """Zassenhaus, on [U 0; V V]. Only the rows of V can give something, so V is the one with fewer."""
        if len(u) < len(v):
            u, v = v, u
        left = np.concatenate([u, v])
        right = np.concatenate([np.zeros_like(u), v])
        return lanes.where_left_vanishes(self.field, left, right)[len(u) :]

    def _on_entries(self, operation: Operation, data: tuple[int, ...], a: Array, b: Any) -> Array:
        field = self.field
        match operation:
            case Operation.ADD:
                return lanes.scaled(field, np.ones((1, 1, a.shape[2]), np.uint16), b, total=a)
            case Operation.SCALE:
                return lanes.scaled(field, a, b)
            case Operation.PRODUCT:
                return lanes.product(field, a, b)
            case Operation.TRANSPOSE:
                return np.ascontiguousarray(a.transpose(1, 0, 2))
            case Operation.ROWS:
                return a.take(data, axis=0)
            case Operation.ABOVE | Operation.SUM:
                return np.concatenate([a, b])
            case Operation.SPAN:
                return a
            case Operation.MEET:
                return self._meet(a, b)
            case Operation.DUAL:
                return self._dual(a)
            case Operation.RANK | Operation.DIM:
                return lanes.ranks(field, a)
            case Operation.INSIDE:
                _, has_a_pivot = lanes.eliminated(field, np.concatenate([b, a]), a.shape[1])
                return np.logical_not(has_a_pivot[len(b) :].any(axis=0))
        assert operation == Operation.EQUAL
        return np.asarray((a == b).all(axis=(0, 1)))

    def _with_arguments(self, operation: Operation, data: tuple[int, ...], a: Array, b: Any = None) -> Array:
        match operation:
            case Operation.PLUS:
                return a + b
            case Operation.TIMES:
                return a * data[0]
            case Operation.AT_MOST:
                return a <= b
            case Operation.AND:
                return a & b
            case Operation.NOT:
                return ~a
        return self._on_entries(operation, data, a, b)

    def values(self, batch: range) -> list[Array]:
        """Of every node. The last axis is that of the instances."""
        values: list[Array] = []
        for place, (operation, arguments, data) in enumerate(self.formula.nodes):
            if arguments:
                values.append(self._with_arguments(operation, data, *(values[argument] for argument in arguments)))
            else:
                values.append(self._without_arguments(place, batch))
        return values


def _instance(unknowns: tuple[Unknown, ...], values: list[Array], index: int) -> dict[str, Any]:
    return {each.name: formula_reference.as_shown(each, values[each.node][:, :, index].tolist()) for each in unknowns}


def enumerate_instances(formula: Formula, positions: range) -> Outcome:
    """It counts those that meet the assumptions. The first and the last go through the reference arithmetic too."""
    enumeration = _Enumeration(formula)
    checked = 0
    for batch in enumeration.batches(positions if formula.instances else range(0)):
        values = enumeration.values(batch)
        assumed = values[formula.assumption]
        concluded = values[formula.conclusion]
        for index in {end - batch.start for end in (positions[0], positions[-1]) if end in batch}:
            by_reference = formula_reference.truths(formula, _instance(formula.unknowns, values, index))
            agree("the truth of an instance in the kernels", (assumed[index], concluded[index]), by_reference)
        fails = assumed & ~concluded
        if fails.any():
            index = int(fails.argmax())
            checked += int(np.count_nonzero(assumed[:index]))
            return refuted(formula_reference.false_at, checked, **_instance(formula.unknowns, values, index))
        checked += int(np.count_nonzero(assumed))
    return verified(checked) if checked else Outcome(Verdict.VACUOUS, message=NOTHING_MEETS_THE_ASSUMPTIONS)
