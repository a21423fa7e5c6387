"""Counts of work, and the limits on them that several claims share."""

from verify.algebra.grassmannian import gaussian_binomial
from verify.codes.parameters import ball_size, construction_size, decodable_count
from verify.harness.case import Case
from verify.harness.claim import Limits

LISTING = Limits(2**16, 2**20, 2**21, 2**26)
BY_DEFINITION = Limits(quick=10**5, standard=10**5, deep=10**5, asked=10**6)
DECODABLE = Limits(500_000, 5_000_000, 250_000_000, 10**11)


def vectors(case: Case) -> int:
    return case.q**case.n


def words(case: Case) -> int:
    return construction_size(case.t)


def k_spaces(case: Case) -> int:
    return gaussian_binomial(case.n, case.k, case.q)


def decodable(case: Case) -> int:
    return decodable_count(case.t)


def ball(case: Case) -> int:
    return ball_size(case.t)


def by_definition(case: Case) -> int:
    """The steps that it takes to write out one word from powers of the companion matrices."""
    return case.n * (case.k + case.t.r) ** 2
