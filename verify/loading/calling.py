"""Taking from a user's function all that it gives."""

import inspect
import traceback
from collections.abc import Iterator, Mapping
from typing import Any

from verify.algebra import Field, Subspace
from verify.algebra.values import checked_matrix, is_truth_value
from verify.errors import InputError
from verify.loading.assignment import Assignment

_DEEPEST = 4  # levels of a description


def first_line(assignment: Assignment, function: Any) -> int | None:
    code = getattr(inspect.unwrap(function), "__code__", None)
    return code.co_firstlineno if code and code.co_filename == assignment.snapshot.path else None


class Items:
    """What a function has `returned` as a list, or yields. `wanted` says what that should be, for messages.

    Python drops the value that a generator returns. Here it is an error, since it may be a codeword or a `False`.
    """

    def __init__(self, assignment: Assignment, function: Any, returned: Any, wanted: str) -> None:
        self.assignment = assignment
        self._wanted = wanted
        self._first_line = first_line(assignment, function)
        self.returned = returned
        self._frame = getattr(returned, "gi_frame", None)

    @property
    def line(self) -> int | None:
        """Where the function has got to."""
        if self._frame and self._frame.f_code.co_filename == self.assignment.snapshot.path:
            return self._frame.f_lineno
        return self._first_line

    def refuse(self, value: object) -> None:
        self.assignment.fail(f"returned {value!r:.60}; it should yield {self._wanted}", self.line)

    def _refuse_an_early_end(self, stop: StopIteration) -> None:
        """An iterator such as `starmap` lets a `StopIteration` from its function through, as if it were its own."""
        _, *within = traceback.extract_tb(stop.__traceback__)
        if within and within[0].name != "__next__":
            line = self.assignment.innermost_line(traceback.StackSummary.from_list(within))
            self.assignment.fail("StopIteration was raised, which would end the items early", line)

    def __iter__(self) -> Iterator[Any]:
        # Iterating over a mapping would pass over its values.
        if not hasattr(self.returned, "__iter__") or isinstance(self.returned, str | bytes | Mapping):
            self.refuse(self.returned)
        items = iter(self.returned)
        while True:
            try:
                item = next(items)
            except StopIteration as stop:
                self._refuse_an_early_end(stop)
                if stop.value is not None:
                    self.refuse(stop.value)
                return
            yield item


def entries_of(codeword: Any, field: Field, k: int, n: int, name: str) -> list[int]:
    """Raises `InputError` unless it is a k x n matrix, or a `Subspace` of at most that dimension."""
    rows = checked_matrix(field, codeword, n, name)
    if isinstance(codeword, Subspace):
        rows += [[0] * n] * (k - len(rows))  # one that is too small refutes the claims
    if len(rows) != k:
        raise InputError(f"{name} has {len(rows)} rows, not k = {k}")
    return [entry for row in rows for entry in row]


def _plain(value: Any, depth: int = 0) -> Any:
    """A description as plain data of moderate size."""
    value = value.tolist() if hasattr(value, "tolist") else getattr(value, "basis", value)
    if isinstance(value, dict) and depth < _DEEPEST:
        return {str(key)[:60]: _plain(item, depth + 1) for key, item in list(value.items())[:30]}
    if isinstance(value, list | tuple | set) and depth < _DEEPEST:
        return [_plain(item, depth + 1) for item in list(value)[:100]]
    if value is None or (isinstance(value, int) and value.bit_length() < 1000):
        return value
    return str(value)[:300]


def tried(instances: Items) -> dict[str, Any]:
    """How many instances held, as `checked`, and the `description` of the next one if that is false."""
    assignment = instances.assignment
    if instances.returned is None:
        return {"checked": 0}
    if isinstance(instances.returned, tuple) and any(map(is_truth_value, instances.returned)):
        instances.refuse(instances.returned)  # one pair would be taken for two instances

    checked = 0
    for instance in instances:
        is_a_pair = isinstance(instance, tuple) and len(instance) == 2
        truth, description = instance if is_a_pair else (instance, None)
        if not is_truth_value(truth):
            assignment.fail(f"yields {instance!r:.60}, not True or False with a description", instances.line)
        if not truth:
            return {"checked": checked, "description": _plain(description)}
        if is_truth_value(description) and not description:
            assignment.fail("yields True with the description False; yield each truth value apart", instances.line)
        checked += 1
    return {"checked": checked}
