"""Partial spreads from companion matrices

The size, the distance and the maximality of the code of Gorla and Ravagnani, stated as a paper of one's own.
"""

from spreadcheck import PartialSpreadCode, construction

TRIPLES = [(2, 2, 4), (2, 2, 5), (2, 2, 7), (2, 3, 7), (2, 3, 8), (3, 2, 5), (4, 2, 5)]


def size(q, k, n):
    r = n % k
    return (q**n - q**r) // (q**k - 1) - q**r + 1


@construction(
    cases=[{"q": q, "k": k, "n": n} for q, k, n in TRIPLES],
    source="Theorem 13",
    size=size,
    min_distance=lambda k: 2 * k,
    maximal=True,
)
def spread(q, k, n):
    """The block matrices $[0, I, A, B]$ and $[0, I]$, with $A$ and $B$ from the algebras of companion matrices."""
    return PartialSpreadCode(q, k, n)
