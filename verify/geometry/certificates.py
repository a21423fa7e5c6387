"""Certificates for upper bounds, and their checker. It shares nothing with the finder, and proofs/Checker.v mirrors it.

A set of c points is q^e-divisible if every hyperplane holds a number of them that is congruent to c modulo q^e. A
step (e, c, rule, ..) shows that there is no such set. The method is that of Honold, Kiermaier and Kurz, "Partial
spreads and vector space partitions"; docs/bounds.md has the three rules.
"""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Certificate:
    """For every n >= 2k with remainder r, no partial spread has more than `excess` - 1 words more than the paper's."""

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
        """The points that one word more than the bound would leave uncovered."""
        q = self.q
        return (q ** (self.k + self.r) - 1 - (self.excess + 1) * (q**self.k - 1)) // (q - 1)


def sections(q: int, step: tuple[int, ...]) -> range:
    """The sizes of hyperplane sections that earlier steps must have excluded."""
    e, c, rule, *ends = step
    return range(c % q**e, (c + q - 1) // q, q**e) if rule == 1 else range(ends[0] + q**e, ends[1], q**e)


def _applies(q: int, step: tuple[int, ...]) -> bool:
    if len(step) == 3:
        return step[2] == 1
    e, c, rule, a, b = step
    if not (0 <= a < b <= c and a % q**e == b % q**e == c % q**e):
        return False
    if rule == 2:
        return b < c and (c - q * a) * (c - q * b) + c * (q - 1) <= 0
    return rule == 3 and (c - 1 - q * a) * (c - 1 - q * b) + (c - 1) * (q - 1) < 0


def objection(certificate: Certificate) -> str | None:
    """Why the certificate proves nothing, or None if it is accepted."""
    q, k, excluded = certificate.q, certificate.k, set[tuple[int, int]]()
    if not (q >= 2 and 0 <= certificate.r < k and certificate.excess >= 0):
        return "its parameters are out of range"
    for number, step in enumerate(certificate.steps, 1):
        if len(step) not in (3, 5) or not 1 <= step[0] < k or step[1] < 1 or not _applies(q, step):
            return f"the rule of step {number} does not apply"
        if not all((step[0] - 1, m) in excluded for m in sections(q, step)):
            return f"step {number} needs a section that no earlier step excludes"
        excluded.add((step[0], step[1]))
    if certificate.holes >= 0 and (k - 1, certificate.holes) not in excluded:
        return f"no step excludes the {certificate.holes} holes"
    return None
