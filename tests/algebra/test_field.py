import pickle

import galois
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.support import ORDERS, galois_field
from verify.algebra import polynomial
from verify.algebra.field import conway, conway_root
from verify.algebra.gf import GF
from verify.errors import InputError

FROZEN = (34, 89, 44, 232, 101, 64, 84, 157, 1)


@given(st.sampled_from(ORDERS), st.data())
def test_arithmetic_agrees_with_galois(q, data):
    a, b = data.draw(st.integers(0, q - 1)), data.draw(st.integers(1, q - 1))
    field, x, y = GF(q), galois_field(q)(a), galois_field(q)(b)
    ours = [field.add(a, b), field.sub(a, b), field.mul(a, b), field.neg(a), field.inv(b), field.power(a, 5)]
    assert ours == [int(value) for value in (x + y, x - y, x * y, -x, y**-1, x**5)]


def test_every_extension_field_has_its_conway_modulus():
    for p in sympy.primerange(2, 257):
        for m in range(2, 17):
            if p**m <= 65536:
                degrees, coefficients = galois._databases.ConwayPolyDatabase().fetch(p, m)
                terms = dict(zip(degrees, coefficients, strict=True))
                assert GF(p**m).modulus == tuple(terms.get(i, 0) for i in range(m + 1))


@pytest.mark.parametrize("p", [2, 3, 7, 41, 65521])
def test_the_generator_of_a_prime_field_is_its_least_primitive_root(p):
    assert conway_root(GF(p)) == p - conway(p, 1)[0] == sympy.primitive_root(p)


@pytest.mark.parametrize(("q", "cause"), [(6, "prime power"), (1, "prime power"), (65537, "limit"), (2.0, "integer")])
def test_other_orders_are_refused(q, cause):
    with pytest.raises(InputError, match=cause):
        GF(q)


def test_products_do_not_overflow():
    assert GF(17).mul(16, 16) == GF(65521).mul(65520, 65520) == 1


def test_a_field_survives_pickling():
    assert pickle.loads(pickle.dumps(GF(8, "x^3+x^2+1"))) is GF(8, [1, 0, 1, 1])


@pytest.mark.parametrize(("q", "degree"), [(2, 4), (3, 3), (4, 2), (9, 2)])
def test_the_number_of_irreducibles_is_given_by_gauss_formula(q, degree):
    count = sum(sympy.mobius(d) * q ** (degree // d) for d in sympy.divisors(degree)) // degree
    assert len(set(polynomial.irreducibles(GF(q), degree))) == count


def test_the_default_polynomials_are_frozen():
    defaults = {(q, d): polynomial.default_irreducible(GF(q), d) for q, d in [(2, 2), (2, 3), (5, 1), (256, 8)]}
    assert defaults == {(2, 2): (1, 1, 1), (2, 3): (1, 1, 0, 1), (5, 1): (0, 1), (256, 8): FROZEN}
    assert galois.Poly(FROZEN[::-1], galois_field(256)).is_irreducible()


@pytest.mark.parametrize("text", ["", "x^", "x^2+", "y+1", "x^2+5", "x^99999999", "__import__('os')", "2*", "x^-1"])
def test_bad_polynomials_are_refused(text):
    with pytest.raises(InputError):
        polynomial.parse(text, GF(4))


@given(st.lists(st.integers(0, 8), max_size=6))
def test_polynomials_read_back(lower):
    assert polynomial.parse(polynomial.show([*lower, 1]), GF(9)) == (*lower, 1)
