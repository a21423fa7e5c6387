"""Which theorems a certificate gets, by which arguments, and how much Coq can be given.

Work is counted in operations on one entry, and Coq does a few million a second.
"""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from verify.algebra import Matrix, gaussian_binomial, point_count
from verify.coding.code import SubspaceCode
from verify.coq.terms import entry_width, table_bits
from verify.errors import InputError
from verify.geometry.certificates import Certificate
from verify.geometry.check import CodeCheck

MOST_DIGITS = 2_000_000  # of all codewords, as they are written
MOST_IN_A_ROW = 2000  # digits; Coq reads a row by recursion
MOST_POINT_BITS = 25_000_000  # of the points of all codewords; Coq takes up to 200 bytes for each bit
MOST_POINT_ENTRIES = 100_000_000  # of all points of the space
MOST_WORK = 500_000_000
MOST_SEARCH_WORK = 100_000_000


class Workload:
    """The work that a code gives Coq. It is counted from the parameters, so nothing is listed for it.

    With a `distance`, the theorem is about that, and no two codewords are to share a t-space.
    """

    def __init__(self, code: SubspaceCode, distance: int = 0) -> None:
        self.distance = distance
        self.t = max(0, code.k - (distance + 1) // 2 + 1) if distance else 1
        self.field = code.field
        self.size = code.size
        self.k = code.k
        self.n = code.n

    @property
    def covered(self) -> int:
        """The points of all codewords."""
        return self.size * point_count(self.field.q, self.k)

    @property
    def holes(self) -> int:
        return point_count(self.field.q, self.n) - self.covered

    def weighted(self, operations: int) -> int:
        """Without tables, an operation takes longer, and more so in a larger field."""
        if table_bits(self.field.q, operations):
            return operations
        return operations * (self.field.degree + self.field.p.bit_length()) ** 2 // 2

    @property
    def operations_by_points(self) -> int:
        if self.t <= 1:
            return 4 * self.covered * self.n
        q = self.field.q
        partial_forms = sum(gaussian_binomial(self.k, d, q) for d in range(1, self.t))
        return (4 + partial_forms) * self.covered * self.n + 4 * self._marked_rows * self.n

    @property
    def _marked_rows(self) -> int:
        """Those of the t-subspaces of all codewords. Their points are listed in any case."""
        return max(self.covered, self.size * gaussian_binomial(self.k, self.t, self.field.q) * self.t)

    @property
    def operations_by_pairs(self) -> int:
        return math.comb(self.size, 2) * 2 * self.k**2 * self.n

    @property
    def points_can_be_listed(self) -> bool:
        bits_of_a_point = self.n * (self.field.q - 1).bit_length()
        fit = self._marked_rows * bits_of_a_point <= MOST_POINT_BITS
        return fit and self.weighted(self.operations_by_points) <= MOST_WORK

    @property
    def is_tested_by_points(self) -> bool:
        return self.points_can_be_listed and self.operations_by_points < self.operations_by_pairs

    @property
    def operations(self) -> int:
        """Of the test that the codewords are far enough apart."""
        ranks = self.size * self.k**2 * self.n
        return ranks + (self.operations_by_points if self.is_tested_by_points else self.operations_by_pairs)

    @property
    def holes_can_be_listed(self) -> bool:
        return self.points_can_be_listed and (self.covered + self.holes) * self.n <= MOST_POINT_ENTRIES


def refuse_if_too_large(workload: Workload) -> None:
    in_a_row = workload.n * entry_width(workload.field.q)
    digits = workload.size * workload.k * in_a_row
    too_large = "the code is too large to certify"
    if in_a_row > MOST_IN_A_ROW:
        raise InputError(f"{too_large}: a row takes {in_a_row:,} digits, above the limit of {MOST_IN_A_ROW:,}")
    if digits > MOST_DIGITS:
        raise InputError(f"{too_large}: its codewords take {digits:,} digits, above the limit of {MOST_DIGITS:,}")
    if workload.weighted(workload.operations) > MOST_WORK:
        cause = f"{workload.size:,} codewords are too many to compare in pairs, and have too many subspaces to list"
        raise InputError(f"{too_large}: {cause}, within the limit of {MOST_WORK:,} steps")


if TYPE_CHECKING:
    from verify.coding.incidence import Incidence


@dataclass(frozen=True)
class Theorems:
    """What is proved besides the partial spread and its size. At most one field is set.

    Attributes:
        bound: It shows that no partial spread is larger. If n < 2k, it has no steps and is not used.
        addable: A codeword that can be added.
        codeword_against_the_holes: The index of a codeword that meets every k-space in the span of the holes.
        search: Whether Coq searches the holes for a k-space.
    """

    bound: Certificate | None = None
    addable: Matrix | None = None
    codeword_against_the_holes: int | None = None
    search: bool = False

    @property
    def largest(self) -> bool:
        return self.bound is not None

    @property
    def maximal(self) -> bool | None:
        if self.largest or self.search or self.codeword_against_the_holes is not None:
            return True
        return False if self.addable else None

    def without_the_search(self) -> "Theorems":
        return replace(self, search=False)


def _bound_that_is_met(found: CodeCheck) -> Certificate | None:
    if found.bounds is None:
        return Certificate(found.q, found.k, found.n % found.k, excess=0, steps=())
    if found.size == found.bounds.derived:
        return Certificate.from_json(found.bounds.certificate)
    return None


def _can_be_searched(workload: Workload, incidence: "Incidence") -> bool:
    """Coq starts with all pairs of holes. From there on, it meets the same partial spaces as the kernels do."""
    assert incidence.cover
    for_a_pair = workload.weighted(workload.operations_by_points) * workload.n // workload.operations_by_points
    steps = MOST_SEARCH_WORK // for_a_pair
    return workload.holes**2 // 2 <= steps and incidence.cover.search(steps).finished


def chosen_theorems(workload: Workload, incidence: "Incidence", found: CodeCheck) -> Theorems:
    """For a partial spread. The cheapest argument is taken."""
    if bound := _bound_that_is_met(found):
        return Theorems(bound=bound)
    if found.witness:
        return Theorems(addable=found.witness["addable"])
    if incidence.cover is None or not workload.holes_can_be_listed:
        return Theorems()
    if workload.holes <= point_count(found.q, 2 * workload.k - 1):  # more would span too much
        index = incidence.codeword_against_the_holes()
        if index is not None:
            return Theorems(codeword_against_the_holes=index)
    return Theorems(search=found.maximal is True and _can_be_searched(workload, incidence))
