"""The triples (q, k, n) from which each profile draws. Each checker's own limits then thin them out."""

PROFILES = ("quick", "standard", "deep")

_ORDERS = {"quick": (2, 3, 4, 5), "standard": (2, 3, 4, 5, 7, 8, 9), "deep": (2, 3, 4, 5, 7, 8, 9, 11, 13, 16)}
_AMBIENT = {"quick": 2**10, "standard": 2**20, "deep": 2**21}
_SIX = ((2, 2, 7), (2, 3, 7), (2, 3, 8), (2, 4, 8), (3, 2, 5), (4, 2, 4))

# Where exhaustive checkers run for every pair (p, p'), not only the default one.
EVERY_PAIR = {"quick": _SIX[:1], "standard": _SIX, "deep": (*_SIX, (2, 4, 9), (3, 3, 7), (5, 2, 5))}


def triples(profile: str) -> list[tuple[int, int, int]]:
    lengths = [(q, n) for q in _ORDERS[profile] for n in range(2, 64) if q**n <= _AMBIENT[profile]]
    return [(q, k, n) for q, n in lengths for k in range(1, n // 2 + 1)]
