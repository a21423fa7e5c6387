"""The words in which a claim is written. Internal."""

from verify.checking import calls, costs
from verify.checking.claim import ABOUT_THE_PAPER, Claim, Limits
from verify.checking.code import Code
from verify.checking.outcome import Outcome, Witness, agree, refuted, verified
from verify.checking.small_spaces import SEARCH, SMALL_SPACES, has_two_words, is_code, partial_spread
from verify.records.case import Case, Json

__all__ = [
    "ABOUT_THE_PAPER",
    "SEARCH",
    "SMALL_SPACES",
    "Case",
    "Claim",
    "Code",
    "Json",
    "Limits",
    "Outcome",
    "Witness",
    "agree",
    "calls",
    "costs",
    "has_two_words",
    "is_code",
    "partial_spread",
    "refuted",
    "verified",
]
