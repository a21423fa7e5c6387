"""The rules of the symbolic proofs, which are in verify/smt, hold in small cases."""

from verify.algebra import subspace_count
from verify.checking import (
    ABOUT_THE_PAPER,
    AXIOMS,
    SEARCH_LIMITS,
    SMALL_SPACES,
    Case,
    Claim,
    Code,
    Json,
    Limits,
    Method,
    Outcome,
    costs,
)
from verify.smt.finite_models import ConstructionModel, Model, check_rules, explain_rule

LINEAR_ALGEBRA = Claim(
    "linear-algebra-axioms",
    AXIOMS,
    "The facts about inclusion, dimension and linear maps that the symbolic proofs use hold for all subspaces "
    r"and all linear maps of $\mathbb{F}_q^n$.",
    about_code=False,
    parameters="qn",
)
COUNTING = Claim(
    "counting-axioms",
    AXIOMS,
    r"Powers of $q$ with exponents up to $n$ multiply and grow as usual, and $N$ pairwise disjoint $k$-spaces of "
    r"$\mathbb{F}_q^n$ have $N(q^k-1) \le q^n-1$.",
    about_code=False,
)
FACTS = Claim(
    "construction-facts",
    AXIOMS,
    "The code has the block structure that the symbolic proofs use: an identity block after zero blocks, "
    "invertible differences, and no uncovered vector outside the last $k+r$ coordinates.",
    rests_on=("companion-field",),
)

_CASES_OF_THE_FACTS = (
    *((2, 1, 3), (3, 1, 2)),
    *((2, 2, 4), (2, 2, 5), (2, 2, 6), (2, 2, 7), (3, 2, 4), (3, 2, 5), (4, 2, 4), (5, 2, 4)),
    *((2, 3, 6), (2, 3, 7), (2, 3, 8)),
)


@LINEAR_ALGEBRA.witness
@COUNTING.witness
def false_axiom(case: Case, name: str, places: list[int]) -> Json | None:
    return explain_rule(Model(case), name, places)


def _maps_and_pairs(case: Case) -> int:
    if case.n > 4:
        return costs.OUT_OF_REACH
    return case.q ** (case.n**2) * subspace_count(case.q, case.n) ** 2


@LINEAR_ALGEBRA.checker(
    Method.EXHAUSTIVE, "instances", _maps_and_pairs, Limits(quick=15_000, standard=140_000, deep=10**6, asked=2 * 10**7)
)
def every_subspace_and_map(case: Case) -> Outcome:
    return check_rules(LINEAR_ALGEBRA, Model(case), false_axiom)


@COUNTING.checker(Method.EXHAUSTIVE, "instances", costs.k_spaces, SEARCH_LIMITS, cases=SMALL_SPACES)
def every_exponent_and_count(case: Case) -> Outcome:
    return check_rules(COUNTING, Model(case), false_axiom)


@FACTS.witness
def false_fact(code: Code, name: str, places: list[int]) -> Json | None:
    return explain_rule(ConstructionModel(code), name, places)


@FACTS.checker(
    Method.EXHAUSTIVE,
    "instances",
    lambda case: costs.k_spaces(case) // 500 + costs.codewords(case) ** 2,
    Limits(quick=1300, standard=2000, deep=30_000, asked=250_000),
    cases=_CASES_OF_THE_FACTS,
    builtin_only=ABOUT_THE_PAPER,
)
def every_codeword_and_k_space(code: Code) -> Outcome:
    return check_rules(FACTS, ConstructionModel(code), false_fact)
