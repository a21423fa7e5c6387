"""One text, three interpreters: z3, the kernels and the reference agree with plain Python over galois's tables."""

import itertools
import operator
import random
import tracemalloc
from functools import cache, reduce

import numpy as np
import pytest

from tests.support import galois_field
from verify.algebra import GF, Subspace
from verify.authoring.forall import Forall, Tracer
from verify.checking import formula_reference
from verify.checking.formula_enumeration import enumerate_instances
from verify.errors import InputError
from verify.kernels import lanes
from verify.smt import formulas


def traced(q, function):
    tracer = Tracer(GF(q))
    return tracer.formula(function(Forall(tracer)))


def enumerated(formula):
    return enumerate_instances(formula, range(max(1, formula.instances)))


class Plain:
    """A vector is a tuple, a matrix a tuple of rows, and a subspace the set of its vectors."""

    def __init__(self, q):
        elements = galois_field(q).elements
        self.q = q
        self.plus = (elements[:, None] + elements).tolist()
        self.times = (elements[:, None] * elements).tolist()
        self.minus_one = int(-elements[1])
        self.span = cache(self.span)

    def add(self, a, b):
        return self.plus[a][b] if isinstance(a, int) else tuple(map(self.add, a, b))

    def scale(self, c, a):
        return self.times[c][a] if isinstance(a, int) else tuple(self.scale(c, part) for part in a)

    def sub(self, a, b):
        return self.add(a, self.scale(self.minus_one, b))

    def dot(self, u, v):
        return reduce(self.add, map(self.scale, u, v))

    def product(self, a, b):
        return tuple(tuple(self.dot(row, column) for column in zip(*b, strict=True)) for row in a)

    def span(self, rows, n):
        vectors = {(0,) * n}
        for row in rows:
            if row not in vectors:
                vectors = {self.add(v, self.scale(c, row)) for v in vectors for c in range(self.q)}
        return frozenset(vectors)

    def dim(self, space):
        return next(k for k in itertools.count() if self.q**k == len(space))

    def vectors(self, n):
        return list(itertools.product(range(self.q), repeat=n))

    def values(self, sort, n, k):
        if sort == "element":
            return range(self.q)
        if sort == "vector":
            return self.vectors(n)
        matrices = list(itertools.product(self.vectors(n), repeat=k))
        return matrices if sort == "matrix" else {s for m in matrices if self.dim(s := self.span(m, n)) == k}


def rules(f, n):
    """For each sort: the sorts of the arguments, what a user writes, and what that means. Matrices are 2 x n."""

    def transposed(a):
        return tuple(zip(*a, strict=True))

    def square(a, b):
        return f.product(a, transposed(b))

    def linear(sort):
        return [
            ((sort, sort), operator.add, f.add),
            ((sort, sort), operator.sub, f.sub),
            (("element", sort), operator.mul, f.scale),
            ((sort, "element"), operator.mul, lambda a, c: f.scale(c, a)),
            ((sort,), lambda a: 0 - a, lambda a: f.scale(f.minus_one, a)),
        ]

    def distance(u, v):
        return f.dim(u) + f.dim(v) - 2 * f.dim(u & v)

    def dual(space):
        return frozenset(v for v in f.vectors(n) if not any(f.dot(u, v) for u in space))

    comparisons = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]
    return {
        "element": [
            *linear("element"),
            (("element",), lambda x: x**5 + 1, lambda x: f.add(reduce(f.scale, [x] * 5), 1)),
            (("vector", "vector"), operator.matmul, f.dot),
            (("vector",), lambda v: v[-1], lambda v: v[-1]),
            (("matrix",), lambda a: a[1, 0], lambda a: a[1][0]),
            (("matrix", "vector"), lambda a, v: (a @ v)[1], lambda a, v: f.dot(a[1], v)),
        ],
        "vector": [
            *linear("vector"),
            (("matrix",), lambda a: a[1], lambda a: a[1]),
            (("vector",), lambda v: v[::-1], lambda v: v[::-1]),
            (("matrix", "matrix"), lambda a, b: a[:, 1] @ b, lambda a, b: f.product([transposed(a)[1]], b)[0]),
        ],
        "matrix": [
            *linear("matrix"),
            (("matrix",), lambda a: a[::-1, :], lambda a: a[::-1]),
            (
                ("matrix",) * 2,
                lambda a, b: (a @ b.T) ** 3 @ a,
                lambda a, b: reduce(f.product, [square(a, b)] * 3 + [a]),
            ),
            (("vector", "vector"), "blocks", lambda u, v: (u, v)),
        ],
        "subspace": [
            (("subspace", "subspace"), operator.add, lambda u, v: f.span(tuple(u | v), n)),
            (("subspace", "subspace"), operator.and_, operator.and_),
            (("subspace",), lambda u: u.dual(), dual),
            (("matrix",), "span", lambda a: f.span(a, n)),
        ],
        "integer": [
            (("matrix",), lambda a: a.rank, lambda a: f.dim(f.span(a, n))),
            (("matrix",), lambda a: a.T.rank, lambda a: f.dim(f.span(transposed(a), 2))),
            (("vector",), lambda v: v.rank, lambda v: int(any(v))),
            (("subspace",), lambda u: u.dim, f.dim),
            (("subspace", "subspace"), lambda u, v: u.distance(v), distance),
            (("integer", "integer"), lambda a, b: 2 * a - b + 1, lambda a, b: 2 * a - b + 1),
        ],
        "truth": [
            *[
                ((sort, sort), is_, is_)
                for sort in ("element", "vector", "matrix", "subspace")
                for is_ in comparisons[:2]
            ],
            *[(("integer", "integer"), compare, compare) for compare in comparisons],
            (("vector",), lambda v: v != 0, any),
            (("subspace", "subspace"), operator.le, operator.le),
            *[(("truth", "truth"), join, join) for join in (operator.and_, operator.or_, operator.or_, operator.eq)],
            (("truth",), operator.invert, operator.not_),
        ],
    }


