"""Counts of work, and the limits on them that several claims share."""

from verify.algebra.grassmannian import gaussian_binomial, subspace_count
from verify.algebra.parameters import ball_size, construction_size, decodable_count
from verify.checking.claim import Limits
from verify.records.case import Case

LISTING = Limits(quick=2**16, standard=2**20, deep=2**21, asked=2**26)
BY_DEFINITION = Limits(quick=10**5, standard=10**5, deep=10**5, asked=10**6)
DECODABLE = Limits(quick=500_000, standard=5_000_000, deep=250_000_000, asked=10**11)
ONCE = Limits(quick=1, standard=1, deep=1, asked=1)

OUT_OF_REACH = 10**99  # a cost above every limit


def one(case: Case) -> int:
    """For a proof, which has no cases to choose from."""
    return 1


def vectors(case: Case) -> int:
    return case.q**case.n


def codewords(case: Case) -> int:
    return construction_size(case.parameters)


def k_spaces(case: Case) -> int:
    return gaussian_binomial(case.n, case.k, case.q)


def subspaces(case: Case) -> int:
    """Past n = 12 they are out of reach anyway."""
    return subspace_count(case.q, min(case.n, 12))


def decodable(case: Case) -> int:
    return decodable_count(case.parameters)


def ball(case: Case) -> int:
    return ball_size(case.parameters)


def by_definition(case: Case) -> int:
    """The steps that it takes to write out one codeword from powers of the companion matrices."""
    return case.n * (case.k + case.r) ** 2


def product(case: Case) -> int:
    """The weight of one product in GF(q). Only over a small field do all products stay at hand."""
    return case.field.degree**2 if case.q > 256 else 1
