"""Counts of work, and the limits on them that several claims share."""

from verify.algebra.grassmannian import gaussian_binomial
from verify.codes.parameters import ball_size, construction_size, decodable_count
from verify.harness.case import Case
from verify.harness.claim import Limits

LISTING = Limits(2**10, 2**20, 2**21, 2**26)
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