class RandomClaim:
    def __init__(self, q, seed):
        self.source = source = random.Random(f"{q} {seed}")
        self.plain = Plain(q)
        self.n = n = source.choice([2, 3] if q < 9 else [2])
        self.rules = rules(self.plain, n)
        self.unknowns = []
        instances = 1
        for sort in source.choices(["element", "vector", "matrix", "subspace", "subspace"], k=6):
            k = source.randrange(n) if sort == "subspace" else 2
            if sort == "matrix" and q ** (2 * n) > 800:
                continue
            values = self.plain.values(sort, n, k)
            if instances * len(values) <= 800:
                instances *= len(values)
                self.unknowns.append((sort, k, values))
        self.assumption = self.term("truth", 2)
        self.conclusion = self.term("truth", 4)

    def term(self, sort, depth):
        """The place of an unknown, a constant with its sort, or a rule with its arguments."""
        places = [place for place, unknown in enumerate(self.unknowns) if unknown[0] == sort]
        if depth <= 0 and places and self.source.random() < 0.85:
            return self.source.choice(places)
        if depth < 0 and sort in ("element", "vector", "matrix"):
            rows = [tuple(self.source.choices(range(self.plain.q), k=self.n)) for _ in range(2)]
            return ("constant", {"element": rows[0][0], "vector": rows[0], "matrix": tuple(rows)}[sort])
        options = self.rules[sort]
        sorts, *meanings = self.source.choice([rule for rule in options if depth > 0 or sort not in rule[0]])
        return (meanings, [self.term(each, depth - 1) for each in sorts])

    def value(self, term, unknowns, forall=None):
        if isinstance(term, int):
            return unknowns[term]
        if term[0] == "constant":
            return forall.constant(term[1]) if forall else term[1]
        (written, meant), arguments = term
        values = [self.value(argument, unknowns, forall) for argument in arguments]
        if not forall:
            return meant(*values)
        if written == "blocks":
            return forall.blocks([[value] for value in values])
        return forall.span(*values) if written == "span" else written(*values)

    def __call__(self, forall):
        dimensions = {"element": lambda k: (), "vector": lambda k: (self.n,)}
        unknowns = [
            getattr(forall, sort)(f"t{place}", *dimensions.get(sort, lambda k: (k, self.n))(k))
            for place, (sort, k, _) in enumerate(self.unknowns)
        ]
        forall.assume(self.value(self.assumption, unknowns, forall))
        return self.value(self.conclusion, unknowns, forall)

    def from_witness(self, data):
        def hashable(value):
            return value if isinstance(value, int) else tuple(map(hashable, value))

        values = [hashable(data[f"t{place}"]) for place in range(len(self.unknowns))]
        sorts = [sort for sort, _, _ in self.unknowns]
        return [self.plain.span(v, self.n) if sort == "subspace" else v for sort, v in zip(sorts, values, strict=True)]


@pytest.mark.parametrize("q", [2, 3, 4, 9])
def test_random_claims_get_the_verdict_of_plain_python(q):
    verdicts = []
    for seed in range(40):
        claim = RandomClaim(q, seed)
        instances = itertools.product(*(values for _, _, values in claim.unknowns))
        assumed = [each for each in instances if claim.value(claim.assumption, each)]
        holds = all(claim.value(claim.conclusion, each) for each in assumed)
        verdicts.append("vacuous" if not assumed else "verified" if holds else "refuted")

        formula = traced(q, claim)
        by_the_kernels = enumerated(formula)
        assert verdicts[-1] != "verified" or by_the_kernels.checked == len(assumed)
        for outcome in (by_the_kernels, formulas.solve(formula)):
            assert outcome.verdict == verdicts[-1], (seed, outcome.message)
            if outcome.counterexample:
                values = claim.from_witness(outcome.counterexample.data)
                assert claim.value(claim.assumption, values) and not claim.value(claim.conclusion, values)
                assert formula_reference.false_at(formula, **outcome.counterexample.data)
    assert all(verdicts.count(verdict) >= 3 for verdict in ("verified", "refuted", "vacuous"))


