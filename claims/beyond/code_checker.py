"""The checkers that certificates run in Coq."""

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


DISTANCE_CHECKER = Claim(
    "distance-checker",
    BEYOND,
    "Over every finite field, the checker that certify runs in Coq for a distance is sound. Codewords that pass its "
    "test are so many different $k$-spaces, no two of them closer than that distance.",
    about_code=False,
)

proved(DISTANCE_CHECKER)

CLASSIFICATION_CHECKER = Claim(
    "classification-checker",
    BEYOND,
    "Over every finite field, the checker of classifications is sound. If a list passes its test, every partial spread "
    "is carried to a listed one by a semilinear bijection, and those are maximal just where the list says so.",
    about_code=False,
)

proved(CLASSIFICATION_CHECKER)


INEQUIVALENCE_CHECKER = Claim(
    "inequivalence-checker",
    BEYOND,
    "Over every finite field, if a list of partial spreads passes the test of inequivalence, then no semilinear "
    "bijection carries one of them to another.",
    about_code=False,
    rests_on=("classification-checker",),
)

proved(INEQUIVALENCE_CHECKER)
