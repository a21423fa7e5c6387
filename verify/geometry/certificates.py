"""Certificates for upper bounds, and their checker. It shares nothing with the finder, and proofs/Checker.v mirrors it.

A set of c points is q^e-divisible if every hyperplane holds a number of them that is congruent to c modulo q^e. A
step shows that there is no such set. The method is that of Honold, Kiermaier and Kurz, "Partial spreads and vector
space partitions"; docs/bounds.md has the three rules.
"""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

MEAN, QUADRATIC, CUBIC = 1, 2, 3  # the rules, by the degree of the polynomial whose mean is contradicted


class Step(NamedTuple):
    """No c points are q^e-divisible. For rules 2 and 3, no hyperplane holds more than a and fewer than b of them."""

    e: int
    c: int
    rule: int
    a: int = 0
    b: int = 0


@dataclass(frozen=True)
class Certificate:
    """For every n >= 2k with remainder r, no partial spread has more than `excess` - 1 codewords more than the paper's.

    Each of the `steps` has the numbers of a `Step`: three for rule 1, and five for the others.
    """

    q: int
    k: int
    r: int
    excess: int
    steps: tuple[tuple[int, ...], ...]

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Certificate":
        return cls(data["q"], data["k"], data["r"], data["excess"], tuple(map(tuple, data["steps"])))

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"steps": list(map(list, self.steps))}

    @property
    def holes(self) -> int:
        """The points that one codeword more than the bound would leave uncovered."""
        q = self.q
        vectors = q ** (self.k + self.r) - 1
        covered = (self.excess + 1) * (q**self.k - 1)
        return (vectors - covered) // (q - 1)


def sections(q: int, step: Step) -> range:
    """The sizes of hyperplane sections that earlier steps must have excluded."""
    modulus = q**step.e
    if step.rule == MEAN:
        mean_rounded_up = (step.c + q - 1) // q
        return range(step.c % modulus, mean_rounded_up, modulus)
    return range(step.a + modulus, step.b, modulus)


def _applies(q: int, k: int, numbers: tuple[int, ...]) -> bool:
    if len(numbers) not in (3, 5):
        return False
    e, c, rule, a, b = Step(*numbers)
    if not (1 <= e < k and c >= 1):
        return False
    if len(numbers) == 3:
        return rule == MEAN
    modulus = q**e
    if not (0 <= a < b <= c and a % modulus == b % modulus == c % modulus):
        return False
    if rule == QUADRATIC:
        return b < c and (c - q * a) * (c - q * b) + c * (q - 1) <= 0
    return rule == CUBIC and (c - 1 - q * a) * (c - 1 - q * b) + (c - 1) * (q - 1) < 0


def objection(certificate: Certificate) -> str | None:
    """Why the certificate proves nothing, or None if it is accepted."""
    q = certificate.q
    k = certificate.k
    if not (q >= 2 and 0 <= certificate.r < k and certificate.excess >= 0):
        return "its parameters are out of range"
    excluded: set[tuple[int, int]] = set()  # the pairs (e, c) of the steps so far
    for number, numbers in enumerate(certificate.steps, 1):
        if not _applies(q, k, numbers):
            return f"the rule of step {number} does not apply"
        step = Step(*numbers)
        if not all((step.e - 1, size) in excluded for size in sections(q, step)):
            return f"step {number} needs a section that no earlier step excludes"
        excluded.add((step.e, step.c))
    if certificate.holes >= 0 and (k - 1, certificate.holes) not in excluded:
        return f"no step excludes the {certificate.holes} holes"
    return None
