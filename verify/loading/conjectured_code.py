"""What a function `conjecture_*` is given: a code whose items are `Subspace`s, and which is also a tuple of them."""

from typing import Any, SupportsIndex

from verify.algebra import GF, Subspace
from verify.coding.code import SubspaceCode
from verify.errors import InputError


class _Subspaces(tuple[Subspace, ...]):
    """As a code does, it finds a codeword by any rows that span it. So do its slices."""

    def _as_an_item(self, value: Any) -> Any:
        if not len(self):
            return value
        first = self[0]
        try:
            return Subspace.span(first.field, first.n, value)
        except InputError:
            return value

    def __getitem__(self, index: Any) -> Any:
        found = tuple.__getitem__(self, index)
        return _Subspaces(found) if isinstance(index, slice) else found

    def __contains__(self, value: Any) -> bool:
        return tuple.__contains__(self, self._as_an_item(value))

    def count(self, value: Any) -> int:
        return tuple.count(self, self._as_an_item(value))

    def index(self, value: Any, *limits: SupportsIndex) -> int:
        return tuple.index(self, self._as_an_item(value), *limits)


class ConjecturedCode(_Subspaces, SubspaceCode):  # type: ignore[misc]
    """It also has the h, r, p and p_prime of its case."""

    def __init__(self, spaces: list[Subspace], case: dict[str, Any], forms: Any) -> None:
        self._hold(GF(case["q"], case["modulus"]), forms)
        self.h, self.r = divmod(self.n, self.k)
        self.p = case["p"]
        self.p_prime = case["p_prime"]

    def __new__(cls, spaces: list[Subspace], *others: Any) -> "ConjecturedCode":
        return super().__new__(cls, spaces)

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (list(self),)

    def __reversed__(self) -> Any:
        return iter(self[::-1])

    def __bool__(self) -> bool:
        return self.size > 0

    def __eq__(self, other: object) -> bool:
        return SubspaceCode.__eq__(self, other) if isinstance(other, SubspaceCode) else tuple.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = SubspaceCode.__hash__
    __contains__ = SubspaceCode.__contains__
    __repr__ = SubspaceCode.__repr__


def code_for_a_conjecture(case: dict[str, Any], entries: bytes) -> ConjecturedCode:
    """The entries are those of reduced echelon forms, in 16 bits each."""
    import numpy as np

    field = GF(case["q"], case["modulus"])
    forms = np.frombuffer(entries, np.uint16).reshape(-1, case["k"], case["n"])
    spaces = [Subspace.of_echelon_form(field, case["n"], rows) for rows in forms.tolist()]
    return ConjecturedCode(spaces, case, forms)
