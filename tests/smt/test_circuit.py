"""z3 computes in the real GF(q)."""

import itertools

import pytest
import z3

from tests.support import galois_field
from verify.algebra.gf import GF
from verify.algebra.grassmannian import gaussian_binomial
from verify.smt.linear import Linear


def models(c, assertions, terms):
    """The values of the named variables in every model, read straight from z3."""
    solver, found = z3.Solver(), set()
    solver.from_string(c.script("test", assertions))
    variables = [z3.BitVec(name, (c.field.q - 1).bit_length()) for name in terms]
    while solver.check() == z3.sat:
        values = [solver.model().eval(variable, model_completion=True) for variable in variables]
        found.add(tuple(value.as_long() for value in values))
        solver.add(z3.Or([variable != value for variable, value in zip(variables, values, strict=True)]))
    return found


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11, 16, 17, 25])
def test_one_variable_has_exactly_q_models(q):
    c = Linear(GF(q))
    assert models(c, [], [c.variable("x")]) == {(a,) for a in range(q)}


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11, 16, 17, 25])
def test_sums_and_products_are_those_of_galois(q):
    c, F = Linear(GF(q)), galois_field(q)
    x, y, total, product = names = [c.variable(name) for name in ("x", "y", "total", "product")]
    found = models(c, [c.equal(c.add(x, y), total), c.equal(c.mul(x, y), product)], names)
    assert found == {(a, b, int(F(a) + F(b)), int(F(a) * F(b))) for a, b in itertools.product(range(q), repeat=2)}


def test_gf4_is_not_the_integers_modulo_4():
    c = Linear(GF(4))
    rows = c.matrix("m", 2, 2)
    fixed = list(map(c.equal, [*rows[0], *rows[1]], [1, 2, 2, 3]))
    assert models(c, [*fixed, c.rank_at_least(rows, 1)], rows[0]) == {(1, 2)}
    assert not models(c, [*fixed, c.rank_at_least(rows, 2)], rows[0])


@pytest.mark.parametrize(("q", "k", "n", "full_rank"), [(2, 2, 3, 42), (3, 2, 2, 48), (4, 2, 2, 180), (2, 3, 3, 168)])
def test_the_matrices_of_full_rank(q, k, n, full_rank):
    c = Linear(GF(q))
    rows = c.matrix("m", k, n)
    assert len(models(c, [c.rank_at_least(rows, k)], list(itertools.chain(*rows)))) == full_rank


@pytest.mark.parametrize(("q", "k", "n"), [(2, 2, 4), (3, 2, 4), (4, 1, 3), (2, 3, 5)])
def test_a_symbolic_subspace_is_each_k_space_once(q, k, n):
    c = Linear(GF(q))
    rows, is_subspace = c.subspace("w", k, n)
    names = [entry for row in rows for entry in row if isinstance(entry, str)]
    assert len(models(c, [is_subspace], names)) == gaussian_binomial(n, k, q)