@pytest.mark.parametrize("q", [2, 7, 8, 25, 251, 65521, 65536])
def test_the_lanes_agree_with_galois(q):
    field = galois_field(q)
    a, b = np.random.default_rng(q).choice([0, 1, q - 1, q // 2, q // 3], size=(2, 3, 3, 40)).astype(np.uint16)
    products = lanes.product(GF(q), a, b)
    ranks = lanes.ranks(GF(q), a)
    for index in range(40):
        assert products[..., index].tolist() == (field(a[..., index].tolist()) @ field(b[..., index].tolist())).tolist()
        assert ranks[index] == np.linalg.matrix_rank(field(a[..., index].tolist()))


def test_every_instance_comes_once_whatever_the_ranges():
    """The 11,811 planes of GF(2)^7 are more than one batch."""
    plane = Subspace(2, [[1, 0, 0, 1, 0, 1, 1], [0, 1, 0, 0, 1, 1, 0], [0, 0, 1, 1, 1, 1, 1]])

    def only_one(forall):
        u = forall.vector("u", 2)
        U = forall.subspace("U", 3, 7)
        x = forall.element("x")
        forall.assume((forall.constant(plane) == U) & (u[0] == 1) & (u[1] == x))
        return x == x

    formula = traced(2, only_one)
    assert formula.instances == 4 * 11811 * 2
    cuts = [0, 1, 5000, 23621, 60001, formula.instances]
    assert sum(enumerate_instances(formula, range(*ends)).checked for ends in itertools.pairwise(cuts)) == 2


def test_memory_does_not_grow_with_the_instances():
    formula = traced(5, lambda forall: (A := forall.matrix("A", 3, 3)).rank == A.T.rank)
    peaks = []
    for count in (10_000, 10_000, 5**9):
        tracemalloc.start()
        assert enumerate_instances(formula, range(count)).checked == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


def test_there_is_no_subspace_above_the_whole_space():
    formula = traced(3, lambda forall: forall.subspace("U", 3, 2).dim == 3)
    assert enumerated(formula).verdict == formulas.solve(formula).verdict == "vacuous"


UNDEFINED = [
    "x != 0 or y != 0",
    "not x == y",
    "x != 0 | y != 0",
    "0 <= A.rank <= 2",
    "min(A.rank, U.dim) <= 2",
    "v in U",
    "A * A == A",
    "v * v == v",
    "A + 1 == A",
    "A == 1",
    "A == v",
    "v == [0, 0]",
    "v ** 2 == v",
    "A ** -1 == A",
    "x < y",
    "x / y == x",
    "x == 2",
    "x == 1.0",
    "x == True",
    "x == None",
    "x == A.rank",
    "A.rank * U.dim == 0",
    "A.rank() == 0",
    "A[2, 0] == 0",
    "A[x] == v",
    "U < U",
    "U - U == U",
    "U == forall.subspace('V', 1, 3)",
    "A @ forall.matrix('B', 3, 3) == A",
    "(x == y) + 1 == 1",
    "len({x, y}) == 2",
    "x is not y",
    "A.rank",
    "forall.element('x') == x",
    "forall.element('kind') == x",
    "forall.constant(4) == x",
    "forall.constant(galois_field(2)(1)) == x",
    "forall.matrix('B', 65, 1) == 0",
]


@pytest.mark.parametrize("text", UNDEFINED)
def test_what_is_not_defined_is_refused(text):
    def claim(forall):
        names = {"x": forall.element("x"), "y": forall.element("y"), "v": forall.vector("v", 2)}
        names |= {"A": forall.matrix("A", 2, 2), "U": forall.subspace("U", 1, 2)}
        return eval(text, names | {"forall": forall, "galois_field": galois_field})

    with pytest.raises(InputError):
        traced(4, claim)


def test_a_refusal_stands_even_if_it_is_caught():
    def claim(forall):
        x = forall.element("x")
        try:
            return x == 0 if x == 1 else x == x
        except ValueError:
            return x == x

    with pytest.raises(InputError, match="an unknown has none"):
        traced(3, claim)


def test_a_value_of_another_case_is_refused():
    kept = []

    def claim(forall):
        kept.append(forall.element("x") != 0)
        return kept[0]

    traced(2, claim)
    with pytest.raises(InputError, match="another claim or case"):
        traced(3, claim)
