"""What the claims about all codes have in common: the small spaces in which the true optimum is found."""

import itertools

from verify.algebra.matrix import Matrix
from verify.algebra.subspace import Subspace
from verify.checking.claim import Limits
from verify.geometry.optimum import Optimum, largest_code
from verify.records.case import Case, Json

SMALL_SPACES = (
    *((q, 1, n) for q in (2, 3, 4, 5) for n in (2, 3)),
    (2, 2, 4),
    (2, 2, 5),
    (3, 2, 4),
    (4, 2, 4),
    (5, 2, 4),
    (2, 3, 6),
)
SEARCH_LIMITS = Limits(quick=200, standard=1400, deep=1400, asked=1500)  # k-spaces


def has_two_codewords(case: Case) -> bool:
    """Whether two k-spaces can be disjoint."""
    return 2 * case.k <= case.n


def largest_partial_spread(case: Case) -> Optimum:
    """A largest partial spread."""
    return largest_code(case.field, case.k, case.n, 2 * case.k)


def _is_code(case: Case, codewords: list[Matrix], d: int) -> bool:
    """Whether these are k-spaces at distance at least d."""
    spaces = [Subspace.span(case.field, case.n, rows) for rows in codewords]
    apart = all(u.distance(v) >= d for u, v in itertools.combinations(spaces, 2))
    return apart and all(codeword.dim == case.k for codeword in spaces)


def too_large(case: Case, codewords: list[Matrix], d: int, bound: int) -> Json | None:
    """The witness against an upper bound on codes of minimum distance d."""
    if len(codewords) <= bound or not _is_code(case, codewords, d):
        return None
    says = f"These {len(codewords)} spaces are at distance at least {d}, but the claim allows only {bound}."
    return {"says": says, "bound": bound}
