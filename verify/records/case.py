"""A case: the parameters at which a claim is checked."""

import dataclasses
from typing import Annotated, Any

from verify.algebra.field import Field
from verify.algebra.gf import GF
from verify.algebra.parameters import Parameters
from verify.algebra.polynomial import Polynomial, show

Json = dict[str, Any]


_IF_PRESENT = {"omit_if_empty": True}


@dataclasses.dataclass(frozen=True)
class Case:
    """A parameter that the claim does not have is 0 or empty. A symbolic proof has none.

    `modulus` is empty if it is the Conway polynomial.
    """

    q: Annotated[int, range(2, 65537)] = dataclasses.field(default=0, metadata=_IF_PRESENT)
    k: Annotated[int, range(1, 14001)] = dataclasses.field(default=0, metadata=_IF_PRESENT)
    n: Annotated[int, range(1, 14001)] = dataclasses.field(default=0, metadata=_IF_PRESENT)
    p: Polynomial = dataclasses.field(default=(), metadata=_IF_PRESENT)
    p_prime: Polynomial = dataclasses.field(default=(), metadata=_IF_PRESENT)
    modulus: Polynomial = dataclasses.field(default=(), metadata=_IF_PRESENT)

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
        """Smallest ambient space first."""
        return self.q ** (self.n or self.k), self.q, self.k, self.n, self.modulus, self.p[::-1], self.p_prime[::-1]

    @property
    def triple(self) -> str:
        """The value of `--case` that selects this case."""
        return f"{self.q},{self.k or 1},{self.n or 2 * self.k}"

    def __str__(self) -> str:
        if not self.q:
            return "all parameters"
        if not (self.k and self.n):
            return ", ".join(f"{name} = {value}" for name in "qkn" if (value := getattr(self, name)))
        polynomials = f" p = {show(self.p)}, p' = {show(self.p_prime)}" if self.p else ""
        modulus = f", modulus {show(self.modulus)}" if self.modulus else ""
        return f"({self.triple}){polynomials}{modulus}"
