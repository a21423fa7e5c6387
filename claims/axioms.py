"""The axioms of the symbolic proofs. Each is written once, and both given to z3 and checked on examples."""

from functools import cache, cached_property

from claims import costs
from claims.optimum import SEARCH, SMALL_SPACES, partial_spread
from verify.algebra import matrix
from verify.algebra.grassmannian import all_subspaces, subspace_count
from verify.algebra.matrix import Rows
from verify.algebra.subspace import Subspace
from verify.harness.case import Case, Json
from verify.harness.claim import Claim, Limits
from verify.harness.outcome import Outcome, Witness, refuted, verified
from verify.smt.proofs import RULES, Domain, k, n, q, rule
from verify.smt.terms import Term, symbol

LINEAR_ALGEBRA = Claim(
    "linear-algebra-axioms",
    "Axioms",
    "The facts about inclusion, dimension and linear maps that the symbolic proofs use hold for all subspaces "
    r"and all linear maps of $\mathbb{F}_q^n$.",
    about_code=False,
    parameters="qn",
)
COUNTING = Claim(
    "counting-axioms",
    "Axioms",
    r"Powers of $q$ with exponents up to $n$ multiply and grow as usual, and $N$ pairwise disjoint $k$-spaces of "
    r"$\mathbb{F}_q^n$ have $N(q^k-1) \le q^n-1$.",
    about_code=False,
)

dim, kernel = symbol("dim", "Int"), symbol("kernel", "Space")
power = symbol("q_to_the", "Int")
packs = symbol("packs", "Bool")  # there are that many pairwise disjoint k-spaces

SPACE, MAP = Domain("spaces", "Space"), Domain("maps", "Map")
EXPONENT, COUNT = Domain("exponents", "Int", lambda e: e >= 0), Domain("counts", "Int")


def distance(U: Term, V: Term) -> Term:
    return dim(U) + dim(V) - 2 * dim(U & V)


@rule(LINEAR_ALGEBRA, SPACE)
def non_negative(U: Term) -> Term:
    return dim(U) >= 0


@rule(LINEAR_ALGEBRA, SPACE, SPACE)
def dimension_formula(U: Term, V: Term) -> Term:
    return (dim(U + V) + dim(U & V)).equals(dim(U) + dim(V))


@rule(LINEAR_ALGEBRA, SPACE, SPACE)
def monotone(U: Term, V: Term) -> Term:
    return (U <= V).implies(dim(U) <= dim(V))


@rule(LINEAR_ALGEBRA, SPACE, SPACE, SPACE)
def transitive(U: Term, V: Term, W: Term) -> Term:
    return ((U <= V) & (V <= W)).implies(U <= W)


@rule(LINEAR_ALGEBRA, SPACE, SPACE)
def meet_is_below(U: Term, V: Term) -> Term:
    return (U & V <= U) & (U & V <= V)


@rule(LINEAR_ALGEBRA, SPACE, SPACE, SPACE)
def meet_is_greatest(W: Term, U: Term, V: Term) -> Term:
    return ((W <= U) & (W <= V)).implies(W <= U & V)


@rule(LINEAR_ALGEBRA, SPACE, SPACE, SPACE)
def sum_is_least(U: Term, V: Term, W: Term) -> Term:
    return ((U <= W) & (V <= W)).implies(U + V <= W)


@rule(LINEAR_ALGEBRA, MAP, SPACE)
def rank_nullity(f: Term, U: Term) -> Term:
    return (dim(f(U)) + dim(U & kernel(f))).equals(dim(U))


@rule(LINEAR_ALGEBRA, MAP, SPACE, SPACE)
def images_keep_inclusion(f: Term, U: Term, V: Term) -> Term:
    return (U <= V).implies(f(U) <= f(V))


@rule(COUNTING, EXPONENT, EXPONENT)
def powers_multiply(a: Term, b: Term) -> Term:
    return power(a + b).equals(power(a) * power(b))


@rule(COUNTING, EXPONENT, EXPONENT)
def powers_grow(a: Term, b: Term) -> Term:
    return (power(a) >= 1) & (a < b).implies(q * power(a) <= power(b))


@rule(COUNTING, COUNT)
def disjoint_vectors(N: Term) -> Term:
    return packs(N).implies(N * (power(k) - 1) <= power(n) - 1)


class World:
    """The meaning of the symbols in one vector space, by the reference arithmetic. A map is its matrix."""

    def __init__(self, case: Case, length: int = 0) -> None:
        self.case, self.q, self.k, self.n, self.length = case, case.q, case.k, case.n, length or case.n
        self.meet, self.join, self.inside = map(cache, (Subspace.__and__, Subspace.__add__, Subspace.__le__))
        self.image, self.kernel = cache(self._image), cache(self._kernel)
        self.exponents = range(case.n + 1)

    def span(self, rows: Rows) -> Subspace:
        return Subspace.span(self.case.field, self.length, [[*row] + [0] * (self.length - len(row)) for row in rows])

    def places(self, name: str) -> dict[int, int]:
        """The places to try in one of the lists below, each with the number of entries that it stands for."""
        return dict.fromkeys(range(len(getattr(self, name))), 1)

    def dim(self, space: Subspace) -> int:
        return space.dim

    def _image(self, f: Rows, space: Subspace) -> Subspace:
        return self.span(matrix.product(self.case.field, space.basis, f))

    def _kernel(self, f: Rows) -> Subspace:
        return self.span(list(zip(*f, strict=True))).dual()

    def q_to_the(self, exponent: int) -> int:
        return self.q**exponent

    def packs(self, count: int) -> bool:
        return count <= len(partial_spread(self.case).words)

    @cached_property
    def counts(self) -> range:
        return range(costs.k_spaces(self.case) + 1)

    @cached_property
    def spaces(self) -> list[Subspace]:
        return all_subspaces(self.case.field, self.n)

    @cached_property
    def maps(self) -> list[Rows]:
        entries = matrix.vectors(self.case.field, self.n**2)
        return [tuple(tuple(v[i :: self.n]) for i in range(self.n)) for v in entries]


def check_rules(claim: Claim, world: World, witness: Witness) -> Outcome:
    checked = 0
    for each in RULES.values():
        if each.claim == claim.id:
            for places, weight in each.instances(world):
                if not each.holds(world, each.values(world, places)):
                    return refuted(witness, checked, name=each.name, places=places)
                checked += weight
    return verified(checked)


def explain_rule(world: World, name: str, places: list[int]) -> Json | None:
    each = RULES[name]
    values = each.values(world, places)
    if each.holds(world, values):
        return None
    named = {v.name: getattr(value, "rows", value) for v, value in zip(each.variables, values, strict=True)}
    return {"says": f"The rule {name}, which is {each.statement}, fails for these values.", **named}


@LINEAR_ALGEBRA.witness
@COUNTING.witness
def false_axiom(case: Case, name: str, places: list[int]) -> Json | None:
    return explain_rule(World(case), name, places)


def _maps_and_pairs(case: Case) -> int:
    return 10**12 if case.n > 4 else case.q ** (case.n**2) * subspace_count(case.q, case.n) ** 2


@LINEAR_ALGEBRA.checker("exhaustive", "instances", _maps_and_pairs, Limits(15_000, 140_000, 10**6, 2 * 10**7))
def every_subspace_and_map(case: Case) -> Outcome:
    return check_rules(LINEAR_ALGEBRA, World(case), false_axiom)


@COUNTING.checker("exhaustive", "instances", costs.k_spaces, SEARCH, cases=SMALL_SPACES)
def every_exponent_and_count(case: Case) -> Outcome:
    return check_rules(COUNTING, World(case), false_axiom)
