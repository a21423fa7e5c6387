"""A case: the parameters at which a claim is checked."""

from dataclasses import asdict, dataclass
from typing import Any

from verify.algebra.field import GF, Field
from verify.algebra.polynomial import Polynomial, show
from verify.codes.parameters import Parameters

Json = dict[str, Any]


@dataclass(frozen=True)
class Case:
    """A parameter that the claim does not have is 0 or empty. A symbolic proof has none.

    `modulus` is empty if it is the Conway polynomial.
    """

    q: int = 0
    k: int = 0
    n: int = 0
    p: Polynomial = ()
    p_prime: Polynomial = ()
    modulus: Polynomial = ()

    @classmethod
    def from_json(cls, data: Json) -> "Case":
        q, k, n = (data.get(name, 0) for name in "qkn")
        return cls(q, k, n, *(tuple(data.get(name, ())) for name in ("p", "p_prime", "modulus")))

    def to_json(self) -> Json:
        return {
            name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items() if value
        }

    @property
    def field(self) -> Field:
        return GF(self.q, self.modulus or None)

    @property
    def t(self) -> Parameters:
        return Parameters(self.q, self.k, self.n)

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
            return ", ".join(f"{name} = {value}" for name, value in self.to_json().items())
        polynomials = f" p = {show(self.p)}, p' = {show(self.p_prime)}" if self.p else ""
        modulus = f", modulus {show(self.modulus)}" if self.modulus else ""
        return f"({self.triple}){polynomials}{modulus}"
