"""Finding an upper bound from the holes. `certificates.py` has the rules, and judges the result."""

from functools import lru_cache

from verify.algebra import point_count
from verify.geometry.certificates import Certificate

BUDGET = 100_000  # questions about small numbers; a question about long ones counts for more
_DEEPEST = 300

Step = tuple[int, ...]


class _Finder:
    """`found` has, for each (e, c) asked, the step that excludes it and the sections that this needs, or None."""

    def __init__(self, q: int, budget: int) -> None:
        self.q, self.budget = q, budget
        self.found: dict[tuple[int, int], tuple[Step, range] | None] = {}

    def excludes(self, e: int, c: int, depth: int = 0) -> bool:
        if e < 1 or c < 1 or depth > _DEEPEST or (depth and self.budget <= 0):
            return False
        if (e, c) not in self.found:
            self.budget -= 1 + c.bit_length() ** 2 // 40_000
            self.found[e, c] = self._step(e, c, depth + 1)
        return self.found[e, c] is not None

    def _step(self, e: int, c: int, depth: int) -> tuple[Step, range] | None:
        """Start with the two possible sections next to c/q, and widen the gap only until a rule applies."""
        q, modulus = self.q, self.q**e
        b = c - (c - -(-c // q)) // modulus * modulus
        a = b - modulus
        while a >= 0:
            if b < c and (c - q * a) * (c - q * b) + c * (q - 1) <= 0:
                return (e, c, 2, a, b), range(a + modulus, b, modulus)
            if (c - 1 - q * a) * (c - 1 - q * b) + (c - 1) * (q - 1) < 0:
                return (e, c, 3, a, b), range(a + modulus, b, modulus)
            if self.excludes(e - 1, a, depth):
                a -= modulus
            elif b < c and self.excludes(e - 1, b, depth):
                b += modulus
            else:
                return None
        return (e, c, 1), range(a + modulus, -(-c // q), modulus)

    def steps(self, e: int, c: int, listed: dict[Step, None]) -> dict[Step, None]:
        """Each after those that it needs."""
        step, sections = self.found[e, c] or ((), range(0))
        if step not in listed:
            for m in sections:
                self.steps(e - 1, m, listed)
            listed[step] = None
        return listed


@lru_cache(512)
def derive(q: int, k: int, r: int, budget: int = BUDGET) -> Certificate:
    """Bisect between the paper's code and Lemma 7. A question left open only makes the bound weaker."""
    finder = _Finder(q, budget)

    def holes(excess: int) -> int:
        return point_count(q, k + r) - (excess + 1) * point_count(q, k)

    low, high = 1, q**r
    while low < high and finder.budget > -budget:
        middle = low if low == 1 else (low + high) // 2
        low, high = (low, middle) if finder.excludes(k - 1, holes(middle)) else (middle + 1, high)
    return Certificate(q, k, r, high, tuple(finder.steps(k - 1, holes(high), {})) if holes(high) >= 0 else ())
