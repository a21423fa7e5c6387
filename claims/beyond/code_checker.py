"""The checker with which `certify` proves that given codewords are a partial spread."""

from verify.checking import BEYOND, Claim
from verify.coq.proofs import proved

CHECKER = Claim(
    "code-checker",
    BEYOND,
    "Over every finite field, the checker that certify runs in Coq is sound. "
    "Codewords that pass its tests are a partial "
    "spread of the stated size, which is maximal, not maximal or a largest one, as the tests say.",
    about_code=False,
    rests_on=("derived-bound",),
)

proved(CHECKER)
