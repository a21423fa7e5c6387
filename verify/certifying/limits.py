"""How much Coq can be given. Work is counted in operations on one entry, and Coq does a few million a second."""

import math
from typing import NamedTuple

from verify.algebra import Field, point_count
from verify.errors import InputError
from verify.prover.terms import entry_width, table_bits

MOST_DIGITS = 2_000_000  # of all words, as they are written
MOST_IN_A_ROW = 2000  # digits; Coq reads a row by recursion
MOST_POINT_BITS = 25_000_000  # of the points of all words; Coq takes up to 200 bytes for each bit
MOST_POINT_ENTRIES = 100_000_000  # of all points of the space
MOST_WORK = 500_000_000
MOST_SEARCH_WORK = 100_000_000


class Shape(NamedTuple):
    """All that the work depends on."""

    field: Field
    size: int
    k: int
    n: int

    @property
    def covered(self) -> int:
        """The points of all words."""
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
        return 4 * self.covered * self.n

    @property
    def operations_by_pairs(self) -> int:
        return math.comb(self.size, 2) * 2 * self.k**2 * self.n

    @property
    def points_can_be_listed(self) -> bool:
        bits_of_a_point = self.n * (self.field.q - 1).bit_length()
        fit = self.covered * bits_of_a_point <= MOST_POINT_BITS
        return fit and self.weighted(self.operations_by_points) <= MOST_WORK

    @property
    def is_tested_by_points(self) -> bool:
        return self.points_can_be_listed and self.operations_by_points < self.operations_by_pairs

    @property
    def operations(self) -> int:
        """Of the test that the words are a partial spread."""
        ranks = self.size * self.k**2 * self.n
        return ranks + (self.operations_by_points if self.is_tested_by_points else self.operations_by_pairs)

    @property
    def holes_can_be_listed(self) -> bool:
        return self.points_can_be_listed and (self.covered + self.holes) * self.n <= MOST_POINT_ENTRIES


def refuse_if_too_large(shape: Shape) -> None:
    in_a_row = shape.n * entry_width(shape.field.q)
    digits = shape.size * shape.k * in_a_row
    too_large = "the code is too large to certify"
    if in_a_row > MOST_IN_A_ROW:
        raise InputError(f"{too_large}: a row takes {in_a_row:,} digits, above the limit of {MOST_IN_A_ROW:,}")
    if digits > MOST_DIGITS:
        raise InputError(f"{too_large}: its words take {digits:,} digits, above the limit of {MOST_DIGITS:,}")
    if shape.weighted(shape.operations) > MOST_WORK:
        cause = f"{shape.size:,} words are too many to compare in pairs, and have too many points to list"
        raise InputError(f"{too_large}: {cause}, within the limit of {MOST_WORK:,} steps")
