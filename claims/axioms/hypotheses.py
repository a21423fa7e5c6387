"""A theorem whose hypotheses nothing meets would say nothing. None of those in Coq is such."""

from verify.checking import PROOFS, Claim
from verify.coq.proofs import proved

CLAIM = Claim(
    "hypotheses",
    PROOFS,
    "The hypotheses of the paper's statements, as proved in Coq, can be met: the fields, polynomials, codes, errors "
    "and decodable spaces that they speak of exist.",
    about_code=False,
)
proved(CLAIM)
