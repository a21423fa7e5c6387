"""z3 computes in the real GF(q)."""

import itertools

import pytest
import z3

from tests.support import galois_field
from verify.algebra.gf import GF
from verify.algebra.grassmannian import gaussian_binomial
from verify.smt.linear import Linear


def models(circuit, assertions, terms):
    """The values of the named variables in every model, read straight from z3."""
    solver, found = z3.Solver(), set()
    solver.from_string(circuit.script("test", assertions))
    variables = [z3.BitVec(name, (circuit.field.q - 1).bit_length()) for name in terms]
    while solver.check() == z3.sat:
        values = [solver.model().eval(variable, model_completion=True) for variable in variables]
        found.add(tuple(value.as_long() for value in values))
        solver.add(z3.Or([variable != value for variable, value in zip(variables, values, strict=True)]))
    return found


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11, 16, 17, 25])
def test_one_variable_has_exactly_q_models(q):
    circuit = Linear(GF(q))
    assert models(circuit, [], [circuit.variable("x")]) == {(a,) for a in range(q)}


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11, 16, 17, 25])
def test_sums_and_products_are_those_of_galois(q):
    circuit, F = Linear(GF(q)), galois_field(q)
    x, y, total, product = names = [circuit.variable(name) for name in ("x", "y", "total", "product")]
    found = models(circuit, [circuit.equal(circuit.add(x, y), total), circuit.equal(circuit.mul(x, y), product)], names)
    assert found == {(a, b, int(F(a) + F(b)), int(F(a) * F(b))) for a, b in itertools.product(range(q), repeat=2)}


def test_gf4_is_not_the_integers_modulo_4():
    circuit = Linear(GF(4))
    rows = circuit.matrix("m", 2, 2)
    fixed = list(map(circuit.equal, [*rows[0], *rows[1]], [1, 2, 2, 3]))
    assert models(circuit, [*fixed, circuit.rank_at_least(rows, 1)], rows[0]) == {(1, 2)}
    assert not models(circuit, [*fixed, circuit.rank_at_least(rows, 2)], rows[0])


@pytest.mark.parametrize(("q", "k", "n", "full_rank"), [(2, 2, 3, 42), (3, 2, 2, 48), (4, 2, 2, 180), (2, 3, 3, 168)])
def test_the_matrices_of_full_rank(q, k, n, full_rank):
    circuit = Linear(GF(q))
    rows = circuit.matrix("m", k, n)
    assert len(models(circuit, [circuit.rank_at_least(rows, k)], list(itertools.chain(*rows)))) == full_rank


@pytest.mark.parametrize(("q", "k", "n"), [(2, 2, 4), (3, 2, 4), (4, 1, 3), (2, 3, 5)])
def test_a_symbolic_subspace_is_each_k_space_once(q, k, n):
    circuit = Linear(GF(q))
    rows, is_subspace = circuit.subspace("w", k, n)
    names = [entry for row in rows for entry in row if isinstance(entry, str)]
    assert len(models(circuit, [is_subspace], names)) == gaussian_binomial(n, k, q)
