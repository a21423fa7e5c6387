"""The terms in which a claim is written. Internal."""

from verify.checking import costs, library_calls
from verify.checking.claim import ABOUT_THE_PAPER, Claim, Limits, Outcome, Witness, agree, refuted, unknown, verified
from verify.checking.code import Code
from verify.checking.small_spaces import (
    SEARCH_LIMITS,
    SMALL_SPACES,
    has_two_codewords,
    largest_partial_spread,
    too_large,
)
from verify.records.case import Case, Json
from verify.records.schema import AXIOMS, BEYOND, LIBRARY, PROOFS, Method, Verdict

__all__ = [
    "ABOUT_THE_PAPER",
    "AXIOMS",
    "BEYOND",
    "LIBRARY",
    "PROOFS",
    "SEARCH_LIMITS",
    "SMALL_SPACES",
    "Case",
    "Claim",
    "Code",
    "Json",
    "Limits",
    "Method",
    "Outcome",
    "Verdict",
    "Witness",
    "agree",
    "costs",
    "has_two_codewords",
    "largest_partial_spread",
    "library_calls",
    "refuted",
    "too_large",
    "unknown",
    "verified",
]
