"""Remark 15, Example 16 and Remark 30: the code equals one that is described in another way."""

import itertools
from collections.abc import Callable, Iterable

from verify.algebra import Extension, Matrix, Subspace, companion, desarguesian_spread, matrix
from verify.algebra.matrix import beside, identity, zeros
from verify.checking import Case, Claim, Code, Json, Limits, Method, Outcome, Verdict, costs, refuted, verified
from verify.codes import ReedSolomonLikeCode
from verify.coq.proofs import proved

SPREAD = Claim(
    "spread-special-case",
    "Remark 15",
    r"For $r = 0$ and $p' = p$ the code is the spread code: the 1-spaces of "
    r"$\mathbb{F}_{q^k}^h$, read over $\mathbb{F}_q$.",
    applies=lambda case: case.r == 0 and case.p == case.p_prime,
    rests_on=("trivial-intersection",),
)
EXAMPLE = Claim(
    "example",
    "Example 16",
    r"For $(q,k,n) = (2,2,7)$, $p = x^2+x+1$ and $p' = x^3+x+1$, the companion matrices and the codewords are "
    "as printed, and there are 41 codewords.",
    applies=lambda case: case == Case(2, 2, 7, (1, 1, 1), (1, 1, 0, 1)),
    one_case=True,
    rests_on=("trivial-intersection",),
)
REED_SOLOMON = Claim(
    "spread-is-kk",
    "Remark 30",
    r"For $n = 2k$, the code without $[0 \; I_k]$ is a Reed-Solomon like code with $s = 1$, as corrected.",
    applies=lambda case: case.n == 2 * case.k,
    rests_on=("companion-rows", "kk-size"),
)

PRINTED = {"P": [[0, 1], [1, 1]], "P'": [[0, 1, 0], [0, 0, 1], [1, 1, 0]]}
PRINTED_SIZE = 41


_CODEWORDS = Limits(quick=100, standard=1100, deep=70_000, asked=300_000)


class _OtherDescription:
    """A second way to list a code's codewords. It gives a claim the witness that the two lists differ."""

    def __init__(self, claim: Claim, name: str, codewords: Callable[[Code], Iterable[Matrix]]) -> None:
        self._name = name
        self._codewords = codewords
        claim.witness(self.differing_word)

    def _spaces(self, code: Code) -> set[Subspace]:
        return {Subspace.span(code.field, code.n, rows) for rows in self._codewords(code)}

    def differing_word(self, code: Code, codeword: Matrix) -> Json | None:
        space = Subspace.span(code.field, code.n, codeword)
        is_in_the_code = space in set(code)
        if is_in_the_code == (space in self._spaces(code)):
            return None
        if is_in_the_code:
            return {"says": f"This space is in the code, but not in {self._name}."}
        return {"says": f"This space is in {self._name}, but not in the code."}

    def compare(self, code: Code) -> Outcome:
        ours = set(code)
        if differing := ours ^ self._spaces(code):
            return refuted(self.differing_word, len(ours), codeword=min(codeword.rows for codeword in differing))
        return verified(len(ours))


def _spread_code(code: Code) -> Iterable[Matrix]:
    return (codeword.rows for codeword in desarguesian_spread(Extension(code.field, code.case.p), code.h))


_BY_FIELD_REDUCTION = _OtherDescription(SPREAD, "the spread code", _spread_code)


@SPREAD.checker(Method.EXHAUSTIVE, "codewords", costs.codewords, _CODEWORDS)
def is_the_spread_code(code: Code) -> Outcome:
    return _BY_FIELD_REDUCTION.compare(code)


def _reed_solomon_and_one(code: Code) -> Iterable[Matrix]:
    k = code.k
    codewords = ReedSolomonLikeCode(code.q, k, m=k, s=1, p=code.case.p_prime, modulus=code.field.modulus)
    return [*codewords, beside(zeros(k, k), identity(k))]


_BY_EVALUATION = _OtherDescription(REED_SOLOMON, "the Reed-Solomon like code with [0 I] added", _reed_solomon_and_one)


@REED_SOLOMON.checker(Method.EXHAUSTIVE, "codewords", costs.codewords, _CODEWORDS)
def is_a_reed_solomon_like_code_and_one(code: Code) -> Outcome:
    return _BY_EVALUATION.compare(code)


def _algebra(code: Code, square: Matrix) -> list[Matrix]:
    return [matrix.evaluate(code.field, c, square) for c in matrix.vectors(code.field, len(square))]


def _printed_codewords(code: Code) -> Iterable[Matrix]:
    middle_blocks = _algebra(code, PRINTED["P"])
    last_blocks = [A[-2:] for A in _algebra(code, PRINTED["P'"])]
    first_family = [beside(identity(2), A, B) for A, B in itertools.product(middle_blocks, last_blocks)]
    second_family = [beside(zeros(2, 2), identity(2), B) for B in last_blocks]
    last_word = beside(zeros(2, 5), identity(2))
    return [*first_family, *second_family, last_word]


_AS_PRINTED = _OtherDescription(EXAMPLE, "the printed list", _printed_codewords)


@EXAMPLE.witness
def misprint(code: Code) -> Json | None:
    found = {"P": companion(code.field, code.case.p), "P'": companion(code.field, code.case.p_prime)}
    if found == PRINTED and code.size == PRINTED_SIZE:
        return None
    return {"says": f"The companion matrices are these, and {code.size} codewords are listed.", **found}


@EXAMPLE.checker(Method.EXHAUSTIVE, "codewords", costs.codewords, _CODEWORDS)
def is_as_printed(code: Code) -> Outcome:
    outcome = _AS_PRINTED.compare(code)
    if outcome.verdict == Verdict.VERIFIED and misprint(code):
        return refuted(misprint)
    return outcome


proved(SPREAD)
proved(EXAMPLE)
proved(REED_SOLOMON)
