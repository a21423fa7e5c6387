"""A case: the parameters at which a claim is checked."""

import dataclasses
from collections.abc import Mapping
from typing import Annotated, Any

from verify.algebra.field import MAX_ORDER, Field, show
from verify.algebra.gf import GF
from verify.algebra.parameters import MAX_AMBIENT_BITS, Parameters
from verify.algebra.polynomial import Polynomial
from verify.records.json_conversion import IF_PRESENT

Json = dict[str, Any]
Values = tuple[tuple[str, int], ...]  # a case of a user's paper, as names with their values

_Order = Annotated[int, range(2, MAX_ORDER + 1)]
_Dimension = Annotated[int, range(1, MAX_AMBIENT_BITS + 1)]


def values_of(case: Mapping[str, int]) -> Values:
    """In one order, however the case was written: q, k, n, and then the other names by the alphabet."""
    first = [name for name in "qkn" if name in case]
    return tuple((name, case[name]) for name in first + sorted(case.keys() - set(first)))


@dataclasses.dataclass(frozen=True)
class Case:
    """A parameter that the claim does not have is 0 or empty. A proof for all parameters has none.

    `modulus` is empty if it is the Conway polynomial. A case of a user's paper has only `named`.
    """

    q: _Order = dataclasses.field(default=0, metadata=IF_PRESENT)
    k: _Dimension = dataclasses.field(default=0, metadata=IF_PRESENT)
    n: _Dimension = dataclasses.field(default=0, metadata=IF_PRESENT)
    p: Polynomial = dataclasses.field(default=(), metadata=IF_PRESENT)
    p_prime: Polynomial = dataclasses.field(default=(), metadata=IF_PRESENT)
    modulus: Polynomial = dataclasses.field(default=(), metadata=IF_PRESENT)
    named: Values | None = dataclasses.field(default=None, metadata=IF_PRESENT)

    @property
    def is_all_parameters(self) -> bool:
        return not self.q and self.named is None

    @property
    def values(self) -> dict[str, int]:
        """Its integers, by their names."""
        if self.named is not None:
            return dict(self.named)
        return {name: value for name, value in {"q": self.q, "k": self.k, "n": self.n}.items() if value}

    @property
    def field(self) -> Field:
        return GF(self.q, self.modulus or None)

    @property
    def parameters(self) -> Parameters:
        return Parameters(self.q, self.k, self.n)

    @property
    def h(self) -> int:
        return self.n // self.k

    @property
    def r(self) -> int:
        return self.n % self.k

    @property
    def order(self) -> tuple[Any, ...]:
        """A key for sorting, with the smallest ambient space first."""
        vectors = self.q ** (self.n or self.k)
        return vectors, self.q, self.k, self.n, self.modulus, self.p[::-1], self.p_prime[::-1], self.named or ()

    @property
    def triple(self) -> str:
        """q, k and n, with values that will do for those that the claim does not have."""
        return f"{self.q},{self.k or 1},{self.n or 2 * self.k}"

    @property
    def as_option(self) -> str:
        """The value of `--case` that selects this case."""
        return self.triple if self.named is None else ",".join(f"{name}={value}" for name, value in self.named)

    def __str__(self) -> str:
        if self.is_all_parameters:
            return "all parameters"
        if not (self.k and self.n):
            return ", ".join(f"{name} = {value}" for name, value in self.values.items()) or "its one case"
        text = f"({self.triple})"
        if self.p:
            text += f" p = {show(self.p)}, p' = {show(self.p_prime)}"
        if self.modulus:
            text += f", modulus {show(self.modulus)}"
        return text
