"""Remark 15, Example 16 and Remark 30: the code equals one that is described in another way."""

import itertools
from collections.abc import Callable, Iterable

from verify.algebra import Extension, Matrix, Subspace, companion, desarguesian_spread, matrix
from verify.algebra.matrix import beside, identity, zeros
from verify.checking import Case, Claim, Code, Json, Limits, Outcome, costs, refuted, verified
from verify.codes import ReedSolomonLikeCode
from verify.coq import proved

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
    "as printed, and there are 41 words.",
    applies=lambda case: case == Case(2, 2, 7, (1, 1, 1), (1, 1, 0, 1)),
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


def _same_words(claim: Claim, other: str, words: Callable[[Code], Iterable[Matrix]]) -> Callable[[Code], Outcome]:
    def spaces(code: Code) -> set[Subspace]:
        return {Subspace.span(code.field, code.n, rows) for rows in words(code)}

    @claim.witness
    def differing_word(code: Code, codeword: Matrix) -> Json | None:
        word = Subspace.span(code.field, code.n, codeword)
        if (word in set(code)) == (word in spaces(code)):
            return None
        has, lacks = ("the code", other) if word in set(code) else (other, "the code")
        return {"says": f"This space is in {has}, but not in {lacks}."}

    def compare(code: Code) -> Outcome:
        ours = set(code)
        differing = sorted(word.rows for word in ours ^ spaces(code))
        return refuted(differing_word, len(ours), codeword=differing[0]) if differing else verified(len(ours))

    return compare


def _spread_code(code: Code) -> Iterable[Matrix]:
    return (word.rows for word in desarguesian_spread(Extension(code.field, code.case.p), code.h))


def _reed_solomon_and_one(code: Code) -> Iterable[Matrix]:
    k = code.k
    words = ReedSolomonLikeCode(code.q, k, k, 1, code.case.p_prime, modulus=code.field.modulus)
    return [*words, beside(zeros(k, k), identity(k))]


def _printed_words(code: Code) -> Iterable[Matrix]:
    small, large = (
        [matrix.evaluate(code.field, c, square) for c in matrix.vectors(code.field, len(square))]
        for square in PRINTED.values()
    )
    first = [beside(identity(2), a, b[1:]) for a, b in itertools.product(small, large)]
    return [*first, *(beside(zeros(2, 2), identity(2), b[1:]) for b in large), beside(zeros(2, 5), identity(2))]


_WORDS = Limits(quick=100, standard=1100, deep=70_000, asked=300_000)
SPREAD.checker("exhaustive", "codewords", costs.words, _WORDS)(_same_words(SPREAD, "the spread code", _spread_code))
REED_SOLOMON.checker("exhaustive", "codewords", costs.words, _WORDS)(
    _same_words(REED_SOLOMON, "the Reed-Solomon like code with [0 I] added", _reed_solomon_and_one)
)
_compare_with_the_example = _same_words(EXAMPLE, "the printed list", _printed_words)


@EXAMPLE.witness
def misprint(code: Code) -> Json | None:
    found = {"P": companion(code.field, code.case.p), "P'": companion(code.field, code.case.p_prime)}
    if found == PRINTED and code.size == PRINTED_SIZE:
        return None
    return {"says": f"The companion matrices are these, and {code.size} words are listed.", **found}


@EXAMPLE.checker("exhaustive", "codewords", costs.words, _WORDS)
def as_printed(code: Code) -> Outcome:
    outcome = _compare_with_the_example(code)
    return refuted(misprint) if outcome.verdict == "verified" and misprint(code) else outcome


proved(SPREAD)
proved(EXAMPLE)
proved(REED_SOLOMON)
